"""The text of one box and of the edge that leads to it."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

from moilfp_verify.certificate.locating import holds
from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.status import Statuses, solutions_in, values_at
from moilfp_verify.certificate.walk import Visit
from moilfp_verify.figures.checked_certificate import CheckedCertificate
from moilfp_verify.figures.fonts import width_of
from moilfp_verify.figures.notation import Notation, zones_named
from moilfp_verify.figures.text import (
    Text,
    index_set,
    join,
    math,
    named_vector,
    relation,
    symbol,
    vector,
    words,
)
from moilfp_verify.figures.tree.boxes import Box
from moilfp_verify.figures.tree.options import TreeOptions
from moilfp_verify.figures.tree.selection import Part
from moilfp_verify.figures.wrapping import wrap
from moilfp_verify.model.notes import counted
from moilfp_verify.model.numbers import Number

MOST_IN_A_VECTOR = 10
"""With more variables than this, a point is shown by its non-zero entries."""

_NODE_WIDTH, _EDGE_WIDTH, _ZONE_WIDTH = 180.0, 150.0, 260.0
_COMPACT_POINT, _COMPACT_EDGE = 72.0, 90.0
_MOST_BOUNDS, _MOST_ZONES = 4, 3
_KIND_OF_STATUS = {"split": "inner", "tighten": "inner", "sift": "inner"}


class Labeller:
    def __init__(self, checked: CheckedCertificate, options: TreeOptions) -> None:
        self.certificate = certificate = checked.certificate
        self.outline, self.vertices = outline_of(certificate), checked.vertices
        self.statuses, self.compact = Statuses(certificate), options.compact
        self.notation = Notation(certificate.prepared, user=options.notation == "user")
        self.failing, self.verified = checked.failing_node, checked.has_front
        listed = (self.vertices.node_of.get(tuple(s.x)) for s in certificate.solutions)
        self.efficient = sorted(node for node in listed if node is not None)
        self.zones_of = {tree.first: tree.zones for tree in self.outline.searches}

    def box(self, part: Part, visit: Visit | None) -> Box:
        """`visit` is None for the common root and for a summary of several subtrees."""
        edge = self._edge(visit) if visit and part.parent is not None else []
        is_cut = bool(edge and visit and visit.edge and visit.edge.kind == "cut")
        if part.roots:
            summary = self._summary(part)
            return Box(part.number, part.parent, "folded", summary, edge, is_cut=is_cut)
        if visit is None:
            return Box(part.number, None, "root", self._common_root())
        status, failing = self.statuses.of(visit), visit.number == self.failing
        lines = self._compact(visit) if self.compact else self._full(visit, status)
        if failing:
            lines.append(words("fails here", bold=True))
        kind = _KIND_OF_STATUS.get(status, status)
        explored = visit.kind == "explored"
        return Box(part.number, part.parent, kind, lines, edge, explored, failing, is_cut)

    def _common_root(self) -> list[Text]:
        zones, trees = len(self.outline.zones), len(self.outline.searches)
        said = counted(zones, "zone") if zones else counted(trees, "tree") if trees else "no tree"
        lines = [said, counted(len(self.certificate.solutions), "solution")]
        if any(len(tree.zones) > 1 for tree in self.outline.searches):
            lines.insert(1, "in " + counted(trees, "tree"))
        return list(map(words, lines))

    def _compact(self, visit: Visit) -> list[Text]:
        if visit.x is not None and visit.kind != "branch":
            point = vector(visit.x)
            if width_of(point) <= _COMPACT_POINT:
                return [words(f"{visit.number}: ", bold=True) + point]
        return [words(str(visit.number), bold=True)]

    def _full(self, visit: Visit, status: str) -> list[Text]:
        if visit.x is None and status in _KIND_OF_STATUS:
            return [words(str(visit.number), bold=True)]
        heading = words(f"{visit.number}: ", bold=True)
        if visit.kind == "enumerate":
            inside = sum(holds(visit.region, s.x) for s in self.certificate.solutions)
            return [heading + status, words(counted(inside, "solution"))]
        if visit.x is None:
            return [heading + ("missing" if visit.kind == "missing" else status)]
        facts = [heading + self._point(visit.x)]
        values = values_at(self.certificate.problem, visit.x)
        if status == "infeasible":
            facts.append(words("infeasible"))
        elif values is not None:
            facts.append(named_vector("Z", values))
        if visit.H is not None:
            facts.append(symbol("H") + relation("=") + self._directions(visit, visit.H))
        if visit.step.kept is not None:
            facts.append("kept " + self._directions(visit, visit.step.kept))
        facts += self._decision(visit)
        return [line for fact in facts for line in wrap(fact, _NODE_WIDTH)]

    def _directions(self, visit: Visit, rows: Sequence[int]) -> Text:
        """The numbers of these slacks or, in the user's notation, what each is the slack of."""
        if not self.notation.user or not rows:
            return index_set(rows)
        known = self.notation.prepared.numbered_rows(visit.goal, visit.region)
        cuts = self._cuts_above(visit.number, len(known) - len(visit.region.rows) + 1)
        names = (
            words(f"cut {cuts[r]}") if r in cuts else self.notation.row_name(r, known[r - 1])
            for r in sorted(rows)
        )
        return math("{") + join(math(", "), names) + math("}")

    def _cuts_above(self, number: int, row: int) -> dict[int, int]:
        """The node that made each cut, by the cut's row. The path's first edge adds `row`."""
        cuts = {}
        for parent, child in pairwise(self.outline.path_to(number)):
            shape = self.outline.shape(parent)
            if shape == "branch":
                row += 1
            elif shape in ("cut", "steered"):
                # The side that a steered cut sets aside has two rows.
                for _ in range(1 if child == parent + 1 else 2):
                    cuts[row], row = parent, row + 1
        return cuts

    def _point(self, x: Sequence[Number]) -> Text:
        return named_vector("x", x) if len(x) <= MOST_IN_A_VECTOR else self.notation.nonzeros(x)

    def _decision(self, visit: Visit) -> list[Text]:
        said = []
        if visit.decision and visit.decision.dominated_by is not None:
            said.append("dominated by " + self._named([visit.decision.dominated_by]))
        if visit.decision and visit.decision.evicted:
            said.append("evicts " + self._named(visit.decision.evicted))
        if visit.number in self.vertices.evicted_by:
            said.append(words(f"evicted by node {self.vertices.evicted_by[visit.number]}"))
        return said

    def _named(self, solutions: Sequence[tuple[int, ...]]) -> Text:
        if not all(x in self.vertices.node_of for x in solutions):
            return join(", ", map(vector, solutions))
        nodes = sorted(self.vertices.node_of[x] for x in solutions)
        return words(("node " if len(nodes) == 1 else "nodes ") + ", ".join(map(str, nodes)))

    def _edge(self, visit: Visit) -> list[Text]:
        if visit.edge is None:
            return []
        if visit.edge.kind == "zone":
            return [line for text in self._zones(visit.zones) for line in wrap(text, _ZONE_WIDTH)]
        conditions = self.notation.conditions(visit.edge)
        if closed := visit.edge.closed_zones:
            named = counted(len(closed), "zone") if self.compact else zones_named(closed)
            conditions.insert(0, words("closes ") + named)
        elif visit.edge.kind == "sift" and not conditions:
            conditions = [words("closes no zone")]
        if self.compact:
            fits = len(conditions) == 1 and width_of(conditions[0]) <= _COMPACT_EDGE
            return conditions if fits else [words(visit.edge.kind)]
        if len(conditions) > _MOST_BOUNDS:
            more = len(conditions) - _MOST_BOUNDS + 1
            conditions[_MOST_BOUNDS - 1 :] = [words(f"and {more} more")]
        return [line for condition in conditions for line in wrap(condition, _EDGE_WIDTH)]

    def _zones(self, zones: Sequence[int]) -> list[Text]:
        """How many zones a tree has and, as far as there is room, which."""
        if len(zones) == 1:
            limits = [] if self.compact else self.notation.zone(self.outline.zone(zones[0]))
            heading = words(f"zone {zones[0]}" + (": " if limits else ""), bold=True)
            return [heading + join(", ", limits)]
        if self.compact or len(zones) > _MOST_ZONES:
            return [words(zones_named(zones).plain, bold=True)]
        count = words(counted(len(zones), "zone"), bold=True)
        return [count, *(line for zone in zones for line in self._zones([zone]))]

    def _summary(self, part: Part) -> list[Text]:
        spans = [(root, 1) for root in part.roots] + ([(part.hole, -1)] if part.hole else [])
        size = sum(sign * self.outline.sizes[root] for root, sign in spans)

        def total(*shapes: str) -> int:
            return sum(sign * self.outline.count(root, *shapes) for root, sign in spans)

        counts = [counted(size, "node")]
        if cuts := total("cut", "steered"):
            counts.append(counted(cuts, "cut"))
        if found := sum(sign * self._efficient_below(root) for root, sign in spans):
            counts.append(f"{found:,} efficient" if self.verified else f"{found:,} listed")
        if left_open := total("open"):
            counts.append(f"{left_open:,} open")
        zones = {zone for root in part.roots for zone in self.zones_of.get(root, ())}
        if len(zones) > 1 and len(part.roots) > 1:
            counts.insert(0, f"{len(zones):,} " + self._others(len(zones)))
        elif zones and (inside := self._solutions_in_zones(part.number)):
            counts.append(counted(inside, "solution"))
        if zones:
            return [words(", ".join(counts))]
        title = f"{'from' if part.hole or self.compact else 'subtree'} {part.number}"
        heading = words(title if len(part.roots) == 1 else f"below {part.parent}", bold=True)
        return [heading, *map(words, counts[:1] if self.compact else counts)]

    def _others(self, zones: int) -> str:
        return "zones" if zones == len(self.outline.zones) else "other zones"

    def _efficient_below(self, root: int) -> int:
        end = root + self.outline.sizes[root]
        return bisect_left(self.efficient, end) - bisect_left(self.efficient, root)

    def _solutions_in_zones(self, root: int) -> int:
        return solutions_in(self.certificate, list(map(self.outline.zone, self.zones_of[root])))
