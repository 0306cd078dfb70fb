"""The parts of a certificate, as docs/certificate.md defines them.

Indices count from 0 in these classes, and from 1 in the file and in `Node` lists.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

from moilfp_verify.model.normal import Floor, Row
from moilfp_verify.model.numbers import Number

FORMAT = "moilfp-certificate"
VERSION = 1

Node = list[Any]
"""One line of a tree as the file holds it, such as ["split", 3, "<=", 0]."""

Zone = tuple[Floor | None, ...]


class Requirement(NamedTuple):
    """A limit that the claim puts on one maximised objective."""

    objective: int
    floor: Floor


@dataclass(frozen=True)
class Claim:
    one_per_point: bool = False
    requirements: tuple[Requirement, ...] = ()


@dataclass(frozen=True)
class Goal:
    """What a tree is about: a zone, a denominator's sign or, with neither, the whole problem."""

    zone: Zone | None = None
    denominator: int | None = None
    drive: int | None = None


@dataclass(frozen=True)
class Region:
    """A node's box and the rows added on its path."""

    lower: tuple[int, ...]
    upper: tuple[int, ...]
    rows: tuple[Row, ...] = ()

    def to_json(self) -> dict[str, Any]:
        return {"lower": self.lower, "upper": self.upper, "rows": self.rows}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Region":
        return cls(tuple(data["lower"]), tuple(data["upper"]), tuple(map(tuple, data["rows"])))


class Leaf(NamedTuple):
    """An open leaf: its tree's number, its position in that tree, and its region."""

    tree: int
    node: int
    region: Region


@dataclass(frozen=True)
class TreeHead:
    number: int
    goal: Goal
    continues: Leaf | None = None


@dataclass(frozen=True)
class BoundProof:
    """`multipliers` on `rows` (numbered as in the file) refute the far side of the bound."""

    variable: int
    relation: str
    value: int
    rows: tuple[int, ...]
    multipliers: tuple[int, ...]


class Listed(NamedTuple):
    """A listed solution, with z in the user's senses."""

    x: tuple[int, ...]
    z: tuple[Number, ...]
