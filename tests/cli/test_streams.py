"""Closed pipes, full devices, hang-ups and outputs that cannot be written."""

import os
import shlex
import signal
import subprocess
import sys

import pytest

from moilfp_verify import InputError, load
from moilfp_verify.cli import solve as solve_command
from tests.processes import COMMAND, PAPER, ROOT, long_run, wait_until

PROOF = ROOT / "certificates" / "v1" / "paper.jsonl"
CHECKER = [sys.executable, ROOT / "moilfp_verify" / "checker"]
FULL = "standard output: cannot write: No space left on device\n"

pytestmark = pytest.mark.slow


def shell(words, redirection, folder):
    """Standard output is a pipe whose reader has gone, unless it is redirected."""
    reader, writer = os.pipe()
    os.close(reader)
    command = f"{shlex.join(map(str, words))} {redirection}"
    with open(writer, encoding="utf-8") as pipe:
        done = subprocess.run(command, shell=True, cwd=folder, stdout=pipe, stderr=subprocess.PIPE)
    return done.returncode, done.stderr.decode().removeprefix("moilfp: ")


@pytest.mark.parametrize(
    ("redirection", "ending"), [("", (0, "")), (">/dev/full", (2, FULL)), (">&- 2>&-", (2, ""))]
)
def test_the_solutions_are_saved_whatever_becomes_of_the_output(tmp_path, redirection, ending):
    (tmp_path / "many.moilfp").write_text("max x\nmax -x\n0 <= x <= 999", encoding="utf-8")
    words = [*COMMAND, "solve", "many.moilfp", "--method", "enumerate", "-o", "o.csv"]
    assert shell(words, redirection, tmp_path) == ending
    assert len((tmp_path / "o.csv").read_text(encoding="utf-8").splitlines()) == 1001


@pytest.mark.parametrize(
    ("words", "redirection", "ending"),
    [
        ([*COMMAND, "--help"], ">/dev/full", (2, FULL)),
        ([*COMMAND, "verify", "absent"], "2>/dev/full", (2, "")),
        ([*COMMAND, "verify", "forged.jsonl"], ">/dev/full", (1, FULL)),
        ([*CHECKER, PROOF], "", (0, "")),
        ([*CHECKER, PROOF], ">/dev/full", (2, FULL)),
        ([*CHECKER, PAPER], ">/dev/full", (1, FULL)),
        ([*CHECKER, "absent"], "2>/dev/full", (2, "")),
    ],
)
def test_only_a_rejection_exits_1(tmp_path, words, redirection, ending):
    forged = PROOF.read_bytes().replace(b'"cut"', b'"cat"', 1)
    (tmp_path / "forged.jsonl").write_bytes(forged)
    assert shell(words, redirection, tmp_path) == ending


def test_an_audit_is_saved_before_it_is_printed(tmp_path):
    (tmp_path / "claims.csv").write_text("x1,x2\n4,1\n", encoding="utf-8")
    words = [*COMMAND, "audit", PAPER, "claims.csv", "--csv", "-o", "audit.txt"]
    assert shell(words, "2>/dev/full", tmp_path) == (1, "")
    assert "FAULTY" in (tmp_path / "audit.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_hang_up_stops_a_search_in_good_order(tmp_path, start):
    script = (
        f"import multiprocessing; multiprocessing.set_start_method({start!r})\n"
        "from moilfp_verify.cli.main import run; run()"
    )
    command = [sys.executable, "-c", script]
    with long_run(tmp_path, "--jobs", "2", "-o", "o.csv", command=command) as child:
        wait_until((tmp_path / "run.jsonl").exists)
        os.killpg(child.pid, signal.SIGHUP)
        output, errors = child.communicate()
    assert (child.returncode, "interrupted" in output, errors) == (3, True, "")
    assert sorted(os.listdir(tmp_path)) == ["hard.json", "o.csv", "run.jsonl"]
    assert load(tmp_path / "run.jsonl", verify=False).solutions


def test_a_hang_up_is_ignored_under_nohup(tmp_path):
    with long_run(tmp_path, command=["nohup", *COMMAND]) as child:
        child.send_signal(signal.SIGHUP)
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(1)


@pytest.mark.parametrize("command", [[*COMMAND, "verify"], CHECKER])
def test_a_hang_up_ends_a_check_with_no_verdict(tmp_path, command):
    os.mkfifo(proof := tmp_path / "proof")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*command, proof], encoding="utf-8", **pipes) as child:
        with open(proof, "wb"):
            child.send_signal(signal.SIGHUP)
        output, errors = child.communicate()
    assert (child.returncode, output, errors.count("\n")) == (3, "", 1)


@pytest.mark.parametrize(
    "name", ["folder.csv", "full.csv", "astray.csv", "x" * 300 + ".csv", "/proc/o.csv"]
)
@pytest.mark.parametrize("words", [["solve", "absent"], ["audit", "absent", "absent.csv"]])
def test_an_output_is_tried_before_anything_is_read(moilfp, tmp_path, words, name):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "full.csv").symlink_to("/dev/full")
    (tmp_path / "astray.csv").symlink_to("no/such/folder.csv")
    status, _, message = moilfp(*words, "-o", tmp_path / name)
    assert (status, f"{name}: cannot write" in message) == (2, True)


def test_the_result_is_printed_when_saving_fails_after_all(moilfp, tmp_path, monkeypatch):
    def fail(*_):
        raise InputError("cannot write")

    monkeypatch.setattr(solve_command, "write_solutions", fail)
    status, output, _ = moilfp("solve", PAPER, "-o", tmp_path / "o.csv")
    assert (status, "VERIFIED" in output) == (2, True)
