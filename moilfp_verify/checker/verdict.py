"""A whole certificate, from its first line to the verdict."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from .answer import Answer
from .faults import Fault, Refused, Rejected, show
from .ledger import Ledger
from .reading import MAX_DIGITS, Lines, Number, fields, integer, numbered_lines, one_of, parse
from .regions import prove_root_box
from .rules import Tree
from .statement import Row, Statement, read_problem, read_users_problem, same_problem
from .trees import check_trees

DEFAULT_BUDGET = 600_000
MAX_MESSAGE = 5000


@dataclass
class Report:
    """`verdict` is "verified", "incomplete" or "rejected"; `checks` says what was found."""

    verdict: str = "rejected"
    checks: dict[str, str] = field(default_factory=dict)
    fault: Fault | None = None
    claim: str = ""
    enumerated: bool = False
    solutions: list[tuple[Row, tuple[Number, ...], bool]] = field(default_factory=list)
    """x, z in the user's senses, and whether x is proved efficient. Empty when rejected."""

    def __str__(self) -> str:
        lines = [f"{name + ':':<13}{finding}" for name, finding in self.checks.items()]
        return "\n".join([*lines, f"{self.verdict.upper()}: {self.fault or self.claim}"])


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
    digits = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(MAX_DIGITS)
    try:
        wanted = None if problem is None else read_users_problem(problem)
        with open(path, "rb") as file:
            return check_lines(numbered_lines(file, progress), wanted, budget, jobs)
    except Rejected as error:
        fault = replace(error.fault, message=error.fault.message[:MAX_MESSAGE])
        return Report(checks={fault.check: "failed"}, fault=fault)
    except (RecursionError, MemoryError):
        raise Refused("the file is past the limit of nesting or of memory") from None
    except ValueError as error:
        if "integer string conversion" not in str(error):
            raise
        raise Refused(f"a number is past the limit of {MAX_DIGITS} digits") from None
    except OSError as error:
        raise Refused(f"{error.filename or path}: cannot read: {error.strerror}") from None
    finally:
        sys.set_int_max_str_digits(digits)


@contextmanager
def next_line(lines: Lines) -> Iterator[Any]:
    number, line = next(lines, (None, b""))
    if number is None:
        raise Rejected("file", "the file is cut off")
    try:
        yield parse(line.removeprefix(b"\xef\xbb\xbf") if number == 1 else line)
    except Rejected as error:
        raise error.at(line=number) from None


def read_answer(lines: Lines, wanted: Any) -> tuple[Answer, bool]:
    with next_line(lines) as head:
        if type(head) is not dict or head.get("format") != "moilfp-certificate":
            raise Rejected("file", "this is not a moilfp certificate")
        if type(head.get("version")) is not int or head["version"] != 1:
            raise Rejected("file", f"unknown format version {head.get('version')!r:.40}")
        claim = fields(head, "format version problem claim run")["claim"]
        complete = one_of(fields(claim, "solutions complete require")["complete"], True, False)
        one_per_point = one_of(claim["solutions"], "all", "one-per-point") != "all"
        problem = read_problem(head["problem"])
        if wanted is not None:
            same_problem(problem, wanted)
    with next_line(lines) as setup:
        fields(setup, "bounds signs solutions")
        answer = Answer(Statement(problem, setup["signs"], claim["require"]), one_per_point)
        prove_root_box(answer.statement, setup["bounds"])
        if integer(setup["solutions"]) < 0:
            raise Rejected("file", "the number of solutions is negative")
    for _ in range(setup["solutions"]):
        with next_line(lines) as solution:
            answer.add(solution)
    answer.close()
    return answer, complete


def read_trees(answer: Answer, lines: Lines, jobs: int) -> Ledger:
    ledger, end = Ledger(answer), None
    entries = check_trees(answer, lines)
    if jobs > 1:
        from .parallel import check_trees_in_parallel

        entries = check_trees_in_parallel(answer, lines, jobs)
    for entry in entries:
        if end is not None:
            raise Rejected("file", "trailing text after the end line")
        if isinstance(entry, Tree):
            ledger.enter(entry)
        else:
            end = entry
    if end is None:
        raise Rejected("file", "the file is cut off: it has no end line")
    if end != ledger.trees:
        raise Rejected("file", f"the end line counts {end} trees, the file has {ledger.trees}")
    ledger.close()
    return ledger


def check_lines(lines: Lines, wanted: Any, budget: int | None, jobs: int) -> Report:
    answer, complete = read_answer(lines, wanted)
    answer.enumerate(budget)
    counterexample = answer.counterexample() if complete else None
    try:
        ledger = read_trees(answer, lines, jobs)
        if complete:
            ledger.demand_completeness()
    except Rejected as error:
        if counterexample:
            raise error.at(
                message=f"{error.fault.message}; counterexample: {counterexample}"
            ) from None
        raise
    if counterexample:
        raise Rejected("enumeration", counterexample)
    report = summarise(ledger, complete)
    if answer.efficient is not None:
        for x in {x for x, _, proved in report.solutions if proved}.difference(answer.efficient):
            raise Rejected("enumeration", f"{show(x)} is proved efficient, but is not")
    bound = {} if wanted is None else {"problem": "the certificate is about the given problem"}
    return replace(report, checks=bound | report.checks)


def summarise(ledger: Ledger, complete: bool) -> Report:
    answer, statement = ledger.answer, ledger.statement
    solutions = [
        (x, statement.users_values(z), complete or ledger.proves_efficient(z))
        for x, z in answer.listed.items()
    ]
    size = f"trees: {ledger.trees}, nodes: {ledger.nodes}"
    if not complete:
        claim = f"{sum(s[2] for s in solutions)} of {len(solutions)} solutions are proved efficient"
        claim += "; others may be missing"
    elif not solutions:
        claim = "there is no feasible integer point"
    elif answer.one_per_point:
        claim = f"one solution for each nondominated point, {len(solutions)} in all"
    else:
        claim = f"every efficient solution, {len(solutions)} in all"
    for i, (value, strict) in statement.requirements:
        relation = (">" if statement.senses[i] > 0 else "<") + ("" if strict else "=")
        claim += f", given z{i + 1} {relation} {statement.senses[i] * value}"
    if answer.efficient is None:
        opinion = "not run: the problem is past its budget"
    else:
        opinion = "ran: " + ("the efficient sets are equal, and " if complete else "")
        opinion += "no cut removed an efficient point"
    checks = {
        "solutions": f"{len(solutions)} feasible, as valued, none dominating another",
        "cuts": f"{ledger.cuts} valid (Theorem 3.1, Proposition 3.3)"
        + (", if the denominators' signs, still unproved, are right" if ledger.unsigned else ""),
        "coverage": f"every integer point is accounted for ({size})"
        if complete
        else f"partial ({size}, open leaves: {len(ledger.open)})",
        "decisions": f"{ledger.decisions} on dominance and {ledger.optima} relaxed optima are true",
        "enumeration": opinion,
    }
    verdict = "verified" if complete else "incomplete"
    return Report(verdict, checks, None, claim, answer.efficient is not None, solutions)
