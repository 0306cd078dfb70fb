"""Both floating-point engines are steered by one LP, which maximises the margin of a zone.

The margin is the least slack of the floor rows, each divided by its norm, as in a Chebyshev
scalarisation. It alone makes small trees, but where one floor has no room it would ignore the
others, so a little of their slacks' sum is added.
"""

from typing import NamedTuple

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.rows import Row, max_slack


class MarginRows(NamedTuple):
    rows: tuple[Row, ...]  # those that follow the constraints
    plain: int  # how many of them are to be met with no margin
    numbered: int  # how many of them are rows of the tree, which a proof may cite


def margin_rows(prepared: Prepared, goal: Goal) -> MarginRows:
    rows = prepared.goal_rows(goal)
    plain = 0 if goal.zone is None else len(prepared.claim.requirements)
    return MarginRows(rows if len(rows) > plain else (*rows, _guide(prepared)), plain, len(rows))


def _guide(prepared: Prepared) -> Row:
    """Without floors the LP has no aim, so give it one by a row that the whole box meets."""
    form, root = prepared.numerators[0][:-1], prepared.root
    largest = max(max(map(abs, form)), 1)
    row = Row.from_dense([-100 * c // largest for c in form], 0)
    return row._replace(rhs=max_slack(row.reversed(), root.lower, root.upper))
