"""The plans that answer each question of the zones method, and how they share a time limit."""

import math
import time
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import Protocol

from moilfp_verify.model.dominance import Vector
from moilfp_verify.model.gap import Gap, is_as_tight, relative_gap, scaled_gap
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.model.shortfall import least_gap
from moilfp_verify.solver.findings import Findings
from moilfp_verify.solver.running.plans import Plan
from moilfp_verify.solver.zones.best import BestPlan
from moilfp_verify.solver.zones.claimed_gap import ClaimedGapPlan
from moilfp_verify.solver.zones.efficiency import proved_efficient
from moilfp_verify.solver.zones.front import FrontPlan
from moilfp_verify.solver.zones.gap import GapPlan
from moilfp_verify.solver.zones.rows import ClaimedPoint, RowsPlan

# From coarse to fine: multiples of the gap that was asked for, or else of 1%.
RUNGS = [Fraction(10) ** power * m for power in range(1, -5, -1) for m in (10, 7, 5, 3, 2)]
FIRST_TURN_SECONDS = 1.0
# The exact search has the first part of a time limit, but for short turns a quarter as long.
EXACT_SHARE, GAP_TURN = 0.4, 0.25
# If it may finish, it then goes on until only this part is left for the gap.
LAST_SHARE = 0.2
# Without a time limit, so many rows are judged sooner by finding the front.
MANY_ROWS = 1000
# How far apart an audit tries to bring its two limits on the gap.
WIDTHS = [Fraction(size, 1000) for size in (200, 30, 7, 2)]


class Search(Protocol):
    findings: Findings

    def follow(self, plan: Plan, seconds: float = math.inf) -> bool: ...

    def seconds_left(self) -> float:
        """Infinite without a time limit, and 0 once the run is stopped."""

    def group_size(self) -> int: ...

    def neighbours(self, starts: Sequence[IntegerPoint]) -> Sequence[IntegerPoint]: ...


def answer(search: Search, rows: Sequence[ClaimedPoint] | None) -> bool:
    """Whether the claim is proved, ties of the front aside. `rows` are those of an audit."""
    findings, claim = search.findings, search.findings.prepared.claim
    seeds = [row.x for row in rows or () if row.x is not None]
    findings.record_solutions([x for x in seeds if findings.add(x)[1].added])
    if claim.question == "best":
        return _find_best(search)
    if claim.question == "efficient":
        if not search.follow(RowsPlan(findings, rows or ())):
            return False
        return len(proved_efficient(findings)) == findings.solution_count()
    if claim.gap:
        return _cover(search, claim.gap) if rows is None else _test_gap(search, claim.gap, rows)
    if rows and search.seconds_left() < math.inf:
        # First in the hope of settling all, and once more after measuring.
        search.follow(RowsPlan(findings, rows), search.seconds_left() / 3)
        _measure(search, rows, time.monotonic() + search.seconds_left() / 3)
        search.follow(RowsPlan(findings, rows), search.seconds_left() / 2)
    elif rows and len(rows) <= MANY_ROWS:
        search.follow(RowsPlan(findings, rows))
    return _find_front(search)


def _find_best(search: Search) -> bool:
    if search.follow(plan := BestPlan(search.findings)):
        plan.finish()
    return plan.complete


def _cover(search: Search, gap: Gap) -> bool:
    findings = search.findings
    rungs = [r for r in RUNGS if r == 1 or (r > 1 and search.seconds_left() < math.inf)]
    ladder = _Ladder(search, [scaled_gap(gap, r) for r in rungs], list(findings.archive.points))
    if ladder.climb(math.inf) and ladder.plan:
        findings.keep_only(ladder.plan.needed)
    return is_as_tight(findings.gap, gap)


