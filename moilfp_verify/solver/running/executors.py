"""Local processes and Dask clusters both serve as a `concurrent.futures.Executor`."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.running.budget import HANG_UP

MOST_WINDOWS_WORKERS = 60


class Pool(NamedTuple):
    executor: Executor
    size: Callable[[], int]  # how many tasks can run at once just now
    failures: tuple[type[BaseException], ...]  # what a task raises when its worker is at fault


@contextmanager
def local_pool(jobs: int) -> Iterator[Pool]:
    """loky starts each worker afresh on every system, and never runs the user's script in it."""
    import loky

    jobs = min(jobs, MOST_WINDOWS_WORKERS) if sys.platform == "win32" else jobs
    # A worker's arrays grow with its problem, which loky would take for a leak.
    environment = {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e15", "OPENBLAS_NUM_THREADS": "1"}
    start = partial(_start_worker, os.getpid())
    with ExitStack() as masks:
        if HANG_UP:  # loky's resource tracker inherits the mask, and so outlives a hang-up
            before = signal.pthread_sigmask(signal.SIG_BLOCK, [HANG_UP])
            masks.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        executor = loky.ProcessPoolExecutor(jobs, initializer=start, env=environment)
    try:
        yield Pool(executor, lambda: jobs, (BrokenExecutor,))
    finally:
        executor.shutdown(kill_workers=True)  # whatever still runs is no longer wanted


def _start_worker(parent: int) -> None:
    for number in filter(None, (signal.SIGINT, signal.SIGTERM, HANG_UP)):
        signal.signal(number, signal.SIG_IGN)  # the parent ends the run in good order
    threading.Thread(target=_die_with, args=(parent,), daemon=True).start()


def _die_with(parent: int) -> None:
    import psutil

    with suppress(psutil.Error):
        psutil.Process(parent).wait()
    os._exit(1)


@contextmanager
def dask_pool(address: str) -> Iterator[Pool]:
    try:
        import distributed.comm
    except ImportError:
        raise InputError('--scheduler needs the "dask" extra: pip install ".[dask]"') from None
    try:
        # A client that is given a malformed address hangs, and complains again, at exit.
        distributed.comm.resolve_address(address)
        timeout = parameters().connect_seconds
        client = distributed.Client(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: cannot reach a Dask scheduler: {error}") from None
    with client:
        yield Pool(
            client.get_executor(pure=False),
            lambda: sum(client.nthreads().values()),
            (distributed.KilledWorker, CancelledError, distributed.comm.CommClosedError),
        )
