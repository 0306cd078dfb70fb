"""The solutions of pymoo and Platypus, which know their directions and their feasibility."""

from collections.abc import Iterable, Sequence
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.containers import is_list, items
from moilfp_verify.formats.claims.names import listing
from moilfp_verify.formats.claims.records import Reading


def is_pymoo(data: object) -> bool:
    """A result, or an individual of a population."""
    return hasattr(data, "X") and hasattr(data, "F")


def is_platypus(row: object) -> bool:
    return hasattr(row, "objectives") and hasattr(getattr(row, "problem", None), "directions")


def pymoo_result(reading: Reading, result: Any) -> dict[str, Any]:
    """Where pymoo found nothing feasible, X and F are None."""
    if result.F is None:
        return {"X": [], "F": []}
    reading.directions = [-1] * len(reading.problem.objectives)
    if (violations := getattr(result, "CV", None)) is not None:
        _note_infeasible(reading, "pymoo", map(_is_violated, items(violations, "CV")))
    return {"F": result.F} if result.X is None else {"X": result.X, "F": result.F}


def pymoo_rows(reading: Reading, individuals: Sequence[Any]) -> list[dict[str, Any]]:
    reading.directions = [-1] * len(reading.problem.objectives)
    _note_infeasible(reading, "pymoo", (_is_violated(getattr(i, "CV", None)) for i in individuals))
    return [{"x": one.X, "z": one.F} for one in individuals]


def platypus_rows(reading: Reading, solutions: Sequence[Any]) -> list[dict[str, Any]]:
    directions = {_directions(problem) for problem in {solution.problem for solution in solutions}}
    if len(directions) > 1:
        raise InputError("Platypus's solutions are of problems with different directions")
    reading.directions = directions.pop()
    _note_infeasible(reading, "Platypus", (one.constraint_violation > 0 for one in solutions))
    return [{"x": _decoded(one), "z": one.objectives} for one in solutions]


def _directions(problem: Any) -> tuple[int, ...]:
    """Older versions have 1 and -1 in place of an enumeration with those values."""
    return tuple(getattr(one, "value", one) for one in problem.directions)


def _decoded(solution: Any) -> list[Any]:
    pairs = zip(solution.problem.types, solution.variables, strict=True)
    values = [kind.decode(v) if kind is not None and is_list(v) else v for kind, v in pairs]
    return [entry for value in values for entry in (value if is_list(value) else [value])]


def _is_violated(amount: Any) -> bool:
    return any(map(_is_violated, amount)) if is_list(amount) else bool(amount and amount > 0)


def _note_infeasible(reading: Reading, tool: str, flags: Iterable[bool]) -> None:
    if rows := [str(number) for number, flag in enumerate(flags, 1) if flag]:
        reading.notes.append(
            f"judged like the others, though infeasible to {tool}: row {listing(rows)}"
        )
