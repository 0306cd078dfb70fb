import errno
import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from moilfp_verify import InputError, audit, locking, solve
from tests.oracle import PAPER_EXAMPLE
from tests.processes import long_run


def test_a_second_run_is_refused_until_the_first_is_killed(moilfp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    os.symlink("run.jsonl", "link")
    with long_run(tmp_path):
        for words in (
            ["--certificate", "run.jsonl"],
            ["--certificate", "link"],
            ["--certificate", "run.jsonl.journal"],
            ["--resume", "run.jsonl"],
            ["--resume", "run.jsonl", "--certificate", "copy.jsonl"],
        ):
            status, output, message = moilfp("solve", "hard.json", "--time-limit", 0, *words)
            assert (status, output, "in use by another run" in message) == (2, "", True)
        with pytest.raises(InputError, match="in use"):
            audit(PAPER_EXAMPLE, [(4, 1)], certificate="run.jsonl")
    assert moilfp("solve", "hard.json", "--resume", "run.jsonl", "--time-limit", 0)[0] == 3
    assert sorted(os.listdir()) == ["hard.json", "link", "run.jsonl"]


def test_a_forked_worker_does_not_keep_the_lock_alive(tmp_path):
    script = (
        "import os, sys; from moilfp_verify.locking import locked\n"
        "with locked(sys.argv[1]):\n"
        "    if os.fork(): print(flush=True)\n"
        "    sys.stdin.read()"
    )
    path, pipes = tmp_path / "run", {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], process_group=0, **pipes) as child:
        try:
            child.stdout.readline()
            with pytest.raises(InputError, match="in use"):
                solve(PAPER_EXAMPLE, certificate=path)
            child.kill()
            child.wait()
            assert solve(PAPER_EXAMPLE, certificate=path).verdict == "verified"
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)


def test_the_holder_itself_is_kept_out(tmp_path):
    with locking.locked(tmp_path / "run"), pytest.raises(InputError, match="in use"):
        solve(PAPER_EXAMPLE, certificate=tmp_path / "run")
    assert os.listdir(tmp_path) == []


def test_a_file_system_without_locks_does_not_prevent_a_run(tmp_path, monkeypatch):
    def unsupported(_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(locking, "_lock", unsupported)
    assert solve(PAPER_EXAMPLE, certificate=tmp_path / "run").verdict == "verified"
