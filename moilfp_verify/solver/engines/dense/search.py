"""Depth-first branch and bound for a goal. It pauses now and then, so that it can be stopped."""

import numpy as np

from moilfp_verify.solver.engines.dense import (
    branching,
    lazy_rows,
    proving,
    sharing,
    simplex,
    stack,
    text,
)
from moilfp_verify.solver.engines.dense.closing import close_or_tighten
from moilfp_verify.solver.engines.dense.jit import compiled
from moilfp_verify.solver.engines.dense.space import (
    CUTOFF,
    DEPTH,
    DISTANCE,
    DONE,
    DOWN,
    FLOORS,
    FOUND,
    HEIGHT,
    LAST_NODE,
    LEAVES,
    MARGIN,
    NODES,
    PAUSED,
    PIVOTS,
    REFUTED,
    STACK_TOP,
    VARIABLE,
    WIDTH,
    WIND_UP,
    WORK,
    ZONES,
    N,
    Space,
)

LEAF, AGAIN = -1, -2  # AGAIN: a point has changed the zones, so the node is still to do
# Having found a point, the search goes on for as many nodes again, and this many more.
IMPROVING_NODES = 30


@compiled
def round_solution(s: Space) -> None:
    """Put the LP's point, rounded the way that no constraint minds, in the next line of `found`."""
    x = s.found[s.counts[FOUND]]
    for j in range(s.counts[N]):
        nearby = np.floor(s.x[j] + 0.5 + s.rounding[j] * (0.5 - 2 * branching.INTEGRALITY))
        x[j] = int(max(s.low[j], min(s.high[j], nearby)))


@compiled
def free_variable(s: Space) -> int:
    """A basic one if there is any, since moving that costs the LP least; -1 if all are fixed."""
    for i in range(1, s.counts[HEIGHT]):
        if s.basic[i] < s.counts[N] and s.low[s.basic[i]] < s.high[s.basic[i]]:
            return int(s.basic[i])
    for j in range(s.counts[N]):
        if s.low[j] < s.high[j]:
            return j
    return -1


@compiled
def out_of_room(s: Space) -> bool:
    largest_frame = 2 * s.counts[N] + (len(s.tableau) + 2) * (s.counts[WIDTH] + 2) + 4
    largest_frame += s.counts[FLOORS]
    return bool(
        s.counts[FOUND] + 1 >= len(s.found)
        or s.counts[STACK_TOP] + 2 * largest_frame > len(s.stack)
        or not text.has_room(s)
    )


@compiled
def refutes(verdict: int, for_ties: bool) -> bool:
    return verdict == proving.ABOVE_A_FLOOR or (verdict == proving.ON_THE_FLOORS and not for_ties)


@compiled
def refute_with_point(s: Space, margin: float) -> None:
    """No proof is possible now. The search goes on a little, for points with a better margin."""
    s.counts[FOUND] += 1
    s.state[CUTOFF] = max(s.state[CUTOFF], margin * (1 + 1e-6) + 1e-7)
    if not s.counts[LAST_NODE]:
        s.counts[LAST_NODE] = 2 * s.counts[NODES] + IMPROVING_NODES


@compiled
def visit(s: Space, status: int, for_ties: bool, pivot_limit: int) -> tuple[int, float, bool]:
    """Gives LEAF, AGAIN, or the split to make, for which the LP is then on the stack."""
    if close_or_tighten(s, status, pivot_limit):
        return LEAF, 0.0, True
    lazy_rows.drop_slack_lines(s, 1e-7)
    fractional = branching.list_candidates(s)
    verdict, holding = proving.BREAKS_A_ROW, 0
    if not fractional or not s.counts[LEAVES]:  # rounding is worth a try on the first way down
        round_solution(s)
        verdict, margin = proving.judge_point(s)
        holding = 0 if verdict == proving.BREAKS_A_ROW else sharing.count_holding(s)
        if s.counts[FLOORS]:
            if holding and not for_ties:
                s.counts[FOUND] += 1
                if s.counts[ZONES] + holding * s.counts[FLOORS] >= len(s.raised):
                    text.write_open(s)
                    return LEAF, 0.0, True
                sharing.split_zones(s)
                return AGAIN, 0.0, True
        elif refutes(verdict, for_ties):
            if margin > s.state[CUTOFF] or not s.counts[LAST_NODE]:
                refute_with_point(s, margin)
            if not fractional:
                return LEAF, 0.0, True
    variable = 0 if fractional else free_variable(s)
    if variable < 0:
        if holding or verdict == proving.BREAKS_A_ROW:
            text.write_point(s)
        else:  # it only just misses the open zones, which the exact search can show
            text.write_open(s)
        s.counts[FOUND] += holding > 0
        return LEAF, 0.0, True
    stack.push(s)
    if fractional:
        return branching.choose_split(s, fractional)
    # A tie, or a near miss, is isolated by splits.
    return variable, min(float(s.found[s.counts[FOUND], variable]), s.high[variable] - 1), True


@compiled
def search(s: Space, for_ties: bool, work_limit: int, pivot_limit: int) -> int:
    """After `load_core`, call it until it no longer gives PAUSED, as it does at each new point."""
    if not s.counts[HEIGHT]:
        simplex.start(s)
        s.state[DISTANCE], s.state[CUTOFF] = 0.0, -simplex.NOISE
        sharing.reopen(s)
        sharing.aim_at(s, 0)
    stopping, s.counts[WORK] = work_limit == WIND_UP, 0
    while True:
        variable, value, down = LEAF, 0.0, True
        if stopping and s.counts[LAST_NODE]:
            return REFUTED
        if stopping:
            text.write_open(s)
        else:
            status = lazy_rows.solve(s, s.counts[PIVOTS] + pivot_limit, s.state[CUTOFF])
            if 0 < s.state[DISTANCE] < 1 and status != simplex.STALLED:
                most = max(s.state[MARGIN] - s.state[CUTOFF], 0.0)
                loss = s.state[MARGIN] - s.value[0] if status <= simplex.CUT_OFF else most
                split = int(s.state[VARIABLE]), s.state[DOWN] != 0
                branching.learn(s, split[0], split[1], min(loss, most) / s.state[DISTANCE])
            variable, value, down = visit(s, status, for_ties, pivot_limit)
            stopping = out_of_room(s) or 0 < s.counts[LAST_NODE] <= s.counts[NODES]
        if variable == AGAIN:
            s.state[DISTANCE] = 0.0
            sharing.aim_at(s, sharing.nearest(s))
            if not stopping:
                return PAUSED
            continue
        if variable != LEAF:
            last_below = np.floor(value)
            distance = value - last_below if down else last_below + 1 - value
            text.write_split(s, variable, int(last_below), down)
            stack.set_next_child(s, variable, last_below, not down, 1 - distance)
        elif s.counts[DEPTH]:
            s.counts[LEAVES] += 1
            variable, last_below, down, distance = stack.pop(s)
            sharing.reopen(s)
            sharing.aim_at(s, sharing.nearest(s))
        else:
            return REFUTED if s.counts[LAST_NODE] else DONE
        s.state[VARIABLE], s.state[DOWN] = variable, down
        s.state[DISTANCE], s.state[MARGIN] = distance, s.value[0]
        branching.enter_child(s, variable, last_below, down)
        if s.counts[WORK] > work_limit and not stopping:
            return PAUSED
