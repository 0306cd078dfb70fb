"""A limit on one objective: as a floor under its maximised value, and in the user's sense."""

from collections.abc import Sequence
from typing import NamedTuple

from moilfp_verify.model.digits import number_text
from moilfp_verify.model.numbers import Number
from moilfp_verify.model.problem import Objective, Problem


class Floor(NamedTuple):
    """A lower limit on a maximised objective. A greater Floor admits fewer values."""

    value: Number
    strict: bool


class Limit(NamedTuple):
    objective: int
    """Counts from 0."""
    relation: str
    """One of ">=", ">", "<=" and "<"."""
    value: Number

    def floor(self) -> Floor:
        """For a limit on the objective's bad side."""
        value = self.value if self.relation.startswith(">") else -self.value
        return Floor(value, strict=not self.relation.endswith("="))

    def text(self, name: str | None = None) -> str:
        return f"{name or f'z{self.objective + 1}'} {self.relation} {number_text(self.value)}"


def limit_of(problem: Problem, objective: int, floor: Floor, phi: Objective | None = None) -> Limit:
    """A `phi` counts as one more objective."""
    sense = (*problem.objectives, *filter(None, [phi]))[objective].sense
    side, sign = (">", 1) if sense == "max" else ("<", -1)
    return Limit(objective, side if floor.strict else f"{side}=", sign * floor.value)


def zone_limits(
    problem: Problem, zone: Sequence[Floor | None], phi: Objective | None = None
) -> list[Limit]:
    return [limit_of(problem, i, floor, phi) for i, floor in enumerate(zone) if floor is not None]
