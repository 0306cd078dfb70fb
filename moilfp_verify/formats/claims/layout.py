"""What each column of a table holds, as a header or --columns names it."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims import names
from moilfp_verify.formats.claims.records import Layout, Reading
from moilfp_verify.model.naming import objective_index
from moilfp_verify.model.numbers import shorten
from moilfp_verify.model.problem import Problem

REMEDY = "name each column with --columns, using 'skip' for those to leave out"


class NamedColumns(NamedTuple):
    """The column of each variable, objective and eliminated variable that has one so far."""

    x: dict[int, int]
    z: dict[int, int]
    eliminated: dict[int, int]

    def taken(self) -> set[int]:
        return {column for part in self for column in part.values()}

    def layout(self, problem: Problem) -> Layout:
        for found, wanted in ((self.x, problem.variable_names), (self.z, problem.objective_names)):
            if found and (absent := [name for i, name in enumerate(wanted) if i not in found]):
                raise InputError(f"there is no column for {names.listing(absent)}; {REMEDY}")
        x, z = ([found[i] for i in sorted(found)] for found in (self.x, self.z))
        return Layout(x, z, None, tuple(self.eliminated.items()))


def recognised(reading: Reading, header: Sequence[str]) -> NamedColumns:
    problem = reading.problem
    eliminated = names.find_eliminated(problem, header)
    apart = set(eliminated.values())
    x = names.find_names(problem.variable_names, header, apart)
    z = names.find_names(problem.objective_names, header, apart.union(x.values()))
    if len(z) < len(problem.objectives) and len(x) < len(problem.variables):
        z = names.find_names(problem.objective_names, header, apart)
        x = names.find_names(problem.variable_names, header, apart.union(z.values()))
    return _completed(reading, header, NamedColumns(x, z, eliminated))


def _completed(reading: Reading, header: Sequence[str], named: NamedColumns) -> NamedColumns:
    """With runs such as f1, f2, f3, and with the objectives' own variables."""
    n, k = len(reading.problem.variables), len(reading.problem.objectives)
    x, z, eliminated = named
    if len(z) < k:
        taken = {*x.values(), *eliminated.values()}
        z = names.find_numbered(names.OBJECTIVE_STEMS, k, header, taken) or z
    if len(x) < n:
        taken = {*z.values(), *eliminated.values()}
        x = names.find_numbered(names.VARIABLE_STEMS, n, header, taken) or x
    own = {i: e for i, e in reading.own_variables(eliminated).items() if i not in z}
    if z or len(own) == k or len(x) < n:
        z = z | {i: eliminated[e] for i, e in own.items()}
        eliminated = {e: column for e, column in eliminated.items() if e not in own.values()}
    return NamedColumns(x, z, eliminated)


def as_given(reading: Reading, words: Sequence[str], width: int) -> Layout:
    """The words x and z stand for all the variables and all the objectives."""
    problem, named = reading.problem, NamedColumns({}, {}, {})
    own = _own_names(problem)
    groups = {"x": (named.x, len(problem.variables)), "z": (named.z, len(problem.objectives))}
    header: list[str] = []
    for word in words:
        if word in groups and word not in own:
            part, size = groups.pop(word)
            part.update({i: len(header) + i for i in range(size)})
            header += [""] * size
        else:
            header.append(word)
    if len(header) != width:
        raise InputError(f"--columns names {len(header)} columns, but there are {width}")
    named.eliminated.update(names.find_eliminated(problem, header))
    if not named.x:
        named.x.update(names.find_names(problem.variable_names, header, named.taken()))
        if len(named.x) < len(problem.variables):  # then they are objectives of the same names
            for j in names.find_names(problem.variable_names, problem.objective_names):
                named.x.pop(j, None)
    for column in sorted(set(range(width)) - named.taken()):
        with suppress(InputError):
            named.z.setdefault(objective_index(problem, header[column]), column)
    named = _completed(reading, header, named)
    rest = {header[column]: column for column in sorted(set(range(width)) - named.taken())}
    for word in rest:
        if word not in ("skip", "set"):
            raise InputError(
                f"--columns: {shorten(word)} is repeated, or is none of x, z, set, skip, "
                f"{names.listing(own)}"
            )
    if not named.x and not named.z:
        raise InputError("--columns must name the objectives, the variables or both")
    return named.layout(problem)._replace(set=rest.get("set"))


def words_for(problem: Problem, layout: Layout, width: int) -> list[str]:
    """The value of --columns that gives a layout."""
    words, own = ["skip"] * width, _own_names(problem)
    numbers = [str(i) for i in range(1, len(problem.objectives) + 1)]
    for group, columns, each in (("x", layout.x, problem.variable_names), ("z", layout.z, numbers)):
        if columns and group not in own and columns == [*range(columns[0], columns[-1] + 1)]:
            each = [group, *[""] * len(columns)]
        for column, word in zip(columns, each, strict=False):
            words[column] = word
    for e, column in layout.eliminated:
        words[column] = problem.eliminated[e].name
    if layout.set is not None:
        words[layout.set] = "set"
    return list(filter(None, words))


def _own_names(problem: Problem) -> tuple[str, ...]:
    eliminated = (definition.name for definition in problem.eliminated)
    return (*problem.objective_names, *problem.variable_names, *eliminated)
