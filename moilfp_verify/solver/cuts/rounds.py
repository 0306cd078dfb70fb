"""A round of cuts works at optima of the relaxation that are spread along its front."""

from collections.abc import Iterator
from itertools import islice
from statistics import fmean

import numpy as np

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.model.dominance import Archive
from moilfp_verify.solver.cuts.cut_pool import CutPool
from moilfp_verify.solver.cuts.separation import Separator
from moilfp_verify.solver.engines.highs.linear_program import LinearProgram
from moilfp_verify.solver.engines.matrix import Array, TooLarge
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import ShouldStop, Stopped


def useful_cuts(pool: CutPool, archive: Archive, number: int, should_stop: ShouldStop) -> set[int]:
    """Give the places in the pool of the new rows that bind, if together they are worth having."""
    try:
        return _binding_cuts(pool, archive, number, should_stop)
    except (Stopped, TooLarge, OverflowError):
        return set()


def _binding_cuts(
    pool: CutPool, archive: Archive, number: int, should_stop: ShouldStop
) -> set[int]:
    first_new, separator = len(pool.rows), Separator(pool, should_stop)
    uncut = LinearProgram(separator.matrix, separator.lower, separator.upper)
    points = sorted(archive.points)[:: len(archive.points) // 200 + 1]
    known = np.array([min(archive.solutions[z]) for z in points], float).reshape(-1, pool.n)
    ranges = np.minimum(separator.upper - separator.lower, 1000)
    directions = _directions(pool.prepared, np.array(points, float), ranges, number)
    tried, shares = list[Array](), list[float]()
    for costs in islice(directions, parameters().cut_directions << number):
        uncut.maximise(costs)
        if (before := uncut.solve(should_stop)) and before.x is not None:
            tried.append(costs)
            drop = before.value - separator.cut_towards(costs)
            way = before.value - (known @ costs).max() if points else 0.0
            if max(way, drop) > parameters().integrality:
                shares.append(0.0 if drop <= 0 else drop / way if drop < way else 1.0)
        is_hopeless = len(tried) >= 4 and fmean(shares or [0]) < parameters().least_closed_share / 2
        if is_hopeless or separator.work > parameters().round_work << number:
            break
    if fmean(shares or [0]) < parameters().least_closed_share:
        return set()
    answers = filter(None, map(separator.solve, tried))
    return {
        r for answer in answers for r in np.flatnonzero(answer.duals).tolist() if r >= first_new
    }


def _directions(prepared: Prepared, points: Array, ranges: Array, seed: int) -> Iterator[Array]:
    """Give weighted sums of the objectives. A ratio stands for its slope at one of the points."""
    random = np.random.default_rng(seed)
    above, below = np.array([prepared.numerators, prepared.denominators], float)[:, :, :-1]
    while True:
        z = points[random.integers(len(points))] if len(points) else np.zeros(prepared.k)
        slopes = above - z[:, None] * below
        sizes = np.maximum(np.abs(slopes) @ np.sqrt(ranges), parameters().integrality)
        costs = (random.exponential(size=prepared.k) ** 1.5 / sizes) @ slopes
        yield costs / (np.abs(costs).max() or 1)
