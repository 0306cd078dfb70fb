"""This finds rays, which are integer directions that never break a row or a bound of a box.

From an integer point that meets the rows, every whole number of steps along a ray leads to another.
"""

from collections.abc import Sequence
from functools import partial

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.model.rows import Row
from moilfp_verify.solver.endless import unsettled
from moilfp_verify.solver.engines.exact.simplex import BoundedTableau
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import ShouldStop, check_stop

Ray = tuple[int, ...]


def fits_a_tableau(rows: Sequence[Row], box: Region) -> bool:
    return len(rows) * len(box.lower) <= parameters().exact_entries


def require_room(prepared: Prepared, rows: Sequence[Row], box: Region) -> None:
    if not fits_a_tableau(rows, box):
        raise unsettled(prepared, box, "it is too large for the exact simplex method")


def rising_ray(
    rows: Sequence[Row], box: Region, costs: Sequence[int], should_stop: ShouldStop
) -> Ray | None:
    """Give a ray along which costs·x grows, if there is one."""
    on_pivot = partial(check_stop, should_stop)
    return BoundedTableau.at_best_direction(rows, costs, box.lower, box.upper, on_pivot).ray()


def any_ray(rows: Sequence[Row], box: Region, should_stop: ShouldStop) -> Ray | None:
    """A ray moves a variable away from its only bound, or else it moves a free one."""
    if ray := rising_ray(rows, box, outwards(box), should_stop):
        return ray
    n = len(box.lower)
    free = (j for j in range(n) if box.lower[j] is None and box.upper[j] is None)
    aims = ([sign * (i == j) for i in range(n)] for j in free for sign in (1, -1))
    return next(filter(None, (rising_ray(rows, box, aim, should_stop) for aim in aims)), None)


def outwards(box: Region) -> list[int]:
    """Give 1 for a variable that is open above only, and -1 for one that is open below only."""
    return [(high is None) - (low is None) for low, high in zip(box.lower, box.upper, strict=True)]
