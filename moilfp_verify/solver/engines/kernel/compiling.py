"""numba compiles the kernel and keeps it in its cache. Run as a program, this fills the cache."""

import hashlib
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba import int64
from numba.core import event

from moilfp_verify.files import write_atomically
from moilfp_verify.locking import InUse, locked
from moilfp_verify.solver.engines.kernel.entries import enter_explore, enter_load, enter_search
from moilfp_verify.solver.engines.kernel.jit import OPTIONS
from moilfp_verify.solver.engines.kernel.workspace import Kernel

# All that is compiled lies in this folder. These files only call it.
CALLERS = ("engine.py", "loading.py", "local_search.py", "packing.py")
SOURCES = sorted(p for p in Path(__file__).parent.glob("*.py") if p.name not in CALLERS)


def _digest(files: list[Path]) -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:20]


class Entry:
    """An entry is a function that Python calls, with its files in numba's cache."""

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

    def load(self) -> Any:
        """Give None where numba would have to compile, as for another kind of processor."""
        with suppress(_NotCached), event.install_listener("numba:run_pass", _NoCompiling()):
            return self.build(cache=True) if self.is_intact() else None

    def fill_cache(self) -> None:
        """numba would optimise each function again in every caller, so it first optimises none."""
        if self.load():
            return
        for file in () if self.is_intact() else self._files():
            file.unlink(missing_ok=True)
        for level in ("0", "3"):
            os.environ["NUMBA_OPT"] = level
            numba.config.reload_config()
            self.build(cache=level == "3")
        write_atomically(self.checksum_file(), _digest(self._files()).encode())


ENTRIES = (
    Entry(enter_load, int64, int64, int64[::1], int64[::1], int64),
    Entry(enter_search, int64, int64),
    Entry(enter_explore, int64, int64, int64, int64),
)


class _NotCached(BaseException):
    """numba would take an Exception for an error of typing."""


class _NoCompiling(event.Listener):  # type: ignore[misc]
    def __init__(self) -> None:
        self._thread = threading.get_ident()

    def on_start(self, _: object) -> None:
        if threading.get_ident() == self._thread:
            raise _NotCached

    def on_end(self, _: object) -> None:
        pass


def from_cache() -> Kernel | None:
    if numba.config.DISABLE_JIT:
        raise RuntimeError("NUMBA_DISABLE_JIT is set")
    try:
        ENTRIES[0].checksum_file()
    except RuntimeError:
        raise RuntimeError("it cannot be kept; set NUMBA_CACHE_DIR to a writable folder") from None
    functions = [entry.load() for entry in ENTRIES]
    return Kernel(*functions) if all(functions) else None


def fill_cache_in_turn() -> None:
    """Runs that start together wait for the first to compile, and then find its result."""
    numba.njit(lambda: 0)()  # this fixes the level at which machine code is made
    while True:
        with suppress(InUse), locked(ENTRIES[0].checksum_file()):
            for entry in ENTRIES:
                entry.fill_cache()
            return
        time.sleep(0.2)


if __name__ == "__main__":
    try:
        fill_cache_in_turn()
    except Exception as error:
        sys.exit(" ".join(f"{type(error).__name__}: {error}".split())[:500])
