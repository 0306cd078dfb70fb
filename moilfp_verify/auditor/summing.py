"""From the rows' verdicts to that of each set, and of the audit."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from moilfp_verify.api.result import Solution
from moilfp_verify.auditor.judging import Judge, Tally
from moilfp_verify.auditor.outcome import SetAudit
from moilfp_verify.auditor.rows import UNSETTLED, WRONG, Row
from moilfp_verify.auditor.truth import Truth
from moilfp_verify.formats.claims.records import Claim
from moilfp_verify.model.notes import counted


class Standard(NamedTuple):
    """What a correct answer must meet."""

    allows_duplicates: bool
    requires_ties: bool
    knows_ties: bool

    @property
    def faults(self) -> tuple[str, ...]:
        return WRONG if self.allows_duplicates else (*WRONG, "duplicate")


@dataclass
class Judged:
    """One set of rows."""

    truth: Truth
    standard: Standard
    tally: Tally
    counts: Counter[str] = field(default_factory=Counter)

    def solutions(self, points: Iterable[int]) -> tuple[Solution, ...]:
        """One for each of the points that is proved nondominated."""
        return tuple(s for point in sorted(points) if (s := self.truth.solutions[point][0]).proved)

    def missing(self) -> tuple[Solution, ...]:
        everything = set(range(len(self.truth.solutions)))
        return self.solutions(everything - self.tally.found - self.tally.perhaps)

    def shortfall(self) -> int:
        """So many more points are missing, since a row can stand for only one."""
        return max(0, len(self.solutions(self.tally.perhaps)) - self.tally.unsure_rows)

    def summed(self, number: int) -> SetAudit:
        standard, missing = self.standard, self.missing()
        ties = tuple(self.tally.missing_ties()) if standard.knows_ties else ()
        faulty_rows = sum(self.counts[verdict] for verdict in standard.faults)
        is_settled = not any(self.counts[verdict] for verdict in UNSETTLED)
        lacks_ties = standard.requires_ties and ties and not self.tally.unsure_rows
        if faulty_rows or missing or self.shortfall() or lacks_ties:
            verdict = "faulty"
        elif self.truth.is_whole and is_settled and standard.knows_ties >= standard.requires_ties:
            verdict = "correct"
        else:
            verdict = "incomplete"
        found = len(self.tally.found)
        return SetAudit(number, verdict, self.counts.total(), faulty_rows, found, missing, ties)


def judge_sets(
    judge: Judge, claims: Sequence[Claim], standard: Standard
) -> tuple[list[Row], dict[int, Judged], Judged]:
    """The rows, each set by its number, and all the rows taken as one set."""

    def fresh() -> Judged:
        return Judged(judge.truth, standard, Tally(judge.truth))

    numbers = sorted({claim.set for claim in claims}) or [1]
    sets = {number: fresh() for number in numbers}
    union = fresh() if len(sets) > 1 else sets[numbers[0]]
    rows = []
    for claim in claims:
        row, finding = judge.verdict(claim)
        own = sets[claim.set]
        if union is not own:
            union.counts[union.tally.enter(row, finding).verdict] += 1
        rows.append(own.tally.enter(row, finding))
        own.counts[rows[-1].verdict] += 1
    return rows, sets, union


def overall(sets: Iterable[SetAudit]) -> str:
    return min((one.verdict for one in sets), key=("faulty", "incomplete", "correct").index)


def percentage(found: int, size: int) -> str:
    """Rounded down, so that 100% means all."""
    tenths = 1000 * found // size if size else 1000
    return f"{tenths // 10}.{tenths % 10}".removesuffix(".0") + "%"


def summary(union: Judged, sets: Sequence[SetAudit], rows: Sequence[Row]) -> str:
    parts = []
    if len(sets) > 1:
        parts.append(f"{sum(one.verdict == 'correct' for one in sets)} of {len(sets)} sets correct")
    if faulty := sum(one.faulty_rows for one in sets):
        parts.append(counted(faulty, "faulty row"))
    if missing := len(union.missing()) + union.shortfall():
        at_least = "at least " if union.tally.perhaps or not union.truth.is_whole else ""
        parts.append(f"{at_least}{counted(missing, 'point')} missing")
    if union.standard.requires_ties and (ties := sum(len(one.missing_ties) for one in sets)):
        parts.append(f"{counted(ties, 'tie')} missing")
    counts = Counter(row.verdict for row in rows)
    parts += [
        counted(counts[verdict], f"{verdict} row") for verdict in UNSETTLED if counts[verdict]
    ]
    found, size = len(union.tally.found), len(union.truth.solutions)
    if union.truth.is_whole:
        share = (
            f"{found:,} of {counted(size, 'nondominated point')} found ({percentage(found, size)})"
        )
    else:
        share = f"{counted(found, 'nondominated point')} found, of a front not known in full"
    share += " by the sets together" if len(sets) > 1 else ""
    return "; ".join(filter(None, [", ".join(parts), share]))
