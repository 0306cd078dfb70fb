"""The whole tree as a networkx graph: for Python and Jupyter, and as GraphML and JSON."""

import io
import json
from collections.abc import Collection
from typing import Any

import networkx

from moilfp_verify.certificate.graph import build_graph
from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.figures.checked_certificate import CheckedCertificate, reporting_damage
from moilfp_verify.figures.escaping import printable
from moilfp_verify.figures.tree.diagram import Diagram, build_diagram
from moilfp_verify.figures.tree.options import TreeOptions
from moilfp_verify.figures.tree.selection import scope, target_path
from moilfp_verify.model.digits import dumps, number_text

_encode = json.JSONEncoder(default=number_text).encode


class DisplayableTree(networkx.DiGraph):  # type: ignore[misc]
    """A DiGraph that shows the tree it was built as. Its copies and views have no drawing."""

    _diagram: Diagram | None = None

    def _repr_svg_(self) -> str | None:
        from moilfp_verify.figures.tree.page_layout import lay_out_page
        from moilfp_verify.figures.tree.svg import write_svg

        return write_svg(lay_out_page(self._diagram)) if self._diagram else None


def displayable_tree(checked: CheckedCertificate, zone: int | None = None) -> DisplayableTree:
    tree, options = DisplayableTree(), TreeOptions(zone=zone)
    with reporting_damage(checked):
        marked_graph(checked, zone, into=tree)
        # Built now, because a temporary certificate goes away with its Result.
        tree._diagram = build_diagram(checked, options)
    return tree


def marked_graph(
    checked: CheckedCertificate,
    zone: int | None,
    only: Collection[int] | None = None,
    into: Any = None,
) -> Any:
    graph = build_graph(checked.certificate, zone, only=only, into=into)
    graph.graph["verdict"] = checked.verdict
    facts = {"mark": checked.mark, "reason": checked.reason, "failing_node": checked.failing_node}
    graph.graph.update((name, value) for name, value in facts.items() if value is not None)
    return graph


def write_json(checked: CheckedCertificate, options: TreeOptions) -> str:
    graph = marked_graph(checked, options.zone, _chosen(checked, options))
    return dumps(networkx.node_link_data(graph, edges="edges"), _encode) + "\n"


def write_graphml(checked: CheckedCertificate, options: TreeOptions) -> bytes:
    graph = marked_graph(checked, options.zone, _chosen(checked, options))
    edges = (facts for _, _, facts in graph.edges(data=True))
    for facts in (graph.graph, *graph.nodes.values(), *edges):
        facts.update({name: _scalar(value) for name, value in facts.items()})
    stream = io.BytesIO()
    networkx.write_graphml_xml(graph, stream, named_key_ids=False)
    return stream.getvalue()


def _scalar(value: object) -> object:
    """GraphML has no lists, so a tuple becomes its JSON text."""
    if isinstance(value, tuple):
        return dumps(value, _encode)
    return printable(value) if isinstance(value, str) else value


def _chosen(checked: CheckedCertificate, options: TreeOptions) -> Collection[int] | None:
    if options.path_to is not None:
        return set(target_path(checked, options))
    outline = outline_of(checked.certificate)
    root, tops = scope(checked, options)
    if options.depth is None:
        return None if tops else range(root, root + outline.sizes[root])
    chosen, level = {root}, tops or outline.children(root)
    for _ in range(min(options.depth, len(outline))):
        chosen.update(level)
        level = [child for node in level for child in outline.children(node)]
    return chosen
