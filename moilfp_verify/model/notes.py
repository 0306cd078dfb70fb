"""Notes on which reading of a file was taken, and the small parts of every message."""

import sys
import warnings
from collections.abc import Callable, Iterable, Sequence

from moilfp_verify.model.digits import number_text

Note = Callable[[str], None]


class ReadingNote(UserWarning):
    """A file could be read in more than one way."""


def warn(note: str, category: type[Warning] = ReadingNote) -> None:
    """Warn from the line of the user's own code, however deep the reader is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("moilfp_verify."):
        frame, level = frame.f_back, level + 1
    warnings.warn(note, category, stacklevel=level)


def some(names: Sequence[str]) -> str:
    """The first few names of a list that may be long."""
    shown = ", ".join(name[:40] if name.isprintable() else repr(name[:40]) for name in names[:3])
    return shown if len(names) <= 3 else f"{shown} and {len(names) - 3} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)


def point_text(values: Iterable[object]) -> str:
    return f"({', '.join(map(number_text, values))})"


def assignment_text(names: Sequence[str], x: Sequence[object]) -> str:
    """Such as "a = 1, b = 0". Of many variables, only those that are not zero are named."""
    parts = [
        f"{name} = {number_text(v)}" for name, v in zip(names, x, strict=True) if v or len(x) <= 12
    ]
    if len(parts) > 50:
        return ", ".join([*parts[:50], f"and {len(parts) - 50:,} more that are not 0"])
    if len(parts) < len(x):
        parts.append("the others 0" if parts else "every variable 0")
    return ", ".join(parts)
