"""Optuna's trials: what `trials_dataframe` gives, in any table, or the trials themselves."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims import names
from moilfp_verify.formats.claims.numerals import cell_text
from moilfp_verify.formats.claims.records import ClaimedRow, Line, OtherReading, Reading
from moilfp_verify.model.dominance import VectorSet
from moilfp_verify.model.names import natural_order
from moilfp_verify.model.notes import counted
from moilfp_verify.model.numbers import shorten

_STATES = ("COMPLETE", "FAIL", "PRUNED", "RUNNING", "WAITING")
_CONSTRAINTS = "system_attrs_constraints"
_INFINITE = re.compile(r"[+\-−]?inf(inity)?", re.IGNORECASE)
# Optuna calls a trial infeasible if any of its constraint values is positive.
_POSITIVE = re.compile(r"(?<![\w.+\-−])\+?(?:[0.]*+[1-9]|inf)")


def _columns(header: Sequence[str], prefix: str) -> list[tuple[str, int]]:
    """Each with what its name has after the prefix."""
    found = [(name, c) for c, name in enumerate(header) if name.lower().startswith(prefix)]
    return [(name[len(prefix) :], column) for name, column in found]


def _values(header: Sequence[str]) -> list[tuple[str, int]]:
    return _columns(header, "values_") or [("0", c) for c, n in enumerate(header) if n == "value"]


def is_trials(reading: Reading, header: Sequence[str]) -> bool:
    marked = [header[column] for _, column in _columns(header, "params_")]
    marked += ["datetime_start"] * ("datetime_start" in header)
    marked += ["values_0"] * ("values_0" in header and "state" in header)
    if not marked or not _values(header):
        return False
    return set(marked).isdisjoint(reading.problem.variable_names + reading.problem.objective_names)


def table_of(
    reading: Reading, study: Any, trials: Sequence[Any]
) -> tuple[list[str], list[list[Any]]]:
    """From `FrozenTrial`s, in the layout of `trials_dataframe`. A list may stand for the study."""
    directions = [1 if one.name == "MAXIMIZE" else -1 for one in getattr(study, "directions", ())]
    count = max(1, len(directions), *(len(trial.values or ()) for trial in trials))
    order = _order_of_values(reading, getattr(study, "metric_names", None) or (), count)
    reading.directions = directions and [directions[at] for at in order]
    params = list(dict.fromkeys(name for trial in trials for name in trial.params))
    header = [*(f"values_{i}" for i in range(count)), *(f"params_{name}" for name in params)]
    rows = [
        [
            *_padded(trial.values or (), order),
            *map(trial.params.get, params),
            str([v for key, v in trial.system_attrs.items() if key.startswith("constraints")]),
            trial.state.name,
        ]
        for trial in trials
    ]
    return [*header, _CONSTRAINTS, "state"], rows


def _padded(values: Sequence[Any], order: Sequence[int]) -> list[Any]:
    return [values[at] if at < len(values) else None for at in order]


def _order_of_values(reading: Reading, metrics: Sequence[str], count: int) -> list[int]:
    """By the study's names for them, unless the user has given the order."""
    objectives = reading.problem.objective_names
    if reading.is_ordered or reading.columns or not len(metrics) == count == len(objectives):
        return list(range(count))
    order, note = names.matched(objectives, names.OBJECTIVE_STEMS, metrics)
    reading.note_once(note)
    return order


def plain_table(
    reading: Reading, header: Sequence[str], rows: list[Line]
) -> tuple[Sequence[str], list[Line]]:
    """The parameters, then the values, of the trials that claim a point."""
    reading.has_trials = True
    if not (rows := _claiming(reading, header, rows)):
        return header, []
    labels, kept = zip(*_own_columns(reading, header), strict=True)
    if reading.columns is None:  # read here, so that an error has the file's own column
        return labels, [r._replace(cells=reading.numerals(r.place, r.cells, kept)) for r in rows]
    return labels, [row._replace(cells=[row.cells[column] for column in kept]) for row in rows]


