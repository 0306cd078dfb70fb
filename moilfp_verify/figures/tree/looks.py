"""How each kind of node is drawn. No two differ in colour alone, so greyscale works."""

from dataclasses import dataclass
from typing import Literal

INK = "#222222"
ALARM = "#b2182b"

Outline = Literal["round", "square", "chamfered", "pointed", "slanted", "stacked"]
Dash = Literal["solid", "dashed", "dotted"]


@dataclass(frozen=True)
class Look:
    legend: str
    outline: Outline
    fill: str = "#ffffff"
    stroke: str = INK
    dash: Dash = "solid"
    double: bool = False


LOOKS = {
    "fractional": Look("fractional", "round"),
    "inner": Look("split or tightened", "round"),
    "efficient": Look("efficient", "square", "#e8f7e6", "#1b6330", double=True),
    "tie": Look("tie, not listed", "chamfered", "#e8f7e6", "#1b6330", double=True),
    "dominated": Look("dominated", "square", "#dcdcdc"),
    "evicted": Look("later evicted", "chamfered", "#fdebc8", "#8c510a", "dashed"),
    "infeasible": Look("infeasible", "pointed", "#fbe6e3", "#7f2a22"),
    "enumerated": Look("enumerated", "slanted", "#e4eefa", "#21508c"),
    "open": Look("open", "round", "#fffbdc", dash="dotted"),
    "unreadable": Look("unreadable", "pointed", stroke=ALARM, dash="dashed"),
    "folded": Look("folded", "stacked", "#eef2f8", "#3c4f6e"),
    "root": Look("", "round"),
}

ARROW_COLOURS = {"dominates": "#21508c", "evicts": "#8c510a"}
ARROW_DASHES: dict[str, Dash] = {"dominates": "dotted", "evicts": "dashed"}
