from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify import solve
from tests.oracle import efficient_solutions, problems


@given(problems())
def test_agrees_with_brute_force(problem):
    result = solve(problem, method="enumerate")
    assert result.verdict == "verified"
    assert [s.x for s in result.solutions] == efficient_solutions(problem)


@given(problem=problems(), work=st.integers(0, 200))
def test_a_search_cut_into_many_trees_loses_nothing(tune, problem, work):
    tune(leaf_work=work + 100)
    result = solve(problem, method="enumerate")
    assert result.verdict == "verified"
    assert [s.x for s in result.solutions] == efficient_solutions(problem)
