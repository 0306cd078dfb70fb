"""The command as a process of its own, for tests of signals, locks and streams."""

import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from moilfp_verify import generate, write_problem

COMMAND = [sys.executable, "-m", "moilfp_verify"]
ROOT = Path(__file__).resolve().parents[1]
PAPER = ROOT / "examples" / "paper.moilfp"


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@contextmanager
def long_run(folder, *words, command=COMMAND):
    """A search of hours in `folder`, once it has begun its journal for run.jsonl."""
    write_problem(generate(40, 5, 40, seed=1), folder / "hard.json")
    solve = ["solve", "hard.json", "--method", "branch-and-cut", "--certificate", "run.jsonl"]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    command = [*command, *solve, *words]
    with subprocess.Popen(command, cwd=folder, encoding="utf-8", process_group=0, **pipes) as child:
        try:
            wait_until(lambda: (folder / "run.jsonl.journal").exists() or child.poll() is not None)
            yield child
        finally:
            child.kill()


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}
