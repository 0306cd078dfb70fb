"""One tree for several zones, whose floor rows differ only in their right sides.

The rows of the core have the lowest floors, and line z of `raised` says how much higher those of
zone z are. The LP is aimed at one zone at a time, through the lower bounds of the floors' slacks.
Any other goal counts as one zone with no floors to raise.
"""

from moilfp_verify.solver.engines.dense.jit import compiled, compiled_once
from moilfp_verify.solver.engines.dense.simplex import follow_bounds
from moilfp_verify.solver.engines.dense.space import (
    DEPTH,
    FLOORS,
    FOUND,
    GAP_ERROR,
    GONE,
    INFINITY,
    ROWS,
    STILL_OPEN,
    SUM_WEIGHT,
    TARGET,
    TERMS,
    WIDTH,
    ZONES,
    N,
    Space,
)


@compiled
def first_floor(s: Space) -> int:
    return int(s.counts[ROWS] - s.counts[FLOORS])


@compiled_once
def aim_at(s: Space, zone: int) -> None:
    s.counts[TARGET] = zone
    for i in range(s.counts[FLOORS]):
        r = first_floor(s) + i
        slack = s.counts[N] + 1 + r
        before, s.low[slack] = s.low[slack], s.raised[zone, i] / s.scale[r]
        s.value[0] -= SUM_WEIGHT * (s.low[slack] - before)
        follow_bounds(s, slack, before, s.high[slack])


@compiled
def reopen(s: Space) -> None:
    """On coming back to a split: undo what its first child has closed."""
    for z in range(s.counts[ZONES]):
        s.promise[z] = INFINITY
        if s.closed_at[z] > s.counts[DEPTH]:
            s.closed_at[z] = STILL_OPEN


@compiled
def most_promising(s: Space) -> int:
    """The open zone that may have the greatest margin, or -1 if none is open."""
    best = -1
    for z in range(s.counts[ZONES]):
        if s.closed_at[z] == STILL_OPEN and (best < 0 or s.promise[z] > s.promise[best]):
            best = z
    return best


@compiled
def nearest(s: Space) -> int:
    """The open zone whose floors are nearest to those of the LP, which a point may have split."""
    best, least = 0, INFINITY
    for z in range(s.counts[ZONES]):
        if s.closed_at[z] == STILL_OPEN:
            distance = 0.0
            for i in range(s.counts[FLOORS]):
                r = first_floor(s) + i
                distance += abs(s.raised[z, i] / s.scale[r] - s.low[s.counts[N] + 1 + r])
            if distance < least:
                best, least = z, distance
    return best


@compiled
def estimate_margins(s: Space) -> tuple[float, float]:
    """Bound the open zones' margins by the duals: the greatest, and the share that is negative."""
    first, base = s.counts[N] + 1 + first_floor(s), s.value[0]
    for i in range(s.counts[FLOORS]):
        s.ratio[i] = SUM_WEIGHT
    for c in range(s.counts[WIDTH] if s.counts[FLOORS] else 0):
        if s.nonbasic[c] >= first:
            s.ratio[s.nonbasic[c] - first] -= s.tableau[0, c]
    for i in range(s.counts[FLOORS]):
        base += s.ratio[i] * s.low[first + i]
        s.ratio[i] /= s.scale[first_floor(s) + i]
    greatest, lost, count = 0.0, 0, 0
    for z in range(s.counts[ZONES]):
        if s.closed_at[z] == STILL_OPEN:
            margin = base
            for i in range(s.counts[FLOORS]):
                margin -= s.ratio[i] * s.raised[z, i]
            s.promise[z] = min(s.promise[z], margin)
            greatest = max(greatest, margin)
            lost, count = lost + (z != s.counts[TARGET] and margin < -1e-6), count + 1
    return float(greatest), lost / count


@compiled
def lowering(s: Space, zone: int) -> int:
    """By how much the zone's floors lower the right side of the combined row."""
    total = 0
    for i in range(s.counts[FLOORS]):
        total += s.floor_multiplier[i] * s.raised[zone, i]
    return total


@compiled
def read_floor_multipliers(s: Space) -> None:
    for i in range(s.counts[FLOORS]):
        s.floor_multiplier[i] = 0
    for term in range(s.counts[TERMS]):
        if s.term_row[term] >= first_floor(s):
            s.floor_multiplier[s.term_row[term] - first_floor(s)] = s.term_multiplier[term]


@compiled
def sift(s: Space, target_gap: int) -> tuple[int, int, int]:
    """Close the zones that the combined row refutes.

    Gives how many those are, how many stay open, and the greatest gap among the latter.
    """
    gap, closed, left, greatest = target_gap + lowering(s, s.counts[TARGET]), 0, 0, -1
    for z in range(s.counts[ZONES]):
        if s.closed_at[z] == STILL_OPEN:
            own = gap - lowering(s, z)
            if own + s.counts[GAP_ERROR] < 0:
                s.closed_at[z], closed = s.counts[DEPTH], closed + 1
            else:
                left, greatest = left + 1, max(greatest, own)
    return closed, left, greatest


@compiled
def is_within(s: Space, inner: int, outer: int) -> bool:
    for i in range(s.counts[FLOORS]):  # noqa: SIM110
        if s.raised[inner, i] < s.raised[outer, i]:
            return False
    return True


@compiled
def count_holding(s: Space) -> int:
    """How many open zones hold the point at hand, which goes to the last line of `raised`."""
    x, point, count = s.found[s.counts[FOUND]], len(s.raised) - 1, 0
    for i in range(s.counts[FLOORS]):
        r = first_floor(s) + i
        s.raised[point, i] = s.rhs[r]
        for e in range(s.starts[r], s.starts[r + 1]):
            s.raised[point, i] -= s.values[e] * x[s.indices[e]]
    for z in range(s.counts[ZONES]):
        count += s.closed_at[z] == STILL_OPEN and is_within(s, point, z)
    return count


@compiled
def copy_zone(s: Space, source: int, target: int) -> None:
    for i in range(s.counts[FLOORS]):
        s.raised[target, i] = s.raised[source, i]
    s.closed_at[target], s.promise[target] = s.closed_at[source], s.promise[source]


@compiled
def split_zones(s: Space) -> None:
    """After `count_holding`: replace those zones by what the point leaves of them."""
    point, count = len(s.raised) - 1, s.counts[ZONES]
    end = count
    for z in range(count):
        if s.closed_at[z] == STILL_OPEN and is_within(s, point, z):
            for i in range(s.counts[FLOORS]):
                copy_zone(s, z, end)
                s.raised[end, i] = s.raised[point, i] + 1
                end += 1
            s.closed_at[z] = GONE
    still_open = 0
    for z in range(end):
        still_open += s.closed_at[z] == STILL_OPEN
    for z in range(count, end):
        for other in range(end if still_open > 1 else 0):  # the node's leaf needs one
            if other != z and s.closed_at[other] != GONE and is_within(s, z, other):
                s.closed_at[z], still_open = GONE, still_open - 1
                break
    s.counts[ZONES] = 0
    for z in range(end):
        if s.closed_at[z] != GONE:
            copy_zone(s, z, s.counts[ZONES])
            s.counts[ZONES] += 1
