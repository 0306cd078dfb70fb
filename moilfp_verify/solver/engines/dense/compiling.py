"""The kernel through numba and its cache. Run as a program, this fills the cache."""

import hashlib
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, get_type_hints

import numba
import numpy as np
from numba.core import event

from moilfp_verify.files import write_atomically
from moilfp_verify.solver.engines.dense.entries import enter_explore, enter_load, enter_search
from moilfp_verify.solver.engines.dense.jit import OPTIONS
from moilfp_verify.solver.engines.dense.space import Kernel, Rows, Space, Walk
from moilfp_verify.solver.locking import InUse, locked
from moilfp_verify.solver.tasks import ShouldStop

# All that is compiled lies in this folder. These files only call it.
CALLERS = ("allocation.py", "engine.py", "local_search.py", "packing.py")
SOURCES = sorted(p for p in Path(__file__).parent.glob("*.py") if p.name not in CALLERS)


def _digest(files: list[Path]) -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:20]


def _type_of(arrays: Any) -> Any:
    fields = (hint.__metadata__ for hint in get_type_hints(arrays, include_extras=True).values())
    return numba.typeof(arrays(*(np.zeros((1,) * ndim, dtype) for dtype, ndim in fields)))


class Entry:
    """A function that Python calls, and its files in numba's cache."""

    def __init__(self, function: Callable[..., int], *arguments: Any) -> None:
        # numba's cache sees no change in another file, but it keeps functions apart by name.
        function.__qualname__ = f"{function.__name__}_{_digest(SOURCES)}_{numba.__version__}"
        self.function, self.arguments = function, arguments

    def build(self, cache: bool) -> Any:
        return numba.njit(self.arguments, cache=cache, nogil=True, **OPTIONS)(self.function)

    def checksum_file(self) -> Path:
        """numba would run damaged machine code, so a checksum is kept beside its files."""
        folder = numba.njit(cache=True)(self.function).stats.cache_path
        return Path(folder, f"{self.function.__qualname__}.checksum")

    def _files(self) -> list[Path]:
        return sorted(self.checksum_file().parent.glob(f"*{self.function.__qualname__}*.nb[ic]"))

    def is_intact(self) -> bool:
        with suppress(OSError):
            return self.checksum_file().read_bytes() == _digest(self._files()).encode()
        return False

    def fill_cache(self) -> None:
        if not self.is_intact():
            for file in self._files():
                file.unlink(missing_ok=True)
        self.build(cache=True)
        write_atomically(self.checksum_file(), _digest(self._files()).encode())


ENTRIES = (
    Entry(enter_load, _type_of(Rows), numba.int64, *[numba.int64[::1]] * 2, _type_of(Space)),
    Entry(enter_search, _type_of(Space), numba.boolean, numba.int64, numba.int64),
    Entry(enter_explore, _type_of(Walk), numba.int64, numba.int64, numba.int64),
)


class _Stopped(BaseException):
    """Not an Exception, which numba would take for an error of typing."""


class _Watch(event.Listener):  # type: ignore[misc]
    def __init__(self, stop: ShouldStop) -> None:
        self.stop, self.thread = stop, threading.get_ident()

    def on_start(self, _: object) -> None:
        if threading.get_ident() == self.thread and self.stop():
            raise _Stopped

    def on_end(self, _: object) -> None:
        pass


def build(stop: ShouldStop, *, cache: bool) -> Kernel | None:
    """None if `stop` says so, which is asked before each pass of the compiler."""
    with suppress(_Stopped), event.install_listener("numba:run_pass", _Watch(stop)):
        return Kernel(*(entry.build(cache) for entry in ENTRIES))
    return None


def from_cache() -> Kernel | None:
    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    with suppress(RuntimeError, OSError):  # numba finds no folder that it can write to
        if all(entry.is_intact() for entry in ENTRIES):
            return build(lambda: True, cache=True)  # what is cached may be for another processor
    return None


def fill_cache_in_turn() -> None:
    """Runs that start together wait for the first to compile, and then find its result."""
    while True:
        with ExitStack() as turn:
            try:
                turn.enter_context(locked(ENTRIES[0].checksum_file()))
            except InUse:
                time.sleep(0.2)
                continue
            for entry in ENTRIES:
                entry.fill_cache()
            return


if __name__ == "__main__":
    fill_cache_in_turn()
