"""When to look for points, and how many zones to prove at once, from how the last tasks ended.

A shared tree pays once its zones are nearly empty. Until then, small trees and scouts find points
more cheaply.
"""

from collections.abc import Sequence

from moilfp_verify.model.dominance import Vector
from moilfp_verify.solver.tasks import Outcome, Task

GROWTH, SHRINKING = 3.0, 0.75
# Scouting rests after so many tasks in a row without a new point.
PATIENCE = 4
LEAST_NEW_SHARE = 0.2


class Pace:
    def __init__(self) -> None:
        self._size, self._misses = 1.0, 0
        self._scouted: set[Vector] = set()

    def group_size(self, most: int) -> int:
        self._size = min(self._size, most)
        return int(self._size)

    def scouts(self, group: Sequence[Vector]) -> bool:
        """Whether to send a scout into these zones, which then count as scouted."""
        new = set(group) - self._scouted
        if self._misses >= PATIENCE or len(new) <= LEAST_NEW_SHARE * len(group):
            return False
        self._scouted |= new
        return True

    def learn(self, task: Task, outcome: Outcome, has_new_points: bool) -> None:
        if not task.continues:
            self._misses = 0 if has_new_points else self._misses + 1
            if not task.is_scouting:
                self._size = max(self._size * (SHRINKING if outcome.nodes is None else GROWTH), 1)
