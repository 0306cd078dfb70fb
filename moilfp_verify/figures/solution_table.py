"""The listed solutions as a table."""

from collections.abc import Sequence
from typing import Any

from moilfp_verify.figures import claim
from moilfp_verify.figures.document import write_document
from moilfp_verify.figures.document.blocks import Block, Paragraph, Table
from moilfp_verify.figures.drawing import Subject, drawing_from
from moilfp_verify.figures.text import Notation, Text, join, math, number, symbol, vector, words
from moilfp_verify.model.notes import counted
from moilfp_verify.model.numbers import Number

MOST_COLUMNS = 15
"""With more variables than this, a solution is shown by its entries that are not 0."""


def draw_solutions(subject: Subject, format: str, *, standalone: bool = False) -> str:
    with drawing_from(subject):
        blocks = solution_blocks(subject, Notation(subject.certificate.setting, user=True))
        return write_document([*claim.warning(subject), *blocks], format, standalone=standalone)


def solution_blocks(subject: Subject, notation: Notation, most: int | None = None) -> list[Block]:
    """One table with at most `most` rows, or a sentence if there is no solution."""
    solutions, notes = claim.readable_solutions(subject), claim.qualifications(subject, notation)
    if not solutions:
        return [Paragraph(join(" ", [claim.why_empty(subject), *notes]))]
    setting, shown = subject.certificate.setting, solutions[:most]
    points = counted(len({z for _, z in solutions}), "point")
    title = f"{claim.list_title(subject)}: {counted(len(solutions), 'solution')}, {points}."
    if subject.mark:  # LaTeX may move the table away from the warning
        title = f"{subject.verdict.upper()}. {title}"
    if len(shown) < len(solutions):
        notes.append(words(f"Only the first {len(shown):,} are shown."))

    head = [words("No.")]
    keys: list[list[Any]] = [[at, *x, *z] for at, (x, z) in enumerate(shown, 1)]
    rows = [list(map(number, row)) for row in keys]
    prose = set()
    if setting.n <= MOST_COLUMNS:
        head += notation.variables
    else:
        head.append(words("Variables that are not 0"))
        prose.add(1)
        for row, key, (x, _) in zip(rows, keys, shown, strict=True):
            row[1 : setting.n + 1], key[1 : setting.n + 1] = [point_text(x, notation)], [x]
    head += objective_heads(notation)
    if subject.verdict == "incomplete":
        proved = claim.proved_solutions(subject)
        head.append(words("Proved efficient"))
        for row, key, (x, _) in zip(rows, keys, shown, strict=True):
            row.append(words("yes" if x in proved else "not yet"))
            key.append(x not in proved)
    caption = join(" ", [title, *notes])
    return [Table(caption, head, rows, prose=frozenset(prose), ranks=ranks(keys), floats=True)]


def objective_heads(notation: Notation) -> list[Text]:
    objectives = zip(notation.objectives, notation.setting.problem.objectives, strict=True)
    return [name + f" ({objective.sense})" for name, objective in objectives]


def point_text(x: Sequence[Number], notation: Notation) -> Text:
    """A vector or, with many variables, the entries that are not 0."""
    if len(x) <= MOST_COLUMNS:
        return vector(x)
    entries = zip(notation.variables, x, strict=True)
    named = (name + math(" = ") + number(value) for name, value in entries if value)
    return join(", ", named) or symbol("x") + math(" = 0")


def ranks(keys: Sequence[Sequence[Any]]) -> list[tuple[int, ...]]:
    """Each key's place in its column, so that a browser can sort without rounding."""
    columns = []
    for column in zip(*keys, strict=True):
        place = {key: at for at, key in enumerate(sorted(set(column)))}
        columns.append([place[key] for key in column])
    return list(zip(*columns, strict=True))
