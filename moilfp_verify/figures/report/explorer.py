"""The tree of the report, with what a click on each of its boxes shows."""

import re
from collections.abc import Iterator

from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.walk import Visit, walk
from moilfp_verify.figures.account.node_account import NodeExplainer
from moilfp_verify.figures.account.tableaux import has_tableau, tableau_size
from moilfp_verify.figures.checked_certificate import CheckedCertificate
from moilfp_verify.figures.document.blocks import Block, Paragraph, Table
from moilfp_verify.figures.document.html import write_html
from moilfp_verify.figures.notation import zones_named
from moilfp_verify.figures.problem_statement import names_blocks, row_key, slack_blocks, tableau_key
from moilfp_verify.figures.report.assets import filled
from moilfp_verify.figures.text import words
from moilfp_verify.figures.tree.output import InlineTree, inline_tree

UNFOLDED_LIMIT, FOLDED_BOXES = 300, 120

_MOST_ENTRIES = 120_000
"""In the tableaux of one page, which take some 2 MB."""

_PIVOTS_A_NODE = 5
_HOW = "Drag the tree or use the arrow keys, scroll to zoom, and click a node for its step."


def explorer_html(checked: CheckedCertificate) -> str:
    """The whole tree and, where that only lists zones, the tree of the largest zone."""
    explainer, outline = NodeExplainer(checked), outline_of(checked.certificate)
    size = outline.sizes[0]
    tree = inline_tree(checked, max_nodes=_boxes(size))
    parts = [_explorer(explainer, tree, _HOW + _folding(size - outline.has_common_root))]
    if outline.has_common_root and size > UNFOLDED_LIMIT and checked.failing_node is None:
        largest = max(outline.searches, key=lambda search: search.size)
        if largest.zones and largest.size > 1 and largest.first not in tree.nodes:
            zone = inline_tree(checked, zone=largest.zones[0], max_nodes=_boxes(largest.size))
            verb = "share" if len(largest.zones) > 1 else "has"
            said = f"{zones_named(largest.zones).plain.capitalize()} {verb} the largest tree."
            parts.append(_explorer(explainer, zone, said + _folding(largest.size)))
    return "\n".join([*parts, _key(explainer)])


def _boxes(size: int) -> int:
    return FOLDED_BOXES if size > UNFOLDED_LIMIT else UNFOLDED_LIMIT


def _folding(nodes: int) -> str:
    return f" Most of its {nodes:,} nodes are folded into summaries." * (nodes > UNFOLDED_LIMIT)


def _explorer(explainer: NodeExplainer, tree: InlineTree, introduction: str) -> str:
    certificate, wanted = explainer.checked.certificate, set(tree.nodes)
    visits = [visit for visit in walk(certificate, only=wanted) if visit.number in wanted]
    templates = [*_nodes(explainer, sorted(visits, key=lambda visit: visit.number))]
    searches = outline_of(certificate).searches
    zone_of = {search.first: search.zones[0] for search in searches if len(search.zones) == 1}
    for first in map(int, re.findall(r'<g [^<>]*id="summary-(\d+)"', tree.svg)):
        templates.append(_summary(first, zone_of.get(first)))
    return filled(
        "tree.html", introduction=introduction, svg=tree.svg, templates="\n".join(templates)
    )


def _nodes(explainer: NodeExplainer, visits: list[Visit]) -> Iterator[str]:
    """Every tableau if the page has room for them, else each node's last while it has."""
    sizes = [tableau_size(explainer.prepared, visit) * has_tableau(visit) for visit in visits]
    pivots, room = sum(sizes) * _PIVOTS_A_NODE <= _MOST_ENTRIES, _MOST_ENTRIES
    for visit, size in zip(visits, sizes, strict=True):
        fits, room = size <= room, max(room - size, 0)
        if pivots:
            blocks = explainer.explain(visit, "all").blocks
        else:
            # An infeasible node records no basis, so only its pivots lead to its tableau.
            replay = fits and visit.tight is None
            blocks = explainer.explain(visit, "last" if fits else "none", pivots=replay).blocks
            blocks += [_elsewhere(visit.number)] if size else []
        failing = " data-failing" if visit.number == explainer.checked.failing_node else ""
        yield f'<template data-for="node-{visit.number}"{failing}>{_detail(blocks)}</template>'


def _elsewhere(node: int) -> Paragraph:
    return Paragraph(words(f"For all its tableaux, render with --what tableaux --node {node}."))


def _detail(blocks: list[Block]) -> str:
    """The last tableau comes first, since it holds the reason for the node's branch or cut."""
    prose = [block for block in blocks if not isinstance(block, Table)]
    tables = [block for block in blocks if isinstance(block, Table)]
    html = write_html([*prose, *tables[-1:]])
    if len(tables) > 1:
        html += (
            f"<details><summary>The tableaux before it</summary>{write_html(tables[:-1])}</details>"
        )
    return html


def _summary(first: int, zone: int | None) -> str:
    start = f"node {first}" if zone is None else f"zone {zone}"
    advice = f"What this box stands for starts at {start}. To draw that, render with --{start}."
    html = write_html([Paragraph(words(advice), "Folded.")])
    return f'<template data-for="summary-{first}">{html}</template>'


def _key(explainer: NodeExplainer) -> str:
    blocks = names_blocks(explainer.notation)
    if explainer.checked.is_branch_and_cut:
        blocks += [tableau_key(explainer.prepared), *slack_blocks(explainer.notation)]
    else:
        blocks.append(row_key(explainer.prepared))
    return f"<details><summary>Notation</summary>{write_html(blocks)}</details>"
