"""The tableaux of one node or of the whole run, with the account of each step."""

from moilfp_verify.certificate.walk import visit_at
from moilfp_verify.errors import InputError
from moilfp_verify.figures import claim
from moilfp_verify.figures.document import write_document
from moilfp_verify.figures.document.blocks import Block, Paragraph
from moilfp_verify.figures.drawing import Subject, drawing_from, too_damaged
from moilfp_verify.figures.statement import names_blocks
from moilfp_verify.figures.telling.narrator import Narrator
from moilfp_verify.figures.telling.story import doubts, is_branch_and_cut, story
from moilfp_verify.figures.telling.tables import has_tableau


def draw_tableaux(
    subject: Subject, format: str, node: int | None = None, *, standalone: bool = False
) -> str:
    with drawing_from(subject):
        _require_tableaux(subject)
        blocks = story(subject, tables=True) if node is None else _one_node(subject, node)
        return write_document(blocks, format, standalone=standalone)


def _require_tableaux(subject: Subject) -> None:
    if is_branch_and_cut(subject):
        return
    path = subject.certificate.path
    if subject.report and subject.report.fault and subject.report.fault.check == "file":
        raise too_damaged(path, subject.report)
    raise InputError(
        f"{path}: has no tableaux, since only branch and cut makes them; solve with "
        "--method branch-and-cut, or render --what account for this certificate's own steps"
    )


def _one_node(subject: Subject, node: int) -> list[Block]:
    visit, narrator = visit_at(subject.certificate, node), Narrator(subject)
    if not has_tableau(visit) and node != subject.failing_node:
        cause = f"its rule, {visit.kind!r}, records no basis"
        if visit.goal.denominator is not None:
            cause = "it belongs to the proof of a denominator's sign"
        raise InputError(f"node {node} has no tableau: {cause}")
    return [
        *doubts(subject),
        *map(Paragraph, claim.qualifications(subject, narrator.notation)),
        *names_blocks(narrator.notation),
        *narrator.tell(visit, "all").blocks,
    ]
