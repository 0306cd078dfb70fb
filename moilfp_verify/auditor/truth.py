"""What a checked certificate proves about a box of objective values."""

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from moilfp_verify.api.result import Result, Solution
from moilfp_verify.auditor.front_index import FrontIndex, Points
from moilfp_verify.auditor.ruler import Box, Exact, Ruler, fast
from moilfp_verify.certificate.records import Requirement


class Finding(NamedTuple):
    verdict: str
    fits: Points = ()
    """The listed points within the box."""
    better: int | None = None
    """A listed point that dominates it."""


class Truth:
    def __init__(self, result: Result, requirements: Sequence[Requirement], ruler: Ruler) -> None:
        tied: dict[tuple[Exact, ...], list[Solution]] = {}
        for solution in result.solutions:
            tied.setdefault(ruler.maximised(solution.values), []).append(solution)
        self.solutions = list(tied.values())
        """Those of each point."""
        self.index = FrontIndex(list(tied), len(ruler.senses))
        self.listed = {solution.x: solution for solution in result.solutions}
        self._is_complete = result.verdict == "verified"
        self._floors = [(i, fast(value), strict) for i, (value, strict) in requirements]
        self._denominators = ruler.denominators
        self.is_whole = self._is_complete and not requirements
        """Whether the listed points are all the nondominated points there are."""

    def is_proved(self, point: int) -> bool:
        return self.solutions[point][0].proved

    def find(self, box: Box) -> Finding:
        spans = self.index.spans(box)
        fits = self.index.within(spans)
        is_covered = self._covers(box)
        if len(fits) > 1:
            is_sure = is_covered or sum(map(self.is_proved, fits[:100])) > 1
            return Finding("ambiguous" if is_sure else "undecided", fits)
        if len(fits):
            is_sure = is_covered or (self.is_proved(fits[0]) and self._isolates(box, fits[0]))
            return Finding("efficient" if is_sure else "undecided", fits)
        better = self.index.reaching([self._top(i, box, span) for i, span in enumerate(spans)])
        if better is None and is_covered:
            # No nondominated point fits, so any feasible point that does is dominated.
            better = self.index.reaching([low for low, _ in spans])
        if better is not None:
            return Finding("dominated", better=better)
        return Finding("unattained" if is_covered else "undecided")

    def _covers(self, box: Box) -> bool:
        """Whether every nondominated point in or above the box is listed."""
        return self._is_complete and all(
            box[i][0] > floor if strict else box[i][0] >= floor for i, floor, strict in self._floors
        )

    def _gap(self, objective: int, value: Exact) -> Exact:
        """The objective takes no other value nearer to this one."""
        return mpq(1, value.denominator * self._denominators[objective])

    def _isolates(self, box: Box, point: int) -> bool:
        return all(
            max(value - low, high - value) < self._gap(i, value)
            for i, (value, (low, high)) in enumerate(
                zip(self.index.points[point], box, strict=True)
            )
        )

    def _top(self, objective: int, box: Box, span: tuple[int, int]) -> int:
        """The least rank that is as good as any value which the objective can take in the box."""
        low, high = span
        if low < high:
            value = self.index.values[objective][high - 1]
            if box[objective][1] - value < self._gap(objective, value):
                return high - 1
        return high
