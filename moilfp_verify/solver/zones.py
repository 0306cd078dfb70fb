"""The zones method: prove empty every part of objective space that the front leaves undominated.

Zones are those of Klamroth, Lacour and Vanderpooten (2015): {z > l} for each local lower bound l.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from operator import le, lt

from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.dominance import Archive, Vector, VectorSet
from moilfp_verify.model.normal import Floor, IntegerPoint
from moilfp_verify.model.ordering import ordered
from moilfp_verify.solver.book import Book
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Task

UNBOUNDED = -math.inf
# Unit steps would climb a wide range for ever, where one search of a zone leaps to its end.
MOST_WALKS = 12

Neighbours = Callable[[Sequence[IntegerPoint], Archive], Sequence[IntegerPoint]]


def zone_goal(bound: Vector) -> Goal:
    return Goal(tuple(None if isinstance(value, float) else Floor(value, True) for value in bound))


def ties_goal(point: Vector) -> Goal:
    return Goal(tuple(Floor(value, False) for value in point))


def _is_for_ties(goal: Goal) -> bool:
    return any(floor and not floor.strict for floor in goal.zone or ())


def _bound_of(goal: Goal) -> Vector:
    return tuple(floor.value if floor else UNBOUNDED for floor in goal.zone or ())


class ZonePlan:
    """`compiled` says whether to use the kernel now; `neighbours` then supplies a local search."""

    def __init__(
        self,
        book: Book,
        compiled: Callable[[], bool],
        neighbours: Neighbours,
        should_stop: ShouldStop,
    ) -> None:
        self.book, self.compiled, self.neighbours = book, compiled, neighbours
        self.should_stop = should_stop
        k = book.setting.k
        self.unproved, self.proved = VectorSet(k), VectorSet(k)
        for goal in book.proofs:
            if goal.zone is not None and not _is_for_ties(goal) and book.is_closed(goal):
                self.proved.add(_bound_of(goal))
        self.unstarted: list[Vector] = []
        self.waiting: list[Task] = []
        self.unwalked: list[IntegerPoint] = []
        self.unsplit: list[Vector] = list(book.archive.points)
        self.untied: list[Vector] | None = None
        if (UNBOUNDED,) * k not in self.proved:
            self._add_zone((UNBOUNDED,) * k)
        for goal in list(book.proofs) if self._settle() else ():
            if goal.zone is not None and not book.is_closed(goal) and not self._wanted(goal):
                del book.proofs[goal]

    @property
    def complete(self) -> bool:
        return not self.unproved and not self._points_to_tie()

    @property
    def left(self) -> int:
        return len(self.unproved) or len(self.untied or ())

    def _points_to_tie(self) -> list[Vector]:
        if self.book.setting.claim.one_per_point:
            return []
        return [z for z in self.book.archive.points if not self.book.is_closed(ties_goal(z))]

    def _wanted(self, goal: Goal) -> bool:
        return _bound_of(goal) in (
            self.book.archive.points if _is_for_ties(goal) else self.unproved
        )

    def take(self) -> Task | None:
        if not self._settle():
            return None
        while True:
            if self.waiting:
                task = self.waiting.pop()
                if self._wanted(task.goal):
                    return replace(task, compiled=self.compiled())
            elif self.unstarted:
                if (bound := self.unstarted.pop()) in self.unproved:
                    self.waiting += self.book.tasks_for(zone_goal(bound))
            elif self.untied:
                self.waiting += self.book.tasks_for(ties_goal(self.untied.pop()))
            elif self.untied is None and not self.unproved:
                # Ties come last, when no point can be evicted any more.
                self.untied = self._points_to_tie()
            else:
                return None

    def give_back(self, task: Task) -> None:
        self.waiting.append(task)

    def absorb(self, task: Task, outcome: Outcome) -> None:
        added = self._add_solutions(outcome.found)
        if task.compiled and not _is_for_ties(task.goal):
            self.unwalked += added
        if outcome.nodes is None or not self._wanted(task.goal):
            self.book.journal.append(None, b"", added)
            return
        self.waiting += self.book.record(task, outcome, added)
        if self.book.is_closed(task.goal) and not _is_for_ties(task.goal):
            self.unproved.remove(_bound_of(task.goal))
            self.proved.add(_bound_of(task.goal))

    def _add_solutions(self, found: Sequence[IntegerPoint]) -> list[IntegerPoint]:
        added = []
        for x in found:
            z = ordered(self.book.setting.point(x))
            if self.book.archive.add(x, z).dominated_by is None:
                added.append(x)
                self.unsplit.append(z)
        return added

    def _settle(self) -> bool:
        """Walk from the new solutions, then split the zones by those that the walk left standing.

        With many objectives this takes long, so it goes in steps; False if the run stops first.
        """
        archive = self.book.archive
        for _ in range(MOST_WALKS):
            if not self.unwalked or self.should_stop():
                break
            self.unwalked = self._add_solutions(self.neighbours(self.unwalked, archive))
            self.book.journal.append(None, b"", self.unwalked)
        self.unwalked = []
        # Taken in falling order, each point splits few zones.
        self.unsplit = sorted(z for z in self.unsplit if z in archive.points)
        while self.unsplit and not self.should_stop():
            self._split_zones(self.unsplit.pop())
        return not self.unsplit

    def _split_zones(self, point: Vector) -> None:
        below = list(self.unproved.at_most(point))
        holding = [bound for bound in below if all(map(lt, bound, point))]
        if not holding:
            return
        below += self.proved.at_most(point)
        for bound in holding:
            self.unproved.remove(bound)
            self.book.proofs.pop(zone_goal(bound), None)
        for i, value in enumerate(point):
            # Only a zone that shares this bound can hold a new one. Sorted, it comes first.
            wider = [bound for bound in below if bound[i] == value]
            for bound in sorted((*old[:i], value, *old[i + 1 :]) for old in holding):
                if not any(all(map(le, other, bound)) for other in wider):
                    wider.append(bound)
                    self._add_zone(bound)

    def _add_zone(self, bound: Vector) -> None:
        self.unproved.add(bound)
        self.unstarted.append(bound)
