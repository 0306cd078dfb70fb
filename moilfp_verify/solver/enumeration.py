"""Plain enumeration: every integer point of a box that meets the rows."""

import random
from collections.abc import Iterator

from moilfp_verify.certificate.records import Node, Region
from moilfp_verify.certificate.setting import Setting
from moilfp_verify.model.normal import IntegerPoint, slack_at
from moilfp_verify.solver.tasks import OpenLeaf, Outcome, Task

# Work is counted as the checker counts its own, whose limit for a leaf is far above this.
LEAF_WORK = 500_000
POINT_WORK = 50
PROBES = 24


class Enumerator:
    """Fixes the free variables in index order, keeping the slack that each row has to spare."""

    def __init__(self, setting: Setting, region: Region) -> None:
        self.region, self.work = region, 0
        lower, upper = region.lower, region.upper
        self.free = [j for j in range(setting.n) if lower[j] < upper[j]]
        self.spare: list[int] = []
        self.uses: list[list[tuple[int, int, int]]] = [[] for _ in self.free]
        for row in setting.feasible_rows:
            kindest = [lower[j] if row[j] > 0 else upper[j] for j in range(setting.n)]
            hardest = [upper[j] if row[j] > 0 else lower[j] for j in range(setting.n)]
            if slack_at(row, hardest) < 0:
                for depth, j in enumerate(self.free):
                    if row[j]:
                        self.uses[depth].append((len(self.spare), row[j], kindest[j]))
                self.spare.append(slack_at(row, kindest))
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
        """Knuth's estimate from random paths, cut short once it passes `enough`."""
        if min(self.spare, default=0) < 0:
            return 0
        chance, total = random.Random(0), 0
        for _ in range(PROBES):
            spare, width = self.spare, 1
            for depth in range(len(self.free)):
                values = self.choices(depth, spare)
                count = max(values.stop - values.start, 0)
                width *= count
                total += width * (2 + len(self.uses[depth]))
                if not count or total > enough * PROBES:
                    break
                offset = count * int(chance.random() * 2**30) >> 30
                spare = self.after(depth, spare, values.start + offset)
            total += width * POINT_WORK
            if total > enough * PROBES:
                break
        return total // PROBES


def search(setting: Setting, task: Task) -> Outcome:
    """Enumerate for a bounded effort, and split what is left off into open leaves."""
    enumerator = Enumerator(setting, task.region)
    found = list(enumerator.points(LEAF_WORK))
    lower, upper = list(task.region.lower), list(task.region.upper)
    nodes: list[Node] = []
    unexplored: list[Region] = []
    for depth, value in enumerate(enumerator.prefix, 1):
        j = enumerator.free[depth - 1]
        if value > lower[j]:
            nodes += [["split", j + 1, "<=", value - 1], ["enumerate"]]
            lower[j] = value
        last = depth == len(enumerator.prefix)
        # Halving the last range gives parallel workers something each.
        end = (value + upper[j]) // 2 if last else value
        if end < upper[j]:
            nodes.append(["split", j + 1, "<=", end])
            unexplored.append(Region((*lower[:j], end + 1, *lower[j + 1 :]), tuple(upper)))
            upper[j] = end
        if last:
            unexplored.append(Region(tuple(lower), tuple(upper)))
    leaves = [OpenLeaf(i, region) for i, region in enumerate(reversed(unexplored), len(nodes))]
    nodes += [["open", leaf.region.to_json()] for leaf in leaves] or [["enumerate"]]
    return Outcome(nodes, leaves, found, len(nodes))
