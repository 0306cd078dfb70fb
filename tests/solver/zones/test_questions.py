"""A gap and a best solution, against brute force."""

import json
import math
from fractions import Fraction
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moilfp_verify import InputError, Objective, export_vipr, load, parse_problem, solve
from moilfp_verify.cli.result_output import unchecked_verdict
from moilfp_verify.solver.running import questions, run, saving
from moilfp_verify.solver.zones import goals
from tests import oracle
from tests.solver.support import ENGINES, KNAPSACK, force_engine, stop_after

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
def test_every_feasible_point_is_within_the_gap(monkeypatch, engine, problem, data):
    force_engine(monkeypatch, engine)
    monkeypatch.setattr(goals, "BRIEF_NODES", data.draw(st.sampled_from([1, 1000])))
    gap = tuple(data.draw(GAPS) for _ in problem.objectives)
    result = solve(problem, gap=gap, time_limit=data.draw(st.sampled_from([None, 600])))
    assert (result.verdict, result.complete, result.front_proved) == ("verified", False, False)
    assert result.gap == gap or {"100%", "0"} >= set(gap)
    assert_within_gap(result)


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=15)
@given(oracle.problems(), st.data())
def test_the_best_efficient_solution(monkeypatch, engine, problem, data):
    force_engine(monkeypatch, engine)
    monkeypatch.setattr(goals, "BRIEF_NODES", data.draw(st.sampled_from([1, 1000])))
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


def test_a_tie_can_be_the_best():
    problem = parse_problem("max cost: a; max b; a + b <= 2; a, b >= 0; 0 <= c <= 3; c + a <= 3")
    assert solve(problem, best="max c + 2 cost").best.x == (2, 0, 1)
    assert solve(problem, best="min cost").best.value == 0


@pytest.mark.parametrize("question", [{"gap": "2%"}, {"best": "max x1 - x2 + 3 x5"}])
def test_stopped_runs_and_two_jobs_reach_the_same_claim(monkeypatch, tmp_path, question):
    whole, path = solve(KNAPSACK, jobs=2, **question), tmp_path / "run.jsonl"
    stop_after(monkeypatch, 4)
    results = [solve(KNAPSACK, certificate=path, **question)]
    while results[-1].verdict == "incomplete":
        assert (results[-1].gap, results[-1].best) == (None, None)
        results.append(solve(KNAPSACK, resume=path))
    last = results[-1]
    assert len(results) > 2 and last.verdict == whole.verdict == "verified"
    assert (last.gap, last.best and last.best.value) == (whole.gap, whole.best and whole.best.value)
    assert not last.complete


def test_a_stopped_run_proves_a_gap_and_resuming_tightens_it(monkeypatch, tmp_path):
    path, sizes = tmp_path / "run.jsonl", []
    monkeypatch.setattr(questions, "EXACT_SHARE", 0)
    stop_after(monkeypatch, 25)
    result = solve(KNAPSACK, method="zones", time_limit=600, certificate=path)
    for _ in range(2):
        assert (result.verdict, result.stopped_by) == ("incomplete", "time limit")
        assert load(path).gap == load(path, verify=False).gap == result.gap
        assert f"within {result.gap[0]}" in unchecked_verdict(load(path, verify=False))
        assert_within_gap(result)
        sizes.append(Fraction(result.gap[0][:-1]))
        result = solve(KNAPSACK, resume=path, time_limit=600)
    assert sizes[1] < sizes[0]
    monkeypatch.undo()
    finished = solve(KNAPSACK, resume=path)
    assert (finished.verdict, finished.gap) == ("verified", None)
    assert [s.x for s in finished.solutions] == oracle.efficient_solutions(KNAPSACK)


def test_a_hurried_certificate_and_its_journal_keep_the_gap(monkeypatch, tmp_path):
    monkeypatch.setattr(questions, "EXACT_SHARE", 0)
    monkeypatch.setattr(saving, "GRACE_SECONDS", -math.inf)
    stop_after(monkeypatch, 25)
    result = solve(KNAPSACK, method="zones", time_limit=600, certificate=tmp_path / "run")
    assert result.report.verdict == "incomplete" and result.report.gap
    assert (tmp_path / "run.journal").exists()
    assert solve(KNAPSACK, resume=tmp_path / "run", time_limit=0).gap == result.gap
    assert not list(tmp_path.glob("*old*"))


def test_a_skipped_rung_that_takes_too_long_is_stepped_back_from(monkeypatch):
    follow, tried = run._Search.follow, []

    def slow_at_thirty(search, plan, seconds):
        tried.append(100 * plan.gap[0].size)
        if tried == [100, 30]:
            monkeypatch.setattr(questions, "time", SimpleNamespace(monotonic=lambda: 1e12))
            return False
        return follow(search, plan, seconds)

    monkeypatch.setattr(run._Search, "follow", slow_at_thirty)
    assert solve(KNAPSACK, gap="1%", time_limit=600).verdict == "verified"
    assert tried[:4] == [100, 30, 70, 50]


def test_turns_for_the_gap_do_not_change_a_finished_answer(monkeypatch):
    monkeypatch.setattr(questions, "FIRST_TURN_SECONDS", 0.002)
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
