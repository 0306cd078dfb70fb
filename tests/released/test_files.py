"""Files stored with the first release must open, whole, in every later one."""

import hashlib
import itertools
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from moilfp_verify import (
    InputError,
    checker,
    export_vipr,
    load,
    read_problem,
    render,
    solve,
    verify,
)

HERE = Path(__file__).resolve().parent
V1, UNFINISHED = HERE.parents[1] / "certificates" / "v1", HERE / "unfinished"
LINEAR, RATIOS = UNFINISHED / "linear.moilfp", UNFINISHED / "ratios.json"

# The problem, the verdict and the number of solutions.
CERTIFICATES = {
    V1 / "paper.jsonl": (V1 / "paper.moilfp", "verified", 5),
    V1 / "paper-zones.jsonl": (V1 / "paper.moilfp", "verified", 5),
    V1 / "paper-enumerate.jsonl": (V1 / "paper.moilfp", "verified", 5),
    V1 / "paper-required.jsonl": (V1 / "paper.moilfp", "verified", 3),
    V1 / "paper-steered.jsonl": (V1 / "paper.moilfp", "incomplete", 5),
    V1 / "power.jsonl": (V1 / "power.moilfp", "verified", 7),
    V1 / "workshop.jsonl": (V1 / "workshop.moilfp", "verified", 12),
    V1 / "workshop-zones.jsonl.gz": (V1 / "workshop.moilfp", "verified", 12),
    UNFINISHED / "branch-and-cut-stopped.jsonl": (RATIOS, "incomplete", 7),
    UNFINISHED / "branch-and-cut-killed.jsonl": (RATIOS, "incomplete", 1),
    UNFINISHED / "enumerate-stopped.jsonl": (LINEAR, "incomplete", 4),
    UNFINISHED / "zones-stopped.jsonl": (LINEAR, "incomplete", 7),
}
# What to resume from, its problem, and how many solutions it had found. A killed run left a
# journal beside that name.
RUNS = {
    "branch-and-cut-stopped.jsonl": (RATIOS, 7),
    "branch-and-cut-killed.jsonl": (RATIOS, 7),
    "enumerate-stopped.jsonl": (LINEAR, 4),
    "enumerate-killed.jsonl.gz": (LINEAR, 4),
    "zones-stopped.jsonl": (LINEAR, 7),
    "zones-killed.jsonl": (RATIOS, 29),
}

each_certificate = pytest.mark.parametrize("path", CERTIFICATES, ids=lambda path: path.name)


def digest(paths):
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(paths))).hexdigest()[:16]


def verdict_of_the_checker_alone(path):
    command = [sys.executable, "-I", "-S", Path(checker.__file__).parent, path]
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert not run.stderr
    return {0: "verified", 1: "rejected", 3: "incomplete"}[run.returncode]


def efficient_by_brute_force(problem):
    """Both problems lie within -1 <= x <= 4, and have inequalities only."""
    sides = [range(v.lower, (4 if v.upper is None else v.upper) + 1) for v in problem.variables]
    signs = [1 if objective.sense == "max" else -1 for objective in problem.objectives]

    def holds(row, x):
        left = sum(a * value for a, value in zip(row.coefficients, x, strict=True))
        return left <= row.rhs if row.relation == "<=" else left >= row.rhs

    gains = {
        x: tuple(sign * z for sign, z in zip(signs, problem.values(x), strict=True))
        for x in itertools.product(*sides)
        if all(holds(row, x) for row in problem.constraints)
    }
    points = set(gains.values())
    best = {
        z
        for z in points
        if not any(w != z and all(a >= b for a, b in zip(w, z, strict=True)) for w in points)
    }
    return [x for x, z in gains.items() if z in best]


def test_the_files_are_as_they_were_released():
    assert {*V1.glob("*.jsonl*"), *UNFINISHED.glob("*.jsonl")} == set(CERTIFICATES)
    assert digest(V1.iterdir()) == "acdda65186035285"
    assert digest(UNFINISHED.iterdir()) == "231b19d7ba1c5736"
    assert digest([HERE / "program.py", *HERE.glob("*output.txt")]) == "2d5a3176658569fa"
    assert digest([HERE / "program_2.py", *HERE.glob("*output-2.txt")]) == "cd876be5032af223"


def test_both_problem_formats_open():
    assert read_problem(V1 / "paper.json") == read_problem(V1 / "paper.moilfp")


@each_certificate
def test_a_certificate_verifies_against_its_problem_and_draws(path, tmp_path):
    problem, verdict, count = CERTIFICATES[path]
    result = load(path, problem=problem)
    assert (result.verdict, len(result.solutions)) == (verdict, count)
    assert result.report.enumerated
    statuses = {status for _, status in result.tree().nodes(data="status")}
    assert "unreadable" not in statuses
    assert ("open" in statuses) == (verdict == "incomplete")
    assert render(path, tmp_path / "tree.tex").verdict == verdict
    assert ("INCOMPLETE" in (tmp_path / "tree.tex").read_text(encoding="utf-8")) == (
        verdict == "incomplete"
    )


@each_certificate
def test_the_checker_alone_gives_the_same_verdict(path):
    assert verdict_of_the_checker_alone(path) == CERTIFICATES[path][1]


@pytest.mark.parametrize(
    "path", [p for p in CERTIFICATES if "verified" in CERTIFICATES[p]], ids=lambda p: p.name
)
def test_a_complete_certificate_exports(path, tmp_path):
    proofs = export_vipr(path, tmp_path / "proofs")
    assert any(proof.name.startswith("zone") for proof in proofs)
    assert all("RTP infeas" in proof.read_text(encoding="utf-8") for proof in proofs)
    assert json.loads((tmp_path / "proofs" / "index.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", sorted(UNFINISHED.glob("*.journal")), ids=lambda path: path.name)
def test_a_journal_draws_but_proves_nothing_until_it_is_resumed(path, tmp_path):
    verdict = render(path, tmp_path / "tree.dot").verdict
    assert verdict == verify(path).verdict == verdict_of_the_checker_alone(path) != "verified"
    assert verdict.upper() in (tmp_path / "tree.dot").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=verdict):
        export_vipr(path, tmp_path / "proofs")


@pytest.mark.parametrize("name", RUNS)
def test_an_unfinished_run_keeps_its_work_and_resumes_to_the_right_answer(name, tmp_path):
    def copy_run():
        for path in UNFINISHED.glob(f"{name}*"):
            shutil.copyfile(path, tmp_path / path.name)
        return tmp_path / name

    problem, found = RUNS[name]
    assert len(solve(problem, resume=copy_run(), time_limit=0, verify=False).solutions) == found
    result = solve(problem, resume=copy_run())
    assert result.verdict == "verified"
    assert name.startswith(result.method)
    assert [s.x for s in result.solutions] == efficient_by_brute_force(result.problem)
    assert export_vipr(result.certificate, tmp_path / "proofs")


def test_a_steered_run_resumes(tmp_path):
    saved = shutil.copy(V1 / "paper-steered.jsonl", tmp_path)
    result = solve(V1 / "paper.json", resume=saved)
    assert (result.verdict, result.solutions) == ("verified", load(V1 / "paper.jsonl").solutions)
