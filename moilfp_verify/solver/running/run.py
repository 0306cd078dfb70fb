"""One run, from a prepared problem to a certificate on disk."""

import logging
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from moilfp_verify.certificate.records import Goal
from moilfp_verify.errors import InputError
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.model.notes import counted, point_text
from moilfp_verify.solver.engines.choice import EngineChooser
from moilfp_verify.solver.engines.dense.loading import solving_clock
from moilfp_verify.solver.engines.enclosure import WALKED_REACH, enclosed, walkable
from moilfp_verify.solver.paper.steering import Choice
from moilfp_verify.solver.prepare.derived.deriver import Deriver
from moilfp_verify.solver.running import questions
from moilfp_verify.solver.running.plans import Plan, WholeTreePlan
from moilfp_verify.solver.running.progress import Progress
from moilfp_verify.solver.running.saving import Saver, saving
from moilfp_verify.solver.running.side_proofs import SideProver
from moilfp_verify.solver.running.starting import Options, Start
from moilfp_verify.solver.running.stopping import Stop
from moilfp_verify.solver.running.worker import Worker
from moilfp_verify.solver.tasks import Outcome, Task
from moilfp_verify.solver.zones.efficiency import proved_efficient, zones_beating
from moilfp_verify.solver.zones.ties import TiesPlan

if TYPE_CHECKING:
    from moilfp_verify.solver.engines.dense.local_search import LocalSearch
    from moilfp_verify.solver.running.lookout import Lookout

# Ties that are listed sooner than this need no announcement.
QUIET_TIES_SECONDS = 0.5
SHOWN_POINTS = 10
EFFICIENCY_SECONDS = 0.2

_tell = logging.getLogger("moilfp_verify").warning


class Ending(NamedTuple):
    complete: bool
    front_proved: bool
    proved: set[IntegerPoint]
    """The efficient solutions that a certificate proves, unless it has the whole front."""


def execute(start: Start, options: Options, stop: Stop, started: float) -> Ending:
    """`started` is when the run began, by `solving_clock`."""
    with saving(start, options, stop) as saver:
        findings, search = saver.findings, _Search(saver, start, options, stop, started)
        signs_proved = search.prove_signs()
        finished = signs_proved and search.answer()
        if signs_proved and not finished and start.method == "branch-and-cut":
            search.prove_each_solution()
        goals = len(findings.proofs)
        if saver.finish(complete=finished):
            is_front = start.prepared.claim.question == "front"
            return Ending(True, is_front, set() if is_front else proved_efficient(findings))
        if saver.left_out and options.checkpoints:
            _tell(
                f"moilfp: to end promptly, part of the work was left out of the certificate; "
                f"keep {findings.journal.path}, from which --resume goes on"
            )
        front_proved = search.ties_started is not None and len(findings.proofs) == goals
        return Ending(False, front_proved, proved_efficient(findings))


