import logging
import sys
from fractions import Fraction

import pytest

from moilfp_verify.api import progress_line
from moilfp_verify.model.gap import relative_gap
from moilfp_verify.model.progress import Progress


@pytest.mark.parametrize(
    ("state", "words"),
    [
        (Progress("zones", 3, 1200, 7, 1), "7 points found, 1 zone left, 1,200 nodes"),
        (Progress("zones", 3, gap=relative_gap(Fraction(7, 1000), 2)), "proved within 0.7%"),
        (Progress("zones", 3, points=2, ties=40), "40 so far; the front of 2 points is proved"),
        (Progress("verify", 30, left=750, size=1000), "25%, about 1:31 left"),
    ],
)
def test_what_the_line_says(state, words):
    assert words in progress_line.describe(state)[1]


def test_the_line_makes_way_for_a_message_and_can_be_turned_off(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr(progress_line, "QUIET_SECONDS", 0)
    monkeypatch.setenv("TERM", "xterm")
    with progress_line.watching(False) as show:
        assert show is None
    with progress_line.watching(None) as show:
        show(Progress("verify", 1, left=1, size=2))
        assert "50%" in capsys.readouterr().err
        logging.getLogger("moilfp_verify").warning("compiling")
        assert capsys.readouterr().err.endswith("\x1b[2K")


@pytest.mark.system
def test_a_notebook_shows_progress_and_then_only_the_result():
    import nbclient
    import nbformat

    cell = nbformat.v4.new_code_cell(
        "import moilfp_verify as m; from moilfp_verify.api import progress_line\n"
        "progress_line.QUIET_SECONDS = 0\n"
        "m.solve(m.parse_problem('max x; max y; x + y <= 2; x, y >= 0'))"
    )
    nbclient.execute(nbformat.v4.new_notebook(cells=[cell]))
    *lines, result = (output.data["text/html"] for output in cell.outputs)
    assert (set(lines), "<b>Verified:</b>" in result) == ({""}, True)
