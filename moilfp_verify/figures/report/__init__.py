"""One self-contained HTML page for a referee."""

from moilfp_verify.figures.report.page import draw_report

__all__ = ["draw_report"]
