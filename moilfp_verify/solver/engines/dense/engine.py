"""The engine for problems, or parts of problems, whose free variables fit a dense tableau."""

import json
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal, Region
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.solver.engines.dense import space
from moilfp_verify.solver.engines.dense.allocation import allocate
from moilfp_verify.solver.engines.dense.loading import loaded_kernel
from moilfp_verify.solver.engines.dense.packing import PackedRows
from moilfp_verify.solver.engines.dense.space import Array
from moilfp_verify.solver.engines.margin import aim_of
from moilfp_verify.solver.engines.matrix import TooLarge
from moilfp_verify.solver.engines.open_zones import Lowering, lowerings_of
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Task

# A step takes a few milliseconds, and a tree a few seconds at most.
STEP_WORK = 10_000_000
TREE_WORK = 1500 * STEP_WORK
# A search for points that finds one goes on for as long again, within limits.
SCOUTING_WORK, MOST_EXTRA_WORK = 2 * STEP_WORK, 13 * STEP_WORK
BRIEF_WORK = 200_000
PIVOTS_PER_DIMENSION = 20


class DenseEngine:
    def __init__(self, prepared: Prepared) -> None:
        self.prepared, root = prepared, prepared.root
        self.packed: PackedRows | None = None
        self._goal: Goal | None = None
        with suppress(TooLarge):
            self.packed = PackedRows(prepared)
            self.space = allocate(prepared.n, prepared.k, self.packed.rows)
        self._root = np.array([root.lower, root.upper]) if self.packed else None

    def search(self, task: Task, should_stop: ShouldStop) -> Outcome | None:
        if self._root is None:
            return None
        region, tree = task.region, GrowingTree(self.prepared.root, should_stop)
        box = self._root if region is self.prepared.root else np.array([region.lower, region.upper])
        zones = lowerings_of(self.prepared, task.goal)
        if task.is_scouting:
            self.look_for_points(tree, task, zones, box[0], box[1], SCOUTING_WORK)
            return tree.outcome()
        return tree.outcome() if self.grow(tree, task, zones, *box) else None

    def grow(
        self, tree: GrowingTree, task: Task, zones: Sequence[Lowering], lower: Array, upper: Array
    ) -> bool:
        """Add the box's subtree, or a point against the goal. False if the kernel cannot help."""
        if not (self._load(goal := task.goal, lower, upper) and self._share(zones)):
            return False
        counts, status = self.space.counts, space.PAUSED
        # Until it has a point, a brief search goes in short steps, and writes no open leaves.
        while status == space.PAUSED and task.is_brief and not counts[space.FOUND]:
            if counts[space.NODES] >= task.node_limit or (counts[space.HEIGHT] and tree.is_due()):
                tree.leave_open(Region(tuple(lower.tolist()), tuple(upper.tolist())))
                return True
            status = self._step(tree, goal, BRIEF_WORK)
        while status == space.PAUSED and not tree.refuted:
            status = self._step(tree, goal, STEP_WORK)
            nodes, pivots = int(counts[space.NODES]), counts[space.PIVOTS]
            if task.is_outrun(len(tree.found) + counts[space.FOUND], tree.node_count + nodes):
                tree.refute(nodes)
            elif status == space.PAUSED and (
                self._work > TREE_WORK or pivots > task.pivot_limit or tree.is_due()
            ):
                status = self._step(tree, goal, space.WIND_UP)
        self._collect_points(tree, goal, lower)
        if tree.refuted:
            return True
        if counts[space.OPEN] and not counts[space.LEAVES] and not counts[space.FOUND]:
            return False  # with no split, the next tree would get no further
        self._copy_lines(tree, lower, upper)
        return True

    def look_for_points(
        self,
        tree: GrowingTree,
        task: Task,
        zones: Sequence[Lowering],
        lower: Array,
        upper: Array,
        work: int,
        margin: float = 0,
    ) -> None:
        """Those that clear the floors by this margin. One ends the tree, after the search."""
        if not (self._load(goal := task.goal, lower, upper) and self._share(zones)):
            return
        s, counts, limit, found = self.space, self.space.counts, work, 0
        for r in np.flatnonzero(s.kind[: counts[space.ROWS]] >= space.FLOOR):
            amount = int(min(margin * s.scale[r], s.size[r]))
            s.rhs[r], s.size[r] = s.rhs[r] - amount, s.size[r] + amount
        while self._step(tree, goal, STEP_WORK) == space.PAUSED:
            if found < (found := counts[space.FOUND]):
                limit = min(2 * self._work + SCOUTING_WORK, work + MOST_EXTRA_WORK)
            if (self._work > limit and counts[space.PIVOTS] > task.looking_pivots) or tree.is_due():
                break
        self._collect_points(tree, goal, lower)
        if goal.shared and counts[space.FOUND]:
            tree.refute()

    def _step(self, tree: GrowingTree, goal: Goal, work: int) -> int:
        s, search, before = self.space, loaded_kernel().search, self.space.counts[space.PIVOTS]
        size = min(s.counts[space.N] + s.counts[space.ROWS], len(s.tableau))
        status = search(s, goal.is_for_ties, work, PIVOTS_PER_DIMENSION * size)
        tree.pivots += int(s.counts[space.PIVOTS] - before)
        self._work += int(s.counts[space.WORK])
        return status

    def _collect_points(self, tree: GrowingTree, goal: Goal, lower: Array) -> None:
        s, n = self.space, self.space.counts[space.N]
        if not s.counts[space.FOUND]:
            return
        points = np.tile(lower, (s.counts[space.FOUND], 1))
        points[:, s.variable[:n]] = s.found[: len(points), :n]
        found: list[IntegerPoint] = list(map(tuple, points.tolist()))
        refuted = s.counts[space.LAST_NODE] > 0
        if s.shift[: s.counts[space.ROWS]].any():
            found, refuted = self._judged_exactly(goal, found)
        tree.found += found
        if refuted:
            tree.refute(int(s.counts[space.NODES]))

    def _load(self, goal: Goal, lower: Array, upper: Array) -> bool:
        if self.packed is None:
            return False
        if goal is not self._goal:
            try:
                self._goal = None
                self._count = self.packed.aim_at(aim_of(self.prepared, goal))
            except TooLarge:
                return False
            self._goal = goal
        self._work = 0
        return loaded_kernel().load(self.packed.rows, self._count, lower, upper, self.space)

    def _share(self, zones: Sequence[Lowering]) -> bool:
        """The kernel's gaps in several zones must be exact, so no row may be shortened."""
        s, count, floors = self.space, len(zones), len(zones[0])
        if not floors:
            return True
        rows = s.counts[space.ROWS]
        if count >= len(s.raised) // 2 or s.shift[:rows].any():
            return False
        s.raised[:count, :floors], s.closed_at[:count] = zones, space.STILL_OPEN
        s.size[rows - floors : rows] += s.raised[:count, :floors].max(axis=0)
        s.counts[space.ZONES], s.counts[space.FLOORS] = count, floors
        return True

    def _judged_exactly(
        self, goal: Goal, points: list[IntegerPoint]
    ) -> tuple[list[IntegerPoint], bool]:
        """With shortened rows the kernel also reports near misses. Also tells if one refutes."""
        rows = self.prepared.rows(goal)
        inside = [x for x in points if all(row.slack_at(x) >= 0 for row in rows)]
        floors = rows[len(self.prepared.feasible_rows) :]
        return inside, any(
            not goal.is_for_ties or any(r.slack_at(x) for r in floors) for x in inside
        )

    def _copy_lines(self, tree: GrowingTree, lower: Array, upper: Array) -> None:
        s = self.space
        first, *others = s.text[: s.counts[space.TEXT_END]].tobytes().split(b'["open",')
        tree.add_lines(first)
        for piece in others:
            ends, _, lines = piece.partition(b"]\n")
            box = np.array([lower, upper])
            box[:, s.variable[: s.counts[space.N]]] = np.reshape(json.loads(ends), (-1, 2)).T
            tree.leave_open(Region(*map(tuple, box.tolist())))
            tree.add_lines(lines)
