"""One row that gives its solution and its values under keys such as "x" and "z"."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims import names
from moilfp_verify.formats.claims.containers import cells, is_list, items, labels_of
from moilfp_verify.formats.claims.records import ClaimedRow, Reading
from moilfp_verify.model.numbers import shorten
from moilfp_verify.model.problem import Problem

X_KEYS = ("x", "solution", "variables")
Z_KEYS = ("z", "y", "f", "values", "objectives", "point")


def keys_among(data: Iterable[Any], among: Sequence[str]) -> list[Any]:
    return [key for key in data if names.folded(str(key)) in among]


def by_label(place: str, row: Any) -> dict[str, Any]:
    if len(set(labels := labels_of(row) or ())) != len(values := items(row, place)):
        raise InputError(f"{place}: needs a label of its own for each value, as other rows have")
    return dict(zip(labels, values, strict=True))


def record(reading: Reading, place: str, row: Mapping[Any, Any]) -> ClaimedRow:
    problem = reading.problem
    lists = {
        key: value for key, value in row.items() if is_list(value) or isinstance(value, Mapping)
    }
    rest, given = _without_eliminated(problem, {k: v for k, v in row.items() if k not in lists})
    rest |= lists
    x_keys, z_keys = keys_among(rest, X_KEYS)[:1], keys_among(rest, Z_KEYS)[:1]
    for key in rest:
        if key not in x_keys + z_keys and not names.is_index_or_time(str(key)):
            raise InputError(f'{place}: unknown key {shorten(str(key))}: use "x" and "z"')
    x, z = (rest[keys[0]] if keys else None for keys in (x_keys, z_keys))
    x = _in_problems_order(reading, place, x, problem.variable_names, names.VARIABLE_STEMS)
    z = _in_problems_order(reading, place, z, problem.objective_names, names.OBJECTIVE_STEMS)
    if isinstance(x, Mapping):
        x, beside = _without_eliminated(problem, x)
        if twice := [problem.eliminated[e].name for e in beside if e in given]:
            raise InputError(f"{place}: {shorten(twice[0])} is given twice")
        given |= beside
        x = _in_order(place, x, problem.variable_names) if x or not beside else None
    if isinstance(z, Mapping):
        others, beside = _without_eliminated(problem, z)
        own = reading.own_variables(beside)
        if len(others) + len(own) == len(z) == len(problem.objectives):
            z = others | {problem.objective_names[i]: beside[e] for i, e in own.items()}
        z = _in_order(place, z, problem.objective_names)
    x, z = (None if part is None else cells(reading, place, part) for part in (x, z))
    return reading.row(
        place, x, z, dict(zip(given, cells(reading, place, given.values()), strict=True))
    )


def _in_problems_order(
    reading: Reading, place: str, part: Any, wanted: Sequence[str], stems: Sequence[str]
) -> Any:
    """A solution or its values, going by any labels that they carry."""
    if not (labels := labels_of(part)) or tuple(labels) == tuple(wanted):
        return part
    if len(labels) != len(wanted) or names.find_eliminated(reading.problem, labels):
        return by_label(place, part)
    values, (order, note) = items(part, place), names.matched(wanted, stems, labels)
    reading.note_once(note)
    return [values[at] for at in order]


def _without_eliminated(
    problem: Problem, entries: Mapping[Any, Any]
) -> tuple[dict[Any, Any], dict[int, Any]]:
    """The other entries, and the values of the eliminated variables."""
    keys, rest = list(entries), dict(entries)
    found = names.find_eliminated(problem, list(map(str, keys)))
    return rest, {e: rest.pop(keys[at]) for e, at in found.items()}


def _in_order(place: str, entries: Mapping[Any, Any], wanted: Sequence[str]) -> list[Any]:
    keys, values = list(map(str, entries)), list(entries.values())
    found = names.find_names(wanted, keys)
    if odd := sorted(set(range(len(keys))) - set(found.values())):
        raise InputError(f"{place}: unknown name {shorten(keys[odd[0]])}")
    if absent := [name for i, name in enumerate(wanted) if i not in found]:
        raise InputError(f"{place}: no value for {names.listing(absent)}")
    return [values[found[i]] for i in range(len(wanted))]
