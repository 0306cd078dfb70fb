"""The LP settles most variables of a large problem. The kernel takes the core that is left."""

from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.solver.engines.branch_and_bound import Subproblem
from moilfp_verify.solver.engines.kernel.loading import has_kernel
from moilfp_verify.solver.engines.matrix import Array, RowMatrix, TooLarge
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import Task

if TYPE_CHECKING:
    from moilfp_verify.solver.engines.kernel.engine import KernelEngine


class Cores:
    def __init__(self, prepared: Prepared) -> None:
        self._prepared, table = prepared, parameters()
        self._most_entries = table.core_entries + table.core_entries_per_variable * prepared.n

    @cached_property
    def _kernel(self) -> "KernelEngine | None":
        from moilfp_verify.solver.engines.kernel.engine import KernelEngine

        with suppress(TooLarge):
            return KernelEngine(self._prepared)
        return None

    def finish(
        self, tree: GrowingTree, task: Task, node: Subproblem, rows: RowMatrix, duals: Array
    ) -> bool:
        """Add the node's whole subtree, if it is small enough."""
        free = node.lower < node.upper
        # The tableau has about a line for each row that binds and has a free variable.
        lines = int(np.count_nonzero(duals[rows.row_sums(free[rows.indices]) > 0]))
        if np.count_nonzero(free) * max(lines, 1) > self._most_entries or not has_kernel():
            return False
        return self._kernel is not None and self._kernel.grow(tree, task, node)

    def find_point(
        self,
        tree: GrowingTree,
        task: Task,
        node: Subproblem,
        rows: RowMatrix,
        duals: Array,
        x: Array,
        margin: float,
    ) -> bool:
        """Free ever more of the variables of least reduced cost, and hold the others at x.

        This is the expanding core of Pisinger (1995), used as a heuristic. In a wide problem it
        asks for a margin that no variable outside the core would allow, which keeps its tree small.
        """
        table, (lower, upper) = parameters(), node[:2]
        lines, free = int(np.count_nonzero(duals)) + 1, int(np.count_nonzero(lower < upper))
        count, most = table.core_search_columns * lines, min(free // 2, self._most_entries // lines)
        if task.goal.is_for_ties or not 0 < count <= most or not (has_kernel() and self._kernel):
            return False
        costs = np.abs(rows.float_combination(duals))
        costs[lower == upper], costs[(lower < x) & (x < upper)] = np.inf, -1
        order = np.argsort(costs, kind="stable")
        work = table.core_search_work + table.core_search_work_per_variable * rows.n
        while count <= most and not tree.is_dropped and not tree.must_stop(has_nodes_to_add=True):
            low: Array = np.round(x).astype(np.int64)
            high, likely = low.copy(), order[:count]
            low[likely], high[likely] = lower[likely], upper[likely]
            wanted = max(margin - costs[order[count]], 0) if free > table.wide_variables else 0
            self._kernel.find_points(tree, task, Subproblem(low, high, node.zones), work, wanted)
            count *= 2
        return tree.is_dropped
