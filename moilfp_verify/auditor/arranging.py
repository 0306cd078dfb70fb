"""Negated and reordered columns: applying them, and noticing when they would fit."""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from moilfp_verify.auditor.judging import Judge
from moilfp_verify.auditor.rows import WRONG, Row
from moilfp_verify.auditor.ruler import Arrangement, Source, fast
from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.names import find_names, listing
from moilfp_verify.formats.claims.records import Claim
from moilfp_verify.model.problem import Problem

Names = str | int | Iterable[str | int]

_SAMPLE, _MOST_TRIED, _MOST_STEPS = 24, 400, 20_000


def words_of(given: Names) -> list[str]:
    parts = given.split(",") if isinstance(given, str) else given
    return [str(part).strip() for part in (parts if isinstance(parts, Iterable) else [parts])]


def arrangement_of(problem: Problem, negate: Names | bool, order: Names | None) -> Arrangement:
    k = len(problem.objectives)
    held = list(range(k)) if order is None else _objectives(problem, order, "--order")
    if sorted(held) != list(range(k)):
        raise InputError(
            f"--order must name each objective once: {listing(problem.objective_names)}"
        )
    negated: Sequence[int]
    if isinstance(negate, bool) or negate == "all":
        negated = range(k if negate else 0)
    elif negate == "max":
        negated = [i for i, objective in enumerate(problem.objectives) if objective.sense == "max"]
    else:
        negated = _objectives(problem, negate, "--negate")
    return [Source(held.index(i), -1 if i in negated else 1) for i in range(k)]


def _objectives(problem: Problem, given: Names, flag: str) -> list[int]:
    names = problem.objective_names
    numbered = {f"{z}{i + 1}": i for i in range(len(names)) for z in ("", "z")}
    chosen = []
    for word in words_of(given):
        i = find_names([word], names).get(0, numbered.get(word))
        if i is None:
            raise InputError(f"{flag}: {word!r:.40} is none of {listing(names)}, nor their numbers")
        chosen.append(i)
    return chosen


def option_text(problem: Problem, arrangement: Arrangement) -> str:
    """The flags that give an arrangement; empty for the plain one."""
    names, k = problem.objective_names, len(arrangement)
    if not all(name.isidentifier() and name not in ("all", "max") for name in names):
        names = tuple(str(i + 1) for i in range(k))
    flags = []
    if negated := [name for name, s in zip(names, arrangement, strict=True) if s.sign < 0]:
        flags += ["--negate", "all" if len(negated) == k else ",".join(negated)]
    held = sorted(range(k), key=lambda i: arrangement[i].column)
    if held != list(range(k)):
        flags += ["--order", ",".join(names[i] for i in held)]
    return shlex.join(flags)


class _Score(NamedTuple):
    right: int
    """Rows that are a nondominated point, or have the values of their x."""
    plausible: int
    """Rows that are dominated, and lie within the front's range of each objective."""


def suggest_arrangement(judge: Judge, claims: Sequence[Claim], rows: Sequence[Row]) -> str | None:
    pairs = [
        (claim, row)
        for claim, row in zip(claims, rows, strict=True)
        if claim.z is not None and row.verdict not in ("infeasible", "duplicate")
    ]
    if not any(row.verdict in WRONG for _, row in pairs) or not judge.truth.solutions:
        return None
    sample = pairs[:: -(-len(pairs) // _SAMPLE)]
    now = _score(judge, sample, judge.arrangement)
    tried = islice(_arrangements(_sources(judge, sample)), _MOST_TRIED)
    score, best = max(
        ((_score(judge, sample, arrangement), arrangement) for arrangement in tried),
        key=lambda pair: (sum(pair[0]) + pair[0].right, -_changes(pair[1])),
        default=(now, judge.arrangement),
    )
    if score.right > 2 * now.right and 2 * score.right >= len(sample):
        outcome = f"{score.right} of {len(sample)} rows tried would be right"
    elif 2 * sum(score) > len(sample) > 2 and not sum(now):
        outcome = f"{sum(score)} of {len(sample)} rows tried would lie on or just behind the front"
    else:
        return None
    if not (flags := option_text(judge.problem, best)):
        return f"without --negate and --order, {outcome}"
    kinds = [
        kind for kind, flag in (("negated", "--negate"), ("reordered", "--order")) if flag in flags
    ]
    return f"the columns look {' and '.join(kinds)}: with {flags}, {outcome}"


def _changes(arrangement: Arrangement) -> int:
    return sum((sign < 0) + (column != i) for i, (column, sign) in enumerate(arrangement))


def _fit(judge: Judge, claim: Claim, row: Row, objective: int, source: Source) -> int:
    """2 if the value is right for this objective, 1 if it is at least in range, else 0."""
    low, high = judge.ruler.interval(claim.z or (), objective, source)
    if row.actual is not None:
        actual = judge.ruler.senses[objective] * fast(row.actual[objective])
        return 2 if low <= actual <= high else 0
    first, last = judge.truth.index.span(objective, (low, high))
    return 2 if first < last else 0 < first < len(judge.truth.index.values[objective])


def _sources(judge: Judge, sample: Sequence[tuple[Claim, Row]]) -> list[list[Source]]:
    """For each objective, the signed columns that could be it, the likeliest first."""
    k = len(judge.arrangement)
    every = [Source(column, sign) for column in range(k) for sign in (1, -1)]
    choices = []
    for i in range(k):
        fits = {s: sum(_fit(judge, claim, row, i, s) for claim, row in sample) for s in every}
        likely = [source for source in every if 2 * fits[source] >= len(sample)]
        choices.append(sorted(likely, key=lambda source: -fits[source]))
    return choices


def _arrangements(choices: Sequence[Sequence[Source]]) -> Iterator[Arrangement]:
    stack: list[tuple[Source, ...]] = [()]
    for _ in range(_MOST_STEPS):
        if not stack:
            return
        chosen = stack.pop()
        if len(chosen) == len(choices):
            yield chosen
        else:
            used = {source.column for source in chosen}
            stack += [(*chosen, s) for s in reversed(choices[len(chosen)]) if s.column not in used]


def _score(judge: Judge, sample: Sequence[tuple[Claim, Row]], arrangement: Arrangement) -> _Score:
    right = plausible = 0
    for claim, row in sample:
        if not all(_fit(judge, claim, row, i, source) for i, source in enumerate(arrangement)):
            continue
        finding = judge.truth.find(judge.ruler.box(claim.z or (), arrangement))
        if row.actual is not None or len(finding.fits):
            right += 1
        else:
            plausible += finding.verdict == "dominated"
    return _Score(right, plausible)
