"""Exact values as floats for an axis, however large, small or close together they are."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction
from math import log10

from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from moilfp_verify.figures.text import Run, Text, linear, math
from moilfp_verify.model.numbers import Number, simplest

_PLAIN_POWERS = range(-3, 6)
_MOST_SHARED_DIGITS, _LONGEST_ORIGIN = 4, 10**20


@dataclass(frozen=True)
class Scale:
    """A value v is drawn at (v − origin) / 10^power."""

    origin: Number = 0
    power: int = 0
    is_integral: bool = False

    @classmethod
    def fitting(cls, values: Collection[Number]) -> "Scale":
        low, high = min(values, default=0), max(values, default=0)
        size, origin = max(-low, high), Fraction(0)
        if high > low and size > (high - low) * 10**_MOST_SHARED_DIGITS:
            unit = Fraction(10) ** (_magnitude(high - low) + 1)
            origin = low // unit * unit
            origin = origin if _is_short(origin) else Fraction(low)
            size = high - origin
        power = _magnitude(size) if size else 0
        power = 0 if power in _PLAIN_POWERS else power
        return cls(simplest(origin), power, not power and all(v.denominator == 1 for v in values))

    def __call__(self, value: Number) -> float:
        if not self.origin and not self.power:
            return float(value)
        return float((value - self.origin) / Fraction(10) ** self.power)

    def quantity(self, name: Text) -> Text:
        """What the axis shows, such as (Z₁ − 5000) / 10⁶."""
        if self.origin:
            short = _is_short(self.origin)
            name = linear([1], [name], -self.origin) if short else name + " less its least value"
        if not self.power:
            return name
        name = math("(") + name + math(")") if self.origin else name
        return name + math(" / 10") + Text((Run(str(self.power), "sup"),))

    def set_ticks(self, axis: Axis, most: int) -> None:
        steps = [1, 2, 5, 10]
        axis.set_major_locator(
            MaxNLocator(
                most,
                steps=steps,
                integer=self.is_integral,
                min_n_ticks=1 if self.is_integral else 2,
            )
        )


def _is_short(value: Number) -> bool:
    return max(abs(value.numerator), value.denominator) < _LONGEST_ORIGIN


def _magnitude(value: Number) -> int:
    return int((log10(value.numerator) - log10(value.denominator)) // 1)
