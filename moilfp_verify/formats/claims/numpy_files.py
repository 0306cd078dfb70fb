"""numpy's .npy and .npz files. Nothing in them is ever unpickled."""

import io
import math
import zipfile
import zlib
from tokenize import TokenError
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.keyed_rows import X_KEYS, Z_KEYS
from moilfp_verify.formats.claims.names import folded, listing
from moilfp_verify.formats.claims.records import ClaimedRow, Reading, check_size
from moilfp_verify.formats.claims.structures import read_structure
from moilfp_verify.formats.claims.table import names_columns
from moilfp_verify.formats.claims.workbook import check_unpacked_size
from moilfp_verify.model.validation import located

NPY = b"\x93NUMPY"


def is_npz(content: bytes) -> bool:
    """By the name of the archive's first file."""
    return content[30 : 30 + int.from_bytes(content[26:28], "little")].endswith(b".npy")


def read_npy(reading: Reading, content: bytes) -> list[ClaimedRow]:
    return read_structure(reading, _array(content))


def read_npz(reading: Reading, content: bytes) -> list[ClaimedRow]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_unpacked_size(archive)
            parts = {part.filename.removesuffix(".npy"): part for part in archive.infolist()}
            arrays = {}
            for name in _chosen(reading, list(parts)):
                with located(f"array {name!r:.40}"), archive.open(parts[name]) as stream:
                    arrays[name] = _array(stream.read(parts[name].file_size))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError):
        raise InputError("is a damaged .npz file") from None
    if _name_parts(reading, list(arrays)):
        return read_structure(reading, arrays)
    return read_structure(reading, *arrays.values())


def _name_parts(reading: Reading, names: list[str]) -> bool:
    """Whether the arrays are called after the solutions and their values, or after columns."""
    return all(folded(name) in X_KEYS + Z_KEYS for name in names) or names_columns(reading, names)


def _chosen(reading: Reading, names: list[str]) -> list[str]:
    if reading.sheet is not None:
        if str(reading.sheet) not in names:
            raise InputError(f"has no array {reading.sheet!r:.40}; it has {listing(names, 30)}")
        return [str(reading.sheet)]
    if len(names) != 1 and not _name_parts(reading, names):
        raise InputError(
            f"has the arrays {listing(names, 30)}; choose one with --sheet, or save only X and F"
        )
    return names


def _array(content: bytes) -> Any:
    from numpy.lib import format as npy

    stream = io.BytesIO(content)
    try:
        is_first = npy.read_magic(stream) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        shape, _, dtype = read_header(stream)
        if dtype.hasobject:
            raise InputError(
                "holds pickled Python objects, which are never loaded; "
                "save array.astype(float) instead"
            )
        check_size(shape[0] if shape else 0, math.prod(shape))
        if math.prod(shape) * dtype.itemsize > len(content):
            raise EOFError
        stream.seek(0)
        array = npy.read_array(stream, allow_pickle=False)
    except InputError:
        raise
    except (ValueError, EOFError, TypeError, SyntaxError, TokenError):
        raise InputError("is a damaged .npy file, or is cut short") from None
    if stream.read(1):
        raise InputError("holds more than one array; save them with numpy.savez")
    return array
