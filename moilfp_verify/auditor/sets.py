"""From the rows' verdicts to that of each set, and of the audit."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from moilfp_verify.api.solution import Solution
from moilfp_verify.auditor.findings import (
    UNSETTLED,
    VERDICTS,
    WRONG,
    JudgedRow,
    SetAudit,
    percentage,
)
from moilfp_verify.auditor.known_front import KnownFront
from moilfp_verify.auditor.matching import Match
from moilfp_verify.model.notes import counted
from moilfp_verify.model.numbers import Number


class Criteria(NamedTuple):
    """What a correct answer must meet."""

    allows_duplicates: bool
    requires_ties: bool
    knows_ties: bool


class Tally:
    """The rows of one set so far, and the points that they leave out."""

    def __init__(self, front: KnownFront, criteria: Criteria) -> None:
        self.front, self.criteria = front, criteria
        self.counts: Counter[str] = Counter()
        self.found: dict[int, tuple[str, bool]] = {}
        """For each point, its first row, and whether that can be no other point."""
        self._place_of: dict[tuple[Number, ...], str] = {}
        self._possible = np.zeros(len(front.solutions), dtype=bool)
        self._unsure_rows = 0
        self._has_x = False

    def enter(self, row: JudgedRow, match: Match) -> JudgedRow:
        """The row, with another verdict if it repeats an earlier one."""
        self._has_x |= row.x is not None
        if len(match.possible) and not (match.verdict == "efficient" and match.is_only):
            self._possible[match.possible] = True
        if match.verdict == "efficient":
            row = self._entered_efficient(row, int(match.sure[0]), match.is_only)
        elif len(match.possible):
            self._unsure_rows += 1
        self.counts[row.verdict] += 1
        return row

    def _entered_efficient(self, row: JudgedRow, point: int, is_only: bool) -> JudgedRow:
        earlier, was_only = self.found.get(point, (None, True))
        self.found.setdefault(point, (row.place, is_only))
        if row.x is not None:
            earlier, was_only = self._place_of.get(row.x), True
            self._place_of.setdefault(row.x, row.place)
        stays_open = row.verdict == "ambiguous" and self.criteria.allows_duplicates
        if earlier is None or row.verdict == "wrong-value" or stays_open:
            return row
        is_repeat = is_only and was_only
        self._unsure_rows += not is_repeat
        if is_repeat or self.criteria.allows_duplicates:
            return row._replace(verdict="duplicate", detail=f"of {earlier}", duplicate_of=earlier)
        detail = f"repeats {earlier}, unless it is another point that prints alike"
        return row._replace(
            verdict="ambiguous" if self.front.is_whole else "undecided", detail=detail
        )

    def _perhaps(self) -> set[int]:
        """The points that no row is found to be, but that an unsettled row may account for."""
        possible = self._possible.nonzero()[0].tolist() if self._unsure_rows else ()
        return set(possible) - self.found.keys()

    def _proved(self, points: Iterable[int]) -> tuple[Solution, ...]:
        return tuple(s for point in sorted(points) if (s := self.front.solutions[point][0]).proved)

    def missing(self) -> tuple[Solution, ...]:
        return self._proved(
            set(range(len(self.front.solutions))) - self.found.keys() - self._perhaps()
        )

    def unconfirmed(self) -> tuple[Solution, ...]:
        return self._proved(self._perhaps())

    def shortfall(self) -> int:
        """So many more points are missing, since a row can stand for only one."""
        return max(0, len(self.unconfirmed()) - self._unsure_rows)

    def surplus(self) -> int:
        """So many unsettled rows are wrong or repeated, since no point is left for them."""
        if self._has_x or self.criteria.allows_duplicates or not self.front.is_whole:
            return 0
        return max(0, self._unsure_rows - len(self._perhaps()))

    def summed(self, number: int) -> SetAudit:
        criteria, missing = self.criteria, self.missing()
        points = sorted(self.found) if self._place_of and criteria.knows_ties else []
        ties = tuple(
            s for p in points for s in self.front.solutions[p] if s.x not in self._place_of
        )
        faults = WRONG if criteria.allows_duplicates else (*WRONG, "duplicate")
        faulty_rows = sum(self.counts[verdict] for verdict in faults) + self.surplus()
        is_settled = not any(self.counts[verdict] for verdict in UNSETTLED) and not self._perhaps()
        lacks_ties = criteria.requires_ties and ties and not self._unsure_rows
        if faulty_rows or missing or self.shortfall() or lacks_ties:
            verdict = "faulty"
        elif (
            self.front.is_whole
            and is_settled
            and self.front.has_every_tie >= criteria.requires_ties
        ):
            verdict = "correct"
        else:
            verdict = "incomplete"
        rows, found = self.counts.total(), len(self.found)
        return SetAudit(number, verdict, rows, faulty_rows, found, missing, ties)


def overall(sets: Iterable[SetAudit]) -> str:
    return min((one.verdict for one in sets), key=VERDICTS.index)


def summary(union: Tally, sets: Sequence[SetAudit], rows: Sequence[JudgedRow]) -> str:
    parts = []
    if len(sets) > 1:
        parts.append(f"{sum(one.verdict == 'correct' for one in sets)} of {len(sets)} sets correct")
    if faulty := sum(one.faulty_rows for one in sets):
        parts.append(counted(faulty, "faulty row"))
    if missing := len(union.missing()) + union.shortfall():
        at_least = "at least " if union.unconfirmed() or not union.front.is_whole else ""
        parts.append(f"{at_least}{counted(missing, 'point')} missing")
    if union.criteria.requires_ties and (ties := sum(len(one.missing_ties) for one in sets)):
        parts.append(f"{counted(ties, 'tie')} missing")
    counts = Counter(row.verdict for row in rows)
    parts += [
        counted(counts[verdict], f"{verdict} row") for verdict in UNSETTLED if counts[verdict]
    ]
    found, size = len(union.found), len(union.front.solutions)
    if union.front.is_whole:
        share = (
            f"{found:,} of {counted(size, 'nondominated point')} found ({percentage(found, size)})"
        )
    else:
        share = f"{counted(found, 'nondominated point')} found, of a front not known in full"
    share += " by the sets together" if len(sets) > 1 else ""
    return "; ".join(filter(None, [", ".join(parts), share]))
