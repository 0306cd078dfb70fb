"""An unexpected error has its own exit code, since 1 means that a proof was rejected."""

import hashlib
import subprocess
import sys
import zipfile

import pytest

from moilfp_verify import bundle
from tests.processes import ROOT

PROOF = ROOT / "certificates/v1/paper.jsonl"


def assert_one_message(command, cause):
    done = subprocess.run([sys.executable, *command], capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (4, "", 1), done.stderr
    assert "unexpected error" in done.stderr and cause in done.stderr


@pytest.mark.parametrize("options", [[], ["-X", "dev"]])
def test_the_command_in_a_broken_installation(options, tmp_path):
    (tmp_path / "matplotlib.py").write_text(
        "raise RuntimeError('half\\ninstalled')", encoding="utf-8"
    )
    start = f"import sys; sys.path.insert(0, {str(tmp_path)!r}); import moilfp_verify.cli.main as m"
    words = ["render", PROOF, "-o", tmp_path / "front.svg", "--what", "front"]
    command = [*options, "-c", f"{start}; m.run()", *words]
    if not options:
        assert_one_message(command, "RuntimeError: half installed (matplotlib.py, line 1)")
    else:
        done = subprocess.run([sys.executable, *command], capture_output=True)
        assert done.returncode == 4 and b"Traceback" in done.stderr


def test_the_checker_alone_and_in_a_bundle(tmp_path):
    bundle(PROOF, tmp_path / "proof.zip")
    with zipfile.ZipFile(tmp_path / "proof.zip") as archive:
        archive.extractall(tmp_path)

    def spoil(name):
        before, after = (tmp_path / name).read_bytes(), b"1 / 0\n"
        (tmp_path / name).write_bytes(after)
        sums = [hashlib.sha256(content).hexdigest().encode() for content in (before, after)]
        (tmp_path / "SHA256SUMS").write_bytes((tmp_path / "SHA256SUMS").read_bytes().replace(*sums))

    spoil("checker/core/rules.py")
    assert_one_message([tmp_path / "checker", PROOF], "ZeroDivisionError")
    assert_one_message([tmp_path / "check.py"], "ZeroDivisionError")
    spoil("checker/__main__.py")
    assert_one_message([tmp_path / "check.py"], "ZeroDivisionError")
