"""Pareto local search (Paquete, Chiarandini and Stützle, 2004) finds points near known ones.

Most of a front lies a swap or two from the rest. Finding it first leaves most zones empty, so their
first tree is their proof. A move takes one variable down and one up; variable n stands for none.
"""

from moilfp_verify.solver.engines.kernel.jit import compiled
from moilfp_verify.solver.engines.kernel.workspace import RECENT_POINTS, Neighbourhood


@compiled
def is_covered(w: Neighbourhood, point: int) -> bool:
    for i in range(w.front.shape[1]):  # noqa: SIM110
        if not w.front[point, i] >= w.z[i]:
            return False
    return True


@compiled
def bring_to_front(w: Neighbourhood, place: int, point: int) -> None:
    for later in range(place, 0, -1):
        w.recent[later] = w.recent[later - 1]
    w.recent[0] = point


@compiled
def is_recently_covered(w: Neighbourhood) -> bool:
    """A few points cover most neighbours of a solution, which spares a scan of the front."""
    for place in range(RECENT_POINTS):
        if is_covered(w, w.recent[place]):
            bring_to_front(w, place, w.recent[place])
            return True
    return False


@compiled
def covers(w: Neighbourhood, point: int) -> bool:
    for i in range(w.front.shape[1]):  # noqa: SIM110
        if w.z[i] < w.front[point, i]:
            return False
    return True


@compiled
def evaluate(w: Neighbourhood, source: int, down: int, up: int, times: int) -> None:
    k = w.front.shape[1]
    for i in range(k):
        above = w.forms[source, i] + times * (w.effects[up, i] - w.effects[down, i])
        below = w.forms[source, k + i] + times * (w.effects[up, k + i] - w.effects[down, k + i])
        w.z[i] = above / below


@compiled
def longest_run(w: Neighbourhood, source: int, down: int, up: int) -> int:
    """Tell how often a move can be repeated within the bounds and rows."""
    n, times = w.solutions.shape[1], 2**62
    if down < n:
        times = w.solutions[source, down] - w.lower[down]
    if up < n:
        times = min(times, w.upper[up] - w.solutions[source, up])
    for r in range(w.slacks.shape[1]):
        used = w.steps[down, r] - w.steps[up, r]
        if used > 0:
            times = min(times, w.slacks[source, r] // used)
    return int(times)


@compiled
def admit(w: Neighbourhood, count: int, offset: int, source: int, down: int, up: int) -> None:
    # A ratio is monotone along a line, so a move that harms no objective is best taken to its end.
    times = longest_run(w, source, down, up) if covers(w, offset + source) else 1
    evaluate(w, source, down, up, times)
    for other in range(count):
        if w.alive[other] and covers(w, offset + other):
            w.alive[other] = 0
    for i in range(w.front.shape[1]):
        w.front[offset + count, i] = w.z[i]
    for j in range(w.solutions.shape[1]):
        w.solutions[count, j] = w.solutions[source, j] + times * ((j == up) - (j == down))
    for r in range(w.slacks.shape[1]):
        w.slacks[count, r] = w.slacks[source, r] + times * (w.steps[up, r] - w.steps[down, r])
    for i in range(w.forms.shape[1]):
        w.forms[count, i] = w.forms[source, i] + times * (w.effects[up, i] - w.effects[down, i])
    w.alive[count] = 1


@compiled
def explore(w: Neighbourhood, starts: int, offset: int, work_limit: int) -> int:
    """Give the new number of solutions. Solution i has the point `offset` + i."""
    n, m = w.solutions.shape[1], w.slacks.shape[1]
    count, source, work = starts, -1, 0
    for place in range(RECENT_POINTS):
        w.recent[place] = 0
    while source + 1 < count and work < work_limit:
        source += 1
        for down in range(n + 1):
            if not w.alive[source] or (down < n and w.solutions[source, down] == w.lower[down]):
                continue
            for r in range(m):
                w.moved[r] = w.slacks[source, r] - w.steps[down, r]
            work += n * (4 + m // 8)
            for up in range(n + 1):
                if up == down or (up < n and w.solutions[source, up] == w.upper[up]):
                    continue
                r = 0
                while r < m and w.moved[r] + w.steps[up, r] >= 0:
                    r += 1
                if r < m:
                    continue
                evaluate(w, source, down, up, 1)
                if is_covered(w, offset + source) or is_recently_covered(w):
                    continue
                point = offset + count - 1
                while point >= 0 and not is_covered(w, point):
                    point -= 1
                work += offset + count - point
                if point >= 0:
                    bring_to_front(w, RECENT_POINTS - 1, point)
                else:
                    admit(w, count, offset, source, down, up)
                    count += 1
                    if count == len(w.solutions):
                        return count
    return count
