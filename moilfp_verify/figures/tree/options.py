"""The choices that a user has over a tree's drawing."""

import re
from dataclasses import dataclass

from moilfp_verify.errors import InputError
from moilfp_verify.figures.catalogue import TIKZ

STYLES = ("full", "compact")
DIRECTIONS = ("down", "right")
NOTATIONS = ("paper", "user")
MAX_BOXES = 2000

_POINTS_PER = {"pt": 1.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}
_LENGTH = re.compile(r"(\d+\.?\d*|\.\d+)\s*(pt|mm|cm|in)", re.ASCII)
_MACRO = re.compile(r"(\d{0,2}\.?\d{1,6})?\\(line|column|text)width", re.ASCII)
_WIDTHS_IN_POINTS = 10, 10_000


@dataclass(frozen=True)
class TreeOptions:
    zone: int | None = None
    node: int | None = None
    """The root of the subtree to draw."""
    depth: int | None = None
    path_to: tuple[int, ...] | None = None
    max_nodes: int | None = None
    style: str = "full"
    direction: str | None = None
    """By default down, and right for a row of zones."""
    notation: str = "paper"
    decisions: bool = False
    legend: bool = True
    standalone: bool = False
    width: str | None = None

    def __post_init__(self) -> None:
        _check_choice("style", self.style, STYLES)
        _check_choice("direction", self.direction or "down", DIRECTIONS)
        _check_choice("notation", self.notation, NOTATIONS)
        if self.depth is not None and self.depth < 0:
            raise InputError(f"the depth must be 0 or more, not {self.depth}")
        if self.max_nodes is not None and not 3 <= self.max_nodes <= MAX_BOXES:
            raise InputError(
                f"a drawing holds 3 to {MAX_BOXES} nodes, not {self.max_nodes}; "
                "GraphML and JSON hold any number"
            )
        if self.zone is not None and self.node is not None:
            raise InputError("choose a zone or a node to draw from, not both")
        if self.depth is not None and self.path_to is not None:
            raise InputError("choose a depth or the path to a solution, not both")

    @property
    def compact(self) -> bool:
        return self.style == "compact"

    def checked_for(self, format: str) -> "TreeOptions":
        if self.width is None:
            return self
        if not isinstance(self.width, str):
            raise InputError(f'the width needs a unit, as in "8.5cm", not {self.width!r}')
        if not (format in TIKZ and is_latex_width(self.width)):
            points(self.width)
        return self


def is_latex_width(width: str) -> bool:
    return _MACRO.fullmatch(width) is not None


def points(width: str) -> float:
    length = _LENGTH.fullmatch(width.strip())
    if not length:
        raise InputError(
            f"the width {width[:40]!r} is not a length such as 8.5cm, 90mm, 3.3in or 240pt, "
            r"or for TikZ 0.9\columnwidth"
        )
    value, (least, most) = float(length[1]) * _POINTS_PER[length[2]], _WIDTHS_IN_POINTS
    if not least <= value <= most:
        raise InputError(f"the width must lie between {least}pt and {most}pt")
    return value


def _check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"a tree's {name} is {' or '.join(choices)}, not {value!r}")
