"""What a certificate says of its list of solutions."""

from typing import Any, NamedTuple

from .dominance import Vector
from .faults import Rejected, plain
from .reading import Number, fields, items, one_of, rational

WHOLE_FRONT = ("all", "one-per-point")

Gap = tuple[tuple[bool, Number], ...]  # for each objective: whether it is relative, and its size


class Claim(NamedTuple):
    kind: str
    complete: bool
    gap: Gap | None
    """It must be proved, whether the claim is complete or not."""
    best: dict[str, Any] | None

    @property
    def ties_matter(self) -> bool:
        """Otherwise a listed solution accounts for every other with the same values."""
        return self.kind in ("all", "best")


def read_claim(data: Any, k: int) -> Claim:
    fields(data, "solutions complete require", "gap best")
    kind = one_of(data["solutions"], *WHOLE_FRONT, "within-gap", "efficient", "best")
    complete = one_of(data["complete"], True, False)
    gap = tuple(map(read_gap_entry, items(data["gap"], k))) if "gap" in data else None
    if kind == "within-gap" and complete and gap is None:
        raise Rejected("file", 'a complete claim "within-gap" needs the key "gap"')
    if (kind == "best") != ("best" in data):
        raise Rejected("file", 'the claim "best" and the key "best" need each other')
    best = fields(data["best"], "objective solution") if kind == "best" else None
    if best and not complete and best["solution"] is not None:
        raise Rejected("file", "an incomplete claim names no best solution")
    return Claim(kind, complete, gap, best)


def read_gap_entry(entry: Any) -> tuple[bool, Number]:
    kind, size = one_of(items(entry, 2)[0], "relative", "absolute"), rational(entry[1])
    if size < 0:
        raise Rejected("file", f"the gap {plain(size)} is negative")
    return kind == "relative", size


def moved(y: Vector, gap: Gap) -> Vector:
    """The best maximised values that are within the gap of y."""
    pairs = zip(y, gap, strict=True)
    return tuple(v + (size * abs(v) if is_relative else size) for v, (is_relative, size) in pairs)
