"""The entry points: a tree in a file's format, or as SVG for a page."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from moilfp_verify.figures.catalogue import DOT, GRAPH_DATA, TIKZ
from moilfp_verify.figures.drawing import Subject
from moilfp_verify.figures.escaping import with_latex_glyphs
from moilfp_verify.figures.text import Run, Text, words
from moilfp_verify.figures.tree.composing import compose
from moilfp_verify.figures.tree.fonts import with_glyphs
from moilfp_verify.figures.tree.options import TreeOptions, points
from moilfp_verify.figures.tree.picture import Picture
from moilfp_verify.figures.tree.scene import Scene
from moilfp_verify.figures.tree.staging import stage
from moilfp_verify.figures.tree.svg import write_svg
from moilfp_verify.figures.tree.tikz import STRETCH, write_tikz


class InlineTree(NamedTuple):
    svg: str
    """An <svg> element. Node 7 is <g id="node-7" class="node STATUS" data-node="7">, and a summary
    that starts at node 7 is <g id="summary-7">. Its fonts are embedded as data: URLs."""
    nodes: list[int]
    """The nodes that are drawn as themselves, but for a common root."""


def inline_tree(
    subject: Subject, *, zone: int | None = None, max_nodes: int | None = None
) -> InlineTree:
    """The tree for a page, folded to `max_nodes` boxes if it has more."""
    options = TreeOptions(zone=zone, max_nodes=max_nodes)
    picture = compose(subject, options)
    nodes = [box.number for box in picture.boxes if box.look not in ("folded", "root")]
    return InlineTree(write_svg(stage(picture)), nodes)


def draw_tree(subject: Subject, format: str, options: TreeOptions | None = None) -> str | bytes:
    options = options or TreeOptions()
    if format in GRAPH_DATA:
        from moilfp_verify.figures.tree.exchange import write_graphml, write_json

        return (write_json if format == "json" else write_graphml)(subject, options)
    picture = compose(subject, options)
    if format in DOT:
        from moilfp_verify.figures.tree.dot import write_dot

        return write_dot(picture)
    if format in TIKZ:
        scene = stage(_respelt(picture, with_latex_glyphs), STRETCH)
        return write_tikz(scene, standalone=options.standalone, width=options.width)
    if format == "svg":
        scene = stage(picture)
        return write_svg(scene, _scale(scene, options))
    from moilfp_verify.figures.tree.painting import paint

    scene = stage(_respelt(picture, with_glyphs))
    return paint(scene, format, _scale(scene, options))


def _scale(scene: Scene, options: TreeOptions) -> float:
    return 1.0 if options.width is None else points(options.width) / scene.width


def _respelt(picture: Picture, spell: Callable[[str], str]) -> Picture:
    """Replace the characters that a format lacks before anything is measured."""

    def lines(texts: list[Text]) -> list[Text]:
        return [Text(tuple(Run(spell(run), style) for run, style in text.runs)) for text in texts]

    boxes = [replace(box, lines=lines(box.lines), edge=lines(box.edge)) for box in picture.boxes]
    reason = picture.reason and spell(words(picture.reason).plain)
    return replace(picture, boxes=boxes, notes=lines(picture.notes), reason=reason)
