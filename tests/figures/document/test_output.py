import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify import InputError
from moilfp_verify.figures.account.run_account import draw_account, draw_tableaux
from moilfp_verify.figures.document.blocks import Listing, Table, column_groups
from moilfp_verify.figures.document.output import write_document
from moilfp_verify.figures.room import Room
from moilfp_verify.figures.solution_table import draw_solutions
from moilfp_verify.figures.text import number, symbol, words
from tests.oracle import PAPER_EXAMPLE
from tests.report_samples import (
    BEYOND_FLOATS,
    INFEASIBLE,
    ODD_NAMES,
    PLANE,
    incomplete,
    rejected,
    solved,
)

VALUES = [[10**8 + 100 * row + column for column in range(30)] for row in range(120)]
LARGE = Table(
    words("Large"),
    [words(f"h{column}") for column in range(30)],
    [list(map(number, row)) for row in VALUES],
    pivot=(70, 20),
)


@given(st.lists(st.integers(1, 40), min_size=2, max_size=30), st.integers(20, 100))
def test_column_groups_keep_every_column_and_fit(widths, room):
    groups = list(column_groups(widths, room))
    assert [column for group in groups for column in group[1:]] == list(range(1, len(widths)))
    for group in groups:
        assert group[0] == 0
        assert len(group) == 2 or sum(widths[column] for column in group) <= room


@pytest.mark.parametrize(
    ("format", "pivot"), [("tex", r"\fbox{$100007020$}"), ("txt", "[100007020]")]
)
def test_a_divided_table_loses_no_entry(format, pivot):
    source = write_document([LARGE], format)
    assert set(map(int, re.findall(r"\d{9}", source))) == {v for row in VALUES for v in row}
    assert source.count("h0") > 1
    assert source.count(pivot) == 1


def test_only_a_given_room_can_be_too_small_for_a_table():
    table = Table(words(""), [words("No."), words("a long name " * 90)], [[number(1), number(2)]])
    assert write_document([table], "tex").count("long") == 90
    with pytest.raises(InputError, match="this table does not fit"):
        write_document([table], "tex", room=Room(240, 540))


def test_text_columns_line_up_with_wide_letters():
    table = Table(words(""), [words("利益"), words("b")], [[words("a"), words("c")]])
    assert write_document([table], "txt").splitlines()[1:4:2] == ["利益  b", "   a  c"]


def test_a_name_opens_no_markdown_list():
    listing = Listing([words("1. one"), words("- two")])
    assert write_document([listing], "md") == "- 1\\. one\n- \\- two\n"


def typeset(source, folder):
    """The text of the PDF, which must have nothing past the margins."""
    for tool in "pdflatex", "pdftotext":
        assert shutil.which(tool), f"{tool} is not installed"
    (folder / "out.tex").write_text(source, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "out.tex"]
    run = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
    )
    assert run.returncode == 0, run.stdout[-2000:]
    assert "Overfull" not in run.stdout and "moilfp Warning" not in run.stdout
    command = ["pdftotext", "-layout", "out.pdf", "-"]
    return " ".join(subprocess.check_output(command, cwd=folder, encoding="utf-8").split())


@pytest.mark.system
@pytest.mark.parametrize("draw", [draw_tableaux, draw_account, draw_solutions])
@pytest.mark.parametrize(
    ("checked", "said"),
    [
        (lambda: solved(PAPER_EXAMPLE), "5 solutions"),
        (lambda: solved(PLANE), "10 solutions"),
        (lambda: solved(BEYOND_FLOATS), "0000000000"),
        (lambda: solved(INFEASIBLE), "no feasible integer point"),
        (lambda: solved(ODD_NAMES), "b%c&d<e>"),
        (lambda: solved(ODD_NAMES), "[U+0416] [U+5229] $x^2$"),
        (rejected, "REJECTED"),
        (incomplete, "INCOMPLETE"),
    ],
)
def test_documents_compile(draw, checked, said, tmp_path):
    assert said in typeset(draw(checked(), "tex", standalone=True), tmp_path)


@pytest.mark.system
def test_a_zones_account_and_a_large_table_compile(tmp_path):
    source = draw_account(solved(PLANE, "zones"), "tex", standalone=True)
    assert "Zone 1 holds" in typeset(source, tmp_path)
    assert str(VALUES[-1][-1]) in typeset(write_document([LARGE], "tex", standalone=True), tmp_path)


@pytest.mark.system
@pytest.mark.parametrize("size", [(150, 200), (241, 400)])
@pytest.mark.parametrize("value", [Fraction(-1, 7), Fraction(-123456, 654321), 1000])
def test_a_table_fits_pages_of_the_rooms_size(size, value, tmp_path):
    head = [symbol("x", column) for column in range(24)]
    table = Table(words("Caption"), head, [[number(value)] * 24] * 40, frozenset([9]), floats=True)
    room = Room(*size)
    text = typeset(write_document([table], "tex", standalone=True, room=room), tmp_path)
    assert text.count(str(abs(value))) >= 24 * 40 and "divided" in room.advice()


@pytest.mark.system
def test_fragments_fit_a_two_column_paper(tmp_path):
    fragments = draw_tableaux(solved(), "tex", 3) + draw_solutions(solved(), "tex")
    opening = r"\documentclass[twocolumn]{article}\usepackage{booktabs,graphicx}\begin{document}"
    text = typeset(f"{opening}\n{fragments}\\end{{document}}\n", tmp_path)
    assert "Tableau 3.1" in text
    assert "Table 1: The efficient set" in text
