"""Prepared problems and searches without the coordinator."""

import itertools

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Claim, Goal
from moilfp_verify.model.generate import generate
from moilfp_verify.model.normal import NormalForm
from moilfp_verify.model.problem import Constraint, Objective, Problem, Variable
from moilfp_verify.model.rows import Row
from moilfp_verify.solver.engines.choice import EngineChooser
from moilfp_verify.solver.paper.branch_and_cut import BranchAndCut
from moilfp_verify.solver.prepare.bounds import prove_bounds
from moilfp_verify.solver.running import run
from moilfp_verify.solver.tasks import Task, TimeSlice, never

KNAPSACK = generate(10, 2, 50, objectives=3, binary=True, seed=3)
FIRST = Goal(drive=0)
ENGINES = ["exact", "dense", "sparse", "sparse alone"]


def force_engine(monkeypatch, name):
    """For zones and denominators, however small or large the problem is."""
    monkeypatch.setattr(EngineChooser, "is_small", name == "exact")
    limit = -1 if name.startswith("sparse") else 10**9
    monkeypatch.setattr("moilfp_verify.solver.engines.choice.DENSE_VARIABLES", limit)
    if name == "sparse alone":  # or it would hand so small a problem to the kernel
        monkeypatch.setattr("moilfp_verify.solver.engines.sparse.cores.CORE_ENTRIES", -(10**9))


def stop_after(monkeypatch, count):
    """Stop each run after so many trees, as its time limit would."""
    absorb = run._Search.absorb

    def counting(search, task, outcome):
        absorb(search, task, outcome)
        search.trees_so_far = getattr(search, "trees_so_far", 0) + 1
        if search.trees_so_far == count:
            search.stop.reason = "time limit"

    monkeypatch.setattr(run._Search, "absorb", counting)
    monkeypatch.setattr("moilfp_verify.api.solving.GRACE_SECONDS", 60)


def slice_ending(period):
    """A time slice that is over each time it has been asked `period` times."""
    ticks = itertools.count()

    class Ticking(TimeSlice):
        def __call__(self):
            return next(ticks) % period == 0

    return Ticking(0)


def prepared_of(problem):
    """Each denominator is taken to have the sign it has at the origin."""
    normal = NormalForm(problem)
    signs = [1 if form[-1] > 0 else -1 for form in normal.denominators]
    return Prepared(normal, Claim(), prove_bounds(normal, never), signs)


def whole_tree(prepared, goal=FIRST, steer=None):
    return BranchAndCut(prepared, steer).search(Task(goal, prepared.root, node_limit=10**9), never)


def as_row(dense):
    return Row.from_dense(dense[:-1], dense[-1])


def linear(*coefficients):
    return Objective("max", coefficients, 0, (0,) * len(coefficients), 1)


def problem_of(bounds, objectives, rows):
    """`bounds` are (lower, upper) pairs, and `rows` are (a1, ..., an, relation, b)."""
    return Problem(
        tuple(Variable(f"x{j}", *pair) for j, pair in enumerate(bounds, 1)),
        tuple(objectives),
        tuple(Constraint(tuple(row[:-2]), *row[-2:]) for row in rows),
    )
