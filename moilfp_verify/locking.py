"""One run at a time on a certificate.

The lock is the operating system's, on a hidden file beside the certificate, so it ends with the
process however that ends. It is a POSIX record lock because forked workers inherit `flock`.
"""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from moilfp_verify.errors import InputError
from moilfp_verify.files import PathLike, writing

# A record lock does not keep out the process that holds it, so its threads look here.
_holders: dict[tuple[int, Path], object] = {}


class InUse(InputError):
    """Another run holds the lock."""


def lock_path(certificate: PathLike) -> Path:
    real = Path(os.path.realpath(certificate))
    return real.with_name(f".{real.name}.lock")


@contextmanager
def locked(certificate: PathLike) -> Iterator[None]:
    path, token = lock_path(certificate), object()
    key = os.getpid(), path
    if _holders.setdefault(key, token) is not token:
        raise _in_use(certificate)
    try:
        with writing(certificate):
            descriptor = _acquire(path)
        if descriptor is None:
            raise _in_use(certificate)
        try:
            yield
        finally:
            _release(path, descriptor)
    finally:
        del _holders[key]


def refuse_in_use(certificate: PathLike) -> None:
    if os.path.exists(lock_path(certificate)) and os.access(lock_path(certificate), os.W_OK):
        with locked(certificate):
            pass


def _in_use(certificate: PathLike) -> InUse:
    return InUse(
        f"{os.fspath(certificate)}: is in use by another run; wait for it, or name another file"
    )


def _acquire(path: Path) -> int | None:
    while True:
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
        try:
            _lock(descriptor)
        except OSError as error:
            # Any other error is a file system without locks, which should not prevent a run.
            if error.errno in (errno.EACCES, errno.EAGAIN):
                os.close(descriptor)
                return None
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(descriptor), path.stat()):
                return descriptor
        os.close(descriptor)  # the last holder deleted this file after it was opened


if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

    def _release(path: Path, descriptor: int) -> None:
        with suppress(OSError):
            msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)
        os.close(descriptor)
        with suppress(OSError):
            path.unlink()  # fails if the next run has it open

else:
    import fcntl

    def _lock(descriptor: int) -> None:
        fcntl.lockf(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)

    def _release(path: Path, descriptor: int) -> None:
        with suppress(OSError):
            path.unlink()
        os.close(descriptor)
