"""What an audit gives."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from moilfp_verify.api.result import Result, Solution
from moilfp_verify.auditor.rows import Row
from moilfp_verify.checker import Report
from moilfp_verify.files import PathLike
from moilfp_verify.model.problem import Problem


class SetAudit(NamedTuple):
    """One of the sets in a file, judged on its own."""

    number: int
    verdict: str
    rows: int
    faulty_rows: int
    found: int
    missing: tuple[Solution, ...]
    missing_ties: tuple[Solution, ...]


@dataclass(frozen=True, repr=False, eq=False)
class Audit:
    """Made by `audit`. With several sets, `missing` and `found` are about their union."""

    verdict: str
    """One of "correct", "faulty", "incomplete" and, of the certificate, "rejected"."""
    summary: str
    problem: Problem
    report: Report
    """The checker's findings on the certificate."""
    result: Result | None = None
    """The proved answer, unless it was rejected. As `certificate`, it serves further audits."""
    source: str | None = None
    rows: tuple[Row, ...] = ()
    missing: tuple[Solution, ...] = ()
    """A solution for each proved nondominated point that no row can stand for."""
    unconfirmed: tuple[Solution, ...] = ()
    """The same for the points that only an ambiguous or undecided row may stand for."""
    missing_ties: tuple[Solution, ...] = ()
    found: int = 0
    front_size: int | None = None
    """None unless the certificate proves the whole front."""
    sets: tuple[SetAudit, ...] = ()
    precision: str = ""
    notes: tuple[str, ...] = ()
    suggestions: tuple[str, ...] = ()

    @property
    def share(self) -> Fraction | None:
        """Of the nondominated points, found. None unless the whole front is known."""
        if self.front_size is None:
            return None
        return Fraction(self.found, self.front_size) if self.front_size else Fraction(1)

    @property
    def counts(self) -> dict[str, int]:
        """The number of rows with each verdict."""
        return dict(Counter(row.verdict for row in self.rows))

    def to_json(self) -> dict[str, Any]:
        from moilfp_verify.auditor.output.data import audit_json

        return audit_json(self)

    def save(self, path: PathLike) -> None:
        """Write .txt, .json, .csv, an .html report, or the front as .svg, .pdf or .png."""
        from moilfp_verify.auditor.output.saving import save

        save(self, path)

    def __str__(self) -> str:
        from moilfp_verify.auditor.output.text import audit_text

        return audit_text(self)

    def __repr__(self) -> str:
        return f"<Audit: {self.verdict}; {self.summary}>"
