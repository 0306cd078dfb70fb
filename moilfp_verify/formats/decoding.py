"""From a file as someone saved it to clean text."""

import codecs
import os
import re

from moilfp_verify.errors import InputError
from moilfp_verify.files import PathLike
from moilfp_verify.formats.compression import unpacked_chunks
from moilfp_verify.model.notes import Note, warn
from moilfp_verify.model.numbers import shorten
from moilfp_verify.model.validation import located

MAX_BYTES = 2**29

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_OTHER_FILES = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"%PDF-": "a PDF file",
    b"\xd0\xcf\x11\xe0": "an old Office file",
    b"{\\rtf": "rich text (RTF)",
}


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, unpacked if it is compressed, whatever its name."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not {shorten(path)}")
    source = os.fspath(path)
    too_large = InputError(f"is past the limit of {MAX_BYTES >> 20} MiB, unpacked")
    chunks, size = [], 0
    try:
        with open(path, "rb") as file, located(source):
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise too_large
            for chunk in unpacked_chunks(file):
                chunks.append(chunk)
                if (size := size + len(chunk)) > MAX_BYTES:
                    raise too_large
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{source:.200}: cannot read: {cause}") from None
    return b"".join(chunks)


def read_text(path: PathLike, encoding: str | None = None, *, note: Note = warn) -> str:
    """The text of a file, with "\\n" ending its lines and no byte-order mark."""
    return decode(read_bytes(path), os.fspath(path), encoding, note=note)


def decode(data: bytes, source: str, encoding: str | None = None, *, note: Note = warn) -> str:
    for start, kind in _OTHER_FILES.items():
        if data.startswith(start):
            raise InputError(f"{source}: is {kind}, not plain text")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if known := marked or encoding or _unmarked_utf16(data):
        text = _decode_as(data, source, known)
    else:
        text = _decode_unknown(data, source, note)
    if "\0" in text:
        raise InputError(f"{source}: holds binary data, not text")
    return clean_lines(text)


def clean_lines(text: str) -> str:
    """DOS editors end a file with Ctrl-Z, and a careless export doubles the CR of CRLF."""
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return re.sub(r"\r\r?\n|\r", "\n", text) if "\r" in text else text


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[:2000:2], data[1:2000:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * high.count(0) > len(high) > 10 * low.count(0):
            return name
    return None


def _decode_as(data: bytes, source: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{source}: line {line}: is not {encoding} text; name the right one with --encoding"
        ) from None
    except (LookupError, TypeError, ValueError):
        raise InputError(f"{shorten(encoding)} is not a known text encoding") from None


def _decode_unknown(data: bytes, source: str, note: Note) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if b"\0" in data:
        raise InputError(f"{source}: holds binary data, not text")
    if not data.decode(errors="ignore").isascii():
        raise InputError(
            f"{source}: line {line}: is not UTF-8, though other parts look like it; "
            "mend that line, or name the file's code page with --encoding"
        )
    text = _decode_as(data, source, "windows-1252")
    note(
        f"{source}: line {line} is not UTF-8, so the file was read as Windows-1252; "
        "if names look wrong, give its code page with --encoding"
    )
    return text
