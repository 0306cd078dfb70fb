"""Claims with the user's choices, and their audit once the answer is proved."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from moilfp_verify.api.result import Result
from moilfp_verify.auditor import arranging, summing
from moilfp_verify.auditor.feasibility import INTEGRALITY
from moilfp_verify.auditor.judging import Judge
from moilfp_verify.auditor.near_misses import suggest_tolerance
from moilfp_verify.auditor.outcome import Audit, SetAudit
from moilfp_verify.auditor.precision import (
    Format,
    Tolerance,
    is_nearly_whole,
)
from moilfp_verify.auditor.proof import limits_of
from moilfp_verify.auditor.rows import WRONG, Row
from moilfp_verify.auditor.ruler import Arrangement, Ruler
from moilfp_verify.auditor.summing import Judged, Standard
from moilfp_verify.auditor.truth import Truth
from moilfp_verify.checker import Report
from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.records import Claim, Reading
from moilfp_verify.model.notes import counted
from moilfp_verify.model.numbers import Number

_LOOSEST_INTEGRALITY = Fraction(1, 100)


@dataclass(frozen=True)
class Case:
    source: str | None
    reading: Reading
    claims: Sequence[Claim]
    formats: Sequence[Format]
    tolerance: Tolerance | None
    arrangement: Arrangement
    ties: str
    allows_duplicates: bool
    doubts_sets: bool
    """Only empty lines say that there are several sets."""

    @property
    def wants_ties(self) -> bool:
        """Ties can be very many, so they are sought only where the claims could list them."""
        has_x = any(claim.x is not None for claim in self.claims)
        return self.ties == "require" or (self.ties == "note" and has_x)

    def decided(self, result: Result, report: Report) -> Audit:
        judge, knows_ties = self._judge(result), self.wants_ties and not result.one_per_point
        standard = Standard(self.allows_duplicates, self.ties == "require", knows_ties)
        rows, judged, union = summing.judge_sets(judge, self.claims, standard)
        sets = [one.summed(number) for number, one in judged.items()]
        if self.doubts_sets:
            _refuse_stray_blank_lines(self.source, sets, union)
        whole, notes = union.summed(0), _notes(judge, sets, union, self.wants_ties)
        return Audit(
            verdict=summing.overall(sets),
            summary=summing.summary(union, sets, rows),
            problem=judge.problem,
            report=report,
            result=result,
            source=self.source,
            rows=tuple(rows),
            missing=whole.missing,
            unconfirmed=union.solutions(union.tally.perhaps),
            missing_ties=whole.missing_ties,
            found=whole.found,
            front_size=len(judge.truth.solutions) if judge.truth.is_whole else None,
            sets=tuple(sets),
            precision=_precision(judge, self.formats, self.tolerance, self.claims),
            notes=(*self.reading.notes, *limits_of(result), *notes),
            suggestions=self._suggestions(judge, rows),
        )

    def _judge(self, result: Result) -> Judge:
        setting = result._subject().certificate.setting
        ruler = Ruler(setting, self.formats, self.tolerance)
        integrality: Number = INTEGRALITY
        if self.tolerance and not self.tolerance.is_relative:
            integrality = max(integrality, min(self.tolerance.size, _LOOSEST_INTEGRALITY))
        truth = Truth(result, setting.claim.requirements, ruler)
        return Judge(self.reading.problem, truth, ruler, self.arrangement, integrality)

    def _suggestions(self, judge: Judge, rows: Sequence[Row]) -> tuple[str, ...]:
        hints = [
            _suggest_header(self.reading, rows),
            arranging.suggest_arrangement(judge, self.claims, rows),
            None if self.tolerance else suggest_tolerance(judge, self.claims, rows),
        ]
        return tuple(filter(None, hints))


def _refuse_stray_blank_lines(source: str | None, sets: Sequence[SetAudit], union: Judged) -> None:
    if summing.overall(sets) == "faulty" and union.summed(0).verdict != "faulty":
        raise InputError(
            f"{source}: empty lines divide it into {len(sets)} sets, but it may be one answer with "
            "gaps; give --set union to read it as one, or --set each"
        )


def _suggest_header(reading: Reading, rows: Sequence[Row]) -> str | None:
    if reading.doubtful_header and rows[0].set == 1 and rows[0].verdict in WRONG:
        return f"{rows[0].place} may be a header that numbers the columns; if so, give --header"
    return None


def _notes(judge: Judge, sets: Sequence[SetAudit], union: Judged, wants_ties: bool) -> list[str]:
    notes = []
    if flags := arranging.option_text(judge.problem, judge.arrangement):
        notes.append(f"values are shown after {flags}")
    if len(sets) > 1:
        notes.append(
            f"each of the {len(sets)} sets was audited on its own; --set chooses or unites"
        )
    if wants_ties and not union.standard.knows_ties:
        notes.append("the certificate lists one solution a point, so missing ties cannot be judged")
    elif not union.standard.requires_ties and (ties := union.summed(0).missing_ties):
        notes.append(
            f"not claimed: {counted(len(ties), 'efficient solution')} tied with a claimed one; "
            "--ties require makes that a fault"
        )
    if shortfall := union.shortfall():
        notes.append(f"the unconfirmed points outnumber the rows that may be them by {shortfall}")
    return notes


def _precision(
    judge: Judge, formats: Sequence[Format], tolerance: Tolerance | None, claims: Sequence[Claim]
) -> str:
    parts = []
    if formats and tolerance:
        parts.append(f"values matched to a tolerance of {tolerance.text}")
    elif formats:
        groups: dict[str, list[str]] = {}
        for name, source in zip(judge.problem.objective_names, judge.arrangement, strict=True):
            groups.setdefault(str(formats[source.column]), []).append(name)
        for how, names in groups.items():
            parts.append(f"{', '.join(names) if len(groups) > 1 else 'values'} matched {how}")
        if any(is_nearly_whole(n.value) for claim in claims for n in claim.z or () if n.last):
            parts.append("noise around an integer allowed for")
    if any(type(n.value) is not int for claim in claims for n in claim.x or ()):
        parts.append(f"variables within {float(judge.integrality):g} of an integer taken as it")
    return "; ".join(parts) or "exact"
