"""The exact LP maximises a weighted sum of the slacks of guides, one row for each objective."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal, Region
from moilfp_verify.model.limits import Floor
from moilfp_verify.model.normal import floor_row, form_at
from moilfp_verify.model.rows import Row, combined


class Guide(NamedTuple):
    row: Row
    weight: int
    number: int | None  # if it is a row of the tree


def costs_along(guides: Sequence[Guide], n: int) -> list[int]:
    total = combined((guide.row for guide in guides), (guide.weight for guide in guides))
    return [-a for a in total.dense(n)[:-1]]


def guides_of(prepared: Prepared, goal: Goal, box: Region) -> list[Guide]:
    rows = prepared.rows(goal)
    last = prepared.n + len(rows)
    if goal.zone is None:
        return [Guide(rows[-1], 1, last)]
    floors = [i for i, floor in enumerate(goal.zone) if floor is not None]
    numbers = dict(zip(floors, range(last - len(floors) + 1, last + 1), strict=True))
    guides = [
        rows[numbers[i] - prepared.n - 1] if i in numbers else _tangent(prepared, i, box)
        for i in range(len(goal.zone))
    ]
    sizes = [sum(map(abs, guide.values)) or 1 for guide in guides]
    return [Guide(row, 16 * max(sizes) // sizes[i], numbers.get(i)) for i, row in enumerate(guides)]


def _tangent(prepared: Prepared, objective: int, box: Region) -> Row:
    """Give a row whose slack grows with the objective near the box's middle, or its finite end."""
    above, below = prepared.forms[objective]
    middle = [
        (low or high or 0) if None in (low, high) else (low + high) // 2
        for low, high in zip(box.lower, box.upper, strict=True)
    ]
    positive = form_at(below, middle) > 0
    level = Fraction(form_at(above, middle), form_at(below, middle)) if positive else Fraction(0)
    return floor_row(above, below, Floor(level, strict=False))
