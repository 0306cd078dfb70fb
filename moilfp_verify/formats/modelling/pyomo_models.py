"""Problems from Pyomo models."""

from collections.abc import Iterable, Mapping
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.formats.modelling.collecting import (
    OBJECTIVE,
    Collector,
    labelled,
    package_of,
    package_sense,
    pair,
)
from moilfp_verify.formats.modelling.float_reader import FloatReader
from moilfp_verify.formats.problems.draft import DraftObjective
from moilfp_verify.model.algebra import linear_terms
from moilfp_verify.model.decimals import DecimalsChoice
from moilfp_verify.model.notes import some, warn
from moilfp_verify.model.problem import Problem


def from_pyomo(
    model: Any,
    objectives: Iterable[Any] | Mapping[str, Any] | None = None,
    *,
    decimals: DecimalsChoice = None,
) -> Problem:
    """Build a problem from a Pyomo model, with its parameters as they stand now.

    Parameters
    ----------
    model
        A `ConcreteModel`, an instance of an abstract one, or a block of `pyomo.kernel`.
        It is not changed.
    objectives
        Pairs such as ("max", model.output / model.staff), or `Objective` components, indexed or
        not. A mapping in place of the list gives names. By default every objective of the model
        counts, whether or not it is deactivated.
    decimals
        Pyomo computes in floats. By default a float with many digits is read as the amount or
        simple fraction that it rounds, with a warning. "fractions" drops the warning, and
        "exact" keeps every digit.

    Examples
    --------
    >>> import pyomo.environ as pyo
    >>> model = pyo.ConcreteModel("Fleet")
    >>> model.n = pyo.Var(["van", "truck"], domain=pyo.NonNegativeIntegers)
    >>> model.yard = pyo.Constraint(expr=model.n["van"] + 2 * model.n["truck"] <= 4)
    >>> model.rate = pyo.Objective(expr=model.n["van"] / (model.n["truck"] + 1), sense="maximize")
    >>> model.trucks = pyo.Objective(expr=model.n["truck"], sense="maximize")
    >>> print(from_pyomo(model))
    problem Fleet
    variables n[van], n[truck]
    max rate: (n[van])/(n[truck] + 1)
    max trucks: n[truck]
    subject to
      yard: n[van] + 2 n[truck] <= 4
      n[van], n[truck] >= 0
    """
    if not is_pyomo_model(model):
        raise InputError(f"expected a Pyomo ConcreteModel, not {type(model).__name__}")
    from moilfp_verify.formats.modelling.pyomo_components import refuse_unreadable

    refuse_unreadable(model)
    floats, entries = FloatReader(decimals), _objectives(model, objectives)
    return floats.settled(lambda: _collect(model, entries, floats)).problem()


def is_pyomo_model(model: Any) -> bool:
    return package_of(model) == "pyomo" and hasattr(type(model), "collect_ctypes")


def _objectives(model: Any, given: Any) -> list[tuple[Any, Any]]:
    """Each objective's name or None, and what should be its sense and its expression."""
    from moilfp_verify.formats.modelling.pyomo_components import objectives_in, objectives_of

    if given is None:
        given = objectives_of(model)
        _note_deactivated(given)
    elif objectives_in(given) is not None:
        given = [given]
    entries, seen = [], set()
    for label, entry in labelled(given, "objectives"):
        if (members := objectives_in(entry)) is None:
            entries.append((label, entry))
            continue
        _note_deactivated([objective for _, objective in members])
        for index, objective in members:
            if label or id(objective) not in seen:
                name = f"{label}{index}" if label else objective.name
                entries.append((name, (objective.sense, objective)))
            seen.add(id(objective))
    return entries


def _note_deactivated(objectives: list[Any]) -> None:
    inactive = [objective.name for objective in objectives if not objective.active]
    if 0 < len(inactive) < len(objectives):
        warn(
            f"the deactivated objectives ({some(inactive)}) count beside the active ones; "
            "to choose, give from_pyomo its `objectives`, one by one"
        )


def _collect(model: Any, objectives: list[tuple[Any, Any]], floats: FloatReader) -> Collector:
    from moilfp_verify.formats.modelling import pyomo_components as components
    from moilfp_verify.formats.modelling.pyomo_expressions import ExpressionReader

    collector = Collector(None if model.name == "unknown" else model.name, floats)
    reader = ExpressionReader(collector)
    for number, (label, entry) in enumerate(objectives, 1):
        with collector.at(f"objective {some([str(label or number)])}"):
            sense, expression = pair(entry, OBJECTIVE)
            ratio = reader.quotient(expression)
            objective = DraftObjective(label, ratio.above, ratio.below, sense=package_sense(sense))
            collector.draft.objectives.append(objective)
    for constraint in components.constraints_of(model):
        name = constraint.name
        with collector.at(f"constraint {some([name])}"):
            try:
                lower, body, upper = constraint.to_bounded_expression()
            except ValueError:
                raise InputError("the ends of a range must be constant") from None
            terms = linear_terms(reader.quotient(body))
            collector.add_row(name, terms, reader.limit(lower), reader.limit(upper))
    declared = components.variables_of(model)
    unused = [v for v in declared if id(v) not in reader.names and not v.fixed]
    collector.leave_out([v.name for v in (*unused, *components.idle_booleans(model))])
    if reader.open_ended:
        collector.notes.append(
            f"the domains of {some(reader.open_ended)} leave out an end, such as 0 in "
            "PositiveReals; it was allowed, as it is for Pyomo's solvers"
        )
    order = [reader.names[id(v)] for v in declared if id(v) in reader.names]
    collector.order([*order, *reader.names.values()])
    return collector
