import logging
import re

from moilfp_verify import generate, solve, write_problem

PROBLEM = generate(30, 2, 50, objectives=2, binary=True, seed=1)


def test_the_flag_shows_which_engine_ran_why_and_where_the_time_went(moilfp, tmp_path):
    write_problem(PROBLEM, path := tmp_path / "problem.json")
    quiet, told, full = (moilfp("solve", path, *flags)[2] for flags in ([], ["-v"], ["-vv"]))
    assert not quiet
    assert "engine kernel, since the problem fits a dense tableau" in told
    assert re.search(r"time went to.*local search +\d+\.\d\d +\d+ +\d+.*the check took", told, re.S)
    assert "kernel: Closed" in full and "kernel: Closed" not in told
    assert not logging.getLogger("moilfp_verify").handlers


def test_logging_shows_the_same(caplog):
    with caplog.at_level("INFO", "moilfp_verify"):
        solve(PROBLEM)
    assert re.search("question: the front.*engine kernel.*question: the ties", caplog.text, re.S)
