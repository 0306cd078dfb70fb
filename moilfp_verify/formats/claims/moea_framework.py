"""The MOEA Framework's result files, which Borg writes too.

A header of "#" lines, then sets that each end with "#". A row has the variables, the objectives
and, from version 5, the constraints. Lines that start with "//" hold a set's properties.
"""

import re
from collections.abc import Sequence

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.delimited import NumberedLine
from moilfp_verify.formats.claims.records import ClaimedRow, OtherReading, Reading
from moilfp_verify.model.notes import counted

_COUNT = re.compile(
    r"# ?(?:NumberOf(?=\w+=)|(?=\w+ = ))(Variables|Objectives|Constraints) ?= ?(\d{1,9})"
)
_PROPERTY = re.compile(r"//[\w.]+=")
_WHOLE = re.compile(r"-?\d+\.0")
# Its bits are a Gray code, unless the program chose otherwise, and the file does not say which.
_CODED = re.compile(r"#.*Definition=.*BinaryIntegerVariable(?!.*[(,]0,1\))")


def is_moea_framework(lines: Sequence[NumberedLine]) -> bool:
    texts = [text.strip() for _, text in lines[:20]]
    has_header = any(_COUNT.fullmatch(text) for text in texts) or any(map(_PROPERTY.match, texts))
    return has_header and (
        any(text.strip() == "#" for _, text in lines) or any("NumberOf" in text for text in texts)
    )


def read_moea_framework(reading: Reading, lines: Sequence[NumberedLine]) -> list[ClaimedRow]:
    texts = [(f"line {number}", text.strip()) for number, text in lines if text.strip()]
    counts = {m[1]: int(m[2]) for _, text in texts if (m := _COUNT.fullmatch(text))}
    k, constraints = len(reading.problem.objectives), counts.get("Constraints", 0)
    if counts.get("Objectives", k) != k:
        raise InputError(f"has {counted(counts['Objectives'], 'objective')}; the problem has {k}")
    rows = _rows(reading, texts)
    if not rows:
        return []
    width = max(len(rows[0][1]), k + constraints)
    if width > k + constraints and "Variables" in counts:
        width = counts["Variables"] + k + constraints
    for place, words, _ in rows:
        if len(words) != width:
            raise InputError(f"{place}: has {len(words)} values, not {width}")
    start, n = width - k - constraints, len(reading.problem.variables)
    solutions = [_solution(words[:start], n) for _, words, _ in rows]
    has_x = all(solutions) and not any(_CODED.match(text) for _, text in texts)
    if start and not has_x:
        if "Variables" not in counts and start != n:
            raise InputError(
                f"{rows[0][0]}: has {width} values, for {counted(n, 'variable')} and "
                f"{counted(k, 'objective')}"
            )
        reading.notes.append(
            f"the variables are not the problem's {n} as plain bits or whole numbers, "
            "so only the objective values were audited"
        )
    if constraints:
        reading.notes.append(f"left out as constraint values: {counted(constraints, 'column')}")
    return [
        reading.row(place, x if has_x else None, words[start : start + k])._replace(set=number)
        for (place, words, number), x in zip(rows, solutions, strict=True)
    ]


def _rows(reading: Reading, texts: Sequence[tuple[str, str]]) -> list[tuple[str, list[str], int]]:
    """Each with the number of its set."""
    rows: list[tuple[str, list[str], int]] = []
    closed, is_open = 0, False
    for place, text in texts:
        if not text.startswith("#"):
            is_open = True
            if not text.startswith("//"):
                rows.append((place, text.split(), closed + 1))
        elif is_open:
            closed, is_open = closed + 1, False
    count = closed + is_open
    reading.empty_sets = sorted(set(range(1, count + 1)) - {number for *_, number in rows})
    if is_open:
        reading.notes.append("the last set has no closing '#', so the file may be cut off")
    if rows and count > 1 and reading.set is None:
        doubt = f"'#' divides the rows into {count:,} sets, but they may be one answer"
        reading.others.append(OtherReading(doubt, "set", "union", "each"))
    return rows


def _solution(words: list[str], n: int) -> list[str] | None:
    bits = "".join(words)
    if len(bits) == n and not bits.strip("01"):
        return list(bits)
    return words if len(words) == n and all(map(_WHOLE.fullmatch, words)) else None
