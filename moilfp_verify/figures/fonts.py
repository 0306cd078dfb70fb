"""Measure and trace the fonts that matplotlib ships, so that no system font is ever needed."""

import io
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from moilfp_verify.figures.escaping import code_point
from moilfp_verify.figures.text import Text
from moilfp_verify.model.turns import ONE_AT_A_TIME

SIZE = 10.0
LEADING = 12.0
SCRIPT_SIZE = 7.0

LATEX_STRETCH = 1.14
"""Computer Modern and TeX's spacing of formulas take more room than the font that we measure."""

ROMAN, ITALIC, BOLD, FALLBACK = "STIXGeneral", "STIXGeneralItalic", "STIXGeneralBol", "DejaVuSans"
_FACES = {"italic": ITALIC, "bold": BOLD}
_DROPS = {"sub": 2.0, "sup": -3.5}


class Piece(NamedTuple):
    """Characters of one face and size."""

    text: str
    face: str
    size: float
    drop: float
    """Below the baseline."""

    @property
    def width(self) -> float:
        advances = _advances(self.face)
        return self.size * sum(advances.get(ord(char), 1.0) for char in self.text)


def pieces(text: Text) -> Iterator[Piece]:
    """A character that no face has is left to the viewer's own fonts."""
    letters = (
        (char, (_face_for(char, style), SCRIPT_SIZE if style in _DROPS else SIZE, style))
        for span, style in text.spans
        for char in span
    )
    for (face, size, style), group in groupby(letters, lambda letter: letter[1]):
        yield Piece("".join(char for char, _ in group), face, size, _DROPS.get(style, 0.0))


def width_of(text: Text) -> float:
    return sum(piece.width for piece in pieces(text))


def with_glyphs(text: str) -> str:
    """Name by its code point each character that no face has."""
    return "".join(
        char if ord(char) in _advances(_face_for(char, "words")) else code_point(char)
        for char in text
    )


def font_file(face: str) -> Path:
    import matplotlib

    return Path(matplotlib.get_data_path(), "fonts", "ttf", f"{face}.ttf")


@cache
def glyph_path(face: str, char: str) -> str | None:
    """SVG's path data for a character, in an em of 1000 with y downwards. None if it is lacking."""
    from fontTools.pens.svgPathPen import SVGPathPen
    from fontTools.pens.transformPen import TransformPen

    if ord(char) not in _advances(face):
        return None
    with ONE_AT_A_TIME:  # a font unpacks its tables and glyphs as they are asked for
        font = _open(face)
        glyphs, unit = font.getGlyphSet(), 1000 / font["head"].unitsPerEm
        pen = SVGPathPen(glyphs, ntos=lambda value: f"{value:.0f}")
        glyphs[font.getBestCmap()[ord(char)]].draw(TransformPen(pen, (unit, 0, 0, -unit, 0, 0)))
    return str(pen.getCommands())


def _face_for(char: str, style: str) -> str:
    face = _FACES.get(style, ROMAN)
    return face if ord(char) in _advances(face) else FALLBACK


@cache
def _open(face: str) -> Any:
    from fontTools.ttLib import TTFont

    return TTFont(io.BytesIO(font_file(face).read_bytes()), recalcTimestamp=False)


@cache
def _advances(face: str) -> dict[int, float]:
    with ONE_AT_A_TIME:
        font = _open(face)
        metrics, em = font["hmtx"], font["head"].unitsPerEm
        return {code: metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
