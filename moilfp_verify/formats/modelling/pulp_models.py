"""Problems from PuLP models."""

from collections.abc import Iterable, Mapping
from typing import Any
from weakref import WeakKeyDictionary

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
from moilfp_verify.model.algebra import CONSTANT, Terms
from moilfp_verify.model.decimals import DecimalsChoice
from moilfp_verify.model.names import natural_order
from moilfp_verify.model.notes import some
from moilfp_verify.model.numbers import shorten
from moilfp_verify.model.problem import Problem

# An LpProblem does not know a variable that only the objectives use, yet a solution has its value.
_VARIABLES_READ: WeakKeyDictionary[Any, dict[str, Any]] = WeakKeyDictionary()


def from_pulp(
    problem: Any,
    objectives: Iterable[tuple[str | int, Any]] | Mapping[str, tuple[str | int, Any]],
    *,
    ratios: Iterable[str] = (),
    decimals: DecimalsChoice = None,
) -> Problem:
    """Build a problem from the constraints of a PuLP model and a list of objectives.

    Parameters
    ----------
    problem
        An `LpProblem`. Its own objective counts only if you list it.
    objectives
        Pairs such as ("max", 3*x + y) or (pulp.LpMinimize, y). A mapping in place of the list
        gives names.
    ratios
        Such as ["profit/risk"]: pairs two of the objectives as numerator and denominator.
    decimals
        How a float such as 1/3 is read, as in `from_pyomo`.

    Examples
    --------
    >>> import pulp
    >>> fleet = pulp.LpProblem("Fleet")
    >>> vans, trucks = (fleet.add_variable(name, 0, 4, "Integer") for name in ("vans", "trucks"))
    >>> fleet += vans + 2 * trucks <= 4, "yard"
    >>> print(from_pulp(fleet, {"load": ("max", vans + 3 * trucks), "cost": ("min", trucks)}))
    problem Fleet
    variables trucks, vans
    max load: 3 trucks + vans
    min cost: trucks
    subject to
      yard: 2 trucks + vans <= 4
      0 <= trucks, vans <= 4
    """
    if package_of(problem) != "pulp" or not hasattr(problem, "constraints"):
        raise InputError(f"expected a PuLP LpProblem, not {type(problem).__name__}")
    if sets := [str(name) for name in (*problem.sos1, *problem.sos2)]:
        raise InputError(
            f"special ordered sets are not supported: {some(sets)}; "
            "state them as linear constraints"
        )
    floats, entries = FloatReader(decimals), labelled(objectives, "objectives")
    return floats.settled(lambda: _collect(problem, entries, floats)).problem(ratios)


def _collect(problem: Any, objectives: list[tuple[Any, Any]], floats: FloatReader) -> Collector:
    import pulp

    collector = Collector(None if problem.name == "NoName" else problem.name, floats)
    variables: dict[str, Any] = {}

    def terms_of(expression: Any, constant: Any = 0) -> Terms:
        terms = {CONSTANT: collector.number(constant)}
        for variable, coefficient in expression.items():
            if variables.get(variable.name) is not variable:
                _add_variable(collector, variable)
                variables[variable.name] = variable
            terms[variable.name] = collector.number(coefficient)
        return terms

    listed = []
    for number, (label, entry) in enumerate(objectives, 1):
        with collector.at(f"objective {some([str(label or number)])}"):
            sense, expression = pair(entry, OBJECTIVE)
            if not isinstance(expression, pulp.LpVariable | pulp.LpAffineExpression):
                raise InputError(f"expected a PuLP expression, not {shorten(expression)}")
            listed.append(pulp.LpAffineExpression(expression))
            terms = terms_of(listed[-1], listed[-1].constant)
            collector.draft.objectives.append(
                DraftObjective(label, terms, sense=package_sense(sense))
            )
    rows = problem.constraints  # a dict in older versions
    for number, constraint in enumerate(rows() if callable(rows) else rows.values(), 1):
        with collector.at(f"constraint {some([constraint.name or str(number)])}"):
            if constraint.sense not in pulp.LpConstraintSenses:
                raise InputError(f"its sense {shorten(constraint.sense)} is none of PuLP's")
            lower = None if constraint.sense == pulp.LpConstraintLE else -constraint.constant
            upper = None if constraint.sense == pulp.LpConstraintGE else -constraint.constant
            collector.add_row(constraint.name, terms_of(constraint), lower, upper)
    if (own := _coefficients(problem.objective or {})) and own not in map(_coefficients, listed):
        collector.notes.append(
            "the problem's own objective is not among the objectives, and was left out; "
            "to count it, list (problem.sense, problem.objective)"
        )
    known = {*variables, "__dummy"}
    collector.leave_out([v.name for v in problem.variables() if v.name not in known])
    collector.order(sorted(variables, key=natural_order))
    _VARIABLES_READ.setdefault(problem, {}).update(variables)
    return collector


def _add_variable(collector: Collector, variable: Any) -> None:
    with collector.at(f"variable {some([str(variable.name)])}"):
        if variable.cat not in ("Integer", "Continuous"):  # PuLP turns "Binary" into bounds
            raise InputError(
                f"its category {shorten(variable.cat)} is not understood; "
                'create it with cat="Integer" or cat="Binary"'
            )
        integer = variable.cat == "Integer"
        collector.add_variable(variable.name, variable.lowBound, variable.upBound, integer=integer)


def _coefficients(expression: Any) -> dict[str, Any]:
    return {v.name: a for v, a in expression.items() if a and v.name != "__dummy"}


def pulp_variables(problem: Any) -> dict[str, Any]:
    return {v.name: v for v in problem.variables()} | _VARIABLES_READ.get(problem, {})
