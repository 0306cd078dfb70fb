"""An image as PDF or PNG, painted by matplotlib's renderers without a display."""

import io
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from moilfp_verify.figures import fonts
from moilfp_verify.figures.tree.shapes import DASHES, Label, Stroke, VectorImage
from moilfp_verify.model.turns import ONE_AT_A_TIME

_DPI, _MOST_PIXELS, _LONGEST_SIDE = 300, 40e6, 30_000
_LARGEST_PAGE = 14_400.0
"""In points: the limit of PDF readers."""


def write_pdf_or_png(image: VectorImage, format: str) -> bytes:
    scale = min(image.scale, _LARGEST_PAGE / max(image.width, image.height))
    width, height = image.width * scale / 72, image.height * scale / 72
    dpi = min(_DPI, (_MOST_PIXELS / (width * height)) ** 0.5, _LONGEST_SIDE / max(width, height))
    stream = io.BytesIO()
    # The user's own settings must not change the figure; journals refuse Type 3 fonts.
    with ONE_AT_A_TIME, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"pdf.fonttype": 42, "text.hinting": "no_hinting"})
        figure = Figure(figsize=(width, height))
        figure.add_artist(_Painter(image, scale))
        metadata = {"CreationDate": None} if format == "pdf" else None
        figure.savefig(stream, format=format, dpi=int(dpi), metadata=metadata)
    return stream.getvalue()


class _Painter(Artist):
    """One artist for the whole image: thousands of separate ones are slow."""

    def __init__(self, image: VectorImage, scale: float) -> None:
        super().__init__()
        self._scene, self._scale = image, scale

    def draw(self, renderer: Any) -> None:
        unit = renderer.points_to_pixels(self._scale)
        to_canvas = Affine2D().translate(0, -self._scene.height).scale(unit, -unit)
        for group in self._scene.groups:
            for stroke in group.strokes:
                self._draw_stroke(renderer, to_canvas, stroke)
            for label in group.labels:
                self._draw_label(renderer, to_canvas, label)

    def _draw_stroke(self, renderer: Any, to_canvas: Affine2D, stroke: Stroke) -> None:
        vertices, codes = [stroke.start], [Path.MOVETO]
        for step in stroke.steps:
            vertices += step
            codes += [Path.LINETO] if len(step) == 1 else [Path.CURVE4] * 3
        if stroke.fill:
            vertices.append(stroke.start)
            codes.append(Path.CLOSEPOLY)
        pen = renderer.new_gc()
        pen.set_foreground(stroke.colour)
        pen.set_linewidth(stroke.weight * self._scale)
        pen.set_joinstyle("miter")
        pen.set_dashes(0, [length * self._scale for length in DASHES[stroke.dash]] or None)
        fill = None if stroke.fill in (None, "none") else to_rgba(str(stroke.fill))
        renderer.draw_path(pen, Path(vertices, codes), to_canvas, fill)
        pen.restore()

    def _draw_label(self, renderer: Any, to_canvas: Affine2D, label: Label) -> None:
        pen = renderer.new_gc()
        pen.set_foreground(label.colour)
        left = label.x - (fonts.width_of(label.text) / 2 if label.centred else 0)
        for piece in fonts.pieces(label.text):
            x, y = to_canvas.transform((left, label.baseline + piece.drop))
            if renderer.flipy():
                y = renderer.get_canvas_width_height()[1] - y
            font = FontProperties(fname=fonts.font_file(piece.face), size=piece.size * self._scale)
            if piece.text.strip():
                renderer.draw_text(pen, x, y, piece.text, font, 0)
            left += piece.width
        pen.restore()
