"""Trees that several zones share, with each engine, and with points found in their midst."""

import json
import math
import random
import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moilfp_verify import solve
from tests.oracle import efficient_solutions, maximised
from tests.solver.support import ENGINES, linear, problem_of, stop_after

WAYS = ENGINES | {
    "exact": {"engine": "exact", "tree_nodes": 3},
    "short trees": {"engine": "kernel", "step_work": 0, "tree_work": 0},
    "few zones": {"engine": "kernel", "kernel_zones": 8, "tree_zones": 3},
}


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


def keep_every_tree(tune, way):
    """Nothing finds the points beforehand, and no tree is given up for finding them."""
    tune(
        restart_nodes=1e-9,
        restart_share=math.inf,
        crossover_share=math.inf,
        group_growth=(999, 999),
        local_search_passes=0,
    )
    tune(**WAYS[way])


def heads(result):
    lines = result.certificate.read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines if line.startswith('{"tree"')]


@pytest.mark.parametrize("way", WAYS)
@settings(max_examples=25)
@given(seed=st.integers(0, 10**6), k=st.integers(2, 4), limited=st.booleans())
def test_shared_trees_agree_with_brute_force(tune, way, seed, k, limited):
    keep_every_tree(tune, way)
    problem = conflicting(seed, k)
    result = solve(problem, method="zones", require=["z1 >= 0"] if limited else ())
    wanted = [
        x for x in efficient_solutions(problem) if not limited or maximised(problem, x)[0] >= 0
    ]
    assert (result.verdict, [s.x for s in result.solutions]) == ("verified", wanted)


@pytest.mark.parametrize("way", WAYS)
def test_zones_and_ties_do_share_trees(tune, way):
    keep_every_tree(tune, way)
    result = solve(conflicting(2, 3, n=8), method="zones")
    shared = [head["zones"] for head in heads(result) if len(head.get("zones", ())) > 2]
    assert result.verdict == "verified"
    assert {floor[0] for zones in shared for floor in zones[0] if floor} == {">", ">="}


def test_a_point_narrows_the_zones_of_the_trees_that_continue(tune):
    keep_every_tree(tune, "short trees")
    result = solve(conflicting(2, 3, n=8), method="zones", one_per_point=True)
    zones = {head["tree"]: head.get("zones") for head in heads(result)}
    continuing = [head for head in heads(result) if "continues" in head]
    assert result.verdict == "verified"
    assert any(head.get("zones") != zones[head["continues"]["tree"]] for head in continuing)


@pytest.mark.parametrize("way", ["exact", "short trees"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_proof_is_restarted_by_the_points_of_a_tree_that_continues_it(tune, caplog, way, jobs):
    keep_every_tree(tune, way)
    tune(restart_nodes=10**9)
    problem = conflicting(2, 3, n=8)
    with caplog.at_level("DEBUG", "moilfp_verify"):
        result = solve(problem, method="zones", jobs=jobs)
    assert re.search(r"Found; zones (?!1,).*it continues", caplog.text)
    assert result.verdict == "verified"
    assert [s.x for s in result.solutions] == efficient_solutions(problem)


def test_a_run_resumes_from_any_tree(tune, monkeypatch, tmp_path):
    keep_every_tree(tune, "short trees")
    problem, path = conflicting(2, 3), tmp_path / "proof.jsonl"
    tune(**stop_after(7))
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


@pytest.mark.parametrize("way", ["kernel", "short trees"])
def test_workers_may_continue_one_tree_at_the_same_time(tune, way):
    keep_every_tree(tune, way)
    problem = conflicting(2, 3, n=8)
    result = solve(problem, method="zones", jobs=2)
    assert result.verdict == "verified"
    assert [s.x for s in result.solutions] == efficient_solutions(problem)


def test_crossover_and_sharing_make_a_smaller_proof(tune, caplog):
    tune(engine="kernel", local_search_passes=0)
    problem = conflicting(2, 3, n=14)
    with caplog.at_level("DEBUG", "moilfp_verify"):
        together = solve(problem, method="zones", one_per_point=True)
    assert re.search(r"crossover: Found.* solutions [1-9]", caplog.text)
    tune(group_size=0)
    alone = solve(problem, method="zones", one_per_point=True)
    assert together.verdict == alone.verdict == "verified"
    assert together.nondominated == alone.nondominated
    assert together.statistics.nodes < alone.statistics.nodes


def test_a_wide_problem_shares_less(tune):
    problem = conflicting(4, 2, n=48)
    expected = solve(problem, method="zones", one_per_point=True).nondominated
    tune(engine="highs", wide_variables=0)
    result = solve(problem, method="zones", one_per_point=True)
    assert (result.verdict, result.nondominated) == ("verified", expected)
    trees = result.certificate.read_text(encoding="utf-8").split('{"tree"')[1:]
    assert not any('"zones"' in tree and '"split"' in tree for tree in trees)
