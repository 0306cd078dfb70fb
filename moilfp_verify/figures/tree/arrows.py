"""Route the arrows of decisions round the boxes, with the Graphviz in pygraphviz's wheel."""

import pygraphviz

from moilfp_verify.errors import InputError
from moilfp_verify.figures.tree.box_layout import PlacedBox
from moilfp_verify.figures.tree.boxes import Arrow
from moilfp_verify.figures.tree.shapes import Position
from moilfp_verify.model.turns import ONE_AT_A_TIME

MOST_BOXES_WITH_ARROWS = 200


def route(arrows: list[Arrow], placed: list[PlacedBox]) -> list[list[Position]]:
    """For each arrow, a chain of Bézier curves that goes round boxes and labels."""
    if not arrows:
        return []
    places = {one.box.number: at for at, one in enumerate(placed) if one.box.kind != "link"}
    if len(places) > MOST_BOXES_WITH_ARROWS:
        raise InputError(
            f"arrows for decisions are drawn among at most {MOST_BOXES_WITH_ARROWS} nodes; "
            "draw a part of the tree"
        )
    graph = pygraphviz.AGraph(
        directed=True, strict=False, splines="true", esep="+3", notranslate="true"
    )
    graph.node_attr.update(shape="box", fixedsize="true", label="")
    obstacles = [one.frame for one in placed] + [p.label.grown(-1) for p in placed if p.box.edge]
    for at, frame in enumerate(obstacles):
        x, y = frame.centre
        graph.add_node(at, pos=f"{x},{y}", width=frame.width / 72, height=frame.height / 72)
    edges = [(places[a.source], places[a.target], str(key)) for key, a in enumerate(arrows)]
    for edge in edges:
        graph.add_edge(*edge, dir="none")
    with ONE_AT_A_TIME:
        graph.layout(prog="nop")
    curves = [_points(graph.get_edge(*edge).attr["pos"]) for edge in edges]
    graph.close()
    return curves


def _points(positions: str) -> list[Position]:
    pairs = (position.split(",") for position in positions.replace("\\\n", "").split())
    return [(float(x), float(y)) for x, y in pairs]
