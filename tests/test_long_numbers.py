"""Long numbers, under any limit that the caller has set on Python's conversion of digits."""

import gzip
import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from moilfp_verify import InputError, generate, load, parse_problem, read_problem, solve, verify
from moilfp_verify.model.digits import dumps, loads, number_text, read_integer

LOWEST, DEFAULT, NONE = 640, 4300, 0
N = 10**700
# Its variables, values, bounds and multipliers are all too long for the lowest limit.
MODEL = f"""
max r: ({N + 1} a + b)/(b + {N + 3})
min s: a + 1/{N + 7} b + {N}.5
2 a + 3 b <= {2 * N + 7}
{N + 1} b - a <= {N + 1}
b - a >= -{N + 1}
{N} <= a <= {N + 3}; 0 <= b <= 2
"""


@contextmanager
def limit_of(digits):
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(digits)
    try:
        yield
        assert sys.get_int_max_str_digits() == digits
    finally:
        sys.set_int_max_str_digits(before)


@given(st.integers(-99, 99), st.integers(0, 5000), st.integers(-(10**30), 10**30))
def test_the_conversions_agree_with_pythons_own(first, length, last):
    whole = first * 10**length + last
    data, ratio = {"a": [whole, "1", True, None], "b": (2**70,)}, Fraction(whole, 3**length)
    with limit_of(NONE):
        digits, fraction, text = str(whole), str(ratio), json.dumps(data)
    with limit_of(LOWEST):
        assert (number_text(whole), number_text(ratio), dumps(data)) == (digits, fraction, text)
        assert read_integer(digits) == loads(text)["a"][0] == whole


TREES = "tree.svg tree.tex tree.dot tree.graphml account.md"


@pytest.mark.parametrize(
    ("method", "drawn"),
    [
        ("zones", "tree.json solutions.txt"),
        pytest.param("zones", f"{TREES} front.svg report.html", marks=pytest.mark.slow),
        pytest.param("branch-and-cut", f"{TREES} region.svg tableaux.txt", marks=pytest.mark.slow),
    ],
)
def test_every_output_is_the_same_under_the_lowest_limit(
    method, drawn, moilfp, tmp_path, monkeypatch
):
    lines = [
        f"solve p.moilfp --method {method} --certificate c.jsonl -o s.csv",
        "solve p.moilfp --resume c.jsonl -o s.json --decimals 3",
        f"solve p.moilfp --method {method} --require s<={N + 2} -o s.xlsx",
        "verify c.jsonl --json --problem p.moilfp",
        "verify c.jsonl --problem other.moilfp",
        "convert p.moilfp -o p.json",
        "convert p.json",
        "convert other.moilfp -o other.mop",
        "convert other.mop",
        "audit p.json x.csv --certificate c.jsonl -o a.json",
        "audit p.json x.csv --certificate c.jsonl -o a.csv",
        "audit p.json x.csv --certificate c.jsonl --json",
        "export c.jsonl --vipr vipr",
        *(f"render c.jsonl --what {name.partition('.')[0]} -o {name}" for name in drawn.split()),
    ]
    if method == "zones":
        lines += ["solve p.moilfp --best=max(a+b)/3", f"solve p.moilfp --gap 1/{N}"]
    else:
        lines += [
            "bundle c.jsonl -o b.zip",
            "audit p.json x.csv --certificate c.jsonl --report a.html",
        ]
    claims = f"a,b\n{N},0\n{N},2\n{3 * N},1\n{N}.5,0\n"
    other = f"max {N}/3 a; max {N}.25 b; a + b <= {N}; a, b >= 0"

    def outputs(digits):
        (folder := tmp_path / str(digits)).mkdir()
        monkeypatch.chdir(folder)
        for name, text in {"p.moilfp": MODEL, "x.csv": claims, "other.moilfp": other}.items():
            (folder / name).write_text(text, encoding="utf-8")
        with limit_of(digits):
            found = {line: moilfp(*line.split())[:2] for line in lines}
        assert [line for line, (status, _) in found.items() if status not in (0, 1)] == []
        for line in filter(lambda line: line.startswith("solve"), lines):
            status, out = found[line]
            found[line] = status, re.sub(r"[\d.]+ s\b", "", out)
        files = (p for p in folder.rglob("*.*") if p.suffix not in (".zip", ".xlsx"))
        return found | {path.name: path.read_bytes() for path in files}

    wanted, found = outputs(NONE), outputs(LOWEST)
    assert [key for key in wanted if found[key] != wanted[key]] == []


def test_a_rejection_can_cite_any_long_number(tmp_path):
    path, longer = tmp_path / "c.jsonl", str(N * 10)
    for method in ("zones", "branch-and-cut"):
        solve(parse_problem(MODEL), method=method, certificate=tmp_path / method)
        text = (tmp_path / method).read_text(encoding="utf-8")
        starts = [at for at in range(len(text)) if text[at - 1] in '[,:"' and text[at].isdigit()]
        for at in starts:
            path.write_text(text[:at] + longer + text[at:], encoding="utf-8")
            with limit_of(NONE):
                wanted = verify(path, enumerate=False)
            with limit_of(LOWEST):
                found = verify(path, enumerate=False)
                assert str(found).splitlines()[-1].startswith(wanted.verdict.upper())


@pytest.mark.parametrize("limit", [LOWEST, DEFAULT, NONE])
def test_a_certificates_limit_is_the_same_under_any_of_pythons(limit, tmp_path):
    problem, path = parse_problem("max x; 0 <= x <= 1"), tmp_path / "c.jsonl"
    solve(problem, certificate=path)
    text = path.read_text(encoding="utf-8")

    def write(digits):
        stated = text.replace('"run":{', f'"run":{{"seed":-{"9" * digits},')
        path.write_text(stated, encoding="utf-8")

    with limit_of(limit):
        write(100_000)
        assert load(path).verdict == "verified"
        write(100_001)
        with pytest.raises(InputError, match="limit of 100000 digits"):
            verify(path)


def test_a_common_denominator_past_the_limit_is_refused(moilfp, tmp_path):
    terms = " + ".join(f"1/{10**990 + 2 * j + 1} x{j}" for j in range(1, 121))
    path = tmp_path / "long.moilfp.gz"
    path.write_bytes(gzip.compress(f"max {terms}; max x1; x binary".encode()))
    assert len(read_problem(path).variables) == 120
    status, _, error = moilfp("solve", path)
    assert status == 2 and "common denominator" in error and "100,000 digits" in error


def test_threads_solve_under_the_callers_limit_and_never_set_it(monkeypatch):
    terms = " + ".join(f"1/{10**900 + k} x{j}" for j, k in enumerate((1, 3, 7, 9, 13, 19), 1))
    long = parse_problem(f"max {terms}; min x1 + x2 + x3 + x4 + x5 + x6; x binary")
    problems = [long, *(generate(8, 2, 40, objectives=2, binary=True, seed=s) for s in range(3))]
    with limit_of(LOWEST), monkeypatch.context() as patch, ThreadPoolExecutor(4) as pool:
        patch.delattr(sys, "set_int_max_str_digits")
        results = pool.map(lambda problem: solve(problem, method="zones"), problems * 2)
        assert {result.verdict for result in results} == {"verified"}
