"""A zone that a run has closed is indexed here, to be reused by whatever needs a part of it."""

import math
from collections import defaultdict
from itertools import zip_longest

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector, VectorSet


def holds(outer: Zone, inner: Zone) -> bool:
    pairs = zip_longest(outer, inner)
    return all(a is None or (b is not None and a <= b) for a, b in pairs)


class ClosedZones:
    """`width` is the most floors that a zone has. Indexing waits for the first question."""

    def __init__(self, width: int) -> None:
        self._width, self._corners = width, VectorSet(width)
        self._goals: defaultdict[Vector, list[tuple[Zone, Goal]]] = defaultdict(list)
        self._new: list[Goal] = []

    def add(self, goal: Goal) -> None:
        self._new.append(goal)

    def holder(self, zone: Zone) -> Goal | None:
        """Give a closed goal whose zone holds this one."""
        while self._new:
            for closed in (goal := self._new.pop()).zones:
                self._corners.add(corner := self._corner(closed))
                self._goals[corner].append((closed, goal))
        below = self._corners.at_most(self._corner(zone))
        pairs = (pair for corner in below for pair in self._goals[corner])
        return next((goal for closed, goal in pairs if holds(closed, zone)), None)

    def _corner(self, zone: Zone) -> Vector:
        values = [floor.value if floor else -math.inf for floor in zone]
        return (*values, *[-math.inf] * (self._width - len(zone)))
