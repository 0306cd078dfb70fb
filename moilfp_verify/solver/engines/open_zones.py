"""The zones of a shared goal that are still open at a node of its tree.

The goal's floor rows are those of the least zone that holds them all. A zone is given by how much
it lowers their right sides.
"""

from collections.abc import Iterable, Sequence
from operator import le, mul

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.model.rows import Row

Lowering = tuple[int, ...]


def lowerings_of(prepared: Prepared, goal: Goal) -> list[Lowering]:
    """Any other goal counts as one zone with no floors to change."""
    return prepared.lowerings(goal, goal.shared) if goal.shared else [()]


def floor_rows(prepared: Prepared, goal: Goal) -> tuple[Row, ...]:
    return prepared.goal_rows(goal)[len(prepared.claim.requirements) :] if goal.shared else ()


def left_by(
    zones: Sequence[Lowering], floors: Sequence[Row], found: Iterable[IntegerPoint]
) -> Sequence[Lowering]:
    """The parts of the zones in which none of these points is at least as good."""
    for x in found:
        slacks = [row.slack_at(x) for row in floors]
        holding = [zone for zone in zones if all(map(le, zone, slacks))]
        kept = [zone for zone in zones if zone not in holding]
        parts = (
            (*z[:i], slack + 1, *z[i + 1 :]) for z in holding for i, slack in enumerate(slacks)
        )
        for part in sorted(parts):
            if not any(all(map(le, other, part)) for other in kept):
                kept.append(part)
        zones = kept
    return zones


def gaps_in(zones: Iterable[Lowering], weights: Sequence[int], gap: int) -> list[int]:
    """Of a combination with these multipliers on the floors, and this gap in the least zone."""
    return [gap - sum(map(mul, weights, zone)) for zone in zones]


def still_open(zones: Sequence[Lowering], gaps: Sequence[int]) -> list[Lowering]:
    return [zone for zone, gap in zip(zones, gaps, strict=True) if gap >= 0]
