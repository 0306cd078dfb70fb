"""One function a rule. Each checks a node and returns the regions of its children, in order."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .answer import Answer
from .enumeration import OverBudget, integer_points
from .faults import Refused, Rejected, show
from .reading import fields, index, integer, integers, items, one_of
from .regions import Region
from .statement import Floor, Row, bound_row
from .vertices import Vertex

ENUMERATE_BUDGET = 20_000_000


class Goal(NamedTuple):
    zone: tuple[Floor, ...] | None
    denominator: int | None
    drive: int | None


@dataclass
class Tree:
    """A tree's head, and what checking it leaves for the rest of the file to settle."""

    number: int
    goal: Goal
    line: int
    continues: tuple[int, int, Any] | None = None
    base_rows: int = 0
    position: int = 0
    cuts: int = 0
    optima: int = 0
    open_leaves: dict[int, Any] = field(default_factory=dict)
    decisions: list[tuple[int, str, Row, Any]] = field(default_factory=list)


def split(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    j, value = index(node[1], len(region.lower), "variable"), integer(node[3])
    low, high = region.lower[j], region.upper[j]
    last_below = value if node[2] == "<=" else value - 1 if node[2] == ">=" else None
    if last_below is None or not low <= last_below < high:
        stated = f"x{j + 1} {node[2]!s:.20} {value}"
        raise Rejected("coverage", f"{stated} does not split the range {low} to {high}")
    above = region.copy()
    above.narrow(j, last_below + 1, high)
    region.narrow(j, low, last_below)
    return [region, above] if node[2] == "<=" else [above, region]


def infeasible(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    _, gap = region.combine(node[1], node[2])
    if gap >= 0:
        raise Rejected("coverage", f"the combined row can be met in the box: its gap is {gap}")
    return []


def tighten(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    c, gap = region.combine(node[1], node[2])
    lower, upper = region.lower, region.upper
    narrowed = [j for j in region.free if abs(c[j]) * (upper[j] - lower[j]) > gap]
    if gap < 0 or not narrowed:
        raise Rejected("coverage", f"a gap of {gap} does not shrink the box to a smaller one")
    for j in narrowed:
        if c[j] > 0:
            region.narrow(j, lower[j], lower[j] + gap // c[j])
        else:
            region.narrow(j, upper[j] - gap // -c[j], upper[j])
    return [region]


def point(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    if region.free:
        raise Rejected("coverage", f"the box is not one point: x{region.free[0] + 1} is free")
    if min(region.slacks, default=0) >= 0:
        account_for(answer, tree, tuple(region.lower), "coverage")
    return []


def enumerate_(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    try:
        for x in integer_points(region, ENUMERATE_BUDGET):
            account_for(answer, tree, x, "coverage")
    except OverBudget:
        limit = f"the limit of {ENUMERATE_BUDGET} steps"
        raise Refused(f"tree {tree.number}: an enumerate leaf is past {limit}") from None
    return []


def open_(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    stated = read_region(node[1], answer.statement.n)
    added = tuple(line.row for line in region.lines[tree.base_rows :])
    if stated != (tuple(region.lower), tuple(region.upper), added):
        raise Rejected("coverage", "the open leaf misstates its region")
    tree.open_leaves[tree.position] = stated
    return []


def branch(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    n = answer.statement.n
    vertex = read_vertex(answer, tree, region, fields(node[1], "x tight variable"))
    j = index(node[1]["variable"], n, "variable")
    if vertex.x[j].denominator == 1:
        raise Rejected("decisions", f"x{j + 1} = {vertex.x[j]} is not fractional")
    confirm_optimum(tree, vertex, vertex.gammas([tree.goal.drive or 0]), 0)
    below = math.floor(vertex.x[j])
    rows = bound_row(n, j, -1, below + 1), bound_row(n, j, 1, below)
    return [region.with_row(row) for row in rows]


def cut(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    """Theorem 3.1."""
    data = fields(node[1], "x tight H", "kept decision")
    vertex, directions = efficient_vertex(answer, tree, region, data, "cut")
    if not directions:
        raise Rejected("cuts", "a cut needs a non-empty H")
    if "kept" in data:
        kept = subset(data["kept"], directions, "kept", "H")
        rest = [number for number in directions if number not in kept]
        if not kept or not rest:
            raise Rejected("cuts", "kept must be a non-empty proper subset of H")
        aside = region.with_row(vertex.slack_sum(kept, -1, 0))
        rows = vertex.slack_sum(kept, 1, 1), vertex.slack_sum(rest, 1, 1)
        children = [region.with_row(rows[0]), aside.with_row(rows[1])]
    else:
        children = [region.with_row(vertex.slack_sum(directions, 1, 1))]
    confirm_nothing_lost(vertex, children)
    return children


def explored(answer: Answer, tree: Tree, region: Region, node: list[Any]) -> list[Region]:
    """Proposition 3.3."""
    data = fields(node[1], "x tight H", "decision")
    vertex, directions = efficient_vertex(answer, tree, region, data, "explored")
    if directions:
        raise Rejected("cuts", f"explored, but H = {directions} is not empty")
    confirm_nothing_lost(vertex, [])
    return []


Rule = Callable[[Answer, Tree, Region, list[Any]], list[Region]]
RULES: dict[str, tuple[Rule, int]] = {  # with the length of the node
    "split": (split, 4),
    "infeasible": (infeasible, 3),
    "tighten": (tighten, 3),
    "point": (point, 1),
    "enumerate": (enumerate_, 1),
    "open": (open_, 2),
    "branch": (branch, 2),
    "cut": (cut, 2),
    "explored": (explored, 2),
}


def read_region(data: Any, n: int) -> tuple[Row, Row, tuple[Row, ...]]:
    rows = tuple(integers(row, n + 1) for row in items(fields(data, "lower upper rows")["rows"]))
    return integers(data["lower"], n), integers(data["upper"], n), rows


def account_for(answer: Answer, tree: Tree, x: Row, check: str) -> None:
    if tree.goal.denominator is not None:
        which = tree.goal.denominator + 1
        raise Rejected(check, f"denominator {which} lacks its stated sign at {show(x)}")
    if not answer.accounts_for(x):
        raise Rejected(check, f"x = {show(x)} is neither listed nor dominated by a listed solution")


def read_vertex(answer: Answer, tree: Tree, region: Region, data: dict[str, Any]) -> Vertex:
    if tree.goal.zone is not None or tree.goal.denominator is not None:
        raise Rejected("cuts", "this rule belongs to whole trees only")
    return Vertex(answer.statement, region, data)


def subset(value: Any, superset: list[int], name: str, of: str) -> list[int]:
    members = list(integers(value))
    if len(set(members) & set(superset)) < len(members):
        raise Rejected("cuts", f"{name} = {members} is not a subset of {of}, {superset}")
    return members


def confirm_optimum(tree: Tree, vertex: Vertex, gammas: dict[int, list[int]], i: int) -> None:
    if tree.goal.drive is not None:
        tree.optima += 1
        if rising := [number for number, gamma in gammas.items() if gamma[i] > 0]:
            why = f"Z{tree.goal.drive + 1} grows along x{min(rising)}"
            raise Rejected("decisions", f"{show(vertex.x)} is not the relaxed optimum: {why}")


def efficient_vertex(
    answer: Answer, tree: Tree, region: Region, data: dict[str, Any], rule: str
) -> tuple[Vertex, list[int]]:
    """Confirm that x dominates every other point of the node whose slacks vanish on H."""
    x = integers(data["x"], answer.statement.n)
    vertex = read_vertex(answer, tree, region, data)
    directions = subset(data["H"], vertex.tight, "H", "the tight rows")
    gammas = vertex.gammas(list(range(answer.statement.k)))
    for number in sorted(gammas.keys() - directions):
        if max(gammas[number]) > 0 or min(gammas[number]) == 0:
            signs = show("+" if g > 0 else "-" if g < 0 else "0" for g in gammas[number])
            why = "a positive gamma" if max(gammas[number]) > 0 else "all gammas zero"
            where = f"at {show(x)}, column x{number}"
            raise Rejected("cuts", f"{where} has {why}, signs {signs}, but is left out of H")
    account_for(answer, tree, x, "cuts")
    confirm_optimum(tree, vertex, gammas, tree.goal.drive or 0)
    tree.cuts += 1
    if "decision" in data:
        one_of(fields(data["decision"], "added", "evicted dominated_by")["added"], True, False)
        tree.decisions.append((tree.position, rule, x, data["decision"]))
    return vertex, directions


def confirm_nothing_lost(vertex: Vertex, children: list[Region]) -> None:
    """The second opinion on a cut: it removed no efficient solution but its own vertex."""
    region = vertex.region
    for x in set(region.watched).difference([vertex.x], *(child.watched for child in children)):
        if all(
            low <= v <= high for low, v, high in zip(region.lower, x, region.upper, strict=True)
        ):
            raise Rejected("enumeration", f"the cut removes the efficient solution {show(x)}")
