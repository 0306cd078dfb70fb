"""This adds up two rows whose general integers cancel, to derive a limit on binaries alone.

From u - v + 9x <= 8 and v - u + 9y <= 8 comes x + y <= 1, which probing finds only by raising
the bounds of u and v in turn, a step at a time (Desrochers and Laporte, 1991, for a tour's rows).
"""

from collections.abc import Iterator

from moilfp_verify.solver.cuts.cut_pool import Candidate, CutPool
from moilfp_verify.solver.cuts.single_rows import tightened
from moilfp_verify.solver.parameters import parameters


def cancelling_pairs(pool: CutPool) -> Iterator[Candidate | None]:
    """Give one result for each constraint at least, so that the caller can stop."""
    seen: dict[tuple[tuple[int, int], ...], list[int]] = {}
    for r, row in enumerate(pool.rows[: pool.constraints]):
        general = tuple((j, a) for j, a in row.terms() if not pool.is_binary[j])
        if 0 < len(general) < len(row.indices):
            for other in seen.get(tuple((j, -a) for j, a in general), [])[
                : parameters().pair_partners
            ]:
                yield tightened(pool, [r, other])
            seen.setdefault(general, []).append(r)
        yield None
