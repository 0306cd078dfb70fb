"""Files stored in format 2 must open, whole, in every later release."""

import shutil

import pytest

from moilfp_verify import export_vipr, load, render, solve
from tests.released.test_files import V1, digest, verdict_of_the_checker_alone

V2 = V1.with_name("v2")

# The verdict, the question and the number of solutions.
CERTIFICATES = {
    "depots.jsonl.gz": ("verified", "front", 5),
    "depots-gap.jsonl": ("verified", "within-gap", 2),
    "depots-best.jsonl.gz": ("verified", "best", 3),
    "depots-stopped.jsonl": ("incomplete", "front", 1),
    "fleet.jsonl": ("verified", "front", 4),
    "fleet-rows.jsonl": ("verified", "efficient", 1),
}


def test_the_files_are_as_they_were_stored():
    assert digest(V2.iterdir()) == "a8e3df3886cef80f"


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_certificate_verifies_against_its_problem_and_draws(name, tmp_path):
    problem = V2 / ("fleet.moilfp" if name.startswith("fleet") else "depots.moilfp")
    result = load(V2 / name, problem=problem)
    assert (result.verdict, result.question, len(result.solutions)) == CERTIFICATES[name]
    assert verdict_of_the_checker_alone(V2 / name) == result.verdict
    assert "unreadable" not in {status for _, status in result.tree().nodes(data="status")}
    assert render(result, tmp_path / "tree.dot", note=print).verdict == result.verdict


@pytest.mark.parametrize("name", ["depots.jsonl.gz", "fleet.jsonl"])
def test_a_front_exports_a_proof_for_each_zone(name, tmp_path):
    assert len(export_vipr(V2 / name, tmp_path / "proofs")) > len(load(V2 / name).nondominated)


@pytest.mark.parametrize("name", ["depots-stopped.jsonl", "depots-killed.jsonl.journal"])
def test_an_unfinished_run_resumes(name, tmp_path):
    shutil.copyfile(V2 / name, tmp_path / name)
    result = solve(V2 / "depots.moilfp", resume=tmp_path / name.removesuffix(".journal"))
    assert (result.verdict, result.solutions) == (
        "verified",
        load(V2 / "depots.jsonl.gz").solutions,
    )
