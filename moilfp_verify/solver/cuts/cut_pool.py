"""The pool holds the constraints and the derived rows. None enters without an exact check."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Derivation, Node, with_premises
from moilfp_verify.certificate.vectors import read_row
from moilfp_verify.model.rows import Bound, Row, combined
from moilfp_verify.solver.cuts.box import Box


class Candidate(NamedTuple):
    row: Row
    proof: list[Node]


class CutPool:
    """Rows go by their place in `rows`, and in a proof by their entry in `names`."""

    def __init__(self, prepared: Prepared) -> None:
        normal, root = prepared.normal, prepared.root
        self.prepared, self.n, self.box = prepared, prepared.n, Box(root)
        self.constraints = len(normal.rows)
        self.negation = self.n + self.constraints + 1  # the number by which a proof cites it
        self.rows = [*normal.rows, *(derivation.row for derivation in prepared.derived.values())]
        self.names: list[int | str] = [*range(self.n + 1, self.negation), *prepared.derived]
        self.is_binary = [
            low is not None and high == low + 1
            for low, high in zip(root.lower, root.upper, strict=True)
        ]
        self.work = 0  # about how many entries of rows the search for new ones has looked at
        self._known = set(self.rows)
        self._named = dict(zip(self.names, self.rows, strict=True))
        self._last_number = max((int(name[1:]) for name in prepared.derived), default=0)
        self._new: dict[str, Derivation] = {}

    def add(self, candidate: Candidate | None) -> bool:
        """Tell whether the row is new and its proof holds."""
        if candidate is None or candidate.row in self._known or not self.confirms(candidate):
            return False
        self._last_number += 1
        name, row = f"d{self._last_number}", candidate.row
        self._new[name], self._named[name] = Derivation(name, *candidate), row
        self._known.add(row)
        self.rows.append(row)
        self.names.append(name)
        return True

    def new_derivations(self, places: Iterable[int]) -> list[Derivation]:
        """Give what the run lacks of these rows and of all that they rest on, in order."""
        return with_premises(self._new, (self.names[r] for r in places))

    def infeasible(self, multipliers: Mapping[int, int], own: Sequence[int]) -> Node:
        """Give a leaf that cites rows of the pool, and by `own` the negation and the path's."""
        cited = {self.names[r]: m for r, m in multipliers.items()}
        cited.update(enumerate(own, self.negation))
        return ["infeasible", list(cited), list(cited.values())]

    def confirms(self, candidate: Candidate) -> bool:
        nodes = iter(candidate.proof)
        try:
            return self._refutes(nodes, [candidate.row.negation()]) and not list(nodes)
        finally:
            self.box.return_to(0)

    def _refutes(self, nodes: Iterator[Node], path: list[Row]) -> bool:
        box = self.box
        for rule, *data in nodes:
            mark = box.mark()
            if rule == "split":
                first = Bound(data[0] - 1, data[1], data[2])
                if not box.is_split_by(first):
                    return False
                box.narrow([first])
                if not self._refutes(nodes, path):
                    return False
                box.return_to(mark)
                box.narrow([first.negation()])
            elif rule == "divide":
                row = read_row(data[0], self.n)
                if not self._refutes(nodes, [*path, row]):
                    return False
                box.return_to(mark)
                path = [*path, row.negation()]
            else:
                names, multipliers = data
                rows = (self._named.get(name) or path[name - self.negation] for name in names)
                row = combined(rows, multipliers)
                if rule == "infeasible":
                    return min(multipliers) > 0 and box.is_refuted_by(row)
                if min(multipliers) <= 0 or not (bounds := box.tightening(row)):
                    return False
                box.narrow(bounds)
        return False
