"""How far a printed number may lie from the value that it stands for.

Each number has two reaches. It surely stands for a value within the first, and no honest reading
takes it beyond the second. Between them the audit does not decide. A solver's noise depends on the
solution, so the matcher adds it to the second.
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import NamedTuple

import numpy as np
from gmpy2 import mpq

from moilfp_verify.auditor.arithmetic import Exact, fast
from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.numerals import Numeral
from moilfp_verify.model.notes import counted
from moilfp_verify.model.numbers import Number, exact

FEWEST_DIGITS = 4
"""Fewer significant digits than this are more likely short exact numbers than a format."""
_SINGLES, _SINGLE_BITS = "float32", 24
_DOUBLE_ERROR, _FLOAT_ERROR = mpq(1, 10**12), {_SINGLE_BITS: mpq(1, 2**20), 11: mpq(1, 2**9)}
"""The relative errors that a long computation may gather; of shorter floats, by their bits."""
_DOUBLE_DIGITS = 15
_MOST_EXAMINED = 200


class Tolerance(NamedTuple):
    size: Number
    is_relative: bool
    text: str

    @classmethod
    def parse(cls, given: object) -> "Tolerance":
        is_relative = isinstance(given, str) and given.strip().endswith("%")
        try:
            size = exact(str(given).strip().removesuffix("%") if is_relative else given)
        except InputError as error:
            raise InputError(f"--tolerance: {error}") from None
        if size < 0:
            raise InputError(f"--tolerance must not be negative, but is {given}")
        return cls(Fraction(size, 100) if is_relative else size, is_relative, str(given).strip())

    def reach(self, numeral: Numeral) -> "Reach":
        value = fast(numeral.value)
        size = fast(self.size) * (abs(value) if self.is_relative else 1)
        return Reach(value, size, size)

    def __str__(self) -> str:
        return f"to a tolerance of {self.text}"


class Reach(NamedTuple):
    centre: Exact
    sure: Exact = 0
    widest: Exact = 0
    float_error: Exact = 0
    """The relative error that `widest` allows for; 0 if the number is not from floating point."""
    may_drift: bool = False
    """Whether it may carry a solver's noise, as a fraction or Python's integer does not."""


@cache
def half_unit(place: int) -> Exact:
    return mpq(10) ** place / 2


class Rounding(NamedTuple):
    """To so many decimals or significant digits, whichever is coarser; 0 for neither."""

    decimals: int = 0
    digits: int = 0

    @classmethod
    def longest(cls, numerals: Sequence[Numeral]) -> "Rounding":
        """The ".0" of 1341.0 is how Python writes any whole float, so it is no digit here."""
        sizes = [(-(n.last or 0), n.digits, n.text.endswith(".0")) for n in numerals]
        decimals = max((count - is_idle for count, _, is_idle in sizes), default=0)
        digits = max((count - is_idle for _, count, is_idle in sizes), default=0)
        return cls(max(decimals, 0), max(digits, 1))

    def reach(self, numeral: Numeral) -> Exact:
        places = [-self.decimals] if self.decimals else []
        if self.digits and numeral.value:
            places.append(_magnitude(numeral) - self.digits)
        return half_unit(max(places)) if places else 0

    def __str__(self) -> str:
        kinds = zip(self, ("decimal", "significant digit"), strict=True)
        parts = [counted(count, kind) for count, kind in kinds if count]
        return "to " + " or ".join(parts) if parts else "exactly"


class ColumnPrecision:
    """The numbers that one set of rows gives for one objective."""

    def __init__(self, numerals: Sequence[Numeral], is_whole: bool, has_fractions: bool = False):
        """`is_whole`: the objective has only integer values. `has_fractions`: the rows show p/q."""
        self._is_whole, self._has_fractions = is_whole, has_fractions
        self._numerals = own = list({n.text: n for n in numerals if n.last is not None}.values())
        self.longest, self.accepted = Rounding.longest(own), Rounding()
        self.is_format_known = False
        self._are_integers = all(n.is_integer_text for n in own)
        # The short form of a double has at most 17 digits; anything longer must be its own.
        self._are_floats = all(n.digits <= 17 or _prints_as(n, _double(n)) for n in own)
        self._may_be_singles = not self._are_integers and all(map(_may_be_single, own))
        self._are_singles = self._may_be_singles and any(
            len(n.text.partition("e")[0].strip("-0.")) > 12 for n in own
        )

    def reach(self, numeral: Numeral) -> Reach:
        value, last = fast(numeral.value), numeral.last
        if last is None or (self._has_fractions and numeral.is_integer_text):
            return Reach(value)
        size, bits = abs(value), numeral.bits or _SINGLE_BITS * self._may_be_singles
        is_short_float = bits and not (self._is_whole and size < 2**bits)
        is_known_short = is_short_float and (numeral.bits or self._are_singles)
        error = _FLOAT_ERROR[bits] if is_short_float else _DOUBLE_ERROR * self._are_floats
        is_integer = self._is_whole and value.denominator == 1 and not numeral.is_scientific
        if is_integer and not is_known_short:
            # Rounding restores it, unless it passed through a float too short to hold it.
            is_large_double = size >= 2**53 and _prints_as(numeral, _double(numeral))
            lost = error * size if is_short_float or is_large_double else 0
            return Reach(value, 0, max(lost, half_unit(0)), may_drift=True)
        sure = min(self.accepted.reach(numeral), half_unit(last))
        if is_known_short:
            value, sure = _around_short_float(value, sure, bits)
        widest = max(self.longest.reach(numeral), half_unit(-self.longest.decimals))
        widest = sure if self.is_format_known else widest
        return Reach(value, sure, max(sure, widest) + error * size, error, may_drift=True)

    def signs_of_format(self, values: Sequence[Exact]) -> Iterator[Rounding | str]:
        """What each number shows that is one of these sorted values, but for its format."""
        decimals, digits = self.longest
        for numeral in islice(self._numerals, _MOST_EXAMINED if values else 0):
            value, last = fast(numeral.value), numeral.last or 0
            at = bisect_left(values, value)
            near = min(values[max(0, at - 1) : at + 1], key=lambda other: abs(value - other))
            if abs(value - near) * 2**50 <= abs(value):
                continue
            if abs(value - near) <= half_unit(last):
                if last == -decimals < 0:
                    yield Rounding(decimals=decimals)
                if numeral.digits == digits >= FEWEST_DIGITS:
                    yield Rounding(digits=digits)
            elif self._may_be_singles and abs(near) < 1e38 and _shows_single(numeral, float(near)):
                yield _SINGLES

    def accept(self, roundings: Sequence[Rounding], singles: bool = False) -> None:
        """Take the finest of these that leaves every digit of the column standing."""
        (decimals, digits), shown = self.longest, [*roundings]
        plain = [n for n in self._numerals if not n.is_scientific]
        if decimals > 1 and any(n.last == -decimals and n.text[-1] == "0" for n in plain):
            shown.append(Rounding(decimals=decimals))  # padded with zeros
        if digits >= _DOUBLE_DIGITS or any(
            n.digits == digits >= FEWEST_DIGITS and n.is_scientific for n in self._numerals
        ):
            shown.append(Rounding(digits=digits))
        self.accepted = Rounding(
            min((one.decimals for one in shown if one.decimals >= max(decimals, 1)), default=0),
            min((one.digits for one in shown if one.digits >= digits), default=0),
        )
        self._are_singles |= singles and self._may_be_singles

    def __str__(self) -> str:
        bits = max((n.bits for n in self._numerals), default=0) or _SINGLE_BITS * self._are_singles
        if bits:
            return f"as {'single' if bits == _SINGLE_BITS else 'half'}-precision floats"
        if self._are_integers and (self._is_whole or self._has_fractions or not self._numerals):
            return "exactly"
        if self.longest.digits >= _DOUBLE_DIGITS and self._are_floats:
            return "as double-precision floats"
        return str(self.accepted)


def settle_formats(columns: Sequence[ColumnPrecision], values: Sequence[Sequence[Exact]]) -> None:
    """Accept the most decimals that any column has, and what several numbers show alike.

    `values` has the sorted true values of each column's objective. A lone number that fits only a
    coarser format is as likely to be wrong as rounded.
    """
    pairs = zip(columns, values, strict=True)
    signs = Counter(sign for column, own in pairs for sign in column.signs_of_format(own))
    shown = [sign for sign, count in signs.items() if isinstance(sign, Rounding) and count >= 2]
    if (most := max(column.longest.decimals for column in columns)) > 1:
        shown.append(Rounding(decimals=most))
    for column in columns:
        column.accept(shown, singles=signs[_SINGLES] >= 3)


def _around_short_float(value: Exact, rounding: Exact, bits: int) -> tuple[Exact, Exact]:
    """The centre and the reach of the values that were stored in so many bits, then printed."""
    stored = float((np.float32 if bits == _SINGLE_BITS else np.float16)(float(value)))
    spacing = mpq(2) ** (math.frexp(stored)[1] - bits) if stored else mpq(0)
    if rounding > spacing:  # the digits do not tell which float it was
        return value, rounding + spacing / 2
    return mpq(stored), max(rounding, spacing / 2)


def _magnitude(numeral: Numeral) -> int:
    return (numeral.last or 0) + numeral.digits


def _double(numeral: Numeral) -> float:
    value = numeral.value
    return value.numerator / value.denominator if _magnitude(numeral) <= 308 else 0.0


def _prints_as(numeral: Numeral, number: float) -> bool:
    return bool(abs(mpq(number) - fast(numeral.value)) <= half_unit(numeral.last or 0))


def _may_be_single(numeral: Numeral) -> bool:
    if _magnitude(numeral) > 38:
        return False
    return numeral.digits <= 6 or _shows_single(numeral, _double(numeral))


def _shows_single(numeral: Numeral, number: float) -> bool:
    """Whether the float32 nearest a number prints so: rounded, in its shortest form or widened."""
    single, double = np.float32(number), _double(numeral)
    return _prints_as(numeral, float(single)) or double in (float(single), float(str(single)))
