"""The kernel's integer side: rounded multipliers, and what they prove about the box.

A row that is too long for 64 bits has lost its last digits. Then each sum is known within a
bound on its error, and a step is taken only if it is the same for every value within that bound.
"""

from moilfp_verify.solver.engines.dense import sharing
from moilfp_verify.solver.engines.dense.jit import compiled, compiled_once
from moilfp_verify.solver.engines.dense.simplex import drop_column, move
from moilfp_verify.solver.engines.dense.space import (
    ENTRY_ERROR,
    EQUATION,
    FLOOR,
    FOUND,
    GAP_ERROR,
    GUIDE,
    ROWS,
    SUM_WEIGHT,
    TARGET,
    TERMS,
    WIDTH,
    WORK,
    N,
    Space,
)

# Every sum stays below the multipliers times the rows' sizes, which is kept below this.
LARGEST_SUM = 2.0**61
NO_PROOF = 2**62
FIRST_PRECISION = 2.0
BREAKS_A_ROW, ON_THE_FLOORS, ABOVE_A_FLOOR, UNSURE = range(4)


@compiled_once
def read_duals(s: Space, line: int) -> tuple[int, float]:
    """Multipliers from the objective line or an infeasible one: how many, and their margin."""
    n, count, direction, margin = s.counts[N], 0, 1.0, abs(s.value[0])
    if line > 0:
        variable = s.basic[line]
        direction = 1.0 if s.value[line] < s.low[variable] else -1.0
        margin = max(s.low[variable] - s.value[line], s.value[line] - s.high[variable])
        if variable > n:
            s.dual[0], s.dual_row[0], count = direction, variable - n - 1, 1
    for c in range(s.counts[WIDTH]):
        variable, entry = s.nonbasic[c], direction * s.tableau[line, c]
        if variable > n and abs(entry) > 1e-11:
            s.dual[count], s.dual_row[count] = -entry, variable - n - 1
            count += 1
        elif line > 0 and variable < n and entry * s.side[c] > 0:
            margin -= abs(entry) * (s.high[variable] - s.low[variable])
    for r in range(s.counts[ROWS] - 1, -1, -1):  # the objective holds the floors' slacks too
        if line > 0 or s.kind[r] < FLOOR:
            break
        d = 0
        while d < count and s.dual_row[d] != r:
            d += 1
        s.dual[d], s.dual_row[d] = (s.dual[d] if d < count else 0.0) + SUM_WEIGHT, r
        count += d == count
    return count, float(margin)


@compiled_once
def combine(s: Space, count: int, margin: float, precision: float) -> int:
    """Round the duals and give the gap of the combined row, or NO_PROOF.

    Multipliers are kept as short as the margin allows, which makes the file small.
    """
    n, rounding, total = s.counts[N], 0.0, 0.0
    for d in range(count):
        r = s.dual_row[d]
        rounding += s.scale[r]
        total += abs(s.dual[d]) / s.scale[r] * s.size[r]
    if not total > 0:
        return NO_PROOF
    factor = min(precision * rounding / max(margin, 1e-300), LARGEST_SUM / 2 / total)
    for j in range(n):
        s.combined[j] = 0
    terms = gap = gap_error = entry_error = 0
    total = 0.0
    for d in range(count):
        r = s.dual_row[d]
        amount = abs(s.dual[d]) / s.scale[r] * factor + 0.5
        if amount >= 1 and (s.dual[d] > 0 or s.kind[r] == EQUATION) and s.kind[r] != GUIDE:
            total += amount * s.size[r]
            if not total < LARGEST_SUM:
                return NO_PROOF
            multiplier = int(amount) if s.dual[d] > 0 else -int(amount)
            s.term_row[terms], s.term_multiplier[terms] = r, multiplier
            terms += 1
            gap += multiplier * s.rhs[r]
            gap_error += int(amount) * s.error[r]
            entry_error += int(amount) if s.shift[r] else 0
            for e in range(s.starts[r], s.starts[r + 1]):
                s.combined[s.indices[e]] += multiplier * s.values[e]
            s.counts[WORK] += 4 * (s.starts[r + 1] - s.starts[r])
    for j in range(n):
        gap -= s.combined[j] * int(s.low[j] if s.combined[j] > 0 else s.high[j])
    s.counts[TERMS], s.counts[GAP_ERROR], s.counts[ENTRY_ERROR] = terms, gap_error, entry_error
    sharing.read_floor_multipliers(s)
    return gap - sharing.lowering(s, s.counts[TARGET]) if terms else NO_PROOF


