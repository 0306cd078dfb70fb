"""Each way in which HiGHS can fail is forced, and must end in the same proved answer."""

import highspy
import numpy as np
import pytest

from moilfp_verify import Constraint, Objective, Problem, Variable, generate, parse_problem, solve
from moilfp_verify.solver.engines.highs.linear_program import Answer, LinearProgram
from tests.oracle import efficient_solutions
from tests.solver.support import ENGINES

PROBLEM = generate(4, 2, 80, objectives=2, seed=1)


@pytest.fixture(autouse=True)
def highs(tune):
    tune(**ENGINES["highs alone"])


def assert_proved(problem):
    result = solve(problem, method="zones")
    assert result.verdict == "verified"
    assert [s.x for s in result.solutions] == efficient_solutions(problem)
    return result


LIES = {
    "fails": lambda true, chance: None,
    "says infeasible": lambda true, chance: Answer(None, true.duals),
    "has random duals": lambda true, chance: true._replace(
        duals=chance.normal(size=len(true.duals))
    ),
    "has a random point": lambda true, chance: true._replace(x=chance.integers(-2, 4, 5) / 2),
    "has no numbers": lambda true, chance: Answer(np.full(5, np.nan), true.duals * np.nan, 1.0),
}


@pytest.mark.parametrize("lie", LIES)
def test_a_wrong_answer_costs_only_time(monkeypatch, lie):
    solved, chance = LinearProgram.solve, np.random.default_rng(0)
    honest = assert_proved(PROBLEM)
    monkeypatch.setattr(LinearProgram, "solve", lambda *a: LIES[lie](solved(*a), chance))
    misled = assert_proved(PROBLEM)
    assert misled.certificate.read_bytes() != honest.certificate.read_bytes()


def test_a_stalled_simplex(tune):
    tune(lp_pivots=0)
    assert_proved(PROBLEM)


@pytest.mark.parametrize("size", [10**9, 10**17, 10**30, 10**400])
def test_ties_nearer_than_doubles_can_tell(size):
    objectives = [Objective("max", (size, size + d, size - 2 * d)) for d in (1, -1)]
    variables = [Variable(name, 0, 3) for name in "abc"]
    assert_proved(Problem(variables, objectives, [Constraint((1, 1, 1), "=", 4)]))


@pytest.mark.parametrize("side", ["1e25", "1e30", "1e200"])
@pytest.mark.parametrize("relation", [">=", "="])
def test_a_row_that_no_point_can_meet_takes_one_node(relation, side):
    result = solve(
        parse_problem(f"max a; max b; a + b {relation} {side}; a, b binary"), method="zones"
    )
    assert (result.verdict, result.solutions, result.statistics.nodes) == ("verified", (), 1)


def test_a_call_that_highs_refuses_passes_the_task_on(monkeypatch, caplog):
    monkeypatch.setattr(highspy.Highs, "addRows", lambda *_: highspy.HighsStatus.kError)
    with caplog.at_level("DEBUG", "moilfp_verify"):
        assert_proved(PROBLEM)
    assert "highs, then exact: Closed" in caplog.text


def test_the_caller_may_still_choose_how_many_threads_highs_has():
    for threads in (3, 2):
        assert_proved(PROBLEM)
        own = highspy.Highs()
        own.setOptionValue("output_flag", False)
        own.setOptionValue("threads", threads)
        own.addConstr(own.addVariable(0, 1) <= 0.5)
        assert own.run() == highspy.HighsStatus.kOk


def test_a_large_node_that_doubles_cannot_settle_is_split_in_the_broken_row(tune):
    tune(exact_node_entries=-1)
    size = 10**17
    objectives = [Objective("max", (size, size + 1, 0)), Objective("max", (-1, -2, 0))]
    variables = [Variable("a", 0, 3), Variable("b", 0, 3), Variable("idle", 0, 10**9)]
    result = solve(Problem(variables, objectives, []), method="zones", one_per_point=True)
    assert result.verdict == "verified"
    assert b'["split",3,' not in result.certificate.read_bytes()
