"""Processes that check batches of trees, each a new interpreter that imports only the checker.

The module multiprocessing would fork while the caller's threads run, or else run the caller's
script again. Its pools also hold at most 61 processes on Windows.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from .core.faults import Refused
from .core.reading import Lines
from .core.rules import Tree
from .core.trees import TreeChecker

Checked = tuple[list[Tree | int], Exception | None]
"""A batch's trees up to its first fault, and that fault. The ledger may find an earlier one."""

START = f"import sys; sys.path.append(sys.argv[1]); from {__name__} import serve; serve()"


class Worker:
    """It checks one batch at a time. `checker` is a pickled `TreeChecker`."""

    def __init__(self, checker: bytes) -> None:
        self.opening = checker
        root = Path(__file__).absolute().parents[__name__.count(".")]
        try:
            self.process: Any = subprocess.Popen(
                [
                    sys.executable,
                    "-S",
                    "-P",
                    *["-B"] * sys.dont_write_bytecode,
                    "-c",
                    START,
                    root,
                ],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env={name: value for name, value in os.environ.items() if name != "PYTHONPATH"},
                # Out of the terminal's reach, so that only the caller decides what Ctrl-C means.
                process_group=0,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise Refused(f"a checking process cannot start: {error.strerror}") from None

    def check(self, first: int, batch: bytes) -> Checked:
        try:
            self.process.stdin.write(self.opening)
            self.opening = b""
            pickle.dump((first, batch), self.process.stdin)
            self.process.stdin.flush()
            checked: Checked = pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise Refused("a checking process died, so there is no verdict") from None
        return checked

    def close(self) -> None:
        """Call this once the process is killed, and no thread waits for its answer."""
        self.process.wait()
        self.process.stdout.close()
        with suppress(OSError):
            self.process.stdin.close()


def lines_of(first: int, batch: bytes) -> Lines:
    return enumerate(batch.split(b"\n")[:-1], first)


def serve() -> None:
    """What a worker runs."""
    gc.set_threshold(50_000)  # checking makes many objects and few cycles
    checker: TreeChecker = pickle.load(sys.stdin.buffer)
    batches: SimpleQueue[tuple[int, bytes]] = SimpleQueue()

    def listen() -> None:
        """The input ends when the parent dies, and then a long tree is not worth finishing."""
        try:
            while True:
                batches.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    with open(sys.stdout.fileno(), "wb", closefd=False) as answers:
        while True:
            pickle.dump(check_batch(checker, *batches.get()), answers)
            answers.flush()


def check_batch(checker: TreeChecker, first: int, batch: bytes) -> Checked:
    checked: list[Tree | int] = []
    try:
        for entry in checker.check_trees(lines_of(first, batch)):
            checked.append(entry)
    except Exception as fault:
        return checked, fault
    return checked, None
