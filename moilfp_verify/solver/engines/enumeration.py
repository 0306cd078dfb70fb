"""Enumeration lists every integer point of a box that meets the rows, by backtracking."""

import random
from collections.abc import Iterator

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.model.rows import max_slack
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Task

POINT_WORK = 50  # work is counted as the checker counts its own


class Enumerator:
    """It fixes the free variables in index order, keeping the slack that each row has to spare."""

    def __init__(self, prepared: Prepared, region: Region) -> None:
        self.region, self.work = region, 0
        lower, upper = region.lower, region.upper
        self.free = [j for j in range(prepared.n) if lower[j] < upper[j]]
        self.spare: list[int] = []
        self.uses: list[list[tuple[int, int, int]]] = [[] for _ in self.free]
        depth_of = {j: depth for depth, j in enumerate(self.free)}
        for row in prepared.feasible_rows:
            if max_slack(row.negation(), lower, upper) >= 0:  # else no point of the box breaks it
                for j, a in row.terms():
                    if j in depth_of:
                        kindest = lower[j] if a > 0 else upper[j]
                        self.uses[depth_of[j]].append((len(self.spare), a, kindest))
                self.spare.append(max_slack(row, lower, upper))
        self.prefix: list[int] = []
        """Where `points` stopped: the values of the first free variables, not yet explored."""

    def choices(self, depth: int, spare: list[int]) -> range:
        j = self.free[depth]
        low, high = self.region.lower[j], self.region.upper[j]
        for r, a, kindest in self.uses[depth]:
            if a > 0:
                if (limit := kindest + spare[r] // a) < high:
                    high = limit
            elif (limit := kindest - spare[r] // -a) > low:
                low = limit
        return range(low, high + 1)

    def after(self, depth: int, spare: list[int], value: int) -> list[int]:
        left = spare[:]
        for r, a, kindest in self.uses[depth]:
            left[r] -= a * (value - kindest)
        return left

    def points(self, work_limit: int) -> Iterator[IntegerPoint]:
        if min(self.spare, default=0) < 0:
            return
        x = list(self.region.lower)
        if not self.free:
            yield tuple(x)
            return
        levels = [(self.spare, iter(self.choices(0, self.spare)))]
        while levels:
            depth, (spare, values) = len(levels) - 1, levels[-1]
            if (value := next(values, None)) is None:
                levels.pop()
                continue
            x[self.free[depth]] = value
            if self.work > work_limit:
                self.prefix = [x[j] for j in self.free[: depth + 1]]
                return
            self.work += 2 + len(self.uses[depth]) + len(spare) // 32
            if depth + 1 == len(self.free):
                self.work += POINT_WORK + len(x)
                yield tuple(x)
            else:
                left = self.after(depth, spare, value)
                levels.append((left, iter(self.choices(depth + 1, left))))

    def estimated_work(self, enough: int) -> int:
        """Give Knuth's (1975) estimate from random paths, cut short once it passes `enough`."""
        if min(self.spare, default=0) < 0:
            return 0
        chance, total, probes = random.Random(0), 0, parameters().estimate_paths
        for _ in range(probes):
            spare, width = self.spare, 1
            for depth in range(len(self.free)):
                values = self.choices(depth, spare)
                count = max(values.stop - values.start, 0)
                width *= count
                total += width * (2 + len(self.uses[depth]))
                if not count or total > enough * probes:
                    break
                offset = count * int(chance.random() * 2**30) >> 30
                spare = self.after(depth, spare, values.start + offset)
            total += width * POINT_WORK
            if total > enough * probes:
                break
        return total // probes


class Enumeration:
    """This engine enumerates for a bounded effort, and splits what is left into open leaves."""

    def __init__(self, prepared: Prepared) -> None:
        self.prepared = prepared

    def search(self, task: Task, should_stop: ShouldStop) -> Outcome:
        enumerator = Enumerator(self.prepared, task.region)
        tree = GrowingTree(self.prepared.root, should_stop)
        tree.found += enumerator.points(parameters().leaf_work)
        if not enumerator.prefix:
            tree.add(["enumerate"])
            return tree.outcome()
        lower, upper = list(task.region.lower), list(task.region.upper)
        unexplored: list[Region] = []
        for depth, value in enumerate(enumerator.prefix, 1):
            j = enumerator.free[depth - 1]
            if value > lower[j]:
                tree.add(["split", j + 1, "<=", value - 1])
                tree.add(["enumerate"])
                lower[j] = value
            is_long = len(unexplored) >= parameters().tree_open_leaves
            last = is_long or depth == len(enumerator.prefix)
            # Halving the last range gives parallel workers something each.
            end = (value + upper[j]) // 2 if last else value
            if end < upper[j]:
                tree.add(["split", j + 1, "<=", end])
                unexplored.append(Region((*lower[:j], end + 1, *lower[j + 1 :]), tuple(upper)))
                upper[j] = end
            if last:
                break
        for region in (Region(tuple(lower), tuple(upper)), *reversed(unexplored)):
            tree.leave_open(region)
        return tree.outcome()
