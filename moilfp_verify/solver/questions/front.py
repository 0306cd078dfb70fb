"""The front is found by searching each zone, until all that are left are proved empty.

A shared tree is small only if its zones are nearly empty, so the points come first. Local search
and crossover look for them, and groups start small, grow as their trees stand, and shrink as they
are restarted.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.proof_state import ProofState
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Task, Tree
from moilfp_verify.solver.zones.grouping import crossover_box
from moilfp_verify.solver.zones.search_region import SearchRegion, corner_of, zone_goal, zone_of


class FrontQuestion:
    """`neighbours` is the local search, and `largest_group` says how many zones may share."""

    title = "the front"

    def __init__(
        self,
        state: ProofState,
        should_stop: ShouldStop,
        neighbours: Callable[[Sequence[IntegerPoint]], Sequence[IntegerPoint]],
        largest_group: Callable[[Zone], int],
    ) -> None:
        self._state, self._neighbours, self._largest_group = state, neighbours, largest_group
        self._prover = {  # the closed goal of each proved zone
            corner_of(zone): goal
            for goal in filter(state.is_closed, state.proofs)
            for zone in goal.zones
            if zone == zone_of(corner_of(zone))
        }
        self._zones = SearchRegion(state.prepared.k, self._prover, should_stop)
        self._waiting: list[Task] = []
        self._starts: list[IntegerPoint] = []  # for the local search
        self._unsplit: list[Vector] = []
        self._seen: set[Vector] = set()
        self._crossed: set[Vector] = set()  # the zones that crossover has searched
        self._passes, self._group_size, self._table = 0, 1.0, parameters()
        self.resume()

    def resume(self) -> None:
        """Another question has had a turn, and may have added points or continued these trees."""
        new = [z for z in self._state.archive.points if z not in self._seen]
        self._seen.update(new)
        self._unsplit = sorted(self._unsplit + new)
        shared = (goal for goal in self._state.proofs if goal.shared and not goal.is_for_ties)
        self._waiting = [task for goal in shared for task in self._state.tasks_for(goal)]
        self._zones.hand_out_again()

    @property
    def needed(self) -> set[Goal]:
        return set(map(self._prover.__getitem__, self._zones.needed))

    @property
    def may_finish(self) -> bool:
        """Tell whether a third of the zones that are known or due are proved."""
        return 2 * len(self._zones.needed) >= self.left + 2 * len(self._unsplit)

    @property
    def complete(self) -> bool:
        return not self._zones.unproved

    @property
    def left(self) -> int:
        return len(self._zones.unproved)

    def catch_up(self) -> bool:
        """Search around the new solutions, then split the zones by those that are left standing."""
        if self._starts and self._passes < self._table.local_search_passes:
            self._starts, self._passes = self._add(self._neighbours(self._starts)), self._passes + 1
            self._state.record_solutions(self._starts)
            return True
        self._starts, self._passes = [], 0
        return self._split_by_next()

    def _split_by_next(self) -> bool:
        """Taken in falling order, each point splits few zones."""
        while self._unsplit:
            if (z := self._unsplit.pop()) in self._state.archive.points:
                for corner in self._zones.split(z):
                    self._state.proofs.pop(zone_goal(corner), None)
                return True
        return False

    def take(self) -> Task | None:
        state, zones = self._state, self._zones
        while True:
            while self._waiting:
                if corners := self._still_to_prove(task := self._waiting.pop()):
                    return self._sharing(task, corners) if task.goal.shared else task
            # The oldest zones are the widest, so points are found all over before sharing begins.
            shares = any(self._largest_group(zone_of(z)) for z in islice(state.archive.points, 1))
            if (corner := zones.next_zone(oldest=shares)) is None:
                return None
            goal = zone_goal(corner)
            if goal not in state.proofs and (shared := self._share(corner)):
                return shared
            zones.take([corner])
            if state.is_closed(goal):
                self._mark_proved([corner], goal)
            self._waiting += state.tasks_for(goal)

    def _share(self, corner: Vector) -> Task | None:
        """Give a task for this zone and its neighbours, unless it is to be searched alone."""
        if not (most := self._largest_group(zone_of(corner))):
            return None
        archive, group = self._state.archive, self._zones.group_around(corner, most)
        new = set(group) - self._crossed
        if len(archive.points) > 2 and len(new) > self._table.crossover_share * len(group):
            self._crossed |= new
            box = crossover_box(archive, group)
            return self._sharing(Task(Goal(), box, engine="crossover"), group)
        self._group_size = min(self._group_size, most)
        if (size := int(self._group_size)) > 1:
            return self._sharing(Task(Goal(), self._state.prepared.root), group[:size])
        return None

    def _sharing(self, task: Task, corners: list[Vector]) -> Task:
        """Give the task for these zones, or for as many of them as one tree should have."""
        self._zones.give_back(corners[self._table.tree_zones :])
        self._zones.take(corners := corners[: self._table.tree_zones])
        proof = task.continues and self._state.proof_with(task.continues)
        goal = Goal.sharing(map(zone_of, corners))
        return replace(task, goal=goal, earlier_nodes=proof.nodes if proof else 0)

    def _still_to_prove(self, task: Task) -> list[Vector]:
        """Give the zones that the task's tree is of use for. Points may have split its goal's."""
        if not task.goal.shared:
            corner = corner_of(task.goal.zone)
            return [corner] if corner in self._zones.unproved else []
        corners = self._zones.within(task.goal.shared)
        if not task.continues:
            return corners
        proof = self._state.proof_with(task.continues)
        if proof and proof.goal != task.goal:
            corners = list(filter(set(self._zones.within(proof.goal.shared)).__contains__, corners))
        return corners if proof else []

    def give_back(self, task: Task) -> None:
        self._waiting.append(task)

    def absorb(self, task: Task, outcome: Outcome) -> None:
        state, added = self._state, self._add(outcome.found)
        self._starts += added
        state.record_solutions(added)
        tree = outcome if isinstance(outcome, Tree) else None
        has_stalled = tree and tree.open_leaves and not task.goal.shared
        if task.engine != "crossover" and not task.continues and not has_stalled:
            size = self._group_size * self._table.group_growth[bool(tree)]
            self._group_size = min(max(size, 1), self._table.largest_group)
        if task.goal.shared:
            self._zones.give_back(list(map(corner_of, task.goal.shared)))
            while tree and self._split_by_next():  # it proves what its points leave of its zones
                pass
            if not tree and (proof := task.continues and state.proof_with(task.continues)):
                self._zones.give_back(self._zones.within(state.proofs.pop(proof.goal).goal.shared))
        if not tree or not (corners := self._still_to_prove(task)):
            return
        task = self._sharing(task, corners) if task.goal.shared else task
        self._waiting += state.record(task, tree)
        if state.is_closed(task.goal):
            self._mark_proved(corners[: self._table.tree_zones], task.goal)

    def _mark_proved(self, corners: list[Vector], goal: Goal) -> None:
        for corner in corners:
            self._zones.mark_proved(corner)
            self._prover[corner] = goal

    def _add(self, found: Sequence[IntegerPoint]) -> list[IntegerPoint]:
        added = []
        for x in found:
            z, decision = self._state.add(x)
            if decision.added:
                added.append(x)
                self._unsplit.append(z)
                self._seen.add(z)
        if added:
            self._unsplit.sort()
        return added
