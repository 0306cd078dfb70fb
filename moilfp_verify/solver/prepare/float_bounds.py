"""One combination of the rows can bound many variables at once. HiGHS finds it."""

import numpy as np

from moilfp_verify.model.normal import NormalForm
from moilfp_verify.model.rows import Ends
from moilfp_verify.solver.engines.highs.linear_program import LinearProgram
from moilfp_verify.solver.engines.matrix import RowMatrix, TooLarge, doubles
from moilfp_verify.solver.engines.multipliers import rounded
from moilfp_verify.solver.tasks import ShouldStop


def bounding_combination(
    normal: NormalForm, lower: Ends, upper: Ends, should_stop: ShouldStop
) -> tuple[tuple[int, ...], tuple[int, ...]] | None:
    """Give rows and multipliers whose sum points away from every open side, if HiGHS finds them.

    It maximises the sum of the variables, each towards its open side. The duals then give each a
    coefficient of at least 1 in size, a margin that rounding does not use up.
    """
    if (None, None) in zip(lower, upper, strict=True):
        return None
    outwards = np.array(
        [(high is None) - (low is None) for low, high in zip(lower, upper, strict=True)]
    )
    try:
        matrix = RowMatrix.of(normal.rows, normal.n, normal.equations)
        program = LinearProgram(matrix, doubles(lower, -np.inf), doubles(upper, np.inf))
        program.maximise(outwards.astype(float))
        answer = program.solve(should_stop)
    except TooLarge:
        return None
    if answer is None or answer.x is None or not np.isfinite(answer.duals).all():
        return None
    for factor in (1e2, 1e5, 1e9):
        places, multipliers = rounded(matrix, answer.duals * factor)
        c, _ = matrix.combine(places, multipliers)
        if ((c * outwards)[outwards != 0] > 0).all():
            return tuple((places + normal.n + 1).tolist()), tuple(multipliers.tolist())
    return None
