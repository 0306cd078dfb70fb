"""Handing the few variables that are still in question to the dense kernel."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal
from moilfp_verify.solver.engines.dense.loading import load_kernel
from moilfp_verify.solver.engines.matrix import Array, RowMatrix
from moilfp_verify.solver.engines.open_zones import Lowering
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.tasks import Task

if TYPE_CHECKING:
    from moilfp_verify.solver.engines.dense.engine import DenseEngine

# The kernel is quicker than HiGHS while the free variables times the binding rows are this few.
CORE_ENTRIES = 200_000
CORE_COLUMNS = 3000
# Guessing at a core is worth it only if that leaves out this many variables for each that is in.
LEFT_OUT = 2


class Cores:
    def __init__(self, prepared: Prepared) -> None:
        self._prepared = prepared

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
        if (columns := int(np.count_nonzero(free))) > CORE_COLUMNS:
            return False
        # The tableau has about a line for each row that binds and has a free variable.
        lines = int(np.count_nonzero(duals[rows.row_sums(free[rows.indices]) > 0]))
        if columns * lines > CORE_ENTRIES or not load_kernel(tree.must_stop):
            return False
        return self._kernel.grow(tree, task, zones, lower, upper)

    def find_point(
        self,
        tree: GrowingTree,
        goal: Goal,
        zone: Lowering,
        rows: RowMatrix,
        duals: Array,
        x: Array,
        lower: Array,
        upper: Array,
    ) -> bool:
        """Search briefly among the variables that cost least to move, with the others held at x."""
        lines = int(np.count_nonzero(duals)) + 1
        count = min(CORE_ENTRIES // lines, CORE_COLUMNS)
        fits = lines <= count <= np.count_nonzero(lower < upper) // (1 + LEFT_OUT)
        if not fits or not load_kernel(tree.must_stop):
            return False
        costs = np.abs(rows.float_combination(duals))
        costs[lower == upper], costs[(lower < x) & (x < upper)] = np.inf, -1
        likely = np.argsort(costs, kind="stable")[:count]
        held: Array = np.round(x).astype(np.int64)
        low, high = held.copy(), held
        low[likely], high[likely] = lower[likely], upper[likely]
        return self._kernel.look_for_point(tree, goal, zone, low, high)
