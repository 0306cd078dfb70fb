"""The Python side of the kernel's local search."""

from collections.abc import Sequence
from operator import mul

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.model.dominance import Archive
from moilfp_verify.model.normal import Form, IntegerPoint
from moilfp_verify.solver.engines.dense.loading import loaded_kernel
from moilfp_verify.solver.engines.dense.packing import reach_of
from moilfp_verify.solver.engines.dense.space import Array, Walk

WORK_LIMIT = 30_000_000
SOLUTIONS = 2048
RECENT_POINTS = 64
MOST_ENTRIES = 2_000_000
LARGEST_SUM = 2**60


def _shortened(above: Form, below: Form) -> tuple[Form, Form]:
    bits = max(max(map(abs, below)).bit_length() - 40, 0)
    return tuple([a >> bits for a in above]), tuple([a >> bits for a in below])


def _array(prepared: Prepared, lines: Sequence[Sequence[int]]) -> Array | None:
    """Dense rows or forms in 64 bits, unless one could overflow on the root box."""
    reach = [*reach_of(prepared.root), 1]
    if max([*reach, *(sum(map(mul, map(abs, line), reach)) for line in lines)]) > LARGEST_SUM:
        return None
    return np.array(lines, np.int64).reshape(len(lines), len(reach))


class LocalSearch:
    """It finds nothing where the problem or its numbers are too large for the kernel."""

    def __init__(self, prepared: Prepared) -> None:
        self.k, n = prepared.k, prepared.n
        self.walk: Walk | None = None
        if n * len(prepared.feasible_rows) > MOST_ENTRIES:
            return
        rows = _array(prepared, [row.dense(n) for row in prepared.feasible_rows])
        # Dividing a ratio's two forms alike changes its values by no more than doubles would.
        ratios = list(map(_shortened, prepared.numerators, prepared.denominators))
        forms = _array(prepared, [form for forms in zip(*ratios, strict=True) for form in forms])
        if rows is None or forms is None:
            return
        self.rows, self.forms = rows, forms
        steps, effects = np.ascontiguousarray(-rows.T), np.ascontiguousarray(forms.T).copy()
        steps[-1] = effects[-1] = 0
        self.walk = Walk(
            steps=steps,
            effects=effects,
            lower=np.array(prepared.root.lower, np.int64),
            upper=np.array(prepared.root.upper, np.int64),
            solutions=np.zeros((SOLUTIONS, n), np.int64),
            slacks=np.zeros((SOLUTIONS, len(rows)), np.int64),
            forms=np.zeros((SOLUTIONS, len(forms)), np.int64),
            front=np.zeros((1, self.k)),
            alive=np.zeros(SOLUTIONS, np.int64),
            moved=np.zeros(len(rows), np.int64),
            z=np.zeros(self.k),
            recent=np.zeros(RECENT_POINTS, np.int64),
        )

    def neighbours(self, starts: Sequence[IntegerPoint], archive: Archive) -> list[IntegerPoint]:
        """Feasible solutions near `starts` that, as far as doubles can tell, extend the front."""
        if self.walk is None:
            return []
        w, known, k = self.walk, archive.points.doubles.T, self.k
        starts = starts[-SOLUTIONS // 2 :]
        count = len(starts)
        w.solutions[:count], w.alive[:count] = starts, 1
        w.slacks[:count] = self.rows[:, -1] - w.solutions[:count] @ self.rows[:, :-1].T
        w.forms[:count] = self.forms[:, -1] + w.solutions[:count] @ self.forms[:, :-1].T
        front = np.empty((len(known) + SOLUTIONS, k))
        front[: len(known)] = known
        front[len(known) :][:count] = w.forms[:count, :k] / w.forms[:count, k:]
        end = loaded_kernel().explore(w._replace(front=front), count, len(known), WORK_LIMIT)
        return list(map(tuple, w.solutions[count:end][w.alive[count:end] != 0].tolist()))
