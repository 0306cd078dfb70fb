"""Every solution of each nondominated point y, once the front is proved: search {z >= y}."""

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector, VectorSet
from moilfp_verify.model.limits import Floor
from moilfp_verify.solver.findings import Findings
from moilfp_verify.solver.tasks import Outcome, Task
from moilfp_verify.solver.zones.grouping import nearest


def ties_of(z: Vector) -> Zone:
    return tuple(Floor(value, False) for value in z)


class TiesPlan:
    """Up to `group_size` points share a tree. If that is 0, each has its own."""

    def __init__(self, findings: Findings, group_size: int) -> None:
        self._findings, self._group_size = findings, group_size
        tied = {goal: findings.points_tied_by(goal) for goal in findings.proofs}
        unfinished = [goal for goal in tied if tied[goal] and not findings.is_closed(goal)]
        self._waiting = [task for goal in unfinished for task in findings.tasks_for(goal)]
        self._order = sorted(set(findings.archive.points).difference(*tied.values()))
        self._unstarted = VectorSet(findings.prepared.k)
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
                group = (
                    nearest(self._unstarted, z, self._group_size, ()) if self._group_size else [z]
                )
                for point in group:
                    self._unstarted.remove(point)
                goal = Goal.sharing(map(ties_of, group)) if len(group) > 1 else Goal(ties_of(z))
                self._waiting = self._findings.tasks_for(goal)
        return self._waiting.pop() if self._waiting else None

    def give_back(self, task: Task) -> None:
        self._waiting.append(task)

    def absorb(self, task: Task, outcome: Outcome) -> None:
        self._waiting += self._findings.record(task, outcome, outcome.found)
        self.left -= len(task.goal.zones) if self._findings.is_closed(task.goal) else 0
