"""Long decimals that may stand for simple fractions, as 0.3333333333333333 does for 1/3."""

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from moilfp_verify.errors import InputError
from moilfp_verify.model.notes import warn
from moilfp_verify.model.numbers import Number, nearby_fraction, shorten, simplest

DecimalsChoice = Literal["exact", "fractions"] | None


def checked_choice(choice: str | None) -> str | None:
    if choice not in (None, "exact", "fractions"):
        raise InputError(f"decimals is 'exact' or 'fractions', not {shorten(choice)}")
    return choice


def is_float_type(kind: type) -> bool:
    """Python's, numpy's or sympy's."""
    is_real = issubclass(kind, numbers.Real) and not issubclass(kind, numbers.Rational)
    return is_real or getattr(kind, "is_Float", False) is True


def _nearby_difference(width: Number, end: Number) -> Fraction | None:
    size = max(width, -width, end, -end)
    if isinstance(width, int) or not 1e-100 < size < 10**9:
        return None
    short_decimal = round(width, 9 - math.floor(math.log10(size)))
    for fraction in (short_decimal, width.limit_denominator(math.isqrt(10**9 // size))):
        if fraction and 0 < abs(fraction - width) <= size / 2**51:
            return fraction
    return None


class Decimals:
    """Reads them as the user chose. Without a choice they stay exact, and one is remembered."""

    def __init__(self, choice: str | None) -> None:
        self._choice = checked_choice(choice)
        self._example: tuple[Number, Fraction] | None = None

    def read(self, value: Number) -> Number:
        return self._settle(value, nearby_fraction)

    def read_width(self, width: Number, end: Number) -> Number:
        """A range is written as one end and a width, which is a difference of two doubles.

        So 0.1 to 0.3 has the width 0.19999999999999998, though that is not the nearest to 0.2.
        """
        return self._settle(width, lambda value: _nearby_difference(value, end))

    def _settle(self, value: Number, nearby: Callable[[Number], Fraction | None]) -> Number:
        if self._choice == "fractions":
            return simplest(nearby(value) or value)
        if self._choice is None and not self._example and (fraction := nearby(value)):
            self._example = value, fraction
        return value

    def note(self, option: str) -> str | None:
        """What to tell a user who did not choose, and can do so by `option`."""
        if self._example is None:
            return None
        value, fraction = self._example
        written = Decimal(value.numerator) / value.denominator
        return (
            f"{written:g} was read exactly, though it looks like a rounded {fraction}; "
            f"to read all such numbers as fractions give {option}"
        )

    def warn(self) -> None:
        if note := self.note('decimals="fractions"'):
            warn(note)
