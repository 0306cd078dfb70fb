"""A new point splits each zone {z > corner} that holds it into one zone for each objective.

This is the update of local lower bounds by Klamroth, Lacour and Vanderpooten (2015). It only
compares coordinates, so they may be values, floors or a shared tree's lowerings.
"""

from collections.abc import Iterable, Iterator, Sequence
from operator import le, lt

from moilfp_verify.model.dominance import Vector


def parts(
    below: Sequence[Vector], point: Vector, holding: Sequence[Vector]
) -> Iterator[tuple[Vector, Vector | None]]:
    """Give each new corner, with that of a wider zone if one makes it needless.

    `below` has every corner that is at most the point, and `holding` those of the zones to split.
    """
    for i, value in enumerate(point):
        # Only a zone that shares this floor can hold a new one. Sorted, it comes first.
        wider = [corner for corner in below if corner[i] == value]
        for corner in sorted((*old[:i], value, *old[i + 1 :]) for old in holding):
            holder = next((other for other in wider if all(map(le, other, corner))), None)
            wider += [corner] if holder is None else []
            yield corner, holder


def left_by(corners: Sequence[Vector], points: Iterable[Vector]) -> Sequence[Vector]:
    """Give the corners of what these points leave of the zones."""
    for point in points:
        below = [corner for corner in corners if all(map(le, corner, point))]
        holding = [corner for corner in below if all(map(lt, corner, point))]
        new = [corner for corner, holder in parts(below, point, holding) if holder is None]
        corners = [corner for corner in corners if corner not in holding] + new
    return corners
