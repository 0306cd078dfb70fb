"""What does the audit say of a right front whose values come from a MIP solver's noisy x?

Each variable of each solution is off by up to 10^-13 to 10^-7, and the values are computed from
that x in doubles. Each front is also audited with one value a cent off, and must then not be
correct.
"""

import argparse
import random
import tempfile
from collections import Counter, defaultdict
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import moilfp_verify as moilfp

KINDS = ("whole", "cents", "cancelling", "ratio")
TOPS = (1, 100, 10**4, 10**7)
FORMATS = ("floats", "%r", "%f", "%.2f", "%.9f", "%g", "%.10g", "%e")
COLUMNS = ("no x", "rounded x", "noisy x")
CENT = Decimal("0.01")


def random_problem(chance, kind, top):
    n = chance.randint(2, 5)

    def objective(sense):
        unit = 1 if kind == "whole" else 100
        above = [Fraction(chance.randint(-top * unit // 2, top * unit), unit) for _ in range(n + 1)]
        if kind == "cancelling":  # the first two variables are equal, and their terms nearly cancel
            above = [top + above[0] % 3, -top, *(a % 3 for a in above[2:-1]), 0]
        below = [chance.choice([0, 1, 5, 400]) for _ in range(n)] if kind == "ratio" else None
        return moilfp.Objective(sense, above[:-1], above[-1], below, below and chance.randint(1, 9))

    weights = [chance.randint(1, 9) for _ in range(n)]
    rows = [moilfp.Constraint(weights, "<=", sum(weights))]
    if kind == "cancelling":
        rows.append(moilfp.Constraint([1, -1, *[0] * (n - 2)], "=", 0))
    variables = [moilfp.Variable(f"x{j}", 0, chance.choice([1, 3])) for j in range(1, n + 1)]
    return moilfp.Problem(variables, [objective("max"), objective("min")], rows)


def noisy_front(chance, problem, solutions, noise):
    """For each solution: itself, what a solver holds for it, and the values of that."""

    def linear(coefficients, constant, x):
        return sum(float(a) * v for a, v in zip(coefficients, x, strict=True)) + float(constant)

    def values(x):
        return [
            linear(o.numerator, o.numerator_constant, x)
            / linear(o.denominator, o.denominator_constant, x)
            for o in problem.objectives
        ]

    def error():
        return noise * chance.choice([-1, 1, chance.uniform(-1, 1)])

    held = [[v + error() for v in x] for x in solutions]
    return [(x, near, values(near)) for x, near in zip(solutions, held, strict=True)]


def printed(front, form, columns):
    rows = [{"no x": [], "rounded x": x, "noisy x": near}[columns] for x, near, _ in front]
    form = "%r" if form == "floats" else form
    return [[form % v for v in (*x, *z)] for x, (_, _, z) in zip(rows, front, strict=True)]


def a_cent_off(chance, table, exact):
    """One value moved away from its true one. It keeps its digits, and gains any that it needs."""
    table = [list(row) for row in table]
    row, column = chance.randrange(len(table)), chance.choice([-2, -1])
    number = Decimal(table[row][column])
    table[row][column] = f"{number + (CENT if number >= exact[row][column] else -CENT):f}"
    return table


def claims(problem, table, form, folder):
    header = [*problem.variable_names, *problem.objective_names][-len(table[0]) :]
    if form == "floats":
        return [dict(zip(header, map(float, row), strict=True)) for row in table]
    path = Path(folder, "front.csv")
    path.write_text("\n".join(map(",".join, [header, *table])), encoding="utf-8")
    return path


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fronts", type=int, default=448)
    right, wrong = defaultdict(Counter), defaultdict(Counter)
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(parser.parse_args().fronts):
            chance, top = random.Random(seed), TOPS[seed // 4 % 4]
            problem = random_problem(chance, KINDS[seed % 4], top)
            proof = moilfp.solve(problem, method="enumerate", one_per_point=True)
            solutions, exact = zip(*((s.x, s.values) for s in proof.solutions), strict=True)
            front = noisy_front(chance, problem, solutions, 10.0 ** -(7 + seed % 7))
            for form in FORMATS:
                for columns in COLUMNS:
                    table = printed(front, form, columns)
                    for counts, rows in ((right, table), (wrong, a_cent_off(chance, table, exact))):
                        given = claims(problem, rows, form, folder)
                        verdict = moilfp.audit(problem, given, certificate=proof).verdict
                        for key in (columns, f"{columns}, {form}", f"{columns}, up to {top}"):
                            counts[key][verdict] += 1
    print(f"{'':30}right: correct, incomplete, faulty; a cent off: the same")
    for key in sorted(right):
        verdicts = ("correct", "incomplete", "faulty")
        print(f"{key:30}", *(f"{c[key][v]:7}" for c in (right, wrong) for v in verdicts))


if __name__ == "__main__":
    main()
