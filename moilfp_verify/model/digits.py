"""Long numbers to and from text, whatever limit Python sets on that.

By default `str`, `int` and `json` refuse an integer of over 4,300 digits, and a program may lower
that to 640. The limit belongs to the whole process, so it is never changed here. Each function
tries the usual way first, which costs an ordinary number nothing, and then has GMP convert.
"""

import json
import os
import re
from collections.abc import Callable
from typing import Any

from moilfp_verify.errors import InputError

MAX_PROOF_DIGITS = 100_000

_INTEGER = re.compile(r"[+-]?[0-9]+")


def number_text(value: Any) -> str:
    """What `str` gives, also for an integer or a fraction of any length."""
    try:
        return str(value)
    except ValueError:
        from gmpy2 import mpq

        return str(mpq(value.numerator, value.denominator))


def read_integer(text: str) -> int:
    """What `int` gives, also for an integer as long as a proof may hold."""
    try:
        return int(text)
    except ValueError:
        if not _INTEGER.fullmatch(text):
            raise
    from gmpy2 import mpz

    return int(mpz(_within_limit(text.removeprefix("+")), 10))


def loads(text: str | bytes) -> Any:
    """What `json.loads` gives."""
    try:
        return json.loads(text)
    except json.JSONDecodeError:
        raise
    except ValueError:
        return json.loads(text, parse_int=read_integer)


def dumps(data: Any, encode: Callable[[Any], str] = json.dumps) -> str:
    """What `encode` gives, which is a JSON encoder."""
    try:
        return encode(data)
    except ValueError:
        # The encoder has no hook for integers, so they pass through it as marked strings.
        mark = os.urandom(16).hex()
        return re.sub(f'"{mark}(-?[0-9]+)"', r"\1", encode(_marked(data, mark)))


def _marked(data: Any, mark: str) -> Any:
    if isinstance(data, dict):
        return {key: _marked(value, mark) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_marked(value, mark) for value in data]
    is_long = type(data) is int and data.bit_length() > 64
    return mark + _within_limit(number_text(data)) if is_long else data


def _within_limit(digits: str) -> str:
    if len(digits.removeprefix("-")) > MAX_PROOF_DIGITS:
        raise InputError(f"a number is past a certificate's limit of {MAX_PROOF_DIGITS:,} digits")
    return digits
