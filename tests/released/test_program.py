"""A program written against a release must keep working."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent


def lines(text):
    pairs = (line.split("\t") for line in text.splitlines())
    return [(label, json.loads(value)) for label, value in pairs]


def without_new_keys(now, then):
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: without_new_keys(now[key], then[key]) for key in now if key in then}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(without_new_keys, now, then))
    return now


def is_kept(now, then):
    """Compared as text, where 1 is neither 1.0 nor true."""
    return json.dumps(without_new_keys(now, then)) == json.dumps(then)


def test_only_a_new_key_is_an_allowed_change():
    then = {"rows": [{"x": 1}]}
    assert is_kept({"rows": [{"x": 1, "new": 2}], "more": 3}, then)
    for rows in ([], [{}], [{"x": 2}], [{"x": True}], [{"x": 1}, {"x": 1}]):
        assert not is_kept({"rows": rows}, then)


@pytest.mark.parametrize(
    ("program", "arguments", "output"),
    [
        ("program.py", [], "output.txt"),
        pytest.param("program.py", ["cluster"], "cluster-output.txt", marks=pytest.mark.system),
        ("program_2.py", [], "output-2.txt"),
        pytest.param(
            "program_2.py", ["optional"], "optional-output-2.txt", marks=pytest.mark.system
        ),
    ],
)
def test_a_program_prints_what_it_printed_with_its_release(program, arguments, output, tmp_path):
    command = [sys.executable, HERE / program, *arguments]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stderr
    now, then = lines(run.stdout), lines((HERE / output).read_text(encoding="utf-8"))
    assert [label for label, _ in now] == [label for label, _ in then]
    for (label, new), (_, old) in zip(now, then, strict=True):
        assert is_kept(new, old), f"{label}\nnow:  {new}\nthen: {old}"
