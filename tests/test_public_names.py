"""The names that the package exports, as editors, type checkers and `help` show them."""

import doctest
import os
import shutil
import subprocess
import sys

import pytest

import moilfp_verify
from tests.processes import ROOT

NAMES = [name for name in moilfp_verify.__all__ if name != "__version__"]
NEED_A_PACKAGE = ("from_gurobi", "from_pulp", "from_pyomo")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def test_every_name_is_listed_and_loads_only_on_use():
    assert sorted(NAMES) == sorted(moilfp_verify._HOMES)
    script = "import sys, moilfp_verify; print(*sorted(m for m in sys.modules if 'moilfp_v' in m))"
    loaded = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8").split()
    assert loaded == ["moilfp_verify", "moilfp_verify.version"]


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.system] * (n in NEED_A_PACKAGE)) for n in NAMES]
)
def test_the_examples_in_a_docstring(name, tmp_path, monkeypatch):
    for folder in ("examples", "certificates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    public = getattr(moilfp_verify, name)
    runner = doctest.DocTestRunner(optionflags=FLAGS)
    # An example may use the public names, and nothing else of its module.
    names = {name: getattr(moilfp_verify, name) for name in NAMES}
    for test in doctest.DocTestFinder().find(public, globs=names):
        assert not runner.run(test).failed


@pytest.mark.system
def test_a_type_checker_sees_the_real_signatures(tmp_path):
    lines = [
        "import moilfp_verify as m",
        "m.solve('problem.lp', jobs='two')",
        "m.verify('proof.jsonl').verdikt",
        "m.slove",
        *(f"reveal_type(m.{name})" for name in NAMES),
    ]
    (tmp_path / "program.py").write_text("\n".join(lines), encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", "program.py"]
    # With the package's own settings, mypy does not read all of sympy and numba.
    command += ["--config-file", ROOT / "pyproject.toml"]
    environment = {**os.environ, "MYPYPATH": str(ROOT)}
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8"
    )
    said = done.stdout.splitlines()
    assert [line.split(":")[1] for line in said if ": error:" in line] == ["2", "3", "4"]
    assert sum('Revealed type is "def (' in line for line in said) == len(NAMES)
