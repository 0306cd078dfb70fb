"""Each sample is laid out as the tool's own writer lays it out."""

import io
from enum import Enum
from types import SimpleNamespace

import numpy as np
import pytest

from moilfp_verify import InputError, audit, parse_problem, solve
from moilfp_verify.formats.claims.reading import parse_claims, read_claims
from moilfp_verify.formats.claims.records import Reading

PROBLEM = parse_problem(
    "max 4x1 + x2 + 2x3; max x1 + 5x2 + 3x3; x1 + x2 + x3 <= 2; x1, x2, x3 binary"
)
X, Z = [(1, 1, 0), (1, 0, 1), (0, 1, 1)], [(5, 6), (6, 4), (3, 8)]
SOLUTIONS, VECTORS = [(x, None) for x in X], [(None, z) for z in Z]
BOTH = list(zip(X, Z, strict=True))

MOEA = "# Version=5\n# NumberOfVariables=1\n# NumberOfObjectives=2\n# NumberOfConstraints=1\n"
MOEA_ROWS = "//NFE=100\n110 5.0 6.0 2.0\n101 6.0 4.0 2.0\n011 3.0 8.0 2.0\n#\n"
OLD_MOEA = "# Problem = Items\n# Variables = 3\n# Objectives = 2\n"
PAYOFF = (
    " PAYOFF TABLE\n  6.00  4.00\n  3.00  8.00\n\n Grid points\n  4.00\n\nEfficient solutions\n"
)
CLOSING = "\nInfeasibilities =     1\nElapsed time:       0.10 seconds\n"
TRIALS = """\
,number,values_0,values_1,datetime_start,duration,params_x1,params_x2,params_x3,\
system_attrs_constraints,state
0,0,,,2026-01-01 10:00:00.5,0 days 00:00:00.1,0,0,,,FAIL
1,1,5.0,6.0,2026-01-01 10:00:00.5,0 days 00:00:00.1,1,1,False,"(0,)",COMPLETE
2,2,6.0,4.0,2026-01-01 10:00:00.5,0 days 00:00:00.1,1,0,True,"(-1.5, 0.0)",COMPLETE
3,3,3.0,8.0,2026-01-01 10:00:00.5,0 days 00:00:00.1,0,1,True,"(-2e-05,)",COMPLETE
4,4,9.0,9.0,2026-01-01 10:00:00.5,0 days 00:00:00.1,0,1,True,,PRUNED
5,5,-inf,-inf,2026-01-01 10:00:00.5,0 days 00:00:00.1,0,0,False,,COMPLETE
"""
WORSE_TRIALS = """\
6,6,4.0,1.0,2026-01-01 10:00:00.5,0 days 00:00:00.1,1,0,False,"(-1,)",COMPLETE
7,7,5.0,6.0,2026-01-01 10:00:00.5,0 days 00:00:00.1,1,1,False,"(0,)",COMPLETE
8,8,7.0,9.0,2026-01-01 10:00:00.5,0 days 00:00:00.1,1,1,True,"(-1, 0.05)",COMPLETE
"""


