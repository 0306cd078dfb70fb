import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from moilfp_verify import Constraint, InputError, Objective, Problem, Variable, generate
from tests.oracle import PAPER_EXAMPLE

X, GOAL = Variable("x"), Objective("max", [1])


def test_input_becomes_exact_tuples():
    row = Constraint([0.1, np.float32(0.1), Decimal("0.1"), "1/10", np.int64(2), 2.0], "≤", 1)
    assert row.coefficients == (*[Fraction(1, 10)] * 4, 2, 2) and row.relation == "<="
    assert {type(value) for value in row.coefficients} == {Fraction, int}
    assert Variable("x", -math.inf, np.inf) == Variable("x", None, None)
    assert hash(pickle.loads(pickle.dumps(PAPER_EXAMPLE))) == hash(PAPER_EXAMPLE)


def test_the_denominator_is_optional():
    assert Objective("max", [3, 5]).value([1, 1]) == 8
    assert Objective("max", [3, 5], denominator=[1, 1]).value([1, 1]) == 4


@pytest.mark.parametrize(
    ("kind", "arguments", "message"),
    [
        (Variable, (" ",), "not blank"),
        (Variable, ("x", math.inf), "lower: 'inf' is not a number"),
        (Objective, ("best", [1]), "the sense"),
        (Objective, ("max", "12"), "numerator: expected a list"),
        (Objective, ("max", [1], 0, [0], 0), "zero everywhere"),
        (Objective, ("max", [1], 0, [1, 2]), "1 coefficients, the denominator 2"),
        (Constraint, ([1, math.nan], "<=", 1), "coefficients: entry 2"),
        (Constraint, ([10**1000], "<=", 1), "limit of 1000 digits"),
        (Constraint, ([1], "<", 1), "the relation"),
        (Problem, ([], [GOAL]), "at least one variable"),
        (Problem, (["x"], [GOAL]), "variable 1: expected Variable"),
        (Problem, ([X, X], [GOAL]), "2 variables are named 'x'"),
        (Problem, ([X], [Objective("max", [1], name="z2"), GOAL]), "2 objectives are named 'z2'"),
        (Problem, ([X], [GOAL] * 101), "limit of 100 objectives"),
    ],
)
def test_refusals(kind, arguments, message):
    with pytest.raises(InputError, match=message):
        kind(*arguments)


def test_a_problem_prints_like_the_paper():
    assert "max (x1 - 4)/(3 - x2)\n" in str(PAPER_EXAMPLE)
    assert str(PAPER_EXAMPLE).endswith("  2 x1 - x2 <= 8\n  x1, x2 >= 0")


def test_the_notebook_view_is_escaped_and_abridged():
    name = "<script>"
    goal, row = Objective("max", [1], name=name), Constraint([1], "<=", 1, name)
    html = Problem([Variable(name)], [goal], [row], name)._repr_html_()
    assert name not in html and html.count("&lt;script&gt;") == 6
    large = generate(200, 50, 25)._repr_html_()
    assert len(large) < 8000 and "38 more constraints" in large
