"""A row can be divided by its gcd, and have its coefficients tightened (Savelsbergh, 1994).

Both are mixed-integer rounding (MIR; Nemhauser and Wolsey, 1990). With each variable measured from
one of its bounds, the row is Σ a·t <= b in integers t >= 0. For a divisor d, write f = b mod d.
Each a/d is rounded to p: down if a mod d <= f, else up. Then either Σ p·t <= b // d or it is
greater, and both give

    Σ ((d - f)·p - max(d·p - a, 0))·t <= (d - f)·(b // d).
"""

import math
from collections.abc import Container, Sequence
from operator import mul

from moilfp_verify.certificate.vectors import row_json
from moilfp_verify.model.rows import Row, combined, has_max_slack, max_slack
from moilfp_verify.solver.cuts.cut_pool import Candidate, CutPool


def divided(pool: CutPool, r: int) -> Candidate | None:
    """2x + 4y <= 5 gives x + 2y <= 2."""
    row = pool.rows[r]
    gcd = math.gcd(*row.values)
    return mir(pool, [r], gcd, ()) if gcd and row.rhs % gcd else None


def tightened(pool: CutPool, places: Sequence[int]) -> Candidate | None:
    """No coefficient of a sum of rows need exceed the most by which the box breaks it.

    With x <= 12 and a binary y, x - 1000y <= 0 gives x - 12y <= 0.
    """
    row, lower, upper = _sum(pool, places), pool.box.lower, pool.box.upper
    largest, reverse = max(map(abs, row.values), default=0), row.reversed()
    if largest < 2 or not has_max_slack(reverse, lower, upper):
        return None
    is_loose = 0 < max_slack(reverse, lower, upper) < largest
    return mir(pool, places, largest, {j for j, a in row.terms() if a > 0}) if is_loose else None


def mir(
    pool: CutPool, places: Sequence[int], d: int, from_upper: Container[int]
) -> Candidate | None:
    """Round a sum of rows. Give None if there is nothing to round, or if it takes an open bound."""
    total = _sum(pool, places)
    ends = [(pool.box.upper if j in from_upper else pool.box.lower)[j] for j in total.indices]
    if any(end is None and a % d for a, end in zip(total.values, ends, strict=True)):
        return None
    ends, signs = [end or 0 for end in ends], [-1 if j in from_upper else 1 for j in total.indices]
    q, f = divmod(total.rhs - sum(map(mul, total.values, ends)), d)
    if not f:
        return None

    def in_x(left: list[int], rhs: int) -> tuple[Row, int]:
        """Write a row in the variables t in the problem's own, and divide it by its gcd."""
        left = list(map(mul, signs, left))
        gcd, rhs = math.gcd(*left) or 1, rhs + sum(map(mul, left, ends))
        terms = zip(total.indices, (a // gcd for a in left), strict=True)
        return Row.from_terms(terms, rhs // gcd), gcd

    pairs = [(a, (a + d - f - 1) // d) for a in map(mul, signs, total.values)]
    row, scale = in_x([(d - f) * p - max(d * p - a, 0) for a, p in pairs], (d - f) * q)
    (side, side_scale), cited = in_x([p for _, p in pairs], q), dict.fromkeys(places, 1)
    if row == side:
        return Candidate(row, [pool.infeasible(cited, [scale + f * side_scale])])
    below, above = [scale, (d - f) * side_scale], [scale, f * side_scale]
    leaves = pool.infeasible({}, below), pool.infeasible(cited, above)
    return Candidate(row, [["divide", row_json(side, pool.n)], *leaves])


def _sum(pool: CutPool, places: Sequence[int]) -> Row:
    rows = [pool.rows[r] for r in places]
    return rows[0] if len(rows) == 1 else combined(rows, [1] * len(rows))
