"""The checker's processes, as the program that calls it sees them."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from moilfp_verify import InputError, parse_problem, solve, verify
from moilfp_verify.checker import parallel

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")

UNGUARDED = """
import sys, threading, time
from moilfp_verify import checker
from moilfp_verify.checker import parallel

print("started")
threading.Thread(target=time.sleep, args=(60,), daemon=True).start()
sys.addaudithook(lambda event, _: event == "os.fork" and print("forked"))
parallel.BATCH_BYTES = 2000
print(checker.check(sys.argv[1], jobs=100).verdict)
"""


@pytest.fixture(scope="module")
def proof():
    result = solve(parse_problem("max x; min x; 0 <= x <= 100"), method="zones")
    yield result.certificate


@pytest.fixture(autouse=True)
def _small_batches(monkeypatch):
    monkeypatch.setattr(parallel, "BATCH_BYTES", 500)


def children():
    lists = Path("/proc/self/task").glob("*/children")
    return {int(pid) for path in lists for pid in path.read_text(encoding="ascii").split()}


def test_a_script_with_threads_and_no_guard_is_neither_forked_nor_run_again(proof, tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED, encoding="utf-8")
    command = [sys.executable, "-W", "error", tmp_path / "script.py", proof]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120)
    assert (done.stdout, done.stderr) == ("started\nverified\n", "")


@on_linux
@pytest.mark.parametrize("verdict", ["verified", "rejected"])
def test_the_workers_end_and_the_callers_own_process_lives(verdict, proof, tmp_path):
    content = proof.read_bytes()
    if verdict == "rejected":
        content = content.replace(b'{"tree":50,', b'{"tree":49,')
    (tmp_path / "proof").write_bytes(content)
    mine = multiprocessing.get_context("spawn").Process(target=time.sleep, args=(60,), daemon=True)
    mine.start()
    before, seen = children(), set()
    report = verify(tmp_path / "proof", jobs=3, progress=lambda _: seen.update(children()))
    assert (report.verdict, len(seen - before)) == (verdict, 3)
    assert children() == before and mine.is_alive()
    mine.kill()


@on_linux
def test_a_worker_that_dies_leaves_no_verdict(proof):
    before = children()

    def kill_the_workers(_):
        for pid in children() - before:
            os.kill(pid, signal.SIGKILL)

    with pytest.raises(InputError, match="died"):
        verify(proof, jobs=2, progress=kill_the_workers)
    assert children() == before
