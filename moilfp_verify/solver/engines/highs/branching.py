"""The HiGHS engine chooses its splits by pseudocosts (Bénichou and others, 1971), over all zones.

To change the rule, change `PseudoCosts.choose`.
"""

from typing import NamedTuple

import numpy as np

from moilfp_verify.solver.engines.matrix import Array, RowMatrix
from moilfp_verify.solver.parameters import parameters


class Split(NamedTuple):
    variable: int
    down: bool
    x: float  # in the parent's LP, as is
    value: float


class PseudoCosts:
    """Until it is tried, a variable is judged by its number of rows and its part in the floors."""

    def __init__(self, rows: RowMatrix) -> None:
        counts = np.bincount(rows.indices, minlength=rows.n) + 1.0
        self._prior = self._by_rows = counts / counts.mean()
        self._losses, self._trials = np.zeros((2, rows.n)), np.zeros((2, rows.n))
        self._usual_loss = self._splits = 1e-6

    def aim_at(self, floors: RowMatrix) -> None:
        sizes = np.abs(floors.float_values) / floors.norms[floors.row_of]
        weights = np.bincount(floors.indices, sizes, floors.n)
        self._prior = self._by_rows + weights / (weights.mean() or 1)

    def learn(self, split: Split, value: float) -> None:
        """`value` is the child's, and at most 0 if the child is closed."""
        j, way, part = split.variable, int(split.down), split.x % 1
        loss = min(max(split.value - value, 0), split.value) / max(part if way else 1 - part, 0.05)
        self._losses[way, j] += loss
        self._trials[way, j] += 1
        self._usual_loss += loss / self._prior[j]
        self._splits += 1

    def choose(self, x: Array) -> int | None:
        """Give the fractional variable that is expected to cost both children most."""
        places = np.flatnonzero(np.abs(x - np.round(x)) > parameters().integrality)
        if not len(places):
            return None
        usual, part = self._usual_loss / self._splits, x[places] % 1
        expected = (self._losses[:, places] + usual * self._prior[places]) / (
            self._trials[:, places] + 1
        )
        return int(places[np.argmax(expected[0] * (1 - part) * expected[1] * part)])
