"""A problem's rows in the kernel's 64-bit arrays."""

from collections.abc import Sequence
from itertools import accumulate, chain
from operator import mul

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.model.limits import Floor
from moilfp_verify.model.rows import Row
from moilfp_verify.solver.engines.dense import space
from moilfp_verify.solver.engines.dense.space import Rows
from moilfp_verify.solver.engines.margin import Aim
from moilfp_verify.solver.engines.matrix import LARGEST_BOUND, TooLarge

# Beyond this size of a row on the box, multipliers have too few bits left. Such a row loses its
# last digits until it is about the smaller size.
LARGEST_ROW, SHORTENED_ROW = 2**44, 2**38
MOST_DROPPED_DIGITS = 300


def reach_of(root: Region) -> list[int]:
    """Bounds the size of each variable."""
    return [max(-low, high, 1) for low, high in zip(root.lower, root.upper, strict=True)]


def fits_unshortened(prepared: Prepared) -> bool:
    """Whether the constraints and the floors of linear objectives keep all their digits."""
    reach = reach_of(prepared.root)
    floors = (prepared.floor_row(i, Floor(0, False))._replace(rhs=0) for i in range(prepared.k))
    rows = (*prepared.feasible_rows, *floors)
    return max(reach) <= LARGEST_BOUND and all(2 * _size(r, reach) <= LARGEST_ROW for r in rows)


def _size(row: Row, reach: Sequence[int]) -> int:
    size: int = sum(map(mul, map(abs, row.values), map(reach.__getitem__, row.indices)))
    return size + abs(row.rhs)


class PackedRows:
    """The constraints and the derived rows, followed by the rows of one goal at a time."""

    def __init__(self, prepared: Prepared) -> None:
        if max(reach := reach_of(prepared.root)) > LARGEST_BOUND:
            raise TooLarge
        self.reach, normal, n = reach, prepared.normal, prepared.n
        shared = [*normal.rows, *(derivation.row for derivation in prepared.derived.values())]
        self.shared, own = len(shared), len(prepared.claim.requirements) + prepared.k + 2
        m, entries = self.shared + own, sum(len(row.values) for row in shared) + own * n
        sizes = m + 1, entries, entries, m, m, m, m
        self.rows = rows = Rows(*(np.zeros(size, np.int64) for size in sizes))
        first = n + 1 + len(normal.rows)
        derived = (-int(name[1:]) for name in prepared.derived)
        rows.name[:] = [*range(n + 1, first), *derived, *range(first, first + own)]
        rows.kind[normal.equations] = space.EQUATION
        rows.kind[[r + 1 for r in normal.equations]] = space.TWIN
        self._put(0, shared)

    def aim_at(self, aim: Aim) -> int:
        """Gives the number of rows in all."""
        self._put(self.shared, aim.rows)
        kind = self.rows.kind[self.shared :]
        kind[: aim.plain], kind[aim.plain :], kind[aim.numbered :] = (
            space.PLAIN,
            space.FLOOR,
            space.GUIDE,
        )
        return self.shared + len(aim.rows)

    def _put(self, first: int, exact: Sequence[Row]) -> None:
        shifts = list(map(self._digits_to_drop, exact))
        short = list(map(_shortened, exact, shifts))
        rows, end = self.rows, first + len(short)
        starts = list(
            accumulate((len(row.values) for row in short), initial=int(rows.starts[first]))
        )
        rows.starts[first : end + 1], rows.shift[first:end] = starts, shifts
        rows.indices[starts[0] : starts[-1]] = list(
            chain.from_iterable(row.indices for row in short)
        )
        rows.values[starts[0] : starts[-1]] = list(chain.from_iterable(row.values for row in short))
        rows.rhs[first:end] = [row.rhs for row in short]

    def _digits_to_drop(self, row: Row) -> int:
        if (size := _size(row, self.reach)) <= LARGEST_ROW:
            return 0
        reach = sum(map(self.reach.__getitem__, row.indices))
        # Each dropped digit costs precision in proportion to the variables' ranges.
        if size < 2**52 and reach > 2**20:
            return 0
        digits = len(str(size // SHORTENED_ROW))
        if digits > MOST_DROPPED_DIGITS or reach > 2**30:
            raise TooLarge
        return digits


def _shortened(row: Row, digits: int) -> Row:
    """A value that becomes 0 stays, so that the kernel counts its error."""
    if not digits:
        return row
    unit = 10**digits
    return Row(row.indices, tuple([a // unit for a in row.values]), row.rhs // unit)
