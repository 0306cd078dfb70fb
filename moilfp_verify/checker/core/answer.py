"""The listed solutions: each is feasible and has its stated values, and none dominates another."""

from collections import defaultdict
from typing import Any

from .claim import Claim
from .dominance import Index, Vector
from .faults import Rejected, plain, show
from .normal_form import NormalForm
from .reading import dense, fields, index, integer, items, nonzeros, rational
from .rows import Point


class Answer:
    def __init__(self, normal: NormalForm, claim: Claim) -> None:
        self.normal, self.claim, self.one_per_point = normal, claim, not claim.ties_matter
        self.best: Point | None = None
        self.listed: dict[Point, Vector] = {}
        self.solution_of: dict[Vector, Point] = {}
        self.index = Index(())
        self.rows = normal.constraints + normal.requirement_rows
        self.columns: defaultdict[int, list[int]] = defaultdict(list)  # row, value, row, value, ...
        for r, row in enumerate(self.rows):
            for j, a in row.terms():
                self.columns[j] += r, a
        # A solution meets every bound and row that x = 0 meets, unless it is nonzero there.
        self.bounds_against_zero = [j for j in range(normal.n) if not self.in_bounds(j, 0)]
        self.rows_against_zero = [r for r, row in enumerate(self.rows) if row.rhs < 0]

    def in_bounds(self, j: int, value: int) -> bool:
        low, high = self.normal.lower[j], self.normal.upper[j]
        return (low is None or low <= value) and (high is None or value <= high)

    def read_feasible(self, data: Any) -> Point:
        normal = self.normal
        stated = nonzeros(data, normal.n, integer)
        x = dense(stated, normal.n)
        for j in (*stated, *self.bounds_against_zero):
            if not self.in_bounds(j, x[j]):
                bounds = (
                    f"the bounds {plain(normal.lower[j])}, {plain(normal.upper[j])} of x{j + 1}"
                )
                raise Rejected("solutions", f"{show(x)} breaks {bounds}")
        left = dict.fromkeys(self.rows_against_zero, 0)
        for j, value in stated.items():
            column = iter(self.columns[j])
            for r, a in zip(column, column, strict=True):
                left[r] = left.get(r, 0) + a * value
        for r, total in left.items():
            if total > self.rows[r].rhs:
                excess = f"{plain(total)} > {plain(self.rows[r].rhs)}"
                raise Rejected("solutions", f"{show(x)} breaks row {normal.n + 1 + r}: {excess}")
        return x

    def add(self, data: Any) -> None:
        x = self.read_feasible(fields(data, "x z")["x"])
        z = self.normal.values(x)
        stated = tuple(map(rational, items(data["z"], self.normal.k)))
        if stated != (true := self.normal.users_values(z)):
            raise Rejected(
                "solutions", f"{show(x)} has the values {show(true)}, not {show(stated)}"
            )
        if x in self.listed or (self.one_per_point and z in self.solution_of):
            raise Rejected(
                "solutions", f"{show(x)} is a duplicate: it or its point is listed twice"
            )
        self.listed[x], self.solution_of[z] = z, x

    def close(self) -> None:
        self.index = Index(self.solution_of)
        for z, x in self.solution_of.items():
            if better := self.index.dominator(z):
                both = f"{show(x)} is dominated by the listed {show(self.solution_of[better])}"
                raise Rejected("solutions", f"the listed {both}")
        best = self.claim.best
        if best and self.claim.complete and (self.listed or best["solution"] is not None):
            self.best = list(self.listed)[index(best["solution"], len(self.listed), "solution")]
            rival = max(self.listed, key=self.normal.phi)
            if self.normal.phi(rival) > self.normal.phi(self.best):
                why = f"the listed {show(rival)} has a better phi than {show(self.best)}"
                raise Rejected("solutions", why)

    def accounts_for(self, x: Point) -> bool:
        if x in self.listed:
            return True
        z = self.normal.values(x)
        return any(self.one_per_point or y != z for y in self.index.at_least(z))
