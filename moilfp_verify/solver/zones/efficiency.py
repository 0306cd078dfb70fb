"""Which solutions of an incomplete run are already proved efficient."""

from collections import defaultdict
from collections.abc import Iterable
from operator import le

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector
from moilfp_verify.model.limits import Floor
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.model.numbers import Number
from moilfp_verify.solver.closed_zones import holds
from moilfp_verify.solver.findings import Findings


def zones_beating(z: Vector) -> list[Zone]:
    """Zones that between them hold every point that dominates z."""
    return [tuple(Floor(value, i == j) for j, value in enumerate(z)) for i in range(len(z))]


def zones_above(low: Vector, points: Iterable[Vector]) -> list[Zone]:
    """Zones that between them hold all that is at least `low`, and at most none of the points."""
    zones = [tuple(Floor(value, False) for value in low)]
    for z in points:
        ends = [Floor(value, False) for value in z]
        split = {
            (*zone[:i], Floor(z[i], True), *zone[i + 1 :]) if all(map(le, zone, ends)) else zone
            for zone in zones
            for i in range(len(z))
        }
        zones = [a for a in split if not any(b != a and holds(b, a) for b in split)]
    return sorted(zones, reverse=True)


def proved_efficient(findings: Findings) -> set[IntegerPoint]:
    signs = (Goal(denominator=i) for i in findings.prepared.ratios)
    if not all(map(findings.is_closed, signs)):
        return set()
    # A proved zone that holds what beats z in objective i has its floor at z_i, or holds z too.
    with_floor: defaultdict[tuple[int, Number], list[Zone]] = defaultdict(list)
    for goal, proof in findings.proofs.items():
        for zone in () if proof.open_leaves else goal.zones:
            for i, floor in enumerate(zone):
                if floor:
                    with_floor[i, floor.value].append(zone)
    proved: set[IntegerPoint] = set()
    for z, tied in findings.archive.solutions.items():
        wanted = enumerate(zones_beating(z))
        if all(any(holds(zone, inner) for zone in with_floor[i, z[i]]) for i, inner in wanted):
            proved |= tied
    return proved
