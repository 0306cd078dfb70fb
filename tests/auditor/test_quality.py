"""Rows alone, rows within a gap, and the limits on their gap, against brute force."""

import json
import math
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from moilfp_verify import InputError, audit, parse_problem, solve
from moilfp_verify.model.shortfall import least_gap
from moilfp_verify.solver.parameters import changed
from moilfp_verify.solver.running import answering
from tests import oracle
from tests.solver.support import KNAPSACK, stop_after

LINE = parse_problem("max a; max b; a + b <= 30; a, b >= 10")


def true_gap(points, cover):
    def need(z, y):
        pairs = zip(z, y, strict=True)
        return max(0 if a <= b else Fraction(a - b) / abs(b) if b else math.inf for a, b in pairs)

    return max(min(need(z, y) for y in cover) for z in points)


def draw_rows(data, problem):
    """Some feasible solutions, and claims that give either them or their exact values."""
    feasible = oracle.feasible_points(problem)
    assume(feasible)
    pool = st.sampled_from(feasible) | st.sampled_from(oracle.efficient_solutions(problem))
    chosen = data.draw(st.lists(pool, min_size=1, max_size=4))
    if data.draw(st.booleans()):
        return feasible, chosen, [{"x": x} for x in chosen]
    return feasible, chosen, [{"z": list(map(str, problem.values(x)))} for x in chosen]


@settings(max_examples=30)
@given(oracle.problems(3), st.data())
def test_each_row_is_settled_alone(problem, data):
    _, chosen, claims = draw_rows(data, problem)
    outcome = audit(problem, claims, rows_only=True, tolerance=0)
    efficient = oracle.efficient_solutions(problem)
    for x, row in zip(chosen, outcome.rows, strict=True):
        assert row.verdict in (("efficient", "duplicate") if x in efficient else ("dominated",))
    assert outcome.verdict == ("correct" if set(chosen) <= set(efficient) else "faulty")
    assert (outcome.missing, outcome.front_size, outcome.result.complete) == ((), None, False)


@settings(max_examples=30)
@given(oracle.problems(3), st.data(), st.sampled_from([0, Fraction(1, 4), 1]), st.booleans())
def test_rows_pass_just_if_they_are_within_the_gap(problem, data, size, is_relative):
    feasible, chosen, claims = draw_rows(data, problem)
    points, ours = ([oracle.maximised(problem, x) for x in xs] for xs in (feasible, chosen))
    gap = [("relative" if is_relative else "absolute", size)] * len(problem.objectives)
    beyond = [z for z in points if not any(oracle.is_within(z, y, gap) for y in ours)]
    asked = f"{100 * size}%" if is_relative else size
    outcome = audit(problem, claims, gap=asked, tolerance=0)
    assert outcome.verdict == ("faulty" if beyond else "correct")
    assert not beyond or oracle.maximised(problem, outcome.sets[0].missed.x) in beyond
    least, most, true = *outcome.quality[:2], true_gap(points, ours)
    assert (true == math.inf) if least is None else least <= true
    assert most is None or true <= most
    exact = None if true == math.inf else true
    assert audit(problem, claims, tolerance=0).quality[:2] == (exact, exact)


@given(
    *[st.lists(st.tuples(*[st.integers(-3, 3)] * 2), min_size=1)] * 2, st.sampled_from([0, 20, 400])
)
def test_doubles_never_decide_the_least_gap(points, cover, digits):
    points, cover = ([(a + 10**digits, b) for a, b in some] for some in (points, cover))
    assert least_gap(points, cover)[0] == true_gap(points, cover)


def test_values_count_only_once_a_solution_is_as_good():
    outcome = audit(LINE, [[21, 21]], gap="10%")
    assert (outcome.verdict, outcome.counts) == ("faulty", {"unattained": 1})
    assert audit(LINE, [[16, 15]], rows_only=True).counts == {"unattained": 1}
    stopped = audit(LINE, [[21, 21]], gap="10%", time_limit=0)
    assert (stopped.verdict, stopped.quality.gap_at_most) == ("incomplete", None)
    assert audit(LINE, [{"x": [15, 15]}, {"x": [0, 0]}], gap="50%").verdict == "faulty"


def test_rounded_ratios_are_settled_alone():
    rows = [[-1.3333, 4, 0], [-0.6667, 2, -2], [-1.3333, 3.5, 0], [-0.5, 4, 0]]
    outcome = audit(oracle.PAPER_EXAMPLE, rows, rows_only=True)
    verdicts = [row.verdict for row in outcome.rows]
    assert verdicts == ["efficient", "efficient", "dominated", "unattained"]


