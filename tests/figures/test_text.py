from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify.certificate.records import Claim
from moilfp_verify.certificate.setting import Setting
from moilfp_verify.certificate.steps import Edge
from moilfp_verify.figures.text import (
    Notation,
    escape_html,
    escape_latex,
    escape_markdown,
    index_set,
    symbol,
    vector,
)
from moilfp_verify.model.normal import Floor
from moilfp_verify.model.problem import Objective, Problem, Variable

PROBLEM = Problem(
    (Variable("a_1", -2, 5), Variable("y", 0, 5)),
    (Objective("min", (1, 1), 0, (0, 0), 1, name="cost"),),
)
SETTING = Setting(PROBLEM, Claim(), (), (1,))


def test_one_formula_in_each_format():
    text = "so " + symbol("x", 10) + " & " + vector([Fraction(-1, 3), 2]) + index_set([5, 3])
    assert text.plain == "so x₁₀ & (−1/3, 2){3, 5}"
    assert text.latex == r"so $x_{10}$ \& $(-1/3, 2)\{3, 5\}$"
    assert text.html == "so <i>x</i><sub>10</sub> &amp; (−1/3, 2){3, 5}"


def test_a_cut_in_both_notations():
    cut = Edge("cut", slacks=(1, 4), rows=((-1, -3, -2),))
    assert Notation(SETTING).edge(cut).plain == "(x₁ + 2) + x₄ ≥ 1"
    assert Notation(SETTING, user=True).edge(cut).plain == "a_1 + 3y ≥ 2"
    steered = replace(cut, zero_slacks=(3,))
    assert Notation(SETTING).edge(steered).plain == "x₃ = 0, (x₁ + 2) + x₄ ≥ 1"


def test_a_zone_is_shown_in_the_users_sense():
    (limit,) = Notation(SETTING, user=True).zone((Floor(Fraction(-3, 4), True),))
    assert limit.plain == "cost < 3/4"


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a_b 5% R&D", r"a\_b 5\% R\&D"),
        (r"\input{x}", r"\textbackslash{}input\{x\}"),
        ("coût", r"co\^{u}t"),
        ("cou\u0302t", r"co\^{u}t"),
        ("a--b\nc", "a-{}-b c"),
        ("利", "{[U+5229]}"),
    ],
)
def test_latex_escapes(name, source):
    assert escape_latex(name) == source


@given(st.text())
def test_escaped_text_holds_nothing_active(name):
    assert escape_latex(name).isascii() and escape_latex(name).isprintable()
    assert not set(escape_html(name)) & set("<>\"'\0")
    assert "|" not in escape_markdown(name).replace("\\\\", "").replace("\\|", "")
