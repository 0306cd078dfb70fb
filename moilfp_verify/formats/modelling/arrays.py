"""Matrices and vectors of any package as lists, with the labels of their rows and columns."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.formats.modelling.labels import Axis, axis_of, column_labels, row_labels
from moilfp_verify.model.numbers import as_tuple, exact
from moilfp_verify.model.sparse import SparseVector
from moilfp_verify.model.validation import check_size, located


class Matrix(NamedTuple):
    """A list of Series has an axis `across` for each of its rows."""

    rows: list[Any]
    down: Axis
    across: list[Axis]


def matrix_of(argument: str, given: Any) -> Matrix:
    given = _as_pandas(given)
    with located(argument):
        parts = [_as_pandas(row) for row in as_tuple(_plain(given), "a matrix")]
        rows = [list(as_tuple(_plain(row), "a matrix, with a list for each row")) for row in parts]
    down = axis_of(f"the rows of {argument}", [rows], row_labels(given))
    if all(row_labels(row) is None for row in parts):
        across = axis_of(f"the columns of {argument}", rows, column_labels(given))
        return Matrix(rows, down, [across] if rows else [])
    if down.labels is None:
        names = [getattr(row, "name", None) for row in parts]
        down = down._replace(labels=None if None in names else names)
    each = [
        axis_of(f"row {number} of {argument}", [row], row_labels(part))
        for number, (row, part) in enumerate(zip(rows, parts, strict=True), 1)
    ]
    return Matrix(rows, down, each)


def sparse_matrix_of(argument: str, matrix: Any) -> Matrix:
    """A scipy sparse matrix may store zeros, and hold an entry in parts."""
    if matrix.ndim != 2:
        raise InputError(f"{argument}: expected a matrix, with two dimensions")
    m, n = matrix.shape
    check_size(n, 0, m)
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    indices, values, rows = matrix.indices.tolist(), _plain(matrix.data), []
    for number, (start, end) in enumerate(pairwise(matrix.indptr.tolist()), 1):
        with located(f"constraint {number}"):
            items = zip(indices[start:end], map(exact, values[start:end]), strict=True)
            rows.append(SparseVector.from_items(n, items))
    return Matrix(
        rows, Axis(f"the rows of {argument}", []), [Axis(f"the columns of {argument}", [])]
    )


def vector_of(argument: str, given: Any) -> Axis | Any:
    """The entries of a list, a row or a column. One value for all is given back as it is."""
    given = _as_pandas(given)
    with located(argument):
        values = _plain(given)
        if isinstance(values, str) or not isinstance(values, Iterable):
            return values
        entries = list(as_tuple(values, "a list"))
    labels = row_labels(given)
    if all(isinstance(e, list | tuple) and 1 in (len(e), len(entries)) for e in entries):
        if len(entries) == 1 and len(entries[0]) > 1:
            labels = column_labels(given)
        elif len(entries) == 1:  # one cell may be a row or a column
            labels = None
        entries = [value for entry in entries for value in entry]
    return axis_of(argument, [entries], labels)


def _as_pandas(array: Any) -> Any:
    """xarray keeps its labels elsewhere."""
    return (
        array.to_pandas()
        if hasattr(type(array), "coords") and hasattr(array, "to_pandas") and array.ndim in (1, 2)
        else array
    )


def _plain(array: Any) -> Any:
    """Nested lists. Short floats stay as they are, since widening changes how they print."""
    if hasattr(type(array), "iloc") and array.ndim == 2 and len(set(array.dtypes)) > 1:
        return list(zip(*(_plain(column) for _, column in array.items()), strict=True))
    for method in ("toarray", "to_numpy"):
        if hasattr(array, method):
            array = getattr(array, method)()
    if hasattr(array, "filled") and array.recordmask.any():
        raise InputError("some entries are masked; say what they are, as with .filled(0)")
    kind = getattr(getattr(array, "dtype", None), "kind", None)
    if kind in ("m", "M"):
        raise InputError("dates and durations are not numbers; divide them by a unit of time")
    if kind == "f" and array.dtype.itemsize == 8:
        return array.tolist()
    if kind == "f" and array.ndim:
        return [_plain(part) for part in array.__array__()]
    if kind == "b":
        array = array.astype(int)
    return array.tolist() if kind != "f" and hasattr(array, "tolist") else array
