"""This prepares a problem for the local search of neighbours.py, and collects what it finds."""

from collections.abc import Sequence
from operator import mul

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.model.dominance import Archive
from moilfp_verify.model.normal import Form, IntegerPoint
from moilfp_verify.solver.engines.kernel.loading import loaded_kernel
from moilfp_verify.solver.engines.kernel.packing import reach_of
from moilfp_verify.solver.engines.kernel.workspace import Addresses, Array, Neighbourhood
from moilfp_verify.solver.engines.unbounded.enclosure import enclosed
from moilfp_verify.solver.parameters import parameters


def _shortened(above: Form, below: Form) -> tuple[Form, Form]:
    bits = max(max(map(abs, below)).bit_length() - 40, 0)
    return tuple([a >> bits for a in above]), tuple([a >> bits for a in below])


def _array(prepared: Prepared, lines: Sequence[Sequence[int]]) -> Array | None:
    """Give dense rows or forms in 64 bits, unless one could overflow on the root box."""
    reach = [*reach_of(prepared.root), 1]
    if max([*reach, *(sum(map(mul, map(abs, line), reach)) for line in lines)]) > 2**60:
        return None
    return np.array(lines, np.int64).reshape(len(lines), len(reach))


class LocalSearch:
    """It finds nothing where the problem or its numbers are too large for the kernel."""

    def __init__(self, prepared: Prepared) -> None:
        table, n = parameters(), prepared.n
        prepared = self.prepared = enclosed(prepared, table.largest_horizon)
        self.arrays: Neighbourhood | None = None
        if n * len(prepared.feasible_rows) > table.local_search_entries:
            return
        rows = _array(prepared, [row.dense(n) for row in prepared.feasible_rows])
        # Dividing a ratio's two forms alike changes its values by no more than doubles would.
        ratios = list(map(_shortened, prepared.numerators, prepared.denominators))
        forms = _array(prepared, [form for forms in zip(*ratios, strict=True) for form in forms])
        if rows is not None and forms is not None:
            self.rows, self.forms = rows, forms
            w = self.arrays = Neighbourhood.allocate(
                n, len(rows), prepared.k, 2 * table.kernel_points
            )
            w.steps[:-1], w.effects[:-1] = -rows.T[:-1], forms.T[:-1]
            w.lower[:], w.upper[:] = prepared.root.lower, prepared.root.upper

    def neighbours(self, starts: Sequence[IntegerPoint], archive: Archive) -> list[IntegerPoint]:
        """Give solutions near `starts` that, as far as doubles can tell, extend the front."""
        if (w := self.arrays) is None:
            return []
        known, k = archive.points.doubles.T, self.prepared.k
        starts = list(filter(self.prepared.root.box_holds, starts[-len(w.alive) // 2 :]))
        if not (count := len(starts)):
            return []
        w.solutions[:count], w.alive[:count] = starts, 1
        w.slacks[:count] = self.rows[:, -1] - w.solutions[:count] @ self.rows[:, :-1].T
        w.forms[:count] = self.forms[:, -1] + w.solutions[:count] @ self.forms[:, :-1].T
        front = np.empty((len(known) + len(w.alive), k))
        front[: len(known)] = known
        front[len(known) :][:count] = w.forms[:count, :k] / w.forms[:count, k:]
        arrays = Addresses(w._replace(front=front))
        end = loaded_kernel().explore(arrays.at, count, len(known), parameters().local_search_work)
        return list(map(tuple, w.solutions[count:end][w.alive[count:end] != 0].tolist()))
