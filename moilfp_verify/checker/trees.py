"""Checking trees one at a time."""

from collections.abc import Iterator
from typing import Any

from .answer import Answer
from .faults import Rejected
from .reading import Lines, fields, index, integer, items, malformed, parse
from .regions import Line, Region
from .rules import RULES, Goal, Tree, read_region
from .statement import NO_FLOOR, bound_row, dot, read_floor


def read_head(data: Any, line: int, n: int, k: int) -> Tree:
    fields(data, "tree", "zone denominator drive continues")
    if len(data.keys() & {"zone", "denominator", "drive"}) > 1:
        raise Rejected("file", "a tree has just one of zone, denominator and drive")
    zone = None
    if "zone" in data:
        zone = tuple(
            NO_FLOOR if f is None else read_floor(*items(f, 2)) for f in items(data["zone"], k)
        )
    denominator, drive = (
        index(data[key], k, "objective") if key in data else None
        for key in ("denominator", "drive")
    )
    tree = Tree(integer(data["tree"]), Goal(zone, denominator, drive), line)
    if "continues" in data:
        leaf = fields(data["continues"], "tree node region")
        tree.continues = (
            integer(leaf["tree"]),
            integer(leaf["node"]),
            read_region(leaf["region"], n),
        )
    return tree


def root_region(answer: Answer, tree: Tree, shared: list[Line]) -> Region:
    statement, (zone, denominator, _) = answer.statement, tree.goal
    if denominator is not None:
        *left, constant = statement.ratios[denominator][1]
        shared, own = shared[: len(statement.constraints)], [(*left, -constant)]
    elif zone is not None:
        own = [statement.floor_row(i, floor) for i, floor in enumerate(zone) if floor != NO_FLOOR]
    else:
        own = [bound_row(statement.n, j, 1, value) for j, value in statement.declared_upper]
    tree.base_rows = len(shared) + len(own)
    # A stated region is taken on trust here; the ledger compares it with the open leaf's.
    lower, upper, added = (
        tree.continues[2] if tree.continues else (statement.lower, statement.upper, ())
    )
    region = Region(lower, upper, [*shared, *map(Line, (*own, *added))])
    if zone is None and denominator is None:
        inside = (x for x in answer.efficient or () if all(dot(r, x) <= r[-1] for r in added))
        region.watched = list(inside)
    return region


def check_nodes(answer: Answer, tree: Tree, root: Region, lines: Lines) -> None:
    pending = [root]
    number = name = None
    try:
        for number, line in lines:  # noqa: B007
            name, node = None, parse(line)
            if type(node) is dict:
                break
            if (
                type(node) is not list
                or not node
                or type(node[0]) is not str
                or node[0] not in RULES
            ):
                malformed(node, "a node with a known rule")
            name = node[0]
            rule, length = RULES[name]
            pending += rule(answer, tree, pending.pop(), items(node, length))[::-1]
            tree.position += 1
            if not pending:
                return
    except Rejected as error:
        if error.fault.line is not None or number is None:
            raise
        raise error.at(line=number, tree=tree.number, node=tree.position, rule=name) from None
    why = "is empty" if tree.position == 0 else f"lacks {len(pending)} child nodes"
    raise Rejected("coverage", f"the tree {why}", tree.line, tree.number, tree.position)


def check_trees(answer: Answer, lines: Lines) -> Iterator[Tree | int]:
    """Yield each tree once it is checked, and the count that an end line states."""
    statement = answer.statement
    shared = list(map(Line, statement.feasible_rows))
    for number, line in lines:
        try:
            data = parse(line)
            if type(data) is dict and "end" in data:
                yield integer(fields(data, "end")["end"])
                continue
            if type(data) is list:
                raise Rejected("file", "a node stands outside any tree: it is one too many")
            tree = read_head(data, number, statement.n, statement.k)
        except Rejected as error:
            raise error.at(line=number) from None
        check_nodes(answer, tree, root_region(answer, tree, shared), lines)
        yield tree