def _find_front(search: Search) -> bool:
    findings, limit = search.findings, search.seconds_left()
    front, turn = FrontPlan(findings, search.neighbours, search.group_size), FIRST_TURN_SECONDS
    ladder = _Ladder(search, [relative_gap(r / 100, findings.prepared.k) for r in RUNGS], [])

    def follow_front(seconds: float) -> bool:
        front.resume()
        return search.follow(front, seconds)

    while limit < math.inf and (share := search.seconds_left() - (1 - EXACT_SHARE) * limit) > 0:
        if follow_front(min(turn, share)):
            break
        ladder.climb(GAP_TURN * min(turn, share))
        turn *= 3
    if limit < math.inf and not front.complete and front.may_finish:
        follow_front(search.seconds_left() - LAST_SHARE * limit)
    if limit < math.inf and not front.complete:
        ladder.climb(math.inf)
    if front.complete or follow_front(math.inf):
        findings.keep_only(front.needed)
    return front.complete


class _Ladder:
    """Ever tighter gaps. Each starts from the points of the one before."""

    def __init__(self, search: Search, gaps: list[Gap], points: list[Vector]) -> None:
        self._search, self._gaps, self._points = search, gaps, points
        self.plan: GapPlan | None = None
        self._spent, self._patience, self._may_skip = 0.0, math.inf, True

    def climb(self, seconds: float) -> bool:
        """Whether it has got to its end."""
        search, findings, end = self._search, self._search.findings, time.monotonic() + seconds
        while gaps := [gap for gap in self._gaps if not is_as_tight(findings.gap, gap)]:
            left, started = search.seconds_left(), time.monotonic()
            if not left or started >= end:
                return False
            plan = self._rung(gaps, max(min(end - started, left), LAST_SHARE * left))
            plan.resume()
            is_proved = search.follow(plan, min(end - started, self._patience - self._spent))
            self._spent += time.monotonic() - started
            if is_proved:
                findings.record_gap(plan.gap, plan.needed)
                self._points = plan.points
            elif self._spent < self._patience:
                return False
        return True

    def _rung(self, gaps: list[Gap], seconds: float) -> GapPlan:
        """Skip two rungs if these seconds seem to allow it, and step back if they do not."""
        if self.plan and not self.plan.complete:
            if self._spent < self._patience:
                return self.plan
            self._may_skip = False
        # A third of the gap needs about three times the points for each objective but one.
        estimate = self._spent * 3 ** (len(gaps[0]) - 1)
        skips = self.plan and self._may_skip and len(gaps) > 1 and estimate < seconds / 2
        self.plan = GapPlan(self._search.findings, gaps[:3][-1] if skips else gaps[0], self._points)
        self._spent, self._patience = 0.0, seconds / 2 if skips else math.inf
        return self.plan


def _sets(rows: Sequence[ClaimedPoint]) -> list[list[ClaimedPoint]]:
    ordered = sorted(rows, key=lambda row: row.set)
    return [list(group) for _, group in groupby(ordered, lambda row: row.set)] or [[]]


def _test_gap(search: Search, gap: Gap, rows: Sequence[ClaimedPoint]) -> bool:
    """Whether each set of rows is within the gap. The listed solutions then are too."""
    findings, passed = search.findings, True
    if not search.follow(RowsPlan(findings, rows, attain=True)):
        return False
    for one in _sets(rows):
        if not search.follow(plan := ClaimedGapPlan(findings, gap, one)):
            return False
        passed &= not plan.is_missed
        if not plan.is_missed:
            findings.record_gap(gap, plan.needed)
    return passed


def _measure(search: Search, rows: Sequence[ClaimedPoint], end: float) -> None:
    """Close the zones that show each set to be within little more than its worst known miss."""
    findings = search.findings
    for width in WIDTHS:
        for one in _sets(rows):
            while True:
                known, _ = least_gap(list(findings.archive.points), [row.top for row in one])
                if known == math.inf:
                    break
                size = Fraction(math.ceil(known * 10**4), 10**4) + width
                plan = ClaimedGapPlan(findings, relative_gap(size, findings.prepared.k), one)
                if not search.follow(plan, end - time.monotonic()):
                    return
                if not plan.is_missed:
                    break
