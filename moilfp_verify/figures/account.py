"""The step-by-step account of a run, without its tableaux."""

from moilfp_verify.figures.document import write_document
from moilfp_verify.figures.drawing import Subject, drawing_from
from moilfp_verify.figures.telling.story import story


def draw_account(subject: Subject, format: str, *, standalone: bool = False) -> str:
    with drawing_from(subject):
        return write_document(story(subject, tables=False), format, standalone=standalone)
