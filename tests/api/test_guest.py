"""The package leaves its caller's exceptions and settings alone."""

import gc
import gzip
import os
import random
import signal
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import openpyxl
import pytest

from moilfp_verify import InputError, audit, export_vipr, load, parse_problem, render, solve, verify
from moilfp_verify.files import atomic_writer
from tests.processes import PAPER, ROOT

PROOF = ROOT / "certificates/v1/paper.jsonl"
ERRORS = [FileNotFoundError(2, "mine"), EOFError(), gzip.BadGzipFile(), ValueError("mine")]
ERRORS += [MemoryError(), RecursionError(), KeyError(1), InputError("mine"), SystemExit(7)]


@pytest.fixture(scope="module")
def long_enough():
    """A result whose certificate has so many lines that checking it reports progress."""
    return solve(parse_problem("max x; min x; 0 <= x <= 70"), method="zones")


@pytest.mark.parametrize("error", ERRORS, ids=lambda error: type(error).__name__)
def test_a_callbacks_error_arrives_as_raised(error, long_enough, tmp_path):
    def fail(_):
        raise error

    path, problem = long_enough.certificate, long_enough.problem
    calls = [
        lambda: verify(path, progress=fail),
        lambda: verify(path, progress=fail, jobs=2),
        lambda: audit(problem, [{"x": [1]}], certificate=path, progress=fail),
        lambda: export_vipr(path, tmp_path / "proofs", progress=fail),
        lambda: render(PROOF, tmp_path / "tree.tex", width="8cm", note=fail),
    ]
    for call in calls:
        with pytest.raises(type(error)) as caught:
            call()
        assert caught.value is error
    assert os.listdir(tmp_path) == ["tree.tex"]


def test_only_a_writers_own_failures_are_reworded(tmp_path):
    with pytest.raises(FileNotFoundError), atomic_writer(tmp_path / "out") as stream:
        stream.write(b"half")
        (tmp_path / "absent").read_bytes()
    assert os.listdir(tmp_path) == []
    with pytest.raises(InputError, match="out: cannot write"), atomic_writer(tmp_path / "no/out"):
        pass


def settings():
    return {
        "matplotlib": dict(dict.items(matplotlib.rcParams)),
        "warnings": warnings.filters[:],
        "digits": sys.get_int_max_str_digits(),
        "process": (gc.get_threshold(), gc.isenabled(), sys.getrecursionlimit(), os.getcwd()),
        "streams": (sys.stdout, sys.stderr, signal.getsignal(signal.SIGINT)),
        "others": (dict(os.environ), random.getstate()),
    }


def test_threads_get_what_one_call_gets_and_change_no_setting(tmp_path):
    book = openpyxl.Workbook()
    book.active.append([4, 1])
    book.save(tmp_path / "claims.xlsx")
    proof = load(PROOF)

    def work(job):
        number, name = job
        if name == "audit":
            return audit(PAPER, tmp_path / "claims.xlsx", certificate=PROOF).to_json()
        render(proof, tmp_path / f"{number}-{name}", what=name.partition(".")[0])
        return (tmp_path / f"{number}-{name}").read_bytes()

    names = ["front.svg", "tree.pdf", "region.svg", "audit", "tree.svg"]
    with matplotlib.rc_context({"font.size": 33}):
        alone = [work((0, name)) for name in names]
        before = settings()
        with ThreadPoolExecutor(5) as pool:
            assert list(pool.map(work, enumerate(names * 2))) == alone * 2
        assert settings() == before
