"""The zones method: prove empty every part of objective space that the front leaves undominated.

Zones are those of Klamroth, Lacour and Vanderpooten (2015): {z > l} for each local lower bound l.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from operator import lt

from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.dominance import Archive, Vector, VectorSet
from moilfp_verify.model.normal import Floor, IntegerPoint
from moilfp_verify.solver.book import Book
from moilfp_verify.solver.tasks import Outcome, Task

UNBOUNDED = -math.inf

Neighbours = Callable[[Sequence[IntegerPoint], Archive], Iterable[IntegerPoint]]


def zone_goal(bound: Vector) -> Goal:
    return Goal(tuple(None if value is UNBOUNDED else Floor(value, True) for value in bound))


def ties_goal(point: Vector) -> Goal:
    return Goal(tuple(Floor(value, False) for value in point))


def _is_for_ties(goal: Goal) -> bool:
    return any(floor and not floor.strict for floor in goal.zone or ())


def _bound_of(goal: Goal) -> Vector:
    return tuple(floor.value if floor else UNBOUNDED for floor in goal.zone or ())


class ZonePlan:
    """`compiled` says whether to use the kernel now; `neighbours` then supplies a local search."""

    def __init__(self, book: Book, compiled: Callable[[], bool], neighbours: Neighbours) -> None:
        self.book, self.compiled, self.neighbours = book, compiled, neighbours
        k = book.setting.k
        self.unproved, self.proved = VectorSet(k), VectorSet(k)
        for goal in book.proofs:
            if goal.zone is not None and not _is_for_ties(goal) and book.is_closed(goal):
                self.proved.add(_bound_of(goal))
        self.unstarted: list[Vector] = []
        self.waiting: list[Task] = []
        self.untied: list[Vector] | None = None
        self._add_zones([(UNBOUNDED,) * k])
        for point in book.archive.points:
            self._split_zones(point)
        for goal in list(book.proofs):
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
        fresh = added if task.compiled and not _is_for_ties(task.goal) else []
        while fresh:
            fresh = self._add_solutions(self.neighbours(fresh, self.book.archive))
            added = added + fresh
        if not self._wanted(task.goal):
            self.book.journal.append(None, b"", added)
            return
        self.waiting += self.book.record(task, outcome, added)
        if self.book.is_closed(task.goal) and not _is_for_ties(task.goal):
            self.unproved.remove(_bound_of(task.goal))
            self.proved.add(_bound_of(task.goal))

    def _add_solutions(self, found: Iterable[IntegerPoint]) -> list[IntegerPoint]:
        archive, added = self.book.archive, []
        for x in found:
            z = self.book.setting.point(x)
            known = z in archive.points
            if archive.add(x, z).dominated_by is None:
                added.append(x)
                if not known:
                    self._split_zones(z)
        return added

    def _split_zones(self, point: Vector) -> None:
        holding = [bound for bound in self.unproved.at_most(point) if all(map(lt, bound, point))]
        for bound in holding:
            self.unproved.remove(bound)
            if self.book.proofs:
                self.book.proofs.pop(zone_goal(bound), None)
        for i, value in enumerate(point):
            self._add_zones(sorted((*bound[:i], value, *bound[i + 1 :]) for bound in holding))

    def _add_zones(self, bounds: Sequence[Vector]) -> None:
        """Leave out a zone that lies within another. Sorted, a zone precedes those within it."""
        for bound in bounds:
            if not any(self.unproved.at_most(bound)) and not any(self.proved.at_most(bound)):
                self.unproved.add(bound)
                self.unstarted.append(bound)
