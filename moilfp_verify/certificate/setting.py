"""The integer data that all trees of one certificate share, and the numbering of their rows."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from moilfp_verify.certificate.records import BoundProof, Claim, Goal, Region
from moilfp_verify.model.normal import Row, bound_row, floor_row, form_at, normal_form
from moilfp_verify.model.numbers import Number, simplest
from moilfp_verify.model.problem import Problem


class Setting:
    """A problem's normal form with a finite box and denominators turned positive."""

    def __init__(
        self, problem: Problem, claim: Claim, bounds: Sequence[BoundProof], signs: Sequence[int]
    ) -> None:
        self.problem, self.claim = problem, claim
        self.bounds, self.signs = tuple(bounds), tuple(signs)
        self.n, self.k = len(problem.variables), len(problem.objectives)
        self.normal = normal = normal_form(problem)
        lower, upper = list(normal.lower), list(normal.upper)
        for bound in bounds:
            (upper if bound.relation == "<=" else lower)[bound.variable] = bound.value
        self.root = Region(_finite(lower), _finite(upper))
        self.numerators, self.denominators = (
            tuple(tuple(sign * a for a in form) for sign, form in zip(signs, forms, strict=True))
            for forms in (normal.numerators, normal.denominators)
        )
        self.feasible_rows = normal.rows + tuple(
            floor_row(self.numerators[i], self.denominators[i], floor)
            for i, floor in claim.requirements
        )

    @cached_property
    def upper_rows(self) -> tuple[Row, ...]:
        declared = enumerate(self.normal.upper)
        return tuple(bound_row(self.n, j, 1, high) for j, high in declared if high is not None)

    def rows(self, goal: Goal) -> tuple[Row, ...]:
        """Rows n + 1, n + 2, ... of a tree's root. A region's rows follow them."""
        if goal.denominator is not None:
            *left, constant = self.denominators[goal.denominator]
            return (*self.normal.rows, (*left, -constant))
        if goal.zone is None:
            return self.feasible_rows + self.upper_rows
        return self.feasible_rows + tuple(
            floor_row(self.numerators[i], self.denominators[i], floor)
            for i, floor in enumerate(goal.zone)
            if floor is not None
        )

    def numbered_rows(self, goal: Goal, region: Region) -> tuple[Row, ...]:
        """Rows 1, 2, ... of a node. The slack of row r is the paper's variable x_r."""
        lower_rows = (bound_row(self.n, j, -1, low) for j, low in enumerate(self.root.lower))
        return (*lower_rows, *self.rows(goal), *region.rows)

    def point(self, x: Sequence[int]) -> tuple[Number, ...]:
        """The objective values of a feasible x, all maximised."""
        return tuple(
            simplest(Fraction(form_at(above, x), form_at(below, x)))
            for above, below in zip(self.numerators, self.denominators, strict=True)
        )

    def in_user_senses(self, point: Sequence[Number]) -> tuple[Number, ...]:
        """Turn maximised values into the user's, or back."""
        senses = (objective.sense for objective in self.problem.objectives)
        return tuple(z if sense == "max" else -z for z, sense in zip(point, senses, strict=True))


def _finite(bounds: Sequence[int | None]) -> tuple[int, ...]:
    finite = tuple(bound for bound in bounds if bound is not None)
    if len(finite) < len(bounds):
        raise ValueError("a variable has no finite bound")
    return finite
