"""The verdicts of the two audits that do not ask for the whole front."""

from collections import Counter
from collections.abc import Sequence

from moilfp_verify.auditor.findings import UNSETTLED, WRONG, JudgedRow, SetAudit
from moilfp_verify.auditor.quality import Cover
from moilfp_verify.checker.report import gap_text, within
from moilfp_verify.model.gap import Gap
from moilfp_verify.model.notes import counted

_OF_NO_ROWS = {
    "correct": "and the problem is infeasible",
    "faulty": "but the problem is feasible",
    "incomplete": "and the problem is not proved infeasible",
}


def judged_set(one: SetAudit, counts: Counter[str], cover: Cover, gap: Gap | None) -> SetAudit:
    """Without a gap, each row must be efficient. With one, it need only be feasible."""
    front = cover.front
    faults = [verdict for verdict in WRONG if not (gap and verdict == "dominated")]
    faulty_rows, missed = sum(counts[verdict] for verdict in faults), gap and cover.missed(gap)
    if not one.rows:  # this claims that nothing is feasible
        verdict = "faulty" if front.solutions else "correct" if front.is_empty else "incomplete"
    elif faulty_rows or missed:
        verdict = "faulty"
    elif gap:
        verdict = "correct" if not cover.is_open and cover.is_within(gap) else "incomplete"
    else:
        verdict = "incomplete" if any(counts[verdict] for verdict in UNSETTLED) else "correct"
    return one._replace(
        verdict=verdict, faulty_rows=faulty_rows, missing=(), missing_ties=(), missed=missed or None
    )


def summary(sets: Sequence[SetAudit], rows: Sequence[JudgedRow], gap: Gap | None) -> str:
    correct = sum(one.verdict == "correct" for one in sets)
    parts = [f"{correct} of {len(sets)} sets correct"] if len(sets) > 1 else []
    if faulty := sum(one.faulty_rows for one in sets):
        parts.append(counted(faulty, "faulty row"))
    if empty := [one for one in sets if not one.rows]:
        which = f"{counted(len(empty), 'set')} without rows" if len(sets) > 1 else "no rows"
        parts.append(f"{which}, {_OF_NO_ROWS[empty[0].verdict]}")
        if not rows:
            return ", ".join(parts)
    if gap is None:
        efficient = sum(row.verdict in ("efficient", "duplicate") for row in rows)
        parts.append(f"{efficient:,} of {counted(len(rows), 'row')} proved efficient")
        return ", ".join(parts) + "; whether points are missing was not asked"
    size = within([gap_text(*leeway) for leeway in gap])
    if any(one.missed for one in sets):
        parts.append(f"a feasible point is not {size} of any row")
    elif correct == len(sets):
        parts.append(f"every feasible point is {size} of a row; the exact front was not asked for")
    else:
        parts.append(f"not proved to be feasible and {size}")
    return ", ".join(parts)
