"""The narrower questions share this form: each of their zones is closed, or gives a point."""

from abc import ABC, abstractmethod
from collections import deque

from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.dominance import Vector
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.proof_state import ProofState
from moilfp_verify.solver.tasks import Outcome, Task, Tree


class GoalsQuestion(ABC):
    """Every zone gets a short trial before any gets more, since another's point may settle it.

    Zones that take long are then searched in rotation, so that none holds up the others.
    """

    def __init__(self, state: ProofState) -> None:
        self.state = state
        self.needed: set[Goal] = set()  # the closed goals on which the answer rests
        self._first_try: Task | None = None
        self._started: deque[list[Task]] = deque()

    @property
    @abstractmethod
    def left(self) -> int: ...

    @property
    def complete(self) -> bool:
        return not self.left

    @abstractmethod
    def _step(self) -> bool:
        """Do a little bookkeeping, which may `_begin` a goal. Give False if there is none."""

    @abstractmethod
    def _is_wanted(self, goal: Goal) -> bool: ...

    @abstractmethod
    def _closed(self, goal: Goal) -> None: ...

    @abstractmethod
    def _refuted(self, goal: Goal, z: Vector) -> None:
        """The zone holds z, or a point that z dominates. z is in the archive."""

    def _stalled(self, goal: Goal) -> None:  # noqa: B027
        """The goal's trial has settled nothing."""

    def _is_proved(self, goal: Goal) -> bool:
        if holder := self.state.closed_zones.holder(goal.zone or ()):
            self.needed.add(holder)
        return holder is not None

    def _begin(self, goal: Goal) -> None:
        if goal in self.state.proofs:
            self._started.append(self.state.tasks_for(goal))
            self._stalled(goal)
        else:
            root, nodes = self.state.prepared.root, parameters().trial_nodes
            self._first_try = Task(goal, root, node_limit=nodes, is_trial=True)

    def catch_up(self) -> bool:
        return self._first_try is None and not self.complete and self._step()

    def take(self) -> Task | None:
        first, self._first_try = self._first_try, None
        if first:
            return first
        while self._started and not self.complete:
            tasks = self._started.popleft()
            if tasks and self._is_wanted(tasks[-1].goal):
                self._started.append(tasks)
                if self.state.is_due(task := tasks.pop()):
                    return task
        return None

    def give_back(self, task: Task) -> None:
        self._started.appendleft([task])

    def absorb(self, task: Task, outcome: Outcome) -> None:
        state, goal = self.state, task.goal
        if outcome.found:
            z, decision = state.add(x := outcome.found[-1])
            state.record_solutions([x] if decision.added else [])
            state.proofs.pop(goal, None)
            self._refuted(goal, next(state.archive.points.at_least(z)))
        elif not (isinstance(outcome, Tree) and self._is_wanted(goal) and state.is_due(task)):
            return
        elif task.is_trial and outcome.open_leaves:
            self._started.append(state.tasks_for(goal))
            self._stalled(goal)
        else:
            self._continue(goal, state.record(task, outcome))
            if state.is_closed(goal):
                self.needed.add(goal)
                self._closed(goal)

    def _continue(self, goal: Goal, tasks: list[Task]) -> None:
        """A goal keeps one place in the rotation, and the last served stands last."""
        if self._started and self._started[-1] and self._started[-1][-1].goal == goal:
            self._started[-1] += tasks
        elif tasks:
            self._started.append(tasks)
