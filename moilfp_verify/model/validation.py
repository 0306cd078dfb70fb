"""The checks and spellings that every way of stating a problem shares."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from enum import Enum
from typing import Literal

from moilfp_verify.errors import InputError
from moilfp_verify.model.numbers import shorten

Sense = Literal["max", "min"]
Relation = Literal["<=", ">=", "="]

MAX_VARIABLES = 500_000
MAX_OBJECTIVES = 100
MAX_CONSTRAINTS = 500_000
MAX_NONZEROS = 20_000_000
MAX_NAME = 1000

SENSES: dict[str, Sense] = {
    **dict.fromkeys(("max", "maximize", "maximise", "maximum"), "max"),
    **dict.fromkeys(("min", "minimize", "minimise", "minimum"), "min"),
}
RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(("<=", "=<", "≤", "⩽", "≦"), "<="),
    **dict.fromkeys((">=", "=>", "≥", "⩾", "≧"), ">="),
    **dict.fromkeys(("=", "=="), "="),
}


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any InputError from the block."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def checked_sense(sense: object) -> Sense:
    if isinstance(sense, Enum) and sense.name.lower() in SENSES:  # such as Pyomo's `maximize`
        sense = sense.name
    if isinstance(sense, str) and (known := SENSES.get(sense.strip().lower())):
        return known
    raise InputError(f"the sense is 'max' or 'min', not {shorten(sense)}")


def checked_relation(relation: object) -> Relation:
    if isinstance(relation, str) and (known := RELATIONS.get(relation.strip())):
        return known
    raise InputError(f"the relation is '<=', '>=' or '=', not {shorten(relation)}")


def checked_name(name: object) -> str:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"a name is text that is not blank, not {shorten(name)}")
    if len(name) > MAX_NAME:
        raise InputError(f"the name {shorten(name)} is past the limit of {MAX_NAME} characters")
    try:
        name.encode()
    except UnicodeEncodeError:
        raise InputError(f"the name {shorten(name)} is not valid Unicode") from None
    return str(name)


def optional_name(name: object) -> str | None:
    return None if name is None or (isinstance(name, str) and not name) else checked_name(name)


def check_unique(names: Iterable[str], kind: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{count} {kind} are named {shorten(name)}")


def check_size(
    variables: int = 0, objectives: int = 0, constraints: int = 0, nonzeros: int = 0
) -> None:
    for count, limit, kind in (
        (variables, MAX_VARIABLES, "variables"),
        (objectives, MAX_OBJECTIVES, "objectives"),
        (constraints, MAX_CONSTRAINTS, "constraints"),
        (nonzeros, MAX_NONZEROS, "nonzero coefficients"),
    ):
        if count > limit:
            raise InputError(f"the problem is past the limit of {limit:,} {kind}")
