"""Matching the entries of labelled tables, such as those of pandas, by label."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.model.notes import some

_BY_POSITION = "to match by position, give .to_numpy()"


class Axis(NamedTuple):
    """One direction of an argument, and the lists of entries that run along it.

    Labels that are not `binding`, such as pandas' default 0, 1, 2, count only where they are the
    same labels as those of the other arguments.
    """

    place: str
    lists: list[list[Any]]
    labels: list[Any] | None = None
    binding: bool = False


def axis_of(place: str, lists: list[list[Any]], index: Iterable[Any] | None) -> Axis:
    if index is None:
        return Axis(place, lists)
    labels = list(index)
    return Axis(place, lists, labels, labels != list(range(len(labels))))


def row_labels(table: Any) -> Any:
    index = getattr(table, "index", None)
    return None if callable(index) else index


def column_labels(table: Any) -> Any:
    """Those of a DataFrame, or the fields of a numpy record array."""
    if hasattr(type(table), "columns"):
        return table.columns
    return getattr(getattr(table, "dtype", None), "names", None)


def align(axes: list[Axis], names: Axis | None = None) -> None:
    """Put the lists of every axis in one order: that of `names`, or of the first with labels."""
    leader = next((a for a in axes if a.binding), None) or next((a for a in axes if a.labels), None)
    if leader is None or leader.labels is None:
        return
    if names is not None:
        names = _as_labels(names, leader)
        axes = [names, *axes]
    wanted = set(leader.labels)
    for axis in axes:
        if axis.binding and axis.labels is not None and set(axis.labels) != wanted:
            raise InputError(_difference(axis, leader))
    matched = [a for a in axes if a.labels is not None and set(a.labels) == wanted]
    order = matched[0].labels or []
    for axis in matched:
        if axis.labels is None or axis.labels == order:
            continue
        disorder = (
            f"the labels of {axis.place} ({_shown(axis.labels, order)}) are in another order than "
            f"those of {matched[0].place} ({_shown(order, axis.labels)})"
        )
        if not len(order) == len(axis.labels) == len(wanted):
            raise InputError(f"{disorder}, and some are repeated; {_BY_POSITION}")
        if len(matched) < len(axes):
            unlabelled = next(a.place for a in axes if all(a is not m for m in matched))
            raise InputError(
                f"{disorder}, so the order of {unlabelled} is unclear; "
                "give it the same labels, or put the tables in one order"
            )
        position = {label: at for at, label in enumerate(axis.labels)}
        for entries in axis.lists:
            entries[:] = [entries[position[label]] for label in order]


def _as_labels(names: Axis, leader: Axis) -> Axis:
    """Names that are the labels choose the order. Others rename, but may not move a label."""
    given, by_text = names.lists[0], {str(label): label for label in leader.labels or ()}
    if set(map(str, given)) == by_text.keys():
        return names._replace(labels=[by_text[str(name)] for name in given], binding=False)
    if names.labels is None and leader.binding:
        for name, label in zip(given, leader.labels or (), strict=False):
            if str(name) in by_text and str(name) != str(label):
                raise InputError(
                    f"{names.place} has {some([str(name)])} where {leader.place} have "
                    f"{some([str(label)])}; {_BY_POSITION}"
                )
    return names


def _difference(axis: Axis, leader: Axis) -> str:
    parts = []
    for one, other in (axis, leader), (leader, axis):
        known = set(other.labels or ())
        if only := [repr(label) for label in one.labels or () if label not in known]:
            parts.append(f"{some(only)} only in {one.place}")
    return f"the labels differ: {', and '.join(parts)}; {_BY_POSITION}"


def _shown(labels: list[Any], others: list[Any]) -> str:
    """The labels from the first that differs."""
    first = next((at for at, (a, b) in enumerate(zip(labels, others, strict=False)) if a != b), 0)
    return "..., " * (first > 0) + some([str(label) for label in labels[first:]])
