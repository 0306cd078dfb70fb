"""A gap and a best solution, against brute force."""

import json
import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moilfp_verify import InputError, Objective, export_vipr, load, parse_problem, solve
from moilfp_verify.cli.result_output import unchecked_verdict
from tests import oracle
from tests.solver.support import ENGINES, KNAPSACK, stop_after

GAPS = st.sampled_from(["10%", "50%", "100%", "0", "1/2", "2"])


def assert_within_gap(result):
    gap = [
        ("relative", Fraction(g[:-1]) / 100) if g.endswith("%") else ("absolute", g)
        for g in result.gap
    ]
    listed = [oracle.maximised(result.problem, s.x) for s in result.solutions]
    for x in oracle.efficient_solutions(result.problem):
        z = oracle.maximised(result.problem, x)
        assert any(oracle.is_within(z, y, gap) for y in listed)


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=15)
@given(oracle.problems(), st.data())
def test_every_feasible_point_is_within_the_gap(tune, engine, problem, data):
    tune(**ENGINES[engine])
    tune(trial_nodes=data.draw(st.sampled_from([1, 1000])))
    gap = tuple(data.draw(GAPS) for _ in problem.objectives)
    result = solve(problem, gap=gap, time_limit=data.draw(st.sampled_from([None, 600])))
    assert (result.verdict, result.complete, result.front_proved) == ("verified", False, False)
    assert result.gap == gap or {"100%", "0"} >= set(gap)
    assert_within_gap(result)


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=15)
@given(oracle.problems(), st.data())
def test_the_best_efficient_solution(tune, engine, problem, data):
    tune(**ENGINES[engine])
    tune(trial_nodes=data.draw(st.sampled_from([1, 1000])))
    vectors = st.tuples(*[st.integers(-3, 3)] * len(problem.variables))
    below = data.draw(st.one_of(st.none(), vectors))
    constant = data.draw(st.sampled_from([61, -61]))
    phi = Objective(
        data.draw(st.sampled_from(["max", "min"])), data.draw(vectors), 1, below, constant
    )
    result, efficient = solve(problem, best=phi), oracle.efficient_solutions(problem)
    assert (result.verdict, result.complete, result.nadir) == ("verified", False, None)
    if not efficient:
        assert result.best is None
        return
    values = list(map(phi.value, efficient))
    assert result.best.x in efficient
    assert result.best.value == (max(values) if phi.sense == "max" else min(values))
    assert load(result.certificate, verify=False).best == result.best


def test_an_unbounded_region_with_endless_ties():
    problem = parse_problem("min a; min b; a + 2 b >= 4; c >= a; a, b, c >= 0")
    assert solve(problem, gap=1).verdict == "verified"
    assert solve(problem, best="min c - 2 a").best.x == (4, 0, 4)
    with pytest.raises(InputError, match="improves for ever among efficient solutions"):
        solve(problem, best="max c")


