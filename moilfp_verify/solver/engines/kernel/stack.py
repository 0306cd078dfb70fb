"""This stack keeps the LP and the box of each split, to come back to for its second child."""

from moilfp_verify.solver.engines.kernel.jit import compiled
from moilfp_verify.solver.engines.kernel.workspace import Array, Workspace


@compiled
def save(stack: Array, top: int, values: Array, count: int) -> int:
    for i in range(count):
        stack[top + i] = values[i]
    return top + count


@compiled
def load(stack: Array, top: int, values: Array, count: int) -> int:
    for i in range(count):
        values[i] = stack[top - count + i]
    return top - count


@compiled
def push(s: Workspace) -> None:
    n, height, width, top = s.state.n + 1, s.state.height, s.state.width, s.state.stack_top
    top = save(s.stack, save(s.stack, top, s.low, n), s.high, n)
    for r in range(s.state.rows - s.state.floors, s.state.rows):
        s.stack[top], top = s.low[n + r], top + 1
    top = save(s.stack, save(s.stack, top, s.value, height), s.basic, height)
    top = save(s.stack, save(s.stack, top, s.side, width), s.nonbasic, width)
    for i in range(height):
        top = save(s.stack, top, s.tableau[i], width)
    s.stack[top], s.stack[top + 1] = height, width
    s.state.stack_top = top + 6
    s.state.depth += 1


@compiled
def restore(s: Workspace) -> int:
    """Go back to the last split, and keep its frame. Gives where that frame starts."""
    n, top = s.state.n + 1, s.state.stack_top - 6
    s.state.height = height = int(s.stack[top])
    s.state.width = width = int(s.stack[top + 1])
    for i in range(height - 1, -1, -1):
        top = load(s.stack, top, s.tableau[i], width)
    top = load(s.stack, load(s.stack, top, s.nonbasic, width), s.side, width)
    top = load(s.stack, load(s.stack, top, s.basic, height), s.value, height)
    for r in range(s.state.rows - 1, s.state.rows - s.state.floors - 1, -1):
        s.low[n + r], top = s.stack[top - 1], top - 1
    s.state.work += height * width
    return load(s.stack, load(s.stack, top, s.high, n), s.low, n)


@compiled
def set_next_child(
    s: Workspace, variable: int, last_below: float, down: bool, distance: float
) -> None:
    """Note in the last frame which child is still to come."""
    top = s.state.stack_top
    s.stack[top - 4], s.stack[top - 3] = variable, last_below
    s.stack[top - 2], s.stack[top - 1] = down, distance


@compiled
def pop(s: Workspace) -> tuple[int, float, bool, float]:
    top = s.state.stack_top
    s.state.stack_top = restore(s)
    s.state.depth -= 1
    return int(s.stack[top - 4]), s.stack[top - 3], s.stack[top - 2] != 0, s.stack[top - 1]
