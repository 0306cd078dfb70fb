"""No run waits for the compiler, and none is lost if it fails."""

import os
import re
import subprocess
import sys

import numba
import pytest

from moilfp_verify import generate, solve, write_problem
from moilfp_verify.solver.engines.kernel import compiling, loading
from tests.oracle import PAPER_EXAMPLE
from tests.processes import wait_until

PROBLEM = generate(20, 2, 50, objectives=2, binary=True, seed=1)


@pytest.fixture
def compiler(monkeypatch, tmp_path, kernel, caplog):
    """Gives a function that empties the cache, and puts a script in the compiler's place."""
    caplog.set_level("INFO", "moilfp_verify")

    def install(script):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(compiling, "from_cache", lambda: os.path.exists("cache") and kernel)
        monkeypatch.setattr(loading, "loader", loading.KernelLoader([sys.executable, "-c", script]))

    return install


def assert_solved(**options):
    result = solve(PROBLEM, method="zones", one_per_point=True, **options)
    assert (result.verdict, result.method) == ("verified", "zones")


UNTIL_TOLD = """
import os, time
for _ in range(6000):
    if os.path.exists("go"): break
    time.sleep(0.01)
open("cache", "w").close()
"""


def test_highs_searches_while_the_kernel_compiles(compiler, tmp_path, caplog):
    compiler(UNTIL_TOLD)
    assert_solved()
    (tmp_path / "go").touch()
    assert caplog.text.count("compiling the search kernel") == 1
    assert re.findall(r"engine (\w+), since", caplog.text) == ["highs"]


def test_a_run_changes_over_when_the_kernel_is_ready(compiler, tmp_path, caplog):
    def finish_compiling(state):
        if state.points > 3:
            (tmp_path / "go").touch()
            wait_until(loading.has_kernel)

    compiler(UNTIL_TOLD)
    assert_solved(progress=finish_compiling)
    assert re.findall(r"engine (\w+), since", caplog.text) == ["highs", "kernel"]


@pytest.mark.parametrize(
    ("script", "cause"),
    [("raise SystemExit('no such processor')", "no such processor"), ("exit(9)", "status 9")],
)
def test_highs_takes_over_if_the_compiler_fails_and_the_cause_is_shown(
    compiler, caplog, script, cause
):
    compiler(script)
    assert not loading.loader.is_ready(wait=True)
    assert_solved()
    assert len(re.findall(f"no search kernel, so HiGHS searches.*{cause}", caplog.text)) == 1


def test_highs_takes_over_if_numba_is_turned_off(monkeypatch, caplog):
    monkeypatch.setattr(loading, "loader", loading.KernelLoader([]))
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    assert_solved()
    assert "NUMBA_DISABLE_JIT is set" in caplog.text


def modules_and_messages(*words, **environment):
    script = "import sys; from moilfp_verify.cli.main import main; main(); print(*sys.modules)"
    command = [sys.executable, "-c", script, *map(str, words)]
    run = subprocess.run(
        command, capture_output=True, encoding="utf-8", env=os.environ | environment
    )
    assert "VERIFIED" in run.stdout
    return set(run.stdout.splitlines()[-1].split()), run.stderr


@pytest.mark.slow
def test_each_command_loads_only_what_it_needs(kernel, tmp_path):
    small, large, proof = tmp_path / "small.json", tmp_path / "large.json", tmp_path / "proof"
    write_problem(PAPER_EXAMPLE, small)
    write_problem(generate(40, 10, 25, objectives=2), large)
    assert "numba" not in modules_and_messages("solve", small, "--method", "zones")[0]
    by_zones, said = modules_and_messages("solve", large, "--certificate", proof)
    assert (by_zones & {"numba", "sympy", "networkx"}, said) == ({"numba"}, "")
    assert not {"numba", "sympy", "numpy"} & modules_and_messages("verify", proof)[0]


@pytest.mark.system
def test_the_first_run_fills_the_cache_though_python_prints_at_start(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("print('Welcome')", encoding="utf-8")
    write_problem(generate(40, 10, 25, objectives=2), problem := tmp_path / "large.json")
    path = os.pathsep.join([str(tmp_path), *filter(None, sys.path)])
    environment = {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": path}
    first = modules_and_messages("solve", problem, **environment)[1]
    assert re.fullmatch("moilfp: compiling the search kernel.*\n", first)
    script = f"from {loading.__name__} import loader; assert loader.is_ready(wait=True)"
    subprocess.run([sys.executable, "-c", script], env=os.environ | environment, check=True)
    assert not modules_and_messages("solve", problem, **environment)[1]
