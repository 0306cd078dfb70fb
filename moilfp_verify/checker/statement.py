"""What a certificate is about: the problem, and its integer normal form."""

import json
import math
from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from pathlib import Path
from typing import Any

from .faults import Refused, Rejected, show
from .reading import Number, fields, index, items, malformed, one_of, parse, rational, unique_keys

Row = tuple[int, ...]  # (a_1, ..., a_n, b) for a.x <= b; or a linear form and its constant
Floor = tuple[Any, bool]  # (value, strict); a greater floor admits fewer values
NO_FLOOR: Floor = (-math.inf, True)
MAX_VARIABLES, MAX_OBJECTIVES = 10_000, 100


def dot(row: Sequence[int], x: Sequence[int]) -> int:
    total: int = sum(map(mul, row, x))
    return total


def times(factor: int, row: Sequence[int]) -> Row:
    return tuple(factor * a for a in row)


def whole(values: Sequence[Number]) -> Row:
    factor = math.lcm(*(value.denominator for value in values))
    return tuple(value.numerator * (factor // value.denominator) for value in values)


def bound_row(n: int, j: int, sign: int, value: int) -> Row:
    return (*[0] * j, sign, *[0] * (n - j - 1), sign * value)


def read_floor(relation: Any, value: Any) -> Floor:
    return rational(value), one_of(relation, ">=", ">") == ">"


def read_problem(data: Any) -> dict[str, list[Any]]:
    """The problem's content, in a form that compares equal for equal problems."""

    def parts(key: str, required: str) -> list[dict[str, Any]]:
        found = [fields(part, required, "name") for part in items(data[key])]
        for named in (data, *found):
            if type(named.get("name", "")) is not str:
                malformed(named["name"], "a name")
        return found

    def form(part: dict[str, Any], key: str, constant: str) -> list[Number]:
        return [*map(rational, items(part[key], len(variables))), rational(part[constant])]

    fields(data, "variables objectives constraints", "name")
    variables = [
        (
            v["name"],
            *(None if v[side] is None else rational(v[side]) for side in ("lower", "upper")),
        )
        for v in parts("variables", "name lower upper")
    ]
    keys = ("numerator", "numerator_constant", "denominator", "denominator_constant")
    objectives = [
        (one_of(o["sense"], "max", "min"), form(o, *keys[:2]) + form(o, *keys[2:]))
        for o in parts("objectives", " ".join(("sense", *keys)))
    ]
    constraints = [
        (one_of(c["relation"], "<=", ">=", "="), form(c, "coefficients", "rhs"))
        for c in parts("constraints", "coefficients relation rhs")
    ]
    if len(variables) > MAX_VARIABLES or len(objectives) > MAX_OBJECTIVES:
        raise Refused(f"past the limit of {MAX_VARIABLES} variables or {MAX_OBJECTIVES} objectives")
    if not variables or not objectives:
        raise Rejected("file", "a problem needs a variable and an objective")
    return {"variable": variables, "objective": objectives, "constraint": constraints}


def read_users_problem(source: Any) -> dict[str, list[Any]]:
    """Read a JSON problem, given as a path or already parsed."""

    def decimal(text: str) -> str:
        if len(text.lower().partition("e")[2]) > 5:
            raise Refused(f"the exponent of {text:.40} is past the limit")
        return str(Fraction(text))

    decoder = json.JSONDecoder(object_pairs_hook=unique_keys, parse_float=decimal)
    try:
        data = source if type(source) is dict else parse(Path(source).read_bytes(), decoder)
        return read_problem(data)
    except Rejected as error:
        raise Refused(f"{source!s:.200}: {error.fault}") from None


def same_problem(stated: dict[str, list[Any]], wanted: dict[str, list[Any]]) -> None:
    for kind, parts in stated.items():
        other = "the certificate is about another problem"
        if len(parts) != len(wanted[kind]):
            raise Rejected("problem", f"{other}: {len(parts)} {kind}s, not {len(wanted[kind])}")
        for number, (ours, theirs) in enumerate(zip(parts, wanted[kind], strict=True), 1):
            if ours != theirs:
                raise Rejected("problem", f"{other}: {kind} {number} differs")


class Statement:
    """The normal form of docs/certificate.md. `lower` and `upper` become the root box."""

    def __init__(self, problem: dict[str, list[Any]], signs: Any, require: Any) -> None:
        variables = problem["variable"]
        self.n = n = len(variables)
        self.k = len(problem["objective"])
        self.constraints: list[Row] = [
            times(sign, whole(row))
            for relation, row in problem["constraint"]
            for sign in {"<=": (1,), ">=": (-1,), "=": (1, -1)}[relation]
        ]
        self.lower: list[Any] = [v[1] if v[1] is None else math.ceil(v[1]) for v in variables]
        self.upper: list[Any] = [v[2] if v[2] is None else math.floor(v[2]) for v in variables]
        for j, (low, high) in enumerate(zip(self.lower, self.upper, strict=True)):
            if low is not None and high is not None and low > high:
                self.constraints.append(bound_row(n, j, 1, high))
                self.upper[j] = low
        self.declared_upper = [(j, v) for j, v in enumerate(self.upper) if v is not None]
        self.senses = [1 if sense == "max" else -1 for sense, _ in problem["objective"]]
        self.ratios: list[tuple[Row, Row]] = []
        for i, sign in enumerate(items(signs, self.k)):
            both = times(one_of(sign, 1, -1), whole(problem["objective"][i][1]))
            self.ratios.append((times(self.senses[i], both[: n + 1]), both[n + 1 :]))
        self.requirements = [
            (index(i, self.k, "objective"), read_floor(relation, value))
            for i, relation, value in (items(entry, 3) for entry in items(require))
        ]
        self.feasible_rows = self.constraints + [self.floor_row(*r) for r in self.requirements]

    def floor_row(self, objective: int, floor: Floor) -> Row:
        (value, strict), (above, below) = floor, self.ratios[objective]
        p, q = value.numerator, value.denominator
        *left, constant = (p * d - q * c for c, d in zip(above, below, strict=True))
        divisor = math.gcd(*left) or 1
        return (*(a // divisor for a in left), (-constant - strict) // divisor)

    def values(self, x: Sequence[int]) -> tuple[Number, ...]:
        """The maximised objective values at a feasible point."""
        z: list[Number] = []
        for i, (above, below) in enumerate(self.ratios, 1):
            p, q = dot(above, x) + above[-1], dot(below, x) + below[-1]
            if q <= 0:
                raise Rejected("coverage", f"denominator {i} lacks its stated sign at {show(x)}")
            z.append(Fraction(p, q) if p % q else p // q)
        return tuple(z)

    def users_values(self, z: Sequence[Number]) -> tuple[Number, ...]:
        return tuple(map(mul, self.senses, z))
