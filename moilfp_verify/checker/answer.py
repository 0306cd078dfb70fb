"""The listed solutions, and the second opinion on them."""

from typing import Any

from .dominance import Index, Vector
from .enumeration import OverBudget, integer_points
from .faults import Rejected, show
from .reading import fields, integers, items, rational
from .regions import Line, Region
from .statement import Row, Statement, dot


class Answer:
    def __init__(self, statement: Statement, one_per_point: bool) -> None:
        self.statement, self.one_per_point = statement, one_per_point
        self.listed: dict[Row, Vector] = {}
        self.solution_of: dict[Vector, Row] = {}
        self.index = Index(())
        self.efficient: list[Row] | None = None  # by enumeration, if that finished

    def add(self, data: Any) -> None:
        statement = self.statement
        x = integers(fields(data, "x z")["x"], statement.n)
        for j, (low, high) in enumerate(zip(statement.lower, statement.upper, strict=True)):
            if not low <= x[j] <= high:
                raise Rejected(
                    "solutions", f"{show(x)} breaks the bounds {low}, {high} of x{j + 1}"
                )
        for number, row in enumerate(statement.feasible_rows, statement.n + 1):
            if dot(row, x) > row[-1]:
                excess = f"{dot(row, x)} > {row[-1]}"
                raise Rejected("solutions", f"{show(x)} breaks row {number}: {excess}")
        z = statement.values(x)
        stated, true = (
            tuple(map(rational, items(data["z"], statement.k))),
            statement.users_values(z),
        )
        if stated != true:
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
        for x, z in self.listed.items():
            if better := self.index.dominator(z):
                both = f"{show(x)} is dominated by the listed {show(self.solution_of[better])}"
                raise Rejected("solutions", f"the listed {both}")

    def accounts_for(self, x: Row) -> bool:
        if x in self.listed:
            return True
        z = self.statement.values(x)
        return any(self.one_per_point or y != z for y in self.index.at_least(z))

    def enumerate(self, budget: int | None) -> None:
        statement = self.statement
        region = Region(statement.lower, statement.upper, list(map(Line, statement.feasible_rows)))
        try:
            if budget is not None:
                # Values cost the most, so first see that the enumeration ends.
                points: Any = list(integer_points(region, budget))
            else:
                points = integer_points(region, None)
        except OverBudget:
            return
        # Listed solutions are feasible, so what they dominate is not efficient.
        valued = ((x, statement.values(x)) for x in points)
        candidates = {x: z for x, z in valued if not self.index.dominator(z)}
        rivals = Index(candidates.values())
        self.efficient = [x for x, z in candidates.items() if not rivals.dominator(z)]

    def counterexample(self) -> str | None:
        """What enumeration has against the claim that the list is complete."""
        for x in self.efficient or ():
            if not self.accounts_for(x):
                z = self.statement.users_values(self.statement.values(x))
                return f"x = {show(x)} with z = {show(z)} is efficient and not listed"
        return None
