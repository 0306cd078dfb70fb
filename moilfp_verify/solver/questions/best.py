"""This asks for the efficient solution that is best for a further function, phi (Jorge, 2009).

Whatever has a better phi than the best efficient solution so far is a contender: it is proved
efficient, or a solution that dominates it is found. Either way the zones that are left shrink, and
each of them is searched only for a better phi.
"""

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector
from moilfp_verify.model.limits import Floor
from moilfp_verify.model.numbers import Number
from moilfp_verify.solver.proof_state import ProofState
from moilfp_verify.solver.questions.goals import GoalsQuestion
from moilfp_verify.solver.questions.ties import ties_of
from moilfp_verify.solver.tasks import ShouldStop
from moilfp_verify.solver.zones.efficiency import zones_beating
from moilfp_verify.solver.zones.search_region import SearchRegion, corner_of, zone_goal, zone_of


class BestQuestion(GoalsQuestion):
    title = "the best efficient solution"

    def __init__(self, state: ProofState, should_stop: ShouldStop) -> None:
        super().__init__(state)
        self._best: Vector | None = None
        self._floor: tuple[Floor, ...] = ()
        self._k = state.prepared.k
        self._zones = SearchRegion(self._k, (), should_stop)
        self._new = {z: self._phi_at(z) for z in state.archive.points}  # still to be judged
        self._test: Goal | None = None  # the zone in which the best contender might be dominated
        self._ties: dict[Vector, None] = {}  # the points whose ties may still have a better phi
        self._fresh_ties: list[Vector] = []

    @property
    def left(self) -> int:
        return len(self._new) + len(self._zones.unproved) + len(self._ties)

    def _phi_at(self, z: Vector) -> Number:
        return self.state.prepared.phi(self.state.best_at(z))

    def _step(self) -> bool:
        if self._new and self._test is None:
            self._judge(max(self._new, key=self._new.__getitem__))
        elif self._new and self._best is None:
            return False
        elif (corner := self._zones.next_zone()) is not None:
            self._try(zone_of(corner))
        elif self._fresh_ties:
            if (z := self._fresh_ties.pop()) in self.state.archive.points:
                self._try(ties_of(z))
            else:
                self._ties.pop(z, None)
        else:
            return False
        return True

    def _judge(self, z: Vector) -> None:
        if z not in self.state.archive.points:
            del self._new[z]
            return
        if not self._floor or self._new[z] > self._floor[0].value:
            for goal in map(Goal, zones_beating(z)):
                if not self._is_proved(goal):
                    self._test = goal
                    return self._begin(goal)
            self._best, self._floor = z, (Floor(self._new[z], True),)
            self._zones.hand_out_again()
            self._fresh_ties = list(self._ties)
        del self._new[z]
        self._zones.split(z)
        self._ties[z] = None
        self._fresh_ties.append(z)

    def _try(self, zone: Zone) -> None:
        if not self._is_wanted(goal := Goal(zone + self._floor)):
            return
        if self._is_proved(goal):
            self._closed(goal)
        else:
            self._begin(goal)

    def _is_wanted(self, goal: Goal) -> bool:
        if goal == self._test:
            return True
        k, corner = self._k, corner_of(goal.zone)
        if (goal.zone or ())[k:] != self._floor:
            return False
        if _is_for_ties(goal, k):
            return corner[:k] in self._ties
        return goal == zone_goal(corner) and corner[:k] in self._zones.unproved

    def _closed(self, goal: Goal) -> None:
        corner = corner_of(goal.zone)[: self._k]
        if goal == self._test:
            self._test = None
        elif _is_for_ties(goal, self._k):
            del self._ties[corner]
        else:
            self._zones.mark_proved(corner)

    def _refuted(self, goal: Goal, z: Vector) -> None:
        self._new[z] = self._phi_at(z)
        if goal == self._test:
            self._test = None
        elif _is_for_ties(goal, self._k):  # judging z takes them up again
            self._ties.pop(corner_of(goal.zone)[: self._k], None)

    def finish(self) -> None:
        """Name the best solution, and drop the trials of those that it has overtaken."""
        state = self.state
        zones = [zone_of(corner) for corner in self._zones.needed]
        zones = [zone + self._floor for zone in (*zones, *map(ties_of, state.archive.points))]
        if self._best is not None:
            state.best = state.best_at(self._best)
            zones += zones_beating(self._best)
        state.keep_only(set(filter(None, map(state.closed_zones.holder, zones))))


def _is_for_ties(goal: Goal, k: int) -> bool:
    return Goal((goal.zone or ())[:k]).is_for_ties
