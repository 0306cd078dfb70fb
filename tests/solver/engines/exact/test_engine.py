from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import moilfp_verify
from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.limits import Floor
from moilfp_verify.model.problem import Objective
from moilfp_verify.solver.engines.exact.engine import ExactEngine
from moilfp_verify.solver.running.budget import Budget
from moilfp_verify.solver.tasks import Found, Task
from tests.oracle import efficient_solutions, feasible_points, maximised, problems
from tests.solver.support import linear, never, prepared_of, problem_of, slice_ending

KNAPSACK = problem_of(
    [(0, 1)] * 6, [linear(5, 4, 7, 3, 6, 2)], [(4, 3, 6, 2, 5, 2, "<=", 12)]
)  # the best value is 15


def run_to_the_end(prepared, goal, node_limit, should_stop=never):
    """Whether the goal is proved, and the points found."""
    regions, found = [prepared.root], []
    while regions:
        task = Task(goal, regions.pop(), node_limit=node_limit)
        outcome = ExactEngine(prepared).search(task, should_stop)
        found += outcome.found
        if isinstance(outcome, Found):
            return False, found
        opened = [i for i, node in enumerate(outcome.nodes) if node[0] == "open"]
        assert opened == [leaf.node for leaf in outcome.open_leaves]
        regions += [leaf.region for leaf in outcome.open_leaves]
    return True, found


def clears(point, zone):
    return all(
        floor is None or z > floor.value or (z == floor.value and not floor.strict)
        for z, floor in zip(point, zone, strict=True)
    )


@pytest.mark.parametrize("node_limit", [1, 1000])
@given(problems(), st.data())
def test_a_zone_is_proved_just_when_it_holds_nothing_but_ties(node_limit, problem, data):
    points = {x: maximised(problem, x) for x in feasible_points(problem)}
    level = data.draw(st.sampled_from([*points.values()] or [(0,) * len(problem.objectives)]))
    tie_zone = tuple(Floor(z, False) for z in level)
    mixed = tuple(
        data.draw(st.sampled_from([Floor(z, True), Floor(z, False), None])) for z in level
    )
    for zone in (tie_zone, mixed):
        inside = [x for x, point in points.items() if clears(point, zone)]
        ties = [x for x in inside if zone == tie_zone and points[x] == level]
        proved, found = run_to_the_end(prepared_of(problem), Goal(zone=zone), node_limit)
        assert proved == (inside == ties)
        assert sorted(found) == ties if proved else set(ties) < {*ties, *found} <= set(inside)


@given(problems())
def test_the_checker_accepts_its_trees(problem):
    result = moilfp_verify.solve(problem, method="zones")
    assert result.verdict == "verified"
    assert sorted(solution.x for solution in result.solutions) == efficient_solutions(problem)


@pytest.mark.parametrize(("constant", "proved"), [(16, True), (15, False)])
def test_a_denominators_sign_is_decided_on_integer_points(constant, proved):
    below = tuple(-c for c in KNAPSACK.objectives[0].numerator)
    problem = replace(KNAPSACK, objectives=(Objective("max", (0,) * 6, 1, below, constant),))
    assert run_to_the_end(prepared_of(problem), Goal(denominator=0), 1000)[0] == proved


def test_coefficients_beyond_doubles_are_told_apart():
    big = 10**40
    prepared = prepared_of(problem_of([(0, 3)] * 2, [linear(big, big + 1)], [(2, 2, "<=", 7)]))
    assert run_to_the_end(prepared, Goal(zone=(Floor(3 * big + 2, True),)), 9) == (False, [(0, 3)])
    assert run_to_the_end(prepared, Goal(zone=(Floor(3 * big + 3, True),)), 9) == (True, [])


@pytest.mark.parametrize("period", [1, 2, 3])
def test_time_slices_however_short_lose_nothing(period):
    prepared, goal = prepared_of(KNAPSACK), Goal(zone=(Floor(15, False),))
    proved, found = run_to_the_end(prepared, goal, 1000, slice_ending(period))
    assert proved
    assert sorted(found) == [x for x in feasible_points(KNAPSACK) if prepared.point(x) == (15,)]


def test_the_users_stop_does_not_wait_for_the_first_node():
    prepared, stop = prepared_of(KNAPSACK), Budget()
    stop.reason = "interrupted"
    outcome = ExactEngine(prepared).search(Task(Goal(zone=(None,)), prepared.root), stop)
    assert outcome.nodes == [["open", {"lower": [0] * 6, "upper": [1] * 6, "rows": []}]]
