"""Choosing the split. Small trees matter most, since each node is also written and checked."""

import numpy as np

from moilfp_verify.solver.engines.dense import lazy_rows, simplex, stack
from moilfp_verify.solver.engines.dense.jit import compiled
from moilfp_verify.solver.engines.dense.space import (
    CUTOFF,
    HEIGHT,
    INFINITY,
    PIVOTS,
    WIDTH,
    N,
    Space,
)

INTEGRALITY = 1e-6
# A child's expected loss, as a share of the margin, counts between these two.
LEAST_LOSS, GREATEST_LOSS = 0.05, 16.0
# The next pivot is only the first of several.
NEXT_PIVOTS = 2.0
MEMORY = 0.99
# A few candidates are tried out, unless the best is good already or they are well known.
TRIED_CANDIDATES, TRIAL_PIVOTS, WORTH_TRYING, RELIABLE_TRIALS = 4, 16, 0.5, 30
CLOSED_LOSS = 1.5


@compiled
def enter_child(s: Space, variable: int, last_below: float, down: bool) -> None:
    low, high = s.low[variable], s.high[variable]
    if down:
        s.high[variable] = last_below
    else:
        s.low[variable] = last_below + 1
    simplex.follow_bounds(s, variable, low, high)


@compiled
def invert_costs(s: Space) -> None:
    """Put in `ratio` how far each nonbasic variable moves for a unit of loss."""
    for c in range(s.counts[WIDTH]):
        is_free = s.high[s.nonbasic[c]] > s.low[s.nonbasic[c]]
        s.ratio[c] = is_free * s.side[c] / (abs(s.tableau[0, c]) + 1e-12)


@compiled
def first_pivot_losses(s: Space, line: int) -> tuple[float, float]:
    """What a unit down, and a unit up, of this line's variable costs in the next pivot."""
    down = up = 1 / INFINITY
    for c in range(s.counts[WIDTH]):
        rate = s.tableau[line, c] * s.ratio[c]
        up = rate if rate > up else up
        down = -rate if -rate > down else down
    return 1 / down, 1 / up


@compiled
def merit(down: float, up: float) -> float:
    return (min(down, GREATEST_LOSS) + LEAST_LOSS) * (min(up, GREATEST_LOSS) + LEAST_LOSS)


@compiled
def room(s: Space) -> float:
    return float(max(s.value[0] - s.state[CUTOFF], 1e-9))


@compiled
def list_candidates(s: Space) -> int:
    """The lines of the fractional variables, judged by the next pivot and by earlier splits.

    A score is negative where going up is expected to cost less than going down.
    """
    count = 0
    invert_costs(s)
    for i in range(1, s.counts[HEIGHT]):
        j, value = s.basic[i], s.value[i]
        part = value - np.floor(value)
        if (
            j < s.counts[N]
            and INTEGRALITY < part < 1 - INTEGRALITY
            and s.low[j] < value < s.high[j]
        ):
            (down, up), known = first_pivot_losses(s, i), s.variable[j]
            down = (NEXT_PIVOTS * down + s.gain[0, known] / s.trials[0, known]) * part / room(s)
            up = (NEXT_PIVOTS * up + s.gain[1, known] / s.trials[1, known]) * (1 - part) / room(s)
            s.choice[count], s.score[count] = i, merit(down, up) * (1 if down < up else -1)
            count += 1
    return count


@compiled
def take_best(s: Space, count: int) -> tuple[int, float]:
    best = 0
    for other in range(1, count):
        if abs(s.score[other]) > abs(s.score[best]):
            best = other
    score, s.score[best] = s.score[best], 0.0
    return int(s.choice[best]), float(score)


@compiled
def try_child(s: Space, variable: int, value: float, down: bool) -> float:
    """The share of the margin that a few pivots cost this child. The LP is on the stack."""
    before, margin = s.value[0], room(s)
    enter_child(s, variable, np.floor(value), down)
    status = lazy_rows.solve(s, s.counts[PIVOTS] + TRIAL_PIVOTS, s.state[CUTOFF])
    closed = status >= simplex.CUT_OFF
    loss = margin if closed else before - s.value[0]
    learn(s, variable, down, loss / (value % 1 if down else 1 - value % 1))
    stack.restore(s)
    return float(CLOSED_LOSS if closed else loss / margin)


@compiled
def choose_split(s: Space, count: int) -> tuple[int, float, bool]:
    """The variable that costs both children most, its value, and whether to go down first.

    Where the subtree looks large, the most promising candidates are tried out.
    """
    line, score = take_best(s, count)
    tries = min(count, TRIED_CANDIDATES) if abs(score) < WORTH_TRYING else 0
    best, trying, estimate = 0.0, line, score
    for _ in range(tries if tries > 1 else 0):
        j, known = s.basic[trying], s.variable[s.basic[trying]]
        if min(s.trials[0, known], s.trials[1, known]) < RELIABLE_TRIALS:
            down = up = 0.0
            for way in range(2):
                down, up = up, try_child(s, j, s.value[trying], way == 0)
            estimate = merit(down, up) * (1 if down < up else -1)
        if abs(estimate) > best:
            best, line, score = abs(estimate), trying, estimate
        if best >= merit(CLOSED_LOSS, CLOSED_LOSS):
            break
        trying, estimate = take_best(s, count)
    return int(s.basic[line]), float(s.value[line]), score > 0


@compiled
def learn(s: Space, variable: int, down: bool, loss_per_unit: float) -> None:
    way, known = 0 if down else 1, s.variable[variable]
    s.gain[way, known] = MEMORY * s.gain[way, known] + loss_per_unit
    s.trials[way, known] = MEMORY * s.trials[way, known] + 1
