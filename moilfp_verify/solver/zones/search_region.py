"""The search region is the part of objective space that the known points leave undominated.

It is a union of zones {z > l}. Each l is a local lower bound (Klamroth, Lacour and Vanderpooten,
2015), and is called the zone's corner here.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from operator import le, lt

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector, VectorSet
from moilfp_verify.model.limits import Floor
from moilfp_verify.solver.tasks import ShouldStop, check_stop, never
from moilfp_verify.solver.zones.grouping import nearest
from moilfp_verify.solver.zones.splitting import parts

UNBOUNDED = -math.inf


def zone_of(corner: Vector) -> Zone:
    return tuple(None if isinstance(value, float) else Floor(value, True) for value in corner)


def zone_goal(corner: Vector) -> Goal:
    return Goal(zone_of(corner))


def corner_of(zone: Zone | None) -> Vector:
    return tuple(floor.value if floor else UNBOUNDED for floor in zone or ())


class SearchRegion:
    """It starts as all of objective space. A zone within a proved one is never listed."""

    def __init__(self, k: int, proved: Iterable[Vector], should_stop: ShouldStop = never) -> None:
        self.unproved, self._proved, self._should_stop = VectorSet(k), VectorSet(k), should_stop
        self._fresh: deque[Vector] = deque()
        self._taken: set[Vector] = set()
        self.needed: set[Vector] = set()  # the proved zones that the cover rests on
        for corner in proved:
            self._proved.add(corner)
        if (UNBOUNDED,) * k in self._proved:
            self.needed.add((UNBOUNDED,) * k)
        else:
            self._add((UNBOUNDED,) * k)

    def next_zone(self, *, oldest: bool = False) -> Vector | None:
        """Give the latest, or the oldest, unproved zone that has not been handed out."""
        while self._fresh:
            corner = self._fresh.popleft() if oldest else self._fresh.pop()
            if corner in self.unproved and corner not in self._taken:
                return corner
        return None

    def group_around(self, corner: Vector, count: int) -> list[Vector]:
        return nearest(self.unproved, corner, count, self._taken)

    def within(self, zones: Sequence[Zone]) -> list[Vector]:
        """Give the unproved zones within one of these that have floors for the same objectives."""
        corners = list(map(corner_of, zones))
        least = tuple(map(min, zip(*corners, strict=True)))
        unfloored, given = [i for i, floor in enumerate(zones[0]) if not floor], set(corners)
        return [
            corner
            for corner in self.unproved.at_least(least)
            if all(corner[i] == UNBOUNDED for i in unfloored)
            and (corner in given or any(all(map(le, outer, corner)) for outer in corners))
        ]

    def take(self, corners: Iterable[Vector]) -> None:
        """They are not handed out until they are given back."""
        self._taken.update(corners)

    def give_back(self, corners: Sequence[Vector]) -> None:
        self._taken.difference_update(corners)
        self._fresh += corners

    def hand_out_again(self) -> None:
        self._fresh, self._taken = deque(self.unproved), set()

    def mark_proved(self, corner: Vector) -> None:
        self.unproved.remove(corner)
        self._taken.discard(corner)
        self._proved.add(corner)
        self.needed.add(corner)

    def split(self, point: Vector) -> list[Vector]:
        """Replace the zones that hold a new point, and give them."""
        below = list(self.unproved.at_most(point))
        holding = [corner for corner in below if all(map(lt, corner, point))]
        if not holding:
            return []
        for corner, holder in parts([*below, *self._proved.at_most(point)], point, holding):
            check_stop(self._should_stop)  # with many objectives there may be millions
            if holder is None:
                self._add(corner)
            elif holder in self._proved:
                self.needed.add(holder)
        for corner in holding:
            self.unproved.remove(corner)
            self._taken.discard(corner)
        return holding

    def _add(self, corner: Vector) -> None:
        self.unproved.add(corner)
        self._fresh.append(corner)
