"""Probing fixes a binary, and follows the bounds that the rows then imply (Savelsbergh, 1994)."""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from moilfp_verify.certificate.records import Node
from moilfp_verify.model.rows import Bound, Row, has_max_slack, max_slack, tightening
from moilfp_verify.solver.cuts.cut_pool import Candidate, CutPool
from moilfp_verify.solver.parameters import parameters


class Probe(NamedTuple):
    steps: list[tuple[int, list[Bound]]]  # in order, each row that tightened something, and what
    implied: dict[tuple[int, str], int]  # the last value of each side that moved
    broken: int | None  # the row that could then not be met


class Prober:
    """A literal is a bound that fixes a binary."""

    def __init__(self, pool: CutPool) -> None:
        self.pool = pool
        lower, upper = pool.box.lower, pool.box.upper
        self._probes: dict[Bound, Probe] = {}
        self._slacks: dict[int, int] = {}
        self._reach: dict[int, float] = {}  # a row tightens nothing while its slack is this large
        self._users: dict[tuple[int, str], list[tuple[int, int]]] = {}
        """The rows whose slack shrinks as a side moves in, and how fast."""
        for r, row in enumerate(pool.rows[: pool.constraints]):
            if len(row.indices) <= parameters().probe_entries and has_max_slack(row, lower, upper):
                self._slacks[r], self._reach[r] = max_slack(row, lower, upper), 0
                for j, a in row.terms():
                    is_open = lower[j] is None or upper[j] is None
                    reach = math.inf if is_open else abs(a) * (upper[j] - lower[j])
                    self._reach[r] = max(self._reach[r], reach)
                    self._users.setdefault(_least_side(j, a), []).append((r, abs(a)))

    def literals(self, j: int) -> tuple[Bound, Bound]:
        down = Bound(j, "<=", self.pool.box.lower[j])
        return down, down.negation()

    def probe(self, literal: Bound) -> Probe:
        if literal not in self._probes:
            self._probes[literal] = self._propagate(literal)
            self.pool.box.return_to(0)
        return self._probes[literal]

    def _propagate(self, literal: Bound) -> Probe:
        box, probe = self.pool.box, Probe([], {}, None)
        slacks, waiting, bounds = dict[int, int](), deque[int](), [literal]
        queued, limit = set[int](), self.pool.work + parameters().probe_entries
        while True:
            for j, relation, value in bounds:
                end = (box.upper if relation == "<=" else box.lower)[j]
                users = self._users.get((j, relation), ())
                self.pool.work += len(users)
                for r, rate in users:
                    slacks[r] = left = slacks.get(r, self._slacks[r]) - rate * abs(value - end)
                    if left < 0:
                        return probe._replace(broken=r)
                    if left < self._reach[r] and r not in queued:
                        queued.add(r)
                        waiting.append(r)
            box.narrow(bounds)
            if not waiting or self.pool.work > limit:
                return probe
            queued.remove(r := waiting.popleft())
            self.pool.work += len(self.pool.rows[r].indices)
            if bounds := tightening(self.pool.rows[r], box.lower, box.upper):
                probe.steps.append((r, bounds))
                probe.implied.update((bound[:2], bound.value) for bound in bounds)

    def reasons(self, literal: Bound, sides: Iterable[tuple[int, str]]) -> list[int]:
        """Give the rows that, in this order, move these sides or refute the literal."""
        probe, rows = self.probe(literal), list[int]()
        needed = set(sides)
        if probe.broken is not None:
            rows.append(probe.broken)
            needed = {_least_side(j, a) for j, a in self.pool.rows[probe.broken].terms()}
        for r, bounds in reversed(probe.steps):
            if any(bound[:2] in needed for bound in bounds):
                rows.append(r)
                needed.update(_least_side(j, a) for j, a in self.pool.rows[r].terms())
        return rows[::-1]

    def implications(self, j: int) -> Iterable[Row]:
        """For each side that the binary j moves, give the line through its two values."""
        box, (down, up) = self.pool.box, self.literals(j)
        for literal in (down, up):
            if self.probe(literal).broken is not None:
                yield literal.negation().row
                return
        at_down, at_up = self.probe(down).implied, self.probe(up).implied
        for side in {**at_down, **at_up}:
            other, relation = side
            sign, end = (1, box.upper[other]) if relation == "<=" else (-1, box.lower[other])
            first, second = at_down.get(side, end), at_up.get(side, end)
            if first is not None and second is not None:
                slope = sign * (first - second)
                yield Row.from_terms([(other, sign), (j, slope)], sign * first + slope * down.value)

    def proved(self, row: Row, j: int) -> Candidate:
        """Prove one of the implications of the binary j."""
        sides = [_least_side(other, -a) for other, a in row.terms() if other != j]
        down, up = self.literals(j)
        return self.by_cases(row, [(down, self.reasons(down, sides))], self.reasons(up, sides))

    def by_cases(
        self, row: Row, cases: Sequence[tuple[Bound, list[int]]], otherwise: list[int]
    ) -> Candidate:
        """Split off each literal in turn. Its rows tighten the box until the negation fails."""
        box, proof = self.pool.box, list[Node]()
        for literal, reasons in cases:
            mark = box.mark()
            box.narrow([literal])
            proof.append(["split", literal.variable + 1, literal.relation, literal.value])
            proof += self._chain(reasons)
            box.return_to(mark)
            box.narrow([literal.negation()])
        proof += self._chain(otherwise)
        box.return_to(0)
        return Candidate(row, proof)

    def _chain(self, reasons: list[int]) -> list[Node]:
        pool, nodes = self.pool, list[Node]()
        for r in reasons:
            if pool.box.is_refuted_by(pool.rows[r]):
                return [*nodes, pool.infeasible({r: 1}, [])]
            if bounds := pool.box.tightening(pool.rows[r]):
                nodes.append(["tighten", [pool.names[r]], [1]])
                pool.box.narrow(bounds)
        return [*nodes, pool.infeasible({}, [1])]


def _least_side(j: int, a: int) -> tuple[int, str]:
    """Give the side of the box on which a·x_j is least."""
    return j, ">=" if a > 0 else "<="
