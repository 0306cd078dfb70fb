"""Separation cuts off an optimum of the relaxation, with the deepest short rows from probing."""

import math
from collections.abc import Iterator
from operator import mul

import numpy as np

from moilfp_verify.model.rows import Row
from moilfp_verify.solver.cuts.cliques import cliques
from moilfp_verify.solver.cuts.cut_pool import Candidate, CutPool
from moilfp_verify.solver.cuts.probing import Prober
from moilfp_verify.solver.engines.highs.linear_program import Answer, LinearProgram
from moilfp_verify.solver.engines.matrix import Array, RowMatrix, doubles
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import ShouldStop, check_stop


class Separator:
    def __init__(self, pool: CutPool, should_stop: ShouldStop) -> None:
        self.pool, self.should_stop, root = pool, should_stop, pool.prepared.root
        self.matrix = RowMatrix.of(pool.rows, pool.n, pool.prepared.normal.equations)
        self.table = parameters()
        self.lower, self.upper = doubles(root.lower, -np.inf), doubles(root.upper, np.inf)
        self.program, self.prober = LinearProgram(self.matrix, self.lower, self.upper), Prober(pool)

    @property
    def work(self) -> int:
        """Tell about how many entries of rows it has looked at."""
        size = self.pool.n + len(self.matrix)
        return self.pool.work + self.program.pivots * size // self.table.compiled_speed

    def cut_towards(self, costs: Array) -> float:
        """Add cuts to the pool, and give the greatest value that they leave."""
        answer = self.solve(costs)
        for _ in range(self.table.cut_passes):
            if answer is None or answer.x is None or not self._cut_off(answer.x):
                break
            answer = self.solve(costs)
        return math.inf if answer is None else -math.inf if answer.x is None else answer.value

    def solve(self, costs: Array) -> Answer | None:
        check_stop(self.should_stop)
        self.program.maximise(costs)
        self.pool.work += self.pool.n + len(self.matrix.indices) // self.table.compiled_speed
        return self.program.solve(self.should_stop)

    def _cut_off(self, optimum: Array) -> bool:
        pool, table, merits = self.pool, self.table, dict[Row, tuple[float, Candidate]]()
        x, parts = optimum.tolist(), np.abs(optimum - np.round(optimum))
        order = np.argsort(-parts, kind="stable")
        binaries = [
            j for j in order[parts[order] > table.least_cut_depth / 2].tolist() if pool.is_binary[j]
        ]
        # Each kind gives None now and then, so that it can be stopped while it finds nothing.
        kinds = {
            "implications": self._implications(x, binaries),
            "cliques": cliques(self.prober, x, binaries),
        }
        for kind in (kinds[name] for name in kinds if name in table.cut_kinds):
            limit = pool.work + table.pass_work
            for cut in kind:
                check_stop(self.should_stop)
                if cut and (depth := self._depth(cut.row, x)):  # if as deep, the shorter is better
                    merits.setdefault(cut.row, (-depth / math.sqrt(len(cut.row.indices) + 5), cut))
                if pool.work > limit:
                    break
        for _, cut in sorted(merits.values(), key=lambda pair: pair[0])[: table.cuts_per_pass]:
            pool.add(cut)
        if rows := pool.rows[len(self.matrix) :]:
            self.matrix = self.matrix.followed_by(added := RowMatrix.of(rows, pool.n))
            self.program.add_rows(added)
        return bool(rows)

    def _implications(self, x: list[float], binaries: list[int]) -> Iterator[Candidate | None]:
        for j in binaries:
            for row in self.prober.implications(j):
                self.pool.work += len(row.indices)
                if self._depth(row, x):
                    yield self.prober.proved(row, j)
            yield None

    def _depth(self, row: Row, x: list[float]) -> float:
        """Give the distance by which the row cuts x off, or 0 if it is not worth having."""
        if max(map(abs, row.values), default=0) > self.table.largest_cut_coefficient:
            return 0
        excess: float = sum(map(mul, row.values, map(x.__getitem__, row.indices))) - row.rhs
        depth = excess / (math.hypot(*row.values) or 1)
        return depth if depth > self.table.least_cut_depth else 0
