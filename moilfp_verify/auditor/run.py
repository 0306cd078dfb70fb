"""Judge a claimed answer against a verified one."""

import os
from collections.abc import Callable, Sequence
from fractions import Fraction

from moilfp_verify.api.result import Result
from moilfp_verify.api.verifying import as_problem
from moilfp_verify.auditor import arranging, summing
from moilfp_verify.auditor.arranging import Names
from moilfp_verify.auditor.feasibility import INTEGRALITY
from moilfp_verify.auditor.judging import Judge
from moilfp_verify.auditor.near_misses import suggest_tolerance
from moilfp_verify.auditor.outcome import Audit, SetAudit
from moilfp_verify.auditor.precision import (
    Format,
    Tolerance,
    infer_formats,
    is_nearly_whole,
)
from moilfp_verify.auditor.proof import checked_answer, limits_of
from moilfp_verify.auditor.rows import WRONG, Row
from moilfp_verify.auditor.ruler import Arrangement, Ruler
from moilfp_verify.auditor.summing import Judged, Standard, counted
from moilfp_verify.auditor.truth import Truth
from moilfp_verify.certificate.lines import long_numbers
from moilfp_verify.errors import InputError
from moilfp_verify.files import PathLike, refuse_overwrite
from moilfp_verify.formats.claims.reading import read_claims
from moilfp_verify.formats.claims.records import Claim, Reading
from moilfp_verify.model.numbers import Number
from moilfp_verify.model.problem import Problem
from moilfp_verify.solver.progress import Progress

TIES = ("note", "require", "ignore")
MAX_SETS = 10_000

_LOOSEST_INTEGRALITY = Fraction(1, 100)


def audit(
    problem: Problem | PathLike,
    claims: object,
    *,
    certificate: PathLike | Result | None = None,
    tolerance: float | Fraction | str | None = None,
    negate: Names | bool = False,
    order: Names | None = None,
    ties: str = "note",
    allow_duplicates: bool = False,
    set: int | str | None = None,
    columns: Names | None = None,
    header: bool = False,
    sheet: str | int | None = None,
    decimal: str | None = None,
    claims_encoding: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    jobs: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Audit:
    """Judge `claims`, a file or lists or an array. docs/audit.md describes the options."""
    if ties not in TIES:
        raise InputError(f"--ties is one of {', '.join(TIES)}, not {ties!r:.40}")
    source = os.fspath(claims) if isinstance(claims, str | os.PathLike) else None
    if isinstance(certificate, str | os.PathLike):
        refuse_overwrite(
            certificate, source, problem if isinstance(problem, str | os.PathLike) else None
        )
    problem = as_problem(problem)
    arrangement = arranging.arrangement_of(problem, negate, order)
    allowed = None if tolerance is None else Tolerance.parse(tolerance)
    named = None if columns is None else arranging.words_of(columns)
    reading = Reading(problem, named, header, decimal, sheet)
    everything = read_claims(reading, claims, claims_encoding)
    chosen = _chosen_set(everything, set)
    has_x = any(claim.x is not None for claim in chosen)
    if ties == "require" and any(claim.x is None for claim in chosen):
        raise InputError("--ties require needs claimed solutions, and some rows give only values")
    wants_ties = has_x and ties != "ignore"
    report, result = checked_answer(
        problem,
        certificate,
        jobs,
        progress,
        one_per_point=not wants_ties,
        method=method,
        time_limit=time_limit,
    )
    if result is None:
        return Audit(
            "rejected", f"the certificate fails: {report.fault}", problem, report, None, source
        )
    values = [claim.z for claim in everything if claim.z is not None]
    formats = infer_formats(list(zip(*values, strict=True)), reading.significant_digits)
    judge = _judge(problem, result, formats, allowed, arrangement)
    standard = Standard(
        allow_duplicates, ties == "require", wants_ties and not result.one_per_point
    )
    with long_numbers():
        rows, judged, union = summing.judge_sets(judge, chosen, standard)
        sets = [one.summed(number) for number, one in judged.items()]
        if set is None and reading.blank_lines_divide:
            _refuse_stray_blank_lines(source, sets, union)
        hints = [
            _suggest_header(reading, chosen[:1] == everything[:1], rows),
            arranging.suggest_arrangement(judge, chosen, rows),
            None if allowed else suggest_tolerance(judge, chosen, rows),
        ]
    notes = [*reading.notes, *limits_of(result), *_notes(judge, sets, union, wants_ties)]
    return Audit(
        verdict=summing.overall(sets),
        summary=summing.summary(union, sets, rows),
        problem=problem,
        report=report,
        result=result,
        source=source,
        rows=tuple(rows),
        missing=union.missing(),
        unconfirmed=union.solutions(union.tally.perhaps),
        missing_ties=union.summed(0).missing_ties,
        found=len(union.tally.found),
        front_size=len(judge.truth.solutions) if judge.truth.is_whole else None,
        sets=tuple(sets),
        precision=_precision(judge, formats, allowed, chosen),
        notes=tuple(notes),
        suggestions=tuple(filter(None, hints)),
    )


def _chosen_set(claims: list[Claim], choice: int | str | None) -> list[Claim]:
    count = max((claim.set for claim in claims), default=1)
    if choice == "union":
        return [claim._replace(set=1) for claim in claims]
    if choice in (None, "each"):
        if count > MAX_SETS:
            raise InputError(
                f"the claims are past the limit of {MAX_SETS:,} sets; give --set union"
            )
        return claims
    if str(choice) not in map(str, range(1, count + 1)):
        raise InputError(f"--set is each, union or a number from 1 to {count}, not {choice!r:.40}")
    return [claim for claim in claims if claim.set == int(str(choice))]


def _judge(
    problem: Problem,
    result: Result,
    formats: Sequence[Format],
    tolerance: Tolerance | None,
    arrangement: Arrangement,
) -> Judge:
    setting = result._subject().certificate.setting
    ruler = Ruler(setting, formats, tolerance)
    integrality: Number = INTEGRALITY
    if tolerance and not tolerance.is_relative:
        integrality = max(integrality, min(tolerance.size, _LOOSEST_INTEGRALITY))
    truth = Truth(result, setting.claim.requirements, ruler)
    return Judge(problem, truth, ruler, arrangement, integrality)


def _refuse_stray_blank_lines(source: str | None, sets: Sequence[SetAudit], union: Judged) -> None:
    if summing.overall(sets) == "faulty" and union.summed(0).verdict != "faulty":
        raise InputError(
            f"{source}: empty lines divide it into {len(sets)} sets, but it may be one answer with "
            "gaps; give --set union to read it as one, or --set each"
        )


def _suggest_header(reading: Reading, is_first: bool, rows: Sequence[Row]) -> str | None:
    if reading.doubtful_header and is_first and rows[0].verdict in WRONG:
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