class _Search:
    """It stands between the plan at hand and the workers, counting, reporting and saving."""

    plan: Plan

    def __init__(
        self, saver: Saver, start: Start, options: Options, stop: Stop, started: float
    ) -> None:
        self.saver, self.findings, self.prepared = saver, saver.findings, start.prepared
        self.start, self.options, self.stop, self.started = start, options, stop, started
        self.chooser = EngineChooser(self.prepared, stop)
        self.worker = Worker(self.prepared, options.steer and self._steer)
        self.deriver = Deriver(self.findings, stop)
        self.engine = ""
        self.ties_started: float | None = None
        self.ties_announced = False
        self.turn_ends = math.inf

    def _steer(self, choice: Choice) -> Iterable[int] | None:
        with self.stop.waiting_for_user():
            return self.options.steer(choice) if self.options.steer else None

    def prove_signs(self) -> bool:
        root, prover = self.prepared.root, SideProver(self.prepared, self.stop)
        # Stopped while bounding, a run must save no tree, so that resuming bounds afresh.
        proved = (root.is_finite or not self.stop()) and prover.prove_signs(self.findings)
        if not proved and not self.stop():
            raise InputError(f"{self.options.resume}: states a wrong sign for a denominator")
        return proved

    def answer(self) -> bool:
        """Tells whether the claim was proved."""
        claim = self.prepared.claim
        if self.start.method != "zones":
            drive = self.start.drive if self.start.method == "branch-and-cut" else None
            return self.follow(WholeTreePlan(self.findings, Goal(drive=drive)))
        is_answered = questions.answer(self, self.options.rows)
        if not is_answered or claim.question != "front":
            return is_answered
        self.ties_started = solving_clock()
        return claim.one_per_point or self.follow(TiesPlan(self.findings, self.group_size()))

    def seconds_left(self) -> float:
        return self.stop.seconds_left()

    def group_size(self) -> int:
        return self.chooser.group_size(self.findings.nodes_searched)

    def _must_pause(self) -> bool:
        return self.stop() or solving_clock() > self.turn_ends

    def follow(self, plan: Plan, seconds: float = math.inf) -> bool:
        """Give a plan a turn. Tells whether it was completed."""
        self.plan, options, self.turn_ends = plan, self.options, solving_clock() + seconds
        if options.jobs in (1, None) and options.scheduler is None:
            while not self.stop() and (task := self.take()):
                self.absorb(task, self.worker.run(task, self._must_pause))
        # The first task is taken before any worker forks, so that they inherit the kernel.
        elif not self.stop() and (task := self.take()):
            from moilfp_verify.solver.running import executors, parallel

            plan.give_back(task)
            open_pool = partial(executors.local_pool, options.jobs or 1)
            if options.scheduler:
                open_pool = partial(executors.dask_pool, options.scheduler)
            worker = Worker(self.prepared, options.steer)
            parallel.run_in_parallel(self, worker, open_pool, self.stop)
        return plan.complete

    def prove_each_solution(self) -> None:
        """An unfinished branch-and-cut tree proves no solution efficient, so try each alone."""
        prover = SideProver(self.prepared, Stop(EFFICIENCY_SECONDS) if self.stop() else self.stop)
        for z in self.findings.archive.points:
            for zone in zones_beating(z):
                if not prover.prove(self.findings, Goal(zone)):
                    break

    @property
    def left(self) -> int:
        return self.plan.left

    def take(self) -> Task | None:
        while task := self._next_task():
            if isinstance(step := self.deriver.before(task), Task):
                self.engine = self.chooser.choose(task.goal, self.findings.nodes_searched)
                return replace(step, engine="dense" if step.is_scouting else self.engine)
            self.absorb(task, step)
        return None

    def _next_task(self) -> Task | None:
        while not self._must_pause() and self.plan.catch_up():
            self._keep_up()
        return None if self._must_pause() else self.plan.take()

    def give_back(self, task: Task) -> None:
        self.plan.give_back(task)

    def absorb(self, task: Task, outcome: Outcome) -> None:
        findings = self.findings
        findings.pivots += outcome.pivots
        findings.cuts += outcome.cuts
        findings.nodes_searched += outcome.node_count
        if not task.region.is_finite:
            self._lookout.examine(task, outcome)
        self.plan.absorb(task, outcome)
        self._keep_up()

    def _keep_up(self) -> None:
        findings, now = self.findings, solving_clock()
        if self.options.progress:
            counts = findings.nodes_searched, len(findings.archive.points), self.left
            ties = None if self.ties_started is None else findings.ties_found
            state = Progress(self.start.method, now - self.started, *counts, ties, findings.gap)
            self.options.progress(state)
        self.saver.keep_up(now - self.started)
        waited = 0 if self.ties_started is None else now - self.ties_started
        if waited > QUIET_TIES_SECONDS and not self.ties_announced and self.left:
            self.ties_announced = True
            _tell(self._ties_announcement())

    def _ties_announcement(self) -> str:
        points = sorted(map(self.prepared.in_user_senses, self.findings.archive.points))
        shown = f": {', '.join(map(point_text, points))}" if len(points) <= SHOWN_POINTS else ""
        return (
            f"moilfp: the front is proved, with {counted(len(points), 'point')}{shown}. Only ties "
            f"remain, which are other solutions with the same values; "
            f"{counted(self.findings.solution_count(), 'solution')} so far. "
            "Ctrl-C keeps the front, and --one-per-point (in an audit, --ties ignore) skips them"
        )

    @cached_property
    def _lookout(self) -> "Lookout":
        from moilfp_verify.solver.running.lookout import Lookout

        return Lookout(self.prepared, self.stop)

    def neighbours(self, starts: Sequence[IntegerPoint]) -> Sequence[IntegerPoint]:
        if self.engine != "dense" or not (starts := walkable(self.prepared, starts)):
            return ()
        return self._local_search.neighbours(starts, self.findings.archive)

    @cached_property
    def _local_search(self) -> "LocalSearch":
        from moilfp_verify.solver.engines.dense.local_search import LocalSearch

        return LocalSearch(enclosed(self.prepared, WALKED_REACH))
