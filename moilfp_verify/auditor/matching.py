"""Which true values the printed numbers of one set of rows stand for."""

from collections.abc import Sequence
from typing import NamedTuple

from moilfp_verify.auditor.arithmetic import SLIGHT, Box, Drift, Exact, Noise, fast
from moilfp_verify.auditor.front_index import Points
from moilfp_verify.auditor.known_front import KnownFront
from moilfp_verify.auditor.precision import (
    FEWEST_DIGITS,
    ColumnPrecision,
    Reach,
    Rounding,
    Tolerance,
    settle_formats,
)
from moilfp_verify.formats.claims.numerals import Numeral
from moilfp_verify.formats.claims.records import ClaimedRow
from moilfp_verify.model.numbers import Number

_FEW, _MOST_SIFTED = 8, 64


class Match(NamedTuple):
    """Where a vector of values stands against the listed points."""

    verdict: str
    possible: Points = ()
    """The points that it may be, on some honest reading."""
    sure: Points = ()
    """Those of them that it agrees with beyond doubt."""
    better: int | None = None
    """A point that dominates it."""
    is_only: bool = False
    """It can stand for no other nondominated point, listed or not."""
    box: Box = ()
    """The values that printed numbers may stand for."""
    least: Sequence[Exact] = ()
    """The least values that they stand for beyond doubt."""


class Matcher:
    def __init__(
        self,
        front: KnownFront,
        rows: Sequence[ClaimedRow],
        tolerance: Tolerance | None,
        known_digits: int,
    ) -> None:
        self.front = front
        values = list(zip(*(row.z for row in rows if row.z), strict=True))
        self.columns: Sequence[Tolerance | ColumnPrecision]
        if tolerance:
            self.columns = [tolerance] * len(values)
        else:
            self.columns = self._as_printed(values, known_digits)
        given: dict[int, list[Numeral]] = {}
        for row in rows:
            for e, numeral in row.eliminated:
                given.setdefault(e, []).append(numeral)
        self._eliminated = {e: tolerance or _by_itself(column) for e, column in given.items()}

    def _as_printed(
        self, values: Sequence[Sequence[Numeral]], known_digits: int
    ) -> list[ColumnPrecision]:
        has_fractions = any("/" in numeral.text for column in values for numeral in column)
        columns = [
            ColumnPrecision(column, objective.is_whole, has_fractions)
            for column, objective in zip(values, self.front.objectives, strict=False)
        ]
        if known_digits:
            for column in columns:
                column.accepted = Rounding(digits=max(known_digits, column.longest.digits))
                column.is_format_known = True
        elif columns:
            settle_formats(columns, self.front.values)
        return columns

    def widest_box(
        self, z: Sequence[Numeral], noise: Sequence[Noise], drift: Sequence[Drift]
    ) -> Box:
        return _widest_box(self._reaches(z), noise, drift)

    def match_printed(self, z: Sequence[Numeral]) -> Match:
        front, reaches = self.front, self._reaches(z)
        widest = _widest_box(reaches, front.most_noise, front.most_drift)
        possible, sure_box = front.within(widest), _sure_box(reaches, front.most_noise)
        if len(possible) <= _MOST_SIFTED:  # a ratio drifts less where its denominator is larger
            possible = [point for point in possible if self._may_be(reaches, point)]
        if not len(possible):
            return self._unlisted(widest, sure_box)
        sure = front.within(sure_box) if len(possible) > 1 else possible
        if len(sure) <= _FEW:
            sure = [
                point
                for point in sure
                if _holds(_sure_box(reaches, front.noise[point]), front.index.points[point])
            ]
        is_covered = front.covers(widest)
        if len(sure) == 1 and front.is_proved(sure[0]):
            is_only = len(possible) == 1 and (
                is_covered or all(low == high for low, high in front.attainable(widest))
            )
            return Match("efficient", possible, sure, is_only=is_only)
        verdict, least = "ambiguous" if is_covered else "undecided", [low for low, _ in sure_box]
        return Match(verdict, possible, sure, box=widest, least=least)

    def _may_be(self, reaches: Sequence[Reach], point: int) -> bool:
        front = self.front
        return (drift := front.drift[point]) == front.most_drift or _holds(
            _widest_box(reaches, front.most_noise, drift), front.index.points[point]
        )

    def match_exact(self, z: Sequence[Number]) -> Match:
        box = [(value, value) for value in self.front.maximised(z)]
        if not len(points := self.front.within(box)):
            return self._unlisted(box, box)
        verdict = "efficient" if self.front.is_proved(points[0]) else "undecided"
        return Match(verdict, points, points, is_only=True)

    def _unlisted(self, widest: Box, sure: Box) -> Match:
        """For values that are no listed point on any reading."""
        front, least = self.front, [low for low, _ in sure]
        better = None if front.is_whole else front.dominating(widest)
        verdict = "undecided"
        if better is None and front.covers(widest):  # a fault in any case, named as the digits read
            verdict, better = "unattained", front.reaching(least)
        return Match(
            verdict if better is None else "dominated", better=better, box=widest, least=least
        )

    def agrees(
        self, z: Sequence[Numeral], x: Sequence[Number], actual: Sequence[Number], *, excuses: bool
    ) -> bool | None:
        """Whether z gives the values of x; None if only on a doubtful reading.

        With `excuses`, a little of a solver's noise is no doubt.
        """
        reaches, point = self._reaches(z), self.front.maximised(actual)
        if all(reach.centre == value for reach, value in zip(reaches, point, strict=True)):
            return True
        noise, drift = self.front.noise_at(x, point), self.front.drift_at([x])
        if _holds(
            _sure_box(list(map(_excused, reaches, drift)) if excuses else reaches, noise), point
        ):
            return True
        return None if _holds(_widest_box(reaches, noise, drift), point) else False

    def agrees_with_definition(
        self,
        e: int,
        numeral: Numeral,
        actual: Number,
        leeway: Number,
        drift: Drift,
        *,
        excuses: bool,
    ) -> bool | None:
        """The same for an eliminated variable, which like any variable has some leeway."""
        reach = self._eliminated[e].reach(numeral)
        distance = abs(reach.centre - fast(actual))
        sure = _excused(reach, drift).sure if excuses else reach.sure
        if distance <= sure + max(fast(leeway), abs(reach.centre) / 2**48):
            return True
        return None if distance <= reach.widest + _drift_of(reach, drift) else False

    def _reaches(self, z: Sequence[Numeral]) -> list[Reach]:
        reaches = [column.reach(numeral) for column, numeral in zip(self.columns, z, strict=True)]
        pairs = zip(self.front.objectives, reaches, strict=True)
        return [r if o.sense > 0 else Reach(-r.centre, *r[1:]) for o, r in pairs]


