"""Opening a certificate, and bringing the verdict, the second opinion and the words together."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from .core.faults import Refused, Rejected
from .core.problem import Problem, read_users_problem
from .core.reading import Lines, numbered_lines
from .core.verdict import check_opening, conclude
from .names import Names
from .report import Report, report_on
from .second_opinion import DEFAULT_BUDGET, second_opinion

MAX_MESSAGE = 5000


class CallersError(BaseException):
    """Carries what the caller's callback raised past every handler of the checker's own errors."""


def check(
    path: str | os.PathLike[str],
    *,
    problem: Any = None,
    budget: int | None = DEFAULT_BUDGET,
    jobs: int = 1,
    progress: Callable[[int], None] | None = None,
) -> Report:
    """Check a certificate. `problem`, a JSON file or its parsed content, is what it must be about.

    `budget` limits the second opinion; None lets it run to its end. `progress` is told the bytes
    read so far.
    """

    def tell(read: int) -> None:
        try:
            if progress:
                progress(read)
        except Exception as error:
            raise CallersError(error) from None

    try:
        with refusing(problem):
            wanted = None if problem is None else read_users_problem(problem)
        with refusing(path):
            return check_file(path, problem, wanted, budget, jobs, progress and tell)
    except CallersError as carried:
        error: Exception = carried.args[0]
    raise error


@contextmanager
def refusing(file: Any) -> Iterator[None]:
    """Give each reason for which there is no verdict as a `Refused` that names the file."""
    name = "the problem" if type(file) is dict else file
    try:
        yield
    except Refused as refusal:
        raise Refused(f"{name}: {refusal}") from None
    except (RecursionError, MemoryError):
        raise Refused(f"{name}: the file is past the limit of nesting or of memory") from None
    except OSError as error:
        raise Refused(f"{name}: cannot read: {error.strerror}") from None


def check_file(
    path: str | os.PathLike[str],
    problem: Any,
    wanted: Problem | None,
    budget: int | None,
    jobs: int,
    progress: Callable[[int], None] | None,
) -> Report:
    head: list[tuple[int, bytes]] = []

    def names() -> Names:
        return Names(head[0][1], problem)

    try:
        with open(path, "rb") as file:
            lines = numbered_lines(file, progress)
            head += islice(lines, 1)
            return check_lines(chain(head, lines), wanted, budget, jobs, names)
    except Rejected as error:
        fault = error.fault
        message = fault.message if fault.check == "file" else names().reworded(fault.message)
        if head and fault.line == 1 and b"moilfp" not in head[0][1].replace(b"\0", b""):
            message = "this is not a moilfp certificate"
        fault = replace(fault, message=message[:MAX_MESSAGE])
        return Report(checks={fault.check: "failed"}, fault=fault)


def check_lines(
    lines: Lines, wanted: Problem | None, budget: int | None, jobs: int, names: Callable[[], Names]
) -> Report:
    checker = check_opening(lines, wanted)
    opinion, counterexample = second_opinion(checker.answer, budget), None
    if opinion:
        checker.onlooker = opinion.watch_cuts
        counterexample = opinion.counterexample()
    checked = checker.check_trees(lines)
    if jobs > 1 and sys.executable and not hasattr(sys, "frozen"):  # a worker needs an interpreter
        from .parallel import check_trees_in_parallel

        checked = check_trees_in_parallel(checker, lines, jobs)
    try:
        with closing(checked):  # so that no worker outlives a rejection
            verdict = conclude(checker.answer, checked)
    except Rejected as error:
        if counterexample:
            message = f"{error.fault.message}; counterexample: {counterexample}"
            raise error.at(message=message) from None
        raise
    if counterexample:
        raise Rejected("enumeration", counterexample)
    if opinion:
        opinion.confirm(verdict, checker.derived)
    return report_on(
        verdict,
        len(checker.derived),
        names,
        compared=wanted is not None,
        enumerated=opinion is not None,
    )
