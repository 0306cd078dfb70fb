"""Handing the few variables that are still in question to the dense kernel."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.solver.engines.dense.loading import load_kernel
from moilfp_verify.solver.engines.matrix import Array, RowMatrix
from moilfp_verify.solver.engines.open_zones import Lowering
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.tasks import Task

if TYPE_CHECKING:
    from moilfp_verify.solver.engines.dense.engine import DenseEngine

# The kernel is quicker than HiGHS while the free variables times the binding rows are this few.
# A pivot of HiGHS takes longer the more variables there are, even if they are fixed.
CORE_ENTRIES, ENTRIES_PER_VARIABLE = 400_000, 25
# Each guess at a core has this many times more variables than the last, and fewer than the box.
FIRST_COLUMNS_PER_LINE, GROWTH = 4, 2
GUESSING_WORK, WORK_PER_VARIABLE = 200_000_000, 100_000
# With more free variables, a core is too large to search for just any point. The search then asks
# for a margin that no variable outside the core would allow, which keeps its tree small.
MANY_VARIABLES = 8000


class Cores:
    def __init__(self, prepared: Prepared) -> None:
        self._prepared = prepared
        self._most_entries = CORE_ENTRIES + ENTRIES_PER_VARIABLE * prepared.n

    @cached_property
    def _kernel(self) -> "DenseEngine":
        from moilfp_verify.solver.engines.dense.engine import DenseEngine

        return DenseEngine(self._prepared)

    def finish(
        self,
        tree: GrowingTree,
        task: Task,
        zones: Sequence[Lowering],
        rows: RowMatrix,
        duals: Array,
        lower: Array,
        upper: Array,
    ) -> bool:
        """Add the box's whole subtree, if it is small enough."""
        free = lower < upper
        columns = int(np.count_nonzero(free))
        # The tableau has about a line for each row that binds and has a free variable.
        lines = int(np.count_nonzero(duals[rows.row_sums(free[rows.indices]) > 0]))
        if columns * max(lines, 1) > self._most_entries or not load_kernel(tree.must_stop):
            return False
        return self._kernel.grow(tree, task, zones, lower, upper)

    def find_point(
        self,
        tree: GrowingTree,
        task: Task,
        zones: Sequence[Lowering],
        rows: RowMatrix,
        duals: Array,
        x: Array,
        margin: float,
        lower: Array,
        upper: Array,
    ) -> bool:
        """Search among ever more of the variables that cost least to move, with the others at x."""
        lines, free = int(np.count_nonzero(duals)) + 1, int(np.count_nonzero(lower < upper))
        count = FIRST_COLUMNS_PER_LINE * lines
        most = min(free // GROWTH, self._most_entries // lines)
        if count > most or not load_kernel(tree.must_stop):
            return False
        costs = np.abs(rows.float_combination(duals))
        costs[lower == upper], costs[(lower < x) & (x < upper)] = np.inf, -1
        order, work = np.argsort(costs, kind="stable"), GUESSING_WORK + WORK_PER_VARIABLE * rows.n
        while count <= most and not tree.refuted and not tree.is_due():
            low: Array = np.round(x).astype(np.int64)
            high, likely = low.copy(), order[:count]
            low[likely], high[likely] = lower[likely], upper[likely]
            wanted = max(margin - costs[order[count]], 0) if free > MANY_VARIABLES else 0
            self._kernel.look_for_points(tree, task, zones, low, high, work, wanted)
            count *= GROWTH
        return tree.refuted
