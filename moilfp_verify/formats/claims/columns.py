"""Which columns of a table hold the variables, and which the objectives."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims import names
from moilfp_verify.formats.claims.numerals import cell_text
from moilfp_verify.formats.claims.records import Line, Reading
from moilfp_verify.model.numbers import Number, shorten
from moilfp_verify.model.problem import Problem

_SAMPLE = 20
_REMEDY = "name each column with --columns, using 'skip' for those to leave out"


class Layout(NamedTuple):
    """Column numbers in the problem's order; empty where the table does not give that part."""

    x: Sequence[int] = ()
    z: Sequence[int] = ()
    set: int | None = None


def recognised(problem: Problem, header: Sequence[str]) -> tuple[dict[int, int], dict[int, int]]:
    """The columns of those variables and objectives that the header names."""
    n, k = len(problem.variables), len(problem.objectives)
    x = names.find_names(problem.variable_names, header)
    z = names.find_names(problem.objective_names, header, set(x.values()))
    if len(z) < k:
        z = names.find_names(problem.objective_names, header) if len(x) < n else z
        x = names.find_names(problem.variable_names, header, set(z.values()))
    if len(z) < k:
        z = names.find_numbered(names.OBJECTIVE_STEMS, k, header, set(x.values())) or z
    if len(x) < n:
        x = names.find_numbered(names.VARIABLE_STEMS, n, header, set(z.values())) or x
    return x, z


def choose_layout(reading: Reading, header: Sequence[str] | None, rows: Sequence[Line]) -> Layout:
    width = len(rows[0].cells)
    if reading.columns is not None:
        return _as_given(reading.problem, reading.columns, width)
    if header is None:
        return _by_position(reading, list(range(width)), [""] * width, rows)
    x, z = recognised(reading.problem, header)
    used = {*x.values(), *z.values()}
    rest = [column for column in range(width) if column not in used]
    _refuse_repeats(header, used, rest)
    sets = next((column for column in rest if names.is_set(header[column])), None)
    aside = [c for c in rest if c != sets and names.is_index_or_time(header[c])]
    unknown = sorted(set(rest) - {*aside, sets})
    has_index = 0 in aside and names.is_surely_index(header[0])
    if not used and not has_index and len(unknown) < len(reading.problem.objectives) == width:
        aside, unknown, sets = [], rest, None  # an objective may well be called "time"
    _note_aside(reading, header, aside, "an index or a time")
    if used:
        return _by_name(reading, header, x, z, unknown)._replace(set=sets)
    reading.notes.append("the header has none of the problem's names, so columns go by position")
    layout = _by_position(reading, unknown, header, rows)
    return layout if sets is None else layout._replace(set=sets)


def _labels(header: Sequence[str], columns: Sequence[int]) -> str:
    return names.listing([shorten(header[c]) if header[c] else str(c + 1) for c in columns])


def _note_aside(reading: Reading, header: Sequence[str], columns: Sequence[int], why: str) -> None:
    if columns:
        reading.notes.append(f"left out as {why}: column {_labels(header, columns)}")


def _refuse_repeats(header: Sequence[str], used: set[int], rest: Sequence[int]) -> None:
    known = {names.folded(header[column]) for column in used}
    for column in rest:
        if names.folded(header[column]) in known:
            raise InputError(f"two columns are called {shorten(header[column])}; {_REMEDY}")


def _as_given(problem: Problem, given: Sequence[str], width: int) -> Layout:
    """The words x and z stand for all the variables and all the objectives."""
    own = (*problem.variable_names, *problem.objective_names)
    groups = {"x": problem.variable_names, "z": problem.objective_names}
    groups |= {f"z{i}": (name,) for i, name in enumerate(problem.objective_names, 1)}
    header = [part for w in given for part in ([w] if w in own else groups.get(w, [w]))]
    if len(header) != width:
        raise InputError(f"--columns names {len(header)} columns, but there are {width}")
    x, z = recognised(problem, header)
    used = {*x.values(), *z.values()}
    rest = {column: name for column, name in enumerate(header) if column not in used}
    for name in rest.values():
        if name not in ("skip", "set"):
            raise InputError(
                f"--columns: {shorten(name)} is repeated, or is none of x, z, set, skip, "
                f"{names.listing(own)}"
            )
    if not used:
        raise InputError("--columns must name the objectives, the variables or both")
    return Layout(
        _complete(x, problem.variable_names),
        _complete(z, problem.objective_names),
        next((column for column, name in rest.items() if name == "set"), None),
    )


