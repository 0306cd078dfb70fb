import subprocess
import sys

import pytest

from tests.processes import PAPER

UNGUARDED = """
import multiprocessing, sys
from moilfp_verify import audit, solve, verify
from moilfp_verify.checker import parallel

print("started")
multiprocessing.set_start_method(sys.argv[1])
parallel.BATCH_BYTES = 0

def keep_all(choice):
    return [direction.number for direction in choice.directions]

result = solve(sys.argv[2], jobs=2, certificate="run.jsonl", steer=keep_all, verify=False)
print(result.complete, verify("run.jsonl", jobs=2).verdict)
claims = [solution.x for solution in result.solutions]
print(audit(sys.argv[2], claims, certificate="audit.jsonl", jobs=2).verdict, __spec__)
"""


@pytest.mark.parametrize("start", ["spawn", "forkserver"])
@pytest.mark.slow
def test_two_jobs_need_no_main_guard(tmp_path, start):
    (tmp_path / "script.py").write_text(UNGUARDED, encoding="utf-8")
    command = [sys.executable, "script.py", start, PAPER]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=120)
    assert (done.stdout, done.stderr) == ("started\nTrue verified\ncorrect None\n", "")
    assert {path.name for path in tmp_path.iterdir()} == {"audit.jsonl", "run.jsonl", "script.py"}