@pytest.mark.parametrize("sense, printed", [("max", "0.333"), ("min", "-0.333")])
def test_a_value_that_was_rounded_for_the_worse_is_within_its_gap(sense, printed):
    sign = "-" * (sense == "min")
    problem = parse_problem(f"{sense} {sign}a/3; max b; 0 <= a, b <= 1")
    outcome = audit(problem, [[printed, "1.000"]], gap=1)
    assert outcome.verdict == "correct"
    assert audit(problem, [[f"{sign}0.5", "1.000"]], gap=1, tolerance=0).verdict == "faulty"


def test_a_limit_above_100_percent_holds_for_any_value_that_a_row_may_have():
    problem = parse_problem("max (2 a - 1)/(b + 1); min a + b + 1; 0 <= a <= 1; 0 <= b <= 2")
    known = audit(problem, [{"x": [1, 0]}], rows_only=True).result
    outcome = audit(problem, [["-1", "1"]], certificate=known, tolerance="0.25")
    assert outcome.counts == {"undecided": 1}
    assert 1 <= outcome.quality.gap_at_least <= true_gap([(1, -2)], [(-1, -1)]) == 2


def test_a_stopped_audit_has_judged_and_measured_its_rows(monkeypatch):
    feasible = oracle.feasible_points(KNAPSACK)
    efficient = oracle.efficient_solutions(KNAPSACK)
    chosen = efficient[::4] + [x for x in feasible if x not in efficient][:2]
    monkeypatch.setattr(answering, "_find_front", lambda search: False)
    outcome = audit(KNAPSACK, [{"x": x} for x in chosen], method="zones", time_limit=600)
    assert outcome.counts == {"efficient": len(chosen) - 2, "dominated": 2}
    true = true_gap(*([oracle.maximised(KNAPSACK, x) for x in xs] for xs in (feasible, chosen)))
    least, most, _, ratio, _, _ = outcome.quality
    assert least <= true <= most < least + Fraction(1, 100) and ratio is None


@pytest.mark.parametrize("question", [{"rows_only": True}, {"gap": "1%"}])
def test_a_stopped_audit_is_resumed(monkeypatch, tmp_path, question):
    claims, path = [{"x": x} for x in oracle.efficient_solutions(KNAPSACK)], tmp_path / "run"
    with changed(**stop_after(5)):
        assert audit(KNAPSACK, claims, certificate=path, **question).verdict == "incomplete"
    with pytest.raises(InputError, match="keeps its question"):
        audit(KNAPSACK, claims, resume=path)
    outcome = audit(KNAPSACK, claims, resume=path, jobs=2, **question)
    assert (outcome.verdict, outcome.report.verdict) == ("correct", "verified")
    assert audit(KNAPSACK, claims, certificate=path).verdict == "incomplete"


def test_a_set_within_a_gap_is_no_front_to_an_audit():
    near = solve(LINE, gap="20%")
    outcome = audit(LINE, [{"x": s.x} for s in near.solutions], certificate=near)
    assert outcome.verdict != "correct" and outcome.front_size is None
    assert outcome.quality.gap_at_most <= Fraction(1, 5)


def test_each_run_gets_its_quality(moilfp, tmp_path):
    (tmp_path / "p.moilfp").write_text(str(LINE), encoding="utf-8")
    (tmp_path / "runs.txt").write_text("12 18\n18 12\n\n15 14\n", encoding="utf-8")
    words = "audit", tmp_path / "p.moilfp", tmp_path / "runs.txt", "--set", "each"
    status, out, _ = moilfp(*words, "--json")
    data = json.loads(out)
    assert [one["quality"]["gap_at_most"] for one in data["sets"]] == ["1/4", "3/7"]
    # From (9, 9) the front has the area 1 + 2 + ... + 11, and the first run 3 * 9 + 6 * 3.
    assert data["quality"]["reference_point"] == ["9", "9"]
    assert data["sets"][0]["quality"]["hypervolume_ratio"] == pytest.approx(45 / 66)
    assert data["sets"][0]["quality"]["igd_plus"] == pytest.approx(15 / 11)
    assert data["rows"][2]["shortfall"] in (["0", "1/14"], ["1/15", "0"])
    assert "computed, not proved" in moilfp(*words)[1]
    assert [moilfp(*words, "--gap", gap)[0] for gap in ("42%", "43%")] == [status, 0] == [1, 0]
    assert moilfp(*words, "--rows-only", "--set", 1)[0] == 0


def test_runs_of_one_point_each_do_not_pass_as_their_union(tmp_path):
    (runs := tmp_path / "runs.txt").write_text("12 18\n\n18 12\n", encoding="utf-8")
    assert audit(LINE, runs, gap="25%").verdict == "correct"  # one double-spaced answer
    assert [one.verdict for one in audit(LINE, runs, gap="25%", set="each").sets] == ["faulty"] * 2
