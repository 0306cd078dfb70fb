"""What the LP of a node proves: that zones are empty there, or that the box can be narrowed."""

from moilfp_verify.solver.engines.dense import forcing, lazy_rows, proving, sharing, simplex, text
from moilfp_verify.solver.engines.dense.jit import compiled
from moilfp_verify.solver.engines.dense.space import (
    CUTOFF,
    LAST_NODE,
    PIVOTS,
    STILL_OPEN,
    TARGET,
    WIDTH,
    N,
    Space,
)

DOUBTFUL_MARGIN = 1e-5
# A line costs the checker as much as a leaf does, so it must narrow this share of the free
# variables, or close this share of the open zones.
WORTH_TIGHTENING, WORTH_SIFTING = 0.35, 0.5
TIGHTENING_PRECISION = 50.0
# The split is chosen for the zone with about the greatest margin, which a few tries must find.
NEAR_ENOUGH, MOST_TRIES = 1.5, 5


@compiled
def worth_tightening(s: Space, margin: float, forced: int) -> bool:
    count, free = forced, 0
    for c in range(s.counts[WIDTH]):
        j = s.nonbasic[c]
        if j < s.counts[N]:
            free += 1
            count += abs(s.tableau[0, c]) * (s.high[j] - s.low[j]) > margin
    return bool(count > WORTH_TIGHTENING * free)


@compiled
def apply(s: Space, gap: int, may_narrow: bool) -> bool:
    """Write the combined row, if it does anything. True if it closes every zone."""
    closed, left, greatest = sharing.sift(s, gap)
    narrows = may_narrow and left > 0 and proving.narrowable(s, greatest) > 0
    if closed or narrows:
        text.write_combination(s, not left, greatest if narrows else -1)
    if narrows:
        proving.tighten(s, greatest)
    return not left


@compiled
def doubt(s: Space) -> None:
    """The margin may be negative only by rounding, so go on as if it were not."""
    n, low = s.counts[N], s.low[s.counts[N]]
    s.low[n] = -DOUBTFUL_MARGIN
    simplex.follow_bounds(s, n, low, s.high[n])


@compiled
def close_or_tighten(s: Space, status: int, pivot_limit: int) -> bool:
    """True if the node is a leaf. Otherwise the LP is at its optimum for an open zone."""
    if s.counts[LAST_NODE]:  # the goal is refuted, so nothing is written
        return status != simplex.OPTIMAL
    in_doubt, tries = False, 0
    while status != simplex.STALLED and text.has_room(s):
        gap, switching = proving.NO_PROOF, False
        greatest, lost = sharing.estimate_margins(s) if status <= simplex.CUT_OFF else (0.0, 0.0)
        if status == simplex.OPTIMAL:
            best = s.promise[sharing.most_promising(s)]
            switching = (
                best > NEAR_ENOUGH * abs(s.value[0]) + DOUBTFUL_MARGIN and tries < MOST_TRIES
            )
            forced = 0 if switching else forcing.find_forcing_rows(s)
            if lost > WORTH_SIFTING or (not switching and worth_tightening(s, greatest, forced)):
                count, margin = proving.read_duals(s, 0)
                if forced:
                    count = forcing.add_forcing_rows(s, count, max(greatest, 1e-6))
                gap = proving.combine(s, count, max(margin, 1e-6), TIGHTENING_PRECISION)
        else:
            gap = proving.refutation(s, status)
            gap = gap if proving.is_negative(s, gap) else proving.NO_PROOF
        if gap != proving.NO_PROOF and apply(s, gap, status == simplex.OPTIMAL):
            return True
        if switching or s.closed_at[s.counts[TARGET]] != STILL_OPEN:
            sharing.aim_at(s, sharing.most_promising(s))
            in_doubt, tries = False, tries + switching
        elif status == simplex.OPTIMAL:
            return False
        elif in_doubt:
            break
        else:
            in_doubt = True
            doubt(s)
        cutoff = -2 * DOUBTFUL_MARGIN if in_doubt else s.state[CUTOFF]
        status = lazy_rows.solve(s, s.counts[PIVOTS] + pivot_limit, cutoff)
    text.write_open(s)  # to be tried again from a fresh tableau, then exactly
    return True
