"""Each benchmark runs, at its smallest size. No time is judged here."""

import importlib
import subprocess
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

from moilfp_verify import parse_problem, write_problem
from tests.oracle import efficient_solutions

pytestmark = [pytest.mark.system, pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")]

EXAMPLES = Path(__file__).parents[1] / "examples"
PAPER = EXAMPLES / "paper.moilfp"
PROOF = EXAMPLES.parent / "certificates/v1/paper.jsonl"
ROWS = "x + y + w = 6; 2 x - y <= 5; 0 <= x <= 4; 1 <= y <= 5; -1 <= w <= 3"
LINEAR = f"max 3 x + y/2 + 1; min 2 x - w; max y - w; {ROWS}"
RATIOS = f"max (x + 1)/(y + 2); min (x + w)/(-y - 1); min x; {ROWS}"
SMALLEST = {
    "ablation": (["--only", "local search"], "| local search |"),
    "audit_noise": (["--fronts", 1], "rounded x, floats"),
    "audit_printing": (["--fronts", 1], "float32, %f"),
    "audit_scaling": ([PROOF, "--rows", 10, "--repeats", 1], "100 rows"),
    "digits": (["--seeds", 1], "| twins 0 |"),
    "methods": ([PAPER], "| paper | branch-and-cut |"),
    "parallel": (["zones", PAPER], "| paper | zones | verify |"),
    "sparse_scaling": (["--size", 30], "| lot sizing | 300 |"),
    "speed": ([PAPER, "--hard", 0], "On the 1 of these where the better peer needs 0 s or more"),
    "table6": (["--problems", 1, "--classes", 1], "| plain ÷ ours |"),
}


def run(script, *words):
    command = [sys.executable, EXAMPLES / "benchmarks" / f"{script}.py", *words]
    return subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("script", SMALLEST)
def test_it_runs(script):
    words, expected = SMALLEST[script]
    done = run(script, *words)
    assert done.returncode == 0, done.stderr
    assert expected in done.stdout


def test_a_front_is_compared_with_the_listed_one_and_with_another_command(tmp_path):
    for name, front in (("right", "0,0\n1,1"), ("wrong", "0,0")):
        (tmp_path / f"{name}.moilfp").write_text("max x; min x; 0 <= x <= 1", encoding="utf-8")
        (tmp_path / f"{name}.front.csv").write_text(f"z1,z2\n{front}\n", encoding="utf-8")
    other = f"{sys.executable} -m moilfp_verify"
    done = run("speed", *sorted(tmp_path.glob("*.moilfp")), "--no-peers", "--other", other)
    right, wrong = done.stdout.splitlines()[4:6]
    assert right.endswith("| the listed front |") and "ANOTHER" not in right
    assert wrong.endswith("ANOTHER FRONT | NOT THE LISTED FRONT |") and done.returncode == 1


@pytest.fixture
def peers(monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES / "benchmarks")
    return importlib.import_module("peers")


@pytest.mark.parametrize("text", [LINEAR, RATIOS], ids=["linear", "ratios"])
def test_the_peers_find_the_front(text, peers, tmp_path):
    write_problem(problem := parse_problem(text), model := tmp_path / "model.json")
    front = {tuple(map(Fraction, problem.values(x))) for x in efficient_solutions(problem)}
    contest = peers.Contest(model, tmp_path, front, [])
    for peer, step in product(peers.SETTINGS, contest.steps):
        assert peers.front_of(contest.run(peer, "lean", step, 60)) == front


def test_a_stopped_peer_is_scaled_by_its_share_and_a_wrong_point_is_a_note(peers, tmp_path):
    contest = peers.Contest(PAPER, tmp_path, {(v, -v) for v in range(6)}, notes := [])
    output = {"complete": False, "nondominated": [[0, 0], [1, -2]], "strays": 0, "last_found": 1}
    contest.run = lambda *choice: peers.Run(choice[-1], choice[-1], 0, output)
    assert str(contest.timing("HiGHS", trial=3, cap=120)) == "~360.0"
    assert notes == ["HiGHS: stock, points when stopped: 2, points off the front: 1"]
