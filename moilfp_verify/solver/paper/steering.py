"""A callback can steer branch and cut, by keeping some of the directions of H at each cut."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Literal

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.errors import InputError
from moilfp_verify.model.digits import number_text
from moilfp_verify.model.naming import objective_index
from moilfp_verify.model.normal import IntegerPoint, form_at
from moilfp_verify.model.notes import point_text
from moilfp_verify.model.numbers import Number, simplest
from moilfp_verify.model.problem import Problem
from moilfp_verify.model.rows import Row
from moilfp_verify.model.validation import located

Effect = Literal["improves", "worsens", "unchanged"]


@dataclass(frozen=True)
class Direction:
    """An edge out of the vertex, along which one nonbasic variable rises from zero."""

    number: int
    """The variable's number in the tableau."""
    meaning: str
    """What it takes to go this way, in the user's variables, such as "x1 <= 3"."""
    effects: tuple[Effect, ...]
    """On each objective, in the user's senses."""
    rates: tuple[Number, ...]
    """The derivative of each objective, as the user wrote it, along the edge."""


@dataclass(frozen=True)
class Choice:
    """An integer solution, its objective values in the user's senses, and the directions of H."""

    x: IntegerPoint
    z: tuple[Number, ...]
    directions: tuple[Direction, ...]


Steer = Callable[[Choice], Iterable[int] | None]
"""Gives the numbers of the directions to keep, or None to keep them all."""


@dataclass(frozen=True)
class _Improving:
    objectives: tuple[int, ...]

    def __call__(self, choice: Choice) -> list[int]:
        return [
            direction.number
            for direction in choice.directions
            if all(direction.effects[i] == "improves" for i in self.objectives)
        ]


def improving(problem: Problem, objectives: Iterable[str | int] | str | int) -> Steer:
    """Steer branch and cut to keep only the directions along which some objectives improve.

    Args:
        problem: The problem that will be solved.
        objectives: One or several, by name or by number from 1. All of them must improve.

    Returns:
        A callback for `solve(steer=...)`. The directions that it drops are left open, so the
        result is incomplete as a rule, and can be resumed.

    Example:
        >>> from moilfp_verify import improving, parse_problem, solve
        >>> problem = parse_problem("max x \\n max -x \\n 0 <= x <= 2")
        >>> result = solve(problem, steer=improving(problem, 1))
        >>> result.verdict, [solution.x for solution in result.solutions]
        ('incomplete', [(2,)])
    """
    named = [objectives] if isinstance(objectives, str | int) else list(objectives)
    if not named:
        raise InputError("name at least one objective that must improve")
    with located("--improve"):
        return _Improving(tuple(objective_index(problem, objective) for objective in named))


def describe_choice(
    prepared: Prepared,
    x: IntegerPoint,
    rows: Sequence[Row],
    gammas: Mapping[int, Sequence[int]],
    scale: int,
) -> Choice:
    """`gammas` holds each direction's column of γ, times `scale`; `rows` are numbered from 1."""
    divisors = [scale * form_at(below, x) ** 2 for below in prepared.denominators]
    directions = []
    for number, column in gammas.items():
        rates = [simplest(Fraction(g, d)) for g, d in zip(column, divisors, strict=True)]
        meaning = _leaving(prepared.problem.variable_names, rows[number - 1])
        effects = tuple(map(_effect, column))
        directions.append(Direction(number, meaning, effects, prepared.in_user_senses(rates)))
    return Choice(x, prepared.in_user_senses(prepared.point(x)), tuple(directions))


def kept_directions(choice: Choice, answer: Iterable[int] | None) -> list[int]:
    """A callback's answer as sorted direction numbers."""
    offered = [direction.number for direction in choice.directions]
    if answer is None:
        return offered
    items = list(answer) if isinstance(answer, Iterable) else [answer]
    numbers = [item.number if isinstance(item, Direction) else item for item in items]
    for number in numbers:
        if isinstance(number, bool) or not isinstance(number, Integral) or number not in offered:
            raise InputError(
                f"steer must return None or direction numbers: "
                f"at x = {point_text(choice.x)} it gave "
                f"{number!r}, and the directions are {', '.join(map(str, offered))}"
            )
    return [number for number in offered if number in numbers]


def _effect(gamma: int) -> Effect:
    return "improves" if gamma > 0 else "worsens" if gamma < 0 else "unchanged"


def _leaving(names: Sequence[str], row: Row) -> str:
    """The inequality which says that the row's slack is at least 1."""
    sign = 1 if max(row.values) > 0 else -1
    text = ""
    for j, a in row.terms():
        term = names[j] if abs(a) == 1 else f"{number_text(abs(a))} {names[j]}"
        text += f" {'+' if sign * a > 0 else '-'} {term}"
    left = text[3:] if text[1] == "+" else "-" + text[3:]
    return f"{left} {'<=' if sign > 0 else '>='} {number_text(sign * (row.rhs - 1))}"
