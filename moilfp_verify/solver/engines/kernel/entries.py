"""Python enters the kernel through these three functions, with the addresses of its arrays."""

from moilfp_verify.solver.engines.kernel.borrowing import borrower
from moilfp_verify.solver.engines.kernel.core import load_core
from moilfp_verify.solver.engines.kernel.neighbours import explore
from moilfp_verify.solver.engines.kernel.search import search
from moilfp_verify.solver.engines.kernel.workspace import Array, Neighbourhood, Rows, Workspace

rows_at = borrower(Rows.allocate(1, 1))
workspace_at = borrower(Workspace.allocate(1, 1, Rows.allocate(1, 1)))
neighbourhood_at = borrower(Neighbourhood.allocate(1, 1, 1, 1))


def enter_load(rows: int, count: int, lower: Array, upper: Array, workspace: int) -> bool:
    return load_core(rows_at(rows), count, lower, upper, workspace_at(workspace))


def enter_search(workspace: int, work_limit: int) -> int:
    return search(workspace_at(workspace), work_limit)


def enter_explore(neighbourhood: int, starts: int, offset: int, work_limit: int) -> int:
    return explore(neighbourhood_at(neighbourhood), starts, offset, work_limit)
