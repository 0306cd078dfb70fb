"""These errors refuse an unbounded region whose answer has no end, or is not shown to have one."""

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Region
from moilfp_verify.errors import InputError


class Endless(InputError):
    """Resuming the run would lead to the same refusal."""


class EndlessTies(Endless):
    def __init__(self, finding: str) -> None:
        super().__init__(finding)
        self.finding = finding

    def __str__(self) -> str:
        return f"{self.finding}. --one-per-point gives one solution for each nondominated point"


def open_side(prepared: Prepared, box: Region) -> tuple[str, str]:
    """A variable's name, and "upper" or "lower"."""
    j = next(j for j in range(prepared.n) if None in (box.lower[j], box.upper[j]))
    return prepared.problem.variable_names[j], "upper" if box.upper[j] is None else "lower"


def unsettled(prepared: Prepared, box: Region, reason: str) -> Endless:
    name, side = open_side(prepared, box)
    others = box.lower.count(None) + box.upper.count(None) > 1
    return Endless(
        f"cannot settle whether this problem has a finite answer: {reason}. "
        f"Give {name} {'an' if side == 'upper' else 'a'} {side} bound"
        + ", and likewise the other variables that lack one"
        * others
    )
