"""This is the branch and cut of Chergui and Moulaï (2008), the algorithm of their section 3.2."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.model.digits import number_text
from moilfp_verify.model.normal import IntegerPoint, form_at
from moilfp_verify.model.rows import Bound, Row, efficient_cut
from moilfp_verify.solver.elimination import Integer, Line, combination
from moilfp_verify.solver.engines.exact.simplex import BoundedTableau
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.paper.simplex import Infeasible, Simplex, Unbounded
from moilfp_verify.solver.paper.steering import Steer, describe_choice, kept_directions
from moilfp_verify.solver.paper.tableau import Tableau
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Stopped, Task


class BranchAndCut:
    """The engine that grows a task's tree depth first, by the steps of the paper.

    `pivots` counts every simplex iteration. The elimination that rebuilds the tableau of a warm
    start is not one, so the count does not depend on how a run is cut into tasks.
    """

    def __init__(self, prepared: Prepared, steer: Steer | None = None) -> None:
        self.prepared, self.steer = prepared, steer

    def search(self, task: Task, should_stop: ShouldStop) -> Outcome:
        return _PaperTree(self.prepared, task, should_stop, self.steer).run(task.node_limit)


def solve_relaxation(
    simplex: Simplex,
    prepared: Prepared,
    drive: int,
    rows: Sequence[Row],
    start: Iterable[int] | None,
) -> Tableau:
    """Program (P_l) over the numbered `rows`, from the parent's tight rows if they are known."""
    ratio = prepared.numerators[drive], prepared.denominators[drive]
    tableau = Tableau.at_corner(prepared.root.lower, rows[prepared.n :])
    if start is None:
        return simplex.maximise_ratio(tableau, *ratio)
    tableau = tableau.moved_to(start)
    return simplex.restore_ratio(tableau.carrying(*map(tableau.form_line, ratio)))


def gradient_at(prepared: Prepared, objective: int, tableau: Tableau, x: IntegerPoint) -> Line:
    """The γ row (2.3) at an integer vertex, times the scale."""
    above, below = prepared.numerators[objective], prepared.denominators[objective]
    alpha, beta = form_at(above, x), form_at(below, x)
    opposite = tuple(alpha * d - beta * c for c, d in zip(above, below, strict=True))
    return tableau.form_line(opposite)[:-1]


def in_h(gammas: Sequence[Integer]) -> bool:
    """Definition (2.4), for one column: some objective grows, or none changes."""
    return max(gammas) > 0 or not any(gammas)


class _Child(NamedTuple):
    """A node that is created and not yet solved."""

    parent: Tableau | None
    rows: tuple[Row, ...]
    """All its numbered rows."""
    set_aside: bool = False


