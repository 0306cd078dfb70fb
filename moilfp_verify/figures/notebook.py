"""A result as Jupyter shows it."""

from moilfp_verify.figures import claim
from moilfp_verify.figures.document.blocks import Block, Paragraph
from moilfp_verify.figures.document.markup import write_html
from moilfp_verify.figures.drawing import Subject, drawing_from
from moilfp_verify.figures.solution_table import solution_blocks
from moilfp_verify.figures.text import Notation, words

MOST_ROWS = 30


def result_html(subject: Subject) -> str:
    """The verdict and the first solutions, with no script or style of its own."""
    with drawing_from(subject):
        blocks: list[Block] = claim.warning(subject)
        if subject.report and not subject.report.fault:
            lead = "" if subject.mark else "Verified:"
            blocks.append(Paragraph(words(f"{subject.report.claim}."), lead))
        # The solutions of a rejected certificate are no part of a Result.
        if subject.verdict != "rejected":
            notation = Notation(subject.certificate.setting, user=True)
            blocks += solution_blocks(subject, notation, MOST_ROWS)
        return f"<div>\n{write_html(blocks)}\n</div>"
