"""The hint on variables whose columns are in another order."""

import random

import pytest

from moilfp_verify import audit, generate, parse_problem, solve
from tests.oracle import efficient_solutions

PROBLEM = parse_problem("max 3a + b; max 2b - a; a + 2b <= 6; 0 <= a, b <= 6")
FRONT = list(efficient_solutions(PROBLEM))


@pytest.mark.parametrize("with_values", [False, True])
def test_the_hint_names_columns_that_make_the_answer_correct(tmp_path, with_values):
    rows = [(b, a, *PROBLEM.values((a, b))[: 2 * with_values]) for a, b in FRONT]
    lines = [("a", "b", "z1", "z2")[: len(rows[0])], *rows]
    path = tmp_path / "claims.csv"
    path.write_text("\n".join(",".join(map(str, line)) for line in lines), encoding="utf-8")
    (hint,) = audit(PROBLEM, path).suggestions
    assert hint.startswith("the variables a, b look swapped: with --columns b,a")
    columns = hint.partition("--columns ")[2].partition(", ")[0]
    assert audit(PROBLEM, path, columns=columns).verdict == "correct"


@pytest.mark.parametrize("how", ["pair", "text", "shuffled"])
def test_other_orders_of_many_variables_are_noticed(how):
    problem = generate(12, 2, 20, objectives=3, binary=True, seed=2)
    proof, order = solve(problem, one_per_point=True), list(range(12))
    if how == "pair":
        order[2], order[7] = 7, 2
    elif how == "text":
        order.sort(key=problem.variable_names.__getitem__)
    else:
        random.Random(1).shuffle(order)
    rows = [{"x": [one.x[j] for j in order], "z": one.values} for one in proof.solutions]
    hints = audit(problem, rows, certificate=proof).suggestions
    assert len(hints) == 1 and "look swapped: read as" in hints[0]


def test_one_wrong_row_is_no_sign_of_a_swap():
    assert not audit(
        PROBLEM, [{"x": x} for x in [*(x for x in FRONT if x != (0, 3)), (3, 0)]]
    ).suggestions
