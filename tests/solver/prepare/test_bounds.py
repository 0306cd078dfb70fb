import pytest
from hypothesis import given
from hypothesis import strategies as st

import moilfp_verify
from moilfp_verify import parse_problem, solve
from moilfp_verify.errors import InputError
from moilfp_verify.model.normal import NormalForm
from moilfp_verify.model.problem import Objective
from moilfp_verify.solver.paper.assumptions import check_assumptions
from moilfp_verify.solver.prepare import bounds
from moilfp_verify.solver.prepare.exact_bounds import tight_bounds
from moilfp_verify.solver.tasks import never
from tests.oracle import PAPER_EXAMPLE, efficient_solutions, problems
from tests.solver.support import linear, prepared_of, problem_of

FREE = (None, None)
DIAMOND = [(1, 1, "<=", 3), (1, -1, "<=", 2), (-1, 1, "<=", 2), (-1, -1, "<=", 4)]


def proved_box(problem):
    """Follow the proofs by the rule of docs/certificate.md."""
    normal, n = NormalForm(problem), len(problem.variables)
    lower, upper = list(normal.lower), list(normal.upper)
    for proof in tight_bounds(normal, lower, upper, never):
        assert proof.rows and min(proof.rows) > n and min(proof.multipliers) > 0
        used = zip(proof.rows, proof.multipliers, strict=True)
        terms = [[m * a for a in normal.rows[r - n - 1].dense(n)] for r, m in used]
        *left, right = map(sum, zip(*terms, strict=True))
        low, high, j = lower.copy(), upper.copy(), proof.bound.variable
        if proof.bound.relation == "<=":
            low[j], upper[j] = proof.bound.value + 1, proof.bound.value
        else:
            high[j], lower[j] = proof.bound.value - 1, proof.bound.value
        assert sum(c * (low[i] if c > 0 else high[i]) for i, c in enumerate(left) if c) > right
    assert all(low <= high for low, high in zip(lower, upper, strict=True))
    return lower, upper


@given(problems())
def test_every_proof_holds_and_the_box_is_finite(problem):
    lower, upper = proved_box(problem)
    assert None not in lower + upper


@pytest.mark.parametrize(
    ("ranges", "rows", "box"),
    [
        ([FREE, FREE], DIAMOND, ([-3, -3], [2, 2])),
        ([(None, 1), (None, -1)], DIAMOND, ([-3, -3], [1, -1])),
        # Rounded inwards, the bounds of x1 = 1/2 would cross.
        ([FREE, FREE], [(1, 1, "=", 1), (1, -1, "=", 0)], ([1, 1], [1, 1])),
        # With no feasible point, any bound is true.
        ([FREE, (7, None)], [(1, 1, "<=", 0), (1, 1, ">=", 1)], ([0, 7], [0, 7])),
    ],
)
def test_bounds_that_need_several_rows(ranges, rows, box):
    problem = problem_of(ranges, [linear(1, 0), linear(0, 1)], rows)
    assert proved_box(problem) == box
    result = moilfp_verify.solve(problem, method="branch-and-cut")
    assert result.verdict == "verified"
    assert sorted(solution.x for solution in result.solutions) == efficient_solutions(problem)


@pytest.mark.parametrize(
    ("ranges", "rows", "message"),
    [
        ([(0, None)] * 2, [(1, -2, "=", 0)], "no upper bound could be proved for x1"),
        ([(0, 3), FREE], [(1, 1, "<=", 2)], "no lower bound could be proved for x2"),
        ([(0, 3), (None, 5)], [], "no lower bound could be proved for x2"),
    ],
)
@pytest.mark.parametrize("method", ["branch-and-cut", "enumerate"])
def test_only_zones_search_an_unbounded_region(ranges, rows, message, method):
    with pytest.raises(InputError, match=f"{message}.*--method zones"):
        solve(problem_of(ranges, [linear(1, 1)], rows), method=method)


def test_a_ray_of_a_relaxation_without_integer_points_does_no_harm():
    problem = problem_of([(0, None)] * 2, [linear(0, 1)], [(2, 0, "=", 1)])
    result = moilfp_verify.solve(problem, method="branch-and-cut")
    assert (result.verdict, result.solutions) == ("verified", ())


