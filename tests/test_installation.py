"""The package as users get it: installed outside the checkout."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def run(*words, cwd):
    return subprocess.run(words, cwd=cwd, check=True, capture_output=True, encoding="utf-8").stdout


@pytest.mark.system
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_solves_verifies_and_draws(tmp_path, source):
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "-o", tmp_path, ROOT, cwd=tmp_path)
        (requirement,) = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    run("venv/bin/pip", "install", "-q", requirement, cwd=tmp_path)
    shutil.copy(ROOT / "examples" / "paper.moilfp", tmp_path)
    moilfp = "venv/bin/moilfp"
    run(moilfp, "solve", "paper.moilfp", "--certificate", "proof.jsonl", cwd=tmp_path)
    verdict = run(moilfp, "verify", "proof.jsonl", "--problem", "paper.moilfp", cwd=tmp_path)
    assert verdict.endswith("VERIFIED: every efficient solution, 5 in all\n")
    run(moilfp, "render", "proof.jsonl", "--what", "report", "-o", "report.html", cwd=tmp_path)
    assert "<svg" in (tmp_path / "report.html").read_text(encoding="utf-8")
