"""Checking trees in several processes. The results come back in the order of the file."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from importlib.machinery import ModuleSpec
from itertools import chain

from .core.faults import Refused, Rejected
from .core.reading import Lines, T
from .core.rules import Tree
from .core.trees import TreeChecker

BATCH_BYTES = 2**18
LARGEST_BATCH_BYTES = 2**25

Checked = tuple[list[Tree | int], Exception | None]
"""A batch's trees up to its first fault, and that fault. The ledger may find an earlier one."""

workers_checker: list[TreeChecker] = []


def check_trees_in_parallel(checker: TreeChecker, lines: Lines, jobs: int) -> Iterator[Tree | int]:
    running: deque[Future[Checked]] = deque()
    pool = ProcessPoolExecutor(jobs, initializer=start_worker, initargs=(checker,))
    first, batch, unreadable = 0, bytearray(), list[Exception]()
    try:
        for number, line in until_unreadable(lines, unreadable):
            if len(batch) > BATCH_BYTES and line.startswith(b"{"):
                with script_left_out():
                    running.append(pool.submit(check_batch, first, batch))
                batch = bytearray()
                if len(running) > 8 * jobs:
                    yield from then_raising(*running.popleft().result())
            first = first if batch else number
            batch += line
            if len(batch) > LARGEST_BATCH_BYTES:
                break  # such a tree is better streamed than held, so the rest is checked here
        while running:
            yield from then_raising(*running.popleft().result())
        rest = chain(lines_of(first, batch), lines)
        yield from checker.check_trees(then_raising(rest, *unreadable))
    except BrokenExecutor:
        raise Refused("a checking process died, so there is no verdict") from None
    finally:
        pool.shutdown(cancel_futures=True)


def until_unreadable(lines: Lines, faults: list[Exception]) -> Lines:
    """Reading runs ahead of checking, so its fault must wait for its turn."""
    try:
        while line := next(lines, None):
            yield line
    except (Rejected, Refused) as fault:
        faults.append(fault)


def then_raising(items: Iterable[T], fault: Exception | None = None) -> Iterator[T]:
    yield from items
    if fault:
        raise fault


@contextmanager
def script_left_out() -> Iterator[None]:
    """A spawned process runs the user's script again, unless that is a module named __main__."""
    script = sys.modules["__main__"]
    spec, script.__spec__ = script.__spec__, ModuleSpec("__main__", None)
    try:
        yield
    finally:
        if spec is None or spec.name != "__main__":  # else another thread will put it back
            script.__spec__ = spec


def lines_of(first: int, batch: bytearray) -> Lines:
    return enumerate(bytes(batch).split(b"\n")[:-1], first)


def start_worker(checker: TreeChecker) -> None:
    def die_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=die_with_parent, daemon=True).start()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
    workers_checker[:] = [checker]


def check_batch(first: int, batch: bytearray) -> Checked:
    checked: list[Tree | int] = []
    try:
        for entry in workers_checker[0].check_trees(lines_of(first, batch)):
            checked.append(entry)
    except (Rejected, Refused) as fault:
        return checked, fault
    return checked, None
