"""The part of objective space that a set of points leaves undominated, as a union of zones.

Zones are those of Klamroth, Lacour and Vanderpooten (2015): {z > l} for each local lower bound l,
which is called its corner here.
"""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from operator import le, lt

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector, VectorSet
from moilfp_verify.model.limits import Floor
from moilfp_verify.solver.zones.grouping import nearest

UNBOUNDED = -math.inf


def zone_of(corner: Vector) -> Zone:
    return tuple(None if isinstance(value, float) else Floor(value, True) for value in corner)


def zone_goal(corner: Vector) -> Goal:
    return Goal(zone_of(corner))


def corner_of(zone: Zone | None) -> Vector:
    return tuple(floor.value if floor else UNBOUNDED for floor in zone or ())


class SearchRegion:
    """It starts as all of objective space. A zone within a proved one is never listed."""

    def __init__(self, k: int, proved: Iterable[Vector]) -> None:
        self.unproved, self._proved = VectorSet(k), VectorSet(k)
        self._fresh: deque[Vector] = deque()
        self._taken: set[Vector] = set()
        self.needed: set[Vector] = set()
        """The proved zones that the cover rests on."""
        for corner in proved:
            self._proved.add(corner)
        if (UNBOUNDED,) * k in self._proved:
            self.needed.add((UNBOUNDED,) * k)
        else:
            self._add((UNBOUNDED,) * k)

    def next_zone(self, *, oldest: bool = False) -> Vector | None:
        """The latest, or the oldest, unproved zone that has not been handed out."""
        while self._fresh:
            corner = self._fresh.popleft() if oldest else self._fresh.pop()
            if corner in self.unproved and corner not in self._taken:
                return corner
        return None

    def group_around(self, corner: Vector, count: int) -> list[Vector]:
        return nearest(self.unproved, corner, count, self._taken)

    def within(self, zones: Sequence[Zone]) -> list[Vector]:
        """The unproved zones that lie in one of these, and have floors for the same objectives."""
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
        below += self._proved.at_most(point)
        for corner in holding:
            self.unproved.remove(corner)
            self._taken.discard(corner)
        for i, value in enumerate(point):
            # Only a zone that shares this floor can hold a new one. Sorted, it comes first.
            wider = [corner for corner in below if corner[i] == value]
            for corner in sorted((*old[:i], value, *old[i + 1 :]) for old in holding):
                holder = next((other for other in wider if all(map(le, other, corner))), None)
                if holder is None:
                    wider.append(corner)
                    self._add(corner)
                elif holder in self._proved:
                    self.needed.add(holder)
        return holding

    def _add(self, corner: Vector) -> None:
        self.unproved.add(corner)
        self._fresh.append(corner)
