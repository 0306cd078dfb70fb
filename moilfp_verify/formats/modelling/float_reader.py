"""Reading all the floats of one model by one rule, and telling the user what that changed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TypeVar

from moilfp_verify.model.decimals import DecimalsChoice, checked_choice
from moilfp_verify.model.floats import FEW_DIGITS, Reading, as_decimal, digits_of, read_float
from moilfp_verify.model.notes import counted, warn
from moilfp_verify.model.numbers import Number, exact, simplest
from moilfp_verify.model.validation import located

Built = TypeVar("Built")

_DIGITS_OF_A_DOUBLE = 17
# One arbitrary float in 10,000 lies near whole cents, so a large table of distances has some.
_MOST_OTHERS_FOR_A_GUESS = 20


class _Change(NamedTuple):
    place: str
    printed: Number
    reading: Reading

    @property
    def weight(self) -> tuple[bool, Number]:
        value, rival = self.reading
        step = value - (self.printed if rival is None else rival)
        return rival is not None, max(step, -step)


class FloatReader:
    """A float has the same meaning wherever it stands in the model."""

    def __init__(self, decimals: DecimalsChoice) -> None:
        self._choice = checked_choice(decimals)
        self._place = ""
        self._may_guess = True
        self._known: dict[tuple[type, Any], Number] = {}
        self._changes: list[_Change] = []
        self._guesses = self._others = 0

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Name the place in the note, and in any error from the block."""
        outer, self._place = self._place, place
        try:
            with located(place):
                yield
        finally:
            self._place = outer

    def settled(self, read_model: Callable[[], Built]) -> Built:
        """Read the model, and read it again if it proves to hold data that are not money."""
        built = read_model()
        if not self._guesses or self._others <= _MOST_OTHERS_FOR_A_GUESS * self._guesses:
            return built
        self._may_guess, self._known, self._changes = False, {}, []
        return read_model()

    def number(self, value: Any) -> Number:
        key = type(value), value
        if key not in self._known:
            self._known[key] = self._read(value)
        return self._known[key]

    def _read(self, value: Any) -> Number:
        printed = exact(value)
        if self._choice == "exact" or isinstance(printed, int):
            return printed
        if not FEW_DIGITS < digits_of(printed) <= _DIGITS_OF_A_DOUBLE:
            return printed
        if (reading := read_float(float(value))) is None:
            self._others += 1
            return printed
        if reading.rival == exact(float(value)):  # sympy prints fewer digits than it holds
            self._guesses += 1
            guess = reading.value
            reading = Reading(guess, printed) if self._may_guess else Reading(printed, guess)
        if reading != Reading(printed):
            self._changes.append(_Change(self._place, printed, reading))
        return simplest(reading.value)

    def warn(self) -> None:
        if self._choice is not None or not self._changes:
            return
        place, printed, (value, rival) = max(self._changes, key=lambda change: change.weight)
        taken = "kept as it is" if value == printed else f"read as {_text(value)}"
        note = f"{place}: the float {_text(printed)} was {taken}"
        others = len(self._changes) - 1
        if rival is None:
            note += f", and {counted(others, 'other')} changed no more than that" * (others > 0)
            warn(f'{note}; decimals="fractions" confirms this, and "exact" keeps every digit')
            return
        other = "itself" if rival == printed else _text(rival)
        note += f", but this is unsure: it may mean {other}"
        if (unsure := sum(change.reading.rival is not None for change in self._changes)) > 1:
            note += f" ({unsure:,} floats are unsure)"
        warn(
            f'{note}; decimals="fractions" confirms the reading. Otherwise state the amounts as '
            'integers, such as cents, or give decimals="exact" to keep every digit'
        )


def _text(value: Number) -> str:
    decimal = as_decimal(value)
    if decimal != value:
        return str(value)
    return f"{decimal:f}" if decimal.adjusted() > -7 else f"{decimal:e}"
