"""One sheet of an xlsx workbook, such as pyaugmecon wrote."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.names import find_names, listing
from moilfp_verify.formats.claims.numerals import Cell, as_cell, looks_numeric, parse_numeral
from moilfp_verify.formats.claims.records import ClaimedRow, Line, Reading, check_size
from moilfp_verify.formats.claims.table import MOST_TITLE_ROWS, claims_of_grid
from moilfp_verify.model.turns import ONE_AT_A_TIME

MAX_UNPACKED_BYTES = 256 * 2**20
MAX_PARTS = 10_000

_PYAUGMECON_FRONTS = ("unique_pareto_sols", "pareto_sols")
_FORMULA = re.compile(rb"<(\w{1,9}:)?f[ >]")


def read_workbook(reading: Reading, content: bytes) -> list[ClaimedRow]:
    try:
        with ONE_AT_A_TIME, warnings.catch_warnings():
            # Its warnings are about styles and extensions, which do not matter here.
            warnings.filterwarnings("ignore", module="openpyxl")
            lines = _lines(reading, content)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part causes
        cause = f"{type(error).__name__}: {error!s:.100}"
        raise InputError(f"is damaged, or is not an xlsx workbook ({cause})") from None
    return claims_of_grid(reading, lines)


def _lines(reading: Reading, content: bytes) -> list[Line]:
    has_formulas = _inspect(content)
    sheet = _chosen(reading, _open(content, values=True).worksheets)
    rows = list(_rows(sheet))
    if has_formulas:
        _refuse_uncalculated(dict(rows), _open(content, values=False)[sheet.title])
    # Each empty row above adds one to the row's number, and so begins a new block.
    return [
        Line(f"row {number}", list(map(_cell, values)), number - filled)
        for filled, (number, values) in enumerate(rows)
    ]


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    if len(parts) > MAX_PARTS or sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"is past the limit of {MAX_UNPACKED_BYTES >> 20} MiB unpacked, "
            f"or of {MAX_PARTS:,} parts"
        )
    if any(p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts):
        raise InputError("is compressed in a way that xlsx and npz do not allow")


def _inspect(content: bytes) -> bool:
    """Refuse what would swell in memory, and tell whether there are formulas."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_unpacked_size(archive)
        has_formulas = False
        for part in archive.infolist():
            with archive.open(part) as stream:
                data = stream.read(part.file_size)
            if b"<!ENTITY" in data.replace(b"\0", b""):
                raise InputError("declares XML entities, which xlsx does not allow")
            has_formulas |= "sheet" in part.filename and _FORMULA.search(data) is not None
    return has_formulas


def _open(content: bytes, *, values: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)


def _rows(sheet: Any) -> Iterator[tuple[int, tuple[Any, ...]]]:
    sheet.reset_dimensions()  # the stated size is often wrong
    size = 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        size += len(values)
        check_size(number, size)
        if values.count(None) < len(values):
            yield number, values


def _chosen(reading: Reading, sheets: list[Any]) -> Any:
    titles = [sheet.title for sheet in sheets]
    if reading.sheet is not None:
        wanted = str(reading.sheet)
        numbered = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        if found := find_names([wanted], titles):
            return sheets[found[0]]
        if wanted in numbered:
            return numbered[wanted]
        raise InputError(f"has no sheet {wanted!r:.40}; its sheets are {listing(titles, 30)}")
    if len(sheets) == 1:
        return sheets[0]
    fronts = find_names(_PYAUGMECON_FRONTS, titles)
    likely = [sheets[fronts[min(fronts)]]] if fronts else list(filter(_has_numbers, sheets))
    if len(likely) != 1:
        raise InputError(f"has several sheets; choose with --sheet from {listing(titles, 30)}")
    reading.notes.append(f"sheet {likely[0].title!r} was read; --sheet chooses another")
    return likely[0]


def _has_numbers(sheet: Any) -> bool:
    for _, (_, values) in zip(range(MOST_TITLE_ROWS), _rows(sheet), strict=False):
        if any(looks_numeric(_cell(value)) for value in values):
            return True
    return False


def _refuse_uncalculated(values: dict[int, tuple[Any, ...]], sheet: Any) -> None:
    for number, formulas in _rows(sheet):
        calculated = values.get(number, (None,) * len(formulas))
        if any(f is not None and v is None for f, v in zip(formulas, calculated, strict=False)):
            raise InputError(
                f"row {number}: a formula has no stored value; open the workbook in a spreadsheet "
                "and save it again"
            )


def _cell(value: object) -> Cell:
    """A spreadsheet holds every number as a float, so even an integer may have been rounded."""
    if isinstance(value, int) and 2**24 < abs(value) < 2**1000:
        return as_cell(float(value))
    cell = as_cell(value)
    return parse_numeral(str(value)) if type(value) is int else cell
