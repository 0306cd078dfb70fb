from fractions import Fraction as F

import numpy as np
import pytest

from moilfp_verify import InputError, audit
from moilfp_verify.model.problem import Constraint, Objective, Problem, Variable


def choice_among(*points):
    """A problem whose feasible points have just these values."""
    n = len(points)
    return Problem(
        tuple(Variable(f"v{j}", 0, 1) for j in range(n)),
        tuple(Objective("max", column, 0, (0,) * n, 1) for column in zip(*points, strict=True)),
        (Constraint((1,) * n, "=", 1),),
    )


def judged(points, text, **options):
    claims = [{"z": row.split()} for row in text.split(";")]
    return audit(choice_among(*points), claims, method="enumerate", **options)


THIRDS = [(F(1, 3), F(2, 3)), (F(27, 50), F(1, 7))]
E, D, U, A = "efficient", "dominated", "unattained", "ambiguous"


@pytest.mark.parametrize(
    ("points", "text", "verdicts"),
    [
        (THIRDS, "0.3333 0.6667; 0.54 0.1429", [E, E]),
        (THIRDS, "0.3 0.7; 0.5 0.1", [E, E]),
        (THIRDS, "0.333333 0.666667; 0.5 0.142857", [E, D]),
        (THIRDS, "0.5 0.142857", [A]),
        (THIRDS, "0.5 1/7; 1/3 0.666667", [A, E]),
        (THIRDS, "0.3334 0.6667; 0.3333 0.6666", [U, D]),
        (THIRDS, "0.33 0.666667; 0.540 0.142857", [D, E]),
        ([(F(1, 3), F(2, 3)), (F(1, 2), F(1, 7))], "0.33 0.666667; 0.50 0.142857", [E, E]),
        ([(F(6, 5), 1)], "1 1", [A]),
        ([(F(6, 5), F(1, 2))], "1 1/2", [D]),
        ([(F(3, 7), 1), (F(1003, 1007), 0)], "0.43 1; 1 0", [E, E]),
        ([(F(3, 7), 1), (F(62, 5), 0)], "0.43 1; 12 0", [E, A]),
        ([(F(3, 7), 1), (F(25562, 19), 0)], "0.43 1; 1345 0", [E, A]),
        ([(F(3, 7), 1), (F(25562, 19), 0)], "0.4286 1; 1345 0", [E, E]),
        ([(F(25562, 19), 1)], "1345.368408 1.000000", [A]),
        ([(F("100000.01"), 2), (F("120000.55"), 1)], "100000.02 2; 120000.55 1", [A, E]),
        ([(F("200000.01"), 2), (F("220000.55"), 1)], "200000.02 2; 220000.55 1", [A, E]),
        ([(F("100000.11"), 1), (F("99999.55"), 2)], "100000.1 1; 99999.55 2", [A, E]),
        ([(F("1000.01"), 2), (F("1200.55"), 1)], "1000.00 2; 1200.55 1", [D, E]),
        ([(F(28, 5), 2), (13, 1)], "6 2; 13 1", [A, E]),
        ([(F(1, 3), 2), (F(301, 3), 1)], "0.333333333333333 2; 100.333333333333 1", [E, E]),
        ([(1000003, 1)], "1e+06 1", [A]),
        ([(1000000, 1)], "1e+06 1", [E]),
        ([(200001, 1)], "200000 1", [D]),
        ([(20000001, 1)], "20000000 1", [A]),
        ([(20000100, 1)], "20000000 1", [D]),
        ([(10**18 + 1, 1)], "1000000000000000000 1", [A]),
        ([(10**18 + 2, 1)], "1000000000000000001 1", [A]),
        ([(1341, 1)], "1341.000 0.9999999", [A]),
        ([(1341, 1)], "1341.001 1", [A]),
        ([(1341, 1)], "1341.003 1", [U]),
        ([(1341, 0)], "1340.9999999998 -2.2e-16", [A]),
        ([(1341, 0)], "1340.9999999999998 -2.2e-16", [E]),
        ([(1, 1)], "0.999 1", [D]),
        ([(1, 1), (F(9999999, 10**7), 1)], "0.9999999 1", [A]),
        ([(1234567, 1)], "1.23457e+06 1", [E]),
        ([(1234567, 1)], "1.23458e+06 1", [U]),
        ([(1040000, 1), (123456, 2)], "1e+06 1; 123456 2", [D, E]),
        ([(1234567, F(1, 3), 1341, 1)], "1.23457e+06 0.3333 1341.000 1", [E]),
        ([(F(370370, 3), F(1, 300))], "123456.7 0.003333333", [E]),
        ([(F(1, 3), F(2, 3)), (F(3333, 10**4), F(6667, 10**4))], "0.3333 0.6667", [A]),
        ([(F(1, 8), 1)], "0.12 1", [E]),
        ([(F(3, 10), F(1, 3))], "0.30000000000000004 3.333333333333333148e-01", [E]),
        ([(F(1, 3), F(2, 3))], "0.33333334 0.6666667", [A]),
        ([(F(1, 3), F(4, 3), F(100, 3))], "0.33333334 1.3333334 33.333332", [E]),
        ([(F(1, 3), F(2, 3))], "3.333333432674407959e-01 6.666666865348815918e-01", [E]),
        ([(10**14 + 2, 1)], "100000000000001.0 1", [A]),
        ([(2 + F(1, 10**18), 1), (2 - F(1, 10**18), 2)], "2.000000000000000001 1", [E]),
    ],
)
def test_values_match_to_the_precision_printed(points, text, verdicts):
    assert [row.verdict for row in judged(points, text).rows] == verdicts


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (20000001, "20000000"),
        (10**18 + 2, "1000000000000000001"),
        (10**14 + 2, "100000000000001.0"),
    ],
)
def test_a_large_value_is_no_noise_where_the_coefficients_are_small(value, text):
    problem = Problem((Variable("a", 0, 1),), (Objective("max", (1,), value - 1, (0,), 1),))
    assert audit(problem, [[text]], method="enumerate").rows[0].verdict == D


