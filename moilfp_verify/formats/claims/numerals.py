"""Numbers as a solver printed them: the value, and how many digits were shown."""

import numbers
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.model.digits import number_text, read_integer
from moilfp_verify.model.numbers import (
    MAX_DIGITS,
    Number,
    exact,
    parse_number,
    shorten,
    simplest,
)

_BITS_OF_TYPE = {"float16": 11, "float32": 24}
_BOOLEANS = {"true": "1", "false": "0"}

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eEdD]([+-]?\d{1,9}))?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+) ?//? ?([+-]?\d+)", re.ASCII)
_NUMBER_LIKE = re.compile(
    r"[+\-−–]?(?:[.,]?\d[\d.,'’/ \xa0\u202f]*(?:[ed][+\-−–]?\d+)?|nan|inf|infinity)|true|false",
    re.IGNORECASE,
)
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-. ][a-z]{3}.*|[a-z]{3}-\d\d", re.IGNORECASE)


class Numeral(NamedTuple):
    text: str
    value: Number
    last: int | None = None
    """The power of ten of the last digit shown. None if exact: a fraction, or Python's int."""
    digits: int = 0
    """Significant digits shown, trailing zeros included."""
    bits: int = 0
    """The precision of its type, if it came as a float16 or float32 and not as text."""

    @property
    def is_integer_text(self) -> bool:
        return self.text.lstrip("+-").isdigit()

    @property
    def is_scientific(self) -> bool:
        return not self.text.lstrip("+-").replace(".", "").isdigit()

    def negated(self) -> "Numeral":
        text = self.text[1:] if self.text[0] == "-" else "-" + self.text.lstrip("+")
        return self._replace(text=text, value=-self.value) if self.value else self


Cell = str | Numeral


def cell_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text


def looks_numeric(cell: Cell) -> bool:
    """Generous, so that a damaged number is reported and not taken for a title."""
    return not isinstance(cell, str) or _NUMBER_LIKE.fullmatch(cell) is not None


def are_numbers(cells: Sequence[Cell]) -> bool:
    """Whether these could be a row of claims."""
    return len(cells) > 1 and all(map(looks_numeric, cells))


def parse_numeral(text: str, bits: int = 0) -> Numeral:
    text = text.replace("−", "-").replace("–", "-")
    match = _DECIMAL.fullmatch(text) if len(text) <= MAX_DIGITS else None
    if match is None:
        return parse_numeral(_BOOLEANS[text.lower()]) if text.lower() in _BOOLEANS else _ratio(text)
    sign, whole, decimals, exponent = match.groups()
    decimals = decimals or ""
    if exponent and abs(read_integer(exponent)) > MAX_DIGITS:
        raise InputError(f"the number {shorten(text)} is past the limit of {MAX_DIGITS} digits")
    mantissa, last = (
        read_integer(sign + whole + decimals),
        read_integer(exponent or "0") - len(decimals),
    )
    value = mantissa * 10**last if last >= 0 else simplest(Fraction(mantissa, 10**-last))
    return Numeral(text, value, last, len((whole + decimals).lstrip("0")), bits)


def _ratio(text: str) -> Numeral:
    if ratio := _RATIO.fullmatch(text):
        return Numeral(text, parse_number(f"{ratio[1]}/{ratio[2]}"))
    if not text:
        raise InputError("a value is missing")
    if len(text) > MAX_DIGITS and looks_numeric(text):
        raise InputError(f"the number {shorten(text)} is past the limit of {MAX_DIGITS} digits")
    if _DATE.fullmatch(text):
        raise InputError(
            f"{shorten(text)} is a date, not a number; spreadsheets turn 1/3 into a date unless "
            "the column is text"
        )
    raise InputError(f"{shorten(text)} is not a number")


def as_cell(value: object) -> Cell:
    """What is no number becomes text, which is an error only in a column that is used."""
    if isinstance(value, str):
        return value.strip()
    if value is None:
        return ""
    kind = type(value).__name__
    if kind in ("bool", "bool_"):
        return str(value)  # unlike 0 and 1, these cannot be taken for an index
    if kind == "timedelta64":  # numpy counts it among the integers
        return f"<{kind}>"
    if isinstance(value, numbers.Rational):
        text = number_text(number := exact(value))
        return Numeral(text, number, None, len(text.lstrip("-0")) * (number.denominator == 1))
    if isinstance(value, numbers.Real):
        text = str(value)
        is_finite = text[-1].isdigit()
        return parse_numeral(text, _BITS_OF_TYPE.get(kind, 0)) if is_finite else text
    if isinstance(value, Decimal) or hasattr(value, "isoformat") or kind == "Float":
        return str(value)
    if isinstance(value, list | tuple) and all(isinstance(v, numbers.Real) for v in value):
        return f"({', '.join(map(str, value))})"  # as in a column of Optuna's constraints
    return f"<{kind}>"
