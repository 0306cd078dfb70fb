"""The kernel is loaded from numba's cache. No run waits while another process fills that cache."""

import logging
import os
import subprocess
import sys
import tempfile
import threading
from typing import IO

from moilfp_verify.solver.engines.kernel.workspace import Kernel

_tell = logging.getLogger("moilfp_verify").warning


class KernelLoader:
    """`command` is a program that fills the cache, or else says why not and fails."""

    def __init__(self, command: list[str]) -> None:
        self.kernel: Kernel | None = None
        self.has_failed = False
        self._command, self._lock = command, threading.Lock()
        self._compiler: tuple[subprocess.Popen[bytes], IO[bytes]] | None = None

    def is_ready(self, *, wait: bool = False) -> bool:
        while self.kernel is None and not self.has_failed:
            with self._lock:
                try:
                    self.kernel = self.kernel or self._load()
                except Exception as error:
                    self.has_failed = True
                    _tell(f"moilfp: no search kernel, so HiGHS searches, which is slower: {error}")
            if not wait or self._compiler is None:
                break
            self._compiler[0].wait()
        return self.kernel is not None

    def _load(self) -> Kernel | None:
        if self._compiler and self._compiler[0].poll() is None:
            return None
        from moilfp_verify.solver.engines.kernel.compiling import from_cache  # imports numba

        if kernel := from_cache():
            return kernel
        if self._compiler:
            process, errors = self._compiler
            errors.seek(0)
            said = errors.read().decode(errors="replace").strip()
            raise RuntimeError(said or f"the compiler ended with status {process.returncode}")
        _tell("moilfp: compiling the search kernel, once; a slower search is used meanwhile")
        # It outlives a short run, and must find this copy of the package, whatever the folder.
        errors, quiet = tempfile.TemporaryFile(), subprocess.DEVNULL  # noqa: SIM115
        paths = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        process = subprocess.Popen(
            self._command,
            env=os.environ | paths,
            stdin=quiet,
            stdout=quiet,
            stderr=errors,
            start_new_session=True,
        )
        self._compiler = process, errors
        return None


loader = KernelLoader([sys.executable, "-P", "-m", __name__.replace("loading", "compiling")])


def has_kernel() -> bool:
    return loader.is_ready()


def loaded_kernel() -> Kernel:
    assert loader.kernel
    return loader.kernel
