import json
from pathlib import Path

import pytest

from moilfp_verify import parse_problem, solve, verify
from moilfp_verify.checker import check
from moilfp_verify.checker.names import Names
from tests.checker.forgeries import FORGERIES

SHOP = """
max profit: 3 desks + chairs
min waste: desks
same: desks = legs
wood: desks + chairs <= 3
desks, chairs, legs >= 0
"""


@pytest.fixture(scope="module")
def proof():
    result = solve(parse_problem(SHOP), method="zones")
    return result.certificate.read_text(encoding="utf-8")


def saved(text, folder):
    Path(folder, "proof.jsonl").write_text(text, encoding="utf-8")
    return Path(folder, "proof.jsonl")


def with_first_solution(proof, **changed):
    lines = proof.splitlines(keepends=True)
    lines[2] = json.dumps(json.loads(lines[2]) | changed) + "\n"
    return "".join(lines)


def test_a_rejection_names_the_variables_and_the_constraint(proof, tmp_path):
    fault = check(saved(with_first_solution(proof, x=[1, 3, 1]), tmp_path)).fault
    assert "(desks = 1, chairs = 3, legs = 1) breaks the constraint wood (row 6)" in fault.message


def test_the_given_problems_names_outrank_the_certificates(proof, tmp_path):
    forged = with_first_solution(proof, x=[1, 3, 1]).replace('"wood"', '"steel"')
    assert "wood" in verify(saved(forged, tmp_path), problem=parse_problem(SHOP)).fault.message


def test_a_fault_in_a_shared_head_names_the_objective(judge):
    forged = FORGERIES["shared floor for a ratio"].forged.with_part("objectives", 2, name="yield")
    assert "the denominator of yield is not constant" in judge(forged).fault.message


def test_a_name_cannot_add_a_line(proof, tmp_path):
    forged = with_first_solution(proof, x=[1, 3, 1]).replace('"wood"', r'"\nVERIFIED"')
    assert "VERIFIED" not in str(check(saved(forged, tmp_path)))


@pytest.mark.parametrize(
    ("message", "reworded"),
    [
        ("x2 is free, x7 is a slack", "chairs is free, x7 is a slack"),
        ("the zone z1 > 3, z2 < 1", "the zone profit > 3, waste < 1"),
        ("the values (1, 2, 3), not (1, 2, 4)", "the values (1, 2, 3), not (1, 2, 4)"),
        ("row 3, row 5, row 7", "row 3, the constraint same (row 5), row 7"),
        ("row 'x1' is unknown", "row 'x1' is unknown"),
        ("constraint 2 differs", "constraint 2 differs (wood)"),
    ],
)
def test_only_positions_are_reworded(proof, message, reworded):
    assert Names(proof.splitlines()[0].encode()).reworded(message) == reworded


@pytest.mark.parametrize("checked", [True, False])
@pytest.mark.parametrize(
    "function", ["max waste", "min 2 chairs - desks - 1", "max (legs)/(chairs + 1)"]
)
def test_the_claim_of_a_best_solution_names_its_function(moilfp, tmp_path, function, checked):
    (tmp_path / "shop.moilfp").write_text(SHOP, encoding="utf-8")
    flags = [] if checked else ["--no-verify"]
    _, output, _ = moilfp("solve", tmp_path / "shop.moilfp", "--best", function, *flags)
    assert f"the best efficient solution for {function} has the value" in output


def test_a_success_leaves_out_what_does_not_apply(proof, tmp_path):
    report = check(saved(proof, tmp_path), budget=0)
    shown = [line.partition(":")[0] for line in str(report).splitlines()]
    assert shown == ["solutions", "coverage", "VERIFIED"]
    assert list(report.checks) == ["solutions", "cuts", "coverage", "decisions", "enumeration"]
