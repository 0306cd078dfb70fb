import pytest

from moilfp_verify import InputError, generate
from moilfp_verify.model.generate import TABLE_6_CLASSES


@pytest.mark.parametrize(
    ("size", "largest"), list(zip(TABLE_6_CLASSES, [(100, 80)] * 2 + [(50, 30)] * 2, strict=True))
)
def test_the_classes_of_table_6(size, largest):
    problems = [generate(*size, seed=seed) for seed in range(20)]
    rows = [row for problem in problems for row in problem.constraints]
    goals = [goal for problem in problems for goal in problem.objectives]
    assert (len(set(problems)), len(rows), len(goals)) == (20, 20 * size[1], 80)
    assert all(row.rhs == sum(row.coefficients) * size[2] // 100 for row in rows)
    assert {a for row in rows for a in row.coefficients} == set(range(1, largest[0] + 1))
    assert {c for g in goals for c in g.numerator + g.denominator} == set(range(1, largest[1] + 1))


def test_a_seed_keeps_its_problem():
    assert str(generate(3, 1, 33, objectives=1)).split("\n")[1:4] == [
        "max (21 x1 + 41 x2 + 33 x3 + 63)/(25 x1 + 39 x2 + 47 x3 + 73)",
        "subject to",
        "  85 x1 + 76 x2 + 43 x3 <= 67",
    ]


@pytest.mark.parametrize("size", [(0, 1, 25), (2.5, 1, 25), (5, 5, 0.25), (10**9, 1, 25)])
def test_refusals(size):
    with pytest.raises(InputError):
        generate(*size)
