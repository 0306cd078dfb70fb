"""Saving the LP and the box at a split, to come back to for the second child."""

from moilfp_verify.solver.engines.dense.jit import compiled, compiled_once
from moilfp_verify.solver.engines.dense.space import (
    DEPTH,
    FLOORS,
    HEIGHT,
    ROWS,
    STACK_TOP,
    WIDTH,
    WORK,
    Array,
    N,
    Space,
)


@compiled
def save(stack: Array, top: int, values: Array, count: int) -> int:
    frame = stack[top:]
    for i in range(count):
        frame[i] = values[i]
    return top + count


@compiled
def load(stack: Array, top: int, values: Array, count: int) -> int:
    frame = stack[top - count :]
    for i in range(count):
        values[i] = frame[i]
    return top - count


@compiled
def push(s: Space) -> None:
    n, height, width, top = s.counts[N] + 1, s.counts[HEIGHT], s.counts[WIDTH], s.counts[STACK_TOP]
    top = save(s.stack, save(s.stack, top, s.low, n), s.high, n)
    for r in range(s.counts[ROWS] - s.counts[FLOORS], s.counts[ROWS]):
        s.stack[top], top = s.low[n + r], top + 1
    top = save(s.stack, save(s.stack, top, s.value, height), s.basic, height)
    top = save(s.stack, save(s.stack, top, s.side, width), s.nonbasic, width)
    for i in range(height):
        top = save(s.stack, top, s.tableau[i], width)
    s.stack[top], s.stack[top + 1] = height, width
    s.counts[STACK_TOP] = top + 6
    s.counts[DEPTH] += 1


@compiled_once
def restore(s: Space) -> int:
    """Go back to the last split, and keep its frame. Gives where that frame starts."""
    n, top = s.counts[N] + 1, s.counts[STACK_TOP] - 6
    s.counts[HEIGHT] = height = int(s.stack[top])
    s.counts[WIDTH] = width = int(s.stack[top + 1])
    for i in range(height - 1, -1, -1):
        top = load(s.stack, top, s.tableau[i], width)
    top = load(s.stack, load(s.stack, top, s.nonbasic, width), s.side, width)
    top = load(s.stack, load(s.stack, top, s.basic, height), s.value, height)
    for r in range(s.counts[ROWS] - 1, s.counts[ROWS] - s.counts[FLOORS] - 1, -1):
        s.low[n + r], top = s.stack[top - 1], top - 1
    s.counts[WORK] += height * width
    return load(s.stack, load(s.stack, top, s.high, n), s.low, n)


@compiled
def set_next_child(s: Space, variable: int, last_below: float, down: bool, distance: float) -> None:
    """Note in the last frame which child is still to come."""
    top = s.counts[STACK_TOP]
    s.stack[top - 4], s.stack[top - 3] = variable, last_below
    s.stack[top - 2], s.stack[top - 1] = down, distance


@compiled
def pop(s: Space) -> tuple[int, float, bool, float]:
    top = s.counts[STACK_TOP]
    s.counts[STACK_TOP] = restore(s)
    s.counts[DEPTH] -= 1
    return int(s.stack[top - 4]), s.stack[top - 3], s.stack[top - 2] != 0, s.stack[top - 1]
