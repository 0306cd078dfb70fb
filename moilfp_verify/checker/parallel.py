"""Checking trees in several processes. The results come back in the order of the file."""

import pickle
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain
from queue import SimpleQueue

from .core.faults import Refused, Rejected
from .core.reading import Lines, T
from .core.rules import Tree
from .core.trees import TreeChecker
from .workers import Checked, Worker, lines_of

BATCH_BYTES = 2**18
LARGEST_BATCH_BYTES = 2**25


class Pool:
    """Workers start as batches arrive, and a thread waits for the answer of each."""

    def __init__(self, checker: TreeChecker, jobs: int) -> None:
        self.checker, self.jobs, self.pickled = checker, jobs, b""
        self.workers: list[Worker] = []
        self.idle: SimpleQueue[Worker] = SimpleQueue()
        self.threads = ThreadPoolExecutor(jobs)

    def submit(self, first: int, batch: bytes) -> Future[Checked]:
        if len(self.workers) < self.jobs:
            self.pickled = self.pickled or pickle.dumps(self.checker)
            self.workers.append(Worker(self.pickled))
            self.idle.put(self.workers[-1])
        return self.threads.submit(self.check, first, batch)

    def check(self, first: int, batch: bytes) -> Checked:
        worker = self.idle.get()
        try:
            return worker.check(first, batch)
        finally:
            self.idle.put(worker)

    def close(self) -> None:
        for worker in self.workers:
            worker.process.kill()
        self.threads.shutdown(cancel_futures=True)
        for worker in self.workers:
            worker.close()


def check_trees_in_parallel(
    checker: TreeChecker, lines: Lines, jobs: int
) -> Generator[Tree | int, None, None]:
    running: deque[Future[Checked]] = deque()
    pool = Pool(checker, jobs)
    first, batch, unreadable = 0, bytearray(), list[Exception]()
    try:
        for number, line in until_unreadable(lines, unreadable):
            if len(batch) > BATCH_BYTES and line.startswith(b"{"):
                running.append(pool.submit(first, bytes(batch)))
                batch = bytearray()
                if len(running) > 8 * jobs:
                    yield from then_raising(*running.popleft().result())
            first = first if batch else number
            batch += line
            if len(batch) > LARGEST_BATCH_BYTES:
                break  # such a tree is better streamed than held, so the rest is checked here
        while running:
            yield from then_raising(*running.popleft().result())
    finally:
        pool.close()
    rest = chain(lines_of(first, bytes(batch)), lines)
    yield from checker.check_trees(then_raising(rest, *unreadable))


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
