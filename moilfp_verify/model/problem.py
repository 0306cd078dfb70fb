"""A problem as the user states it."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from moilfp_verify.model.numbers import Number, simplest

Sense = Literal["max", "min"]
Relation = Literal["<=", ">=", "="]


def evaluate(coefficients: Sequence[Number], x: Sequence[Number]) -> Number:
    return sum(a * value for a, value in zip(coefficients, x, strict=True) if value)


@dataclass(frozen=True)
class Variable:
    """An integer variable. A bound of None is absent."""

    name: str
    lower: Number | None = 0
    upper: Number | None = None


@dataclass(frozen=True)
class Objective:
    """(numerator·x + numerator_constant) / (denominator·x + denominator_constant)."""

    sense: Sense
    numerator: tuple[Number, ...]
    numerator_constant: Number
    denominator: tuple[Number, ...]
    denominator_constant: Number
    name: str | None = None

    @property
    def is_linear(self) -> bool:
        return not any(self.denominator)

    def value(self, x: Sequence[Number]) -> Number:
        above = evaluate(self.numerator, x) + self.numerator_constant
        below = evaluate(self.denominator, x) + self.denominator_constant
        return simplest(Fraction(above, below))


@dataclass(frozen=True)
class Constraint:
    coefficients: tuple[Number, ...]
    relation: Relation
    rhs: Number
    name: str | None = None


@dataclass(frozen=True)
class Problem:
    variables: tuple[Variable, ...]
    objectives: tuple[Objective, ...]
    constraints: tuple[Constraint, ...] = ()
    name: str | None = None

    @property
    def variable_names(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.variables)

    @property
    def objective_names(self) -> tuple[str, ...]:
        return tuple(o.name or f"z{i}" for i, o in enumerate(self.objectives, 1))

    def values(self, x: Sequence[Number]) -> tuple[Number, ...]:
        """The objective values at x, in the user's senses."""
        return tuple(objective.value(x) for objective in self.objectives)
