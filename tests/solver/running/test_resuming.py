import errno
import random
import signal
import subprocess
import sys
import time
from dataclasses import replace

import pytest

from moilfp_verify import InputError, generate, load, solve, write_problem
from moilfp_verify.certificate.journal import Journal
from moilfp_verify.files import writing
from tests.oracle import PAPER_EXAMPLE

PROBLEM = generate(9, 3, 33, objectives=3, seed=1)
METHODS = ["branch-and-cut", "zones", "enumerate"]


@pytest.fixture(scope="module")
def answer():
    return [s.x for s in solve(PROBLEM, method="enumerate").solutions]


@pytest.fixture(autouse=True)
def small_trees(tune):
    tune(tree_nodes=20)
    tune(leaf_work=300)


def after(tasks, action):
    calls = iter(range(1, 10**9))
    return lambda progress: progress.stage != "verify" and next(calls) == tasks and action()


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


def crash():
    raise RuntimeError("crash")


def assert_resumes(path, answer, problem=PROBLEM):
    result = solve(problem, resume=path)
    assert (result.verdict, [s.x for s in result.solutions]) == ("verified", answer)
    assert [file.name for file in path.parent.glob("*journal")] == []


@pytest.mark.parametrize("name", ["proof.jsonl", "proof.jsonl.gz"])
@pytest.mark.parametrize("method", METHODS)
def test_ctrl_c_leaves_a_valid_incomplete_certificate_that_resumes(tmp_path, answer, method, name):
    path = tmp_path / name
    first = solve(PROBLEM, method=method, certificate=path, verify=False, progress=after(3, ctrl_c))
    assert (first.verdict, first.stopped_by) == ("incomplete", "interrupted")
    checked = load(path)
    assert checked.verdict == "incomplete"
    assert checked.solutions == first.solutions
    assert {s.x for s in checked.solutions if s.proved} <= set(answer)
    assert solve(PROBLEM, resume=path, progress=after(2, ctrl_c)).verdict == "incomplete"
    assert_resumes(path, answer)


def test_an_incomplete_zone_search_proves_some_solutions(tmp_path, answer):
    tasks = []
    solve(PROBLEM, method="zones", one_per_point=True, verify=False, progress=tasks.append)
    result = solve(PROBLEM, method="zones", verify=False, progress=after(len(tasks) - 3, ctrl_c))
    assert load(result.certificate).solutions == result.solutions
    assert set() < {s.x for s in result.solutions if s.proved} < set(answer)


@pytest.mark.parametrize("name", ["proof.jsonl", "proof.jsonl.gz"])
@pytest.mark.parametrize("method", METHODS)
def test_a_journal_torn_anywhere_resumes(tmp_path, answer, method, name):
    path, journal = tmp_path / name, tmp_path / f"{name}.journal"
    with pytest.raises(RuntimeError):
        solve(
            PROBLEM,
            method=method,
            certificate=path,
            progress=after(12 if method == "zones" else 6, crash),
        )
    saved = journal.read_bytes()
    for length in random.Random(0).sample(range(len(saved) * 2 // 3, len(saved)), 3):
        journal.write_bytes(saved[:length])
        assert_resumes(path, answer)


@pytest.mark.parametrize("method", METHODS)
def test_a_full_disk_gives_a_message_and_resumes(tmp_path, monkeypatch, answer, method):
    write, path = Journal._write, tmp_path / "proof.jsonl"

    def write_half(self, data):
        write(self, data[: len(data) // 2])
        with writing(path):
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(InputError, match=r"No space.*--resume"):
        fill = after(4, lambda: patch.setattr(Journal, "_write", write_half))
        solve(PROBLEM, method=method, certificate=path, progress=fill)
    assert_resumes(path, answer)


@pytest.mark.parametrize(
    ("method", "size", "objectives"), [("branch-and-cut", 14, 3), ("zones", 24, 3)]
)
@pytest.mark.slow
def test_a_process_killed_at_random_moments_resumes(tmp_path, method, size, objectives):
    problem, path = generate(size, 5, 25, objectives=objectives, seed=2), tmp_path / "proof.jsonl"
    unbroken = solve(problem, method="zones", verify=False)
    write_problem(problem, tmp_path / "problem.json")
    journal, chance = tmp_path / "proof.jsonl.journal", random.Random(1)
    script = (
        "from moilfp_verify.solver.parameters import changed\n"
        "from moilfp_verify.cli.main import run\n"
        "with changed(tree_nodes=50): run()"
    )
    kills = 0
    for flag in ("--certificate", "--resume", "--resume"):
        goal = (journal.stat().st_size if journal.exists() else 0) + chance.randrange(8000, 20000)
        words = ["solve", tmp_path / "problem.json", "--method", method, flag, path, "--no-verify"]
        with subprocess.Popen([sys.executable, "-c", script, *words]) as child:
            while (
                child.poll() is None and (journal.stat().st_size if journal.exists() else 0) < goal
            ):
                time.sleep(0.001)
            child.kill()
        kills += journal.exists()
    assert kills
    assert_resumes(path, [s.x for s in unbroken.solutions], problem)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("tasks", [1, 4])
def test_a_journal_of_a_linear_problem_resumes(tmp_path, method, tasks):
    """With no denominator to prove, it may open with solutions and no tree."""
    linear = [replace(o, denominator=(0,) * 9, denominator_constant=1) for o in PROBLEM.objectives]
    problem, path = replace(PROBLEM, objectives=linear), tmp_path / "proof.jsonl"
    with pytest.raises(RuntimeError):
        solve(problem, method=method, certificate=path, progress=after(tasks, crash))
    assert_resumes(path, [s.x for s in solve(problem).solutions], problem)


def test_a_run_stopped_before_it_began_resumes(tmp_path, answer):
    path = tmp_path / "proof.jsonl"
    result = solve(PROBLEM, certificate=path, time_limit=0)
    assert (result.verdict, result.stopped_by, result.solutions) == ("incomplete", "time limit", ())
    assert_resumes(path, answer)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (PROBLEM, {}, "another problem"),
        (PAPER_EXAMPLE, {"method": "zones"}, "started with --method branch-and-cut"),
        (PAPER_EXAMPLE, {"one_per_point": True}, "without --one-per-point"),
        (PAPER_EXAMPLE, {"require": "z1 >= 0"}, "other --require"),
    ],
)
def test_another_run_is_refused_and_the_file_kept(tmp_path, problem, options, message):
    path = tmp_path / "proof.jsonl"
    solve(PAPER_EXAMPLE, certificate=path)
    before = path.read_bytes()
    with pytest.raises(InputError, match=message):
        solve(problem, resume=path, **options)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])
