"""Audit pymoo's NSGA-II on a problem with ratio objectives.

Needs the optional dependency: pip install "moilfp-verify[pymoo]". Writes nsga2.svg.
"""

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


def run_nsga2(problem, generations):
    algorithm = NSGA2(
        pop_size=60,
        sampling=BinaryRandomSampling(),
        crossover=TwoPointCrossover(),
        mutation=BitflipMutation(),
        eliminate_duplicates=True,
    )
    return minimize(InFloats(problem), algorithm, ("n_gen", generations), seed=1)


def main():
    problem = moilfp.generate(30, 2, 50, objectives=3, binary=True, seed=3)
    proof = moilfp.solve(problem)  # solved and verified once, for all the runs
    for generations in (10, 30, 100):
        run = run_nsga2(problem, generations)
        # pymoo holds maximised objectives negated; negate="max" turns them back.
        outcome = moilfp.audit(problem, run, certificate=proof, negate="max")
        print(f"{generations} generations: {outcome.verdict}; {outcome.summary}")
    print(outcome.counts)
    outcome.save("nsga2.svg")


if __name__ == "__main__":
    main()
