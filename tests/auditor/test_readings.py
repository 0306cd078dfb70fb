"""Files that can be read in more than one way, and the options that settle them."""

import re
import shlex
from fractions import Fraction

import numpy as np
import pytest

from moilfp_verify import InputError, audit, parse_problem, solve
from moilfp_verify.model.problem import Definition, with_eliminated
from moilfp_verify.model.sparse import SparseVector

SUM = parse_problem("max a\nmax b\na + b <= 2\na, b >= 0")
SCALED = parse_problem("max 2a\nmax 3b\na + b <= 2\na, b >= 0")
THOUSANDS = parse_problem("max 1000 a + 234\nmax 1000 b + 567\na + b <= 2\na, b >= 0")
CALLED_Z = parse_problem("max 3 z1 + z2\nmax z2 - z1\nz1 + z2 <= 2\nz1, z2 >= 0")


@pytest.fixture
def audited(tmp_path):
    def run(problem, text, name="claims.csv", **options):
        (path := tmp_path / name).write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return audit(problem, path, method="enumerate", **options)

    return run


def options_in(flags):
    words = re.sub("--(no-)?header", lambda m: f"--header {not m[1]}", flags)
    words = [{"True": True, "False": False}.get(word, word) for word in shlex.split(words)]
    return {flag[2:]: value for flag, value in zip(words[::2], words[1::2], strict=True)}


@pytest.mark.parametrize(
    ("problem", "text", "flags"),
    [
        (THOUSANDS, "z1;z2 / 234;2.567 / 1.234;1.567 / 2.234;567", "--decimal comma"),
        (THOUSANDS, "234\t2.567 / 1.234\t1.567 / 2.234\t567", "--decimal comma"),
        (THOUSANDS, "234;2,567 / 1,234;1,567 / 2,234;567", "--decimal point"),
        (SUM, "run,z1,z2 / 1,0,2 / 2,1,1 / 3,2,0", "--set union"),
        (SUM, "z1,z2 / 0,2 / 1,1 / 2,0 / z1,z2 / 2,0 / 1,1 / 0,2", "--set each"),
        (SUM, "0,2 / 1,1 / 2,0 /  / 2,0 / 1,1 / 0,2", "--set each"),
        (SUM, "0,1 / 0,2 / 1,1 / 2,0", "--header"),
        (SCALED, "0,2 / 1,1 / 2,0", "--columns x"),
        (SCALED, "X1,X2 / 0,6 / 2,3 / 4,0", "--columns z"),
        (SCALED, "y1,y2 / 0,2 / 1,1 / 2,0", "--columns x"),
        (SCALED, "a,b,gap,nodes / 0,2,0,7 / 1,1,0,9 / 2,0,0,4", "--columns x,skip,skip"),
        (CALLED_Z, "z1,z2 / 2,2 / 4,0 / 6,-2", "--columns z"),
        (
            THOUSANDS,
            "run;z1;z2 / 1;234;2.567 / 2;1.234;1.567 / 3;2.234;567",
            "--decimal comma --set union",
        ),
    ],
)
def test_the_audit_asks_where_the_reading_decides(audited, problem, text, flags):
    with pytest.raises(InputError, match="the verdict depends on it") as asked:
        audited(problem, text)
    other, usual = re.search("give (.*) if that is meant, or else (.*)", str(asked.value)).groups()
    assert other == flags
    assert audited(problem, text, **options_in(other)).verdict == "correct"
    assert audited(problem, text, **options_in(usual)).verdict == "faulty"


def test_a_generator_is_read_both_ways():
    with pytest.raises(InputError, match="--columns x"):
        audit(SCALED, ([a, 2 - a] for a in range(3)))


def test_an_answer_that_is_faulty_either_way_gets_a_hint(audited):
    outcome = audited(SCALED, "0,2 / 1,1")
    assert outcome.verdict == "faulty"
    assert "with --columns x, 2 of 2 rows would be efficient and the answer faulty" in str(outcome)


@pytest.mark.parametrize(
    ("problem", "text", "options"),
    [
        (SCALED, '"V1","V2" / 0,6 / 2,3 / 4,0', {}),
        (SCALED, '"","V1","V2" / "1",0,6 / "2",2,3 / "3",4,0', {}),
        (CALLED_Z, "2,2 / 4,0 / 6,-2", {"columns": "z"}),
        (CALLED_Z, "2,2,0,2 / 4,0,1,1 / 6,-2,2,0", {"columns": "z,x"}),
        (CALLED_Z, "2,2 / 0,4 / -2,6", {"columns": "2,1"}),
        (CALLED_Z, "2,2 / 0,4 / -2,6", {"columns": "z", "order": "Z2,1"}),
    ],
)
def test_names_that_mislead(audited, problem, text, options):
    assert audited(problem, text, **options).verdict == "correct"


def test_no_row_is_dropped_in_silence(audited):
    assert audited(SUM, "0,1 / 0,1 / 0,2 / 1,1 / 2,0", header=True).counts["dominated"] == 1
    assert "line 2" in audited(SUM, "0,2 / # 0,1 / 1,1 / 2,0").notes[0]
    assert "line 1" in audited(SUM, "n/a,n/a / 0,2 / 1,1 / 2,0", columns="z").notes[0]
    for text in (
        "0 2 / 1 1 / 2 0 / --- / 3 Solutions found / 0 1",
        "0 1 / [ 0 2 ] / [ 1 1 ] / [ 2 0 ]",
        '{"solutions": [[0, 2], [1, 1], [2, 0]], "objectives": [[0, 1], [1, 1], [2, 0]]}',
    ):
        with pytest.raises(InputError, match=r"line [16]: |unknown key 'objectives'"):
            audited(SUM, text)


