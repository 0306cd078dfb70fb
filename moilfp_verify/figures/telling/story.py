"""A whole run, as section 4 of the paper tells that of its example."""

from collections.abc import Iterator
from itertools import islice

from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.walk import walk
from moilfp_verify.figures import claim
from moilfp_verify.figures.document.blocks import Block, Heading, Paragraph
from moilfp_verify.figures.drawing import Subject
from moilfp_verify.figures.solution_table import solution_blocks
from moilfp_verify.figures.statement import (
    names_blocks,
    problem_blocks,
    row_key,
    slack_blocks,
    tableau_key,
)
from moilfp_verify.figures.telling.narrator import Narrator
from moilfp_verify.figures.telling.sentences import listed
from moilfp_verify.figures.text import Notation, Text, join, words
from moilfp_verify.model.notes import counted

MOST_ENTRIES = 100_000
"""In all the tableaux that are worked out for one document: a few hundred pages of them."""

MOST_NODES, MOST_NODES_OF_ZONES, MOST_SOLUTIONS = 10_000, 300, 2_000


def is_branch_and_cut(subject: Subject) -> bool:
    outline = outline_of(subject.certificate)
    driven = any(tree.head.goal.drive is not None for tree in outline.searches)
    return driven or bool(outline.count(0, "branch", "cut", "steered", "explored"))


def story(subject: Subject, *, tables: bool) -> list[Block]:
    narrator = Narrator(subject)
    notation = narrator.notation
    steps, omissions = _steps(narrator, tables)
    return [
        *doubts(subject),
        Heading(words("The problem")),
        *problem_blocks(notation),
        *names_blocks(notation),
        Heading(words("The search")),
        Paragraph(join(" ", [*_plan(subject, notation), *omissions])),
        *(slack_blocks(notation) if is_branch_and_cut(subject) else [row_key(notation.setting)]),
        *([tableau_key(notation.setting)] if tables else []),
        *steps,
        Heading(words("The result")),
        Paragraph(join(" ", [*omissions, _ending(subject)])),
        *solution_blocks(subject, notation, MOST_SOLUTIONS),
    ]


def doubts(subject: Subject) -> list[Block]:
    """The mark and, for a rejected certificate, what its account is worth."""
    if subject.verdict != "rejected":
        return claim.warning(subject)
    caution = "What follows is what the certificate states, true or not. No pivot is replayed."
    return [*claim.warning(subject), Paragraph(words(caution))]


def _steps(narrator: Narrator, tables: bool) -> tuple[list[Block], list[Text]]:
    """The nodes' paragraphs, and sentences on what they leave out."""
    certificate = narrator.subject.certificate
    outline = outline_of(certificate)
    searched = range(outline.has_common_root, outline.sizes[0])
    most = MOST_NODES if is_branch_and_cut(narrator.subject) else MOST_NODES_OF_ZONES
    blocks: list[Block] = []
    entries = told = with_pivots = 0
    narrator.eff = {}
    for visit in islice(walk(certificate, only=searched), most):
        pivots = entries < MOST_ENTRIES
        if tables and not pivots:
            break
        node = narrator.tell(visit, "all" if tables else "none", pivots=pivots)
        blocks += node.blocks
        entries, told, with_pivots = entries + node.entries, told + 1, with_pivots + pivots
    omissions = []
    if told < len(searched):
        rest = counted(len(searched) - told, "node")
        omissions.append(f"Only the first {told:,} nodes are told; that leaves out {rest}.")
    if with_pivots < told:
        omissions.append(f"The pivots are left out after the first {with_pivots:,} nodes.")
    if omissions and is_branch_and_cut(narrator.subject):
        omissions.append("Render with --what tableaux --node N for all the steps of one node.")
    if outline.damage:
        omissions.append("The file cannot be read to its end.")
    return blocks, list(map(words, omissions))


def _plan(subject: Subject, notation: Notation) -> Iterator[Text]:
    outline = outline_of(subject.certificate)
    nodes = counted(outline.sizes[0] - outline.has_common_root, "node")
    drive = next((tree.head.goal.drive for tree in outline.searches), None)
    if drive is not None:
        yield (
            f"Branch and cut has {nodes}. Each optimises "
            + notation.objectives[drive]
            + (
                " without the demand for integers. Eff, the set of the integer solutions that"
                " none found so far dominates, starts empty."
            )
        )
    elif any(tree.zone for tree in outline.searches):
        yield words(
            f"The search has {nodes} in {counted(len(outline.zones), 'zone')}. A zone is a"
            " part of objective space, and its tree accounts for the integer points there."
        )
    else:
        yield words(f"The search has {nodes}.")
    yield from claim.qualifications(subject, notation)
    if outline.side_zones:
        zones = counted(len(outline.side_zones), "tree")
        yield words(f"The proofs that solutions are efficient, in {zones} of zones, are not told.")
    signed = sorted({tree.head.goal.denominator or 0 for tree in outline.side_proofs})
    if signed:
        objectives = listed(notation.objectives[i] for i in signed)
        first, last = outline.side_proofs[0].first, len(outline) - 1
        span = f"node {first}" if first == last else f"nodes {first} to {last}"
        yield "The sign of the denominator in " + objectives + f" is settled apart, by {span}."


def _ending(subject: Subject) -> Text:
    if subject.verdict == "verified":
        return words("No node is left open, so the search ends. The checker has verified it.")
    if subject.verdict == "incomplete" and subject.report:
        return words(f"The search did not finish: {subject.report.claim}.")
    return words(f"{subject.mark}.")
