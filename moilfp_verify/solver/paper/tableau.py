"""This is the simplex tableau of section 3.1, for rows a·x <= b over x >= lower.

Variables have the paper's numbers: 1 to n measure x from its lower bounds, and n + r is the slack
of row r. Only the lines of the basic variables among 1 to n and of the objective at hand are
stored. Any other line is a combination of those and is worked out when it is needed, so a pivot
costs the same however many cuts lie on the path.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul, neg

from moilfp_verify.model.normal import Form, form_at
from moilfp_verify.model.rows import Row
from moilfp_verify.solver.elimination import (
    ONE,
    ZERO,
    Integer,
    Line,
    dense_line,
    integer,
    integers,
    solved_for,
    substituted,
)


@dataclass(slots=True)
class Tableau:
    """Never changed once made, so a node shares its tableau with its children."""

    lower: Sequence[int]
    rows: tuple[Line, ...]
    """The lines of the slacks n + 1, n + 2, ... at the corner x = lower."""
    sizes: tuple[int, ...]
    """The largest coefficient in the row of each variable 1, 2, ..., for comparing slacks."""
    tight: list[int]
    """The nonbasic variable of each column."""
    basic: list[int]
    """The basic variables among 1 to n, counted from 0."""
    core: list[Line]
    """Their lines."""
    carried: list[Line]
    """Further lines that each pivot keeps up to date."""
    scale: Integer

    @classmethod
    def at_corner(cls, lower: Sequence[int], rows: Iterable[Row]) -> "Tableau":
        n = len(lower)
        return cls(lower, (), (1,) * n, list(range(1, n + 1)), [], [], [], ONE).with_rows(rows)

    def with_rows(self, rows: Iterable[Row]) -> "Tableau":
        extended = self.carrying(*self.carried)
        added = tuple(rows)
        extended.rows += tuple(map(self._from_corner, added))
        extended.sizes += tuple(max(map(abs, row.values), default=1) for row in added)
        return extended

    def carrying(self, *lines: Line) -> "Tableau":
        return self._rebased(self.tight, self.basic, self.core, list(lines), self.scale)

    def line(self, variable: int) -> Line:
        """The line of a basic variable."""
        n = len(self.lower)
        if variable <= n:
            return self.core[self.basic.index(variable - 1)]
        return self._in_basis(self.rows[variable - n - 1])

    def form_line(self, form: Form) -> Line:
        """The line of c·x + constant: the negated reduced costs, then the value."""
        return self._in_basis(integers((*map(neg, form[:-1]), form_at(form, self.lower))))

    def entries(self, column: int) -> Line:
        """A column's entry for each variable 1, 2, ...; column n holds their values."""
        n = len(self.lower)
        own = [ZERO] * n
        for j, line in zip(self.basic, self.core, strict=True):
            own[j] = line[column]
        if column < n and self.tight[column] <= n:
            own[self.tight[column] - 1] = -self.scale
        rows = self.rows
        slacks = [row[n] * self.scale for row in rows] if column == n else [ZERO] * len(rows)
        for j, entry in enumerate(own):
            if entry:
                slacks = [rest - entry * row[j] for rest, row in zip(slacks, rows, strict=True)]
        return own + slacks

    def values(self) -> Line:
        return self.entries(len(self.lower))

    def vertex(self) -> Line:
        """x, times the scale."""
        x = [low * self.scale for low in self.lower]
        for j, line in zip(self.basic, self.core, strict=True):
            x[j] += line[-1]
        return x

    def pivoted(self, leaving: int, line: Line, column: int) -> "Tableau":
        """Exchange the basic variable `leaving`, whose line is `line`, with that of `column`."""
        solved, scale = solved_for(line, column, self.scale)
        basic, core = [], []
        for j, old in zip(self.basic, self.core, strict=True):
            if j + 1 != leaving:
                basic.append(j)
                core.append(substituted(old, solved, column, self.scale, scale))
        if self.tight[column] <= len(self.lower):
            basic.append(self.tight[column] - 1)
            core.append(solved)
        tight = self.tight.copy()
        tight[column] = leaving
        carried = [substituted(old, solved, column, self.scale, scale) for old in self.carried]
        return self._rebased(tight, basic, core, carried, scale)

    def moved_to(self, tight: Iterable[int]) -> "Tableau":
        """The tableau with these nonbasic variables, by elimination."""
        wanted, tableau = set(tight), self
        count = len(self.lower) + len(self.rows)
        if len(wanted) != len(self.lower) or not all(1 <= r <= count for r in wanted):
            raise ValueError(f"the tight rows must be {len(self.lower)} of the rows 1 to {count}")
        for variable in sorted(wanted.difference(self.tight)):
            line = tableau.line(variable)
            spare = [q for q, r in enumerate(tableau.tight) if line[q] and r not in wanted]
            if not spare:
                raise ValueError("the tight rows are linearly dependent")
            tableau = tableau.pivoted(variable, line, spare[0])
        return tableau

    def _rebased(
        self,
        tight: list[int],
        basic: list[int],
        core: list[Line],
        carried: list[Line],
        scale: Integer,
    ) -> "Tableau":
        return Tableau(self.lower, self.rows, self.sizes, tight, basic, core, carried, scale)

    def _from_corner(self, row: Row) -> Line:
        return [*dense_line(row, len(self.lower)), integer(row.slack_at(self.lower))]

    def _in_basis(self, start: Line) -> Line:
        n, scale = len(self.lower), self.scale
        line = [start[r - 1] * scale if r <= n else ZERO for r in self.tight]
        line.append(start[-1] * scale)
        used = [(start[j], own) for j, own in zip(self.basic, self.core, strict=True) if start[j]]
        if not used:
            return line
        weights, lines = zip(*used, strict=True)
        columns = zip(*lines, strict=True)
        return [a - sum(map(mul, weights, c)) for a, c in zip(line, columns, strict=True)]


def gradient(numerator: Line, denominator: Line) -> Line:
    """The γ row (2.3) of a ratio, times the square of the scale."""
    alpha, beta = numerator[-1], denominator[-1]
    return [alpha * d - beta * c for c, d in zip(numerator[:-1], denominator[:-1], strict=True)]
