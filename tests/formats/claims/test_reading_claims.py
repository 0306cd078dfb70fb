import gzip
import io
import lzma
import random
import zipfile
from dataclasses import replace
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify.errors import InputError
from moilfp_verify.formats import decoding
from moilfp_verify.formats.claims import records, workbook
from moilfp_verify.formats.claims.reading import parse_claims, read_claims
from moilfp_verify.formats.claims.records import Reading
from moilfp_verify.formats.solutions import write_solutions
from moilfp_verify.model.problem import Objective, Problem, Variable
from tests.oracle import PAPER_EXAMPLE

PROBLEM = Problem(
    tuple(Variable(name) for name in ("a", "b", "c", "d#1")),
    (
        Objective("max", (5, 0, 0, 1234), 0, (0,) * 4, 2, "coût"),
        Objective("max", (0, -7, 3, 0), 0, (0,) * 4, 1, "risk level"),
    ),
)
X, Z = [(1, 1, 0, 0), (0, 0, 1, 1)], [(Fraction(5, 2), -7), (617, 3)]
VECTORS, BOTH = [(None, z) for z in Z], list(zip(X, Z, strict=True))
SOLUTIONS = [(x, None) for x in X]

TEXTS = [
    ("coût,risk level\n2.5,-7\n617,3", VECTORS),
    ('Front of run 3\n\n" RISK  Level ";COÛT\n−7;2,5\n;\n3;617\n', VECTORS),
    ("sep=;\nf2;f1\n-7;5/2\n3;617", VECTORS),
    ("obj0,obj1,cpu\n2.5,-7,0.01\n617,3,00:02", VECTORS),
    (",1,2\n1,2.5,-7\n2,617,3", VECTORS),
    ("0\t2.5\t-7\t\n1\t617\t3\t\n", VECTORS),
    ('"V1" "V2"\n"1" 2.5 -7\n"2" 617 3', VECTORS),
    ("1 246,000;581,000", [(None, (1246, 581))]),
    ("1.234.567;2.500", [(None, (1234567, 2500))]),
    ("  2,5   -7\n617,0    3", VECTORS),
    ("# z2 z1\n-7 2.5e0 # best\n3 6.17E+02", VECTORS),
    ("array([[  2.5,  -7. ],\n       [617. ,   3. ]])", VECTORS),
    ("F = [[2.5, -7],\n     [617, 3]]", VECTORS),
    ('{"f2":{"0":-7,"1":3},"f1":{"1":617,"0":2.5}}', VECTORS),
    ('{"columns":["f2","f1"],"index":[0,1],"data":[[-7,2.5],[3,617]]}', VECTORS),
    ("(2.5, -7)\n(617, 3)", VECTORS),
    ("[[  2.5  -7. ]\n [617.    3. ]]", VECTORS),
    ("[[  2.5  -7. ]\n [ 617.    3. ]]", VECTORS),
    ("0,1\n2.5,-7.0\n617.0,3.0", VECTORS),
    ("0,1\n2.5,-7", [(None, (0, 1)), VECTORS[0]]),
    ("0.03\n2\n2.5 -7\n617 3", VECTORS),
    ("2.5 -7\n\n617 3\n", VECTORS),
    ("\nUsing improved algorithm\n2.5 \t-7\t\n617\t3\t\n\n---\n 2 Solutions found\n", VECTORS),
    ("PolySCIP Status: Solved\n[ 2.5 -7 ] a=1 b=1 \n[ 617 3 ] d#1=1 c=1 \n", BOTH),
    ("[ 2.5 -7 ] \n[ 617 3 ] \n", VECTORS),
    ("a=1 b=1\nc=1 d#1=1", SOLUTIONS),
    ("2.5 -7 1100\n617 3 0011", BOTH),
    ("1,1,0,0\n0,0,1,1", SOLUTIONS),
    ("1,1,0,0,2.5,-7\n0,0,1,1,617,3", BOTH),
    ("2.5,-7,1,1,0,0\n617,3,0,0,1,1", BOTH),
    ("F1,x3,x2,x1,x0,F0\n-7,0,0,1,1,2.5\n3,1,1,0,0,617", BOTH),
    ('[{"Y": [2.5, -7], "X": [1, 1, 0, 0]}, {"Y": [617.0, 3], "X": [0, 0, 1, 1]}]', BOTH),
    ('{"F": [[2.5, -7], [617, 3]], "X": [[1, 1, 0, 0], [0, 0, 1, 1]]}', BOTH),
    ('{"z": ["5/2", -7]}\n{"z": {"risk level": 3, "coût": 617}}', VECTORS),
    ('{"objectives": ["risk level", "coût"], "solutions": [{"z": [-7, 2.5]}]}', VECTORS[:1]),
    ('[{"z2": -7, "z1": 2.5}, {"z1": 617, "z2": 3}]', VECTORS),
    ("[[2.5, -7], [617, 3]]", VECTORS),
    ("coût,risk level\n", []),
]


