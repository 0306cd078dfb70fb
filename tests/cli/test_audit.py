import csv
import io
import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from moilfp_verify import write_problem
from tests.oracle import PAPER_EXAMPLE

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PROBLEM, CLAIMS = EXAMPLES / "paper.json", EXAMPLES / "paper-claims.csv"


def test_json_has_the_rows_in_file_order_and_the_missing_points(moilfp):
    status, out, _ = moilfp("audit", PROBLEM, CLAIMS, "--json")
    data = json.loads(out)
    assert status == 1
    assert [row["verdict"] for row in data["rows"]] == [
        *["efficient"] * 3,
        "dominated",
        "efficient",
    ]
    assert data["rows"][3]["dominated_by"] == {"x": [4, 1], "z": ["0", "0", "-3"]}
    assert data["missing"] == [{"x": [3, 0], "z": ["-1/3", "1", "-3"]}]
    assert data["share"] == 0.8


@pytest.mark.parametrize("name", ["answer.csv", "answer.json", "printed.json"])
def test_what_solve_writes_audits_as_correct(moilfp, tmp_path, name):
    _, printed, _ = moilfp("solve", PROBLEM, "--json", "-o", tmp_path / name)
    (tmp_path / "printed.json").write_text(printed, encoding="utf-8")
    status, out, _ = moilfp("audit", PROBLEM, tmp_path / name, "--ties", "require")
    assert (status, out.splitlines()[-1][:8]) == (0, "CORRECT:")


def test_names_stay_text_in_csv_and_are_read_back(moilfp, tmp_path):
    first = replace(PAPER_EXAMPLE.variables[0], name='=HYPERLINK("a,b")')
    problem = tmp_path / "odd.json"
    write_problem(replace(PAPER_EXAMPLE, variables=(first, PAPER_EXAMPLE.variables[1])), problem)
    moilfp("solve", problem, "-o", answer := tmp_path / "answer.csv")
    assert moilfp("audit", problem, answer)[0] == 0
    answer.write_text(answer.read_text(encoding="utf-8") + "-1,0,0,0,0\n", encoding="utf-8")
    status, out, err = moilfp("audit", problem, answer, "--csv")
    table = list(csv.reader(io.StringIO(out)))
    assert (status, table[-1][2]) == (1, "infeasible") and "FAULTY" in err
    assert not any(cell.startswith("=") for line in table for cell in line)


def test_a_certificate_is_saved_then_reused_and_never_overwritten(moilfp, tmp_path):
    proof = tmp_path / "proof.jsonl"
    first = moilfp("audit", PROBLEM, CLAIMS, "--certificate", proof)
    saved = proof.read_text(encoding="utf-8")
    assert moilfp("audit", PROBLEM, CLAIMS, "--certificate", proof, "--time-limit", 0) == first

    write_problem(replace(PAPER_EXAMPLE, constraints=()), other := tmp_path / "other.json")
    status, _, err = moilfp("audit", other, CLAIMS, "--certificate", proof)
    assert (status, proof.read_text(encoding="utf-8")) == (2, saved) and "another problem" in err

    proof.write_text(forged := saved.replace('"-4/3"', '"-1/3"'), encoding="utf-8")
    status, out, _ = moilfp("audit", PROBLEM, CLAIMS, "--certificate", proof, "--json")
    assert (status, json.loads(out)["verdict"], json.loads(out)["rows"]) == (1, "rejected", [])
    assert proof.read_text(encoding="utf-8") == forged


def test_a_restricted_certificate_exits_3_on_a_true_answer(moilfp, tmp_path):
    moilfp("solve", PROBLEM, "-o", answer := tmp_path / "answer.csv")
    moilfp("solve", PROBLEM, "--require", "z2 >= 2", "--certificate", proof := tmp_path / "part")
    status, out, _ = moilfp("audit", PROBLEM, answer, "--certificate", proof)
    assert status == 3 and "2 undecided rows" in out and "correct" not in out.lower()


def test_outputs_are_checked_first(moilfp, tmp_path):
    (claims := tmp_path / "claims.csv").write_bytes(CLAIMS.read_bytes())
    for flag, path in (("-o", claims), ("--certificate", claims), ("--plot", tmp_path / "a.jpg")):
        assert moilfp("audit", PROBLEM, claims, flag, path)[:2] == (2, "")
    assert claims.read_bytes() == CLAIMS.read_bytes()


def test_the_report_and_the_plot(moilfp, tmp_path):
    files = {"--report": "audit.html", "--plot": "front.pdf", "-o": "audit.txt"}
    flags = [word for flag, name in files.items() for word in (flag, tmp_path / name)]
    status, out, _ = moilfp("audit", PROBLEM, CLAIMS, *flags)
    assert (status, (tmp_path / "audit.txt").read_text(encoding="utf-8")) == (1, out)
    assert "1 faulty row, 1 point missing" in (tmp_path / "audit.html").read_text(encoding="utf-8")
    assert (tmp_path / "front.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.system
def test_the_nsga2_example(tmp_path):
    script = [sys.executable, EXAMPLES / "audit_nsga2.py"]
    out = subprocess.run(
        script, cwd=tmp_path, capture_output=True, encoding="utf-8", check=True
    ).stdout
    runs = [line for line in out.splitlines() if "generations" in line]
    assert len(runs) == 3 and "faulty" in runs[0]
    assert "efficient" in out and "wrong-value" not in out and "infeasible" not in out
    assert (tmp_path / "nsga2.svg").exists()
