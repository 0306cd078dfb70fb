"""An answer without rows claims that the problem is infeasible."""

import numpy as np
import pytest

from moilfp_verify import InputError, audit, parse_problem, solve

TEXT = "max f: a\nmax g: b\na + b <= 2\na, b >= 0"
FEASIBLE, INFEASIBLE = parse_problem(TEXT), parse_problem(TEXT + "\n2a + 2b = 3")
QUESTIONS = [{}, {"rows_only": True}, {"gap": "5%"}, {"gap": "100%"}, {"gap": 100}]


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("claims", [[], np.empty((0, 2)), {"solutions": []}, {"X": [], "F": []}])
def test_no_rows_are_right_only_for_an_infeasible_problem(claims, question):
    assert audit(FEASIBLE, claims, **question).verdict == "faulty"
    assert audit(INFEASIBLE, claims, **question).verdict == "correct"


@pytest.mark.parametrize("question", QUESTIONS)
def test_infeasibility_must_be_proved(question):
    beyond = solve(FEASIBLE, require="f >= 3")
    assert audit(FEASIBLE, [], certificate=beyond, **question).verdict == "incomplete"
    assert audit(INFEASIBLE, [], certificate=solve(INFEASIBLE), **question).verdict == "correct"


def test_a_header_alone_fails_a_script(moilfp, tmp_path):
    (problem := tmp_path / "p.moilfp").write_text(TEXT, encoding="utf-8")
    (claims := tmp_path / "claims.csv").write_text("f,g\n", encoding="utf-8")
    status, out, _ = moilfp("audit", problem, claims, "--rows-only")
    assert (status, out.splitlines()[-1]) == (1, "FAULTY: no rows, but the problem is feasible")


@pytest.mark.parametrize("question", QUESTIONS[:3])
@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("f,g/0,2/1,1/2,0/f,g", [3, 0]),
        ("f g/f g/0 2/1 1/2 0", [0, 3]),
        ("f,g/0,2/1,1/2,0/f,g/f,g/0,2/1,1/2,0", [3, 0, 3]),
        ("run,f,g/1,0,2/1,1,1/1,2,0/run,f,g", [3, 0]),
        ("@NFE=9/0 2/1 1/2 0/#/@NFE=9/#", [3, 0]),
    ],
)
def test_one_empty_run_among_several_is_a_fault(tmp_path, text, rows, question):
    (path := tmp_path / "runs").write_text(text.replace("/", "\n").replace("@", "//"), "utf-8")
    proof = {"certificate": solve(FEASIBLE), **question}
    outcome = audit(FEASIBLE, path, set="each", **proof)
    assert (outcome.verdict, [one.rows for one in outcome.sets]) == ("faulty", rows)
    assert "sets correct" in str(outcome)
    assert audit(FEASIBLE, path, set=rows.index(0) + 1, **proof).verdict == "faulty"
    assert audit(FEASIBLE, path, set=rows.index(3) + 1, **proof).verdict == "correct"


def test_an_empty_run_is_not_passed_over_by_default(tmp_path):
    (path := tmp_path / "runs").write_text("//NFE=9\n0 2\n1 1\n2 0\n#\n//NFE=9\n#\n", "utf-8")
    with pytest.raises(InputError, match="give --set union"):
        audit(FEASIBLE, path)
    assert audit(FEASIBLE, path, set="union").verdict == "correct"
