"""Each kind finds the row that a textbook would, and every row that is offered is true."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moilfp_verify import parse_problem
from moilfp_verify.solver.cuts import single_rows
from moilfp_verify.solver.cuts.cliques import cliques
from moilfp_verify.solver.cuts.cut_pool import Candidate, CutPool
from moilfp_verify.solver.cuts.pairs import cancelling_pairs
from moilfp_verify.solver.cuts.separation import Separator
from moilfp_verify.solver.tasks import never
from tests import oracle
from tests.solver.cuts import structured
from tests.solver.support import as_row, prepared_of


def pool_of(variables, rows):
    return CutPool(prepared_of(parse_problem(f"variables {variables}; max {variables[0]}; {rows}")))


def proved(pool, found):
    """The rows, written out, of candidates whose proofs must all hold."""
    candidates = list(found)
    assert all(map(pool.confirms, filter(None, candidates)))
    return {candidate.row.dense(pool.n) for candidate in candidates if candidate}


def test_a_gcd_needs_no_bounds():
    pool = pool_of("x, y", "2 x - 4 y <= 5; x, y free")
    assert proved(pool, [single_rows.divided(pool, 0)]) == {(1, -2, 2)}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("x - 1000 y <= 0; 0 <= x <= 12", {(1, -12, 0)}),
        ("x + 1000 y <= 1003; 0 <= x <= 12", {(1, 9, 12)}),
        ("x - 12 y <= 0; 0 <= x <= 12", set()),
    ],
)
def test_a_big_m_is_lowered(rows, expected):
    pool = pool_of("x, y", f"{rows}; y binary")
    assert proved(pool, [single_rows.tightened(pool, [0])]) == expected


def test_order_rows_forbid_a_cycle_of_two():
    rows = "u - v + 9 x <= 8; v - u + 9 y <= 8; 1 <= u <= 9; 1 <= v <= 9; x, y binary"
    pool = pool_of("x, y, u, v", rows)
    assert proved(pool, cancelling_pairs(pool)) == {(1, 1, 0, 0, 1)}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("3 x + 4 z - 6 y <= 0; 0 <= z <= 1", {(1, -1, 0, 0), (0, -1, 1, 0)}),
        ("y - x <= 0; 5 x + z <= 7; 0 <= z <= 6", {(-1, 1, 0, 0), (0, 4, 1, 6)}),
        ("y - x <= 0; x + y + z <= 1; 0 <= z <= 1", {(0, 1, 0, 0)}),
    ],
)
def test_implications(rows, expected):
    pool = pool_of("x, y, z", f"{rows}; x, y binary")
    prober = Separator(pool, never).prober
    assert proved(pool, [prober.proved(row, 1) for row in prober.implications(1)]) == expected


def test_a_clique_may_hold_a_complement_and_a_conflict_found_by_probing():
    pool = pool_of("x, y, z, w", "x + y <= 1; x <= z; y <= w; w <= z; x, y, z, w binary")
    assert (1, 1, -1, 0, 0) in proved(pool, cliques(Separator(pool, never).prober, [0.5] * 4, [0]))


@pytest.mark.parametrize(
    "proof",
    [
        [],
        [["infeasible", [3, 4], [1, 1]]],
        [["infeasible", [3, 4], [-1, -2]]],
        [["infeasible", [3, 4], [1, 2]]] * 2,
        [["split", 1, "<=", 3], *[["infeasible", [3, 4], [1, 2]]] * 2],
        [["divide", [1, 0, 1]], ["infeasible", [3, 4], [1, 2]]],
        [["tighten", [4], [1]], ["tighten", [4], [1]], ["infeasible", [3, 4], [1, 2]]],
    ],
)
def test_a_row_with_a_faulty_proof_stays_out(proof):
    pool, row = pool_of("x, y", "2 x + 2 y <= 5; 0 <= x <= 3; 0 <= y <= 3"), as_row((1, 1, 2))
    assert not pool.add(Candidate(row, proof))
    assert pool.add(Candidate(row, [["infeasible", [3, 4], [1, 2]]]))


@settings(max_examples=30)
@given(st.one_of(structured.problems, oracle.problems()), st.randoms(use_true_random=True))
def test_any_rounding_is_true_and_has_a_proof(problem, random):
    pool, feasible = CutPool(prepared_of(problem)), oracle.feasible_points(problem)
    for _ in range(10):
        places = random.sample(range(len(pool.rows)), min(len(pool.rows), 3))
        sides = {j for j in range(pool.n) if random.random() < 0.5}
        if candidate := single_rows.mir(pool, places, random.randint(2, 9), sides):
            assert pool.confirms(candidate)
            assert all(candidate.row.slack_at(x) >= 0 for x in feasible)
            pool.add(candidate)
