"""The networkx tree as GraphML and node-link JSON, for other tools. Nothing is folded."""

import io
import json
from collections.abc import Collection
from typing import Any

import networkx

from moilfp_verify.certificate.graph import build_graph
from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.figures.drawing import Subject
from moilfp_verify.figures.text import printable
from moilfp_verify.figures.tree.options import TreeOptions
from moilfp_verify.figures.tree.selection import scope, target_path


def marked_graph(
    subject: Subject, zone: int | None, only: Collection[int] | None = None, into: Any = None
) -> Any:
    graph = build_graph(subject.certificate, zone, only=only, into=into)
    graph.graph["verdict"] = subject.verdict
    facts = {"mark": subject.mark, "reason": subject.reason, "failing_node": subject.failing_node}
    graph.graph.update((name, value) for name, value in facts.items() if value is not None)
    return graph


def write_json(subject: Subject, options: TreeOptions) -> str:
    graph = marked_graph(subject, options.zone, _chosen(subject, options))
    return json.dumps(networkx.node_link_data(graph, edges="edges"), default=str) + "\n"


def write_graphml(subject: Subject, options: TreeOptions) -> bytes:
    graph = marked_graph(subject, options.zone, _chosen(subject, options))
    edges = (facts for _, _, facts in graph.edges(data=True))
    for facts in (graph.graph, *graph.nodes.values(), *edges):
        facts.update({name: _scalar(value) for name, value in facts.items()})
    stream = io.BytesIO()
    networkx.write_graphml_xml(graph, stream, named_key_ids=False)
    return stream.getvalue()


def _scalar(value: object) -> object:
    """GraphML has no lists, so a tuple becomes its JSON text."""
    if isinstance(value, tuple):
        return json.dumps(value, default=str)
    return printable(value) if isinstance(value, str) else value


def _chosen(subject: Subject, options: TreeOptions) -> Collection[int] | None:
    if options.path_to is not None:
        return set(target_path(subject, options))
    outline = outline_of(subject.certificate)
    root, tops = scope(subject, options)
    if options.depth is None:
        return None if tops else range(root, root + outline.sizes[root])
    chosen, level = {root}, tops or outline.children(root)
    for _ in range(min(options.depth, len(outline))):
        chosen.update(level)
        level = [child for node in level for child in outline.children(node)]
    return chosen
