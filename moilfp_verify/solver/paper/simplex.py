"""These are the primal and dual simplex methods, and Cambini and Martein's method for a ratio.

Every tie goes to the lowest variable number, so a solve depends on the basis it starts from and
not on the order in which the tableau happens to be stored.
"""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

from moilfp_verify.model.normal import Form
from moilfp_verify.solver.elimination import (
    ZERO,
    Integer,
    Line,
    combination,
    ratio,
)
from moilfp_verify.solver.paper.tableau import Tableau, gradient
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import ShouldStop, check_stop


class Pivot(NamedTuple):
    method: str
    leaving: int
    entering: int


Watch = Callable[[Tableau, Pivot], None]


class Infeasible(Exception):
    """The basic `variable` is negative, and no column can raise it."""

    def __init__(self, tableau: Tableau, variable: int) -> None:
        self.tableau, self.variable = tableau, variable

    def farkas(self) -> tuple[list[int], list[int]]:
        """ROWS and MULTIPLIERS. The box stands in for the lower bounds, rows 1 to n."""
        tableau = self.tableau
        multipliers = dict(zip(tableau.tight, tableau.line(self.variable), strict=False))
        multipliers[self.variable] = tableau.scale
        return combination({r: m for r, m in multipliers.items() if r > len(tableau.lower)})


class Unbounded(Exception):
    """The variable of `column` improves the objective, and no row limits it."""

    def __init__(self, tableau: Tableau, column: int) -> None:
        self.tableau, self.column = tableau, column

    def ray(self) -> list[int]:
        steps = [-int(a) for a in self.tableau.entries(self.column)[: len(self.tableau.lower)]]
        divisor = math.gcd(*steps)
        return [step // divisor for step in steps]


class Simplex:
    """Solves return the optimal tableau, or raise Infeasible or Unbounded.

    `watch` sees each pivot before it is made, and may raise to abandon the solve.
    """

    def __init__(self, watch: Watch | None = None) -> None:
        self.watch = watch
        self.pivots = 0

    @classmethod
    def stopping_at(cls, should_stop: ShouldStop) -> "Simplex":
        """Its solves may also raise Stopped."""
        return cls(lambda *_: check_stop(should_stop))

    def feasible(self, tableau: Tableau) -> Tableau:
        """Phase 1: any basis is dual feasible for minimising the sum of its nonbasic variables."""
        prices = [tableau.scale] * len(tableau.tight) + [ZERO]
        return self._dual(tableau, prices, "phase 1")

    def maximise(self, tableau: Tableau, form: Form) -> Tableau:
        """From a feasible tableau. The result carries the line of the form."""
        tableau = tableau.carrying(tableau.form_line(form))
        return self._primal(tableau, lambda lines: [-a for a in lines[0][:-1]], "primal")

    def maximise_ratio(self, tableau: Tableau, numerator: Form, denominator: Form) -> Tableau:
        """From any tableau. The result carries the lines of the numerator and the denominator."""
        tableau = self.feasible(tableau)
        tableau = tableau.carrying(tableau.form_line(numerator), tableau.form_line(denominator))
        tableau = self._primal(tableau, lambda lines: lines[1][:-1], "least denominator")
        tableau = self._primal(tableau, _gains_on_level, "optimal level")
        return self._climb_levels(tableau)

    def restore_ratio(self, tableau: Tableau) -> Tableau:
        """From a ratio's optimum that new rows have cut off.

        The old γ row, frozen, is a dual feasible linear objective N - λ·D. Its optimum is an
        optimal level solution, so Cambini and Martein's method can go on from there.
        """
        numerator, denominator = tableau.carried
        value = ratio(numerator[-1], denominator[-1])
        p, q = value.numerator, value.denominator
        prices = [q * c - p * d for c, d in zip(numerator, denominator, strict=True)]
        return self._climb_levels(self._dual(tableau, prices, "dual"))

    def _climb_levels(self, tableau: Tableau) -> Tableau:
        """Rule (3.5), from an optimal level solution.

        The chosen c/d never rises from one pivot to the next. While it stays the same, the ties
        make this Bland's rule for maximising the denominator on one face. So it cannot cycle.
        """
        while True:
            numerator, denominator = tableau.carried
            rising = [q for q, g in enumerate(gradient(numerator, denominator)) if g > 0]
            if not rising:
                return tableau
            slopes = ((q, numerator[q], -denominator[q]) for q in rising)
            column = _least_ratio(slopes, tableau.tight)
            assert column is not None
            tableau, _ = self._enter(tableau, column, "Cambini-Martein")

    def _primal(self, tableau: Tableau, gains: Callable[[list[Line]], Line], name: str) -> Tableau:
        stalled = 0
        while True:
            greedy = stalled < parameters().stall_pivots
            rising = [
                (-gain if greedy else 0, tableau.tight[q], q)
                for q, gain in enumerate(gains(tableau.carried))
                if gain > 0
            ]
            if not rising:
                return tableau
            tableau, moved = self._enter(tableau, min(rising)[-1], name)
            stalled = 0 if moved else stalled + 1

    def _enter(self, tableau: Tableau, column: int, name: str) -> tuple[Tableau, bool]:
        """The primal ratio test and its pivot. Also tells whether the vertex moved."""
        values, rates = tableau.values(), tableau.entries(column)
        limits = [(ratio(values[i], rate), i + 1) for i, rate in enumerate(rates) if rate > 0]
        if not limits:
            raise Unbounded(tableau, column)
        step, leaving = min(limits)
        return self._pivot(tableau, leaving, tableau.line(leaving), column, name), step > 0

    def _dual(self, tableau: Tableau, prices: Line, name: str) -> Tableau:
        tableau, stalled = tableau.carrying(*tableau.carried, prices), 0
        while (leaving := _violated(tableau, stalled < parameters().stall_pivots)) is not None:
            line, prices = tableau.line(leaving), tableau.carried[-1]
            candidates = ((q, prices[q], -a) for q, a in enumerate(line[:-1]) if a < 0)
            column = _least_ratio(candidates, tableau.tight)
            if column is None:
                raise Infeasible(tableau, leaving)
            stalled = 0 if prices[column] else stalled + 1
            tableau = self._pivot(tableau, leaving, line, column, name)
        return tableau.carrying(*tableau.carried[:-1])

    def _pivot(self, tableau: Tableau, leaving: int, line: Line, column: int, name: str) -> Tableau:
        if self.watch:
            self.watch(tableau, Pivot(name, leaving, tableau.tight[column]))
        self.pivots += 1
        return tableau.pivoted(leaving, line, column)


def _gains_on_level(lines: list[Line]) -> Line:
    """The numerator's reduced costs along the edges that keep the denominator as it is."""
    numerator, denominator = lines
    return [ZERO if d else -c for c, d in zip(numerator[:-1], denominator[:-1], strict=True)]


def _violated(tableau: Tableau, greedy: bool) -> int | None:
    """The row broken by most, for its size, or else by Bland's rule the first that is broken."""
    broken = [
        (ratio(value, tableau.sizes[i]) if greedy else 0, i + 1)
        for i, value in enumerate(tableau.values())
        if value < 0
    ]
    return min(broken)[1] if broken else None


def _least_ratio(
    candidates: Iterable[tuple[int, Integer, Integer]], tight: list[int]
) -> int | None:
    """Among (column, above, below) with below > 0, the column of least above / below."""
    best, least_above, least_below = None, ZERO, ZERO
    for column, above, below in candidates:
        excess = above * least_below - least_above * below
        if best is None or excess < 0 or (not excess and tight[column] < tight[best]):
            best, least_above, least_below = column, above, below
    return best
