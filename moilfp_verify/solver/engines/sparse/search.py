"""Depth-first branch and bound for a goal. HiGHS steers, and integer arithmetic decides."""

import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.solver.engines.matrix import Array, TooLarge
from moilfp_verify.solver.engines.multipliers import (
    Combination,
    combination,
    forcing_rows,
    refutation,
    tightened,
)
from moilfp_verify.solver.engines.open_zones import (
    Lowering,
    floor_rows,
    left_by,
    lowerings_of,
    still_open,
)
from moilfp_verify.solver.engines.sparse.branching import PseudoCosts, Split
from moilfp_verify.solver.engines.sparse.cores import MANY_VARIABLES, Cores
from moilfp_verify.solver.engines.sparse.highs import Answer
from moilfp_verify.solver.engines.sparse.relaxation import Relaxation
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Stopped, Task

# A tighten line costs the checker as much as a leaf does, so it must narrow this share.
WORTH_TIGHTENING = 0.2
TIGHTENING_PRECISION = 200.0
# As in the kernel, a few tries must find the zone with about the greatest margin.
NEAR_ENOUGH, MOST_TRIES = 1.5, 3
# A tree ends after about this many entries of boxes, which bounds memory and its open leaves.
TREE_ENTRIES = 20_000_000
# A node here takes as long as about this many of the kernel's.
NODE_COST = 20


class SparseEngine:
    def __init__(self, prepared: Prepared) -> None:
        self.prepared, self.cores = prepared, Cores(prepared)
        self.relaxation: Relaxation | None = None
        with suppress(TooLarge):
            self.relaxation = Relaxation(prepared)
            self.costs = PseudoCosts(self.relaxation.shared)

    def search(self, task: Task, should_stop: ShouldStop) -> Outcome | None:
        if self.relaxation is None or not self.relaxation.aim_at(task.goal):
            return None
        tree = GrowingTree(self.prepared.root, should_stop)
        return _Search(self.relaxation, self.costs, self.cores, task, tree).run()


class _Node(NamedTuple):
    lower: Array
    upper: Array
    zones: Sequence[Lowering]
    seen: int = 0
    """How many of the points found have changed `zones` already."""
    split: Split | None = None
    basis: Any = None
    """The parent's, if the LP will have moved on by the time of this node."""


