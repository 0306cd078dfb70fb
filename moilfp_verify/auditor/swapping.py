"""Noticing that the columns of the variables are in another order than the problem's."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import Any

import numpy as np

from moilfp_verify.auditor.findings import WRONG, JudgedRow
from moilfp_verify.auditor.known_front import KnownFront
from moilfp_verify.formats.claims.records import ClaimedRow
from moilfp_verify.model.problem import Problem

Order = Sequence[int]
"""For each variable, its position in the claimed solutions."""

_SAMPLE, _MOST_PERMUTED, _MOST_PAIRED = 12, 5, 60


def reordered(rows: Sequence[ClaimedRow], order: Order) -> list[ClaimedRow]:
    return [row._replace(x=row.x and tuple([row.x[at] for at in order])) for row in rows]


def likely_order(problem: Problem, front: KnownFront, rows: Sequence[JudgedRow]) -> Order | None:
    """The one that makes the most of a sample efficient, or gives it the claimed values."""
    with_x = [row for row in rows if row.x]
    wrong = [row for row in with_x if row.verdict in WRONG]
    if not wrong:
        return None
    sample = [row for own in (wrong, with_x) for row in own[:: -(-len(own) // _SAMPLE)]]
    orders = np.array(list(dict.fromkeys(map(tuple, _orders(problem, front, with_x)))))
    fits = sum(_fits(problem, front, row, orders) for row in sample)
    best = int(np.argmax(fits))  # of equals the first, which is the problem's own order
    return orders[best].tolist() if best else None


def _orders(problem: Problem, front: KnownFront, rows: Sequence[JudgedRow]) -> Iterator[Order]:
    n, names = len(problem.variables), problem.variable_names
    yield range(n)
    for i, j in combinations(range(n), 2) if n <= _MOST_PAIRED else ():
        yield [j if at == i else i if at == j else at for at in range(n)]
    yield range(n)[::-1]
    as_text = {name: at for at, name in enumerate(sorted(names))}  # with x10 before x2
    yield [as_text[name] for name in names]
    yield from permutations(range(n)) if n <= _MOST_PERMUTED else ()
    if len(rows) == len(front.solutions):
        yield from _by_contents(front, rows)


def _by_contents(front: KnownFront, rows: Sequence[JudgedRow]) -> Iterator[Order]:
    """The order in which each column holds the values that its variable has on the front."""
    claimed = [tuple(sorted(column)) for column in zip(*(row.x or () for row in rows), strict=True)]
    true = [tuple(sorted(c)) for c in zip(*(tied[0].x for tied in front.solutions), strict=True)]
    if sorted(claimed) == sorted(true):
        free = defaultdict(list)
        for at in reversed(range(len(true))):
            if claimed[at] != true[at]:
                free[claimed[at]].append(at)
        yield [at if claimed[at] == held else free[held].pop() for at, held in enumerate(true)]


def _fits(problem: Problem, front: KnownFront, row: JudgedRow, orders: Any) -> Any:
    """For each order, whether the row would be a listed solution or have about its values."""
    points = np.array(row.x, dtype=object)[orders]
    fits = np.array([tuple(x) in front.listed for x in points], dtype=int)
    if row.z is None:
        return fits
    try:
        points, is_near = np.column_stack([points.astype(float), np.ones(len(points))]), True
        with np.errstate(all="ignore"):
            for o, value in zip(problem.objectives, row.z, strict=True):
                above = points @ np.array([*o.numerator, o.numerator_constant], float)
                below = points @ np.array([*o.denominator, o.denominator_constant], float)
                is_near &= np.isclose(above / below, float(value), rtol=1e-3)
    except OverflowError:
        return fits
    return fits + is_near
