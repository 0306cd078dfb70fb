"""The exact search of a shared goal. It only has to finish the leaves that doubles could not."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.model.rows import Bound, combined, gap
from moilfp_verify.solver.elimination import Integer, combination
from moilfp_verify.solver.engines.exact.aim import Aim, guides_of
from moilfp_verify.solver.engines.exact.simplex import BoundedTableau
from moilfp_verify.solver.engines.open_zones import (
    Lowering,
    floor_rows,
    gaps_in,
    left_by,
    lowerings_of,
    still_open,
)
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.tasks import Outcome, Stopped, Task


class _Node(NamedTuple):
    box: Region
    zones: Sequence[Lowering]
    seen: int
    """How many of the points found have changed `zones` already."""
    tableau: BoundedTableau | None = None
    """An ancestor's, for the first of the zones."""


class SharedSearch:
    def __init__(self, prepared: Prepared, task: Task, tree: GrowingTree) -> None:
        self.prepared, self.task, self.tree = prepared, task, tree
        self.rows, self.floors = prepared.rows(task.goal), floor_rows(prepared, task.goal)
        self.aim = Aim.along(guides_of(prepared, task.goal, task.region), prepared.n)
        self.pending = [_Node(task.region, lowerings_of(prepared, task.goal), 0)]

    def run(self) -> Outcome:
        tree = self.tree
        with suppress(Stopped):
            while self.pending and not tree.must_stop():
                steps = tree.node_count + len(tree.found)
                if (tree.has_advanced or tree.found) and steps >= self.task.node_limit:
                    break
                self.pending[-1:] = self._children(self.pending[-1])
        for node in reversed(self.pending):
            tree.leave_open(node.box)
        return tree.outcome()

    def _count_pivot(self) -> None:
        self.tree.check_stop()
        self.tree.pivots += 1

    def _children(self, node: _Node) -> list[_Node]:
        """The next in preorder comes last."""
        box, tree, for_ties = node.box, self.tree, self.task.goal.is_for_ties
        if not for_ties and (new := tree.found[node.seen :]):
            node = _Node(box, left_by(node.zones, self.floors, new), len(tree.found))
        tableau = self._tableau(node)
        if (farkas := tableau.optimise(self._count_pivot)) is not None:
            return self._sift(node, farkas)
        vertex, scale = tableau.vertex(), tableau.scale
        free = [j for j in range(self.prepared.n) if box.lower[j] < box.upper[j]]
        if not any(value % scale for value in vertex) and not (for_ties and free):
            tree.found.append(tuple(int(value // scale) for value in vertex))
            if not for_ties:
                return [node]
            tree.add(["point"])
            return []
        j = min(free, key=lambda j: abs(2 * (vertex[j] % scale) - scale))
        first = Bound(j, "<=", min(int(vertex[j] // scale), box.upper[j] - 1))
        tree.add(["split", j + 1, first.relation, first.value])
        sides = (box.narrowed([side]) for side in (first.negation(), first))
        return [node._replace(box=side, tableau=tableau) for side in sides]

    def _tableau(self, node: _Node) -> BoundedTableau:
        lower, upper = node.box.lower, node.box.upper
        if node.tableau:
            return node.tableau.within(lower, upper)
        pairs = zip(self.floors, node.zones[0], strict=True)
        floors = tuple(row._replace(rhs=row.rhs - amount) for row, amount in pairs)
        rows = self.rows[: len(self.rows) - len(floors)] + floors
        return BoundedTableau.at_best_corner(rows, self.aim.costs, lower, upper)

    def _sift(self, node: _Node, farkas: dict[int, Integer]) -> list[_Node]:
        numbers, multipliers = combination(farkas)
        first, end = self.prepared.n + 1, self.prepared.n + 1 + len(self.rows)
        row = combined((self.rows[number - first] for number in numbers), multipliers)
        cited = dict(zip(numbers, multipliers, strict=True))
        weights = [cited.get(number, 0) for number in range(end - len(self.floors), end)]
        gaps = gaps_in(node.zones, weights, gap(row, node.box.lower, node.box.upper))
        left = still_open(node.zones, gaps)
        self.tree.add(
            ["sift", numbers, multipliers, None] if left else ["empty", numbers, multipliers]
        )
        return [node._replace(zones=left, tableau=None)] if left else []
