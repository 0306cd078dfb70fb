"""Paragraphs and tables, composed once and written as LaTeX, Markdown, text or HTML."""

from collections.abc import Sequence

from moilfp_verify.errors import InputError
from moilfp_verify.figures.document.blocks import Block
from moilfp_verify.figures.document.latex import write_latex
from moilfp_verify.figures.document.plain import write_markdown, write_text


def write_document(blocks: Sequence[Block], format: str, *, standalone: bool = False) -> str:
    if format == "tex":
        return write_latex(blocks, standalone=standalone)
    if format not in ("md", "txt"):
        raise InputError(f"tables are written as tex, md or txt, not as {format!r}")
    return write_markdown(blocks) if format == "md" else write_text(blocks)
