"""Prepared problems and searches without the coordinator."""

import itertools

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Claim, Goal
from moilfp_verify.model.generate import generate
from moilfp_verify.model.normal import NormalForm
from moilfp_verify.model.problem import Constraint, Objective, Problem, Variable
from moilfp_verify.model.rows import Row
from moilfp_verify.solver.paper.branch_and_cut import BranchAndCut
from moilfp_verify.solver.prepare.bounds import prove_bounds
from moilfp_verify.solver.tasks import Task, TimeSlice, never

KNAPSACK = generate(10, 2, 50, objectives=3, binary=True, seed=3)
FIRST = Goal(drive=0)
# The parameters that give each engine every zone and denominator, however small the problem is.
ENGINES = {
    "exact": {"engine": "exact", "group_size": 0},
    "kernel": {"engine": "kernel"},
    "highs": {"engine": "highs"},
    "highs alone": {"engine": "highs", "core_entries": -(10**9)},
}


def stop_after(tasks):
    """The parameters that stop each run after so many tasks, as its time limit would."""
    return {"most_tasks": tasks, "check_grace_seconds": 60}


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