def _claiming(reading: Reading, header: Sequence[str], rows: list[Line]) -> list[Line]:
    """With --trials best, a trial that Optuna holds infeasible claims nothing either."""
    states, constraints = _columns(header, "state"), _columns(header, _CONSTRAINTS)
    values = _values(header)

    def is_infeasible(row: Line) -> bool:
        return any(_POSITIVE.search(cell_text(row.cells[c])) for _, c in constraints)

    def reason(row: Line) -> str | None:
        for state in (cell_text(row.cells[c]).upper() for rest, c in states if not rest):
            if state not in _STATES:
                raise InputError(f"{row.place}: {shorten(state)} is no state of an Optuna trial")
            if state != "COMPLETE":
                return f"in the state {state}"
        if any(_INFINITE.fullmatch(cell_text(row.cells[column])) for _, column in values):
            return "with an infinite value"
        is_left_out = reading.trials == "best" and is_infeasible(row)
        return "that Optuna found infeasible" if is_left_out else None

    reasons = list(map(reason, rows))
    for why, count in Counter(filter(None, reasons)).items():
        reading.notes.append(f"left out: {counted(count, 'trial')} {why}")
    kept = [row for row, why in zip(rows, reasons, strict=True) if why is None]
    if count := sum(map(is_infeasible, kept)):
        reading.notes.append(
            f"judged like the others, though infeasible to Optuna: {counted(count, 'trial')}"
        )
    return kept


def _own_columns(reading: Reading, header: Sequence[str]) -> list[tuple[str, int]]:
    """The values and parameters, under the names that the problem may have for them."""
    values, objectives = _values(header), reading.problem.objective_names
    if len(values) != len(objectives):
        raise InputError(
            f"the trials have {counted(len(values), 'value')}, "
            f"but the problem has {counted(len(objectives), 'objective')}"
        )
    if all(name.isdigit() for name, _ in values):
        values.sort(key=lambda named: natural_order(named[0]))
        values = [(name, column) for name, (_, column) in zip(objectives, values, strict=True)]
    # Optuna sorts its parameters as text, with x10 before x2.
    params = sorted(_columns(header, "params_"), key=lambda named: natural_order(named[0]))
    return params + values


def chosen_trials(reading: Reading, rows: list[ClaimedRow]) -> list[ClaimedRow]:
    """A study records every trial, though its answer is only the best of them."""
    if reading.directions and reading.layout:  # --columns may have moved the values
        directions = dict(zip(range(reading.width)[::-1], reading.directions[::-1], strict=False))
        own = [directions.get(column, 0) for column in reading.layout.z]
        reading.directions = own if all(own) else ()
    if reading.trials is None:
        doubt = "these may be all the trials of a study, whose answer is only the best of them"
        reading.others.append(OtherReading(doubt, "trials", "best", "all"))
    if any(row.z is None for row in rows):
        if reading.trials == "best":
            raise InputError("--trials best needs the columns of the values")
        return rows
    senses = [1 if o.sense == "max" else -1 for o in reading.problem.objectives]
    signs = reading.directions or reading.gains or senses
    points = [tuple(s * v.value for s, v in zip(signs, r.z or (), strict=True)) for r in rows]
    front = VectorSet(len(signs))
    for point in sorted(set(points), reverse=True):  # so that none dominates an earlier one
        if not any(front.at_least(point)):
            front.add(point)
    best: dict[object, ClaimedRow] = {}
    for row, point in zip(rows, points, strict=True):
        if point in front:
            best.setdefault((point, tuple(v.value for v in row.x or ())), row)
    others = counted(len(rows) - len(best), "trial")
    if len(best) == len(rows) or reading.trials == "all":
        return rows
    if reading.trials == "best":
        reading.notes.append(f"left out: {others} that another dominates or repeats")
        return list(best.values())
    reading.notes.append(f"--trials best leaves out {others} that another dominates or repeats")
    return rows
