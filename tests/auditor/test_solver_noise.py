"""Values that a MIP solver computed from a solution that is not quite whole."""

import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from examples.benchmarks import audit_noise as noisy
from moilfp_verify import audit, parse_problem, solve
from moilfp_verify.model.problem import Definition, with_eliminated
from moilfp_verify.model.sparse import SparseVector
from tests.oracle import efficient_solutions

MONEY = parse_problem("max profit: 41.30 a + 12.35 b; max jobs: a + 3 b; a + b <= 1; a, b binary")
MILLIONS = parse_problem("max 41000000.30 a + 12.35 b; max a + 3 b; a + b <= 1; a, b binary")
RATIO = parse_problem("max (a + 1)/(b + 2); min a - b; a + 2 b <= 7; a, b >= 0")
QUESTIONS = [{}, {"rows_only": True}, {"gap": "0%"}]


def noisy_case(seed, kind, top, power):
    chance = random.Random(seed)
    problem = noisy.random_problem(chance, kind, top)
    front = {problem.values(x): x for x in efficient_solutions(problem)}
    return chance, problem, [*front], noisy.noisy_front(chance, problem, front.values(), 10**power)


@pytest.mark.parametrize("kind", noisy.KINDS)
@settings(max_examples=5)
@given(st.integers(0, 10**6), st.sampled_from(noisy.TOPS), st.integers(7, 13))
def test_noise_is_never_faulty_and_a_cent_never_correct(tmp_path_factory, kind, seed, top, digits):
    chance, problem, exact, front = noisy_case(seed, kind, top, -digits)
    proof = solve(problem, method="enumerate", one_per_point=True)
    folder = tmp_path_factory.mktemp("front")
    for form in ("floats", *chance.sample(noisy.FORMATS[1:], 2)):
        for columns in noisy.COLUMNS:
            table = noisy.printed(front, form, columns)
            right, wrong = (
                audit(problem, noisy.claims(problem, rows, form, folder), certificate=proof).verdict
                for rows in (table, noisy.a_cent_off(chance, table, exact))
            )
            assert right != "faulty" and wrong != "correct", (form, table)
            if form == "floats" and (columns == "noisy x" or (columns != "no x" and top <= 100)):
                assert right == "correct", table


@pytest.mark.parametrize("question", QUESTIONS[1:])
@pytest.mark.parametrize("kind", noisy.KINDS)
def test_noise_is_no_fault_under_the_narrower_questions(kind, question):
    _, problem, _, front = noisy_case(1, kind, 10**7, -7)
    assert audit(problem, [{"z": z} for *_, z in front], **question).verdict != "faulty"


@pytest.mark.parametrize(
    ("problem", "x", "value", "verdict"),
    [
        (MONEY, None, "41.2999999", "ambiguous"),
        (MONEY, [1, 0], "41.2999999", "efficient"),
        (MONEY, [1, 0], "41.2998", "wrong-value"),
        (MONEY, None, "41.29", "dominated"),
        (MILLIONS, [1, 0], "41000000.3001", "efficient"),
        (MILLIONS, [1, 0], "41000000.301", "ambiguous"),
        (MILLIONS, [1, 0], "41000000.31", "ambiguous"),
        (MILLIONS, [1, 0], "41000100.30", "wrong-value"),
        (MILLIONS, [1, 0], Fraction("41000000.3001"), "wrong-value"),
    ],
)
def test_noise_is_a_millionth_of_each_coefficient(problem, x, value, verdict):
    row = {"z": [value, "1"]} | ({"x": x} if x else {})
    assert audit(problem, [row], method="enumerate").rows[0].verdict == verdict


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("profit", ["100000.02", "41000000.31"])
def test_a_cent_too_much_passes_no_question(profit, question):
    true = Fraction(profit) - Fraction(1, 100)
    problem = parse_problem(f"max {float(true)} a; max b; a + b <= 1; a, b binary")
    assert (
        audit(problem, [{"z": [profit, "0"]}, {"z": ["0", "1"]}], **question).verdict != "correct"
    )


@pytest.mark.parametrize("question", [*QUESTIONS, {"gap": "100%"}])
@pytest.mark.parametrize(("x", "value"), [([1, 0], 41000000.31), ([0, 0], 0.01)])
def test_a_cent_beside_a_repeated_or_dominated_solution_is_not_correct(x, value, question):
    rows = [{"x": [1, 0]}, {"x": [0, 1]}, {"x": x, "z": [value, x[0]]}]
    assert audit(MILLIONS, rows, allow_duplicates=True, **question).verdict != "correct"


def test_noise_does_not_excuse_a_wrong_last_digit():
    wide = parse_problem("max 1000000.3349 a - 1000000 b; max b; a = b; a, b binary")
    assert audit(wide, [{"x": [1, 1], "z": ["0.34", "1"]}]).verdict == "incomplete"


@pytest.mark.parametrize("question", QUESTIONS)
def test_points_closer_than_the_noise_are_told_apart_by_their_digits(question):
    problem = parse_problem("max 9000000 c + a; max 9000000 c - a; 0 <= a <= 3; c binary")
    rows = [{"z": [9e6 + a, 9e6 - a]} for a in (0, 1, 2, 3, 3)]
    assert audit(problem, rows, allow_duplicates=True, **question).verdict == "correct"
    if not question:
        assert audit(problem, rows[1:], allow_duplicates=True).verdict == "incomplete"
        assert audit(problem, rows).verdict == "faulty"


def test_an_eliminated_variable_has_the_noise_of_its_definition():
    slack = Definition("slack", SparseVector.from_dense([-900, 0]), 1000)
    rows = [{"x": [1, 0], "slack": value} for value in (100.00009, 100.0008, 100.01)]
    verdicts = [audit(with_eliminated(MONEY, [slack]), [row]).rows[0].verdict for row in rows]
    assert verdicts == ["efficient", "ambiguous", "wrong-value"]


@pytest.mark.parametrize("kind", [int, np.int32, np.uint8, Fraction, sympy.Integer])
def test_pythons_integers_are_exact(kind):
    rows = [[kind(0), kind(3)], [kind(1), kind(0)]]
    outcome = audit(RATIO, rows)
    assert [row.verdict for row in outcome.rows] == ["dominated", "unattained"]
    assert outcome.precision == "values matched exactly"


def test_an_integer_is_exact_beside_floats_and_leaves_them_rounded():
    assert audit(RATIO, [{"z": [1, 0.0]}]).rows[0].verdict == "unattained"
    assert audit(RATIO, [{"z": [1.0, 0]}]).rows[0].verdict == "ambiguous"
    third = parse_problem("max a/3; max b; a + b <= 1; a, b >= 0")
    assert audit(third, [{"z": [0.3333, 0]}, {"z": [0, 1]}]).verdict == "correct"
    assert audit(MILLIONS, [[41000000, 1]]).rows[0].verdict == "dominated"
