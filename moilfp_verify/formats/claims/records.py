"""What the readers of claims share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.formats.claims.numerals import Cell, Numeral, parse_numeral
from moilfp_verify.model.problem import Problem

MAX_ROWS = 2_000_000
MAX_CELLS = 50_000_000
MAX_COLUMNS = 200_000


class Claim(NamedTuple):
    place: str
    """Such as "line 7"."""
    x: tuple[Numeral, ...] | None
    z: tuple[Numeral, ...] | None
    set: int = 1


class Line(NamedTuple):
    """A row of a table, which may yet prove to be a title or a header."""

    place: str
    cells: Sequence[Cell]
    block: int = 1
    """Counts the runs of rows between blank lines, where those divide sets."""


@dataclass
class Reading:
    """One file being read: the user's options, and the notes on what was assumed."""

    problem: Problem
    columns: Sequence[str] | None = None
    header: bool = False
    decimal: str | None = None
    sheet: str | int | None = None
    notes: list[str] = field(default_factory=list)
    doubtful_header: bool = False
    """The first claim reads 0, 1, 2, ..., as the header that pandas writes does."""
    blank_lines_divide: bool = False
    significant_digits: int = 0
    """The least that the format is known to print."""
    _parsed: dict[str, Numeral] = field(default_factory=dict)

    def numerals(
        self, place: str, cells: Sequence[Cell], columns: Sequence[int] | None = None
    ) -> tuple[Numeral, ...]:
        found = []
        for column in range(len(cells)) if columns is None else columns:
            cell = cells[column]
            try:
                found.append(self._numeral(cell) if isinstance(cell, str) else cell)
            except InputError as error:
                where = place if columns is None else f"{place}, column {column + 1}"
                raise InputError(f"{where}: {error}") from None
        return tuple(found)

    def _numeral(self, text: str) -> Numeral:
        numeral = self._parsed.get(text)
        if numeral is None:
            numeral = parse_numeral(text)
            if len(self._parsed) < 1000:  # solutions repeat a few values very often
                self._parsed[text] = numeral
        return numeral

    def claim(self, place: str, x: Sequence[Cell] | None, z: Sequence[Cell] | None) -> Claim:
        """For the formats that say which numbers are which."""
        problem = self.problem
        for cells, parts, kind in (
            (x, problem.variables, "variable"),
            (z, problem.objectives, "objective"),
        ):
            if cells is not None and len(cells) != len(parts):
                raise InputError(
                    f"{place}: expected a value for each {kind}, {len(parts)} in all, "
                    f"but found {len(cells)}"
                )
        return Claim(
            place,
            None if x is None else self.numerals(place, x),
            None if z is None else self.numerals(place, z),
        )


def check_size(rows: int, cells: int = 0, columns: int = 0) -> None:
    sizes = (rows, MAX_ROWS, "rows"), (cells, MAX_CELLS, "cells"), (columns, MAX_COLUMNS, "columns")
    for size, limit, what in sizes:
        if size > limit:
            raise InputError(f"is past the limit of {limit:,} {what}")
