import itertools
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from moilfp_verify import InputError, audit, generate, solve
from moilfp_verify.model.problem import Objective, Problem, Variable
from tests.oracle import PAPER_ANSWER, PAPER_EXAMPLE

FRONT = [PAPER_EXAMPLE.values(x) for x in PAPER_ANSWER]
TIED = Problem(
    (Variable("a", 0, 1), Variable("b", 0, 1), Variable("c", 0, 1)),
    (Objective("max", (1, 0, 0), 0, (0, 0, 0), 1), Objective("min", (1, 1, 0), 0, (0, 0, 0), 1)),
)


@pytest.fixture(scope="module")
def judged():
    proof = solve(PAPER_EXAMPLE)
    return lambda claims, **options: audit(PAPER_EXAMPLE, claims, certificate=proof, **options)


def test_an_infeasible_row_says_what_it_breaks_and_by_how_much(judged):
    rows = judged([[5, 0], [-1, -1], ["0.5", 0], [0.9999999, 1e-9]]).rows
    assert [[(v.kind, v.number, v.amount) for v in row.violations] for row in rows] == [
        [("constraint", 2, 2)],
        [("lower", 1, 1), ("lower", 2, 1)],
        [("integrality", 1, Fraction(1, 2))],
        [],
    ]
    assert (rows[3].verdict, rows[3].x) == ("efficient", (1, 0))


def test_values_computed_at_a_noisy_x_are_right(judged):
    noisy = (2.000001, 0.0)
    values = [float(v) for v in PAPER_EXAMPLE.values(list(map(Fraction, noisy)))]
    assert judged([(noisy, values)]).rows[0].verdict == "efficient"


def test_a_coarsely_printed_x_is_not_accused():
    problem = Problem((Variable("a", 1234566, 1234567),), (Objective("max", (1,), 0, (0,), 1),))
    outcome = audit(problem, [{"x": ["1.23457e+06"]}])
    assert (outcome.verdict, outcome.rows[0].verdict) == ("incomplete", "ambiguous")


def test_duplicates_are_faults_unless_allowed(judged):
    outcome = judged(FRONT + FRONT[:1])
    assert (outcome.verdict, outcome.rows[-1].duplicate_of) == ("faulty", "row 1")
    assert judged(FRONT + FRONT[:1], allow_duplicates=True).verdict == "correct"


def test_missing_ties_are_a_fault_only_on_request():
    claims = [[0, 0, 0], [0, 0, 1], [1, 0, 0]]
    outcome = audit(TIED, claims)
    assert (outcome.verdict, [s.x for s in outcome.missing_ties]) == ("correct", [(1, 0, 1)])
    assert audit(TIED, claims, ties="require").verdict == "faulty"
    assert audit(TIED, [*claims, [1, 0, 1]], ties="require").verdict == "correct"
    assert audit(TIED, claims, ties="ignore").result.one_per_point
    with pytest.raises(InputError, match="only values"):
        audit(TIED, [[0, 0]], ties="require")


def test_a_certificate_without_ties_accepts_them_but_cannot_miss_them():
    proof, claims = solve(TIED, one_per_point=True), [[0, 0, 0], [0, 0, 1], [1, 0, 0], [1, 0, 1]]
    assert audit(TIED, claims, certificate=proof).counts == {"efficient": 4}
    assert audit(TIED, claims, certificate=proof, ties="require").verdict == "incomplete"


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
@pytest.mark.parametrize("signs", [(-1, -1, -1), (1, -1, 1)])
def test_the_suggested_options_make_the_answer_correct(judged, order, signs):
    claims = [[signs[i] * point[i] for i in order] for point in FRONT]
    (hint,) = judged(claims).suggestions
    words = hint.partition("with ")[2].partition(", ")[0].split()
    options = {flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True)}
    assert judged(claims, **options).verdict == "correct"


def test_negated_values_beside_their_solutions_are_noticed(judged):
    outcome = judged({"X": np.array(PAPER_ANSWER), "F": -np.array(FRONT, dtype=float)})
    assert outcome.counts == {"wrong-value": 5}
    assert "--negate all" in outcome.suggestions[0]


def test_an_ordinary_fault_gets_no_suggestion(judged):
    assert not judged([*FRONT, (0, 0, -4), (1, 1, 1)]).suggestions


def test_sets_are_audited_each_on_its_own(judged, tmp_path):
    lines = [" ".join(map(str, point)) for point in FRONT]
    (path := tmp_path / "runs.dat").write_text(
        "\n".join([*lines, "", "# next", *lines[:2]]), encoding="utf-8"
    )
    outcome = judged(path)
    assert [(s.verdict, s.found) for s in outcome.sets] == [("correct", 5), ("faulty", 2)]
    assert (outcome.verdict, outcome.counts) == ("faulty", {"efficient": 7})
    assert judged(path, set=1).verdict == "correct"
    assert len(judged(path, set="2").missing) == 3
    assert judged(path, set="union").counts == {"efficient": 5, "duplicate": 2}
    with pytest.raises(InputError, match="from 1 to 2"):
        judged(path, set=3)


def test_a_stray_empty_line_is_named_and_not_held_against_the_answer(judged, tmp_path):
    lines = [" ".join(map(str, point)) for point in FRONT]
    (path := tmp_path / "front.txt").write_text(
        "\n".join([*lines[:2], "", *lines[2:]]), encoding="utf-8"
    )
    with pytest.raises(InputError, match="--set union"):
        judged(path)
    assert judged(path, set="union").verdict == "correct"


def test_a_stopped_search_proves_some_faults_and_never_correctness():
    problem = generate(15, 5, 2, seed=1)
    truth = solve(problem, method="enumerate")
    outcome = audit(problem, truth, method="branch-and-cut", time_limit=0)
    assert outcome.verdict == outcome.report.verdict == "incomplete"
    assert set(outcome.counts) <= {"undecided", "efficient"} and outcome.share is None
    outside = audit(problem, [{"x": [-1] * 15}], certificate=outcome.result)
    assert (outside.verdict, outside.counts) == ("faulty", {"infeasible": 1})


def test_an_unchecked_result_is_checked_and_another_problems_is_refused():
    unchecked = solve(PAPER_EXAMPLE, verify=False)
    assert audit(PAPER_EXAMPLE, FRONT, certificate=unchecked).report.verdict == "verified"
    other = replace(PAPER_EXAMPLE, constraints=PAPER_EXAMPLE.constraints[:1])
    with pytest.raises(InputError, match="another problem"):
        audit(other, FRONT, certificate=solve(PAPER_EXAMPLE))


def test_no_claims_miss_every_point(judged):
    outcome = judged([])
    assert (outcome.verdict, len(outcome.missing), outcome.share) == ("faulty", 5, 0)
