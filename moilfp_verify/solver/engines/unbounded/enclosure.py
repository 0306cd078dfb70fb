"""Finite boxes are cut from open ones to size an engine or guide a search. They prove nothing."""

from collections.abc import Sequence
from copy import copy
from operator import le

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.model.rows import Ends


def cut_off(box: Region, reach: int, centre: Sequence[int] | None = None) -> Region:
    """Close each open side so far from a point of the box: by default its finite end, or 0."""
    centre = centre or _filled(box.lower, _filled(box.upper, [0] * len(box.upper)))
    return Region(
        _filled(box.lower, [at - reach for at in centre]),
        _filled(box.upper, [at + reach for at in centre]),
    )


def within(box: Region, horizon: Region) -> Region | None:
    """Give the box with its open sides at the horizon, unless it lies beyond."""
    lower, upper = _filled(box.lower, horizon.lower), _filled(box.upper, horizon.upper)
    return Region(lower, upper) if all(map(le, lower, upper)) else None


def _filled(ends: Ends, others: Sequence[int]) -> tuple[int, ...]:
    return tuple([other if end is None else end for end, other in zip(ends, others, strict=True)])


def enclosed(prepared: Prepared, reach: int) -> Prepared:
    """Give the same rows under the same numbers, for code that needs a finite root box."""
    if prepared.root.is_finite:
        return prepared
    inner = copy(prepared)
    inner.root = cut_off(prepared.root, reach)
    return inner
