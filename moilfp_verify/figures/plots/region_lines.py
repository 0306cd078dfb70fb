"""The branches and cuts of a problem in two variables, each drawn where it acts."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.reader import Certificate
from moilfp_verify.certificate.walk import walk
from moilfp_verify.figures.colours import BLUE, RED
from moilfp_verify.figures.plots.polygons import Point, Polygon, chord, clipped, excess
from moilfp_verify.figures.room import LEAST_TYPE
from moilfp_verify.model.numbers import Number

Place = complex
"""On the page, in points."""

MOST_NODES = 400

_LINE_STYLES = {"branch": (BLUE, (4, 2)), "cut": (RED, ())}
_OVERHANG, _TAG_RADIUS, _TICK, _WEIGHT = 9.0, 6.0, 3.0, 0.8


Inequality = tuple[int, ...]
"""(a1, a2, b), for a1·x1 + a2·x2 <= b."""


@dataclass
class Boundary:
    """One row, which the edges to `nodes` add."""

    row: Inequality
    kind: str
    nodes: list[int] = field(default_factory=list)
    reach: Polygon = field(default_factory=list)
    """Where its line meets their parents' regions, or comes nearest to them."""
    crosses: bool = False
    """Whether it meets one of those regions."""


def trace(certificate: Certificate, root: Polygon) -> tuple[list[Boundary], list[Point]]:
    """The rows added by the first nodes of branch and cut, and their fractional optima."""
    outline = outline_of(certificate)
    if any(tree.zones for tree in outline.searches):
        return [], []
    regions: dict[int | None, Polygon] = {None: root}
    boundaries: dict[Inequality, Boundary] = {}
    optima = []
    for visit in walk(certificate, only=range(min(outline.sizes[0], MOST_NODES))):
        parent, edge = regions.get(visit.parent, root), visit.edge
        rows = [row.dense(2) for row in edge.rows] if edge else []
        regions[visit.number] = clipped(parent, rows)
        if visit.kind == "branch" and visit.x:
            optima.append((visit.x[0], visit.x[1]))
        for row in rows if parent else ():
            if edge and any(row[:2]):
                boundary = boundaries.setdefault(row, Boundary(row, edge.kind))
                boundary.nodes.append(visit.number)
                meeting = chord(parent, row)
                boundary.reach += meeting or [_nearest(parent, row)]
                boundary.crosses |= bool(meeting)
    return sorted(boundaries.values(), key=lambda boundary: boundary.nodes[0]), optima


def _nearest(polygon: Polygon, row: Inequality) -> Point:
    corner = min(polygon, key=lambda point: excess(row, point) ** 2)
    step = Fraction(excess(row, corner), row[0] ** 2 + row[1] ** 2)
    return corner[0] - step * row[0], corner[1] - step * row[1]


def legend_handles(boundaries: Sequence[Boundary]) -> list[Line2D]:
    kinds = {boundary.kind for boundary in boundaries}
    return [
        Line2D([], [], color=colour, linestyle=(0, dashes), linewidth=_WEIGHT, label=kind)
        for kind, (colour, dashes) in _LINE_STYLES.items()
        if kind in kinds
    ]


class LinePainter:
    """Works on the page, so the axes must have their final size and limits."""

    def __init__(self, axes: Axes, position: Callable[[Point], tuple[float, float]]) -> None:
        self.axes, self.position = axes, position
        self.per_point = axes.figure.dpi / 72
        self.taken: list[tuple[Place, float]] = []
        """The centre and radius of what a tag must not cover."""

    def place(self, point: Point) -> Place:
        return complex(*self.axes.transData.transform(self.position(point))) / self.per_point

    def keep_clear(self, points: Sequence[Point], radius: float) -> None:
        self.taken += ((self.place(point), radius) for point in points)

    def draw(self, boundary: Boundary, span: Sequence[Number]) -> None:
        """`span` is the width and height of the view."""
        a, b, _ = boundary.row
        first, last = min(boundary.reach), max(boundary.reach)
        start, end = self.place(first), self.place(last)
        size = max(Fraction(abs(b)) / span[0], Fraction(abs(a)) / span[1])
        along = self.place((first[0] - b / size, first[1] + a / size)) - start
        along /= abs(along)
        kept = along * 1j
        along *= 1 if (a, b) > (0, 0) else -1
        start, end = sorted((start, end), key=lambda place: (place / along).real)
        ends = [start - _OVERHANG * along, end + _OVERHANG * along]
        colour, dashes = _LINE_STYLES[boundary.kind]
        # Dashes in step keep two branches on one line from looking solid.
        style = ((ends[0] / along).real / _WEIGHT, dashes) if dashes else "solid"
        self._line(ends, color=colour, linestyle=style, label=f"node {boundary.nodes[0]}")
        for at in ends:
            self._line([at, at + _TICK * kept], color=colour)
        self._tag(str(boundary.nodes[0]), ends, along, colour)

    def _data(self, place: Place) -> tuple[float, float]:
        pixels = place * self.per_point
        x, y = self.axes.transData.inverted().transform((pixels.real, pixels.imag))
        return x, y

    def _line(self, places: Sequence[Place], **style: Any) -> None:
        xs, ys = zip(*map(self._data, places), strict=True)
        style = {"linewidth": _WEIGHT, "zorder": 2, **style}
        self.axes.add_line(Line2D(xs, ys, **style))

    def _tag(self, text: str, ends: Sequence[Place], along: complex, colour: str) -> None:
        """Beyond an end of the line if there is room; else beside it, on a leader."""
        spots = (
            (end, end + sign * along * cmath.rect(distance, math.radians(turn)))
            for distance in range(int(_TAG_RADIUS) + 1, 200, 5)
            for turn in (0, 40, -40, 80, -80, 130, -130)
            for end, sign in ((ends[1], 1), (ends[0], -1))
        )
        end, spot = next((pair for pair in spots if self._is_free(pair[1])), (ends[1], ends[1]))
        self.taken.append((spot, _TAG_RADIUS))
        self._line([end, spot], color=colour, linewidth=0.35)
        x, y = self._data(spot)
        disc: dict[str, Any] = {
            "marker": "o",
            "markersize": 2 * _TAG_RADIUS + (1.5 if len(text) > 2 else -1.5),
            "markeredgewidth": 0.5,
        }
        self.axes.add_line(
            Line2D([x], [y], color=colour, markerfacecolor="white", zorder=5, **disc)
        )
        self.axes.text(x, y, text, size=LEAST_TYPE, ha="center", va="center_baseline", zorder=6)

    def _is_free(self, spot: Place) -> bool:
        frame = self.axes.bbox.padded(-_TAG_RADIUS * self.per_point)
        inside = frame.contains(spot.real * self.per_point, spot.imag * self.per_point)
        return inside and all(abs(spot - at) >= _TAG_RADIUS + radius for at, radius in self.taken)
