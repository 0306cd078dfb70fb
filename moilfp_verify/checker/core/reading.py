"""Lines of strict JSON, and the values in them."""

import gzip
import json
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count
from typing import Any, BinaryIO, NoReturn, TypeVar

from .faults import Refused, Rejected, quoted

MAX_LINE_BYTES = 2**29
MAX_DIGITS = 100_000

Number = int | Fraction
Lines = Iterator[tuple[int, bytes]]

T = TypeVar("T")

VARIABLE = re.compile(r"[1-9][0-9]{0,9}")
RATIO = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")


def numbered_lines(file: Any, progress: Callable[[int], None] | None) -> Lines:
    stream: BinaryIO | gzip.GzipFile = file
    if file.peek(2)[:2] == b"\x1f\x8b":
        stream = gzip.GzipFile(fileobj=file)
    try:
        for number in count(1):
            line = stream.readline(MAX_LINE_BYTES)
            if not line.endswith(b"\n"):
                break
            if progress and not number % 64 and file.seekable():
                progress(file.tell())
            yield number, line
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise Rejected("file", f"the gzip data is damaged or cut off: {error}") from None
    if len(line) == MAX_LINE_BYTES:
        raise Refused(f"line {number} is past the limit of {MAX_LINE_BYTES >> 20} MiB")
    if line:
        raise Rejected("file", "the file is cut off, or has trailing text: no newline", number)


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    if len(result) < len(pairs):
        raise Rejected("file", f"duplicate key among {[key for key, _ in pairs]!r:.200}")
    return result


def inexact(text: str) -> NoReturn:
    raise Rejected("file", f"{text:.40} is a float, not an exact number")


def long_integer(text: str) -> int:
    """Read digits, with any minus sign, in pieces that every process lets `int` convert."""
    if len(text) <= sys.int_info.str_digits_check_threshold:
        return int(text)
    if text[0] == "-":
        return -long_integer(text[1:])
    if len(text) > MAX_DIGITS:
        raise Refused(f"a number is past the limit of {MAX_DIGITS} digits")
    half = len(text) // 2
    return long_integer(text[:-half]) * int(10**half) + long_integer(text[-half:])


DECODER = json.JSONDecoder(
    object_pairs_hook=unique_keys, parse_float=inexact, parse_constant=inexact
)


def parse(line: bytes, decoder: json.JSONDecoder = DECODER) -> Any:
    try:
        text = line.decode()
        if len(text) <= MAX_DIGITS or 0 < sys.get_int_max_str_digits() <= MAX_DIGITS:
            try:
                if text.endswith("]\n") and text[0] == "[":  # only for speed: most lines are nodes
                    value, end = decoder.raw_decode(text)
                    if end == len(text) - 1:
                        return value
                return decoder.decode(text)
            except ValueError:
                pass  # a long number, or a fault that the slower decoder meets again
        return json.JSONDecoder(
            object_pairs_hook=unique_keys,
            parse_float=decoder.parse_float,
            parse_constant=decoder.parse_constant,
            parse_int=long_integer,
        ).decode(text)
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise Rejected("file", f"not valid JSON: {getattr(error, 'msg', error)}") from None
    except RecursionError:
        raise Refused("a line is nested past the limit of the JSON reader") from None


parse_short = lru_cache(maxsize=2**14)(parse)


def parse_node(line: bytes) -> Any:
    """Only for speed: the same short lines recur, and no rule changes the node that it is given."""
    return parse_short(line) if len(line) < 24 else parse(line)


def malformed(value: Any, expected: str) -> NoReturn:
    raise Rejected("file", f"expected {expected}, found {quoted(value)}")


def fields(value: Any, required: str, optional: str = "") -> dict[str, Any]:
    """An object with just these keys, which are given as words."""
    if type(value) is not dict:
        malformed(value, f"an object with the keys: {required}")
    if missing := set(required.split()) - value.keys():
        raise Rejected("file", f"missing key {min(missing)!r}")
    if unknown := value.keys() - {*required.split(), *optional.split()}:
        raise Rejected("file", f"unknown key {min(unknown)!r:.60}")
    return value


def items(value: Any, length: int | None = None) -> list[Any]:
    if type(value) is not list or length not in (None, len(value)):
        malformed(value, "a list" if length is None else f"a list of {length}")
    return value


def integer(value: Any) -> int:
    return value if type(value) is int else malformed(value, "an integer")


def integers(value: Any, length: int | None = None) -> tuple[int, ...]:
    return tuple(map(integer, items(value, length)))


def index(value: Any, size: int, what: str) -> int:
    """Turn a reference that counts from 1 into an index."""
    if type(value) is not int or not 1 <= value <= size:
        raise Rejected("file", f"{what} {quoted(value)} is out of the range 1 to {size}")
    return value - 1


def entries(value: Any, n: int, read: Callable[[Any], T]) -> dict[int, T]:
    """A vector's stated entries by index: a list of all n, or an object by variable number."""
    if type(value) is not dict:
        return dict(enumerate(map(read, items(value, n))))
    numbers = (int(key) if VARIABLE.fullmatch(key) else key for key in value)
    indices = (index(number, n, "variable") for number in numbers)
    return dict(zip(indices, map(read, value.values()), strict=True))


def nonzeros(value: Any, n: int, read: Callable[[Any], T]) -> dict[int, T]:
    return {j: entry for j, entry in entries(value, n, read).items() if entry}


def dense(stated: dict[int, int], n: int) -> tuple[int, ...]:
    vector = [0] * n
    for j, entry in stated.items():
        vector[j] = entry
    return tuple(vector)


def one_of(value: Any, *choices: Any) -> Any:
    if not any(type(value) is type(choice) and value == choice for choice in choices):
        malformed(value, " or ".join(map(json.dumps, choices)))
    return value


def rational(value: Any) -> Number:
    if type(value) is int:
        return value
    match = RATIO.fullmatch(value) if type(value) is str else None
    if not match:
        malformed(value, 'an integer or "p/q"')
    numerator = long_integer(match[1])
    return Fraction(numerator, long_integer(match[2])) if match[2] else numerator