def plain(rows):
    return [tuple(p and tuple(v.value for v in p) for p in (row.x, row.z)) for row in rows]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x1,x2,x3\nTrue,True,False\nTrue,False,True\nFALSE,true,TRUE\n", SOLUTIONS),
        ("[True, True, False] \n[True, False, True] \n[False, True, True] \n", SOLUTIONS),
        ("[[ True  True False]\n [ True False  True]\n [False  True  True]]", SOLUTIONS),
        ("110\n101\n011\n", SOLUTIONS),
        ("110\t\n101\t\n011\t\n", SOLUTIONS),
        ("5.0 6.0 \n6.0 4.0 \n3.0 8.0 \n", VECTORS),
        (MOEA + MOEA_ROWS, BOTH),
        (MOEA + "# Variable.1.Definition=BinaryIntegerVariable(0,7)\n" + MOEA_ROWS, VECTORS),
        (OLD_MOEA + "1 1 0 5.0 6.0\n1 0 1 6.0 4.0\n0 1 1 3.0 8.0\n#\n", BOTH),
        (OLD_MOEA + "1.0 1.0 0.0 5.0 6.0\n#\n", BOTH[:1]),
        (OLD_MOEA + "1.7 1.2 0.9 5.0 6.0\n#\n", VECTORS[:1]),
        ("//NFE=100\n5 6\n6 4\n3 8\n#\n", VECTORS),
        (
            PAYOFF + " 1 5.00 6.00 jump\n 2 6.00 4.00\n 3  infeasible\n 4 3.00 8.00\n" + CLOSING,
            VECTORS,
        ),
        (PAYOFF + " 1 1.0000 1.0000 0.0000\n    5.00 6.00   jump\n\n" + CLOSING, BOTH[:1]),
        (PAYOFF + " 1 5.00 6.00 ***  1 1 0 ***  2.00 0 ***  *  3   jump\n" + CLOSING, BOTH[:1]),
        ("{(5, 6), (6, 4), (3, 8)}", VECTORS),
        ("(5,6), (6,4),\n(3,8).", VECTORS),
        ("Y_N = {(5,0; 6); (6; 4) and (3; 8,0)}", VECTORS),
        (r"$Y = \left\{(\frac{10}{2},\, 6), \\ (6, 4), (3, 8)\right\}$", VECTORS),
        ("[(np.float64(5.0), np.float64(6.0))]", VECTORS[:1]),
        ("Efficient set:\n{(1,0,1), (1,1,0)}", SOLUTIONS[1::-1]),
        (TRIALS, BOTH),
        ("values_z2,values_z1,params_x_2,params_x_1,params_x_0\n6,5,0,1,1", BOTH[:1]),
    ],
)
def test_layouts(text, expected):
    assert plain(parse_claims(Reading(PROBLEM), text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("110\n11\n", "1 columns"),
        (MOEA + "110 5.0 6.0 2.0\n101 6.0\n", "line 6: has 2 values, not 4"),
        (MOEA.replace("Objectives=2", "Objectives=3"), "has 3 objectives; the problem has 2"),
        ("//NFE=1\n5 6 7\n#\n", "has 3 values, for 3 variables and 2 objectives"),
        (PAYOFF + " 1 5.00 6.00\n 3 6.00 4.00\n", "line 10: expected .* solve number 2"),
        (PAYOFF + " 1 5.00 6.00\n 2 6.00\n", "line 10: has 1 values, not 2"),
        (PAYOFF + PAYOFF, "2 times; give one whole run"),
        ("{(5, 6), ..., (3, 8)}", "after tuple 1: expected another"),
        ("{(5, 6), (3, 8),", "never closed"),
        ("{(5, 6), (3, 8, 1)}", "tuple 2: has 3 values, not 2"),
        ("{(a, b), (3, 8)}", "tuple 1, column 1: 'a' is not a number"),
        (TRIALS.replace("FAIL", "COMPLETE"), "line 2, column 9: a value is missing"),
        (TRIALS.replace("FAIL", "DONE"), "line 2: 'DONE' is no state"),
        ("value,params_x1\n1,1", "the trials have 1 value, but the problem has 2"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        parse_claims(Reading(PROBLEM), text)


@pytest.fixture(scope="module")
def proof():
    return solve(PROBLEM)


@pytest.fixture
def audited(proof, tmp_path):
    def run(text, **options):
        (tmp_path / "claims").write_text(text, encoding="utf-8")
        return audit(PROBLEM, tmp_path / "claims", certificate=proof, **options)

    return run


def test_no_trial_is_left_out_in_silence_or_by_a_guess(audited):
    with pytest.raises(
        InputError, match="give --trials best if that is meant, or else --trials all"
    ):
        audited(TRIALS + WORSE_TRIALS)
    every = audited(TRIALS + WORSE_TRIALS, trials="all")
    assert [row.verdict for row in every.rows[3:]] == ["dominated", "duplicate", "infeasible"]
    best = audited(TRIALS + WORSE_TRIALS, trials="best")
    assert best.verdict == "correct"
    assert [note.removeprefix("left out: ") for note in best.notes] == [
        "1 trial in the state FAIL",
        "1 trial in the state PRUNED",
        "1 trial with an infinite value",
        "1 trial that Optuna found infeasible",
        "2 trials that another dominates or repeats",
    ]
    with pytest.raises(InputError, match="--trials does not apply"):
        audited("5,6", trials="best")


def test_the_best_trials_of_a_study_that_negated_and_reordered_its_values(proof):
    state = Enum("TrialState", "COMPLETE FAIL")
    trials = [
        SimpleNamespace(values=[b, -a], params={}, state=state.COMPLETE, system_attrs={})
        for a, b in [(4, 1), *Z]
    ]
    trials.append(SimpleNamespace(values=None, params={}, state=state.FAIL, system_attrs={}))
    options = {"trials": "best", "negate": "z1", "order": "z2,z1", "certificate": proof}
    outcome = audit(PROBLEM, SimpleNamespace(trials=trials), **options)
    assert (outcome.verdict, len(outcome.rows)) == ("correct", 3)


def test_a_table_in_memory_holds_its_constraints_as_tuples(proof):
    rows = [["values_0", "values_1", "state", "system_attrs_constraints"]]
    rows += [[*z, "COMPLETE", (0.0,)] for z in Z] + [[7, 9, "COMPLETE", (np.float64(1),)]]
    assert audit(PROBLEM, rows, trials="best", certificate=proof).verdict == "correct"


def test_augmecon_may_find_a_point_again(audited):
    outcome = audited(PAYOFF + " 1 6.00 4.00\n 2 5.00 6.00\n 3 5.00 6.00\n 4 3.00 8.00\n")
    assert (outcome.verdict, outcome.rows[2].verdict) == ("correct", "duplicate")
    assert "may be cut off" in outcome.notes[0]


def test_the_sets_of_a_result_file(audited):
    text = "//NFE=1\n5 6\n#\n//\n#\n//NFE=2\n6 4\n3 8\n"
    with pytest.raises(InputError, match="give --set union"):
        audited(text)
    outcome = audited(text, set="each")
    assert [row.set for row in outcome.rows] == [1, 3, 3]
    assert [one.rows for one in outcome.sets] == [1, 0, 2]
    assert "cut off" in outcome.notes[0]


def saved(save, *arrays, **named):
    save(stream := io.BytesIO(), *arrays, **named)
    return stream.getvalue()


def read(tmp_path, content, **options):
    (tmp_path / "claims").write_bytes(content)
    return plain(read_claims(Reading(PROBLEM, **options), tmp_path / "claims"))


def test_numpy_files(tmp_path):
    assert read(tmp_path, saved(np.save, np.array(Z, ">f4", order="F"))) == VECTORS
    assert read(tmp_path, saved(np.savez, np.array(X, bool))) == SOLUTIONS
    assert read(tmp_path, saved(np.savez_compressed, F=Z, X=X)) == BOTH
    assert read(tmp_path, saved(np.savez, z2=[6, 4, 8], z1=[5, 6, 3])) == VECTORS
    assert read(tmp_path, saved(np.savez, F=Z, G=[None]), sheet="F") == VECTORS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (saved(np.save, np.array(Z, object)), "pickled Python objects"),
        (saved(np.savez, F=np.array(Z, object)), "array 'F': holds pickled"),
        (saved(np.savez, X, Z), "arrays arr_0, arr_1; choose one with --sheet"),
        (saved(np.save, Z)[:-1], "cut short"),
        (saved(np.save, Z)[:30], "cut short"),
        (saved(np.save, Z) * 2, "more than one array"),
        (saved(np.save, Z).replace(b"(3, 2), }       ", b"(3, 99999999), }"), "past the limit"),
        (saved(np.savez, F=Z)[:-30], "damaged .npz"),
        (saved(np.savez, F=Z).replace(b"fortran_order", b""), "damaged .npz"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refused_numpy_files(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)
