"""What other options would give. Each is tried on all the rows before it is named."""

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_UP, Context
from operator import le

from moilfp_verify.auditor.arithmetic import Exact, fast
from moilfp_verify.auditor.arranging import arranged, likely_arrangement, option_text
from moilfp_verify.auditor.comparison import Comparison
from moilfp_verify.auditor.feasibility import FRACTIONS_OPTION
from moilfp_verify.auditor.findings import VERDICTS, Findings, JudgedRow
from moilfp_verify.auditor.precision import Tolerance, half_unit
from moilfp_verify.auditor.swapping import likely_order, reordered
from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.layout import words_for
from moilfp_verify.formats.claims.names import listing
from moilfp_verify.formats.claims.numerals import Numeral
from moilfp_verify.formats.claims.reading import read_claims

_MOST_READINGS = 8
_SAMPLE = 200
_MOST_NAMED = 30
_ABOUT_VALUES = ("dominated", "unattained", "wrong-value", "ambiguous")


def _right_rows(findings: Findings) -> int:
    """Those that are efficient, or that at least give the values of their x."""
    return sum(
        row.verdict in ("efficient", "duplicate")
        or bool(row.verdict == "dominated" and row.z and row.x)
        for row in findings.rows
    )


def _merit(findings: Findings) -> tuple[int, int]:
    return VERDICTS.index(findings.verdict), _right_rows(findings)


def _outcome(findings: Findings) -> str:
    efficient = f"{findings.counts.get('efficient', 0):,} of {len(findings.rows):,} rows"
    return f"{efficient} would be efficient and the answer {findings.verdict}"


def weigh_other_readings(
    comparison: Comparison, findings: Findings, claims: object, encoding: str | None
) -> list[str]:
    """Ask which reading is meant if another gives a better verdict; hint if it only fits better."""
    hints = []
    waiting = [(comparison.reading, [other]) for other in comparison.reading.others]
    for _, (earlier, chosen) in zip(range(_MOST_READINGS), waiting, strict=False):
        reading = replace(earlier, **{chosen[-1].option: chosen[-1].value})  # type: ignore[arg-type]
        try:
            rows = read_claims(reading, claims, encoding)
            tried = replace(comparison, reading=reading, rows=rows).findings()
        except InputError:
            continue  # the claims cannot be meant so
        doubt = " and ".join(other.doubt for other in chosen)
        flags = " ".join(other.flag(other.value) for other in chosen)
        if _merit(tried)[0] > _merit(findings)[0]:
            usual = " ".join(other.flag(other.usual) for other in chosen)
            raise InputError(
                f"{findings.source or 'claims'}: {doubt}, and the verdict depends on it; give "
                f"{flags} if that is meant, or else {usual}"
            )
        if tried.found > findings.found and 2 * _right_rows(tried) >= len(tried.rows):
            hints.append(f"{doubt}: with {flags}, {_outcome(tried)}")
        waiting += [(reading, [*chosen, other]) for other in reading.others]
    return hints[:1]


def suggestions(comparison: Comparison, findings: Findings) -> Iterator[str]:
    if any(FRACTIONS_OPTION in row.detail for row in findings.rows if row.violations):
        yield (
            "the model has long decimals that look like rounded fractions; to read them as "
            f"those fractions, give {FRACTIONS_OPTION}"
        )
    swap, right = _swap_hint(comparison, findings)
    yield from swap
    if right < len(findings.rows) and any(
        r.z and r.verdict in _ABOUT_VALUES for r in findings.rows
    ):
        yield from _arrangement_hint(comparison, findings)
        if not comparison.tolerance:
            yield from _tolerance_hint(comparison, findings)


def _swap_hint(comparison: Comparison, findings: Findings) -> tuple[list[str], int]:
    """Any hint on the order of the variables, and how many rows it would make right."""
    problem, layout = findings.problem, comparison.reading.layout
    if (order := likely_order(problem, comparison.front, findings.rows)) is None:
        return [], 0
    tried = replace(comparison, rows=reordered(comparison.rows, order)).findings()
    right, count = _right_rows(tried), len(tried.rows)
    # One row alone may fit another order by chance.
    gain, is_mended = right - _right_rows(findings), tried.verdict == "correct"
    if gain < 2 - is_mended or 2 * gain < count - _right_rows(findings) or 2 * right < count:
        return [], 0
    names = problem.variable_names
    moved = [names[j] for j, at in enumerate(order) if at != j]
    held = [name for _, name in sorted(zip(order, names, strict=True)) if name in set(moved)]
    how = f"read as {listing(held)}"
    if layout and layout.x and len(names) <= _MOST_NAMED:
        swapped = layout._replace(x=[layout.x[at] for at in order])
        words = words_for(problem, swapped, comparison.reading.width)
        how = f"with --columns {shlex.quote(','.join(words))}"
    return [f"the variables {listing(moved)} look swapped: {how}, {_outcome(tried)}"], right


