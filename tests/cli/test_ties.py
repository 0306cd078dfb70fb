"""A real process among more ties than could ever be listed."""

import json
import os
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest

from moilfp_verify import verify

# Short trees, and no wait for the kernel to be compiled.
SCRIPT = """
from moilfp_verify.cli.main import run
from moilfp_verify.solver.parameters import changed
with changed(tree_nodes=100, listed_ties=50, exact_nodes=10**9, quiet_seconds=0.1): run()
"""

pytestmark = pytest.mark.slow


@pytest.fixture
def interrupted(tmp_path):
    """Press Ctrl-C once the front is announced. Gives the exit code and the last line."""
    (tmp_path / "p.moilfp").write_text(
        "max x; max y; x + y <= 2; a + b <= 999999; a, b, x, y >= 0", encoding="utf-8"
    )

    def run(command, *words):
        line = [sys.executable, "-c", SCRIPT, command, "p.moilfp", *words]
        options = {"stdout": PIPE, "stderr": PIPE, "text": True, "process_group": 0}
        with subprocess.Popen(line, cwd=tmp_path, **options) as child:
            try:
                announcement = child.stderr.readline()
                os.killpg(child.pid, signal.SIGINT)
                output, errors = child.communicate(timeout=60)
            finally:
                child.kill()
        assert "the front is proved, with 3 points: (0, 2), (1, 1), (2, 0)" in announcement
        assert "solutions so far" in announcement
        assert "--one-per-point" in announcement
        assert "Traceback" not in errors
        return child.returncode, output.splitlines()[-1]

    return run


def test_ctrl_c_keeps_the_front_and_so_does_a_resumed_run(interrupted, tmp_path):
    for words in (["--certificate", "proof", "--jobs", "2"], ["--resume", "proof"]):
        status, verdict = interrupted("solve", *words, "-o", "answer.json")
        assert status == 3
        assert "the front is proved (points: 3), but ties may be missing" in verdict
        report = verify(tmp_path / "proof")
        assert (report.verdict, report.front_proved) == ("incomplete", True)
        answer = tmp_path / "answer.json"
        assert len(json.loads(answer.read_text(encoding="utf-8"))["solutions"]) == len(
            report.solutions
        )
        answer.unlink()


def test_an_interrupted_audit_judges_by_the_front(interrupted, tmp_path):
    (tmp_path / "claims.csv").write_text(
        "x,y,a,b\n0,2,5,999\n1,1,777777,0\n2,0,1,1\n", encoding="utf-8"
    )
    verdict = "CORRECT: 3 of 3 nondominated points found (100%)"
    assert interrupted("audit", "claims.csv") == (0, verdict)
