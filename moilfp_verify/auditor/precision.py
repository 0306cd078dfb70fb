"""How far a printed number may lie from the value that it stands for."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.numerals import DOUBLE_BITS, Numeral
from moilfp_verify.model.numbers import Number, exact

SINGLE_BITS = 24
_DOUBLE_DIGITS = 17
_ANY_DECIMALS = 400
"""Stands for a format that is known to fix significant digits."""
_EVIDENCE = 3
"""So many distinct numbers of full length show that a column has a format of its own."""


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


class Format(NamedTuple):
    """How a column was printed. Without `decimals`, it holds only exact numbers."""

    decimals: int | None = None
    digits: int = 0
    bare_digits: int = 0
    """As `digits`, but not counting trailing zeros."""
    bits: int = 0
    """Of the floats that were printed; 0 if the column shows more than any float holds."""

    def last_place(self, numeral: Numeral) -> int | None:
        """The power of ten that a number was rounded to, its dropped zeros restored.

        A file cannot say whether it fixes decimals or significant digits. The coarser of the two
        is taken, so that no right value is accused.
        """
        if numeral.last is None or self.decimals is None:
            return None
        if not numeral.value:
            return min(numeral.last, -self.decimals)
        digits = self.bare_digits if numeral.is_scientific else self.digits
        by_digits = numeral.last + numeral.digits - digits
        return min(numeral.last, max(-max(self.decimals, 0), by_digits))

    def __str__(self) -> str:
        if self.decimals is None:
            return "exactly"
        if 0 < self.bits < SINGLE_BITS:
            return "as half-precision floats"
        if self.bits == SINGLE_BITS and self.digits >= 7:
            return "as single-precision floats"
        if self.bits and self.digits >= 15:
            return "as double-precision floats"
        shown = max(self.digits, self.bare_digits)
        digits = f"{shown} significant digit" + "s" * (shown != 1)
        decimals = f"{self.decimals} decimal" + "s" * (self.decimals != 1)
        return f"to {decimals} or {digits}" if 0 < self.decimals < _ANY_DECIMALS else f"to {digits}"


@cache
def half_unit(place: int) -> Fraction:
    return Fraction(10) ** place / 2


def is_nearly_whole(value: Number) -> bool:
    """Within 10⁻⁶ of an integer, relatively, and 5·10⁻⁴ at most: the noise of a MIP solver."""
    p, q = abs(value.numerator), value.denominator
    off = min(p % q, -p % q)
    return off > 0 and off * 2000 <= q and off * 10**6 <= max(p + off, q)


def infer_formats(columns: Sequence[Iterable[Numeral]], least_digits: int = 0) -> list[Format]:
    """A column is as precise as the whole file, unless it plainly has a format of its own."""
    distinct = [list({numeral.text: numeral for numeral in column}.values()) for column in columns]
    rounded = [[numeral for numeral in column if numeral.last is not None] for column in distinct]
    telling = [[n for n in column if not is_nearly_whole(n.value)] for column in rounded]
    # 0.9999999 beside 0.3333 is noise, and no sign that the file prints seven digits.
    if not any(_decimals(numeral) >= 3 for column in telling for numeral in column):
        telling = rounded
    everything = [numeral for column in telling for numeral in column]
    shared = _longest(everything) if everything else Format()
    all_single = _are_singles([numeral for column in rounded for numeral in column])
    formats = []
    for whole, inexact, own in zip(distinct, rounded, telling, strict=True):
        if not inexact:
            formats.append(Format())
            continue
        found = _longest(own) if own and _has_own_format(own) else shared
        formats.append(
            found._replace(
                digits=max(found.digits, least_digits),
                bare_digits=max(found.bare_digits, least_digits, _plain_digits(whole)),
                decimals=_ANY_DECIMALS if least_digits else found.decimals,
                bits=_bits(inexact, all_single),
            )
        )
    return formats


def _plain_digits(column: Sequence[Numeral]) -> int:
    """%g writes 1e+06 only after 999999, so the integers beside it show its precision."""
    if all(n.digits == 1 and n.last >= 6 for n in column if n.last is not None):
        return 6
    return min(6, max((n.digits for n in column if n.last is None), default=0))


def _decimals(numeral: Numeral) -> int:
    return -(numeral.last or 0)


def _is_padded(numeral: Numeral) -> bool:
    """The ".0" of 1341.0 is how Python writes any whole float, and shows no format."""
    return numeral.zeros > 0 and (numeral.is_scientific or _decimals(numeral) > 1)


def _longest(numerals: Sequence[Numeral]) -> Format:
    decimals = max(map(_decimals, numerals))
    digits = max(n.digits - (0 if _is_padded(n) else n.zeros) for n in numerals)
    if decimals < 2 and all(n.bits for n in numerals):
        # The floats 0.5 and 1.0, never having been text, show no sign of rounding.
        return Format(_ANY_DECIMALS, _DOUBLE_DIGITS, _DOUBLE_DIGITS)
    bare = max(n.digits - (0 if n.is_scientific else n.zeros) for n in numerals)
    return Format(decimals, max(digits, 1), max(bare, 1))


def _has_own_format(column: Sequence[Numeral]) -> bool:
    own = _longest(column)
    if max(map(_decimals, column)) < 2 and not any(n.is_scientific for n in column):
        return False
    by_decimals = [n for n in column if _decimals(n) == own.decimals]
    by_digits = [n for n in column if n.digits == own.digits >= 3]
    return any(
        len(full) >= _EVIDENCE or any(map(_is_padded, full)) for full in (by_decimals, by_digits)
    )


def _bits(column: Sequence[Numeral], all_single: bool) -> int:
    if stated := [numeral.bits for numeral in column if 0 < numeral.bits < DOUBLE_BITS]:
        return min(stated)
    long = [numeral for numeral in column if numeral.digits >= 15]
    if 2 * sum(n.digits > _DOUBLE_DIGITS and not _is_double(n) for n in long) > len(long):
        return 0
    is_broken = any(numeral.value.denominator > 1 for numeral in column)
    return SINGLE_BITS if (all_single and is_broken) or _are_singles(column) else DOUBLE_BITS


def _are_singles(numerals: Sequence[Numeral]) -> bool:
    is_long = any(n.digits - n.zeros >= 8 and n.value.denominator > 1 for n in numerals)
    return is_long and all(map(_is_single, numerals))


def _is_double(numeral: Numeral) -> bool:
    if not -(10**300) < numeral.value < 10**300:
        return False
    return abs(Fraction(float(numeral.value)) - numeral.value) <= half_unit(numeral.last or 0)


def _is_single(numeral: Numeral) -> bool:
    """Whether a float32 prints so: in its shortest form, or widened to a double first."""
    import numpy as np

    if not -(10**38) < numeral.value < 10**38:
        return False
    double = float(numeral.value)
    single = np.float32(double)
    return double in (float(single), float(str(single)))
