"""When rows are derived: the cheap ones at the start, and cuts while the search stays hard.

Effort is counted and never timed, so that a run gives the same certificate each time.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from moilfp_verify.certificate.records import Node
from moilfp_verify.solver.findings import Findings
from moilfp_verify.solver.prepare.derived.pairs import cancelling_pairs
from moilfp_verify.solver.prepare.derived.pool import Candidate, Pool
from moilfp_verify.solver.prepare.derived.single_rows import contradiction, divided, tightened
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Task

# With more constraints, even the cheap rows wait for the first node.
INSTANT_ROWS = 2000
# The search is hard once its pivots times its variables, and its nodes, are this many.
HARD_WORK = 10_000_000
HARD_NODES, HARD_NODES_PER_POINT = 1000, 50
NODE_PIVOTS = 5  # about what a node costs to write and check
# The next round waits until the work has grown so many times.
AFTER_SUCCESS, AFTER_FAILURE = 3, 16


class Deriver:
    def __init__(self, findings: Findings, should_stop: ShouldStop) -> None:
        self.findings, self.prepared, self.should_stop = findings, findings.prepared, should_stop
        self._has_cheap_rows = False
        self._contradiction: Node | None = None
        self._rounds, self._due = 0, HARD_WORK
        # Cuts from rows over most of the variables, as a knapsack's, cost more than they save.
        rows = self.prepared.normal.rows
        self._may_cut = any(2 * len(row.indices) <= self.prepared.n for row in rows)

    def before(self, task: Task) -> Task | Outcome:
        """Derive what is due. Gives the task to run, or its tree if the rows are contradictory."""
        if task.goal.is_whole:
            return task
        if not self._has_cheap_rows:
            if len(self.prepared.normal.rows) > INSTANT_ROWS and not self.findings.nodes_searched:
                return replace(task, node_limit=1)
            self._derive_cheap_rows()
        if self._contradiction:
            return Outcome([self._contradiction], node_count=1)
        if self._is_hard():
            self._cut()
        if self._may_cut and task.goal.shared:  # or one long tree would keep the cuts waiting
            return replace(
                task,
                pivot_limit=max(self._due // self.prepared.n // NODE_PIVOTS, self.findings.pivots),
            )
        return task

    def _derive_cheap_rows(self) -> None:
        pool, self._has_cheap_rows = Pool(self.prepared), True
        self._contradiction = contradiction(pool)
        for candidate in () if self._contradiction else _cheap_rows(pool):
            if self.should_stop():
                return
            pool.add(candidate)
        self._record(pool, range(pool.constraints, len(pool.rows)))

    @property
    def _work(self) -> int:
        return (self.findings.pivots + NODE_PIVOTS * self.findings.nodes_searched) * self.prepared.n

    def _is_hard(self) -> bool:
        nodes = max(HARD_NODES, HARD_NODES_PER_POINT * len(self.findings.archive.points))
        return self._may_cut and self._work >= self._due and self.findings.nodes_searched >= nodes

    def _cut(self) -> None:
        from moilfp_verify.solver.prepare.derived.rounds import useful_cuts

        pool = Pool(self.prepared)
        kept = useful_cuts(pool, self.findings.archive, self._rounds, self.should_stop)
        self._record(pool, kept)
        self._rounds += 1
        self._due = self._work * (AFTER_SUCCESS if kept else AFTER_FAILURE)

    def _record(self, pool: Pool, places: Iterable[int]) -> None:
        for derivation in pool.new_derivations(places):
            self.findings.record_derivation(derivation)


def _cheap_rows(pool: Pool) -> Iterator[Candidate | None]:
    for r in range(pool.constraints):
        yield tightened(pool, r) or divided(pool, r)
    yield from cancelling_pairs(pool)
