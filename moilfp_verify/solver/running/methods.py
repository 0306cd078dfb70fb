"""There are three methods, and this file says which of them `auto` takes."""

from itertools import count

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal
from moilfp_verify.errors import InputError
from moilfp_verify.solver.endless import open_side
from moilfp_verify.solver.engines.enumeration import Enumerator
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.running.worker import Worker
from moilfp_verify.solver.tasks import Closed, ShouldStop, Stopped, Task

METHODS = ("branch-and-cut", "zones", "enumerate")


def choose_method(prepared: Prepared, drive: int, should_stop: ShouldStop) -> str:
    table = parameters()
    if prepared.n > table.enumerable_variables or not prepared.root.is_finite:
        return "zones"
    points = _count_points(prepared, table.enumerable_work)
    has_few_points = points is not None and points <= table.few_points
    is_small = has_few_points or prepared.n <= table.few_variables
    if is_small and _has_readable_tree(prepared, drive, should_stop):
        return "branch-and-cut"
    return "zones" if points is None else "enumerate"


def needing_bounds(prepared: Prepared, method: str) -> InputError:
    name, side = open_side(prepared, prepared.root)
    return InputError(
        f"the method {method} cannot search an unbounded region, and no {side} bound could be "
        f"proved for {name}; state one, or use --method zones, which needs none"
    )


def _count_points(prepared: Prepared, work: int) -> int | None:
    enumerator = Enumerator(prepared, prepared.root)
    if enumerator.estimated_work(4 * work) > 4 * work:
        return None
    points = sum(1 for _ in enumerator.points(work))
    return None if enumerator.prefix else points


def _has_readable_tree(prepared: Prepared, drive: int, should_stop: ShouldStop) -> bool:
    """The tree must be short, and quick to find: a stop is polled at each pivot."""
    from moilfp_verify.solver.paper.assumptions import check_assumptions

    table, work = parameters(), count(0, prepared.n * (prepared.n + len(prepared.normal.rows)))

    def give_up() -> bool:
        return should_stop() or next(work) > table.readable_work

    try:
        check_assumptions(prepared, give_up)
    except (InputError, Stopped):
        return False
    task = Task(Goal(drive=drive), prepared.root, engine="paper", node_limit=table.readable_nodes)
    return isinstance(Worker(prepared).run(task, give_up), Closed)