class _PaperTree:
    def __init__(
        self, prepared: Prepared, task: Task, should_stop: ShouldStop, steer: Steer | None
    ) -> None:
        self.prepared, self.task, self.steer = prepared, task, steer
        self.tree = GrowingTree(prepared.root, should_stop)
        self.simplex = Simplex.stopping_at(self.tree.must_stop)
        self.pending = [_Child(None, prepared.numbered_rows(task.goal, task.region))]
        self.root_rows = len(self.pending[0].rows) - len(task.region.rows)

    def run(self, node_limit: int) -> Outcome:
        while self.pending:
            child = self.pending.pop()
            spent = self.tree.node_count >= max(node_limit, 1)
            if child.set_aside or spent or self.tree.must_stop():
                self._leave_open(child)
                continue
            try:
                self._visit(child)
            except Stopped:
                self._leave_open(child)
        self.tree.pivots = self.simplex.pivots
        return self.tree.outcome()

    def _region(self, rows: tuple[Row, ...]) -> Region:
        return Region(self.task.region.lower, self.task.region.upper, rows[self.root_rows :])

    def _leave_open(self, child: _Child) -> None:
        start = self.task.warm_start if child.parent is None else tuple(sorted(child.parent.tight))
        self.tree.leave_open(self._region(child.rows), start, child.set_aside)

    def _visit(self, child: _Child) -> None:
        """Step 2."""
        try:
            tableau = self._solve(child)
        except Infeasible as proof:
            self.tree.add(["infeasible", *proof.farkas()])
        except Unbounded:
            # The box is finite, so a ray is possible only if the box holds no point of the rows.
            n, box = self.prepared.n, self.task.region
            boxed = BoundedTableau.at_best_corner(child.rows[n:], [0] * n, box.lower, box.upper)
            self.tree.add(["infeasible", *combination(boxed.optimise(lambda: None) or {})])
        else:
            vertex = tableau.vertex()
            if any(value % tableau.scale for value in vertex):
                self._branch(tableau, child.rows, vertex)
            else:
                self._cut(tableau, child.rows, tuple(int(v // tableau.scale) for v in vertex))

    def _solve(self, child: _Child) -> Tableau:
        if child.parent is None:
            drive, start = self.task.goal.drive or 0, self.task.warm_start
            return solve_relaxation(self.simplex, self.prepared, drive, child.rows, start)
        added = child.rows[self.prepared.n + len(child.parent.rows) :]
        return self.simplex.restore_ratio(child.parent.with_rows(added))

    def _branch(self, tableau: Tableau, rows: tuple[Row, ...], vertex: Line) -> None:
        """Step 3, on the most fractional variable; among equals the last, as in section 4."""
        n, scale = self.prepared.n, tableau.scale
        j = min(reversed(range(n)), key=lambda j: abs(2 * (vertex[j] % scale) - scale))
        x = [_written(int(value), int(scale)) for value in vertex]
        self.tree.add(["branch", {"x": x, "tight": sorted(tableau.tight), "variable": j + 1}])
        down = Bound(j, "<=", int(vertex[j] // scale)).row
        self.pending += _Child(tableau, (*rows, down)), _Child(tableau, (*rows, down.negation()))

    def _cut(self, tableau: Tableau, rows: tuple[Row, ...], x: IntegerPoint) -> None:
        """Step 4. Whoever collects `found` keeps the set Eff."""
        gradients = (gradient_at(self.prepared, i, tableau, x) for i in range(self.prepared.k))
        columns = sorted(zip(tableau.tight, zip(*gradients, strict=True), strict=True))
        directions = {r: gammas for r, gammas in columns if in_h(gammas)}
        record = {"x": list(x), "tight": sorted(tableau.tight), "H": list(directions)}
        self.tree.found.append(x)
        self.tree.add(["cut" if directions else "explored", record])
        if not directions:
            return
        kept = self._ask(tableau, rows, x, directions)
        dropped = [r for r in directions if r not in kept]
        if kept and dropped:
            record["kept"] = kept
            aside = (*rows, efficient_cut(rows, kept).negation(), efficient_cut(rows, dropped))
            self.pending.append(_Child(tableau, aside, set_aside=True))
        cut = efficient_cut(rows, kept or dropped)
        self.pending.append(_Child(tableau, (*rows, cut), set_aside=not kept))

    def _ask(
        self,
        tableau: Tableau,
        rows: tuple[Row, ...],
        x: IntegerPoint,
        directions: dict[int, tuple[Integer, ...]],
    ) -> list[int]:
        if self.steer is None:
            return list(directions)
        gammas = {r: [int(g) for g in column] for r, column in directions.items()}
        choice = describe_choice(self.prepared, x, rows, gammas, int(tableau.scale))
        try:
            return kept_directions(choice, self.steer(choice))
        except KeyboardInterrupt:
            self.tree.stopped = True
            return list(directions)


def _written(above: int, below: int) -> int | str:
    divisor = math.gcd(above, below)
    return (
        above // below
        if divisor == below
        else f"{number_text(above // divisor)}/{number_text(below // divisor)}"
    )
