"""This is the dual simplex method for rows a·x <= b, within a box that shrinks from node to node.

Variables count from 0: first the n of x, then one slack for each row. None is an open side.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from moilfp_verify.model.rows import Ends, Row
from moilfp_verify.solver.elimination import (
    ONE,
    ZERO,
    Integer,
    Line,
    dense_line,
    integers,
    ratio,
    solved_for,
    substituted,
)
from moilfp_verify.solver.parameters import parameters


@dataclass(slots=True)
class BoundedTableau:
    """It is dual feasible for maximising a linear form. Its lists are replaced, never changed."""

    lower: Ends
    upper: Ends
    basic: list[int]
    nonbasic: list[int]
    resting: list[int]  # each nonbasic variable's value: a bound, unless its price is zero
    lines: list[Line]  # those of the basic variables and the objective, without their last entries
    values: Line  # those last entries: the values at the present point, times the scale
    scale: Integer

    @classmethod
    def at_best_corner(
        cls, rows: Sequence[Row], costs: Sequence[int], lower: Ends, upper: Ends
    ) -> "BoundedTableau":
        """No cost may rise towards an open side."""
        n = len(costs)
        corner = [_best_end(costs[j], lower[j], upper[j]) for j in range(n)]
        every = [*rows, Row.from_dense([-cost for cost in costs], 0)]
        lines = [dense_line(row, n) for row in every]
        values = integers(row.slack_at(corner) for row in every)
        slacks = list(range(n, n + len(rows)))
        return cls(lower, upper, slacks, list(range(n)), corner, lines, values, ONE)

    @classmethod
    def at_best_direction(
        cls,
        rows: Sequence[Row],
        costs: Sequence[int],
        lower: Ends,
        upper: Ends,
        on_pivot: Callable[[], None],
    ) -> "BoundedTableau":
        """Optimise over the directions that no row or bound limits, with steps of at most 1.

        Either its value is positive, or its basis is dual feasible for the rows and box themselves.
        """
        down, up = [-(end is None) for end in lower], [int(end is None) for end in upper]
        tableau = cls.at_best_corner([row._replace(rhs=0) for row in rows], costs, down, up)
        for j, cost in enumerate(costs):
            if not cost and down[j]:
                tableau._rest(j, 0)
        tableau.optimise(on_pivot)
        return tableau

    def ray(self) -> tuple[int, ...] | None:
        """Give a best direction in whole steps, unless its value is zero."""
        steps = [int(step) for step in self.vertex()]
        divisor = math.gcd(*steps)
        return tuple(step // divisor for step in steps) if self.values[-1] > 0 else None

    def shifted_to(self, rows: Sequence[Row], lower: Ends, upper: Ends) -> "BoundedTableau":
        """Give the basis of a best direction of value zero, for the true right sides and box."""
        n, shifted = len(lower), replace(self, lower=lower, upper=upper)
        for column, j in enumerate(self.nonbasic):
            cost = -self.lines[-1][column]
            shifted._rest(
                column, _best_end(cost, lower[j], upper[j]) if j < n else -rows[j - n].rhs
            )
        # So far each slack lacks its row's right side.
        shifted.resting = [
            v if j < n else 0 for j, v in zip(self.nonbasic, shifted.resting, strict=True)
        ]
        lacking = [0 if j < n else rows[j - n].rhs for j in self.basic]
        pairs = zip(shifted.values, [*lacking, 0], strict=True)
        shifted.values = [value + rhs * self.scale for value, rhs in pairs]
        return shifted

    def within(self, lower: Ends, upper: Ends) -> "BoundedTableau":
        """Give a copy for a smaller box."""
        inner = replace(self, lower=lower, upper=upper)
        for column, (j, value) in enumerate(zip(self.nonbasic, self.resting, strict=True)):
            if j >= len(lower):
                continue
            if lower[j] is not None and value < lower[j]:
                inner._rest(column, lower[j])
            elif upper[j] is not None and value > upper[j]:
                inner._rest(column, upper[j])
        return inner

    def vertex(self) -> Line:
        """Give x, times the scale."""
        x = [ZERO] * (len(self.basic) + len(self.nonbasic))
        for j, value in zip(self.basic, self.values, strict=False):
            x[j] = value
        for j, value in zip(self.nonbasic, self.resting, strict=True):
            x[j] = value * self.scale
        return x[: len(self.lower)]

    def slack_entries(self, line: Line) -> dict[int, Integer]:
        """Give the entries under nonbasic slacks, by their rows' numbers in a certificate."""
        n = len(self.lower)
        return {j + 1: a for j, a in zip(self.nonbasic, line, strict=True) if j >= n}

    def optimise(self, on_pivot: Callable[[], None]) -> dict[int, Integer] | None:
        """Reach the optimum, or give Farkas multipliers by row number."""
        stalled = 0
        while violations := self._violations():
            greedy = stalled < parameters().stall_pivots
            if greedy:
                position, excess = max(violations, key=lambda v: (abs(v[1]), -self.basic[v[0]]))
            else:
                position, excess = min(violations, key=lambda v: self.basic[v[0]])
            line = self.lines[position] if excess < 0 else [-a for a in self.lines[position]]
            columns = self._breakpoints(line, abs(excess))
            if not columns:
                multipliers = self.slack_entries(line)
                if self.basic[position] >= len(self.lower):
                    multipliers[self.basic[position] + 1] = self.scale
                return multipliers
            *passed, column = columns if greedy else columns[:1]
            on_pivot()
            stalled = 0 if self.lines[-1][column] else stalled + 1
            for other in passed:
                j = self.nonbasic[other]
                self._rest(other, self.upper[j] if line[other] < 0 else self.lower[j])
            self._pivot(position, column, excess > 0)
        return None

    def _violations(self) -> list[tuple[int, Integer]]:
        """Give the positions of the basic variables out of bounds, and their signed excess."""
        found, n = [], len(self.lower)
        for position, (j, value) in enumerate(zip(self.basic, self.values, strict=False)):
            low, high = (self.lower[j], self.upper[j]) if j < n else (0, None)
            if low is not None and value < low * self.scale:
                found.append((position, value - low * self.scale))
            elif high is not None and value > high * self.scale:
                found.append((position, value - high * self.scale))
        return found

    def _breakpoints(self, line: Line, shortfall: Integer) -> list[int]:
        """The long-step ratio test gives the cheapest columns that make up the shortfall."""
        n, prices, candidates = len(self.lower), self.lines[-1], []
        for column, (j, a) in enumerate(zip(self.nonbasic, line, strict=True)):
            if not a:
                continue
            if j >= n:
                room = shortfall if a < 0 else 0
            else:
                end = self.upper[j] if a < 0 else self.lower[j]
                room = shortfall if end is None else a * (self.resting[column] - end)
            if room:
                candidates.append((ratio(-prices[column], a), j, column, room))
        columns = []
        for _, _, column, room in sorted(candidates):
            columns.append(column)
            shortfall -= room
            if shortfall <= 0:
                return columns
        return []

    def _rest(self, column: int, value: int) -> None:
        step = value - self.resting[column]
        pairs = zip(self.values, self.lines, strict=True)
        self.values = [old - step * line[column] for old, line in pairs]
        self.resting = _with(self.resting, column, value)

    def _pivot(self, position: int, column: int, to_upper: bool) -> None:
        leaving, old_scale = self.basic[position], self.scale
        bounds = self.upper if to_upper else self.lower
        bound = bounds[leaving] if leaving < len(bounds) else 0
        step = self.values[position] - bound * old_scale
        if self.lines[position][column] < 0:
            step = -step
        solved, scale = solved_for(self.lines[position], column, old_scale)
        pairs = zip(self.values, self.lines, strict=True)
        self.values = [(old * scale - line[column] * step) // old_scale for old, line in pairs]
        self.values[position] = step + self.resting[column] * scale
        self.lines = [
            solved if i == position else substituted(line, solved, column, old_scale, scale)
            for i, line in enumerate(self.lines)
        ]
        self.basic = _with(self.basic, position, self.nonbasic[column])
        self.nonbasic = _with(self.nonbasic, column, leaving)
        self.resting = _with(self.resting, column, bound)
        self.scale = scale


def _best_end(cost: Integer, low: int | None, high: int | None) -> int:
    return (high if cost > 0 or low is None else low) or 0


def _with(items: list[int], position: int, value: int) -> list[int]:
    changed = items.copy()
    changed[position] = value
    return changed
