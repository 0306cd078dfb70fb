"""Rows that the box can only just meet, such as the capacity of a site that is closed.

Each fixes all its variables. Added to any combination it leaves the gap as it is, so one line
does the work of both.
"""

from moilfp_verify.solver.engines.dense.jit import compiled
from moilfp_verify.solver.engines.dense.space import EQUATION, FLOOR, ROWS, WORK, N, Space


@compiled
def find_forcing_rows(s: Space) -> int:
    """Give them a sign in `forcing`. Gives about how many variables they fix."""
    fixed = 0
    for r in range(s.counts[ROWS]):
        least, most, free = 0.0, 0.0, 0
        for e in range(s.starts[r], s.starts[r + 1] if s.kind[r] < FLOOR else 0):
            low, high = s.values[e] * s.low[s.indices[e]], s.values[e] * s.high[s.indices[e]]
            least, most, free = least + min(low, high), most + max(low, high), free + (low != high)
        reversed_ = s.kind[r] == EQUATION and most == s.rhs[r]
        s.forcing[r] = 0 if not free or s.shift[r] else 1 if least == s.rhs[r] else -1 * reversed_
        fixed += free if s.forcing[r] else 0
    s.counts[WORK] += 4 * (s.starts[s.counts[ROWS]] + s.counts[N])
    return fixed


@compiled
def add_forcing_rows(s: Space, count: int, margin: float) -> int:
    """To the first `count` duals, with weights that exceed the margin. Gives the new count."""
    for d in range(count):
        r = s.dual_row[d]
        s.dual[d] += s.forcing[r] * 2 * margin * s.scale[r]
        s.forcing[r] = 0
    for r in range(s.counts[ROWS]):
        if s.forcing[r]:
            s.dual[count], s.dual_row[count] = s.forcing[r] * 2 * margin * s.scale[r], r
            count += 1
    return count
