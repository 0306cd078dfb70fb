"""Opening a certificate, and bringing the verdict, the second opinion and the words together."""

import os
from collections.abc import Callable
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
    head: list[tuple[int, bytes]] = []

    def names() -> Names:
        return Names(head[0][1], problem)

    try:
        wanted = None if problem is None else read_users_problem(problem)
        with open(path, "rb") as file:
            lines = numbered_lines(file, progress)
            head += islice(lines, 1)
            return check_lines(chain(head, lines), wanted, budget, jobs, names)
    except Rejected as error:
        fault = error.fault
        message = fault.message if fault.check == "file" else names().reworded(fault.message)
        fault = replace(fault, message=message[:MAX_MESSAGE])
        return Report(checks={fault.check: "failed"}, fault=fault)
    except (RecursionError, MemoryError):
        raise Refused("the file is past the limit of nesting or of memory") from None
    except OSError as error:
        raise Refused(f"{error.filename or path}: cannot read: {error.strerror}") from None


def check_lines(
    lines: Lines, wanted: Problem | None, budget: int | None, jobs: int, names: Callable[[], Names]
) -> Report:
    checker = check_opening(lines, wanted)
    opinion, counterexample = second_opinion(checker.answer, budget), None
    if opinion:
        checker.onlooker = opinion.watch_cuts
        counterexample = opinion.counterexample()
    checked = checker.check_trees(lines)
    if jobs > 1:
        from .parallel import check_trees_in_parallel

        checked = check_trees_in_parallel(checker, lines, jobs)
    try:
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
