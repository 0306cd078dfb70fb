"""From a verified tree with no feasible point to a VIPR proof of infeasibility."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from operator import mul
from typing import NamedTuple

from moilfp_verify.certificate.records import BoundProof, Goal, Node
from moilfp_verify.certificate.setting import Setting
from moilfp_verify.model.normal import slack_at
from moilfp_verify.vipr.document import ABSURDITY, Document, Fact, Terms, at_most, bound_text

LOWER, UPPER = 0, 1
RELATIONS = (">=", "<=")


class Untranslatable(Exception):
    """The tree holds a feasible point, or uses a rule that has no counterpart in VIPR."""


class End(NamedTuple):
    value: int
    fact: Fact


Box = dict[tuple[int, int], End]
"""By variable and side. A side is absent only until the root box has been derived."""


@dataclass
class Split:
    first: Fact
    second: Fact
    second_box: Box
    first_absurdity: Fact | None = None


def translate(document: Document, setting: Setting, goal: Goal, nodes: Iterable[Node]) -> None:
    """`nodes` are the goal's tree in preorder, with its continuations grafted."""
    box = {
        (j, side): End(value, _give_bound(document, j, side, value))
        for side, values in ((LOWER, setting.normal.lower), (UPPER, setting.normal.upper))
        for j, value in enumerate(values)
        if value is not None
    }
    translator = _Translator(document, setting, goal)
    for proof in setting.bounds:
        translator.derive_root_bound(box, proof)
    translator.refute(box, nodes)


def _give_bound(document: Document, j: int, side: int, value: int) -> Fact:
    name = f"{('lower', 'upper')[side]}{j + 1}"
    return document.give(name, bound_text(j, RELATIONS[side], value), is_bound=True)


def _row_names(setting: Setting, goal: Goal) -> list[str]:
    names = [f"row{number}" for number in range(1, len(setting.normal.rows) + 1)]
    if goal.denominator is not None:
        return [*names, f"denominator{goal.denominator + 1}"]
    names += (f"require{number}" for number in range(1, len(setting.claim.requirements) + 1))
    return names + [f"zone_z{i}" for i, floor in enumerate(goal.zone or (), 1) if floor]


class _Translator:
    def __init__(self, document: Document, setting: Setting, goal: Goal) -> None:
        self.document, self.n, self.rows = document, setting.n, setting.rows(goal)
        self.facts = [
            document.give(name, at_most(enumerate(row[:-1]), row[-1]))
            for name, row in zip(_row_names(setting, goal), self.rows, strict=True)
        ]

    def refute(self, box: Box, nodes: Iterable[Node]) -> None:
        path: list[Split] = []
        for node in nodes:
            if node[0] == "split":
                path.append(_split(box, node[1] - 1, RELATIONS.index(node[2]), node[3]))
            elif node[0] == "tighten":
                self._combine(box, node[1], node[2]).tighten(box)
            else:
                absurdity = self.document.establish(self._leaf(box, node).keeping(()))
                while path and (earlier := path[-1].first_absurdity):
                    done = path.pop()
                    cases = (earlier, done.first), (absurdity, done.second)
                    absurdity = self.document.unsplit(*cases)
                if path:
                    path[-1].first_absurdity, box = absurdity, path[-1].second_box

    def derive_root_bound(self, box: Box, proof: BoundProof) -> None:
        j, side = proof.variable, RELATIONS.index(proof.relation)
        beyond = proof.value + (1 if side == UPPER else -1)
        # This end serves only to find the gap. No derivation cites it.
        far_box = box | {(j, 1 - side): End(beyond, Fact(""))}
        combination = self._combine(far_box, proof.rows, proof.multipliers)
        c = combination.c.get(j, 0)
        if c and (c > 0) == (side == UPPER):
            box[j, side] = _rounded(j, c, proof.value, combination.keeping([j]))
        else:  # the rows refute the whole box, and an absurdity implies any bound
            box[j, side] = _rounded(j, 2 * side - 1, proof.value, combination.keeping(()))

    def _leaf(self, box: Box, node: Node) -> "_Combination":
        if node[0] == "infeasible":
            return self._combine(box, node[1], node[2])
        if node[0] == "point":
            x = [box[j, LOWER].value for j in range(self.n)]
            for number, row in enumerate(self.rows, self.n + 1):
                if slack_at(row, x) < 0:
                    return self._combine(box, [number], [1])
        raise Untranslatable

    def _combine(
        self, box: Box, numbers: Sequence[int], multipliers: Sequence[int]
    ) -> "_Combination":
        places = [number - self.n - 1 for number in numbers]
        columns = zip(*(self.rows[place] for place in places), strict=True)
        row = [sum(map(mul, multipliers, column)) for column in columns]
        terms = [(self.facts[place], m) for place, m in zip(places, multipliers, strict=True)]
        c = {j: a for j, a in enumerate(row[:-1]) if a}
        ends = {j: box[j, LOWER if a > 0 else UPPER] for j, a in c.items()}
        return _Combination(terms, c, ends, row[-1] - sum(a * ends[j].value for j, a in c.items()))


class _Combination(NamedTuple):
    """The row c·x <= d that `terms` give, with the ends of the box where c·x is least."""

    terms: Terms
    c: dict[int, int]
    ends: dict[int, End]
    gap: int

    def keeping(self, kept: Sequence[int]) -> Fact:
        """The row with every other variable cancelled by its bound."""
        least = sum(self.c[j] * self.ends[j].value for j in kept)
        text = at_most(((j, self.c[j]) for j in kept), self.gap + least) if kept else ABSURDITY
        return Fact(text, "lin", partial(self._cancelling, frozenset(kept)))

    def _cancelling(self, kept: frozenset[int]) -> Terms:
        return self.terms + [
            (self.ends[j].fact, abs(a)) for j, a in self.c.items() if j not in kept
        ]

    def tighten(self, box: Box) -> None:
        narrowed = {
            j: a
            for j, a in self.c.items()
            if abs(a) * (box[j, UPPER].value - box[j, LOWER].value) > self.gap
        }
        short = self
        if len(narrowed) > 1:  # cancel the other variables once for all the new bounds
            short = self._replace(terms=[(self.keeping(list(narrowed)), 1)], c=narrowed)
        for j, a in narrowed.items():
            reach = self.gap // abs(a)
            side, value = (UPPER, reach) if a > 0 else (LOWER, -reach)
            box[j, side] = _rounded(j, a, self.ends[j].value + value, short.keeping([j]))


def _rounded(j: int, coefficient: int, value: int, premise: Fact) -> End:
    sign = 1 if coefficient > 0 else -1
    text = at_most([(j, sign)], sign * value)
    return End(value, Fact(text, "rnd", lambda: [(premise, 1)], abs(coefficient)))


def _split(box: Box, j: int, side: int, value: int) -> Split:
    """Turn `box` into the first child's."""
    beyond = value + (1 if side == UPPER else -1)
    first = End(value, Fact(bound_text(j, RELATIONS[side], value)))
    second = End(beyond, Fact(bound_text(j, RELATIONS[1 - side], beyond)))
    split = Split(first.fact, second.fact, box | {(j, 1 - side): second})
    box[j, side] = first
    return split
