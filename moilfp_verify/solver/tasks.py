"""The unit of work: one tree, grown for a bounded effort. What is left over stays open."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from moilfp_verify.certificate.records import Goal, Leaf, Node, Region
from moilfp_verify.model.normal import IntegerPoint

ShouldStop = Callable[[], bool]

# A tree ends after this many nodes, which bounds memory and what a crash can lose.
TREE_NODES = 4000
# Checking a node costs several times its search, and fewer are needed once the points are known.
NODES_PER_POINT = 2000


def never() -> bool:
    return False


class TimeSlice:
    """A stop that lets a tree's first node finish, which otherwise might be started for ever."""

    def __init__(self, seconds: float) -> None:
        self._deadline = time.monotonic() + seconds

    def __call__(self) -> bool:
        return time.monotonic() > self._deadline


class Stopped(Exception):
    """A step that has no partial result to give was told to stop."""


@dataclass(frozen=True)
class Task:
    goal: Goal
    region: Region
    continues: Leaf | None = None
    warm_start: tuple[int, ...] | None = None
    """The tight rows of the parent's optimum, for branch and cut."""
    engine: str = "exact"
    node_limit: int = field(default_factory=lambda: TREE_NODES)
    pivot_limit: float = math.inf
    """The kernel's, which does not heed `node_limit` unless the task is brief."""
    looking_pivots: int = 0
    """How long a search for points may go on, beyond the little that it always has."""
    is_scouting: bool = False
    """A short search of a small box by the kernel, only for the points that it finds."""
    is_brief: bool = False
    """A try within `node_limit`, whose tree is of use only if it is closed."""

    def is_outrun(self, points: int, nodes: int) -> bool:
        """Whether a shared tree finds points so fast that it is better begun again."""
        if not self.goal.shared or self.continues or self.goal.is_for_ties:
            return False
        return points * NODES_PER_POINT > nodes


class OpenLeaf(NamedTuple):
    node: int
    region: Region
    warm_start: tuple[int, ...] | None = None
    set_aside: bool = False
    """The user steered away from this leaf, so this run must leave it open."""


@dataclass
class Outcome:
    nodes: list[Node | bytes] | None
    """The tree in preorder, as lists or finished lines. None if it is given up for its points."""
    open_leaves: list[OpenLeaf] = field(default_factory=list)
    """In preorder."""
    found: list[IntegerPoint] = field(default_factory=list)
    """The feasible points met, in order."""
    node_count: int = 0
    """Without the open leaves, which are counted by the trees that continue them."""
    pivots: int = 0
    cuts: int = 0