@pytest.mark.parametrize(("sign", "word"), [(1, "positive"), (-1, "negative")])
def test_a_denominator_that_fails_between_integer_points_is_shown(sign, word):
    ratio = Objective("max", (1,), 0, (-2 * sign,), 3 * sign, name="yield")
    problem = problem_of([(0, None)], [linear(-1), ratio], [(2, "<=", 3)])
    message = rf"yield is {word} .* is 0 at the non-integer point \(x1 = 3/2\).*--method zones"
    with pytest.raises(InputError, match=message):
        moilfp_verify.solve(problem, method="branch-and-cut")
    for method in ("zones", "enumerate"):
        assert moilfp_verify.solve(problem, method=method).verdict == "verified"


def test_a_denominator_that_falls_along_a_ray_is_shown():
    ratio = Objective("max", (0, 0), 1, (0, -1), 4)
    problem = problem_of([(0, None)] * 2, [ratio], [(2, 0, "=", 1)])
    with pytest.raises(InputError, match=r"\(x1 = 1/2, x2 = 4\)"):
        moilfp_verify.solve(problem, method="branch-and-cut")


def test_denominators_positive_on_the_relaxation_pass():
    assert check_assumptions(prepared_of(PAPER_EXAMPLE)) is None


METHODS = ["auto", "branch-and-cut", "zones", "enumerate"]


@pytest.mark.parametrize("method", METHODS)
def test_one_lp_can_bound_every_variable(tune, method):
    rows = "2 x - y <= 4\n2 y - x <= 4\n-x - w <= 2\nx, y >= 0\n-inf <= w <= 0"
    problem = parse_problem(f"max x\nmax y - w\n{rows}")
    expected = solve(problem, method=method).solutions
    tune(tight_bounds=0)
    (proof,) = bounds.prove_bounds(NormalForm(problem), never)
    assert proof.bound is None
    result = solve(problem, method=method)
    assert (result.verdict, result.solutions) == ("verified", expected)


@given(problem=problems(), method=st.sampled_from(METHODS))
def test_bounds_proved_in_bulk_lose_no_solution(tune, problem, method):
    tune(tight_bounds=0)
    tune(short_row=0)
    result = solve(problem, method=method)
    assert result.verdict == "verified"
    assert [s.x for s in result.solutions] == efficient_solutions(problem)


def test_a_chain_of_bounds_looks_at_each_row_a_few_times(monkeypatch):
    n, looks, limits = 300, [], bounds.ProvedBox._limits
    monkeypatch.setattr(bounds.ProvedBox, "_limits", lambda *a: looks.append(1) or limits(*a))
    rows = "\n".join(f"x{j + 1} - x{j} <= 1" for j in range(n))
    normal = NormalForm(parse_problem(f"max x0\n{rows}\nx0 <= 0"))
    assert [proof.bound.value for proof in bounds.prove_bounds(normal, never)] == [*range(1, n + 1)]
    assert len(looks) <= 2 * n


@pytest.mark.parametrize("tight", [0, 20])
def test_the_sides_that_have_bounds_get_them_beside_those_that_have_none(tune, tight):
    tune(tight_bounds=tight)
    rows = "2 x - y <= 4; 2 y - x <= 4; x - start <= 0; start - last <= -2; x, y, start, last >= 0"
    assert prepared_of(parse_problem(f"max x; max y; {rows}")).root.upper == (4, 4, None, None)


def test_a_chain_of_start_times_is_left_open_without_an_lp(tune, monkeypatch):
    tune(tight_bounds=0)
    monkeypatch.setattr("moilfp_verify.solver.prepare.exact_bounds.tight_bounds", None)
    rows = "; ".join(f"t{j + 1} - t{j} >= 2" for j in range(5))
    assert set(prepared_of(parse_problem(f"min t5; {rows}")).root.upper) == {None}


def test_an_empty_relaxation_with_loose_variables_is_no_unbounded_region(tune):
    tune(tight_bounds=0)
    problem = parse_problem("max w; x - y >= 1; y - x >= 1; w, x, y >= 0")
    for method in METHODS:
        result = solve(problem, method=method)
        assert (result.verdict, result.solutions) == ("verified", ())
