"""The nondominated points: search each zone, until all that are left are proved empty."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.dominance import Vector
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.solver.findings import Findings
from moilfp_verify.solver.tasks import Outcome, Task
from moilfp_verify.solver.zones.grouping import box_of_neighbours
from moilfp_verify.solver.zones.pace import Pace
from moilfp_verify.solver.zones.search_region import SearchRegion, corner_of, zone_goal, zone_of

# Unit steps would climb a wide range for ever, where one search of a zone leaps to its end.
MOST_WALKS = 12
# Points may split a tree's zones into more than the kernel has room for.
MOST_SHARED = 400
# A long proof whose first tree finds points for this share of its zones is better begun again.
OUTDATING_SHARE = 0.25

Neighbours = Callable[[Sequence[IntegerPoint]], Sequence[IntegerPoint]]


class FrontPlan:
    """`neighbours` is a local search: feasible solutions near the given ones.

    `group_size` tells how many zones may share a tree, which is 0 if each must have its own.
    """

    def __init__(
        self, findings: Findings, neighbours: Neighbours, group_size: Callable[[], int]
    ) -> None:
        self._findings, self._neighbours, self._group_size = findings, neighbours, group_size
        self._prover = {
            corner_of(zone): goal
            for goal in filter(findings.is_closed, findings.proofs)
            for zone in goal.zones
            if zone == zone_of(corner_of(zone))
        }
        """The closed goal of each proved zone."""
        self._zones = SearchRegion(findings.prepared.k, self._prover)
        self._waiting: list[Task] = []
        self._walk: list[IntegerPoint] = []
        self._walks = 0
        self._pace = Pace()
        self._unsplit: list[Vector] = []
        self._seen: set[Vector] = set()
        self.resume()

    def resume(self) -> None:
        """Another plan has had a turn, and may have added points or continued these trees."""
        new = [z for z in self._findings.archive.points if z not in self._seen]
        self._seen.update(new)
        self._unsplit = sorted(self._unsplit + new)
        shared = (g for g in self._findings.proofs if g.shared and not g.is_for_ties)
        self._waiting = [task for goal in shared for task in self._findings.tasks_for(goal)]
        self._zones.hand_out_again()

    @property
    def needed(self) -> set[Goal]:
        return set(map(self._prover.__getitem__, self._zones.needed))

    @property
    def may_finish(self) -> bool:
        """Whether a third of the zones that are known or due are proved."""
        return 2 * len(self._zones.needed) >= self.left + 2 * len(self._unsplit)

    @property
    def complete(self) -> bool:
        return not self._zones.unproved

    @property
    def left(self) -> int:
        return len(self._zones.unproved)

    def catch_up(self) -> bool:
        """Walk from the new solutions, then split the zones by those that are left standing."""
        findings = self._findings
        if self._walk and self._walks < MOST_WALKS:
            self._walk, self._walks = self._add(self._neighbours(self._walk)), self._walks + 1
            findings.record_solutions(self._walk)
            return True
        self._walk, self._walks = [], 0
        return self._split_by_next()

    def _split_by_next(self) -> bool:
        """Taken in falling order, each point splits few zones."""
        while self._unsplit:
            if (z := self._unsplit.pop()) in self._findings.archive.points:
                for corner in self._zones.split(z):
                    self._findings.proofs.pop(zone_goal(corner), None)
                return True
        return False

    def take(self) -> Task | None:
        findings, zones = self._findings, self._zones
        while True:
            while self._waiting:
                if corners := self._still_to_prove(task := self._waiting.pop()):
                    return self._sharing(task, corners) if task.goal.shared else task
            most = self._group_size() if len(findings.archive.points) else 0
            # The oldest zones are the widest, so points are found all over before proofs begin.
            if (corner := zones.next_zone(oldest=most > 0)) is None:
                return None
            goal = zone_goal(corner)
            if most and goal not in findings.proofs and (shared := self._share(corner, most)):
                return shared
            zones.take([corner])
            if findings.is_closed(goal):
                self._mark_proved([corner], goal)
            self._waiting += findings.tasks_for(goal)

    def _share(self, corner: Vector, most: int) -> Task | None:
        """A scout or a tree for this zone and its neighbours, unless it is to be searched alone."""
        findings, group = self._findings, self._zones.group_around(corner, most)
        if len(findings.archive.points) > 2 and self._pace.scouts(group):
            box = box_of_neighbours(findings.archive, group)
            return self._sharing(Task(Goal(), box, is_scouting=True), group)
        if (size := self._pace.group_size(most)) > 1:
            return self._sharing(Task(Goal(), findings.prepared.root), group[:size])
        return None

    def _sharing(self, task: Task, corners: list[Vector]) -> Task:
        """The task for these zones, or for as many of them as one tree should have."""
        self._zones.give_back(corners[MOST_SHARED:])
        self._zones.take(corners := corners[:MOST_SHARED])
        goal, pivots = Goal.sharing(map(zone_of, corners)), self._pace.looking_pivots(len(corners))
        return replace(task, goal=goal, looking_pivots=pivots)

    def _still_to_prove(self, task: Task) -> list[Vector]:
        """The zones that the task's tree is of use for. Points may have split its goal's."""
        if not task.goal.shared:
            corner = corner_of(task.goal.zone)
            return [corner] if corner in self._zones.unproved else []
        corners = self._zones.within(task.goal.shared)
        if not task.continues:
            return corners
        proof = self._findings.proof_with(task.continues)
        if proof and proof.goal != task.goal:
            corners = list(filter(set(self._zones.within(proof.goal.shared)).__contains__, corners))
        return corners if proof else []

    def give_back(self, task: Task) -> None:
        self._waiting.append(task)

    def absorb(self, task: Task, outcome: Outcome) -> None:
        findings, added = self._findings, self._add(outcome.found)
        self._walk += added
        self._pace.learn(task, outcome)
        is_outdated = len(added) > OUTDATING_SHARE * len(task.goal.zones)
        if is_outdated and outcome.open_leaves and not task.continues:
            outcome = Outcome(None)
        if task.goal.shared:
            self._zones.give_back(list(map(corner_of, task.goal.shared)))
            # The tree proves only what its own points leave of its zones.
            while outcome.nodes is not None and self._split_by_next():
                pass
        if outcome.nodes is None or task.is_scouting or not (corners := self._still_to_prove(task)):
            findings.record_solutions(added)
            return
        task = self._sharing(task, corners) if task.goal.shared else task
        self._waiting += findings.record(task, outcome, added)
        if findings.is_closed(task.goal):
            self._mark_proved(corners[:MOST_SHARED], task.goal)

    def _mark_proved(self, corners: list[Vector], goal: Goal) -> None:
        for corner in corners:
            self._zones.mark_proved(corner)
            self._prover[corner] = goal

    def _add(self, found: Sequence[IntegerPoint]) -> list[IntegerPoint]:
        added = []
        for x in found:
            z, decision = self._findings.add(x)
            if decision.added:
                added.append(x)
                self._unsplit.append(z)
                self._seen.add(z)
        if added:
            self._unsplit.sort()
        return added
