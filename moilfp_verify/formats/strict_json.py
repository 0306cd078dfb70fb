"""JSON without surprises: exact numbers, no repeated key, no NaN, bounded nesting."""

import json
import re
from collections.abc import Callable
from functools import partial
from itertools import accumulate
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.model.numbers import parse_number, shorten

MAX_DEPTH = 100

_NOT_BRACKETS = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]++', re.DOTALL)
_STEP = {"[": 1, "{": 1, "]": -1, "}": -1}


def load_json(
    text: str,
    source: str,
    *,
    number: Callable[[str], Any] | None = None,
    decimal: Callable[[str], Any] = parse_number,
) -> Any:
    """Parse `text`; errors start with `source`.

    Numbers come out as int or Fraction. If `number` is given, it gets each one as written
    instead, NaN and Infinity included. `decimal` gets only those not written as integers.
    """
    brackets = _NOT_BRACKETS.sub("", text)
    if any(depth > MAX_DEPTH for depth in accumulate(map(_STEP.__getitem__, brackets))):
        raise InputError(f"{source}: is nested past the limit of {MAX_DEPTH} levels")

    def convert(literal: str) -> Any:
        try:
            return (number or decimal)(literal)
        except InputError as error:
            raise json.JSONDecodeError(str(error), text, text.find(literal)) from None

    read = partial(
        json.loads,
        text,
        object_pairs_hook=_without_repeats,
        parse_float=convert,
        parse_constant=convert,
    )
    try:
        try:
            return read(parse_int=convert if number else None)
        except (json.JSONDecodeError, InputError):
            raise
        except ValueError:  # an integer that is too long for `int`
            return read(parse_int=parse_number)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{source}: {place}: {_cause(error)}") from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {shorten(key)} appears twice in one object")
        found[key] = value
    return found


def _cause(error: json.JSONDecodeError) -> str:
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].lstrip()
    if not after:
        return "the JSON ends too early"
    if before.endswith(",") and after[0] in "]}":
        return f"JSON allows no comma before {after[0]}"
    if after.startswith(("//", "/*", "#")):
        return "JSON allows no comments"
    if after[0] in "'“”‘’":
        return f'JSON needs straight double quotes ("), not {after[0]}'
    if after[0] in "−–":
        return f"JSON needs a plain minus (-), not {after[0]}"
    message = error.msg.removesuffix(" at").removesuffix(" starting")
    if message.startswith(("Expecting", "Extra")):
        message += f", found {shorten(after[:12])}"
    return message[0].lower() + message[1:]
