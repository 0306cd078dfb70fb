"""Making the kernel's arrays, once for all the trees of a problem."""

import numpy as np

from moilfp_verify.solver.engines.dense import space
from moilfp_verify.solver.engines.dense.space import Array, Space

POINTS_AT_ONCE = 1024
MOST_ZONES = 1024
MOST_COLUMNS, MOST_LINES, MOST_ENTRIES = 25_000, 700, 3_000_000


def _aligned(lines: int, width: int) -> Array:
    width += -width % space.LANES
    block = np.zeros(lines * width + space.LANES)
    start = -block.ctypes.data // block.itemsize % space.LANES
    return block[start : start + lines * width].reshape(lines, width)


def allocate(variables: int, floors: int, rows: space.Rows) -> Space:
    """Memory that is never touched costs nothing, so most of it is left as it comes."""

    def integers(*shape: int) -> Array:
        return np.zeros(shape, np.int64)

    m, entries = len(rows.rhs), len(rows.values)
    lines = min(m + 1, variables + MOST_LINES // 2, MOST_LINES)
    n = min(variables, MOST_COLUMNS, MOST_ENTRIES // lines)
    frame = 2 * n + (lines + 3) * (n + 3) + 6
    return Space(
        counts=integers(space.COUNTS),
        state=np.zeros(space.STATES),
        variable=integers(n),
        starts=integers(m + 1),
        indices=integers(entries),
        values=integers(entries),
        rhs=integers(m),
        kind=integers(m),
        name=integers(m),
        shift=integers(m),
        error=integers(m),
        scale=np.ones(m),
        size=np.ones(m),
        rounding=integers(n),
        tableau=_aligned(lines, n + 1),
        value=np.zeros(lines),
        basic=integers(lines),
        nonbasic=integers(n + 1),
        side=np.zeros(n + 1),
        low=np.zeros(n + 1 + m),
        high=np.zeros(n + 1 + m),
        stack=np.empty(min(400 * frame, 2**25)),
        raised=integers(MOST_ZONES, floors),
        closed_at=integers(MOST_ZONES),
        promise=np.zeros(MOST_ZONES),
        floor_multiplier=integers(floors),
        x=np.zeros(n + 1),
        place=integers(variables + 1 + m),
        ratio=_aligned(1, n + 1 + floors)[0],
        candidate=integers(n + 2),
        score=np.zeros(lines),
        choice=integers(lines),
        dual=np.zeros(m),
        dual_row=integers(m),
        forcing=integers(m),
        term_row=integers(m),
        term_multiplier=integers(m),
        combined=integers(n),
        gain=np.full((2, variables), 1e-4),
        trials=np.full((2, variables), 1e-3),
        text=np.empty(2**23 + 8000 * (n + 2), np.uint8),
        found=integers(POINTS_AT_ONCE, n),
    )
