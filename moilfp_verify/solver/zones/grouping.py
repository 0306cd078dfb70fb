"""Neighbours in objective space share a tree, since their own trees would be alike."""

from collections.abc import Container, Iterator, Sequence
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from moilfp_verify.certificate.records import Region
from moilfp_verify.model.dominance import Archive, Vector, VectorSet
from moilfp_verify.model.ordering import approximate
from moilfp_verify.solver.parameters import parameters


def nearest(vectors: VectorSet, seed: Vector, count: int, taken: Container[Vector]) -> list[Vector]:
    """Give the seed, then those that are not taken and are infinite just where it is."""
    centre = np.array(list(map(approximate, seed)))
    alike = np.equal(np.isfinite(vectors.doubles).T, np.isfinite(centre)).all(axis=1)
    others = (v for v in _by_distance(vectors, alike, centre) if v != seed and v not in taken)
    return [seed, *islice(others, count - 1)]


def crossover_box(archive: Archive, corners: Sequence[Vector]) -> Region:
    """Fix what the solutions next to these zones agree on, for crossover (Rothberg, 2007)."""
    centre = np.array([list(map(approximate, corner)) for corner in corners]).mean(axis=0)
    points = _by_distance(archive.points, ~np.isnan(archive.points.doubles[0]), centre)
    count = int(parameters().crossover_parents * len(corners)) + 2
    parents = np.array([min(archive.solutions[z]) for z in islice(points, count)], np.int64)
    return Region(tuple(parents.min(axis=0).tolist()), tuple(parents.max(axis=0).tolist()))


def _by_distance(
    vectors: VectorSet, chosen: NDArray[np.bool_], centre: NDArray[np.float64]
) -> Iterator[Vector]:
    """Distance is taken in the centre's finite coordinates, each measured by its spread."""
    finite = np.isfinite(centre)
    offsets = vectors.doubles[finite][:, chosen] - centre[finite, None]
    spreads = offsets.std(axis=1, keepdims=True)
    distances = ((offsets / np.where(spreads > 0, spreads, 1)) ** 2).sum(axis=0)
    return map(vectors.in_slot, np.flatnonzero(chosen)[np.argsort(distances, kind="stable")])
