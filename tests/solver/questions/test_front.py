import pytest
from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify import solve
from tests.oracle import efficient_solutions, maximised, problems
from tests.solver.support import ENGINES


@pytest.fixture(params=ENGINES)
def engine(tune, request):
    tune(**ENGINES[request.param])


@given(problem=problems())
def test_every_efficient_solution(engine, problem):
    result = solve(problem, method="zones")
    assert result.verdict == "verified"
    assert [s.x for s in result.solutions] == efficient_solutions(problem)


@given(problem=problems(), method=st.sampled_from(["zones", "enumerate", "branch-and-cut"]))
def test_one_solution_for_each_point(engine, problem, method):
    result = solve(problem, method=method, one_per_point=True)
    assert result.verdict == "verified"
    points = {maximised(problem, x) for x in efficient_solutions(problem)}
    assert sorted(maximised(problem, s.x) for s in result.solutions) == sorted(points)


@given(
    problem=problems(),
    method=st.sampled_from(["zones", "enumerate", "branch-and-cut"]),
    data=st.data(),
)
def test_a_requirement_gives_that_part_of_the_front(engine, problem, method, data):
    efficient = efficient_solutions(problem)
    i = data.draw(st.integers(0, len(problem.objectives) - 1))
    floor = data.draw(st.sampled_from([0, *(maximised(problem, x)[i] for x in efficient)]))
    strict = data.draw(st.booleans())
    relation, limit = (">", floor) if problem.objectives[i].sense == "max" else ("<", -floor)
    requirement = f"z{i + 1} {relation}{'' if strict else '='} {limit}"
    result = solve(problem, method=method, require=requirement)
    assert (result.verdict, result.requirements) == ("verified", (requirement,))
    values = {x: maximised(problem, x)[i] for x in efficient}
    wanted = [x for x, z in values.items() if z >= floor and not (strict and z == floor)]
    assert [s.x for s in result.solutions] == wanted
    assert result.report.claim.endswith(requirement)
