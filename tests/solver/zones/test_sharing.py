"""Trees that several zones share, with each engine, and with points found in their midst."""

import json
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify import solve
from moilfp_verify.solver import tasks
from moilfp_verify.solver.engines.dense import allocation
from moilfp_verify.solver.engines.dense import engine as dense
from moilfp_verify.solver.engines.dense.engine import DenseEngine
from moilfp_verify.solver.running import run
from moilfp_verify.solver.zones import front
from moilfp_verify.solver.zones.pace import Pace
from tests.oracle import efficient_solutions, maximised
from tests.solver.support import force_engine, linear, problem_of, stop_after

WAYS = ["dense", "sparse", "sparse alone", "exact", "short trees", "few zones"]


def conflicting(seed, k, n=6):
    """Linear objectives that pull apart, so that there are many points, some of them tied."""
    draw = random.Random(seed)
    bounds = [(low := draw.choice([0, 0, -1]), low + draw.choice([1, 1, 2])) for _ in range(n)]
    scales = [draw.choice([1, 3, Fraction(2, 7)]) for _ in range(k)]
    objectives = [linear(*(s * draw.randint(-4, 6) for _ in range(n))) for s in scales]
    rows = [
        (*(draw.randint(1, 6) for _ in range(n)), "<=", n + 2),
        (1, -2, 1, *[0] * (n - 3), "<=", 0),
    ]
    return problem_of(
        bounds, objectives, rows + [(0, 0, *[1] * (n - 2), "=", 1)] * draw.randint(0, 1)
    )


def keep_every_tree(monkeypatch, way):
    """Nothing finds the points beforehand, and no tree is given up for finding them."""
    force_engine(monkeypatch, way if way.startswith("sparse") else "dense")
    monkeypatch.setattr(tasks, "NODES_PER_POINT", 0)
    monkeypatch.setattr(Pace, "scouts", lambda *_: False)
    monkeypatch.setattr(Pace, "group_size", lambda _, most: most)
    monkeypatch.setattr(run._Search, "neighbours", lambda *_: ())
    if way == "exact":
        monkeypatch.setattr(DenseEngine, "_share", lambda _, zones: zones == [()])
        monkeypatch.setattr(tasks, "TREE_NODES", 3)
    elif way == "short trees":
        monkeypatch.setattr(dense, "STEP_WORK", 0)
        monkeypatch.setattr(dense, "TREE_WORK", 0)
    elif way == "few zones":
        monkeypatch.setattr(allocation, "MOST_ZONES", 8)
        monkeypatch.setattr(front, "MOST_SHARED", 3)


def heads(result):
    lines = result.certificate.read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines if line.startswith('{"tree"')]


@pytest.mark.parametrize("way", WAYS)
@given(seed=st.integers(0, 10**6), k=st.integers(2, 4), limited=st.booleans())
def test_shared_trees_agree_with_brute_force(monkeypatch, way, seed, k, limited):
    keep_every_tree(monkeypatch, way)
    problem = conflicting(seed, k)
    result = solve(problem, method="zones", require=["z1 >= 0"] if limited else ())
    wanted = [
        x for x in efficient_solutions(problem) if not limited or maximised(problem, x)[0] >= 0
    ]
    assert (result.verdict, [s.x for s in result.solutions]) == ("verified", wanted)


@pytest.mark.parametrize("way", WAYS)
def test_zones_and_ties_do_share_trees(monkeypatch, way):
    keep_every_tree(monkeypatch, way)
    result = solve(conflicting(2, 3, n=8), method="zones")
    shared = [head["zones"] for head in heads(result) if len(head.get("zones", ())) > 2]
    assert result.verdict == "verified"
    assert {floor[0] for zones in shared for floor in zones[0] if floor} == {">", ">="}


def test_a_point_narrows_the_zones_of_the_trees_that_continue(monkeypatch):
    keep_every_tree(monkeypatch, "short trees")
    result = solve(conflicting(2, 3, n=8), method="zones", one_per_point=True)
    zones = {head["tree"]: head.get("zones") for head in heads(result)}
    continuing = [head for head in heads(result) if "continues" in head]
    assert result.verdict == "verified"
    assert any(head.get("zones") != zones[head["continues"]["tree"]] for head in continuing)


def test_a_run_resumes_from_any_tree(monkeypatch, tmp_path):
    keep_every_tree(monkeypatch, "short trees")
    problem, path = conflicting(2, 3), tmp_path / "proof.jsonl"
    stop_after(monkeypatch, 7)
    result, efficient = (
        solve(problem, method="zones", certificate=path),
        efficient_solutions(problem),
    )
    for _ in range(200):
        assert result.verdict == "incomplete"
        assert {s.x for s in result.solutions if s.proved} <= set(efficient)
        if (result := solve(problem, resume=path)).verdict == "verified":
            break
    assert (result.verdict, [s.x for s in result.solutions]) == ("verified", efficient)


@pytest.mark.parametrize("way", ["dense", "short trees"])
def test_workers_may_continue_one_tree_at_the_same_time(monkeypatch, way):
    keep_every_tree(monkeypatch, way)
    problem = conflicting(2, 3, n=8)
    result = solve(problem, method="zones", jobs=2)
    assert result.verdict == "verified"
    assert [s.x for s in result.solutions] == efficient_solutions(problem)


def test_scouts_and_sharing_make_a_smaller_proof(monkeypatch):
    force_engine(monkeypatch, "dense")
    problem, absorb, scouted = conflicting(2, 3, n=14), run._Search.absorb, []

    def noting(search, task, outcome):
        scouted.extend(outcome.found if task.is_scouting else ())
        absorb(search, task, outcome)

    monkeypatch.setattr(run._Search, "absorb", noting)
    monkeypatch.setattr(run._Search, "neighbours", lambda *_: ())
    together = solve(problem, method="zones", one_per_point=True)
    assert scouted
    monkeypatch.setattr(run._Search, "group_size", lambda _: 0)
    alone = solve(problem, method="zones", one_per_point=True)
    assert together.verdict == alone.verdict == "verified"
    assert together.nondominated == alone.nondominated
    assert together.statistics.nodes < alone.statistics.nodes


def test_a_wide_problem_asks_its_cores_for_a_margin_and_shares_less(monkeypatch):
    problem, margins, look = conflicting(4, 2, n=48), [], DenseEngine.look_for_points
    force_engine(monkeypatch, "dense")
    expected = solve(problem, method="zones", one_per_point=True).nondominated
    force_engine(monkeypatch, "sparse")
    for module in ("cores", "search"):
        monkeypatch.setattr(f"moilfp_verify.solver.engines.sparse.{module}.MANY_VARIABLES", 0)
    monkeypatch.setattr(
        DenseEngine, "look_for_points", lambda *a: margins.extend(a[7:]) or look(*a)
    )
    result = solve(problem, method="zones", one_per_point=True)
    assert (result.verdict, result.nondominated) == ("verified", expected)
    assert max(margins) > 0
    trees = result.certificate.read_text(encoding="utf-8").split('{"tree"')[1:]
    assert not any('"zones"' in tree and '"split"' in tree for tree in trees)
