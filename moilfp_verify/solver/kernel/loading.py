"""Loading the kernel's machine code, and compiling it first if it is not cached.

Importing numba and reading its own cache takes longer than solving most problems. So numba runs
once, in a process that a time limit can end, and later runs load its output with llvmlite alone.
"""

import ctypes
import hashlib
import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import llvmlite.binding as llvm
import numpy as np

from moilfp_verify.errors import InputError
from moilfp_verify.files import write_atomically
from moilfp_verify.solver.kernel.space import Array
from moilfp_verify.solver.tasks import ShouldStop

_FOLDER = Path(__file__).parent
_DIGEST_BYTES = 32
_PROTOTYPE = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_void_p] * 2, *[ctypes.c_int64] * 3)

_lock = threading.Lock()
_loaded: list[Any] = []
"""The linked code, or None if it cannot be built here."""


def symbol(name: str) -> str:
    return f"moilfp_{name}"


def target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(*_processor(), opt=3, codemodel="jitdefault", jit=True)


def _processor() -> tuple[str, str]:
    return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()


def load_kernel(stop: ShouldStop) -> bool:
    """False if the run was stopped while compiling, or if compiling fails."""
    with _lock:
        if not _loaded:
            code = _read_cache() or _compile(stop)
            if code is None and stop():
                return False
            _loaded.append(code and _link(code))
        return bool(_loaded[0])


def _link(code: bytes) -> Any:
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return engine


def _cache_files() -> Iterator[Path]:
    key = hashlib.sha256(repr((llvmlite.__version__, sys.platform, _processor())).encode())
    for source in sorted(_FOLDER.glob("*.py")):
        key.update(source.read_bytes())
    name = f"moilfp-kernel-{key.hexdigest()[:20]}.bin"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, name)
    else:
        yield _FOLDER / "__pycache__" / name
        personal = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        yield Path(personal, "moilfp", name)


def _read_cache() -> bytes | None:
    for path in _cache_files():
        with suppress(OSError):
            content = path.read_bytes()
            if hashlib.sha256(content[_DIGEST_BYTES:]).digest() == content[:_DIGEST_BYTES]:
                return content[_DIGEST_BYTES:]
    return None


def _write_cache(code: bytes) -> bool:
    for path in _cache_files():
        with suppress(OSError, InputError):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, hashlib.sha256(code).digest() + code)
            return True
    return False


def _compile(stop: ShouldStop) -> bytes | None:
    import logging
    import subprocess

    tell = logging.getLogger("moilfp_verify").warning
    tell("moilfp: compiling the search kernel; this is done once and takes under a minute")
    # The child must find this copy of the package, and nothing in the user's current folder.
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    command = [sys.executable, "-P", "-m", f"{__package__}.build"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe, env=environment) as child:
        try:
            while not stop():
                with suppress(subprocess.TimeoutExpired):
                    code, complaint = child.communicate(timeout=0.1)
                    break
        finally:
            child.kill()
    if stop():
        return None
    if child.returncode:
        cause = complaint.decode(errors="replace").strip().rpartition("\n")[2]
        tell(f"moilfp: compiling failed, so the much slower exact search is used: {cause}")
        return None
    if not _write_cache(code):
        tell("moilfp: the kernel cannot be cached; set NUMBA_CACHE_DIR to a writable folder")
    return code


class Call:
    """An entry point of the loaded kernel, bound to its arrays."""

    def __init__(self, name: str, arrays: Sequence[Array]) -> None:
        if not all(array.flags.c_contiguous for array in arrays):
            raise ValueError("the kernel takes contiguous arrays only")
        self.function = _PROTOTYPE(_loaded[0].get_function_address(symbol(name)))
        addresses = np.array([array.ctypes.data for array in arrays], np.uintp)
        shapes = np.array([(len(array), array.shape[-1]) for array in arrays], np.int64)
        self.kept_alive = arrays, addresses, shapes
        self.tables = addresses.ctypes.data, shapes.ctypes.data

    def __call__(self, first: int, second: int, third: int) -> int:
        return int(self.function(*self.tables, first, second, third))
