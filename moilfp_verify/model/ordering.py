"""Comparing exact values quickly. Doubles settle a comparison only where that is provably right."""

import math
from collections.abc import Callable
from fractions import Fraction
from operator import eq, ge, gt, le, lt
from typing import Any

from moilfp_verify.model.numbers import Number


def approximate(value: Number | float) -> float:
    """Correctly rounded, so it never reverses the order of two values, though it may merge them."""
    if type(value) is Ordered:
        return value.double
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def _comparison(holds: Callable[[Any, Any], bool]) -> Any:
    exactly = getattr(Fraction, f"__{holds.__name__}__")
    with_itself = holds(0, 0)

    def compare(self: "Ordered", other: Any) -> bool:
        if other is self:
            return with_itself
        double = other.double if type(other) is Ordered else approximate(other)
        return holds(self.double, double) if self.double != double else exactly(self, other)

    return compare


class Ordered(Fraction):
    """A Fraction that keeps its hash and its nearest double. Zones are split by comparing."""

    __slots__ = ("_hash", "double")

    def __init__(self, *arguments: Any) -> None:
        self.double: float = approximate(Fraction(self))
        self._hash = Fraction.__hash__(self)

    def __hash__(self) -> int:  # type: ignore[override]
        return self._hash

    __eq__, __lt__, __le__, __gt__, __ge__ = map(_comparison, (eq, lt, le, gt, ge))


def ordered(point: tuple[Number, ...]) -> tuple[Number, ...]:
    return tuple(value if isinstance(value, int) else Ordered(value) for value in point)
