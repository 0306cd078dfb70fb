"""A node's region, and what a combination of rows says about a box."""

import sys
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

from .faults import Rejected
from .reading import index, integer, items, one_of
from .statement import Row, Statement, dot

LANE = 2**63


class Line:
    """A row, with its coefficients also packed into the 64-bit lanes of one integer.

    The packing is only for speed: one multiplication then scales the whole row.
    """

    def __init__(self, row: Row) -> None:
        self.row = row

    @cached_property
    def packed(self) -> tuple[int, int]:
        left = self.row[:-1]
        return sum(a << 64 * j for j, a in enumerate(left) if a), max(map(abs, left))


@cache
def lane_tops(n: int) -> int:
    return sum(LANE << 64 * j for j in range(n))


class Region:
    """A box and rows n + 1, n + 2, ...; `slacks` are the rows' slacks at the lower corner."""

    __slots__ = ("free", "lines", "lower", "slacks", "upper", "watched")

    def __init__(self, lower: Sequence[int], upper: Sequence[int], lines: list[Line]) -> None:
        self.lower, self.upper, self.lines = list(lower), list(upper), lines
        self.free = [j for j, low in enumerate(lower) if low < upper[j]]
        self.slacks = [line.row[-1] - dot(line.row, lower) for line in lines]
        self.watched: list[Row] = []  # the second opinion's efficient solutions in this region

    def copy(self) -> "Region":
        twin = Region.__new__(Region)
        twin.lower, twin.upper, twin.free = self.lower[:], self.upper[:], self.free[:]
        twin.lines, twin.slacks, twin.watched = self.lines, self.slacks, self.watched
        return twin

    def with_row(self, row: Row) -> "Region":
        child = self.copy()
        child.lines = [*self.lines, Line(row)]
        child.slacks = [*self.slacks, row[-1] - dot(row, self.lower)]
        child.watched = [x for x in self.watched if dot(row, x) <= row[-1]]
        return child

    def narrow(self, j: int, low: int, high: int) -> None:
        if step := low - self.lower[j]:
            self.slacks = [s - step * r.row[j] for s, r in zip(self.slacks, self.lines)]  # noqa: B905
        self.lower[j], self.upper[j] = low, high
        if low == high:
            self.free.remove(j)

    def combine(self, numbers: Any, multipliers: Any) -> tuple[Sequence[int], int]:
        """The combined row's coefficients, and its gap on the box."""
        lower, upper, lines, slacks = self.lower, self.upper, self.lines, self.slacks
        n = len(lower)
        terms = read_terms(numbers, multipliers, n, len(lines))
        total = largest = gap = 0
        for r, multiplier in terms:
            packed, size = lines[r].packed
            total += multiplier * packed
            largest += multiplier * size
            gap += multiplier * slacks[r]
        c: Sequence[int]
        if largest < LANE and sys.byteorder == "little":
            # Adding the top bits stops borrows between lanes; flipping them restores the signs.
            tops = lane_tops(n)
            c = memoryview(((total + tops) ^ tops).to_bytes(8 * n, "little")).cast("q")
        else:
            c = [sum(multiplier * lines[r].row[j] for r, multiplier in terms) for j in range(n)]
        for j in self.free:
            if c[j] < 0:
                gap -= c[j] * (upper[j] - lower[j])
        return c, gap


def read_terms(numbers: Any, multipliers: Any, n: int, count: int) -> list[tuple[int, int]]:
    """Pairs of an index among the `count` rows after row n, and a positive multiplier."""
    terms = []
    for number, multiplier in zip(items(numbers), items(multipliers, len(numbers))):  # noqa: B905
        if type(number) is not int or not n < number <= n + count:
            reach = f"out of the range {n + 1} to {n + count} of this node"
            raise Rejected("coverage", f"row {number!r:.40} is {reach}")
        if type(multiplier) is not int or multiplier <= 0:
            raise Rejected("coverage", f"multiplier {multiplier!r:.40} is not a positive integer")
        terms.append((number - n - 1, multiplier))
    if not terms or len(set(numbers)) < len(terms):
        raise Rejected("coverage", "the multipliers are empty, or name a row twice")
    return terms


def prove_root_box(statement: Statement, bounds: Any) -> None:
    n, lower, upper, rows = statement.n, statement.lower, statement.upper, statement.constraints
    for variable, relation, value, numbers, multipliers in (items(b, 5) for b in items(bounds)):
        j, value = index(variable, n, "variable"), integer(value)
        low, high = lower[:], upper[:]
        claim = f"x{variable} {one_of(relation, '<=', '>=')} {value}"
        known, sign = (upper[j], 1) if relation == "<=" else (lower[j], -1)
        if known is not None and sign * value > sign * known:
            raise Rejected("coverage", f"the bound {claim} would loosen the bound {known}")
        if relation == "<=":
            low[j], upper[j] = value + 1, value
        else:
            high[j], lower[j] = value - 1, value
        combined = [0] * (n + 1)
        for r, multiplier in read_terms(numbers, multipliers, n, len(rows)):
            combined = [c + multiplier * a for c, a in zip(combined, rows[r], strict=True)]
        corner = [low[i] if c > 0 else high[i] if c < 0 else 0 for i, c in enumerate(combined[:n])]
        if None in corner or dot(combined, corner) <= combined[n]:
            raise Rejected("coverage", f"the multipliers do not prove the bound {claim}")
    for j, (least, most) in enumerate(zip(lower, upper, strict=True), 1):
        if least is None or most is None or least > most:
            raise Rejected("coverage", f"the root box is unbounded or empty in x{j}")