class _Search:
    def __init__(
        self, lp: Relaxation, costs: PseudoCosts, cores: Cores, task: Task, tree: GrowingTree
    ) -> None:
        self.lp, self.rows, self.costs, self.cores = lp, lp.rows, costs, cores
        self.task, self.tree = task, tree
        lower, upper = np.array(task.region.lower), np.array(task.region.upper)
        self.pending = [_Node(lower, upper, lowerings_of(lp.prepared, task.goal))]
        self.floors = floor_rows(lp.prepared, task.goal)
        self.splits_zones = bool(task.goal.shared) and not task.goal.is_for_ties

    def run(self) -> Outcome:
        tree, task, before = self.tree, self.task, self.lp.program.pivots
        nodes = task.node_limit // (NODE_COST if task.is_brief else 1)
        with suppress(Stopped):
            for taken in count():
                if taken >= min(nodes, TREE_ENTRIES // self.rows.n) and tree.has_advanced:
                    break
                is_over = tree.refuted or tree.is_long or (task.is_brief and tree.has_open_leaves)
                if is_over or not self.pending or tree.must_stop():
                    break
                self._take_node()
                if task.is_outrun(len(tree.found), tree.node_count):
                    tree.refute()
        for lower, upper, *_ in () if tree.refuted else reversed(self.pending):
            tree.leave_open(Region(tuple(lower.tolist()), tuple(upper.tolist())))
        return tree.outcome(self.lp.program.pivots - before)

    def _take_node(self) -> None:
        """It stays pending until its LP is solved, since a stop may come first."""
        node, lp = self.pending[-1], self.lp
        if self.splits_zones:
            zones = left_by(node.zones, self.floors, self.tree.found[node.seen :])
            node = node._replace(zones=zones, seen=len(self.tree.found))
        lp.lower_floors(node.zones[0])
        known = lp.recent.refuting(self.rows, node.lower, node.upper)
        if known is not None and (found := refutation(self.rows, known, node.lower, node.upper)):
            self.pending.pop()
            return self._close_zones(node, found)
        answer = lp.solve(node.lower, node.upper, node.basis, self.tree.must_stop)
        if answer and node.split:
            self.costs.learn(node.split, answer.value)
        if answer and answer.x is not None and len(node.zones) > 1:
            node, answer = self._hardest_first(node, answer)
        self.pending.pop()
        node = node._replace(split=None, basis=None)
        return self._visit(answer, node) if answer else self._settle(node.lower, node)

    def _hardest_first(self, node: _Node, answer: Answer) -> tuple[_Node, Answer | None]:
        """Turn to the zone with about the greatest margin, for which the split is chosen."""
        zones, promise = node.zones, self.lp.margins(answer, node.zones)
        last: Answer | None = answer
        for _ in range(MOST_TRIES):
            if not last or last.x is None or promise.max() <= NEAR_ENOUGH * last.value + 1e-6:
                break
            self.lp.lower_floors(zones[promise.argmax()])
            last = self.lp.solve(node.lower, node.upper, None, self.tree.must_stop)
            promise = np.minimum(promise, self.lp.margins(last, zones)) if last else promise
        ranked = [zones[place] for place in np.argsort(-promise, kind="stable")]
        ranked.remove(self.lp.lowering)
        return node._replace(zones=[self.lp.lowering, *ranked]), last

    def _visit(self, answer: Answer, node: _Node) -> None:
        """Whatever HiGHS says, the node is closed exactly or it is split."""
        duals, tree, goal = answer.duals, self.tree, self.task.goal
        is_root = not tree.has_advanced and not self.task.continues
        may_guess = is_root and not tree.node_count and not goal.is_for_ties
        if answer.x is None:
            if found := refutation(self.rows, duals, node.lower, node.upper):
                self.lp.recent.add(self.rows, duals)
                return self._close_zones(node, found)
        elif found := self._tightening(answer, node):
            if found.gap < 0:
                return self._close_zones(node, found)
            node = self._tightened(node, found)
        lower, upper = node.lower, node.upper
        x = lower if answer.x is None else np.clip(np.nan_to_num(answer.x), lower, upper)
        if is_root and self.splits_zones and np.count_nonzero(lower < upper) > MANY_VARIABLES:
            return tree.refute()  # fewer zones, which the plan will try next, fix more variables
        state = tree, self.task, node.zones, self.rows, duals
        if may_guess and self.cores.find_point(*state, x, answer.value, lower, upper):
            return None
        if self.cores.finish(*state, lower, upper):
            return None
        if (j := self.costs.choose(x)) is None:
            return self._settle(np.round(x).astype(np.int64), node)
        return self._split(node, j, math.floor(x[j]), x[j] % 1 < 0.5, (x[j], answer.value))

    def _close_zones(self, node: _Node, found: Combination) -> None:
        """With a combination that refutes the first of them."""
        if left := still_open(node.zones, self.lp.gaps(found, node.zones)):
            self._write("sift", found, None)
            self.pending.append(node._replace(zones=left, split=None, basis=None))
        else:
            self._write("empty" if self.floors else "infeasible", found)

    def _tightening(self, answer: Answer, node: _Node) -> Combination | None:
        """The LP's duals, and with a greater weight than any margin, the forcing rows."""
        forcing = forcing_rows(self.rows, node.lower, node.upper)
        forcing[self.lp.first_floor :] = 0
        duals = answer.duals + 2 * self.lp.margins(answer, node.zones).max(initial=0) * forcing
        return combination(self.rows, duals, node.lower, node.upper, TIGHTENING_PRECISION)

    def _tightened(self, node: _Node, found: Combination) -> _Node:
        gaps = self.lp.gaps(found, node.zones)
        lower, upper = tightened(found._replace(gap=max(gaps)), node.lower, node.upper)
        narrowed = np.count_nonzero(upper - lower < node.upper - node.lower)
        if narrowed <= WORTH_TIGHTENING * np.count_nonzero(node.lower < node.upper):
            return node
        self._write(*(("sift", found, max(gaps)) if self.floors else ("tighten", found)))
        return node._replace(lower=lower, upper=upper, zones=still_open(node.zones, gaps))

    def _settle(self, x: Array, node: _Node) -> None:
        """An integer point refutes the goal or splits zones. Else it is isolated, as a tie is."""
        (lower, upper), slacks, tree = node[:2], self.rows.slacks(x), self.tree
        feasible = (slacks >= 0).all()
        is_tie = self.task.goal.is_for_ties and not slacks[self.lp.first_floor :].any()
        free = np.flatnonzero(lower < upper)
        if feasible and not is_tie:
            tree.found.append(tuple(x.tolist()))
            return self.pending.append(node) if self.splits_zones else tree.refute()
        if not len(free):
            if self.floors and not feasible and (slacks[: self.lp.first_floor] >= 0).all():
                broken = np.array([slacks.argmin()])
                by_itself = Combination(broken, np.ones(1, np.int64), None, int(slacks.min()))
                return self._close_zones(node, by_itself)
            tree.found += [tuple(x.tolist())] if feasible else []
            return tree.add(["point"])
        # Moving a variable off the point first leaves the other side the least to choose from.
        j = int(free[np.abs(x[free] - lower[free]).argmax()])
        if x[j] == upper[j]:
            return self._split(node, j, int(x[j]) - 1, True)
        return self._split(node, j, int(x[j]), x[j] > lower[j])

    def _write(self, rule: str, found: Combination, *rest: int | None) -> None:
        names = [self.lp.names[place] for place in found.places.tolist()]
        self.tree.add([rule, names, found.multipliers.tolist(), *rest])

    def _split(
        self,
        node: _Node,
        j: int,
        last_below: int,
        down_first: bool,
        parent: tuple[float, float] | None = None,
    ) -> None:
        """`parent` is the variable's value and the objective's, if the LP chose the split."""
        down = node._replace(upper=node.upper.copy(), split=parent and Split(j, True, *parent))
        up = node._replace(lower=node.lower.copy(), split=parent and Split(j, False, *parent))
        down.upper[j], up.lower[j] = last_below, last_below + 1
        relation, value = ("<=", last_below) if down_first else (">=", last_below + 1)
        self.tree.add(["split", j + 1, relation, value])
        first, second = (down, up) if down_first else (up, down)
        self.pending += second._replace(basis=self.lp.program.basis()), first
