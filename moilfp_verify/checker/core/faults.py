"""The two ways in which a check stops early."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any


@dataclass(frozen=True)
class Fault:
    """Why a certificate was rejected, and where. `node` is a position within `tree`."""

    check: str
    message: str
    line: int | None = None
    tree: int | None = None
    node: int | None = None
    rule: str | None = None

    def __str__(self) -> str:
        parts = {"line": self.line, "tree": self.tree, "node": self.node, "rule": self.rule}
        place = ", ".join(f"{name} {plain(at)}" for name, at in parts.items() if at is not None)
        return f"{place}: {self.message}" if place else self.message


class Rejected(Exception):
    """The certificate does not prove its claim. The arguments are those of a Fault."""

    @property
    def fault(self) -> Fault:
        return Fault(*self.args)

    def at(self, **place: Any) -> "Rejected":
        return Rejected(*vars(replace(self.fault, **place)).values())


class Refused(ValueError):
    """The file cannot be opened or is past a limit, so there is no verdict."""


def plain(value: Any) -> str:
    """What `str` gives, whatever limit the process sets on the digits that it converts."""
    try:
        return str(value)
    except ValueError:
        if not isinstance(value, int | Fraction):
            return "a value with a very long number"
        return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}".removesuffix("/1")


def quoted(value: Any) -> str:
    """A value from the file, as a message cites it."""
    return (repr(value) if type(value) is str else plain(value))[:60]


def show(values: Any) -> str:
    return f"({', '.join(map(plain, values))})"
