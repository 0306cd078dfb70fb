"""HiGHS holds a goal's LP here, with the objective of margin.py. Variable n is the margin."""

from collections.abc import Sequence
from operator import sub
from typing import Any

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal
from moilfp_verify.solver.engines.branch_and_bound import Lowering
from moilfp_verify.solver.engines.highs.linear_program import Answer, LinearProgram
from moilfp_verify.solver.engines.margin import margin_rows
from moilfp_verify.solver.engines.matrix import Array, RowMatrix, doubles
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.parameters import parameters


class Relaxation:
    """After `aim_at`, `rows` are those that a proof may cite, by their `names`."""

    def __init__(self, prepared: Prepared) -> None:
        self.prepared, self._derived = prepared, -1
        self._take_rows()

    def _take_rows(self) -> None:
        normal, root, derived = self.prepared.normal, self.prepared.root, self.prepared.derived
        if self._derived != len(derived):
            rows = [*normal.rows, *(derivation.row for derivation in derived.values())]
            self.common = RowMatrix.of(rows, normal.n, normal.equations)
            ends = doubles((*root.lower, 0), -np.inf), doubles((*root.upper, None), np.inf)
            self.program, self._derived = LinearProgram(self.common, *ends), len(derived)

    def aim_at(self, goal: Goal) -> None:
        self._take_rows()
        prepared, aim = self.prepared, margin_rows(self.prepared, goal)
        self.own = own = RowMatrix.of(aim.rows, prepared.n)
        self._is_floor = np.arange(len(own)) >= aim.plain
        self.program.replace_rows(len(self.common), own, margins=self._is_floor)
        self._weights = weights = parameters().highs_slack_weight * self._is_floor / own.norms
        self.program.maximise(np.append(-own.float_combination(weights), 1))
        self.rows = self.common.followed_by(own.first(aim.numbered))
        first, after = prepared.n + 1, prepared.n + 1 + len(prepared.normal.rows)
        self.names = [*range(first, after), *prepared.derived, *range(after, after + aim.numbered)]
        self.first_floor = len(self.common) + aim.plain
        self._least = own.rhs[aim.plain :].tolist()
        self.lowering: Lowering = (0,) * len(self._least) if goal.shared else ()

    def turn_to(self, lowering: Lowering) -> None:
        """Turn to another zone of a shared goal."""
        if lowering != self.lowering:
            self.lowering, sides = lowering, list(map(sub, self._least, lowering))
            for matrix in (self.rows, self.own):
                matrix.rhs[-len(sides) :] = matrix.float_rhs[-len(sides) :] = sides
            self.program.set_last_sides(self.own.float_rhs)

    def margins(self, answer: Answer, zones: Sequence[Lowering]) -> Array:
        """Bound the LP's value in these zones, from its duals in the zone at hand."""
        duals = answer.duals[self.first_floor :][: len(self.lowering)]
        return answer.value - (np.array(zones, float) - self.lowering) @ duals

    def solve(self, lower: Array, upper: Array, basis: Any, tree: GrowingTree) -> Answer | None:
        """The answer's x lacks the margin, and its duals are multipliers for `rows`."""
        if basis:
            self.program.return_to(basis)
        self.program.set_box(lower, upper)
        before = self.program.pivots
        try:
            answer = self.program.solve(tree.must_stop)
        finally:
            tree.pivots += self.program.pivots - before
        if answer is None:
            return None
        x, duals, value = answer
        if x is None:
            return Answer(None, duals[: len(self.rows)])
        duals[len(self.common) :] += self._weights
        return Answer(x[:-1], duals[: len(self.rows)], value + self._weights @ self.own.float_rhs)