def test_an_arrays_named_columns_are_read_by_name():
    array = np.array([(6, 0), (3, 2), (0, 4)], dtype=[("z2", int), ("z1", int)])
    assert audit(SCALED, array).verdict == "correct"


@pytest.mark.parametrize(
    ("rows", "x", "is_a_hair"),
    [
        ("0.3333333333333333 a + 0.3333333333333333 b >= 1", [1, 2], True),
        ("0.3333333333333333 a + 0.3333333333333333 b >= 1", [1, 1], False),
        ("0.10000000000000001 a + 0.2 b <= 0.5", [1, 2], True),
        ("0.333 a + 0.333 b >= 1", [1, 2], False),
        ("a + 0.6666666666666666 b >= 2\nb <= 2", [0, 3], False),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_row_infeasible_by_a_rounded_fraction_says_so(rows, x, is_a_hair):
    problem = parse_problem(f"min a\nmin b\n{rows}\n0 <= a <= 3\n0 <= b <= 3")
    outcome = audit(problem, [{"x": x}], method="enumerate")
    assert outcome.rows[0].verdict == "infeasible"
    assert ("--dialect decimals=fractions" in str(outcome)) == is_a_hair


@pytest.fixture(scope="module")
def with_continuous():
    """As if the model had been: max f2, max f1, with a slack called time and a fixed variable."""
    problem = parse_problem("max first: 0.5 a\nmax second: 3 b + 1\na + b <= 2\na, b >= 0")
    rows = {"f2": (Fraction(1, 2), 0, 0), "f1": (0, 3, 1), "time": (-1, 0, 5), "one": (0, 0, 1)}
    definitions = [Definition(n, SparseVector.from_dense(r[:2]), r[2]) for n, r in rows.items()]
    return with_eliminated(problem, definitions), solve(problem)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,time / 0,2,5 / 1,1,@4 / 2,0,3",
        "a,b,f1 / 0,2,7 / 1,1,@4 / 2,0,1",
        "a,b,time,one / 0,2,5,1 / 1,1,@3.9999999,1 / 2,0,3,1",
        "f1,f2,b,a / 7,0,2,0 / @4,0.5,1,1 / 1,1,0,2",
        "first,second,f1 / 0,7,7 / 0.5,4,@4 / 1,1,1",
        "f1,f2,one / 7,0,1 / 4,0.5,@1 / 1,1,1",
        "first,f1,one / 0,7,1 / 0.5,4,@1 / 1,1,1",
        "[ 0 7 ] b=2 time=5 / [ 0.5 4 ] a=1 b=1 time=@4 / [ 1 1 ] a=2 time=3",
        "b=2 f1=7 / a=1 b=1 f1=@4 f2=0.5 / a=2 f2=1 f1=1",
        '[{"x": [0, 2]}, {"x": {"a": 1, "b": 1, "time": @4}}, {"x": [2, 0], "one": 1}]',
        '[{"z": {"f1": 7, "f2": 0}}, {"x": [1, 1], "f1": @4}, {"x": {"f1": 1, "f2": 1}}]',
        '{"a": [0, 1, 2], "b": [2, 1, 0], "time": [5, @4, 3]}',
        '{"variables": ["time", "b", "a"], "solutions": [{"x": [5, 2, 0]}, {"x": [@4, 1, 1]}, '
        '{"x": [3, 0, 2]}]}',
    ],
)
def test_eliminated_variables_are_read_and_checked(audited, with_continuous, text):
    problem, proof = with_continuous
    assert audited(problem, text.replace("@", ""), certificate=proof).verdict == "correct"
    wrong = audited(problem, text.replace("@", "1"), certificate=proof)
    assert [row.verdict for row in wrong.rows] == ["efficient", "wrong-value", "efficient"]


def test_a_slack_without_x_is_said_to_be_unchecked(audited, with_continuous):
    problem, proof = with_continuous
    outcome = audited(problem, "7,0,9 / 4,0.5,9 / 1,1,9", certificate=proof, columns="f1,f2,time")
    assert outcome.verdict == "correct"
    assert outcome.notes == ("without x, the values of time cannot be checked",)


def test_unnamed_slacks_are_not_held_against_the_objectives(audited):
    slacks = [Definition(f"s{j}", SparseVector.from_items(2, [(j, -1)]), 9) for j in range(2)]
    problem, text = with_eliminated(SCALED, slacks), "2,0,7,9 / 1,1,8,8 / 0,2,9,7"
    with pytest.raises(InputError, match="give --columns x,s0,s1 if"):
        audited(problem, text)
    assert audited(problem, text, columns="x,s0,s1").verdict == "correct"


@pytest.mark.parametrize("size", ["3 2", "2 3"])
def test_a_first_row_that_may_give_the_size_is_asked_about(tmp_path, size):
    problem, path = parse_problem("max 1000 a; min a; 1 <= a <= 3"), tmp_path / "front.txt"
    path.write_text(f"{size}\n1000 1\n2000 2\n3000 3\n", encoding="utf-8")
    with pytest.raises(InputError, match=r"line 1 may count the rows and columns.*--header"):
        audit(problem, path)
    assert audit(problem, path, header=True).verdict == "correct"
    assert audit(problem, path, header=False).verdict == "faulty"
