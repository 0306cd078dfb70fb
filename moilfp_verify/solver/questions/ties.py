"""Once the front is proved, this asks for every solution of each point y, by searching {z >= y}."""

from collections.abc import Callable

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector, VectorSet
from moilfp_verify.model.limits import Floor
from moilfp_verify.solver.proof_state import ProofState
from moilfp_verify.solver.tasks import Outcome, Task, Tree
from moilfp_verify.solver.zones.grouping import nearest


def ties_of(z: Vector) -> Zone:
    return tuple(Floor(value, False) for value in z)


class TiesQuestion:
    """`largest_group` says how many points may share a tree."""

    title = "the ties"

    def __init__(self, state: ProofState, largest_group: Callable[[Zone], int]) -> None:
        self._state, self._largest_group = state, largest_group
        tied = {goal: state.points_tied_by(goal) for goal in state.proofs}
        unfinished = [goal for goal in tied if tied[goal] and not state.is_closed(goal)]
        self._waiting = [task for goal in unfinished for task in state.tasks_for(goal)]
        self._order = sorted(set(state.archive.points).difference(*tied.values()))
        self._unstarted = VectorSet(state.prepared.k)
        for z in self._order:
            self._unstarted.add(z)
        self.left = len(self._order) + sum(len(goal.zones) for goal in unfinished)

    @property
    def complete(self) -> bool:
        return not self.left

    def catch_up(self) -> bool:
        return False

    def take(self) -> Task | None:
        while self._order and not self._waiting:
            if (z := self._order.pop()) in self._unstarted:
                most = self._largest_group(ties_of(z))
                group = nearest(self._unstarted, z, most, ()) if most else [z]
                for point in group:
                    self._unstarted.remove(point)
                goal = Goal.sharing(map(ties_of, group)) if len(group) > 1 else Goal(ties_of(z))
                self._waiting = self._state.tasks_for(goal)
        return self._waiting.pop() if self._waiting else None

    def give_back(self, task: Task) -> None:
        self._waiting.append(task)

    def absorb(self, task: Task, outcome: Outcome) -> None:
        assert isinstance(outcome, Tree)
        self._waiting += self._state.record(task, outcome, outcome.found)
        self.left -= len(task.goal.zones) if self._state.is_closed(task.goal) else 0
