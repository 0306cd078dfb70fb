"""The tree of the report, with what a click on each of its boxes shows."""

import re
from collections.abc import Iterator

from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.walk import Visit, walk
from moilfp_verify.figures.document.blocks import Block, Paragraph, Table
from moilfp_verify.figures.document.markup import write_html
from moilfp_verify.figures.drawing import Subject
from moilfp_verify.figures.report.assets import filled
from moilfp_verify.figures.statement import names_blocks, slack_blocks, tableau_key
from moilfp_verify.figures.telling.narrator import Narrator
from moilfp_verify.figures.telling.story import is_branch_and_cut
from moilfp_verify.figures.telling.tables import has_tableau, tableau_size
from moilfp_verify.figures.text import words
from moilfp_verify.figures.tree.draw import inline_tree

UNFOLDED_LIMIT, FOLDED_BOXES = 300, 120

_MOST_ENTRIES = 120_000
"""In the tableaux of one page, which take some 2 MB."""

_PIVOTS_A_NODE = 5


def explorer_html(subject: Subject) -> str:
    size = outline_of(subject.certificate).sizes[0]
    folded = size > UNFOLDED_LIMIT
    tree = inline_tree(subject, max_nodes=FOLDED_BOXES if folded else UNFOLDED_LIMIT)
    narrator, wanted = Narrator(subject), set(tree.nodes)
    visits = [visit for visit in walk(subject.certificate, only=wanted) if visit.number in wanted]
    templates = [*_nodes(narrator, sorted(visits, key=lambda visit: visit.number))]
    templates += (_summary(int(n)) for n in re.findall(r'<g [^<>]*id="summary-(\d+)"', tree.svg))
    folding = f"The tree has {size:,} nodes, so all but {len(wanted)} are folded into summaries."
    return filled(
        "tree.html",
        svg=tree.svg,
        folding=folding if folded else "",
        key=_key(narrator),
        templates="\n".join(templates),
    )


def _nodes(narrator: Narrator, visits: list[Visit]) -> Iterator[str]:
    """Every tableau if the page has room for them, else each node's last while it has."""
    sizes = [tableau_size(narrator.setting, visit) * has_tableau(visit) for visit in visits]
    pivots, room = sum(sizes) * _PIVOTS_A_NODE <= _MOST_ENTRIES, _MOST_ENTRIES
    for visit, size in zip(visits, sizes, strict=True):
        fits, room = size <= room, max(room - size, 0)
        if pivots:
            blocks = narrator.tell(visit, "all").blocks
        else:
            # An infeasible node records no basis, so only its pivots lead to its tableau.
            replay = fits and visit.tight is None
            blocks = narrator.tell(visit, "last" if fits else "none", pivots=replay).blocks
            blocks += [_elsewhere(visit.number)] if size else []
        failing = " data-failing" if visit.number == narrator.subject.failing_node else ""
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


def _summary(first: int) -> str:
    advice = f"This box stands for nodes from {first} on. To draw them, render with --node {first}."
    html = write_html([Paragraph(words(advice), "Folded.")])
    return f'<template data-for="summary-{first}">{html}</template>'


def _key(narrator: Narrator) -> str:
    blocks = names_blocks(narrator.notation)
    if is_branch_and_cut(narrator.subject):
        blocks += [tableau_key(narrator.setting), *slack_blocks(narrator.notation)]
    if not blocks:
        return ""
    return f"<details><summary>Notation</summary>{write_html(blocks)}</details>"
