"""A goal's LP in HiGHS, with the objective of margin.py. Variable n is the margin."""

from collections.abc import Sequence
from operator import mul, sub
from typing import Any

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal
from moilfp_verify.solver.engines.margin import aim_of
from moilfp_verify.solver.engines.matrix import Array, RowMatrix, TooLarge, doubles
from moilfp_verify.solver.engines.multipliers import Combination
from moilfp_verify.solver.engines.open_zones import Lowering, gaps_in
from moilfp_verify.solver.engines.sparse.highs import Answer, LinearProgram
from moilfp_verify.solver.engines.sparse.recent_duals import RecentDuals
from moilfp_verify.solver.tasks import ShouldStop

# More than the kernel's, since a search here costs more to repeat for a better point.
SUM_WEIGHT = 0.01


class Relaxation:
    """After `aim_at`, `rows` are those that a proof may cite, by their `names`."""

    def __init__(self, prepared: Prepared) -> None:
        self.prepared, normal, root = prepared, prepared.normal, prepared.root
        rows = [*normal.rows, *(derivation.row for derivation in prepared.derived.values())]
        self.shared = RowMatrix.of(rows, normal.n, normal.equations)
        lower, upper = doubles((*root.lower, 0), -np.inf), doubles((*root.upper, None), np.inf)
        self.program = LinearProgram(self.shared, lower, upper)

    def aim_at(self, goal: Goal) -> bool:
        """False if the goal's numbers are too large."""
        prepared, aim = self.prepared, aim_of(self.prepared, goal)
        try:
            self._own = own = RowMatrix.of(aim.rows, prepared.n)
        except TooLarge:
            return False
        self._is_floor = np.arange(len(own)) >= aim.plain
        is_alike = self.program.replace_rows(len(self.shared), own, margins=self._is_floor)
        self._weights = weights = SUM_WEIGHT * self._is_floor / own.norms
        self.program.maximise(np.append(-own.float_combination(weights), 1))
        self.rows = self.shared.followed_by(own.first(aim.numbered))
        if not is_alike or self.recent.size != len(self.rows):
            self.recent: RecentDuals = RecentDuals(self.rows)
        first, after = prepared.n + 1, prepared.n + 1 + len(prepared.normal.rows)
        self.names = [*range(first, after), *prepared.derived, *range(after, after + aim.numbered)]
        self.first_floor = len(self.shared) + aim.plain
        self._least = own.rhs[aim.plain :].tolist()
        self.lowering: Lowering = (0,) * len(self._least) if goal.shared else ()
        return True

    def lower_floors(self, lowering: Lowering) -> None:
        """Turn to another zone of a shared goal."""
        if lowering != self.lowering:
            self.lowering, sides = lowering, list(map(sub, self._least, lowering))
            for matrix in (self.rows, self._own):
                matrix.rhs[-len(sides) :] = matrix.float_rhs[-len(sides) :] = sides
            self.program.set_last_sides(self._own.float_rhs)

    def gaps(self, found: Combination, zones: Sequence[Lowering]) -> list[int]:
        cited = dict(zip(found.places.tolist(), found.multipliers.tolist(), strict=True))
        weights = [cited.get(self.first_floor + i, 0) for i in range(len(self.lowering))]
        return gaps_in(zones, weights, found.gap + sum(map(mul, weights, self.lowering)))

    def margins(self, answer: Answer, zones: Sequence[Lowering]) -> Array:
        """Bounds on the LP's value in these zones, from its duals in the zone at hand."""
        duals = answer.duals[self.first_floor :][: len(self.lowering)]
        return answer.value - (np.array(zones, float) - self.lowering) @ duals

    def solve(
        self, lower: Array, upper: Array, basis: Any, should_stop: ShouldStop
    ) -> Answer | None:
        """Its x lacks the margin, and its duals are multipliers for `rows`."""
        if basis:
            self.program.return_to(basis)
        self.program.set_box(lower, upper)
        if (answer := self.program.solve(should_stop)) is None:
            return None
        x, duals, value = answer
        if x is None:
            return Answer(None, duals[: len(self.rows)])
        duals[len(self.shared) :] += self._weights
        return Answer(x[:-1], duals[: len(self.rows)], value + self._weights @ self._own.float_rhs)
