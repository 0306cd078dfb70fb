"""A node's tableaux as the paper prints them, worked out again from what a certificate records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from sympy import Matrix, Rational

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal, Region
from moilfp_verify.errors import InputError
from moilfp_verify.solver.elimination import Integer
from moilfp_verify.solver.paper.branch_and_cut import in_h, solve_relaxation
from moilfp_verify.solver.paper.simplex import Infeasible, Pivot, Simplex, Unbounded
from moilfp_verify.solver.paper.tableau import Tableau, gradient

Kind = Literal["x", "c", "d", "gamma"]


@dataclass(frozen=True)
class TableauRow:
    """The basic variable x_index, or the row c, d or γ of objective `index` (from 1)."""

    kind: Kind
    index: int
    rhs: Fraction | None
    """A variable's value; minus the value of a numerator or denominator; None for γ."""
    entries: tuple[Fraction, ...]

    @property
    def label(self) -> str:
        return f"{'γ' if self.kind == 'gamma' else self.kind}{self.index}"


@dataclass(frozen=True)
class TableauView:
    """Objectives are maximised. One with a constant denominator has only its c row."""

    columns: tuple[int, ...]
    """The nonbasic variables, ascending."""
    rows: tuple[TableauRow, ...]
    """The basic variables, ascending, then the objectives."""
    x: tuple[Fraction, ...]
    """The basic solution in the user's variables."""
    H: tuple[int, ...] | None
    """The set (2.4), if the basic solution is feasible and integer."""
    pivot: Pivot | None = None
    """The pivot taken next: its `method`, and the numbers `leaving` and `entering`."""
    infeasible_row: int | None = None
    """The negative basic variable that no column can raise."""

    def matrix(self) -> Any:
        """A sympy.Matrix: Rhs, then the columns. A γ row has 0 for its empty Rhs."""
        cells = [(row.rhs or Fraction(0), *row.entries) for row in self.rows]
        return Matrix([[Rational(a.numerator, a.denominator) for a in row] for row in cells])


def tableau_at(prepared: Prepared, goal: Goal, region: Region, tight: Iterable[int]) -> TableauView:
    """The tableau of a node at the basis whose nonbasic variables are `tight`."""
    return _view(prepared, _rebuilt(prepared, goal, region, tight))


def pivot_steps(
    prepared: Prepared, goal: Goal, region: Region, parent_tight: Iterable[int] | None
) -> list[TableauView]:
    """The tableaux that branch and cut goes through at a node, from its parent's optimum.

    The last is the optimum or has an `infeasible_row`. Where several bases are optimal, a node
    that was solved without its parent's basis (after a resume) may have recorded another one.
    """
    steps: list[TableauView] = []

    def record(tableau: Tableau, pivot: Pivot) -> None:
        steps.append(replace(_view(prepared, tableau), pivot=pivot))

    drive = goal.drive or 0
    start = None if parent_tight is None else tuple(parent_tight)
    if start and not _is_optimal(prepared, drive, _rebuilt(prepared, goal, region, start)):
        start = None  # another program's vertex, or one chosen for another objective
    rows = prepared.numbered_rows(goal, region)
    try:
        last = _view(prepared, solve_relaxation(Simplex(record), prepared, drive, rows, start))
    except Infeasible as proof:
        last = replace(_view(prepared, proof.tableau), infeasible_row=proof.variable)
    except Unbounded as proof:
        last = _view(prepared, proof.tableau)
    except ZeroDivisionError:
        raise InputError("no tableau: a denominator is zero at a vertex of this node") from None
    return [*steps, last]


def _rebuilt(prepared: Prepared, goal: Goal, region: Region, tight: Iterable[int]) -> Tableau:
    rows = prepared.numbered_rows(goal, region)[prepared.n :]
    try:
        return Tableau.at_corner(prepared.root.lower, rows).moved_to(tight)
    except ValueError as error:
        raise InputError(f"no tableau: {error}") from None


def _is_optimal(prepared: Prepared, objective: int, tableau: Tableau) -> bool:
    above = tableau.form_line(prepared.numerators[objective])
    below = tableau.form_line(prepared.denominators[objective])
    return bool(below[-1] > 0 and max(gradient(above, below)) <= 0)


def _view(prepared: Prepared, tableau: Tableau) -> TableauView:
    columns = sorted(tableau.tight)
    order = [tableau.tight.index(number) for number in columns]
    scale = tableau.scale

    def row(kind: Kind, index: int, line: Sequence[Integer], divisor: Integer) -> TableauRow:
        cells = [Fraction(int(a), int(divisor)) for a in line]
        rhs = None if kind == "gamma" else cells[-1]
        return TableauRow(kind, index, rhs, tuple(cells[q] for q in order))

    basic = sorted(set(range(1, prepared.n + len(tableau.rows) + 1)).difference(columns))
    rows = [row("x", number, tableau.line(number), scale) for number in basic]
    gradients = []
    for i, forms in enumerate(zip(prepared.numerators, prepared.denominators, strict=True), 1):
        above, below = map(tableau.form_line, forms)
        gradients.append(gradient(above, below))
        if any(forms[1][:-1]) or not forms[1][-1]:
            rows += [row("c", i, above, -scale), row("d", i, below, -scale)]
            rows.append(row("gamma", i, gradients[-1], scale * scale))
        else:
            rows.append(row("c", i, above, -scale * forms[1][-1]))
    x = tuple(Fraction(int(value), int(scale)) for value in tableau.vertex())
    directions = None
    if min(tableau.values()) >= 0 and all(value.denominator == 1 for value in x):
        directions = tuple(tableau.tight[q] for q in order if in_h([g[q] for g in gradients]))
    return TableauView(tuple(columns), tuple(rows), x, directions)
