"""A question decides which tree to grow next. The simplest asks for one of the whole problem."""

from typing import Any, Protocol

from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.dominance import Decision
from moilfp_verify.solver.proof_state import ProofState
from moilfp_verify.solver.tasks import Outcome, Task, Tree


class TaskSource(Protocol):
    @property
    def left(self) -> int:
        """Tell how many open leaves or zones remain."""

    def take(self) -> Task | None:
        """Give a task that can start now. It comes back through `absorb` or `give_back`."""

    def give_back(self, task: Task) -> None: ...

    def absorb(self, task: Task, outcome: Outcome) -> None: ...


class Question(TaskSource, Protocol):
    title: str

    @property
    def complete(self) -> bool: ...

    def catch_up(self) -> bool:
        """Do one short step of the bookkeeping that must precede `take`, if any is due."""


class WholeTreeQuestion:
    """The tree is by branch and cut if the goal has a driving objective, else by enumeration."""

    title = "the whole tree"

    def __init__(self, state: ProofState, goal: Goal) -> None:
        self.state, self.goal = state, goal
        self.waiting = state.tasks_for(goal)

    @property
    def complete(self) -> bool:
        return self.state.is_closed(self.goal)

    @property
    def left(self) -> int:
        proof = self.state.proofs.get(self.goal)
        return len(proof.open_leaves) if proof else 1

    def catch_up(self) -> bool:
        return False

    def take(self) -> Task | None:
        return self.waiting.pop() if self.waiting else None

    def give_back(self, task: Task) -> None:
        self.waiting.append(task)

    def absorb(self, task: Task, outcome: Outcome) -> None:
        assert isinstance(outcome, Tree)
        # Decisions are taken here, not in the search, so that they follow the order of the file.
        decisions = [self.state.add(x)[1] for x in outcome.found]
        if self.goal.drive is not None:
            nodes: list[Any] = outcome.nodes
            vertices = (node[1] for node in nodes if node[0] in ("cut", "explored"))
            for vertex, decision in zip(vertices, decisions, strict=True):
                vertex["decision"] = _decision_json(decision)
        added = [x for x, decision in zip(outcome.found, decisions, strict=True) if decision.added]
        self.waiting += self.state.record(task, outcome, added)


def _decision_json(decision: Decision) -> dict[str, Any]:
    if decision.added:
        return {"added": True, "evicted": decision.evicted}
    return {"added": False, "dominated_by": decision.dominated_by}
