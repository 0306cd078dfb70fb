"""Exact numbers: an `int` where the value is whole, otherwise a `Fraction`."""

import numbers
import re
from collections.abc import Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.model.digits import number_text, read_integer

Number = int | Fraction

MAX_DIGITS = 1000

_DECIMAL = re.compile(r"[+-]?(\d++\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)\s*/\s*([+-]?\d+)", re.ASCII)
_TOO_LARGE = 10**MAX_DIGITS


def simplest(value: Number) -> Number:
    return value.numerator if value.denominator == 1 else value


def parse_number(text: str) -> Number:
    """Read an integer, a decimal or "p/q" exactly: 0.1 is 1/10."""
    if len(text) < 20 and text.isascii() and text.removeprefix("-").isdigit():
        return int(text)
    text = text.strip().replace("−", "-")
    shown = text if len(text) <= 30 else text[:27] + "..."
    too_long = f"the number {shown} is past the limit of {MAX_DIGITS} digits"
    if len(text) > 2 * MAX_DIGITS + 3:
        raise InputError(too_long)
    if ratio := _RATIO.fullmatch(text):
        above, below = map(read_integer, ratio.groups())
        if below == 0:
            raise InputError(f"{shown} divides by zero")
        return exact(Fraction(above, below))
    decimal = _DECIMAL.fullmatch(text)
    if not decimal:
        raise InputError(f"{shown!r} is not a number")
    if abs(read_integer(decimal[2] or "0")) > MAX_DIGITS:
        raise InputError(too_long)
    return exact(Fraction(Decimal(text)))


def exact(value: object) -> Number:
    """Convert any Python, numpy or sympy number. A float means the decimal it prints as."""
    if type(value) is int and abs(value) < _TOO_LARGE:
        return value
    if type(value) is float and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if isinstance(value, bool):
        raise InputError(f"{value} is not a number")
    if isinstance(value, numbers.Rational):
        fraction = Fraction(int(value.numerator), int(value.denominator))
        if max(abs(fraction.numerator), fraction.denominator) >= _TOO_LARGE:
            raise InputError(f"a number is past the limit of {MAX_DIGITS} digits")
        return simplest(fraction)
    if isinstance(value, str | Decimal | numbers.Number):
        return parse_number(str(value))
    if getattr(value, "is_Float", False):
        return parse_number(str(value))
    raise InputError(f"{shorten(value)} is not a number")


def nearby_fraction(value: Number) -> Fraction | None:
    """The simple fraction whose nearest double prints as this long decimal, if there is one.

    Programs print doubles with 12 digits or more. The fewer the digits, the simpler the
    fraction must be, so that about one in a million measured values meets one by chance.

    >>> [nearby_fraction(parse_number(text)) for text in ("0.3333333333333333", "0.333")]
    [Fraction(1, 3), None]
    """
    above, below = abs(value.numerator), value.denominator
    if below == 1 or not 10**9 < above * below < 10**150:
        return None
    shifted, rest = divmod(above * 10 ** below.bit_length(), below)
    digits = len(str(shifted).rstrip("0"))
    if rest or digits < 10:
        return None
    digits = max(digits, 12)  # a writer drops closing zeros
    short_decimal = Decimal(f"{above / below:.10g}").as_integer_ratio()
    for p, q in (short_decimal, _last_convergent(above, below, 10 ** (min(digits, 16) - 7))):
        printed = Decimal(f"{p / q:.{digits - 1}e}").as_integer_ratio()
        if printed == (above, below) != (p, q):
            return Fraction(p if value > 0 else -p, q)
    return None


def _last_convergent(above: int, below: int, most: int) -> tuple[int, int]:
    """The last p/q of the continued fraction of above/below whose p·q is at most `most`."""
    p, q, old_p, old_q = above // below, 1, 1, 0
    while rest := above % below:
        above, below = below, rest
        new_p, new_q = above // below * p + old_p, above // below * q + old_q
        if new_p * new_q > most:
            break
        p, q, old_p, old_q = new_p, new_q, p, q
    return p, q


def as_tuple(values: Any, expected: str) -> tuple[Any, ...]:
    """Text, sets and mappings can be iterated over, but not in the way that was meant."""
    if not isinstance(values, str | bytes | Mapping | Set):
        try:
            items = iter(values)
        except TypeError:
            pass
        else:
            return tuple(items)
    raise InputError(f"expected {expected}, not {shorten(values)}")


def exact_vector(values: object) -> tuple[Number, ...]:
    vector = as_tuple(values, "a list of numbers")
    if set(map(type, vector)) == {int} and -_TOO_LARGE < min(vector) <= max(vector) < _TOO_LARGE:
        return vector
    converted = []
    try:
        for value in vector:
            converted.append(exact(value))
    except InputError as error:
        raise InputError(f"entry {len(converted) + 1}: {error}") from None
    return tuple(converted)


def shorten(value: object) -> str:
    """A user's value, fit for a message."""
    try:
        text = repr(value[:50] if isinstance(value, str | list | tuple) else value)
    except ValueError:  # an integer too long to print
        return "a very long value"
    return text if len(text) <= 45 else text[:42] + "..."


def to_json(value: Number) -> int | str:
    return int(value) if value.denominator == 1 else number_text(value)
