"""A table as an xlsx workbook or a pandas DataFrame, whose numbers are floats."""

import io
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from moilfp_verify.errors import InputError
from moilfp_verify.model.digits import number_text
from moilfp_verify.model.ordering import approximate

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
_EXACT_INTEGERS = 10**15  # a spreadsheet keeps 15 digits

Cell = str | int | Fraction | None


def check_fits(rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        limit = f"{MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns"
        raise InputError(f"an xlsx sheet holds only {limit}; write .csv instead")


def workbook(title: str, rows: Sequence[Sequence[Cell]], remarks: Iterable[str]) -> bytes:
    """The first row is the head. `remarks` go on a second sheet."""
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.utils import get_column_letter

    check_fits(len(rows), len(rows[0]))
    book = openpyxl.Workbook(write_only=True)
    sheet, about = book.create_sheet(title), book.create_sheet("about")

    def cell(value: Cell) -> Any:
        if value is None or (not isinstance(value, str) and _is_held(value)):
            return value if value is None or value.denominator == 1 else float(value)
        text = number_text(value).encode(errors="backslashreplace").decode()
        made = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", text))
        made.data_type = "s"  # or a name that starts with = would be a formula
        return made

    sheet.freeze_panes = "A2"
    for number, name in enumerate(rows[0], 1):
        sheet.column_dimensions[get_column_letter(number)].width = min(len(str(name)), 40) + 8
    for row in rows:
        sheet.append(list(map(cell, row)))
    for remark in (*remarks, "Fractions are rounded to about 15 digits; CSV and JSON are exact."):
        about.append([cell(remark)])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _is_held(value: int | Fraction) -> bool:
    """Any other number is written as text, which loses nothing."""
    if value.denominator == 1:
        return abs(value.numerator) < _EXACT_INTEGERS
    return 1e-300 < abs(approximate(value)) < 1e300


def data_frame(rows: Sequence[Sequence[Cell]], index: Sequence[int] | None = None) -> Any:
    """The first row is the head. A column of whole numbers is int64, and any other float64."""
    try:
        import pandas
    except ImportError:
        raise ImportError("to_dataframe needs pandas: pip install pandas") from None

    head, *body = rows
    columns = {at: _column([row[at] for row in body]) for at in range(len(head))}
    return pandas.DataFrame(columns, index=index).set_axis(list(head), axis="columns")


def _column(values: list[Any]) -> list[Any]:
    if any(isinstance(value, str | bool) for value in values):
        return values
    if all(v is not None and v.denominator == 1 and abs(v) < 2**63 for v in values):
        return list(map(int, values))
    return [float("nan") if value is None else approximate(value) for value in values]
