"""Writing files so that a failure never leaves half of one."""

import errno
import io
import os
import stat
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from moilfp_verify.errors import CannotWrite, InputError

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

PathLike = str | os.PathLike[str]


@contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Turn a failure to write into one message. The block must call no callback of the user."""
    try:
        yield
    except OSError as error:
        raise CannotWrite(f"{os.fspath(path)}: cannot write: {error.strerror or error}") from None


@contextmanager
def _draft_of(target: Path) -> Iterator[Path]:
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


class _Output(io.FileIO):
    """A file whose failures to write name the user's path."""

    def __init__(self, file: PathLike, mode: str, path: PathLike) -> None:
        self._path = path
        with writing(path):
            super().__init__(file, mode)

    def write(self, data: "ReadableBuffer", /) -> int:
        with writing(self._path):
            return super().write(data)

    def close(self) -> None:
        with writing(self._path):
            super().close()


@contextmanager
def atomic_writer(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a stream whose content replaces `path` only if the block ends without an error.

    Only the stream's own failures are reworded. Whatever else the block raises passes through.
    """
    if os.path.exists(path) and not os.path.isfile(path):
        # Renaming onto a device or a pipe would destroy it.
        with io.BufferedWriter(_Output(path, "w", path)) as stream:
            yield stream
        return
    with writing(path):
        target = Path(os.path.realpath(path))
    with _draft_of(target) as draft:
        with io.BufferedWriter(_Output(draft, "x", path)) as stream:
            yield stream
            stream.flush()
            with writing(path):
                os.fsync(stream.fileno())
        with writing(path):
            draft.replace(target)


def check_writable(path: PathLike) -> None:
    """Try what `atomic_writer` will do, and change nothing, so that a slip costs no long run."""
    with writing(path):
        try:
            mode = os.stat(path).st_mode
        except FileNotFoundError:
            mode = stat.S_IFREG
        if stat.S_ISREG(mode):
            target = Path(os.path.realpath(path))
            if not target.parent.exists():
                raise OSError("no such folder")
            with _draft_of(target) as draft:
                draft.write_bytes(b"\n")
            if target.exists() and not _can_replace(target):
                raise OSError("the file is protected, or belongs to another user")
        elif not stat.S_ISFIFO(mode):  # closing a pipe would tell its reader that all is said
            with open(path, "wb", buffering=0) as device:
                device.write(b"")


def _can_replace(file: Path) -> bool:
    """Its folder is known to be writable. A file that is merely read-only can be replaced."""
    if sys.platform == "win32":
        refusals = (errno.EACCES,)  # read-only, or open in a spreadsheet
    else:
        refusals = (errno.EPERM,)  # immutable
        folder = file.parent.stat()
        owners = (0, folder.st_uid, file.stat().st_uid)
        if folder.st_mode & stat.S_ISVTX and os.geteuid() not in owners:
            return False
    try:
        os.close(os.open(file, os.O_WRONLY))
    except OSError as error:
        return error.errno not in refusals
    return True


def write_atomically(path: PathLike, content: str | bytes) -> None:
    with atomic_writer(path) as stream:
        stream.write(content.encode() if isinstance(content, str) else content)


def same_file(one: PathLike, other: PathLike) -> bool:
    """Whether two names, however they are spelt, stand for one file, which may not exist yet."""
    with suppress(OSError):
        if os.stat(one).st_ino:  # a drive that does not number its files gives them all 0
            return os.path.samefile(one, other)
    return _spelling(one) == _spelling(other)


def _spelling(path: PathLike) -> str:
    """The usual file systems of Windows and macOS do not tell the cases of letters apart."""
    name = os.path.realpath(path)
    if sys.platform in ("win32", "darwin"):
        name = unicodedata.normalize("NFC", name).lower()
    return name


def refuse_overwrite(output: PathLike, *inputs: PathLike | None) -> None:
    """Stop a command from replacing one of the files it reads."""
    for source in inputs:
        if source is not None and same_file(output, source):
            raise InputError(f"{os.fspath(output)}: is an input too; choose another output file")
