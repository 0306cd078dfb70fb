import csv
import inspect
import itertools
import sys
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import moilfp_verify
from moilfp_verify.certificate.vectors import region_json
from moilfp_verify.model.problem import Objective
from moilfp_verify.solver.paper import branch_and_cut
from moilfp_verify.solver.parameters import changed
from moilfp_verify.solver.tasks import Task
from tests.oracle import PAPER_ANSWER, PAPER_EXAMPLE, efficient_solutions, problems
from tests.solver.support import (
    FIRST,
    linear,
    never,
    prepared_of,
    problem_of,
    slice_ending,
    whole_tree,
)


def solved(problem, **options):
    result = moilfp_verify.solve(problem, method="branch-and-cut", **options)
    assert result.verdict == "verified"
    return result


def solutions(problem, **options):
    return sorted(solution.x for solution in solved(problem, **options).solutions)


def in_pieces(prepared, should_stop, node_limit, warm=True):
    """The nodes in logical preorder and the pivots, when each open leaf gets a task of its own."""
    pending, nodes, pivots = [Task(FIRST, prepared.root)], [], 0
    while pending:
        task = replace(pending.pop(), node_limit=node_limit)
        outcome = branch_and_cut.BranchAndCut(prepared).search(task, should_stop)
        nodes += outcome.nodes[: outcome.node_count]
        pivots += outcome.pivots
        for leaf in reversed(outcome.open_leaves):
            assert outcome.nodes[leaf.node] == ["open", region_json(leaf.region, prepared.root)]
            pending.append(Task(FIRST, leaf.region, None, leaf.warm_start if warm else None))
    return nodes, pivots


def test_the_example_starts_as_section_4_does():
    outcome = whole_tree(prepared_of(PAPER_EXAMPLE))
    assert outcome.nodes[:4] == [
        ["branch", {"x": ["32/7", "8/7"], "tight": [3, 4], "variable": 1}],
        ["infeasible", [3, 4, 5], [1, 4, 7]],
        ["cut", {"x": [4, 1], "tight": [3, 5], "H": [5]}],
        ["cut", {"x": [3, 0], "tight": [2, 6], "H": [2, 6]}],
    ]
    assert outcome.found == [(4, 1), (3, 0), (2, 0), (1, 0), (0, 0)]
    assert (outcome.node_count, outcome.cuts) == (len(outcome.nodes), 5)


@pytest.mark.parametrize("drive", [1, 2, 3])
def test_the_example_by_each_objective(drive):
    assert solutions(PAPER_EXAMPLE, drive=drive) == PAPER_ANSWER


@given(problems())
def test_every_driving_objective_agrees_with_brute_force(problem):
    expected = efficient_solutions(problem)
    for drive in range(1, len(problem.objectives) + 1):
        assert solutions(problem, drive=drive) == expected


@given(problems())
def test_blands_rule_alone_agrees_with_brute_force(problem):
    with changed(stall_pivots=0):
        assert solutions(problem) == efficient_solutions(problem)


@given(problems(), st.integers(1, 4))
def test_a_tree_grown_in_pieces_is_the_same_tree(problem, node_limit):
    prepared = prepared_of(problem)
    whole = whole_tree(prepared)
    assert in_pieces(prepared, never, node_limit) == (whole.nodes, whole.pivots)
    assert in_pieces(prepared, slice_ending(node_limit), 99)[0] == whole.nodes


@given(problems())
def test_open_leaves_can_be_continued_without_a_warm_start(problem):
    nodes, _ = in_pieces(prepared_of(problem), never, 2, warm=False)
    met = [tuple(node[1]["x"]) for node in nodes if node[0] in ("cut", "explored")]
    assert len(met) == len(set(met))
    assert set(met) >= set(efficient_solutions(problem))


def test_an_ideal_vertex_is_explored_without_a_cut():
    problem = problem_of([(0, 2)] * 2, [linear(1, 1), linear(2, 1)], [])
    assert whole_tree(prepared_of(problem)).nodes == [
        ["explored", {"x": [2, 2], "tight": [3, 4], "H": []}]
    ]


def test_beales_cycling_example():
    quarter, half = Fraction(1, 4), Fraction(1, 2)
    rows = [(quarter, -8, -1, 9, "<=", 0), (half, -12, -half, 3, "<=", 0)]
    objectives = [
        linear(3 * quarter, -20, half, -6),
        Objective("max", (0, 1, 0, 1), 0, (1,) * 4, 1),
    ]
    problem = problem_of([(0, 3), (0, 2), (0, 1), (0, 2)], objectives, rows)
    assert solutions(problem) == efficient_solutions(problem)


def test_an_assignment_problem_whose_every_vertex_is_degenerate():
    cells = list(itertools.product(range(3), repeat=2))
    rows = [(*(int(c[axis] == i) for c in cells), "=", 1) for axis in (0, 1) for i in range(3)]
    objectives = [linear(*[0] * 9), linear(*(i * j for i, j in cells)), linear(1, *[0] * 8)]
    problem = problem_of([(0, 1)] * 9, objectives, rows)
    assert solutions(problem) == efficient_solutions(problem)


def test_a_chain_of_cuts_may_be_deeper_than_the_stack():
    prepared = prepared_of(problem_of([(0, 300)], [linear(1), linear(-1)], []))
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 60)
    try:
        outcome = whole_tree(prepared)
    finally:
        sys.setrecursionlimit(limit)
    assert outcome.found == [(x,) for x in range(300, -1, -1)]


def numbers_in(path):
    with path.open(newline="", encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    return sorted(tuple(map(Fraction, row)) for row in rows)


@pytest.mark.shared
def test_the_cases_with_up_to_16_variables(shared):
    checked = 0
    for answer in sorted((shared / "cases").glob("*.efficient.csv")):
        problem = moilfp_verify.read_problem(str(answer).replace(".efficient.csv", ".json"))
        if len(problem.variables) <= 16:
            found = sorted((*s.x, *s.values) for s in solved(problem).solutions)
            assert found == numbers_in(answer), answer.name
            checked += 1
    assert checked >= 17


@pytest.mark.shared
@pytest.mark.parametrize("name", ["KP-p3-n10-1", "ILP-p3-n10-1", "ILP-p4-n10-1"])
def test_published_fronts(shared, name):
    result = solved(shared / "public" / f"kirlik-{name}.json")
    front = numbers_in(shared / "public" / f"kirlik-{name}.front.csv")
    assert sorted({solution.values for solution in result.solutions}) == front


@pytest.mark.shared
@pytest.mark.parametrize(
    ("name", "points"), [("15-10-33", 58), ("20-10-25", 112), ("25-5-17", 66), ("25-10-17", 110)]
)
def test_one_problem_of_each_class_of_table_6(shared, name, points):
    path = shared / "generated" / f"paper-{name}.json"
    result = solved(path)
    assert len(result.nondominated) == points
    enumerated = moilfp_verify.solve(path, method="enumerate", verify=False)
    assert {s.x for s in result.solutions} == {s.x for s in enumerated.solutions}
