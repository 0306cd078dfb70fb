"""Audit pymoo's NSGA-II against a proved front, and where the front is out of reach.

    python audit_nsga2.py           three runs on a small problem with ratio objectives
    python audit_nsga2.py large     one run on a knapsack with 500 items; takes up to a minute

Needs the optional dependency: pip install ".[pymoo]". Writes nsga2.svg.
"""

import sys
import time

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.pntx import TwoPointCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.optimize import minimize

import moilfp_verify as moilfp


class InFloats(Problem):
    """A binary problem with rows a·x <= b, as pymoo wants it: minimised, in floating point."""

    def __init__(self, problem):
        objectives, rows = problem.objectives, problem.constraints
        self.above = np.array([[*o.numerator, o.numerator_constant] for o in objectives], float)
        self.below = np.array([[*o.denominator, o.denominator_constant] for o in objectives], float)
        self.rows = np.array([[*row.coefficients, -row.rhs] for row in rows], float)
        sizes = {"n_var": len(problem.variables), "n_obj": len(objectives)}
        super().__init__(**sizes, n_ieq_constr=len(rows), xl=0, xu=1, vtype=bool)

    def _evaluate(self, x, out):
        x = np.column_stack([x, np.ones(len(x))])
        out["F"] = -(x @ self.above.T) / (x @ self.below.T)
        out["G"] = x @ self.rows.T


def run_nsga2(problem, generations, population=60):
    algorithm = NSGA2(
        pop_size=population,
        sampling=BinaryRandomSampling(),
        crossover=TwoPointCrossover(),
        mutation=BitflipMutation(),
        eliminate_duplicates=True,
    )
    return minimize(InFloats(problem), algorithm, ("n_gen", generations), seed=1)


def small():
    problem = moilfp.generate(30, 2, 50, objectives=3, binary=True, seed=3)
    proof = moilfp.solve(problem)  # solved and verified once, for all the runs
    for generations in (10, 30, 100):
        run = run_nsga2(problem, generations)
        outcome = moilfp.audit(problem, run, certificate=proof)
        print(f"{generations} generations: {outcome.verdict}; {outcome.summary}")
    print(outcome.counts)
    outcome.save("nsga2.svg")


def large():
    """Three knapsacks by the recipe of Zitzler and Thiele (1999)."""
    profits, weights = np.random.default_rng(1).integers(10, 101, (2, 3, 500))
    problem = moilfp.from_matrices(profits, weights, weights.sum(axis=1) // 2, upper=1)
    population = run_nsga2(problem, 300, population=100).pop
    started = time.monotonic()
    outcome = moilfp.audit(problem, population, time_limit=15)
    least, most = outcome.quality.gap_at_least, outcome.quality.gap_at_most
    print(f"{outcome.counts}, audited in {time.monotonic() - started:.0f} s")
    print(f"the gap is at least {float(least):.2%}", most and f"and at most {float(most):.2%}")
    outcome.save("nsga2.svg")


if __name__ == "__main__":
    large() if sys.argv[1:] == ["large"] else small()
