"""From a claimed vector to the exact box of maximised values that it may stand for."""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from gmpy2 import mpq

from moilfp_verify.auditor.precision import (
    SINGLE_BITS,
    Format,
    Tolerance,
    half_unit,
    is_nearly_whole,
)
from moilfp_verify.certificate.setting import Setting
from moilfp_verify.formats.claims.numerals import DOUBLE_BITS, Numeral
from moilfp_verify.model.numbers import Number

Exact = Any
"""A gmpy2 rational, which compares many times faster than a Fraction."""

Interval = tuple[Exact, Exact]
Box = Sequence[Interval]

# The relative error of a float that was computed: always allowed, and allowed at most.
_FLOAT_ERROR = {
    0: (mpq(0), mpq(0)),
    DOUBLE_BITS: (mpq(1, 2**51), mpq(1, 10**12)),
    SINGLE_BITS: (mpq(1, 2**23), mpq(1, 2**21)),
    11: (mpq(1, 2**11), mpq(1, 2**10)),
}


class Source(NamedTuple):
    """The column of claimed values that an objective takes, and the sign it is given."""

    column: int
    sign: int = 1


Arrangement = Sequence[Source]


def fast(value: Number) -> Exact:
    return mpq(value.numerator, value.denominator)


@cache
def _fast_half_unit(place: int) -> Exact:
    return fast(half_unit(place))


def greatest_denominators(setting: Setting) -> list[int]:
    """No value of objective i has a denominator above the i-th of these."""
    bounds = list(zip(setting.root.lower, setting.root.upper, strict=True))
    limits = []
    for *slopes, constant in setting.denominators:
        ends = [(a * low, a * high) for a, (low, high) in zip(slopes, bounds, strict=True)]
        limits.append(max(1, *(abs(constant + sum(map(end, ends))) for end in (min, max))))
    return limits


class Ruler:
    def __init__(self, setting: Setting, formats: Sequence[Format], tolerance: Tolerance | None):
        self.senses = [1 if o.sense == "max" else -1 for o in setting.problem.objectives]
        self.denominators = greatest_denominators(setting)
        self._formats, self._tolerance = formats, tolerance
        # Two values of an objective differ by at least four times this.
        self._safe = [mpq(1, 4 * d * d) for d in self.denominators]

    def maximised(self, z: Sequence[Number]) -> tuple[Exact, ...]:
        return tuple([sense * fast(value) for sense, value in zip(self.senses, z, strict=True)])

    def box(self, z: Sequence[Numeral], arrangement: Arrangement) -> Box:
        return [self.interval(z, i, source) for i, source in enumerate(arrangement)]

    def interval(self, z: Sequence[Numeral], objective: int, source: Source) -> Interval:
        low, high = self._around(z[source.column], self._formats[source.column], objective)
        return (low, high) if source.sign == self.senses[objective] else (-high, -low)

    def _around(self, numeral: Numeral, format: Format, objective: int) -> Interval:
        value = fast(numeral.value)
        if tolerance := self._tolerance:
            reach = fast(tolerance.size) * (abs(value) if tolerance.is_relative else 1)
            return value - reach, value + reach
        place = format.last_place(numeral)
        if place is None:
            return value, value
        least, most = _FLOAT_ERROR[format.bits]
        size = abs(value)
        reach = _fast_half_unit(place) + max(least * size, min(most * size, self._safe[objective]))
        low, high = value - reach, value + reach
        if is_nearly_whole(numeral.value):
            whole = mpq(round(numeral.value))
            # Only where the objective can take no other value so near to that integer.
            if 2 * self.denominators[objective] * abs(value - whole) < 1:
                return min(low, whole), max(high, whole)
        return low, high
