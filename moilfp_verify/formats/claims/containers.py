"""Python's lists, arrays and tables, with the labels that they carry."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims import names
from moilfp_verify.formats.claims.numerals import Cell, as_cell, cell_text
from moilfp_verify.formats.claims.records import MAX_ROWS, Reading, check_size
from moilfp_verify.formats.claims.table import names_columns
from moilfp_verify.model.numbers import shorten

Columns = list[tuple[str, Any]]


class LabelledRow(list[Any]):
    """A row that has the labels of its table, as a named tuple has its fields."""

    def __init__(self, labels: Sequence[str], values: Iterable[Any]) -> None:
        super().__init__(values)
        self._fields = labels


def is_list(value: object) -> bool:
    is_scalar = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0
    return not is_scalar and (isinstance(value, Iterable) or _is_indexed(value))


def _is_indexed(value: object) -> bool:
    """Platypus's arrays can only be indexed."""
    return isinstance(value, Sized) and hasattr(value, "__getitem__")


def is_series(value: object) -> bool:
    return hasattr(type(value), "iloc") and getattr(value, "ndim", 0) == 1


def labels_of(value: Any) -> list[str] | None:
    """Those of a named tuple or a pandas `Series`. Numbers in order are only positions."""
    labels = list(value.index if is_series(value) else getattr(value, "_fields", ()))
    are_positions = all(isinstance(one, int) for one in labels) and labels == sorted(labels)
    return None if are_positions else list(map(str, labels))


def columns_of(data: Any) -> Columns | None:
    """Those of a table. Taken a column at a time, numbers keep their types, such as float32."""
    if hasattr(type(data), "itertuples"):  # pandas
        return [(_label(name), column.to_numpy()) for name, column in data.items()]
    if fields := getattr(getattr(data, "dtype", None), "names", None):  # numpy's named columns
        return [(name, data[name].reshape(-1)) for name in fields]
    if hasattr(type(data), "columns") and hasattr(type(data), "to_pandas"):  # Polars, Arrow
        labels = getattr(data, "column_names", data.columns)
        return [(label, data[label].to_numpy()) for label in labels]
    return None


def _label(name: object) -> str:
    """Levels are joined as Optuna joins them."""
    return "_".join(filter(None, map(str, name))) if isinstance(name, tuple) else str(name)


def with_index(reading: Reading, data: Any, columns: Columns) -> Columns:
    """Each level of a `DataFrame`'s index is a column too, if it is a variable or the like."""
    if not hasattr(type(data), "itertuples") or reading.columns is not None:
        return columns
    problem, header, index = reading.problem, [name for name, _ in columns], data.index
    own = (*problem.variable_names, *problem.objective_names, *(d.name for d in problem.eliminated))
    labels = list(map(str, index[: len(own) + 1]))
    has_names = len(labels) <= len(own) and bool(names.find_names(own, labels))
    if has_names and names_columns(reading, labels) and not names_columns(reading, header):
        raise InputError("the table has the problem's names in its index; give its transpose")
    levels = []
    for level, name in enumerate(index.names):
        if name is None or (name := str(name)) in header:
            continue
        if names.find_names(own, [name]) or names.is_set(name):
            levels.append((name, index.get_level_values(level).to_numpy()))
        else:
            reading.notes.append(f"left out as the table's index: {shorten(name)}")
    return levels + columns


def rows_of(columns: Columns) -> list[Any]:
    labels = [name for name, _ in columns]
    rows = zip(*(items(values, "the claims") for _, values in columns), strict=True)
    return [LabelledRow(labels, row) for row in rows]


def items(value: Any, what: str) -> list[Any]:
    if type(value) not in (list, tuple, LabelledRow):
        if (columns := columns_of(value)) is not None and getattr(value, "ndim", 1) > 0:
            return rows_of(columns)
        if is_series(value):
            value = value.to_numpy()
        elif hasattr(value, "tolist") and not hasattr(value, "dtype"):  # a sympy Matrix
            value = value.tolist()
        elif hasattr(value, "getA"):  # the rows of a numpy.matrix are matrices again
            value = value.getA()
        if not is_list(value):
            raise InputError(f"{what} should be a list, not {shorten(cell_text(as_cell(value)))}")
    found = [item for _, item in zip(range(MAX_ROWS + 1), value, strict=False)]
    check_size(len(found))
    return found


def cells(reading: Reading, place: str, values: Any) -> list[Cell]:
    found = items(values, place)
    if not isinstance(values, Iterable) and any(map(is_list, found)):
        found = _bits(reading, place, found)
    try:
        return list(map(as_cell, found))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _bits(reading: Reading, place: str, variables: Sequence[Any]) -> list[Any]:
    """Platypus holds binary variables as lists of bits, and integers as a Gray code."""
    bits = [bit for one in variables for bit in (one if is_list(one) else [one])]
    own = reading.problem.variables
    if len(bits) != len(own) or any((one.lower, one.upper) != (0, 1) for one in own):
        raise InputError(
            f"{place}: these variables are encoded; give Platypus's solutions themselves, "
            "such as algorithm.result"
        )
    return bits
