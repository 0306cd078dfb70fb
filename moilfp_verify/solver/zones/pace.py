"""How hard to look for points, and how many zones to prove at once, from how tasks have ended.

A shared tree pays once its zones are nearly empty. Until then, small trees and scouts find points
more cheaply.
"""

from collections.abc import Sequence

from moilfp_verify.model.dominance import Vector
from moilfp_verify.solver.tasks import Outcome, Task

GROWTH, SHRINKING = 3.0, 0.75
LEAST_NEW_SHARE = 0.2
# A search for points may take this share of what a proof of its zones is expected to take.
LOOKING_SHARE = 0.15
MEMORY = 0.9


class Pace:
    def __init__(self) -> None:
        self._size, self._pivots, self._zones = 1.0, 0.0, 1.0
        self._scouted: set[Vector] = set()

    def group_size(self, most: int) -> int:
        self._size = min(self._size, most)
        return int(self._size)

    def looking_pivots(self, zones: int) -> int:
        return int(LOOKING_SHARE * zones * self._pivots / self._zones)

    def scouts(self, group: Sequence[Vector]) -> bool:
        """Whether to send a scout into these zones, which then count as scouted."""
        new = set(group) - self._scouted
        if is_due := len(new) > LEAST_NEW_SHARE * len(group):
            self._scouted |= new
        return is_due

    def learn(self, task: Task, outcome: Outcome) -> None:
        if task.is_scouting:
            return
        if not task.continues:
            self._size = max(self._size * (SHRINKING if outcome.nodes is None else GROWTH), 1)
        if outcome.nodes is not None:
            if not task.continues:
                self._pivots = MEMORY * self._pivots
                self._zones = MEMORY * self._zones + len(task.goal.zones)
            self._pivots += outcome.pivots