@compiled
def is_negative(s: Space, gap: int) -> bool:
    return bool(gap + s.counts[GAP_ERROR] < 0)


@compiled
def refutation(s: Space, line: int) -> int:
    """The gap of the line's combination, with longer multipliers until that is negative."""
    count, margin = read_duals(s, line)
    precision = FIRST_PRECISION
    gap = NO_PROOF
    for _ in range(5):
        gap = combine(s, count, margin, precision)
        if is_negative(s, gap):
            break
        precision *= 16 * precision
    return gap


@compiled
def narrowable(s: Space, gap: int) -> int:
    """How many ranges the combined row narrows, or 0 if the dropped digits could change how."""
    least, most = gap - s.counts[GAP_ERROR], gap + s.counts[GAP_ERROR]
    count, error = 0, s.counts[ENTRY_ERROR]
    for j in range(s.counts[N] if least >= 0 else 0):
        size, width = abs(s.combined[j]), int(s.high[j] - s.low[j])
        if (size + error) * width > least:
            if error and (size <= error or least // (size + error) != most // (size - error)):
                return 0
            count += 1
    return count


@compiled
def tighten(s: Space, gap: int) -> None:
    """Narrow the box just as the checker will, and keep the nonbasic variables at their bounds."""
    n = s.counts[N]
    for c in range(s.counts[WIDTH]):
        j = s.nonbasic[c]
        s.ratio[c] = s.low[j] if s.side[c] > 0 else s.high[j]
    for j in range(n):
        if s.low[j] < s.high[j] and abs(s.combined[j]) * int(s.high[j] - s.low[j]) > gap:
            if s.combined[j] > 0:
                s.high[j] = s.low[j] + gap // s.combined[j]
            else:
                s.low[j] = s.high[j] - gap // -s.combined[j]
    for c in range(s.counts[WIDTH] - 1, -1, -1):
        j = s.nonbasic[c]
        if j < n:
            step = (s.low[j] if s.side[c] > 0 else s.high[j]) - s.ratio[c]
            if step != 0:
                move(s, c, step)
            if s.low[j] == s.high[j]:
                drop_column(s, c)


@compiled_once
def judge_point(s: Space) -> tuple[int, float]:
    """Where the next unused line of `found` stands, and its value in the LP's objective."""
    x, verdict, margin, unsure = s.found[s.counts[FOUND]], ON_THE_FLOORS, 1e300, False
    total = 0.0
    for r in range(s.counts[ROWS] - 1, -1, -1):  # the floors come last, and are broken most often
        slack = s.rhs[r]
        for e in range(s.starts[r], s.starts[r + 1]):
            slack -= s.values[e] * x[s.indices[e]]
        if s.kind[r] >= FLOOR:
            margin, total = min(margin, slack / s.scale[r]), total + slack / s.scale[r]
        if s.kind[r] == EQUATION:
            slack = -abs(slack)
        if s.kind[r] != GUIDE:
            if slack < -s.error[r]:
                return BREAKS_A_ROW, 0.0
            unsure |= slack < s.error[r]
            if slack > s.error[r] and s.kind[r] == FLOOR:
                verdict = ABOVE_A_FLOOR
    return UNSURE if unsure else verdict, margin + SUM_WEIGHT * total
