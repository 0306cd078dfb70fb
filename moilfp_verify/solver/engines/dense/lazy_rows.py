"""Rows enter the tableau when the LP's point breaks them, and leave it when they are slack.

So the tableau has about a line for each basic x, however many rows the problem has.
"""

from moilfp_verify.solver.engines.dense import simplex
from moilfp_verify.solver.engines.dense.jit import compiled, compiled_once
from moilfp_verify.solver.engines.dense.space import (
    EQUATION,
    FLOOR,
    HEIGHT,
    ROWS,
    WIDTH,
    WORK,
    N,
    Space,
)

VIOLATION = 1e-8
ROWS_AT_ONCE = 40
ABSENT = 0


@compiled
def read_point(s: Space) -> None:
    """Fill `x`, and `place` with each variable's line, or -1 less its column, or ABSENT."""
    n = s.counts[N]
    for j in range(n + 1):
        s.x[j] = s.low[j]
    for j in range(n + 1 + s.counts[ROWS]):
        s.place[j] = ABSENT
    for c in range(s.counts[WIDTH]):
        j = s.nonbasic[c]
        s.place[j] = -1 - c
        if j <= n and s.side[c] < 0:
            s.x[j] = s.high[j]
    for i in range(1, s.counts[HEIGHT]):
        j = s.basic[i]
        s.place[j] = i
        if j <= n:
            s.x[j] = s.value[i]


@compiled
def slack_of(s: Space, r: int) -> float:
    slack = float(s.rhs[r])
    for e in range(s.starts[r], s.starts[r + 1]):
        slack -= s.values[e] * s.x[s.indices[e]]
    return float(slack / s.scale[r] - (s.x[s.counts[N]] if s.kind[r] >= FLOOR else 0.0))


@compiled
def add_line(s: Space, r: int) -> None:
    line, width, end = s.counts[HEIGHT], s.counts[WIDTH], s.starts[r + 1]
    target = s.ratio  # as in `simplex.pivot`, for the sake of vector instructions
    for c in range(width):
        target[c] = 0.0
    for e in range(s.starts[r], end + (s.kind[r] >= FLOOR)):  # a floor's last term is t
        place = s.place[s.indices[e] if e < end else s.counts[N]]
        factor = -s.values[e] / s.scale[r] if e < end else -1.0
        if place < 0:
            target[-1 - place] += factor
        elif place > 0:
            source = s.tableau[place]
            for c in range(width):
                target[c] += factor * source[c]
            s.counts[WORK] += width
    own = s.tableau[line]
    for c in range(width):
        own[c] = target[c]
    s.basic[line], s.value[line] = s.counts[N] + 1 + r, slack_of(s, r)
    s.counts[HEIGHT] = line + 1


@compiled
def stays(s: Space, r: int) -> bool:
    """A long row costs less to keep in the tableau than to test at each node."""
    return bool(s.kind[r] >= FLOOR or 2 * (s.starts[r + 1] - s.starts[r]) > s.counts[N])


@compiled
def drop_slack_lines(s: Space, least: float) -> None:
    for i in range(s.counts[HEIGHT] - 1, 0, -1):
        r = s.basic[i] - s.counts[N] - 1
        if r >= 0 and s.value[i] >= least and not stays(s, r):
            simplex.drop_line(s, i)


@compiled
def add_broken_rows(s: Space) -> int:
    """Add the rows that are broken most, and at first the floors. -1 if there is no room."""
    if s.counts[HEIGHT] + ROWS_AT_ONCE > len(s.tableau):
        drop_slack_lines(s, -VIOLATION)
    read_point(s)
    count = 0
    for r in range(s.counts[ROWS]):
        if s.place[s.counts[N] + 1 + r] == ABSENT:
            slack = slack_of(s, r)
            excess = 1e9 if s.kind[r] >= FLOOR else abs(slack) if s.kind[r] == EQUATION else -slack
            if excess > VIOLATION:
                s.dual[count], s.dual_row[count] = excess, r
                count += 1
    s.counts[WORK] += 4 * (s.starts[s.counts[ROWS]] + s.counts[N])
    added = min(count, ROWS_AT_ONCE, len(s.tableau) - s.counts[HEIGHT])
    for _ in range(added):
        worst = 0
        for other in range(1, count):
            if s.dual[other] > s.dual[worst]:
                worst = other
        add_line(s, s.dual_row[worst])
        s.dual[worst] = 0.0
    return int(added if added or not count else -1)


@compiled_once
def solve(s: Space, pivot_limit: int, cutoff: float) -> int:
    """The LP over all rows, with the result of `simplex.optimise`. At an optimum, `x` is set."""
    while True:
        status = simplex.optimise(s, pivot_limit, cutoff)
        if status != simplex.OPTIMAL:
            return status
        added = add_broken_rows(s)
        if added <= 0:
            return simplex.STALLED if added else simplex.OPTIMAL
