"""The tableaux of one node, laid out like the paper's Tables 1 to 5."""

from collections.abc import Collection

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.walk import Visit
from moilfp_verify.errors import InputError
from moilfp_verify.figures.account.replay import TableauRow, TableauView, pivot_steps, tableau_at
from moilfp_verify.figures.document.blocks import Table
from moilfp_verify.figures.notation import Notation
from moilfp_verify.figures.text import Text, math, number, symbol, words

_FIRST_COLUMN = 2
"""After the label and Rhs."""


def has_tableau(visit: Visit) -> bool:
    """Only branch and cut records a basis, or says which objective led to an infeasible one."""
    return visit.tight is not None or (visit.kind == "infeasible" and visit.goal.drive is not None)


def tableau_size(prepared: Prepared, visit: Visit) -> int:
    """About how many entries each tableau of a node has."""
    rows = len(prepared.rows(visit.goal)) + len(visit.region.rows) + 3 * prepared.k
    return rows * (prepared.n + 1)


def node_tableaux(prepared: Prepared, visit: Visit, *, pivots: bool) -> list[TableauView]:
    """The node's last tableau and, with `pivots`, those before it. Empty if it has none."""
    views = _replayed(prepared, visit) if pivots and visit.goal.drive is not None else []
    if visit.tight is None:
        return views if views and views[-1].infeasible_row is not None else []
    if views and views[-1].infeasible_row is None and set(views[-1].columns) == set(visit.tight):
        return views
    # Another program, or a resumed run, came to its basis by another way.
    try:
        return [tableau_at(prepared, visit.goal, visit.region, visit.tight)]
    except InputError:
        return []


def _replayed(prepared: Prepared, visit: Visit) -> list[TableauView]:
    try:
        return pivot_steps(prepared, visit.goal, visit.region, visit.parent_tight)
    except InputError:
        return []


def tableau_table(
    view: TableauView, caption: Text, notation: Notation, H: Collection[int] | None
) -> Table:
    """With `H`, a last row says which columns are in it."""
    head = [symbol("B"), words("Rhs"), *map(notation.slack, view.columns)]
    rows = [
        [row_label(row, notation), Text() if row.rhs is None else number(row.rhs)]
        + [number(entry) for entry in row.entries]
        for row in view.rows
    ]
    rules = {at for at, row in enumerate(view.rows) if row.kind == "c"}
    if H is not None:
        rules.add(len(rows))
        answers = (words("yes" if column in H else "no") for column in view.columns)
        rows.append([symbol("j") + math(" ∈ ") + symbol("H"), Text(), *answers])
    pivot = None
    if view.pivot:
        labels = [(row.kind, row.index) for row in view.rows]
        entering = _FIRST_COLUMN + view.columns.index(view.pivot.entering)
        pivot = labels.index(("x", view.pivot.leaving)), entering
    shaded = (at for at, column in enumerate(view.columns, _FIRST_COLUMN) if column in (H or ()))
    return Table(caption, head, rows, frozenset(rules), pivot, frozenset(shaded), frozenset([0]))


def row_label(row: TableauRow, notation: Notation) -> Text:
    if row.kind == "x":
        return notation.slack(row.index)
    return symbol("γ" if row.kind == "gamma" else row.kind, sup=row.index)


def gradient_rows(view: TableauView) -> list[TableauRow]:
    """For each objective, the row whose signs say where it improves: γ, or c if it is linear."""
    return list({row.index: row for row in view.rows if row.kind != "x"}.values())