def test_an_ambiguous_row_is_never_guessed():
    close = [(F(331, 1000), F(669, 1000)), (F(332, 1000), F(668, 1000))]
    both = judged(close, "0.33 0.67; 0.33 0.67")
    assert (both.verdict, both.found, both.missing) == ("incomplete", 0, ())
    assert len(both.unconfirmed) == len(both.rows[0].matches) == 2
    assert "at least 1 point missing" in judged(close, "0.33 0.67").summary
    assert judged(close, "0.33 0.67").verdict == "faulty"


def test_a_tolerance_replaces_the_printed_precision():
    assert judged(THIRDS, "0.3333 0.6667", tolerance=0).rows[0].verdict == U
    assert judged([(100, 1)], "101 1", tolerance="1%").verdict == "correct"
    assert judged([(100, 1)], "102 1", tolerance="1%").verdict == "faulty"
    assert "tolerance of 0.01" in judged(THIRDS, "0.34 0.66", tolerance=0.01).precision
    with pytest.raises(InputError, match="negative"):
        judged(THIRDS, "0 0", tolerance=-1)


def test_cut_off_digits_get_a_tolerance_that_works():
    text = "0.3333 0.6666; 0.54 0.1428"
    (hint,) = judged(THIRDS, text).suggestions
    assert judged(THIRDS, text, tolerance=hint.split()[-1]).verdict == "correct"


@pytest.mark.parametrize("kind", [np.float64, np.float32, np.float16])
def test_arrays_match_to_the_precision_of_their_type(kind):
    array = np.array(THIRDS, dtype=float).astype(kind)
    assert audit(choice_among(*THIRDS), array, method="enumerate").verdict == "correct"


def test_a_penalty_value_is_judged_like_any_other():
    array = np.array([[np.finfo(np.float32).max, 0]], dtype=np.float32)
    assert audit(choice_among(*THIRDS), array, method="enumerate").rows[0].verdict == U
    assert judged(THIRDS, "1e400 0; 0.3333333432674408 -1e-400").counts == {U: 1, D: 1}


def test_short_floats_are_not_taken_for_rounded_ones():
    problem = choice_among((F(27, 50), 1))
    assert audit(problem, [[0.5, 1.0]], method="enumerate").rows[0].verdict == A


@pytest.mark.parametrize(
    ("points", "text"),
    [
        ([(F(25562, 19), 0), (0, 1)], "1345.368408 0.000000; 0.000000 1.000000"),
        ([(1000003, 1), (5, 2)], "1e+06 1; 5 2"),
        ([(1341, 0), (5, 1)], "1340.9999998 -1e-09; 5 0.9999999"),
    ],
)
def test_a_doubt_names_a_tolerance_that_settles_it(points, text):
    outcome = judged(points, text)
    assert outcome.verdict == "incomplete"
    assert judged(points, text, tolerance=outcome.suggestions[0].split()[-1]).verdict == "correct"
    assert judged(points, text, tolerance=0).verdict == "faulty"


def test_a_doubtful_row_with_no_point_left_for_it_is_a_fault():
    assert judged([(F("100000.01"), 1)], "100000.01 1; 100000.02 1").verdict == "faulty"


def test_a_doubtful_value_beside_its_solution_is_not_correct():
    problem = choice_among((F("100000.01"), 1))
    outcome = audit(problem, [{"x": [1], "z": [100000.02, 1]}], method="enumerate")
    assert (outcome.verdict, outcome.found) == ("incomplete", 1)


@pytest.mark.parametrize(("value", "verdict"), [("1.000001", E), ("1.01", D)])
def test_polyscip_is_known_to_print_six_digits(tmp_path, value, verdict):
    (path := tmp_path / "results").write_text("[ 1 2 ]", encoding="utf-8")
    assert audit(choice_among((F(value), 2)), path).rows[0].verdict == verdict


def test_each_set_has_its_own_precision(tmp_path):
    (path := tmp_path / "runs").write_text(
        "0.33 0.67\n0.54 0.14\n\n0.3333 0.6667\n0.54 0.1429", encoding="utf-8"
    )
    assert audit(choice_among(*THIRDS), path, method="enumerate").verdict == "correct"