def plain(claims):
    return [tuple(part and tuple(n.value for n in part) for part in (c.x, c.z)) for c in claims]


def read(source, **options):
    return plain(read_claims(Reading(PROBLEM, **options), source))


def xlsx(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def repacked(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        for name, data in parts.items():
            new.writestr(name, change(data) if "worksheets/" in name else data)
    return packed.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (path := tmp_path / "claims").write_bytes(content)
        return path

    return save


@pytest.mark.parametrize(("text", "expected"), TEXTS)
def test_layouts(text, expected):
    claims = parse_claims(Reading(PROBLEM), text)
    assert plain(claims) == expected
    assert all(claim.set == 1 for claim in claims)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress, lzma.compress])
def test_encodings_and_compression(saved, encoding, pack):
    assert read(saved(pack("risk level,coût\r\n-7,2.5\r\n3,617\r\n".encode(encoding)))) == VECTORS


@pytest.mark.parametrize(
    ("text", "sets"),
    [
        ("5 6\n7 8\n\n\n5 6", [1, 1, 2]),
        ("5 6 1\n7 8 1\n5 6 2", [1, 1, 2]),
        ("seed,z1,z2\n9,5,6\n4,7,8\n9,5,6", [1, 2, 1]),
        ("5,6\n7,8\n\n5,6", [1, 1, 1]),
    ],
)
def test_sets(text, sets):
    assert [claim.set for claim in parse_claims(Reading(PROBLEM), text)] == sets


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("no answer today", "no rows of numbers"),
        ("2.5,7x\n617,3", "line 1, column 2: '7x' is not a number"),
        ("#DIV/0!,7\n617,3", "line 1, column 1"),
        ("2.5,nan\n617,3", "'nan' is not a number"),
        ("2.5,7\n617", "line 2: '617' has 1 values"),
        ("z1,z2\n01-Mar,3", "is a date"),
        ("2.5 7 0.01\n617 3 0.02", "--columns"),
        ("a,b,z1,z2\n1,1,2,3", "no column for c, d#1"),
        ("z1,z2,z1\n1,2,3", "--columns"),
        ("z1\tz2\n1,234\t3", "--decimal"),
        ("z1;z2\n2,5;0.5", "has a point"),
        ("1e999999999 2", "past the limit"),
        ("9" * 5000 + " 2", "past the limit"),
        ("1/0 2", "divides by zero"),
        ("[ 1 2 ] e=1", "names no variable"),
        ("[ 1 2 ]\nRay = [ 1 0 ]", "unbounded"),
        ('[{"z": [1, 2], "xx": [1, 1, 0, 0]}]', "unknown key 'xx'"),
        ('[{"z1": 1, "z2": 2, "e": 3}]', "unknown key 'e'"),
        ('{"solutons": [{"z": [1, 2]}]}', "unknown key 'solutons'"),
        ('[{"z": [1, 2, 3]}]', "2 in all, but found 3"),
        ("[" * 10_000, "nested past the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_claims_are_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_claims(Reading(PROBLEM), text)


def test_options_settle_what_the_file_cannot(saved):
    assert read(saved(b"-7 0.1 2.5\n3 0.2 617"), columns=["z2", "skip", "coût"]) == VECTORS
    assert read(saved(b"1,1,0,0,9"), columns=["x", "skip"]) == SOLUTIONS[:1]
    assert read(saved(b"0,1\n2.5,-7\n617,3"), header=True) == VECTORS
    assert read(saved(b"1,234\t3"), decimal="point") == [(None, (1234, 3))]
    assert read(saved(b"1,234\t3"), decimal="comma") == [(None, (Fraction("1.234"), 3))]


def test_lists_and_arrays():
    assert read(Z) == read(np.array(Z, dtype=float)) == read(iter(Z)) == VECTORS
    assert read(BOTH) == read({"X": np.array(X, dtype=bool), "F": Z}) == BOTH
    assert read((np.array(X), np.array(Z, dtype=float))) == BOTH
    assert read(Z[0]) == VECTORS[:1]
    for bad in (None, 5, [[1, 2], [3]], [[1, None]], np.zeros((2, 2, 2)), [[1j, 2]], b"1,2"):
        with pytest.raises(InputError):
            read(bad)


def test_sheets(saved):
    front = [["Front"], [], [None, None, 1, 2], [None, 0, 2.5, -7], [None, 1, "617", 3]]
    assert read(saved(xlsx(payoff_table=[[1, 2]], unique_pareto_sols=front))) == VECTORS
    assert read(saved(xlsx(notes=[["Read me"]], mine=front))) == VECTORS
    path = saved(xlsx(first=[[1, 2]], second=front))
    assert read(path, sheet="Second") == read(path, sheet=2) == VECTORS
    with pytest.raises(InputError, match="--sheet from first, second"):
        read(path)
    with pytest.raises(InputError, match="row 2: a formula has no stored value"):
        read(saved(xlsx(first=[[1, 2], ["=A1", "=B1"]])))


def test_limits(saved, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 2**20)
    monkeypatch.setattr(decoding, "MAX_BYTES", 2**24)
    monkeypatch.setattr(records, "MAX_ROWS", 1000)
    book = xlsx(first=[[1, 2]])
    for content, cause in [
        (repacked(book, lambda data: data + b" " * 2**21), "MiB unpacked"),
        (repacked(book, lambda data: b'<!DOCTYPE a [<!ENTITY b "c">]>' + data), "entities"),
        (repacked(book, lambda data: data.replace(b'r="1"', b'r="999999999"')), "1,000 rows"),
        (lzma.compress(b" " * 2**25, preset=0), "MiB, unpacked"),
        (b"1 2\n" * 1001, "1,000 rows"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(saved(content))


@given(
    st.lists(
        st.tuples(st.tuples(*[st.integers()] * 4), st.tuples(*[st.fractions()] * 2)), max_size=4
    ),
    st.sampled_from(["a", "B", "coût", "z1", "=1+1", "x;y", "12", "time", "#", "# of", 'say "a"']),
    st.sampled_from(["csv", "json"]),
)
def test_written_solutions_read_back(tmp_path_factory, rows, name, suffix):
    problem = replace(PROBLEM, variables=(Variable(name), *PROBLEM.variables[1:]))
    write_solutions(problem, rows, path := tmp_path_factory.mktemp("out") / f"answer.{suffix}")
    assert plain(read_claims(Reading(problem), path)) == rows


def mutated(content, chance):
    pieces = [bytes([byte]) for byte in b'\n\t ,;"#[]{}=/.-e0\xff\0'] + [b"1e999", b"null", b"[]"]
    for _ in range(chance.randint(1, 4)):
        at, other = chance.randrange(len(content) + 1), chance.randrange(len(content) + 1)
        insert = chance.choice([b"", chance.choice(pieces), content[other : other + 9]])
        content = content[:at] + insert + content[at + chance.choice([0, 1, 1, 6]) :]
    return content


@pytest.mark.slow
def test_fuzzing_gives_claims_or_a_clear_error(saved):
    chance, book = random.Random(4), xlsx(first=[["z1", "z2"], [2.5, -7], ["=1", 3]])
    damaged = [mutated(text.encode(), chance) for text, _ in TEXTS for _ in range(80)]
    damaged += [
        mutated(whole, chance) for whole in (book, lzma.compress(b"1 2")) for _ in range(40)
    ]
    damaged += [repacked(book, lambda data: mutated(data, chance)) for _ in range(60)]
    accepted = 0
    for content in damaged:
        try:
            claims = read(saved(content))
        except InputError as error:
            assert "claims: " in str(error) and "\n" not in str(error)
            continue
        accepted += 1
        assert all((x or z) and len(x or X[0]) == 4 and len(z or Z[0]) == 2 for x, z in claims)
    assert 0 < accepted < len(damaged)


@pytest.mark.parametrize("header", [",0,1", "id,p,q"])
def test_an_index_does_not_make_up_the_number_of_objectives(header, tmp_path):
    (path := tmp_path / "claims.csv").write_text(f"{header}\n0,4,1\n1,3,0\n", encoding="utf-8")
    claims = read_claims(Reading(PAPER_EXAMPLE), path, None)
    assert [([one.value for one in c.x], c.z) for c in claims] == [([4, 1], None), ([3, 0], None)]
