"""A claimed row with its verdict."""

from collections.abc import Sequence
from typing import NamedTuple

from moilfp_verify.api.result import Solution
from moilfp_verify.auditor.feasibility import Violation
from moilfp_verify.model.notes import point_text
from moilfp_verify.model.numbers import Number
from moilfp_verify.model.problem import Problem

WRONG = ("dominated", "infeasible", "unattained", "wrong-value")
UNSETTLED = ("ambiguous", "undecided")

WIDE = 12
"""With more variables than this, a solution shows only those that are not zero."""


class Row(NamedTuple):
    """Values are in the problem's own order and senses."""

    place: str
    """Such as "line 7"."""
    set: int
    verdict: str
    x: tuple[Number, ...] | None
    z: tuple[Number, ...] | None
    """As claimed."""
    printed: tuple[str, ...] | None
    """`z` as it was written."""
    detail: str = ""
    actual: tuple[Number, ...] | None = None
    """The true values of `x`, if it is feasible."""
    matches: tuple[Solution, ...] = ()
    """A solution of the point that the row is; of the first few, if it is ambiguous."""
    dominated_by: Solution | None = None
    violations: tuple[Violation, ...] = ()
    duplicate_of: str | None = None


def x_text(problem: Problem, x: Sequence[Number]) -> str:
    if len(x) <= WIDE:
        return f"x = {point_text(x)}"
    pairs = zip(problem.variables, x, strict=True)
    return " ".join([f"{variable.name}={value}" for variable, value in pairs if value]) or "x = 0"


def solution_text(problem: Problem, solution: Solution) -> str:
    return f"{point_text(solution.values)} at {x_text(problem, solution.x)}"
