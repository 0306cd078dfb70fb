"""What every figure is drawn from, and the mark that an unproved one must carry."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from moilfp_verify.certificate.lines import long_numbers
from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.reader import MALFORMED, Certificate
from moilfp_verify.checker import Report
from moilfp_verify.errors import InputError
from moilfp_verify.figures.escaping import printable

_MARKS = {
    "rejected": "REJECTED: this certificate failed verification",
    "incomplete": "INCOMPLETE: the search did not finish",
    "unverified": "UNVERIFIED: this certificate has not been checked",
}
_MARK_COLOURS = {"rejected": "#b2182b", "incomplete": "#8c510a", "unverified": "#8c510a"}


@dataclass(frozen=True)
class Subject:
    certificate: Certificate
    report: Report | None
    """None if the certificate has not been checked."""

    @property
    def verdict(self) -> str:
        return "unverified" if self.report is None else str(self.report.verdict)

    @property
    def mark(self) -> str | None:
        """The line that a figure must show, unless the certificate is verified."""
        if self.failing_node is not None:
            return f"{_MARKS['rejected']} at node {self.failing_node}"
        return _MARKS.get(self.verdict)

    @property
    def mark_colour(self) -> str:
        return _MARK_COLOURS.get(self.verdict, "#000000")

    @property
    def reason(self) -> str | None:
        """The checker's message, for a rejected certificate."""
        fault = self.report and self.report.fault
        return str(fault.message) if fault else None

    @cached_property
    def failing_node(self) -> int | None:
        """The number of the node at which the checker stopped, where there is one."""
        fault = self.report and self.report.fault
        if not fault or fault.tree is None:
            return None
        return outline_of(self.certificate).number_of(fault.tree, fault.node or 0)


@contextmanager
def drawing_from(subject: Subject) -> Iterator[None]:
    """A rejected file may hold anything, so what goes wrong in drawing it is the file's fault."""
    try:
        with long_numbers():
            yield
    except MALFORMED as error:
        if isinstance(error, InputError) or subject.report is None or not subject.report.fault:
            raise
        raise too_damaged(subject.certificate.path, subject.report) from None


def too_damaged(path: Path, report: Report) -> InputError:
    cause = f": {printable(str(report.fault))}" if report.fault else ""
    return InputError(f"{path}: too damaged to draw from; it is {report.verdict}{cause}")
