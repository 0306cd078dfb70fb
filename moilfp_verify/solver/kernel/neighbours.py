"""Pareto local search. Most of the front is a swap or two from the rest, and a zone that holds
no point is searched only once."""

from moilfp_verify.solver.kernel.jit import compiled
from moilfp_verify.solver.kernel.space import Walk


@compiled
def is_covered(w: Walk, point: int) -> bool:
    for i in range(len(w.z)):  # noqa: SIM110
        if not w.front[point, i] >= w.z[i]:
            return False
    return True


@compiled
def admit(w: Walk, count: int, offset: int, source: int, removed: int, added: int) -> None:
    n, k = len(w.lower), len(w.z)
    for other in range(count):
        beaten = w.alive[other] != 0
        for i in range(k):
            beaten = beaten and w.front[offset + other, i] <= w.z[i]
        if beaten:
            w.alive[other] = 0
    for i in range(k):
        w.front[offset + count, i] = w.z[i]
    for j in range(n):
        w.solutions[count, j] = w.solutions[source, j] + (j == added) - (j == removed)
    for r in range(w.slacks.shape[1]):
        w.slacks[count, r] = w.moved[r] + w.steps[added, r]
    for i in range(2 * k):
        w.forms[count, i] = w.forms[source, i] - w.effects[removed, i] + w.effects[added, i]
    w.alive[count] = 1


@compiled
def explore(w: Walk, starts: int, offset: int, work_limit: int) -> int:
    """Try moving one variable down and one up. Solution i has the point `offset` + i."""
    n, k, m = len(w.lower), len(w.z), w.slacks.shape[1]
    count, source, work, last_cover = starts, -1, 0, 0
    while source + 1 < count and work < work_limit:
        source += 1
        for removed in range(n + 1):
            at_lower = removed < n and w.solutions[source, removed] == w.lower[removed]
            if at_lower or not w.alive[source]:
                continue
            for r in range(m):
                w.moved[r] = w.slacks[source, r] - w.steps[removed, r]
            work += n * (4 + m // 8)
            for added in range(n + 1):
                if added == removed or (added < n and w.solutions[source, added] == w.upper[added]):
                    continue
                r = 0
                while r < m and w.moved[r] + w.steps[added, r] >= 0:
                    r += 1
                if r < m:
                    continue
                for i in range(k):
                    above = w.forms[source, i] - w.effects[removed, i] + w.effects[added, i]
                    below = w.forms[source, k + i] - w.effects[removed, k + i]
                    w.z[i] = above / (below + w.effects[added, k + i])
                if is_covered(w, offset + source) or is_covered(w, last_cover):
                    continue
                point = offset + count - 1
                while point >= 0 and not is_covered(w, point):
                    point -= 1
                work += offset + count - point
                if point >= 0:
                    last_cover = point
                else:
                    admit(w, count, offset, source, removed, added)
                    count += 1
                    if count == len(w.alive):
                        return count
    return count
