"""This finds forcing rows, which the box can only just meet, such as a closed site's capacity.

Each fixes all its variables (Brearley, Mitra and Williams, 1975). Added to a combination of rows,
it leaves the greatest slack as it is, so one line of the proof does the work of both.
"""

from moilfp_verify.solver.engines.kernel.jit import compiled
from moilfp_verify.solver.engines.kernel.workspace import EQUATION, FLOOR, Workspace


@compiled
def find_forcing_rows(s: Workspace) -> int:
    """Put each row's sign in `forcing`, and give about how many variables the rows fix."""
    fixed = 0
    for r in range(s.state.rows):
        least, most, free = 0.0, 0.0, 0
        for e in range(s.starts[r], s.starts[r + 1] if s.kind[r] < FLOOR else 0):
            low, high = s.values[e] * s.low[s.indices[e]], s.values[e] * s.high[s.indices[e]]
            least, most, free = least + min(low, high), most + max(low, high), free + (low != high)
        reversed_ = s.kind[r] == EQUATION and most == s.rhs[r]
        s.forcing[r] = 0 if not free or s.shift[r] else 1 if least == s.rhs[r] else -1 * reversed_
        fixed += free if s.forcing[r] else 0
    s.state.work += 4 * (s.starts[s.state.rows] + s.state.n)
    return fixed


@compiled
def add_forcing_rows(s: Workspace, count: int, margin: float) -> int:
    """Add them to the first `count` duals, with weights past the margin. Give the new count."""
    for d in range(count):
        r = s.dual_row[d]
        s.dual[d] += s.forcing[r] * 2 * margin * s.scale[r]
        s.forcing[r] = 0
    most = count + s.state.n  # so many could fix every variable, and a line has room for no more
    for r in range(s.state.rows):
        if s.forcing[r] and count < most:
            s.dual[count], s.dual_row[count] = s.forcing[r] * 2 * margin * s.scale[r], r
            count += 1
    return count