@pytest.mark.parametrize("sense", ["max", "min"])
@given(oracle.problems(), st.data())
def test_phi_needs_its_sign_only_at_the_efficient_solutions(sense, problem, data):
    vectors = st.tuples(*[st.integers(-3, 3)] * len(problem.variables))
    phi = Objective(
        sense, data.draw(vectors), 1, data.draw(vectors), data.draw(st.sampled_from([-3, -1, 1, 3]))
    )
    efficient = oracle.efficient_solutions(problem)
    below = [oracle.dot(phi.denominator, x) + phi.denominator_constant for x in efficient]
    if below and min(below) <= 0 <= max(below):
        with pytest.raises(InputError, match=r"--best: the denominator .* efficient solution"):
            solve(problem, best=phi)
        return
    result, values = solve(problem, best=phi), list(map(phi.value, efficient))
    assert result.verdict == "verified"
    assert (result.best and result.best.value) == (max if sense == "max" else min)(
        values, default=None
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_a_denominator_that_fails_only_at_a_dominated_point(tune, tmp_path, sign):
    problem, path = parse_problem("max x; max y; x + y <= 3; x, y >= 0"), tmp_path / "run"
    tune(**stop_after(5))
    result = solve(
        problem,
        best=Objective("max", (sign, 0), 4 * sign, (2 * sign,) * 2, -sign),
        certificate=path,
    )
    assert (result.verdict, result.best, result.front_proved) == ("incomplete", None, False)
    tune(most_tasks=math.inf)
    result = solve(problem, resume=path)
    assert (result.verdict, result.best.x, result.best.value) == (
        "verified",
        (3, 0),
        Fraction(7, 5),
    )


def test_a_tie_can_be_the_best():
    problem = parse_problem("max cost: a; max b; a + b <= 2; a, b >= 0; 0 <= c <= 3; c + a <= 3")
    assert solve(problem, best="max c + 2 cost").best.x == (2, 0, 1)
    assert solve(problem, best="min cost").best.value == 0


@pytest.mark.parametrize("question", [{"gap": "2%"}, {"best": "max x1 - x2 + 3 x5"}])
def test_stopped_runs_and_two_jobs_reach_the_same_claim(tune, tmp_path, question):
    whole, path = solve(KNAPSACK, jobs=2, **question), tmp_path / "run.jsonl"
    tune(**stop_after(4))
    results = [solve(KNAPSACK, certificate=path, **question)]
    while results[-1].verdict == "incomplete":
        assert (results[-1].gap, results[-1].best) == (None, None)
        results.append(solve(KNAPSACK, resume=path))
    last = results[-1]
    assert len(results) > 2 and last.verdict == whole.verdict == "verified"
    assert (last.gap, last.best and last.best.value) == (whole.gap, whole.best and whole.best.value)
    assert not last.complete


def test_a_stopped_run_proves_a_gap_and_resuming_tightens_it(tune, monkeypatch, tmp_path):
    path, sizes = tmp_path / "run.jsonl", []
    tune(front_share=0)
    tune(**stop_after(25))
    result = solve(KNAPSACK, method="zones", time_limit=600, certificate=path)
    for _ in range(2):
        assert (result.verdict, result.stopped_by) == ("incomplete", "time limit")
        assert load(path).gap == load(path, verify=False).gap == result.gap
        assert f"within {result.gap[0]}" in unchecked_verdict(load(path, verify=False))
        assert_within_gap(result)
        sizes.append(Fraction(result.gap[0][:-1]))
        result = solve(KNAPSACK, resume=path, time_limit=600)
    assert sizes[1] < sizes[0]
    tune(most_tasks=math.inf)
    finished = solve(KNAPSACK, resume=path)
    assert (finished.verdict, finished.gap) == ("verified", None)
    assert [s.x for s in finished.solutions] == oracle.efficient_solutions(KNAPSACK)


def test_a_hurried_certificate_and_its_journal_keep_the_gap(tune, tmp_path):
    tune(front_share=0)
    tune(grace_seconds=-math.inf)
    tune(**stop_after(25))
    result = solve(KNAPSACK, method="zones", time_limit=600, certificate=tmp_path / "run")
    assert result.report.verdict == "incomplete" and result.report.gap
    assert (tmp_path / "run.journal").exists()
    assert solve(KNAPSACK, resume=tmp_path / "run", time_limit=0).gap == result.gap
    assert not list(tmp_path.glob("*old*"))


def test_under_a_time_limit_the_gap_is_halved_down_to_the_one_asked_for():
    proved = []
    result = solve(
        KNAPSACK, gap="5%", time_limit=600, progress=lambda state: proved.append(state.gap)
    )
    sizes = [100 * gap[0].size for gap in dict.fromkeys(proved) if gap]
    assert (result.gap[0], sizes[0]) == ("5%", 100)
    assert sizes[1:] and set(sizes[1:]) <= {80, 40, 20, 10} and sizes == sorted(sizes)[::-1]


def test_turns_for_the_gap_do_not_change_a_finished_answer(tune):
    tune(first_turn_seconds=0.002)
    result = solve(KNAPSACK, method="zones", time_limit=600)
    assert (result.verdict, result.complete, result.gap) == ("verified", True, None)
    assert [s.x for s in result.solutions] == oracle.efficient_solutions(KNAPSACK)


def test_a_gap_never_passes_for_the_front(moilfp, tmp_path):
    path, problem = tmp_path / "run.jsonl", tmp_path / "problem.moilfp"
    problem.write_text(str(KNAPSACK), encoding="utf-8")
    solve(KNAPSACK, certificate=path)
    status, out, _ = moilfp("solve", problem, "--gap", "5%", "--certificate", path, "--json")
    data = json.loads(out)
    assert (status, data["gap"], data["best"], data["nadir"]) == (0, ["5%"] * 3, None, None)
    assert not (data["complete"] or data["front_proved"] or data["one_per_point"])
    assert load(tmp_path / "run.old-1.jsonl").complete
    assert json.loads(moilfp("verify", path, "--json")[1])["gap"] == ["5%"] * 3
    for flags in (["--resume", path], ["--gap", "5%", "--no-verify"]):
        assert "this is not the exact front" in moilfp("solve", problem, *flags)[1]
    assert not any(s.proved for s in load(path, verify=False).solutions)
    with pytest.raises(InputError, match="only a whole front"):
        export_vipr(path, tmp_path / "vipr")
    assert solve(KNAPSACK, resume=path, gap="1%").gap == ("1%",) * 3


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"gap": "-1%"}, "negative"),
        ({"gap": "1%,2%,3%"}, "each of the 2"),
        ({"gap": "0,5%"}, "decimal point"),
        ({"gap": "101%"}, "at most 100%"),
        ({"gap": "1%", "best": "max a"}, "different questions"),
        ({"gap": "1%", "method": "enumerate"}, "zones method"),
        ({"best": "a + b"}, "expected max or min"),
        ({"best": "max a + q"}, "named 'q'"),
        ({"best": "max a <= 3"}, "the end of the function"),
        ({"best": "max 1/(a - 1)"}, "--best: the denominator"),
    ],
)
def test_bad_questions(options, words):
    with pytest.raises(InputError, match=words):
        solve(parse_problem("max a; max b; a + b <= 2; a, b >= 0"), **options)
