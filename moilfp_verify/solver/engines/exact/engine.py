"""The exact engine visits a node with the rational simplex method, on the node's core.

It narrows the box by reduced-cost fixing, and splits the most fractional variable.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.errors import InputError
from moilfp_verify.model.rows import Row, combined, has_max_slack, max_slack, tightening
from moilfp_verify.solver.elimination import Integer, combination
from moilfp_verify.solver.engines.branch_and_bound import (
    BranchAndBound,
    Children,
    Cited,
    Lowering,
    Subproblem,
)
from moilfp_verify.solver.engines.exact.guides import Guide, costs_along, guides_of
from moilfp_verify.solver.engines.exact.simplex import BoundedTableau
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Task


class ExactEngine:
    def __init__(self, prepared: Prepared) -> None:
        if prepared.n * len(prepared.feasible_rows) > parameters().exact_entries:
            raise InputError(
                "the problem's numbers are too large for floating point to steer the search, "
                "and it has too many variables and rows for the exact simplex method"
            )
        self.prepared = prepared

    def search(self, task: Task, should_stop: ShouldStop) -> Outcome:
        search = BranchAndBound(self.prepared, task, GrowingTree(self.prepared.root, should_stop))
        search.run(task.region, ExactVisitor(search).visit, task.node_limit)
        return search.tree.outcome()


class NodeLp(NamedTuple):
    """This is the LP of one zone, over the variables that a box leaves free."""

    zone: Lowering
    free: list[int]
    numbers: list[int]  # of the rows that can bind in that box
    guides: list[Guide]
    tableau: BoundedTableau


class ExactVisitor:
    def __init__(self, search: BranchAndBound) -> None:
        self.search, self.prepared = search, search.prepared
        self._own = search.prepared.rows(search.goal)
        self._derived = list(search.prepared.derived.values())

    def rows(self, zone: Lowering) -> dict[int, Row]:
        """Give the rows by number. The derived ones follow those of the tree."""
        floors = (
            r._replace(rhs=r.rhs - by) for r, by in zip(self.search.floors, zone, strict=True)
        )
        rows = *self._own[: len(self._own) - len(zone)], *floors, *(d.row for d in self._derived)
        return dict(enumerate(rows, self.prepared.n + 1))

    def visit(self, node: Subproblem) -> Children:
        box, search, rows = node.region(), self.search, self.rows(node.zones[0])
        is_warm = isinstance(node.start, NodeLp) and node.start.zone == node.zones[0]
        lp = node.start if is_warm else self._new_lp(node.zones[0], rows, box)
        tableau = lp.tableau.within(*ends_of(lp.free, box))
        farkas = tableau.optimise(search.tree.count_pivot)
        node = node._replace(start=lp._replace(tableau=tableau))
        duals = tableau.slack_entries(tableau.lines[-1]) if farkas is None else farkas
        multipliers = {lp.numbers[r - len(lp.free) - 1]: dual for r, dual in duals.items()}
        vertex = [tableau.scale * (low or 0) for low in box.lower]
        for j, value in zip(lp.free, tableau.vertex(), strict=True):
            vertex[j] = value
        x = tuple([int(value // tableau.scale) for value in vertex])
        parts = {j: part for j in lp.free if (part := vertex[j] % tableau.scale)}
        if farkas is None and not parts and not search.is_tie(x):
            return search.accept(node, x)
        # The objective is a sum of slacks, which cannot be less than where they are all zero.
        for _, weight, number in lp.guides if farkas is None else ():
            if number:
                multipliers[number] = multipliers.get(number, 0) + weight * tableau.scale
        numbers, factors = combination(multipliers)
        if numbers and has_max_slack(
            row := combined(map(rows.__getitem__, numbers), factors), *node[:2]
        ):
            cited, slack = self._cited(numbers, factors), max_slack(row, box.lower, box.upper)
            slacks = search.slacks(node, cited, slack)
            if slack < 0:
                return search.combine(node, cited, slacks)
            widest = row._replace(rhs=row.rhs + max(slacks) - slack)
            if bounds := tightening(widest, box.lower, box.upper):
                box = box.narrowed(bounds)
                return search.combine(node, cited, slacks, (list(box.lower), list(box.upper)))
        return self.branch(node, x, parts, tableau.scale) if parts else search.accept(node, x)

    def branch(
        self, node: Subproblem, x: Sequence[int], parts: dict[int, Integer], scale: Integer
    ) -> Children:
        """`x` is the vertex rounded down, and `parts` are its fractional parts times the scale."""
        j = min(parts, key=lambda j: abs(2 * parts[j] - scale))
        return self.search.split(node, j, x[j], down_first=2 * parts[j] < scale)

    def _new_lp(self, zone: Lowering, rows: dict[int, Row], box: Region) -> NodeLp:
        lower, upper = box.lower, box.upper
        free = [j for j, low in enumerate(lower) if low is None or low != upper[j]]
        column, kept = {j: c for c, j in enumerate(free)}, dict[int, Row]()
        for number, row in rows.items():
            broken = row.negation()
            if not has_max_slack(broken, lower, upper) or max_slack(broken, lower, upper) >= 0:
                fixed = sum([a * lower[j] for j, a in row.terms() if j not in column])
                terms = ((column[j], a) for j, a in row.terms() if j in column)
                kept[number] = Row.from_terms(terms, row.rhs - fixed)
        guides = guides_of(self.prepared, self.search.goal, box)
        return NodeLp(
            zone, free, list(kept), *self.first_tableau([*kept.values()], guides, free, box)
        )

    def first_tableau(
        self, rows: list[Row], guides: list[Guide], free: list[int], box: Region
    ) -> tuple[list[Guide], BoundedTableau]:
        costs = costs_along(guides, self.prepared.n)
        return guides, BoundedTableau.at_best_corner(
            rows, [costs[j] for j in free], *ends_of(free, box)
        )

    def _cited(self, numbers: list[int], factors: list[int]) -> Cited:
        first = self.prepared.n + 1 + len(self._own)
        return [r if r < first else self._derived[r - first].name for r in numbers], factors


def ends_of(free: list[int], box: Region) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
    return tuple([box.lower[j] for j in free]), tuple([box.upper[j] for j in free])
