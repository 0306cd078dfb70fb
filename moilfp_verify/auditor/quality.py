"""How near a set of rows comes to the front: proved limits on its gap, and two indicators."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from moilfp_verify.api.solution import Solution
from moilfp_verify.auditor.arithmetic import Interval, slow
from moilfp_verify.auditor.findings import UNSETTLED, JudgedRow, Quality
from moilfp_verify.auditor.indicators import indicators
from moilfp_verify.auditor.known_front import KnownFront
from moilfp_verify.auditor.matching import Match
from moilfp_verify.model.dominance import Vector, VectorSet
from moilfp_verify.model.gap import Gap, moved
from moilfp_verify.model.numbers import Number
from moilfp_verify.model.shortfall import least_gap


class Standing(NamedTuple):
    """What one row is worth, in maximised values."""

    sure: Vector | None
    """A feasible solution is known to be at least as good."""
    possible: Vector | None
    """The most that it may turn out to be."""
    is_open: bool = False
    """Whether the row may yet prove to be no solution."""
    may_cross_zero: bool = False
    """Whether an uncertain value may be negative where a solution's is positive. That takes a
    gap above 100%, and the better the value, the larger the gap."""


def standing(front: KnownFront, row: JudgedRow, match: Match) -> Standing:
    if row.actual is not None:
        point = front.plain(row.actual)
        return Standing(point, point, is_open=row.verdict == "ambiguous")
    if match.verdict == "efficient":
        point = front.points[match.sure[0]]
        return Standing(point, point)
    if row.z is None or not match.box:
        return Standing(None, None, is_open=row.verdict in UNSETTLED)
    box = front.attainable(match.box)
    meant = front.attainable([(low, top) for low, (_, top) in zip(match.least, box, strict=True)])
    claimed = tuple(map(_least_meant, front.plain(row.z), meant))
    better = match.better
    if better is None and row.x is None:
        better = front.reaching(match.least)
    sure = None if better is None else tuple(map(min, claimed, front.points[better]))
    if row.verdict not in UNSETTLED:
        return Standing(sure, sure)
    crosses = any(
        low < min(top, 0) and values and values[-1] > 0
        for (low, top), values in zip(box, front.index.values, strict=True)
    )
    return Standing(sure, tuple(slow(max(ends)) for ends in box), sure is None, crosses)


def _least_meant(value: Number, interval: Interval) -> Number:
    """A printed 0.33 is worth 1/3 if the objective takes no other value that near."""
    least, top = interval
    return max(value, slow(least)) if least <= top else value


class Cover:
    """The points of one set of rows."""

    def __init__(self, front: KnownFront, rows: Sequence[Standing]) -> None:
        self.front = front
        self.sure = list({row.sure for row in rows if row.sure})
        self.possible = list({row.possible for row in rows if row.possible})
        self.is_open = any(row.is_open for row in rows)
        self._may_be_anything = any(row.is_open and row.possible is None for row in rows)
        self._may_cross_zero = any(row.may_cross_zero for row in rows)

    def quality(self) -> Quality:
        front = self.front
        least, furthest = least_gap(front.points, self.possible)
        most: Number | float = least
        if not front.is_whole or set(self.sure) != set(self.possible):
            most = least_gap(front.ceilings, self.sure)[0] if front.ceilings else math.inf
        if self._may_cross_zero:
            least, most = min(least, 1), most if most <= 1 else math.inf
        if self._may_be_anything:
            least, furthest = math.inf, None
        at_least, at_most = (None if size == math.inf else Fraction(size) for size in (least, most))
        limits = at_least, at_most, self._solution(furthest)
        if not (front.is_whole and front.points and self.sure):
            return Quality(*limits)
        ratio, distance, reference = indicators(self.sure, front.points)
        return Quality(*limits, ratio, distance, reference and front.plain(reference))

    def missed(self, gap: Gap) -> Solution | None:
        """The known solution that the rows miss by most, of those beyond the gap."""
        beyond = (
            [] if self._may_be_anything else self._beyond(self.front.points, self.possible, gap)
        )
        return self._solution(least_gap(beyond, self.possible)[1])

    def is_within(self, gap: Gap) -> bool:
        ceilings = self.front.ceilings
        return ceilings is not None and not self._beyond(ceilings, self.sure, gap)

    def _beyond(self, points: Sequence[Vector], cover: Sequence[Vector], gap: Gap) -> list[Vector]:
        reach = VectorSet(len(gap))
        for point in cover:
            reach.add(moved(point, gap))
        return [point for point in points if not any(reach.at_least(point))]

    def _solution(self, point: Vector | None) -> Solution | None:
        return None if point is None else self.front.solutions[self.front.points.index(point)][0]
