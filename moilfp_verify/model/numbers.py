"""Exact numbers: an `int` where the value is whole, otherwise a `Fraction`."""

import numbers
import re
from collections.abc import Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

from moilfp_verify.errors import InputError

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
        if int(ratio[2]) == 0:
            raise InputError(f"{shown} divides by zero")
        return exact(Fraction(int(ratio[1]), int(ratio[2])))
    decimal = _DECIMAL.fullmatch(text)
    if not decimal:
        raise InputError(f"{shown!r} is not a number")
    if abs(int(decimal[2] or 0)) > MAX_DIGITS:
        raise InputError(too_long)
    return exact(Fraction(text))


def exact(value: object) -> Number:
    """Convert any Python, numpy or sympy number. A float means the decimal it prints as."""
    if type(value) is int and abs(value) < _TOO_LARGE:
        return value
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
    return int(value) if value.denominator == 1 else str(value)
