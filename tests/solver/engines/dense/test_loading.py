import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numba
import pytest

from moilfp_verify import generate, solve, write_problem
from moilfp_verify.solver.engines.dense import compiling, loading
from moilfp_verify.solver.running.stopping import Stop
from tests.oracle import PAPER_ANSWER, PAPER_EXAMPLE
from tests.solver.support import force_engine


@pytest.fixture
def first_run(monkeypatch):
    """An empty cache, and a compiler that runs until it is given a `status`."""
    compiler = SimpleNamespace(status=None, poll=lambda: compiler.status)
    monkeypatch.setattr(loading, "_loaded", [])
    monkeypatch.setattr(loading, "_compiler", lambda: compiler)
    monkeypatch.setattr(compiling, "from_cache", lambda: None)
    force_engine(monkeypatch, "dense")
    return compiler


def assert_solved():
    result = solve(PAPER_EXAMPLE, method="zones")
    assert (result.verdict, [s.x for s in result.solutions]) == ("verified", PAPER_ANSWER)
    return result


def test_waiting_for_the_compiler_notices_a_stop(first_run, caplog, capsys):
    result = solve(PAPER_EXAMPLE, method="zones", time_limit=0.3)
    assert (result.verdict, result.stopped_by) == ("incomplete", "time limit")
    assert caplog.text.count("compiling the search kernel") == 1
    assert not capsys.readouterr().err
    assert not loading._loaded  # so the next run tries again


def test_a_thread_behind_another_that_compiles_notices_a_stop(first_run):
    with loading._lock, ThreadPoolExecutor(1) as pool:
        assert not pool.submit(loading.load_kernel, Stop(0.05)).result()


def test_a_terminal_shows_a_sign_of_life(first_run, monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    answers = iter([False, False, True, True])
    assert not loading.load_kernel(lambda: next(answers))
    assert re.fullmatch(r"(\r\x1b\[Kcompiling: \d+ s){2}\r\x1b\[K", capsys.readouterr().err)


@pytest.fixture(scope="module")
def kernel():
    assert loading.load_kernel(Stop())
    return loading.loaded_kernel()


def test_without_a_cache_it_compiles_here_and_off_the_clock(kernel, first_run, monkeypatch, caplog):
    now, clock = time.monotonic, SimpleNamespace(monotonic=time.monotonic)

    def build_for_an_hour(stop, cache):
        clock.monotonic = lambda: now() + 3600
        return kernel

    first_run.status = 1
    monkeypatch.setattr(loading, "time", clock)
    monkeypatch.setattr(compiling, "build", build_for_an_hour)
    assert 0 < assert_solved().statistics.seconds < 3600
    assert "cannot be cached" in caplog.text
    assert loading.loaded_kernel() is kernel


def test_the_exact_search_takes_over_if_the_compiler_dies(first_run, caplog):
    first_run.status = -9
    assert_solved()
    assert caplog.text.count("exact search is used: the compiler was ended by signal 9") == 1


def test_the_exact_search_takes_over_if_numba_is_turned_off(monkeypatch, caplog):
    monkeypatch.setattr(loading, "_loaded", [])
    force_engine(monkeypatch, "dense")
    monkeypatch.setattr(numba.config, "DISABLE_JIT", 1)
    assert_solved()
    assert "exact search is used: NUMBA_DISABLE_JIT is set" in caplog.text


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
    first, second = (modules_and_messages("solve", problem, **environment)[1] for _ in range(2))
    assert re.fullmatch("moilfp: compiling the search kernel.*\n", first)
    assert not second
