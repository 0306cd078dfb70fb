"""The search that both peers run: zones over an integer solver, with no proof.

It shares no code with moilfp. Its input is the file that `peers.py` writes, with integer rows,
maximised objectives and positive denominators. It prints the points that it finds, as JSON.
"""

import argparse
import json
import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import ge, lt, mul
from pathlib import Path
from typing import NamedTuple, Protocol

Form = list[int]  # coefficients, then a constant
Vector = tuple[Fraction | float, ...]  # maximised values; a zone's floor may be -inf
Point = list[int]

LEXICOGRAPHIC_STEPS = ("weighted", "two-solves")
# A solver's tolerance may let a point fall outside its zone. The floors are then raised by these
# shares of their largest coefficient, in turn.
MARGINS = (0, 1e-6, 1e-5, 1e-4, 1e-3)


class OutOfTime(Exception):
    pass


class Row(NamedTuple):
    indices: list[int]
    values: list[int]
    low: int | None
    high: int | None


@dataclass
class Problem:
    domains: list[list[int]]
    rows: list[Row]
    ratios: list[tuple[Form, Form]]
    senses: list[int]

    def point(self, x: Point) -> Vector:
        pairs = [(value(above, x), value(below, x)) for above, below in self.ratios]
        return tuple(Fraction(p, q) if p % q else p // q for p, q in pairs)


class Solver(Protocol):
    """It builds the problem's rows once, and keeps them."""

    def maximise(
        self, objective: Form, floors: Sequence[Row], start: Point | None, seconds: float
    ) -> Point | None:
        """An optimum that meets `floors` too, or None if there is none. It may be `OutOfTime`."""


def value(form: Form, x: Point) -> int:
    return sum(map(mul, form, x)) + form[-1]


def floor_row(ratio: tuple[Form, Form], level: Fraction, *, strict: bool, margin: float = 0) -> Row:
    *left, constant = (
        level.denominator * c - level.numerator * d for c, d in zip(*ratio, strict=True)
    )
    divisor = math.gcd(*left) or 1
    low = -((constant - strict) // divisor) + math.ceil(margin * max(map(abs, left)) / divisor)
    return Row([j for j, a in enumerate(left) if a], [a // divisor for a in left if a], low, None)


class Search:
    def __init__(self, problem: Problem, solver: Solver, step: str, seconds: float) -> None:
        self.problem, self.solver, self.step = problem, solver, step
        self.deadline = time.monotonic() + seconds
        self.is_linear = not any(any(below[:-1]) for _, below in problem.ratios)
        self.first, *others = (above for above, _ in problem.ratios)
        self.rest = [sum(form[j] for form in others) for j in range(len(self.first))]
        widths = (high - low for low, high in problem.domains)
        weight = 1 + sum(map(mul, map(abs, self.rest), widths))
        self.weighted = [weight * a + b for a, b in zip(self.first, self.rest, strict=True)]
        self.front: list[Vector] = []
        self.strays, self.last_found = 0, math.inf

    def maximise(
        self, objective: Form, floors: list[Row], start: Point | None = None
    ) -> Point | None:
        if (seconds := self.deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return self.solver.maximise(objective, floors, start, seconds)

    def linearised(self, zone: Vector) -> Form:
        """The sum of N - level * D, at levels near those that the zone's points will have."""
        latest = self.front[-1] if self.front else (0,) * len(zone)
        levels = [
            float(z if low == -math.inf else low) for low, z in zip(zone, latest, strict=True)
        ]
        terms = list(zip(self.problem.ratios, levels, strict=True))
        return [
            round(100 * sum(above[j] - level * below[j] for (above, below), level in terms))
            for j in range(len(self.first))
        ]

    def good_point(self, zone: Vector, floors: list[Row]) -> Point | None:
        """With linear objectives, the best for the first and then for the sum of the others."""
        if not self.is_linear:
            return self.maximise(self.linearised(zone), floors)
        if self.step == "weighted":
            return self.maximise(self.weighted, floors)
        if (x := self.maximise(self.first, floors)) is None:
            return None
        held = floor_row(self.problem.ratios[0], self.problem.point(x)[0], strict=False)
        return self.maximise(self.rest, [*floors, held], x) or x

    def point_in(self, zone: Vector) -> Vector | None:
        for margin in MARGINS:
            floors = [
                floor_row(ratio, level, strict=True, margin=margin)
                for ratio, level in zip(self.problem.ratios, zone, strict=True)
                if level != -math.inf
            ]
            if (x := self.good_point(zone, floors)) is None:
                return None
            if all(map(lt, zone, z := self.problem.point(x))):
                return z
            self.strays += 1
        raise SystemExit("the solver keeps giving points outside their zone")

    def run(self) -> None:
        zones: list[Vector] = [(-math.inf,) * len(self.problem.ratios)]
        empty: list[Vector] = []
        while zones:
            if (z := self.point_in(zone := zones[-1])) is None:
                empty.append(zones.pop())
                continue
            if self.is_linear:  # nothing in the zone has a greater first value
                empty.append((z[0], *zone[1:]))
            self.front = [*(y for y in self.front if not within(z, y)), z]
            self.last_found = time.process_time()
            zones = split(zones, z, empty)


def within(zone: Vector, other: Vector) -> bool:
    return all(map(ge, zone, other))


def split(zones: list[Vector], z: Vector, empty: list[Vector]) -> list[Vector]:
    """The zones left to search once the point z is known."""
    holding = [zone for zone in zones if all(map(lt, zone, z))]
    result = [zone for zone in zones if zone not in holding]
    for i in range(len(z)):
        raised = sorted({(*zone[:i], z[i], *zone[i + 1 :]) for zone in holding})
        for zone in raised:
            if not any(within(zone, other) for other in (*reversed(empty), *result)):
                result.append(zone)
    return result


def main(solver_type: type) -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problem", type=Path)
    parser.add_argument("parameters", type=json.loads, help="the solver's, as a JSON object")
    parser.add_argument("step", choices=LEXICOGRAPHIC_STEPS)
    parser.add_argument("seconds", type=float)
    arguments = parser.parse_args()
    data = json.loads(arguments.problem.read_text(encoding="utf-8"))
    problem = Problem(**data | {"rows": [Row(*row) for row in data["rows"]]})
    solver = solver_type(problem, arguments.parameters)
    search, complete = Search(problem, solver, arguments.step, arguments.seconds), True
    try:
        search.run()
    except OutOfTime:
        complete = False
    points = [list(map(str, map(mul, problem.senses, z))) for z in search.front]
    facts = {"strays": search.strays, "last_found": search.last_found}
    print(json.dumps({"complete": complete, "nondominated": points} | facts))
