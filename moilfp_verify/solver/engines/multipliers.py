"""An LP's duals are rounded to integer multipliers, and what those prove is worked out exactly.

So a bound is safe whatever the LP's errors are, as in Neumaier and Shcherbina (2004).
"""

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
from moilfp_verify.solver.parameters import parameters


class Combination(NamedTuple):
    places: Array  # of its rows in the matrix
    multipliers: Array
    coefficients: Array
    max_slack: int


def rounded(matrix: RowMatrix, duals: Array) -> tuple[Array, Array]:
    """Give rows and positive integers. An equation's negative dual goes to its twin row."""
    amounts = np.floor(np.abs(duals) + 0.5)
    places = np.flatnonzero((amounts > 0) & ((duals > 0) | (matrix.twin != NO_TWIN)))
    amounts, places = amounts[places], np.where(duals[places] > 0, places, matrix.twin[places])
    if amounts.max(initial=0) < LARGEST_SUM:
        return places, amounts.astype(np.int64)
    return places, np.array([int(amount) for amount in amounts], object)


def combination(
    matrix: RowMatrix, duals: Array, lower: Array, upper: Array, precision: float
) -> Combination | None:
    """Round the duals so finely that the greatest slack is off by about one part in `precision`.

    `lower` and `upper` are integers. Nothing is assumed of the duals: the slack is exact.
    """
    with np.errstate(all="ignore"):
        c = matrix.float_combination(duals)
        slack = float_dot(duals, matrix.float_rhs) - float_dot(c, np.where(c > 0, lower, upper))
        size = np.abs(duals) * matrix.norms
        rounding = matrix.norms[size > 1e-11 * size.max(initial=0)].sum()
        scaled = duals * (precision * rounding / max(abs(slack), 1e-12 * size.sum()))
    if not np.isfinite(scaled).all() or np.abs(scaled).max(initial=0) > 1e100:
        return None
    places, multipliers = rounded(matrix, scaled)
    if not len(places) or len(set(places.tolist())) < len(places):
        return None
    return exactly(matrix, places, multipliers, lower, upper)


def exactly(
    matrix: RowMatrix, places: Array, multipliers: Array, lower: Array, upper: Array
) -> Combination:
    c, rhs = matrix.combine(places, multipliers)
    return Combination(places, multipliers, c, rhs - exact_dot(c, np.where(c > 0, lower, upper)))


def refutation(matrix: RowMatrix, duals: Array, lower: Array, upper: Array) -> Combination | None:
    """Short multipliers make a small file, so longer ones are tried only if those fail."""
    for precision in parameters().highs_precisions:
        found = combination(matrix, duals, lower, upper, precision)
        if found and found.max_slack < 0:
            return found
    return None


def forcing_rows(matrix: RowMatrix, lower: Array, upper: Array) -> Array:
    """Give duals of 1 to the rows that the box can only just meet, as kernel/forcing.py does."""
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


def tightened(c: Array, max_slack: int, lower: Array, upper: Array) -> tuple[Array, Array]:
    """Give the box that a `tighten` node leaves, whose combined row has these coefficients."""
    places = np.flatnonzero((c != 0) & (lower < upper))
    sizes = np.abs(c[places]) if max_slack < LARGEST_SUM else np.abs(c[places]).astype(object)
    reach = np.minimum(max_slack // sizes, (upper - lower)[places]).astype(np.int64)
    low, high, rising = lower.copy(), upper.copy(), c[places] > 0
    high[places] = np.where(rising, lower[places] + reach, upper[places])
    low[places] = np.where(rising, lower[places], upper[places] - reach)
    return low, high
