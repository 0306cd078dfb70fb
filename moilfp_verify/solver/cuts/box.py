"""Probing narrows this box and puts it back, at a cost that does not grow with its dimension."""

from collections.abc import Iterable
from typing import Any

from moilfp_verify.certificate.records import Region
from moilfp_verify.model.rows import Bound, Row, has_max_slack, max_slack, tightening


class Box:
    def __init__(self, root: Region) -> None:
        self.lower: list[Any] = list(root.lower)
        self.upper: list[Any] = list(root.upper)
        self._undo: list[tuple[list[Any], int, Any]] = []

    def mark(self) -> int:
        return len(self._undo)

    def narrow(self, bounds: Iterable[Bound]) -> None:
        for j, relation, value in bounds:
            ends = self.upper if relation == "<=" else self.lower
            self._undo.append((ends, j, ends[j]))
            ends[j] = value

    def return_to(self, mark: int) -> None:
        while len(self._undo) > mark:
            ends, j, value = self._undo.pop()
            ends[j] = value

    def is_split_by(self, bound: Bound) -> bool:
        low, high = self.lower[bound.variable], self.upper[bound.variable]
        last = bound.value if bound.relation == "<=" else bound.value - 1
        return (low is None or low <= last) and (high is None or last < high)

    def is_refuted_by(self, row: Row) -> bool:
        return (
            has_max_slack(row, self.lower, self.upper)
            and max_slack(row, self.lower, self.upper) < 0
        )

    def tightening(self, row: Row) -> list[Bound]:
        """Empty where the certificate's `tighten` rule does not apply."""
        if (
            has_max_slack(row, self.lower, self.upper)
            and max_slack(row, self.lower, self.upper) >= 0
        ):
            return tightening(row, self.lower, self.upper)
        return []
