"""Which solutions of an incomplete run are already proved efficient."""

from operator import contains

from moilfp_verify.certificate.records import Goal, Zone
from moilfp_verify.model.dominance import Vector, VectorSet
from moilfp_verify.model.normal import Floor, IntegerPoint
from moilfp_verify.solver.book import Book
from moilfp_verify.solver.side_proofs import SideProver
from moilfp_verify.solver.stopping import Stop
from moilfp_verify.solver.zones import UNBOUNDED

GRACE_SECONDS = 0.2


def _better_than(z: Vector) -> list[Zone]:
    """Zones that between them hold every point that dominates z."""
    return [tuple(Floor(value, i == j) for j, value in enumerate(z)) for i in range(len(z))]


def prove_listed(book: Book, prover: SideProver) -> None:
    """An unfinished branch-and-cut tree proves no solution efficient, so try each on its own."""
    stop = Stop(GRACE_SECONDS) if prover.stop() else prover.stop
    for z in book.archive.points:
        for zone in _better_than(z):
            if not prover.prove(book, Goal(zone), stop):
                break


def proved_efficient(book: Book) -> set[IntegerPoint]:
    zones_at: dict[Vector, list[Zone]] = {}
    corners = VectorSet(book.setting.k)
    for goal in book.proofs:
        if goal.zone is not None and book.is_closed(goal):
            corner = tuple(floor.value if floor else UNBOUNDED for floor in goal.zone)
            corners.add(corner)
            zones_at.setdefault(corner, []).append(goal.zone)
    proved: set[IntegerPoint] = set()
    bounds = [{corner[i] for corner in corners} for i in range(book.setting.k)]
    for z, tied in book.archive.solutions.items():
        if not any(map(contains, bounds, z)):
            continue  # for speed: an empty zone that holds what beats z has a floor at z
        near = [zone for corner in corners.at_most(z) for zone in zones_at[corner]]
        if all(any(_holds(zone, wanted) for zone in near) for wanted in _better_than(z)):
            proved |= tied
    return proved


def _holds(outer: Zone, inner: Zone) -> bool:
    pairs = zip(outer, inner, strict=True)
    return all(a is None or (b is not None and a <= b) for a, b in pairs)