def _by_itself(numerals: Sequence[Numeral]) -> ColumnPrecision:
    """No front shows how an eliminated variable was rounded, so its column must."""
    column = ColumnPrecision(numerals, is_whole=False)
    decimals, digits = column.longest
    column.accept([Rounding(decimals, digits if decimals and digits >= FEWEST_DIGITS else 0)])
    return column


def _drift_of(reach: Reach, drift: Drift) -> Exact:
    return drift.at(abs(reach.centre) + reach.widest) if reach.may_drift else 0


def _excused(reach: Reach, drift: Drift) -> Reach:
    """Noise is not added to rounding, since the sum would excuse a wrong last digit."""
    return reach._replace(sure=max(reach.sure, min(_drift_of(reach, drift), SLIGHT)))


def _sure_box(reaches: Sequence[Reach], noise: Sequence[Noise]) -> Box:
    return [
        (centre - (size := sure + double if error else sure), centre + size)
        for (centre, sure, _, error, _), (double, _) in zip(reaches, noise, strict=True)
    ]


def _widest_box(reaches: Sequence[Reach], noise: Sequence[Noise], drift: Sequence[Drift]) -> Box:
    box = []
    for reach, (double, cancelled), own in zip(reaches, noise, drift, strict=True):
        size = reach.widest + _drift_of(reach, own)
        if reach.float_error:
            size += double + reach.float_error * cancelled
        box.append((reach.centre - size, reach.centre + size))
    return box


def _holds(box: Box, point: Sequence[Exact]) -> bool:
    return all(low <= value <= high for value, (low, high) in zip(point, box, strict=True))
