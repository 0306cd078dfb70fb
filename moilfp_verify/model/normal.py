"""The integer normal form: rows a·x <= b and maximised ratios, all with integer data."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import mul
from typing import NamedTuple

from moilfp_verify.model.numbers import Number
from moilfp_verify.model.problem import Problem

Row = tuple[int, ...]
"""(a_1, ..., a_n, b), meaning a·x <= b."""

Form = tuple[int, ...]
"""(c_1, ..., c_n, constant), meaning c·x + constant."""

IntegerPoint = tuple[int, ...]


class Floor(NamedTuple):
    """A lower limit on a maximised objective. A greater Floor admits fewer values."""

    value: Number
    strict: bool


def scaled(values: Sequence[Number]) -> tuple[int, ...]:
    """Clear denominators. Integer data stay as written, so tableaux match the paper's."""
    factor = math.lcm(*(value.denominator for value in values))
    return tuple(int(value * factor) for value in values)


def negated(values: Iterable[int]) -> tuple[int, ...]:
    return tuple(-value for value in values)


def bound_row(n: int, variable: int, sign: int, value: int) -> Row:
    """x <= value for sign 1, x >= value for sign -1. `variable` counts from 0."""
    return (*(0,) * variable, sign, *(0,) * (n - variable - 1), sign * value)


def form_at(form: Form, x: Sequence[int]) -> int:
    total: int = sum(map(mul, form, x))
    return total + form[-1]


def slack_at(row: Row, x: Sequence[int]) -> int:
    total: int = sum(map(mul, row, x))
    return row[-1] - total


@lru_cache(maxsize=1024)  # neighbouring zones share floors
def floor_row(numerator: Form, denominator: Form, floor: Floor) -> Row:
    """The row that an integer point with a positive denominator meets iff it clears `floor`."""
    p, q = floor.value.numerator, floor.value.denominator
    *left, constant = [p * d - q * c for c, d in zip(numerator, denominator, strict=True)]
    divisor = math.gcd(*left) or 1
    return (*[a // divisor for a in left], (-constant - floor.strict) // divisor)


@dataclass(frozen=True)
class NormalForm:
    """Denominators have the sign the user wrote; a `Setting` makes them positive."""

    rows: tuple[Row, ...]
    lower: tuple[int | None, ...]
    upper: tuple[int | None, ...]
    numerators: tuple[Form, ...]
    denominators: tuple[Form, ...]


def normal_form(problem: Problem) -> NormalForm:
    n = len(problem.variables)
    rows = []
    for constraint in problem.constraints:
        row = scaled((*constraint.coefficients, constraint.rhs))
        if constraint.relation != ">=":
            rows.append(row)
        if constraint.relation != "<=":
            rows.append(negated(row))
    lower = [None if v.lower is None else math.ceil(v.lower) for v in problem.variables]
    upper = [None if v.upper is None else math.floor(v.upper) for v in problem.variables]
    for j, (low, high) in enumerate(zip(lower, upper, strict=True)):
        if low is not None and high is not None and low > high:
            # Crossed bounds become a row, so that no box is ever empty.
            rows.append(bound_row(n, j, 1, high))
            upper[j] = low
    numerators, denominators = [], []
    for o in problem.objectives:
        both = scaled((*o.numerator, o.numerator_constant, *o.denominator, o.denominator_constant))
        numerators.append(both[: n + 1] if o.sense == "max" else negated(both[: n + 1]))
        denominators.append(both[n + 1 :])
    return NormalForm(
        tuple(rows), tuple(lower), tuple(upper), tuple(numerators), tuple(denominators)
    )