def _arrangement_hint(comparison: Comparison, findings: Findings) -> Iterator[str]:
    arrangement = likely_arrangement(comparison.front, comparison.rows, findings.rows)
    if arrangement is None or arrangement == comparison.arrangement:
        return
    tried = replace(comparison, arrangement=arrangement).findings()
    right, near, count = _right_rows(tried), _near_rows(comparison, tried), len(tried.rows)
    if right > 2 * _right_rows(findings) and 2 * right >= count:
        outcome = _outcome(tried)
    elif 2 * near > count > 2 and not _near_rows(comparison, findings):
        outcome = f"{near:,} of {count:,} rows would lie on or just behind the front"
    else:
        return
    flags = option_text(findings.problem, arrangement)
    if comparison.reading.directions and "--negate" not in flags:
        flags = f"{flags} negate=[]".strip()
        yield f"the optimiser's directions do not fit: with {flags}, {outcome}"
    elif flags:
        kinds = (("negated", "--negate"), ("reordered", "--order"))
        looks = " and ".join(kind for kind, flag in kinds if flag in flags)
        yield f"the columns look {looks}: with {flags}, {outcome}"
    else:
        yield f"without --negate and --order, {outcome}"


def _near_rows(comparison: Comparison, findings: Findings) -> int:
    """Those that are right, or dominated and within the front's range of each objective."""
    return _right_rows(findings) + sum(
        all(
            values[0] <= fast(value) <= values[-1]
            for value, values in zip(row.z, comparison.front.values, strict=True)
        )
        for row in findings.rows
        if row.verdict == "dominated" and row.z and not row.x
    )


def _tolerance_hint(comparison: Comparison, findings: Findings) -> Iterator[str]:
    """For digits that were cut off or are noise, and for doubtful precision."""
    claimed = arranged(comparison.rows, comparison.arrangement)
    pairs = [(own.z, row) for own, row in zip(claimed, findings.rows, strict=True) if own.z]
    wrong = [
        (z, row)
        for z, row in pairs
        if row.verdict in _ABOUT_VALUES and not (row.x and row.verdict == "dominated")
    ][:_SAMPLE]
    is_open = any(row.verdict == "ambiguous" and row.matches for _, row in wrong)
    near = sum(bool(_misses(comparison, *pair)) for pair in wrong)
    if not is_open and (not near or 2 * near < len(wrong)):
        return
    # A tolerance replaces rounding, so it must cover the rows that are right already.
    sizes = _covering([miss for pair in pairs for miss in _misses(comparison, *pair) if miss[0]])
    tried = {
        size: replace(comparison, tolerance=Tolerance.parse(size)).findings() for size in sizes
    }
    size, best = max(tried.items(), key=lambda pair: _merit(pair[1]))
    if _right_rows(best) > _right_rows(findings) and _merit(best) > _merit(findings):
        yield f"if the values may be off by {size}, {_outcome(best)}: give --tolerance {size}"
    elif is_open:
        yield "rows are left open; print more digits, or state their precision with --tolerance"


def _covering(misses: Sequence[tuple[Exact, Exact]]) -> list[str]:
    """An absolute and a relative tolerance for these misses, the more natural first."""
    sizes = [_rounded_up(max(miss for miss, _ in misses)) if misses else "0"]
    if misses and all(value for _, value in misses):
        percent = 100 * max(miss / value for miss, value in misses)
        sizes.insert(0 if percent < 1 else 1, _rounded_up(percent) + "%")
    return sizes


def _misses(
    comparison: Comparison, z: Sequence[Numeral], row: JudgedRow
) -> list[tuple[Exact, Exact]]:
    """The distance and the size of each value, if the row is nearly one thing."""
    front = comparison.front
    centre = front.maximised(row.z or ())
    # One unit of the last digit, or the error of six significant digits.
    leeway = [
        0 if n.last is None or n.is_integer_text else max(2 * half_unit(n.last), abs(value) / 10**5)
        for n, value in zip(z, centre, strict=True)
    ]
    if known := [row.actual] if row.actual else [solution.values for solution in row.matches]:
        points = list(map(front.maximised, known))
    else:
        near = front.within([(v - d, v + d) for v, d in zip(centre, leeway, strict=True)])
        points = [front.index.points[point] for point in near[:_SAMPLE]]
    distances = [[abs(a - b) for a, b in zip(centre, point, strict=True)] for point in points]
    if row.verdict == "wrong-value":
        distances = [one for one in distances if all(map(le, one, leeway))]
    return list(zip(min(distances, key=sum), map(abs, centre), strict=True)) if distances else []


def _rounded_up(size: Exact) -> str:
    """To one significant digit."""
    digit = Context(prec=1, rounding=ROUND_UP).divide(int(size.numerator), int(size.denominator))
    return f"{digit:f}" if -5 < digit.adjusted() < 6 else f"{digit:e}"
