"""A run leaves its caller's exceptions, processes and signal handlers alone."""

import multiprocessing
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from moilfp_verify import InputError, generate, solve
from tests.oracle import PAPER_ANSWER, PAPER_EXAMPLE
from tests.solver.support import KNAPSACK

ERRORS = [FileNotFoundError(2, "no log"), InputError("cannot write; mine"), BrokenPipeError()]


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize("callback", ["progress", "steer"])
def test_a_callbacks_error_arrives_as_raised(tmp_path, callback, error):
    def fail(_):
        raise error

    words = error.args
    with pytest.raises(type(error)) as raised:
        solve(PAPER_EXAMPLE, certificate=tmp_path / "proof", **{callback: fail})
    assert raised.value is error and error.args == words


def test_an_error_in_a_worker_is_not_taken_for_its_death():
    def fail(_):
        raise FileNotFoundError(2, "no log")

    with pytest.raises(FileNotFoundError, match="no log"):
        solve(PAPER_EXAMPLE, steer=fail, jobs=2)


def test_one_pool_serves_all_questions_and_the_callers_process_outlives_it():
    mine, others, workers = [], set(multiprocessing.active_children()), set()

    def watch(_):
        workers.update(set(multiprocessing.active_children()) - others - set(mine))
        if workers and not mine:
            mine.append(multiprocessing.get_context("spawn").Process(target=time.sleep, args=(60,)))
            mine[0].start()

    result = solve(KNAPSACK, gap="5%", time_limit=600, jobs=2, progress=watch)
    is_alive = mine[0].is_alive()
    mine[0].kill()
    assert (result.verdict, is_alive, len(workers)) == ("verified", True, 2)
    assert not any(worker.is_alive() for worker in workers)


def test_a_callback_that_cannot_be_sent_to_workers_runs_in_this_process(caplog):
    lock = threading.Lock()
    result = solve(PAPER_EXAMPLE, jobs=2, steer=lambda _: lock and None)
    assert [s.x for s in result.solutions] == PAPER_ANSWER
    assert "one process searches" in caplog.text


def test_the_callers_signal_handler_runs_and_is_put_back():
    calls = []

    def own(number, _):
        calls.append(number)

    before = signal.signal(signal.SIGTERM, own)
    try:
        result = solve(
            KNAPSACK,
            method="zones",
            progress=lambda _: calls or signal.raise_signal(signal.SIGTERM),
        )
    finally:
        after = signal.signal(signal.SIGTERM, before)
    assert (result.stopped_by, calls, after) == ("interrupted", [signal.SIGTERM], own)


def test_runs_in_threads_give_the_certificates_that_they_give_alone():
    def lines(seed):
        result = solve(generate(30, 2, 50, objectives=2, binary=True, seed=seed), method="zones")
        return result.verdict, result.certificate.read_bytes()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lines, range(4))) == list(map(lines, range(4)))
