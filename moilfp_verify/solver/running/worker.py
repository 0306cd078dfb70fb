"""Running tasks, in this process or another."""

import pickle
import threading
import time
from collections.abc import Sequence

from moilfp_verify.certificate.lines import long_numbers
from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.solver.engines.choice import make_engine
from moilfp_verify.solver.engines.protocol import Engine
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.paper.steering import Steer
from moilfp_verify.solver.tasks import Outcome, ShouldStop, Task, TimeSlice


class Worker:
    def __init__(self, prepared: Prepared, steer: Steer | None = None) -> None:
        self.prepared, self.steer = prepared, steer
        self._engines: dict[str, Engine] = {}
        self._derived = 0
        """How many derived rows those engines know."""

    def run(self, task: Task, should_stop: ShouldStop) -> Outcome:
        if self._derived != len(self.prepared.derived):
            self._engines, self._derived = {}, len(self.prepared.derived)
        tree = GrowingTree(self.prepared.root, should_stop)
        for name in (task.engine, "exact"):
            if tree.must_stop():
                break
            if name not in self._engines:
                self._engines[name] = make_engine(name, self.prepared, self.steer)
            if outcome := self._engines[name].search(task, should_stop):
                return outcome
            if task.is_scouting:
                return Outcome(None)
        tree.leave_open(task.region, task.warm_start)
        return tree.outcome()


_thread = threading.local()


def _unpickled(parcel: bytes) -> Worker:
    """One worker a thread, since each has its own scratch arrays."""
    if getattr(_thread, "parcel", None) != parcel:
        _thread.worker, _thread.parcel = pickle.loads(parcel), parcel
    worker: Worker = _thread.worker
    return worker


def run_batch(parcel: bytes, tasks: Sequence[Task], seconds: float) -> list[Outcome]:
    """Run the first of `tasks`, and as many more as fit in the time. `parcel` is a Worker."""
    worker = _unpickled(parcel)
    outcomes: list[Outcome] = []
    start = time.monotonic()
    with long_numbers():
        for task in tasks:
            outcomes.append(worker.run(task, TimeSlice(seconds)))
            if time.monotonic() - start > seconds / 2:
                break
    return outcomes
