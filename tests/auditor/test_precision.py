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
        (THIRDS, "0.5 0.142857", [D]),
        (THIRDS, "0.5 1/7; 1/3 0.666667", [D, E]),
        (THIRDS, "0.3334 0.6667; 0.3333 0.6666", [U, D]),
        (THIRDS, "0.33 0.666667; 0.540 0.142857", [D, E]),
        ([(F(1, 3), F(2, 3)), (F(1, 2), F(1, 7))], "0.33 0.666667; 0.50 0.142857", [E, E]),
        ([(F(6, 5), 1)], "1 1", [D]),
        ([(1341, 1)], "1341.000 0.9999999", [E]),
        ([(1341, 1)], "1341.001 1", [U]),
        ([(1341, 0)], "1340.9999999998 -2.2e-16", [E]),
        ([(1, 1)], "0.999 1", [D]),
        ([(1, 1), (F(9999999, 10**7), 1)], "0.9999999 1", [D]),
        ([(1234567, 1)], "1.23457e+06 1", [E]),
        ([(1234567, 1)], "1.23458e+06 1", [U]),
        ([(1040000, 1), (123456, 2)], "1e+06 1; 123456 2", [D, E]),
        ([(1234567, F(1, 3), 1341, 1)], "1.23457e+06 0.3333 1341.000 0.9999999", [E]),
        ([(F(370370, 3), F(1, 300))], "123456.7 0.003333333", [E]),
        ([(F(1, 3), F(2, 3)), (F(3333, 10**4), F(6667, 10**4))], "0.3333 0.6667", [A]),
        ([(F(1, 8), 1)], "0.12 1", [E]),
        ([(F(3, 10), F(1, 3))], "0.30000000000000004 3.333333333333333148e-01", [E]),
        ([(F(1, 3), F(2, 3))], "0.33333334 0.6666667", [E]),
        ([(F(1, 3), F(2, 3))], "3.333333432674407959e-01 6.666666865348815918e-01", [E]),
        ([(10**14 + 1, 1)], "100000000000000.0 1", [D]),
        ([(2 + F(1, 10**18), 1), (2 - F(1, 10**18), 2)], "2.000000000000000001 1", [E]),
    ],
)
def test_values_match_to_the_precision_printed(points, text, verdicts):
    assert [row.verdict for row in judged(points, text).rows] == verdicts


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


def test_short_floats_are_not_taken_for_rounded_ones():
    problem = choice_among((F(27, 50), 1))
    assert audit(problem, [[0.5, 1.0]], method="enumerate").rows[0].verdict == D
