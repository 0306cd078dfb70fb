"""The command on systems whose text is not UTF-8 by default."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from moilfp_verify import checker, read_problem

MODEL = (
    'problem "Цех"\nmax прибыль: 3 größe + 利润\nmin größe\ngröße + 利润 <= 2\ngröße, 利润 >= 0\n'
)
NOT_UTF_8 = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


# The second is what Windows gives to a pipe.
@pytest.mark.parametrize("output", ["ascii", "cp1252"])
def test_names_in_any_alphabet_pass_through_files_and_output(output, tmp_path):
    def run(*words, program=("-m", "moilfp_verify")):
        # Text read or written in the locale's encoding is an error here.
        strict = ["-X", "warn_default_encoding", "-W", "error::EncodingWarning"]
        done = subprocess.run(
            [sys.executable, *strict, *program, *words],
            cwd=tmp_path,
            env={**os.environ, **NOT_UTF_8, "PYTHONIOENCODING": output},
            capture_output=True,
        )
        assert (done.returncode, done.stderr) == (0, b"")
        return done.stdout

    def saved(name):
        return (tmp_path / name).read_text(encoding="utf-8-sig")

    (tmp_path / "цех.moilfp").write_text(MODEL, encoding="utf-8")
    table = run("solve", "цех.moilfp", "-o", "ответ.csv", "--certificate", "证明.jsonl")
    assert "größe".encode(output, "backslashreplace") in table
    assert saved("ответ.csv").startswith("größe,利润,прибыль,z2")
    audit = json.loads(
        run("audit", "цех.moilfp", "ответ.csv", "--json", "--certificate", "证明.jsonl")
    )
    assert (audit["verdict"], audit["variables"]) == ("correct", ["größe", "利润"])
    run("render", "证明.jsonl", "--what", "solutions", "-o", "表.md")
    assert "прибыль" in saved("表.md")
    (tmp_path / "again.moilfp").write_bytes(run("convert", "цех.moilfp"))
    assert read_problem(tmp_path / "again.moilfp") == read_problem(tmp_path / "цех.moilfp")
    assert b"VERIFIED" in run("证明.jsonl", program=[Path(checker.__file__).parent])
