import multiprocessing
import os
import signal

import pytest

from moilfp_verify import InputError, audit, generate, solve
from tests import oracle

PROBLEMS = {
    "branch-and-cut": generate(13, 5, 25, objectives=3, seed=2),
    "enumerate": generate(20, 5, 25, objectives=3, seed=2),
    "zones": generate(50, 10, 25, objectives=3, seed=2),
}


@pytest.fixture(autouse=True)
def short_slices(tune):
    tune(slice_seconds=0.02, batch_seconds=0.01)


def assert_serial_answer(method, result):
    serial = solve(PROBLEMS[method], method="zones", verify=False)
    assert (result.verdict, result.solutions) == ("verified", serial.solutions)


def in_mid_run(action):
    """A progress callback that acts once, and a list that says whether it did."""
    seen = []

    def progress(state):
        if state.stage != "verify" and state.left > 1 and not seen:
            seen.append(state)
            action()

    return progress, seen


@pytest.mark.parametrize("method", PROBLEMS)
def test_two_jobs_give_the_serial_answer(method):
    assert_serial_answer(method, solve(PROBLEMS[method], method=method, jobs=2))


@pytest.mark.parametrize("method", ["branch-and-cut", "zones"])
@pytest.mark.slow
def test_the_work_of_a_killed_process_is_redone(method):
    others = set(multiprocessing.active_children())
    progress, seen = in_mid_run(
        lambda: os.kill((set(multiprocessing.active_children()) - others).pop().pid, signal.SIGKILL)
    )
    assert_serial_answer(method, solve(PROBLEMS[method], method=method, jobs=2, progress=progress))
    assert seen


def die(choice):
    os._exit(1)


@pytest.mark.slow
def test_workers_that_always_die_leave_the_result_incomplete():
    result = solve(PROBLEMS["branch-and-cut"], jobs=2, steer=die)
    assert (result.verdict, result.stopped_by) == ("incomplete", "workers kept dying")


def test_ctrl_c_then_resume_in_parallel(tmp_path):
    method, path = "branch-and-cut", tmp_path / "proof.jsonl"
    progress, _ = in_mid_run(lambda: signal.raise_signal(signal.SIGINT))
    first = solve(PROBLEMS[method], method=method, jobs=2, certificate=path, progress=progress)
    assert first.verdict == "incomplete"
    assert_serial_answer(method, solve(PROBLEMS[method], resume=path, jobs=2))


@pytest.mark.parametrize("method", ["branch-and-cut", "zones"])
@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker_gives_the_serial_answer(method):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster:
        victim = next(iter(cluster.workers.values())).pid
        progress, seen = in_mid_run(lambda: os.kill(victim, signal.SIGKILL))
        address = cluster.scheduler_address
        result = solve(PROBLEMS[method], method=method, scheduler=address, progress=progress)
    assert seen
    assert_serial_answer(method, result)


@pytest.mark.slow
def test_a_dask_cluster_answers_the_narrower_questions():
    from distributed import LocalCluster

    problem, phi = oracle.PAPER_EXAMPLE, "max x1 - 2 x2"
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 2}
    with LocalCluster(n_workers=1, processes=True, **options) as cluster:
        remote = {"scheduler": cluster.scheduler_address, "time_limit": 600}
        assert solve(problem, gap="1/2", **remote).gap == ("1/2",) * 3
        assert solve(problem, best=phi, **remote).best.x == (3, 0)
        assert audit(problem, [{"x": [3, 0]}], rows_only=True, **remote).verdict == "correct"


def test_a_malformed_scheduler_address_is_named():
    with pytest.raises(InputError, match="nonsense"):
        solve(PROBLEMS["enumerate"], method="enumerate", scheduler="nonsense://127.0.0.1:1")


def test_a_scheduler_that_does_not_answer_is_named(tune):
    import socket

    tune(connect_seconds=0.3)
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            solve(PROBLEMS["enumerate"], method="enumerate", scheduler=address)
