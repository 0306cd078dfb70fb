"""What a drawing says, before it has positions."""

from dataclasses import dataclass, field
from typing import NamedTuple

from moilfp_verify.figures.text import Text


@dataclass(frozen=True)
class Box:
    number: int
    parent: int | None
    look: str
    lines: list[Text]
    edge: list[Text] = field(default_factory=list)
    """The label of the edge from its parent."""
    explored: bool = False
    failing: bool = False


class Arrow(NamedTuple):
    """The solution of node `source` "dominates" or "evicts" that of node `target`."""

    source: int
    target: int
    meaning: str


@dataclass(frozen=True)
class Picture:
    boxes: list[Box]
    """Each after its parent, and siblings in the order of the drawing."""
    arrows: list[Arrow]
    direction: str
    legend: dict[str, str]
    """A caption for each look or arrow in use, and for "explored"."""
    notes: list[Text]
    mark: str | None
    mark_colour: str
    reason: str | None
