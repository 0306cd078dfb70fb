"""A linear program in HiGHS. Its answers only steer, so any of them may be missing or wrong."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from moilfp_verify.solver.engines.matrix import NO_TWIN, Array, RowMatrix
from moilfp_verify.solver.tasks import ShouldStop, Stopped, never

PIVOTS_PER_DIMENSION = 50


class Answer(NamedTuple):
    x: Array | None
    """None if the rows cannot be met. `duals` then claim to show that."""
    duals: Array
    """One for each row of the matrix, and then for each added row."""
    value: float = 0.0


class LinearProgram:
    """It keeps its basis from one solve to the next. Each row is divided by its norm."""

    def __init__(self, matrix: RowMatrix, lower: Array, upper: Array) -> None:
        highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._highs = highs
        options = {"output_flag": False, "presolve": "off", "solver": "simplex"}
        limit = PIVOTS_PER_DIMENSION * (len(lower) + len(matrix))
        for name, value in {**options, "simplex_iteration_limit": limit}.items():
            highs.setOptionValue(name, value)
        highs.addVars(len(lower), lower, upper)
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        self._lower, self._upper = lower.copy(), upper.copy()
        self._places, self._norms = np.zeros(0, np.int64), np.zeros(0)
        self.add_rows(matrix)
        self._last_entries: tuple[bytes, ...] = ()
        self._costs = np.zeros(0)
        self._poll = _Poll()
        highs.cbSimplexInterrupt.subscribe(self._poll)
        self.pivots = 0

    def add_rows(self, matrix: RowMatrix) -> None:
        """An equation's two rows become one."""
        places = np.flatnonzero((matrix.twin == NO_TWIN) | (matrix.twin > np.arange(len(matrix))))
        entries, lengths = matrix.entries_of(places), matrix.lengths[places]
        rhs = (matrix.float_rhs / matrix.norms)[places]
        self._highs.addRows(
            len(places),
            np.where(matrix.twin[places] == NO_TWIN, -np.inf, rhs),
            rhs,
            len(entries),
            (np.cumsum(lengths) - lengths).astype(np.int32),
            matrix.indices[entries].astype(np.int32),
            (matrix.float_values / matrix.norms[matrix.row_of])[entries],
        )
        self._places = np.concatenate([self._places, len(self._norms) + places])
        self._norms = np.concatenate([self._norms, matrix.norms])

    def replace_rows(self, kept: int, matrix: RowMatrix, margins: Array) -> bool:
        """Replace all but the first `kept` rows. Where `margins` says so, add the last variable.

        The basis stays if as many rows come as go, and the next solve starts from it.
        Tells whether only right sides have changed.
        """
        highs, dropped = self._highs, np.flatnonzero(self._places >= kept).astype(np.int32)
        entries = matrix.indices.tobytes(), matrix.float_values.tobytes(), margins.tobytes()
        if entries == self._last_entries:
            self.set_last_sides(matrix.float_rhs)
            return True
        self._last_entries, basis = entries, highs.getBasis()
        highs.deleteRows(len(dropped), dropped)
        self._places, self._norms = self._places[self._places < kept], self._norms[:kept]
        first = len(self._places)
        self.add_rows(matrix)
        for place in np.flatnonzero(margins):
            highs.changeCoeff(first + place, len(self._lower) - 1, 1.0)
        if basis.valid and len(dropped) == len(matrix):
            highs.setBasis(basis)
        return False

    def set_last_sides(self, rhs: Array) -> None:
        """The right sides of the last rows, none of which is an equation."""
        for back in range(1, len(rhs) + 1):
            side = rhs[-back] / self._norms[-back]
            self._highs.changeRowBounds(len(self._places) - back, -np.inf, side)

    def maximise(self, costs: Array) -> None:
        if not np.array_equal(costs, self._costs):
            self._costs = costs
            self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def basis(self) -> Any:
        return self._highs.getBasis()

    def return_to(self, basis: Any) -> None:
        self._highs.setBasis(basis)

    def set_box(self, lower: Array, upper: Array) -> None:
        """For the first variables."""
        n = len(lower)
        changed = np.flatnonzero((lower != self._lower[:n]) | (upper != self._upper[:n]))
        self._lower[:n], self._upper[:n] = lower, upper
        ends = self._lower[changed], self._upper[changed]
        self._highs.changeColsBounds(len(changed), changed.astype(np.int32), *ends)

    def solve(self, should_stop: ShouldStop) -> Answer | None:
        """None if HiGHS has no answer, even from a fresh start."""
        self._poll.should_stop = should_stop
        for _ in range(2):
            self._highs.run()
            self.pivots += max(self._highs.getInfo().simplex_iteration_count, 0)
            if self._highs.getModelStatus() == highspy.HighsModelStatus.kInterrupt:
                raise Stopped
            if answer := self._answer():
                return answer
            self._highs.clearSolver()
        return None

    def tableau_weights(self, variables: Sequence[int]) -> Iterator[Array]:
        """After an optimum: for each of these that is basic, the sum of rows that is its line."""
        _, basic = self._highs.getBasicVariables()
        for line in np.flatnonzero(np.isin(basic, variables)).tolist():
            yield self._spread(self._highs.getBasisInverseRow(line)[1])

    def _answer(self) -> Answer | None:
        status = self._highs.getModelStatus()
        if status == highspy.HighsModelStatus.kOptimal:
            solution = self._highs.getSolution()
            value = self._highs.getInfo().objective_function_value
            return Answer(np.array(solution.col_value), self._spread(solution.row_dual), value)
        if status == highspy.HighsModelStatus.kInfeasible:
            _, has_ray, ray = self._highs.getDualRay()
            return Answer(None, -self._spread(ray)) if has_ray else None
        return None

    def _spread(self, duals: Any) -> Array:
        spread = np.zeros(len(self._norms))
        spread[self._places] = duals
        return spread / self._norms


class _Poll:
    """HiGHS calls this at each pivot, which is also Python's chance to handle a signal."""

    def __init__(self) -> None:
        self.should_stop: ShouldStop = never

    def __call__(self, event: Any) -> None:
        event.interrupt(self.should_stop())
