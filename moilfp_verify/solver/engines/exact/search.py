"""Exact branch and bound: prove a zone or a denominator's sign, or find a point against it."""

from collections.abc import Iterable

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal, Region
from moilfp_verify.errors import InputError
from moilfp_verify.model.limits import Floor
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.model.rows import Bound, combined, has_gap, tightening
from moilfp_verify.solver.elimination import MAX_TABLEAU_ENTRIES, Line, combination
from moilfp_verify.solver.engines.exact.aim import Aim, guides_of
from moilfp_verify.solver.engines.exact.shared_search import SharedSearch
from moilfp_verify.solver.engines.exact.simplex import BoundedTableau
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Stopped, Task

IMPROVING_NODES = 200
"""How long to look for a better point once a zone is known to hold one."""


class ExactEngine:
    def __init__(self, prepared: Prepared) -> None:
        if prepared.n * len(prepared.feasible_rows) > MAX_TABLEAU_ENTRIES:
            raise InputError(
                "the problem's numbers are too large for floating point to steer the search, "
                "and it has too many variables and rows for the exact simplex method"
            )
        self.prepared = prepared

    def search(self, task: Task, should_stop: ShouldStop) -> Outcome:
        """A tie is reported in `found` by the tree that holds its `point` leaf."""
        prepared, goal, box = self.prepared, task.goal, task.region
        if goal.shared:
            return SharedSearch(prepared, task, GrowingTree(prepared.root, should_stop)).run()
        aim = Aim.along(guides_of(prepared, goal, box), prepared.n)
        root = BoundedTableau.at_best_corner(prepared.rows(goal), aim.costs, box.lower, box.upper)
        search = Search(prepared, goal, aim, GrowingTree(prepared.root, should_stop))
        return search.run(root, box, task.node_limit)


class Search:
    def __init__(
        self,
        prepared: Prepared,
        goal: Goal,
        aim: Aim,
        tree: GrowingTree,
        *,
        lists_ties: bool = True,
    ) -> None:
        self.prepared, self.goal, self.aim, self.tree = prepared, goal, aim, tree
        self.rows, self.lists_ties = prepared.rows(goal), lists_ties
        self.pending: list[tuple[BoundedTableau, Region]] = []
        self.pivots = self.visited = 0
        self.best: int | None = None
        """The aim's value at the best point that refutes the goal."""

    def run(self, root: BoundedTableau, region: Region, node_limit: int) -> Outcome:
        self.pending.append((root, region))
        while self.pending and self.visited < max(node_limit, 1) and not self.tree.must_stop():
            parent, box = self.pending.pop()
            try:
                self._visit(parent.within(box.lower, box.upper), box)
            except Stopped:
                self.pending.append((parent, box))
                break
            self.visited += 1
            if self.best is not None:
                patience = IMPROVING_NODES if self.goal.zone else 0
                node_limit = min(node_limit, self.visited + patience)
        if self.best is not None:
            return Outcome(None, found=self.tree.found, node_count=self.visited, pivots=self.pivots)
        while self.pending:
            self.tree.leave_open(self.pending.pop()[1])
        return self.tree.outcome(self.pivots)

    def _count_pivot(self) -> None:
        self.tree.check_stop()
        self.pivots += 1

    def _visit(self, tableau: BoundedTableau, box: Region) -> None:
        farkas = tableau.optimise(self._count_pivot)
        if farkas is not None:
            self._write("infeasible", *combination(farkas))
            return
        if self.best is not None and tableau.values[-1] < (self.best + 1) * tableau.scale:
            return
        vertex, scale = tableau.vertex(), tableau.scale
        if any(value % scale for value in vertex):
            if not self._tighten(tableau, box):
                self._branch(tableau, box, vertex)
            return
        x = tuple(int(value // scale) for value in vertex)
        if not (self.lists_ties and self._is_tie(x)):
            self.tree.found.append(x)
            self.best = int(tableau.values[-1] // scale)
        elif box.lower == box.upper:
            self.tree.found.append(x)
            self.tree.add(["point"])
        elif not self._tighten(tableau, box):
            self._isolate(tableau, box, x)

    def _write(self, rule: str, numbers: list[int], multipliers: list[int]) -> None:
        self.tree.add([rule, numbers, multipliers])

    def _is_tie(self, x: IntegerPoint) -> bool:
        zone = self.goal.zone
        return zone is not None and zone == tuple(Floor(z, False) for z in self.prepared.point(x))

    def _tighten(self, tableau: BoundedTableau, box: Region) -> bool:
        """Reduced-cost tightening: the aim cannot be less than where its slacks are all zero."""
        multipliers = tableau.slack_entries(tableau.lines[-1])
        for number, weight in self.aim.weights.items():
            multipliers[number] = multipliers.get(number, 0) + weight * tableau.scale
        numbers, factors = combination(multipliers)
        if not numbers:
            return False
        row = combined((self.rows[number - self.prepared.n - 1] for number in numbers), factors)
        bounds = has_gap(row, box.lower, box.upper) and tightening(row, box.lower, box.upper)
        if not bounds:
            return False
        self._write("tighten", numbers, factors)
        self.pending.append((tableau, box.narrowed(bounds)))
        return True

    def _branch(self, tableau: BoundedTableau, box: Region, vertex: Line) -> None:
        self._branch_among(range(len(vertex)), tableau, box, vertex)

    def _branch_among(
        self, variables: Iterable[int], tableau: BoundedTableau, box: Region, vertex: Line
    ) -> None:
        """On the most fractional variable, the nearer side first."""
        scale = tableau.scale
        j = min(variables, key=lambda j: abs(2 * (vertex[j] % scale) - scale))
        floor, rest = divmod(vertex[j], scale)
        self._split(tableau, box, j, int(floor), down_first=2 * rest < scale)

    def _isolate(self, tableau: BoundedTableau, box: Region, x: IntegerPoint) -> None:
        j = next(j for j in range(len(x)) if box.lower[j] < box.upper[j])
        below = x[j] < box.upper[j]
        self._split(tableau, box, j, x[j] if below else x[j] - 1, down_first=below)

    def _split(
        self, tableau: BoundedTableau, box: Region, j: int, floor: int, down_first: bool
    ) -> None:
        first = Bound(j, "<=", floor) if down_first else Bound(j, ">=", floor + 1)
        self.tree.add(["split", j + 1, first.relation, first.value])
        self.pending += [(tableau, box.narrowed([side])) for side in (first.negation(), first)]
