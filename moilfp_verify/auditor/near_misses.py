"""Noticing values that were cut off, or rounded more coarsely than the file shows."""

from collections.abc import Sequence
from fractions import Fraction

from moilfp_verify.auditor.judging import Judge
from moilfp_verify.auditor.precision import half_unit
from moilfp_verify.auditor.rows import Row
from moilfp_verify.auditor.ruler import Exact, fast
from moilfp_verify.formats.claims.numerals import Numeral
from moilfp_verify.formats.claims.records import Claim

_SAMPLE = 200
_NOISE = Fraction(1, 10**6)
_ABOUT_VALUES = ("dominated", "unattained", "wrong-value")


def suggest_tolerance(judge: Judge, claims: Sequence[Claim], rows: Sequence[Row]) -> str | None:
    wrong = [
        (claim.z, row)
        for claim, row in zip(claims, rows, strict=True)
        if claim.z and row.verdict in _ABOUT_VALUES and (not row.x or row.verdict == "wrong-value")
    ][:_SAMPLE]
    misses = [miss for z, row in wrong if (miss := _miss(judge, z, row))]
    if not misses or 2 * len(misses) < len(wrong):
        return None
    place = 0
    while 2 * half_unit(place) < max(misses):
        place += 1
    while 2 * half_unit(place - 1) >= max(misses):
        place -= 1
    digit = next(d for d in (2, 5, 10) if d * 2 * half_unit(place - 1) >= max(misses))
    size = f"1e{place}" if digit == 10 else f"{digit}e{place - 1}"
    return (
        f"{len(misses)} of {len(wrong)} wrong rows tried miss only in their last digit or by "
        f"noise; if the solver is no more precise than that, give --tolerance {size}"
    )


def _reach(judge: Judge, numeral: Numeral, objective: int) -> Exact:
    if numeral.last is not None:
        return max(fast(2 * half_unit(numeral.last)), abs(fast(numeral.value * _NOISE)))
    # %g prints 2.0000004 as 2, and 123456.7 as 123457.
    may_be_rounded = numeral.digits and judge.ruler.denominators[objective] > 1
    return fast(half_unit(min(0, numeral.digits - 6)) if may_be_rounded else 0)


def _miss(judge: Judge, z: Sequence[Numeral], row: Row) -> Exact:
    """The distance to what the row nearly is, or None if it is not nearly one thing."""
    centre = judge.ruler.maximised(row.z or ())
    reaches = [_reach(judge, z[source.column], i) for i, source in enumerate(judge.arrangement)]
    if row.actual is not None:
        target = judge.ruler.maximised(row.actual)
    else:
        index = judge.truth.index
        box = [(value - reach, value + reach) for value, reach in zip(centre, reaches, strict=True)]
        fits = index.within(index.spans(box))
        if len(fits) != 1:
            return None
        target = index.points[fits[0]]
    distances = [abs(a - b) for a, b in zip(centre, target, strict=True)]
    return max(distances) if all(d <= r for d, r in zip(distances, reaches, strict=True)) else None