def _complete(found: dict[int, int], wanted: Sequence[str]) -> list[int]:
    absent = [name for i, name in enumerate(wanted) if i not in found]
    if found and absent:
        raise InputError(f"there is no column for {names.listing(absent)}; {_REMEDY}")
    return [found[i] for i in sorted(found)]


def _by_name(
    reading: Reading, header: Sequence[str], x: dict[int, int], z: dict[int, int], rest: list[int]
) -> Layout:
    """Columns with unknown names fill the places still open, if their number is just right."""
    variables, objectives = reading.problem.variable_names, reading.problem.objective_names
    open_x = [(x, j, name) for j, name in enumerate(variables) if j not in x]
    open_z = [(z, i, name) for i, name in enumerate(objectives) if i not in z]
    choices = [open_x + open_z, *([] if x else [open_z]), *([] if z else [open_x])]
    places = next((choice for choice in choices if len(choice) == len(rest)), None)
    if places:
        for (part, i, _), column in zip(places, rest, strict=True):
            part[i] = column
        meant = names.listing([name for _, _, name in places])
        reading.notes.append(f"by position, column {_labels(header, rest)} read as {meant}")
    elif rest and open_z:
        raise InputError(
            f"column {_labels(header, rest)} matches nothing in the problem; {_REMEDY}"
        )
    else:
        _note_aside(reading, header, rest, "unknown to the problem")
    return Layout(_complete(x, variables), _complete(z, objectives))


def _by_position(
    reading: Reading, columns: list[int], header: Sequence[str], rows: Sequence[Line]
) -> Layout:
    n, k, width = len(reading.problem.variables), len(reading.problem.objectives), len(columns)
    if width == k:
        if n == k:
            reading.notes.append(
                "the columns were read as objective values; if they are solutions, give --columns x"
            )
        return Layout(z=columns)
    both = [Layout(columns[:n], columns[n:]), Layout(columns[k:], columns[:k])]
    if width == n + k and (layout := next((b for b in both if _agrees(reading, b, rows)), None)):
        return layout
    has_index = width - 1 in (k, n, n + k) and _counts(reading, rows, columns[0], (1,))
    has_sets = width - 1 == k and _counts(reading, rows, columns[-1], (0, 1))
    readings = has_index + has_sets + (width in (n, n + k))
    if readings != 1:
        cause = (
            "can be read in more than one way, as an index may be among them"
            if readings
            else (
                f"fit neither the problem's {k} objectives, its {n} variables nor both; "
                "one may be an index or a time"
            )
        )
        raise InputError(f"the {width} columns ({_labels(header, columns)}) {cause}; {_REMEDY}")
    if has_index:
        _note_aside(reading, header, columns[:1], "an index")
        return _by_position(reading, columns[1:], header, rows)
    if has_sets:
        reading.notes.append("the last column was read as the number of the set")
        return Layout(z=columns[:-1], set=columns[-1])
    order = "the variables" if width == n else "the variables, then the objectives"
    reading.notes.append(f"by position, the columns were read as {order}")
    return Layout(x=columns) if width == n else both[0]


def _values(reading: Reading, row: Line, columns: Sequence[int]) -> list[Number]:
    return [one.value for one in reading.numerals(row.place, row.cells, columns)]


def _counts(reading: Reading, rows: Sequence[Line], column: int, steps: Sequence[int]) -> bool:
    """Whether a column counts up from 0 or 1."""
    if len(rows) < 2 or not cell_text(rows[0].cells[column])[:1].isdigit():
        return False
    values = [_values(reading, row, [column])[0] for row in rows]
    return values[0] in (0, 1) and all(b - a in steps for a, b in pairwise(values))


def _agrees(reading: Reading, layout: Layout, rows: Sequence[Line]) -> bool:
    """Whether most rows have roughly the values of their x. This only chooses between layouts."""
    sample, agreeing = rows[:_SAMPLE], 0
    for row in sample:
        try:
            actual = reading.problem.values([round(v) for v in _values(reading, row, layout.x)])
        except ZeroDivisionError:
            continue
        pairs = zip(_values(reading, row, layout.z), actual, strict=True)
        sizes = ((abs(Fraction(claimed)), abs(Fraction(true))) for claimed, true in pairs)
        agreeing += all(20 * abs(claimed - true) <= 1 + true for claimed, true in sizes)
    return 2 * agreeing > len(sample)
