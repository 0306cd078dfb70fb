"""OPB and MCNF, the formats of pseudo-Boolean and MaxSAT solvers, with several objectives."""

import re
from collections.abc import Iterable, Iterator

from moilfp_verify.errors import InputError
from moilfp_verify.formats.problems.assembly import assemble
from moilfp_verify.formats.problems.dialects import Dialect
from moilfp_verify.formats.problems.draft import Column, Draft, DraftObjective, DraftRow
from moilfp_verify.model.algebra import CONSTANT, Terms
from moilfp_verify.model.names import natural_order
from moilfp_verify.model.notes import counted, some
from moilfp_verify.model.numbers import Number, shorten
from moilfp_verify.model.problem import Problem
from moilfp_verify.model.validation import check_size, located

_STATED_ROWS = re.compile(r"\s*\*[^\n]{0,100}#constraint ?= ?(\d{1,12})")
_SENSE = re.compile(r"(min|max)\s*:", re.IGNORECASE)
_ROW = re.compile(r"([^<>=]*+)(>=|<=|=)\s*+([+\-−]?)\s*+([\d.]++)")
_TERM = re.compile(r"\s*+([+\-−]?)\s*+([\d.]++)\s*+\*?\s*+(~?)([^\W\d][\w\[\]]*+)")
_OFFSETS = re.compile(r"(?m)^c objective offsets: \(((?: -?[0-9]{1,20}){1,100}) \)")
_CLAUSE = re.compile(
    r"(?:h|(?:o\s*+([1-9]\d{0,8})\s++)?(\d++))((?:\s++-?[1-9]\d{0,11})*+)\s++0", re.ASCII
)


def _add_literal(draft: Draft, terms: Terms, name: str, negated: bool, factor: Number) -> None:
    draft.column(name)
    if negated:
        terms[CONSTANT] = terms.get(CONSTANT, 0) + factor
    terms[name] = terms.get(name, 0) + (-factor if negated else factor)


def _assembled(draft: Draft, names: Iterable[str], dialect: Dialect) -> Problem:
    draft.columns = {name: Column(0, 1, integer=True) for name in names}
    return assemble(draft, dialect)


def problem_from_opb(text: str, dialect: Dialect) -> Problem:
    draft = Draft()
    for number, statement in _statements(text):
        with located(f"line {number}"):
            if sense := _SENSE.match(statement):
                terms = _sum(draft, statement[sense.end() :], dialect)
                draft.objectives.append(DraftObjective(None, terms, sense=sense[1].lower()))
            elif row := _ROW.fullmatch(statement):
                terms, rhs = _sum(draft, row[1], dialect), dialect.number(row[3] + row[4])
                draft.rows.append(DraftRow(None, terms, row[2], rhs))
            else:
                raise InputError(
                    f"{shorten(statement)} is neither an objective, as in 'min: +2 x1 ;', nor "
                    "a constraint with >=, <= or =, as in '+2 x1 +1 x2 >= 1 ;'"
                )
            check_size(0, len(draft.objectives), len(draft.rows))
    if (stated := _STATED_ROWS.match(text)) and int(stated[1]) != len(draft.rows):
        dialect.note(
            f"the first line announces {counted(int(stated[1]), 'constraint')}, "
            f"but the file has {len(draft.rows):,}"
        )
    return _assembled(draft, sorted(draft.columns, key=natural_order), dialect)


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each with the line on which it starts."""
    start = 0
    parts: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith("*"):
            continue
        for after_semicolon, part in enumerate(line.split(";")):
            if after_semicolon and parts:
                yield start, " ".join(parts)
                parts = []
            if part.strip():
                start = start if parts else number
                parts.append(part.strip())
    if parts:
        raise InputError(f"line {start}: this statement has no closing ';'")


def _sum(draft: Draft, text: str, dialect: Dialect) -> Terms:
    terms: Terms = {}
    at = 0
    while term := _TERM.match(text, at):
        _add_literal(draft, terms, term[4], bool(term[3]), dialect.number(term[1] + term[2]))
        at = term.end()
    if rest := text[at:].strip():
        if at and re.match(r"~?x\d", rest):
            raise InputError(f"a product of variables is not linear, at {shorten(rest)}")
        raise InputError(f"expected a term such as '+2 x1', or ';', at {shorten(rest)}")
    return terms


def problem_from_mcnf(text: str, dialect: Dialect) -> Problem:
    """Each objective is the total weight of its soft clauses that are broken."""
    draft = Draft()
    indicators: list[str] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not line or line[0] in "cC":
            continue
        with located(f"line {number}"):
            if not (clause := _CLAUSE.fullmatch(line)):
                raise InputError(
                    f"{shorten(line)} is neither a hard clause, as in 'h 1 -2 0', nor a soft one "
                    "with its objective and weight, as in 'o1 5 -2 0'"
                )
            literals = list(dict.fromkeys(map(int, clause[3].split())))
            if clause[2] is None:
                draft.rows.append(DraftRow(None, _true_count(draft, literals), ">=", 1))
                continue
            costs, weight = _costs(draft, int(clause[1] or 1)), dialect.number(clause[2])
            if len(literals) > 1:
                indicators.append(f"broken{len(indicators) + 1}")
                _define_broken(draft, indicators[-1], literals)
                costs[indicators[-1]] = weight
            elif literals:
                _add_literal(draft, costs, f"x{abs(literals[0])}", literals[0] > 0, weight)
            else:
                costs[CONSTANT] = costs.get(CONSTANT, 0) + weight
    for number, objective in enumerate(draft.objectives, 1):
        if not objective.terms:
            raise InputError(f"objective {number} has no soft clause: no line starts 'o{number}'")
    if (offsets := _OFFSETS.search(text)) and any(map(int, offsets[1].split())):
        dialect.note(
            f"a comment gives the objectives the offsets ({offsets[1].strip()}); as in RustSAT, "
            "they were not added, which changes the values but not the efficient solutions"
        )
    if indicators:
        dialect.note(
            f"each soft clause of several literals got a variable ({some(indicators)}), "
            "which is 1 exactly when the clause is broken"
        )
    return _assembled(draft, [*sorted(draft.columns, key=natural_order), *indicators], dialect)


def _costs(draft: Draft, objective: int) -> Terms:
    check_size(objectives=objective)
    while len(draft.objectives) < objective:
        draft.objectives.append(DraftObjective(None))
    return draft.objectives[objective - 1].terms


def _true_count(draft: Draft, literals: Iterable[int]) -> Terms:
    terms: Terms = {}
    for literal in literals:
        _add_literal(draft, terms, f"x{abs(literal)}", literal < 0, 1)
    return terms


def _define_broken(draft: Draft, name: str, literals: list[int]) -> None:
    """In both directions, so that each assignment stays one solution, with its true cost."""
    draft.rows.append(DraftRow(None, _true_count(draft, literals) | {name: 1}, ">=", 1))
    for literal in literals:
        draft.rows.append(DraftRow(None, _true_count(draft, [literal]) | {name: 1}, "<=", 1))
