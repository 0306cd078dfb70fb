from dataclasses import replace
from fractions import Fraction

import pytest
import sympy
from hypothesis import given

from moilfp_verify.errors import InputError
from moilfp_verify.figures.account.replay import pivot_steps, tableau_at
from moilfp_verify.solver.paper import branch_and_cut
from moilfp_verify.solver.tasks import Task
from tests.oracle import PAPER_EXAMPLE, problems
from tests.solver.support import FIRST, as_row, never, prepared_of, whole_tree

TABLE_1 = """
    B   Rhs    x3    x4
    x2  8/7    2/7   1/7
    x1  32/7   1/7   4/7
    c1  -4/7   -1/7  -4/7
    d1  -13/7  2/7   1/7
    γ1  .      -3/7  -8/7
    c2  4/7    1/7   4/7
    d2  -15/7  -2/7  -1/7
    γ2  .      1/7   8/7
    c3  24/7   -1/7  3/7
"""
TABLE_2 = """
    B   Rhs  x3    x5
    x2  1    1/4   1/4
    x1  4    0     1
    x4  1    1/4   -7/4
    c1  0    0     -1
    d1  -2   1/4   1/4
    γ1  .    0     -2
    c2  0    0     1
    d2  -2   -1/4  -1/4
    γ2  .    0     2
    c3  3    -1/4  3/4
"""
TABLE_3 = """
    B   Rhs  x2  x6
    x3  3    4   1
    x1  3    0   1
    x4  2    -1  -2
    x5  1    0   -1
    c1  1    0   -1
    d1  -3   -1  0
    γ1  .    -1  -3
    c2  -1   0   1
    d2  -1   1   0
    γ2  .    -1  1
    c3  3    1   1
"""
# As printed, but for the rows and entries that docs/paper.md corrects.
TABLE_4 = """
    B   Rhs  x1  x10
    x6  3    1   0
    x3  0    3   4
    x4  8    1   -1
    x5  4    1   0
    x7  2    0   -1
    x9  1    1   0
    x8  0    1   1
    x2  0    -1  -1
    c1  4    1   0
    d1  -3   -1  -1
    γ1  .    -1  -4
    c2  -4   -1  0
    d2  -1   1   1
    γ2  .    -5  -4
    c3  0    0   1
"""
TABLE_5 = """
    B   Rhs  x11  x10
    x6  2    1    -1
    x3  -3   3    1
    x4  7    1    -2
    x5  3    1    -1
    x7  2    0    -1
    x9  0    1    -1
    x8  -1   1    0
    x2  1    -1   0
    x1  1    -1   1
    c1  3    1    -1
    d1  -2   -1   0
    γ1  .    -1   -2
    c2  -3   -1   1
    d2  -2   1    0
    γ2  .    -5   2
    c3  0    0    1
"""
PREPARED = prepared_of(PAPER_EXAMPLE)


def nodes_in_place(prepared):
    """Each node in preorder, with its region and its parent's tight rows."""
    tasks = [Task(FIRST, prepared.root)]
    while tasks:
        task = tasks.pop()
        outcome = branch_and_cut.BranchAndCut(prepared).search(replace(task, node_limit=1), never)
        yield outcome.nodes[0], task.region, task.warm_start
        tasks += [Task(FIRST, o.region, None, o.warm_start) for o in reversed(outcome.open_leaves)]


def cells(view):
    return {row.label: [row.rhs, *row.entries] for row in view.rows}


def assert_matches(view, table):
    head, *rows = (line.split() for line in table.strip().splitlines())
    columns = ["Rhs", *(f"x{column}" for column in view.columns)]
    assert {label: dict(zip(columns, row, strict=True)) for label, row in cells(view).items()} == {
        label: {c: None if a == "." else Fraction(a) for c, a in zip(head[1:], row, strict=True)}
        for label, *row in rows
    }


@pytest.mark.parametrize(
    ("number", "table", "h"),
    [(0, TABLE_1, None), (2, TABLE_2, (5,)), (3, TABLE_3, (2, 6)), (8, TABLE_4, (10,))],
    ids=["Table 1", "Table 2", "Table 3", "Table 4"],
)
def test_the_search_reaches_the_papers_tables_entry_by_entry(number, table, h):
    node, region, parent_tight = list(nodes_in_place(PREPARED))[number]
    view = tableau_at(PREPARED, FIRST, region, node[1]["tight"])
    assert_matches(view, table)
    assert h == view.H
    assert pivot_steps(PREPARED, FIRST, region, parent_tight)[-1] == view


def test_table_5_belongs_to_another_cut_than_the_text_adds():
    _, region, _ = list(nodes_in_place(PREPARED))[8]
    x1_plus_x10_at_least_1 = (0, -1, -1)
    region = replace(region, rows=(*region.rows, as_row(x1_plus_x10_at_least_1)))
    assert_matches(tableau_at(PREPARED, FIRST, region, [10, 11]), TABLE_5)


def test_a_tableau_is_a_matrix_of_rationals():
    matrix = tableau_at(PREPARED, FIRST, PREPARED.root, [3, 4]).matrix()
    assert matrix.shape == (9, 3)
    assert matrix.row(0) == sympy.Matrix([[32, 1, 4]]) / 7


def test_the_up_branch_of_the_root_ends_in_the_row_that_section_4_gives():
    _, region, parent_tight = list(nodes_in_place(PREPARED))[1]
    (view,) = pivot_steps(PREPARED, FIRST, region, parent_tight)
    assert view.infeasible_row == 5
    assert cells(view)["x5"] == [Fraction(-3, 7), Fraction(1, 7), Fraction(4, 7)]


@given(problems(max_variables=3))
def test_steps_retrace_every_pivot_of_the_search(problem):
    prepared, pivots = prepared_of(problem), 0
    for node, region, parent_tight in nodes_in_place(prepared):
        *steps, last = pivot_steps(prepared, FIRST, region, parent_tight)
        pivots += len(steps)
        for step, after in zip(steps, [*steps, last][1:], strict=True):
            assert {*step.columns, step.pivot.leaving} - {step.pivot.entering} == {*after.columns}
        if node[0] == "infeasible":
            rhs, *entries = cells(last)[f"x{last.infeasible_row}"]
            assert rhs < 0 <= min(entries)
        else:
            assert list(last.columns) == node[1]["tight"]
            assert list(last.x) == list(map(Fraction, node[1]["x"]))
            assert node[1].get("H") == (None if last.H is None else list(last.H))
    assert pivots == whole_tree(prepared).pivots


def test_a_start_that_is_not_an_optimum_is_solved_afresh():
    assert pivot_steps(PREPARED, FIRST, PREPARED.root, [1, 2])[-1].columns == (3, 4)


@pytest.mark.parametrize(
    ("tight", "cause"),
    [([3], "must be 2 of"), ([3, 3], "must be 2 of"), ([3, 9], "1 to 5"), ([1, 5], "dependent")],
)
def test_rows_that_make_no_basis_are_refused(tight, cause):
    with pytest.raises(InputError, match=cause):
        tableau_at(PREPARED, FIRST, replace(PREPARED.root, rows=(as_row((1, 0, 4)),)), tight)
