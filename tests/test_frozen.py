"""Files stored with a release must open, whole, in every later one."""

import hashlib
import shutil
from pathlib import Path

import pytest

from moilfp_verify import load, read_problem, solve

V1 = Path(__file__).resolve().parents[1] / "certificates" / "v1"
CERTIFICATES = {
    "paper.jsonl": ("verified", 5),
    "paper-zones.jsonl": ("verified", 5),
    "paper-enumerate.jsonl": ("verified", 5),
    "paper-required.jsonl": ("verified", 3),
    "paper-steered.jsonl": ("incomplete", 5),
    "power.jsonl": ("verified", 7),
    "workshop.jsonl": ("verified", 12),
    "workshop-zones.jsonl.gz": ("verified", 12),
}


def test_the_files_are_as_they_were_released():
    assert {path.name for path in V1.glob("*.jsonl*")} == set(CERTIFICATES)
    content = b"".join(path.read_bytes() for path in sorted(V1.iterdir()))
    assert hashlib.sha256(content).hexdigest()[:16] == "acdda65186035285"


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_certificate_verifies_against_its_problem_and_opens(name):
    problem = V1 / f"{name.split('.')[0].split('-')[0]}.moilfp"
    result = load(V1 / name, problem=problem)
    assert (result.verdict, len(result.solutions)) == CERTIFICATES[name]
    assert result.report.enumerated
    assert len(result.tree()) > 0


def test_both_problem_formats_open():
    assert read_problem(V1 / "paper.json") == read_problem(V1 / "paper.moilfp")


def test_an_incomplete_certificate_resumes(tmp_path):
    saved = shutil.copy(V1 / "paper-steered.jsonl", tmp_path)
    assert solve(V1 / "paper.json", resume=saved).verdict == "verified"
