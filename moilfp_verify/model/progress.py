"""What a `progress` callback is told."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from moilfp_verify.model.gap import Gap


@dataclass(frozen=True)
class Progress:
    stage: str
    """The method at work, or "verify"."""
    seconds: float
    nodes: int = 0
    points: int = 0
    left: int = 0
    """Zones or open leaves still to prove; while verifying, bytes still to read."""
    ties: int | None = None
    """Once the front is proved, the solutions found while listing its ties."""
    gap: "Gap | None" = None
    """The gap proved so far: for each objective, whether it is relative, and its size."""
    size: int = 0
    """While verifying, the bytes in all."""


Watcher = Callable[[Progress], None] | Literal[False] | None
"""A callback, or None for a line in a terminal or a notebook, or False for neither."""
