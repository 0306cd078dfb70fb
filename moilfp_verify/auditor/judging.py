"""The verdict on each row of one set, and the points that the set leaves out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from moilfp_verify.api.result import Solution
from moilfp_verify.auditor.feasibility import is_coarse, snapped, violations
from moilfp_verify.auditor.rows import Row, solution_text
from moilfp_verify.auditor.ruler import Arrangement, Box, Ruler
from moilfp_verify.auditor.truth import Finding, Truth
from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.numerals import Numeral
from moilfp_verify.formats.claims.records import Claim
from moilfp_verify.model.notes import point_text
from moilfp_verify.model.numbers import Number
from moilfp_verify.model.problem import Problem

MOST_CANDIDATES = 5
_MOST_VIOLATIONS = 3

_DETAILS = {
    "efficient": "",
    "unattained": "no feasible point gives these values, and none dominates them",
    "undecided": "the certificate does not reach this far",
}


@dataclass(frozen=True)
class Judge:
    """Judges a row by itself."""

    problem: Problem
    truth: Truth
    ruler: Ruler
    arrangement: Arrangement
    integrality: Number

    def verdict(self, claim: Claim) -> tuple[Row, Finding]:
        z = printed = None
        if claim.z is not None:
            signed = [_signed(claim.z[column], sign) for column, sign in self.arrangement]
            z, printed = zip(*signed, strict=True)
        if claim.x is None:
            finding = self.truth.find(self.ruler.box(claim.z or (), self.arrangement))
            return self._explained(
                Row(claim.place, claim.set, "", None, z, printed), finding
            ), finding
        row = Row(claim.place, claim.set, "", snapped(claim.x, self.integrality), z, printed)
        row, finding = self._of_solution(row, claim.x, claim.z)
        if row.verdict != "efficient" and is_coarse(claim.x):
            return self._of_coarse_solution(row, claim.z)
        return row, finding

    def _of_solution(
        self, row: Row, written: Sequence[Numeral], z: Sequence[Numeral] | None
    ) -> tuple[Row, Finding]:
        x = row.x or ()
        listed = self.truth.listed.get(x)  # type: ignore[arg-type]
        if not listed and (broken := tuple(violations(self.problem, x))):
            detail = "; ".join(map(str, broken[:_MOST_VIOLATIONS]))
            if len(broken) > _MOST_VIOLATIONS:
                detail += f"; and {len(broken) - _MOST_VIOLATIONS} more"
            row = row._replace(verdict="infeasible", detail=detail, violations=broken)
            return row, Finding("infeasible")
        actual = listed.values if listed else self._values(x)
        if actual is None:
            raise InputError(f"{row.place}: a denominator is zero at this feasible solution")
        finding = self.truth.find([(value, value) for value in self.ruler.maximised(actual)])
        row = self._explained(row._replace(actual=actual), finding)
        if z is not None and not self._agrees(self.ruler.box(z, self.arrangement), actual, written):
            standing = "" if row.verdict == "undecided" else f"; x itself is {row.verdict}"
            detail = f"its values are {point_text(actual)}{standing}"
            row = row._replace(verdict="wrong-value", detail=detail)
        return row, finding

    def _of_coarse_solution(self, row: Row, z: Sequence[Numeral] | None) -> tuple[Row, Finding]:
        """Only the values can be held against such a row."""
        bare = Row(row.place, row.set, "ambiguous", row.x, row.z, row.printed)
        finding = Finding("ambiguous", range(len(self.truth.solutions)))
        if z is not None:
            finding = self.truth.find(self.ruler.box(z, self.arrangement))
            if not len(finding.fits):
                return self._explained(bare, finding), finding
        detail = "x is printed too coarsely to tell which integers are meant"
        return bare._replace(detail=detail), finding._replace(verdict="ambiguous")

    def _values(self, x: Sequence[Number]) -> tuple[Number, ...] | None:
        try:
            return self.problem.values(x)
        except ZeroDivisionError:
            return None

    def _agrees(self, box: Box, actual: Sequence[Number], written: Sequence[Numeral]) -> bool:
        """A solver that holds 0.9999999 for 1 may have evaluated its objectives there."""

        def holds(z: Sequence[Number] | None) -> bool:
            values = () if z is None else zip(self.ruler.maximised(z), box, strict=True)
            return z is not None and all(low <= value <= high for value, (low, high) in values)

        return holds(actual) or holds(self._values([numeral.value for numeral in written]))

    def _explained(self, row: Row, finding: Finding) -> Row:
        solutions, verdict = self.truth.solutions, finding.verdict
        if finding.better is not None:
            better = solutions[finding.better][0]
            detail = f"by {solution_text(self.problem, better)}"
            return row._replace(verdict=verdict, detail=detail, dominated_by=better)
        fits = tuple([solutions[point][0] for point in finding.fits[:MOST_CANDIDATES]])
        detail = _DETAILS.get(verdict, "")
        if verdict == "ambiguous":
            detail = "could be " + " or ".join(point_text(solution.values) for solution in fits)
            if len(finding.fits) > len(fits):
                detail += f" or {len(finding.fits) - len(fits)} more"
        return row._replace(verdict=verdict, detail=detail, matches=fits)


def _signed(numeral: Numeral, sign: int) -> tuple[Number, str]:
    text, value = numeral.text, numeral.value
    if sign > 0 or not value:
        return value, text
    return -value, text[1:] if text[0] == "-" else "-" + text.lstrip("+")


class Tally:
    """The rows of one set so far."""

    def __init__(self, truth: Truth) -> None:
        self._truth = truth
        self._first_at: dict[int, str] = {}
        self._place_of: dict[tuple[Number, ...], str] = {}
        self._perhaps: NDArray[np.bool_] | None = None
        self.unsure_rows = 0

    def enter(self, row: Row, finding: Finding) -> Row:
        """The row, or the same as a duplicate."""
        if finding.verdict != "efficient":
            if len(finding.fits):
                if self._perhaps is None:
                    self._perhaps = np.zeros(len(self._truth.solutions), dtype=bool)
                self._perhaps[finding.fits] = True
                self.unsure_rows += 1
            return row
        point = int(finding.fits[0])
        earlier = self._first_at.get(point) if row.x is None else self._place_of.get(row.x)
        self._first_at.setdefault(point, row.place)
        if row.x is not None:
            self._place_of.setdefault(row.x, row.place)
        if earlier is None or row.verdict != "efficient":
            return row
        return row._replace(verdict="duplicate", detail=f"of {earlier}", duplicate_of=earlier)

    @property
    def found(self) -> set[int]:
        return set(self._first_at)

    @property
    def perhaps(self) -> set[int]:
        """The points that only an ambiguous or undecided row may stand for."""
        fitting = () if self._perhaps is None else self._perhaps.nonzero()[0].tolist()
        return set(fitting) - self.found

    def missing_ties(self) -> list[Solution]:
        points = sorted(self._first_at) if self._place_of else []
        return [s for p in points for s in self._truth.solutions[p] if s.x not in self._place_of]
