"""Exact branch and bound can search a box whose open sides cannot be closed, since rays move them.

It splits only variables of finite range, so its tree is finite. That loses nothing. Once those are
integers at a vertex, a ray that moves all the others carries the vertex past any splits of them,
so no tree can refute the node. All that is left is to look for an integer point nearby.
"""

from collections.abc import Sequence

from moilfp_verify.certificate.records import Region
from moilfp_verify.model.rows import Row
from moilfp_verify.solver.elimination import Integer
from moilfp_verify.solver.engines.branch_and_bound import BranchAndBound, Children, Subproblem
from moilfp_verify.solver.engines.exact.engine import ExactVisitor, ends_of
from moilfp_verify.solver.engines.exact.guides import Guide, costs_along
from moilfp_verify.solver.engines.exact.simplex import BoundedTableau
from moilfp_verify.solver.engines.unbounded.enclosure import cut_off
from moilfp_verify.solver.engines.unbounded.rays import outwards, require_room
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import check_stop


class UnboundedVisitor(ExactVisitor):
    stuck: Region | None = None  # a node in which a point was neither found nor ruled out
    _fruitless_nodes = 0

    def first_tableau(
        self, rows: list[Row], guides: list[Guide], free: list[int], box: Region
    ) -> tuple[list[Guide], BoundedTableau]:
        """The objective is that of a finite box, less the guides that grow without end."""
        require_room(self.prepared, rows, box)
        (lower, upper), n, count = ends_of(free, box), self.prepared.n, self.search.tree.count_pivot
        while guides:
            costs = list(map(costs_along(guides, n).__getitem__, free))
            best = BoundedTableau.at_best_direction(rows, costs, lower, upper, count)
            if (steps := best.ray()) is None:
                return guides, best.shifted_to(rows, lower, upper)
            step = dict(zip(free, steps, strict=True))
            ray = [step.get(j, 0) for j in range(n)]
            guides = [guide for guide in guides if guide.row.slack_at(ray) <= guide.row.rhs]
        inwards = [-step for step in outwards(Region(lower, upper))]
        return [], BoundedTableau.at_best_corner(rows, inwards, lower, upper)

    def branch(
        self, node: Subproblem, x: Sequence[int], parts: dict[int, Integer], scale: Integer
    ) -> Children:
        if finite := {j: parts[j] for j in parts if None not in (node.lower[j], node.upper[j])}:
            return super().branch(node, x, finite, scale)
        tree, table = self.search.tree, parameters()
        for radius in table.unbounded_radii:
            if self._fruitless_nodes > 10 * table.unbounded_nodes:
                break
            scratch = GrowingTree(self.prepared.root, tree.must_stop)
            near = BranchAndBound(self.prepared, self.search.task, scratch, lists_ties=False)
            box = cut_off(node.region(), radius, x)
            near.run(box, ExactVisitor(near).visit, table.unbounded_nodes + len(x), node.start)
            tree.pivots += scratch.pivots
            if scratch.found:
                return self.search.accept(node, scratch.found[-1])
            check_stop(tree.must_stop)
            self._fruitless_nodes += scratch.node_count
        self.stuck = node.region()
        tree.leave_open(self.stuck)
        return []
