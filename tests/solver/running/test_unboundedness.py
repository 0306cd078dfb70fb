import pytest

from moilfp_verify import InputError, audit, parse_problem, solve
from moilfp_verify.solver.running import unboundedness

pytestmark = pytest.mark.filterwarnings("ignore:no lower bound is stated")

SPARE = "min x; min y; x + y >= 2; spare - x >= 0"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("max x; min y; x - 2 y = 0", r"1 \(z1\) is unbounded: it grows .*\(x = 2, y = 1\)$"),
        ("min x; -inf <= x <= 4", r"is unbounded: it falls .*direction \(x = -1\)$"),
        ("max x/(y + 1); min y", r"1 \(z1\) is unbounded: it grows .*\(x = 1, y = 0\)$"),
        ("max x/(x + 1)", r"never reached: objective 1 .*direction \(x = 1\).* tend to \(1\)"),
        ("min x; min 1/(x + 1)", r"front is infinite.*objective 2 .* tend to \(inf, 0\)"),
        # Each objective has a best value. The front is infinite only where b is 0.
        ("max (x + b)/(x + 1); min b; b <= 1", r"never reached.* tend to \(1, 0\)"),
        (SPARE, r"ties are infinite.*\(x = 0, y = 0, spare = 1\)\. --one-per-point"),
        # Only the best point has endless ties, and both parts of its ratio change.
        ("max (x + 1)/(x + y + 1)", r"ties are infinite.*direction \(x = 1, y = 0\)"),
        ("max 1/(5 - 2 x)", "changes sign"),
    ],
)
def test_an_endless_answer_is_refused_with_its_direction(text, message):
    with pytest.raises(InputError, match=message):
        solve(parse_problem(text))


def test_one_solution_a_point_ends_endless_ties():
    result = solve(parse_problem(SPARE), one_per_point=True)
    assert (result.verdict, len(result.solutions)) == ("verified", 3)


def test_an_audit_of_values_needs_no_ties():
    assert audit(parse_problem(SPARE), [[0, 2], [1, 1], [2, 0]]).verdict == "correct"


def test_an_audit_of_solutions_does_without_endless_ties_unless_they_are_required(tmp_path):
    problem, rows = parse_problem(SPARE), [{"x": x} for x in ([0, 2, 5], [1, 1, 1], [2, 0, 9])]
    assert audit(problem, rows, certificate=tmp_path / "proof").verdict == "correct"
    with pytest.raises(InputError, match=r"--ties require, since the ties are infinite.* = 1\)$"):
        audit(problem, rows, ties="require")


def test_a_gap_covers_an_infinite_front():
    result = solve(parse_problem("max x/(x + 1); min x"), gap="5%")
    assert result.verdict == "verified"
    assert max(s.values[0] for s in result.solutions) * 21 >= 20


def test_a_refusal_does_not_advise_resuming(tmp_path):
    with pytest.raises(InputError, match=r"direction \(x = 1\)$"):
        solve(parse_problem("max x"), certificate=tmp_path / "proof")


def test_an_endless_strip_without_points_is_not_called_unbounded(tune):
    tune(unbounded_nodes=1)
    rows = "x - 3 y + 3 w >= 1; x - 3 y + 3 w <= 2; x - 3 v = 0"
    with pytest.raises(InputError, match=r"cannot settle .* nor ruled out.* Give x an upper bound"):
        solve(parse_problem(f"max x; {rows}"))


def test_a_search_that_keeps_moving_outwards_is_ended(tune, monkeypatch):
    tune(farthest_points=5)
    monkeypatch.setattr(unboundedness, "rising_ray", lambda *_: None)
    with pytest.raises(InputError, match=r"cannot settle .* farther out.* Give x an upper bound$"):
        solve(parse_problem("min x; min 1/(x + 1)"))
