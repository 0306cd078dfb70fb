"""The unit of work: one tree, grown for a bounded effort. What is left over stays open."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from moilfp_verify.certificate.records import Goal, Leaf, Node, Region
from moilfp_verify.model.normal import IntegerPoint

ShouldStop = Callable[[], bool]


@dataclass(frozen=True)
class Task:
    goal: Goal
    region: Region
    continues: Leaf | None = None
    warm_start: tuple[int, ...] | None = None
    """The tight rows of the parent's optimum, for branch and cut."""
    compiled: bool = False
    """Use the numba kernel, for zones and denominators."""


class OpenLeaf(NamedTuple):
    node: int
    region: Region
    warm_start: tuple[int, ...] | None = None
    set_aside: bool = False
    """The user steered away from this leaf, so this run must leave it open."""


@dataclass
class Outcome:
    nodes: list[Node] | bytes | None
    """The tree in preorder, as lists or as finished lines. None if a point refutes the goal."""
    open_leaves: list[OpenLeaf] = field(default_factory=list)
    """In preorder."""
    found: list[IntegerPoint] = field(default_factory=list)
    """The feasible points met, in order."""
    node_count: int = 0
    pivots: int = 0
    cuts: int = 0
