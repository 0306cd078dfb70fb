"""From an LP's floating-point duals to integer multipliers, and what those prove exactly."""

from typing import NamedTuple

import numpy as np

from moilfp_verify.solver.engines.matrix import (
    LARGEST_SUM,
    NO_TWIN,
    Array,
    RowMatrix,
    exact_dot,
    float_dot,
)

# Short multipliers make a small file, so longer ones are tried only if those fail.
PRECISIONS = (4.0, 256.0, 65536.0, 1e10)


class Combination(NamedTuple):
    places: Array
    """Of its rows in the matrix."""
    multipliers: Array
    coefficients: Array
    gap: int


def rounded(matrix: RowMatrix, duals: Array) -> tuple[Array, Array]:
    """Rows and positive integers. An equation's negative dual goes to its twin row."""
    amounts = np.floor(np.abs(duals) + 0.5)
    places = np.flatnonzero((amounts > 0) & ((duals > 0) | (matrix.twin != NO_TWIN)))
    amounts, places = amounts[places], np.where(duals[places] > 0, places, matrix.twin[places])
    if amounts.max(initial=0) < LARGEST_SUM:
        return places, amounts.astype(np.int64)
    return places, np.array([int(amount) for amount in amounts], object)


def combination(
    matrix: RowMatrix, duals: Array, lower: Array, upper: Array, precision: float
) -> Combination | None:
    """Round the duals so finely that the gap is off by about one part in `precision`.

    `lower` and `upper` are integers. Nothing is assumed of the duals: the gap is exact.
    """
    with np.errstate(all="ignore"):
        c = matrix.float_combination(duals)
        gap = float_dot(duals, matrix.float_rhs) - float_dot(c, np.where(c > 0, lower, upper))
        size = np.abs(duals) * matrix.norms
        rounding = matrix.norms[size > 1e-11 * size.max(initial=0)].sum()
        scaled = duals * (precision * rounding / max(abs(gap), 1e-12 * size.sum()))
    if not np.isfinite(scaled).all() or np.abs(scaled).max(initial=0) > 1e100:
        return None
    places, multipliers = rounded(matrix, scaled)
    if not len(places) or len(set(places.tolist())) < len(places):
        return None
    c, rhs = matrix.combine(places, multipliers)
    return Combination(places, multipliers, c, rhs - exact_dot(c, np.where(c > 0, lower, upper)))


def refutation(matrix: RowMatrix, duals: Array, lower: Array, upper: Array) -> Combination | None:
    for precision in PRECISIONS:
        found = combination(matrix, duals, lower, upper, precision)
        if found and found.gap < 0:
            return found
    return None


def forcing_rows(matrix: RowMatrix, lower: Array, upper: Array) -> Array:
    """Duals of 1 on the rows that the box can only just meet, each of which fixes its variables."""
    ends = np.where(matrix.float_values > 0, lower[matrix.indices], upper[matrix.indices])
    has_free = matrix.row_sums((lower < upper)[matrix.indices]) > 0
    forcing = has_free & (matrix.row_sums(matrix.float_values * ends) == matrix.float_rhs)
    # An LP's duals stand at the first row of an equation.
    second = np.flatnonzero(
        forcing & (matrix.twin != NO_TWIN) & (matrix.twin < np.arange(len(matrix)))
    )
    duals: Array = forcing.astype(float)
    duals[second], duals[matrix.twin[second]] = 0, -1
    return duals


def tightened(found: Combination, lower: Array, upper: Array) -> tuple[Array, Array]:
    """The box that a `tighten` node leaves, for a gap of 0 or more."""
    c, widths = found.coefficients, upper - lower
    places = np.flatnonzero((c != 0) & (widths > 0))
    sizes = np.abs(c[places]) if found.gap < LARGEST_SUM else np.abs(c[places]).astype(object)
    if sizes.dtype != object:
        reach = np.minimum(found.gap // sizes, widths[places])
    else:
        reach = np.minimum(found.gap // sizes, widths[places].astype(object)).astype(np.int64)
    low, high, rising = lower.copy(), upper.copy(), c[places] > 0
    high[places] = np.where(rising, lower[places] + reach, upper[places])
    low[places] = np.where(rising, lower[places], upper[places] - reach)
    return low, high
