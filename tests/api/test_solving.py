import gc

import networkx
import pytest
import sympy

from moilfp_verify import InputError, generate, load, solve
from tests.oracle import PAPER_ANSWER, PAPER_EXAMPLE

METHODS = ["branch-and-cut", "zones", "enumerate"]


def test_the_result_of_the_papers_example():
    result = solve(PAPER_EXAMPLE)
    assert [s.x for s in result.solutions] == PAPER_ANSWER
    assert all(isinstance(value, sympy.Rational) for s in result.solutions for value in s.z)
    assert (result.ideal, result.nadir) == ((0, 4, 0), (sympy.Rational(-4, 3), 0, -3))
    assert len(result.nondominated) == 5
    assert (result.statistics.nodes, result.statistics.cuts) == (10, 5)
    assert networkx.is_arborescence(result.tree()) and len(result.tree()) == 10
    assert sympy.Rational(32, 7) in result.tableau(0)
    assert all(isinstance(result.tableau(node), sympy.Matrix) for node in range(10))
    with pytest.raises(InputError, match="node 99"):
        result.tableau(99)


@pytest.mark.parametrize("name", ["proof.jsonl", "proof.jsonl.gz"])
@pytest.mark.parametrize("method", METHODS)
def test_the_same_input_gives_the_same_bytes(tmp_path, method, name):
    problem = generate(30 if method == "zones" else 8, 3, 25, objectives=2)
    first, second = (
        solve(problem, method=method, certificate=tmp_path / f"{run}-{name}") for run in "ab"
    )
    assert first.certificate.read_bytes() == second.certificate.read_bytes()
    assert load(first.certificate, problem=problem).solutions == first.solutions


def test_a_temporary_certificate_lives_as_long_as_its_result():
    result = solve(PAPER_EXAMPLE, verify=False)
    path = result.certificate
    assert (result.verdict, path.exists()) == ("unverified", True)
    del result
    gc.collect()
    assert not path.parent.exists()


def test_a_rejected_certificate_loads_with_no_solutions(tmp_path):
    path = tmp_path / "proof.jsonl"
    solve(PAPER_EXAMPLE, certificate=path)
    path.write_text(
        path.read_text(encoding="utf-8").replace('"x":[4,1],"z"', '"x":[4,0],"z"'), encoding="utf-8"
    )
    result = load(path)
    assert (result.verdict, result.complete, result.solutions) == ("rejected", False, ())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "simplex"}, "unknown method"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"jobs": 0}, "--jobs"),
        ({"drive": 4}, "--drive 4"),
        ({"require": "z2 <= 1"}, "z2 is maximised"),
        ({"steer": print, "method": "zones"}, "only branch and cut"),
        ({"certificate": "no/such/folder/proof"}, "cannot write"),
        ({"certificate": "."}, "not a regular file"),
        ({"resume": "no-such-file"}, "cannot read"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        solve(PAPER_EXAMPLE, **options)
