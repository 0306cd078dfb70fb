"""The compressions of the standard library. A file's first bytes tell which it has."""

import gzip
import re
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from io import BufferedReader
from typing import Any

from moilfp_verify.errors import InputError

SUFFIXES = (".gz", ".xz", ".lzma", ".bz2")

_CHUNK = 2**20
_MOST_MEMORY = 2**30
_STARTS = re.compile(
    rb"(?P<gzip>\x1f\x8b)|(?P<xz>\xfd7zXZ)|(?P<lzma>\x5d\0\0)|(?P<bzip2>BZh[1-9](?:1AY|\x17rE))"
)


def plain_name(name: str) -> str:
    """A file's name in lower case, without the suffix of a compression."""
    name = name.lower()
    return name.rpartition(".")[0] if name.endswith(SUFFIXES) else name


def packed(content: bytes, name: str) -> bytes:
    """The content of a file of this name."""
    name = name.lower()
    if name.endswith(".bz2"):
        import bz2

        return bz2.compress(content)
    if name.endswith((".xz", ".lzma")):
        import lzma

        return lzma.compress(content, lzma.FORMAT_XZ if name.endswith("xz") else lzma.FORMAT_ALONE)
    return gzip.compress(content, mtime=0) if name.endswith(".gz") else content


def unpacked_chunks(file: BufferedReader) -> Iterator[bytes]:
    """The content in small pieces, so that the caller can stop at its limit."""
    start = _STARTS.match(file.peek(7)[:7])
    kind = start and start.lastgroup
    damaged = InputError(f"the {kind} data is damaged or cut short")
    try:
        if kind in (None, "gzip"):
            stream = gzip.GzipFile(fileobj=file) if kind else file
            yield from iter(partial(stream.read, _CHUNK), b"")
        elif kind == "bzip2":
            import bz2

            yield from _streams(file, bz2.BZ2Decompressor, OSError)
        else:
            import lzma

            unpacker = partial(lzma.LZMADecompressor, memlimit=_MOST_MEMORY)
            yield from _streams(file, unpacker, lzma.LZMAError)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise damaged from None
    except ImportError:
        raise InputError(f"this Python was built without {kind}; unpack the file first") from None


def _streams(
    file: BufferedReader, unpacker: Callable[[], Any], damage: type[Exception]
) -> Iterator[bytes]:
    """A file may hold several streams. `lzma.open` and `bz2.open` drop a damaged one in silence."""
    stream: Any = None
    while data := file.read(_CHUNK // 16):
        while data or (stream and not stream.needs_input):
            if stream is None:
                if not (data := data.lstrip(b"\0")):  # padding
                    break
                stream = unpacker()
            try:
                chunk, data = stream.decompress(data, _CHUNK), b""
            except damage:
                raise EOFError from None
            yield chunk
            if stream.eof:
                data, stream = stream.unused_data, None
    if stream:
        raise EOFError
