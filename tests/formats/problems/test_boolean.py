from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify import InputError, parse_problem, read_problem, solve

OPB = """* #variable= 3 #constraint= 2
min: +4 x10 -1 x2 +2 ~x3 ;
* a comment; with a semicolon
max: 1 x2
  +3 x2;
+1 x10 +2 ~x2 >= 2 ; -1 x3 +1*x2 = -1;
"""
MEANT = "min 4 x10 - x2 + 2 - 2 x3; max 4 x2; x10 - 2 x2 >= 0; x2 - x3 = -1; x2, x3, x10 binary"


@pytest.mark.filterwarnings("error")
def test_opb_is_told_by_its_first_line_or_its_suffix(tmp_path):
    assert parse_problem(OPB) == parse_problem(MEANT)
    (tmp_path / "p.opb").write_text(OPB.partition("\n")[2], encoding="utf-8")
    assert read_problem(tmp_path / "p.opb") == parse_problem(MEANT)


def test_a_lost_constraint_gets_a_note():
    with pytest.warns(UserWarning, match="announces 3 constraints, but the file has 2"):
        parse_problem(OPB.replace("#constraint= 2", "#constraint= 3"))


def test_mcnf_is_told_by_its_soft_clauses():
    problem = parse_problem("c pick one\nh 1 2 0\no1 3 -1 0\no2 2 -2 0\n")
    assert solve(problem).nondominated == ((0, 2), (3, 0))


CLAUSES = st.lists(st.sampled_from([1, 2, 3, -1, -2, -3]), max_size=3)


@pytest.mark.filterwarnings("ignore:each soft clause")
@given(st.lists(CLAUSES, max_size=2), st.lists(st.tuples(st.integers(1, 9), CLAUSES), max_size=3))
def test_each_assignment_is_one_solution_with_the_weight_that_it_breaks(hard, soft):
    hard, soft = [[1, -1, 2, 3], *hard], [(1, [1]), *soft]
    lines = [["h", *clause] for clause in hard] + [["o1", w, *clause] for w, clause in soft]
    problem = parse_problem("\n".join(" ".join(map(str, [*line, 0])) for line in lines))

    def holds(clause, x):
        return any(x[abs(literal) - 1] == (literal > 0) for literal in clause)

    def is_feasible(x):
        gaps = [(c.terms.dot(x) - c.rhs, c.relation) for c in problem.constraints]
        return all(gap >= 0 if relation == ">=" else gap <= 0 for gap, relation in gaps)

    points = filter(is_feasible, product((0, 1), repeat=len(problem.variables)))
    assert [(x[:3], problem.values(x)) for x in points] == [
        (x, (sum(weight for weight, clause in soft if not holds(clause, x)),))
        for x in product((0, 1), repeat=3)
        if all(holds(clause, x) for clause in hard)
    ]


@pytest.mark.parametrize(
    ("format", "text", "message"),
    [
        ("opb", "min: +1 x1 ~x2 ;", "line 1: a product of variables"),
        ("opb", "min: +1 x1 ;\n\n+1 x1 >= 1", "line 3: this statement has no closing"),
        ("opb", "min: +1 x1\nmin: +1 x2 ;", "line 1: expected a term"),
        ("opb", "min: +1 x1 ;\n+1 x1 >= 1\n+1 x2 >= 1 ;", "line 2: .* is neither"),
        ("opb", "min: +1 x1 ;\n+1 x1 > 0 ;", "line 2: .* is neither"),
        ("opb", "min: +1,5 x1 ;", "expected a term"),
        ("opb", "+1 x1 >= 1 ;", "at least one objective"),
        ("mcnf", "o1 3 -1 0\nh 1 2", "line 2: 'h 1 2' is neither"),
        ("mcnf", "o1 3 -1 0 h 1 0", "line 1: .* is neither"),
        ("mcnf", "p wcnf 1 1 9\n9 1 0", "line 1: .* is neither"),
        ("mcnf", "o1 3 -1 0\no3 1 1 0", "objective 2 has no soft clause"),
        ("mcnf", "o999999 3 -1 0", "past the limit of 100 objectives"),
    ],
)
def test_refusals(format, text, message):
    with pytest.raises(InputError, match=message):
        parse_problem(text, format=format)


@pytest.mark.parametrize("format", ["mcnf", None])
def test_an_objectives_number_may_follow_a_space(format):
    problem = parse_problem("h 1 2 0\no 1 3 -1 0\no\t2 5 -2 0\n", format=format)
    assert [problem.values(x) for x in ((1, 0), (0, 1))] == [(3, 0), (0, 5)]


def test_offsets_in_a_comment_get_a_note():
    with pytest.warns(UserWarning, match=r"offsets \(0 -4\)"):
        problem = parse_problem("c objective offsets: ( 0 -4 )\no 1 3 -1 0\no 2 5 -2 0\n")
    assert problem.values((1, 1)) == (3, 5)
