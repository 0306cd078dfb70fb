"""This engine takes a root box with open sides, and closes those that a goal's rows let it close.

Most zones then have a finite box, which goes to an ordinary engine. Any other box is cut off at
a horizon for that engine, and the exact search redoes each leaf that leans on the horizon.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.model.rows import combined, has_max_slack, max_slack, tightening
from moilfp_verify.solver.endless import unsettled
from moilfp_verify.solver.engines.branch_and_bound import BranchAndBound
from moilfp_verify.solver.engines.unbounded.enclosure import cut_off, enclosed, within
from moilfp_verify.solver.engines.unbounded.exact_search import UnboundedVisitor
from moilfp_verify.solver.engines.unbounded.widening import widened
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.prepare.bounds import ProvedBox
from moilfp_verify.solver.tasks import Engine, Found, Outcome, ShouldStop, Stopped, Task, Tree


class UnboundedEngine:
    """`make` gives the ordinary engine. One that `is_fast` also works on cut-off open boxes."""

    def __init__(
        self, prepared: Prepared, make: Callable[[Prepared], Engine], is_fast: bool
    ) -> None:
        self.prepared, self._make, self._is_fast, table = prepared, make, is_fast, parameters()
        sizes = sum(abs(row.rhs) for row in prepared.normal.rows)
        self._reach = min(max(sizes, table.least_horizon), table.largest_horizon)
        self._horizon = cut_off(prepared.root, self._reach)
        self._engine: Engine | None = None
        self._left_open: object = None  # the last goal whose sides were closed, and those left

    def search(self, task: Task, should_stop: ShouldStop) -> Outcome:
        prepared, box = self.prepared, task.region
        tree = GrowingTree(prepared.root, should_stop)
        tries_fast = self._is_fast and parameters().widening and not task.goal.is_for_ties
        if not box.is_finite and self._left_open != (task.goal, _open_sides(box)):
            try:
                proved = ProvedBox.for_goal(prepared, task.goal, box)
                proved.propagate(tree.must_stop)
                if tries_fast and proved.open_sides() and not task.continues:
                    # Farther out, a search may lose itself in a strip that holds no point.
                    near = cut_off(proved.region, parameters().near_reach)
                    if isinstance(outcome := self._search_in(task, near, tree.must_stop), Found):
                        return outcome
                proved.close_by_lp(tree.must_stop, thorough=False)
            except Stopped:
                tree.leave_open(box)
                return tree.outcome()
            if (closed := self._write_bounds(proved, box, tree)) is None:
                return tree.outcome()
            box, self._left_open = closed, (task.goal, _open_sides(closed))
        if box.is_finite:
            outcome = self._search_in(task, box, should_stop)
            return _joined(tree, outcome) if isinstance(outcome, Tree) else outcome
        doubtful: Iterable[Region] = [box]
        if tries_fast and (part := within(box, self._horizon)):
            if isinstance(outcome := self._search_in(task, part, should_stop), Found):
                return outcome
            if isinstance(outcome, Tree):
                doubtful = widened(prepared, task.goal, outcome, box, tree)
        # Any integer point refutes the goal, even a tie: a ray leads to more.
        exact = UnboundedVisitor(BranchAndBound(prepared, task, tree, lists_ties=False))
        for leaf in doubtful:
            exact.search.run(leaf, exact.visit, task.node_limit)
        if exact.stuck and not (tree.stopped or tree.is_dropped):
            reason = "an integer point could be neither found nor ruled out in an unbounded part"
            raise unsettled(prepared, exact.stuck, reason)
        return tree.outcome()

    def _search_in(self, task: Task, box: Region, should_stop: ShouldStop) -> Outcome:
        """An engine sizes its numbers by the root box, so it gets one that holds this box."""
        root = self.prepared.root
        while not all(map(cut_off(root, self._reach).box_holds, (box.lower, box.upper))):
            self._reach, self._engine = 4 * self._reach, None
        self._engine = self._engine or self._make(enclosed(self.prepared, self._reach))
        return self._engine.search(replace(task, region=box), should_stop)

    def _write_bounds(self, proved: ProvedBox, box: Region, tree: GrowingTree) -> Region | None:
        """Give the box that is left, unless one of the combinations refutes it."""
        for proof in proved.proofs:
            used = (proved.normal.rows[r - self.prepared.n - 1] for r in proof.rows)
            row = combined(used, proof.multipliers)
            cited = list(proof.rows), list(proof.multipliers)
            if (
                has_max_slack(row, box.lower, box.upper)
                and max_slack(row, box.lower, box.upper) < 0
            ):
                tree.add(["infeasible", *cited])
                return None
            if proof.bound:
                j, relation, value = proof.bound.negation()
                tree.add(["split", j + 1, relation, value])
                tree.add(["infeasible", *cited])
                box = box.narrowed([proof.bound])
            else:
                tree.add(["tighten", *cited])
                box = box.narrowed(tightening(row, box.lower, box.upper))
        return box


def _joined(tree: GrowingTree, subtree: Tree) -> Outcome:
    """Finish a tree with another, whose open leaves are stated against another root."""
    leaves = iter(subtree.open_leaves)
    for node in subtree.nodes:
        if isinstance(node, bytes):
            tree.add_lines(node)
        elif node[0] == "open":
            tree.leave_open(next(leaves).region)
        else:
            tree.add(node)
    tree.found, tree.pivots = subtree.found, subtree.pivots
    return tree.outcome()


def _open_sides(box: Region) -> list[bool]:
    return [end is None for end in box.lower + box.upper]
