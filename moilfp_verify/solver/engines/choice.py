"""Which engine gets a task."""

from functools import cached_property, partial

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal
from moilfp_verify.solver.engines.dense.loading import load_kernel
from moilfp_verify.solver.engines.enumeration import Enumerator
from moilfp_verify.solver.engines.protocol import Engine
from moilfp_verify.solver.paper.steering import Steer
from moilfp_verify.solver.tasks import ShouldStop, never

# With more variables, a zone is best begun by a sparse LP, which fixes most of them.
DENSE_VARIABLES = 700
FEW_VARIABLES = 4
SMALL_WORK = 100_000
# What looked easy moves to the kernel once the exact search has taken this many nodes.
EXACT_NODES = 5000
BRIEF_ENTRIES = 20_000
# Zones to a tree with two objectives. Each further one gives a zone more neighbours.
GROUP_SIZE, LARGEST_GROUP = 16, 128


class EngineChooser:
    """It lives in the main process, so that forked workers inherit the kernel that it loads."""

    def __init__(self, prepared: Prepared, should_stop: ShouldStop) -> None:
        self.prepared, self.should_stop = prepared, should_stop

    def choose(self, goal: Goal, nodes_so_far: int, *, brief: bool = False) -> str:
        """`brief` marks a goal that usually takes a few nodes, such as a denominator's sign."""
        if goal.is_whole:
            return "enumeration" if goal.drive is None else "paper"
        entries = self.prepared.n * (len(self.prepared.feasible_rows) + self.prepared.k)
        if self.prepared.n > DENSE_VARIABLES:
            return "sparse"
        if nodes_so_far <= EXACT_NODES and ((brief and entries <= BRIEF_ENTRIES) or self.is_small):
            return "exact"
        return "dense" if load_kernel(self.should_stop) else "exact"

    def group_size(self, nodes_so_far: int) -> int:
        """How many zones may share a tree; 0 unless a fast engine is at work and can do that."""
        if self.choose(Goal(()), nodes_so_far) == "exact" or not self._can_share:
            return 0
        return min(GROUP_SIZE << 2 * max(self.prepared.k - 2, 0), LARGEST_GROUP)

    @cached_property
    def _can_share(self) -> bool:
        from moilfp_verify.solver.engines.dense.packing import fits_unshortened

        prepared = self.prepared
        is_linear = not prepared.ratios and all(any(form[:-1]) for form in prepared.numerators)
        fits = is_linear and prepared.root.is_finite and fits_unshortened(prepared)
        return fits and load_kernel(self.should_stop)

    @cached_property
    def is_small(self) -> bool:
        """Whether solving it exactly takes less time than loading the kernel."""
        prepared = self.prepared
        if prepared.n <= FEW_VARIABLES:
            return True
        if not prepared.root.is_finite:
            return False
        return Enumerator(prepared, prepared.root).estimated_work(SMALL_WORK) <= SMALL_WORK


def make_engine(name: str, prepared: Prepared, steer: Steer | None) -> Engine:
    """Each is imported when it is needed, since sympy, numba and HiGHS all take their time."""
    if not prepared.root.is_finite:
        from moilfp_verify.solver.engines.open_regions import OpenRegionEngine

        return OpenRegionEngine(prepared, partial(make_engine, name, steer=steer), name != "exact")
    if name == "paper":
        from moilfp_verify.solver.paper.branch_and_cut import BranchAndCut

        return BranchAndCut(prepared, steer)
    if name == "enumeration":
        from moilfp_verify.solver.engines.enumeration import Enumeration

        return Enumeration(prepared)
    if name == "sparse":
        from moilfp_verify.solver.engines.sparse.search import SparseEngine

        return SparseEngine(prepared)
    # A remote worker may still have to compile, which no time slice should cut short.
    if name == "dense" and load_kernel(never):
        from moilfp_verify.solver.engines.dense.engine import DenseEngine

        return DenseEngine(prepared)
    from moilfp_verify.solver.engines.exact.search import ExactEngine

    return ExactEngine(prepared)
