"""What a run has so far: its solutions, and the trees of each goal."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from moilfp_verify.certificate.journal import Journal
from moilfp_verify.certificate.lines import node_lines
from moilfp_verify.certificate.records import Goal, Leaf, Listed, TreeHead
from moilfp_verify.certificate.setting import Setting
from moilfp_verify.model.dominance import Archive
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.solver.tasks import Outcome, Task


@dataclass
class Proof:
    """The trees of one goal. It is closed when no leaf is left open."""

    trees: list[int] = field(default_factory=list)
    open_leaves: dict[tuple[int, int], Leaf] = field(default_factory=dict)
    nodes: int = 0


class Book:
    def __init__(self, setting: Setting, journal: Journal) -> None:
        self.setting, self.journal = setting, journal
        self.archive = Archive(setting.k)
        self.proofs: dict[Goal, Proof] = {}
        self.last_tree = self.pivots = self.cuts = self.nodes_searched = 0

    def is_closed(self, goal: Goal) -> bool:
        return goal in self.proofs and not self.proofs[goal].open_leaves

    def enter(
        self,
        head: TreeHead,
        body: bytes,
        leaves: Sequence[Leaf],
        nodes: int,
        found: Sequence[IntegerPoint],
    ) -> None:
        self.journal.append(head, body, found)
        self.last_tree = head.number
        if head.continues:
            del self.proofs[head.goal].open_leaves[head.continues[:2]]
        else:
            self.proofs[head.goal] = Proof()
        proof = self.proofs[head.goal]
        proof.trees.append(head.number)
        proof.open_leaves.update((leaf[:2], leaf) for leaf in leaves)
        proof.nodes += nodes

    def record(
        self, task: Task, outcome: Outcome, found: Sequence[IntegerPoint] = ()
    ) -> list[Task]:
        """Save an outcome's tree. Gives the tasks that continue it, the next in preorder last."""
        if outcome.nodes is None:
            raise ValueError("a refuted goal has no tree")
        head = TreeHead(self.last_tree + 1, task.goal, task.continues)
        leaves = [Leaf(head.number, leaf.node, leaf.region) for leaf in outcome.open_leaves]
        self.enter(head, node_lines(outcome.nodes), leaves, outcome.node_count, found)
        return [
            Task(task.goal, leaf.region, leaf, left.warm_start)
            for leaf, left in zip(leaves, outcome.open_leaves, strict=True)
            if not left.set_aside
        ][::-1]

    def tasks_for(self, goal: Goal) -> list[Task]:
        """What is left to do for a goal, the next task last."""
        if goal not in self.proofs:
            return [Task(goal, self.setting.root)]
        leaves = self.proofs[goal].open_leaves.values()
        ordered = sorted(leaves, key=lambda leaf: (leaf.tree, -leaf.node))
        return [Task(goal, leaf.region, leaf) for leaf in ordered]

    def listed(self) -> list[Listed]:
        return sorted(
            Listed(x, self.setting.in_user_senses(z))
            for z, tied in self.archive.solutions.items()
            for x in ([min(tied)] if self.setting.claim.one_per_point else tied)
        )
