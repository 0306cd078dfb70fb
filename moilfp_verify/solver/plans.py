"""Plans decide which tree to grow next. This one grows a single tree of the whole problem."""

from typing import Any, Protocol

from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.dominance import Decision
from moilfp_verify.solver.book import Book
from moilfp_verify.solver.tasks import Outcome, Task


class Plan(Protocol):
    @property
    def complete(self) -> bool: ...

    @property
    def left(self) -> int:
        """How many open leaves or zones remain."""

    def take(self) -> Task | None:
        """A task that can start now."""

    def give_back(self, task: Task) -> None: ...

    def absorb(self, task: Task, outcome: Outcome) -> None: ...


class WholeTreePlan:
    """Branch and cut if the goal has a driving objective, otherwise enumeration."""

    def __init__(self, book: Book, goal: Goal) -> None:
        self.book, self.goal = book, goal
        self.waiting = book.tasks_for(goal)

    @property
    def complete(self) -> bool:
        return self.book.is_closed(self.goal)

    @property
    def left(self) -> int:
        proof = self.book.proofs.get(self.goal)
        return len(proof.open_leaves) if proof else 1

    def take(self) -> Task | None:
        return self.waiting.pop() if self.waiting else None

    def give_back(self, task: Task) -> None:
        self.waiting.append(task)

    def absorb(self, task: Task, outcome: Outcome) -> None:
        book = self.book
        # Decisions are taken here, not in the search, so that they follow the order of the file.
        decisions = [book.archive.add(x, book.setting.point(x)) for x in outcome.found]
        if self.goal.drive is not None and isinstance(outcome.nodes, list):
            vertices = (node[1] for node in outcome.nodes if node[0] in ("cut", "explored"))
            for vertex, decision in zip(vertices, decisions, strict=True):
                vertex["decision"] = _decision_json(decision)
        added = [x for x, d in zip(outcome.found, decisions, strict=True) if d.dominated_by is None]
        self.waiting += book.record(task, outcome, added)


def _decision_json(decision: Decision) -> dict[str, Any]:
    if decision.dominated_by is None:
        return {"added": True, "evicted": decision.evicted}
    return {"added": False, "dominated_by": decision.dominated_by}
