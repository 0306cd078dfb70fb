"""How often does the audit of a right front end incomplete, for each way of printing it?

The problems are random two-objective knapsacks: linear with whole, two-decimal or 17-digit
coefficients, or ratios; half have values above a million. Values are computed in doubles. Each
front is also audited with one digit spoilt, and must then not be correct.
"""

import argparse
import random
import tempfile
from collections import Counter
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl

import moilfp_verify as moilfp

KINDS = ("whole", "cents", "long", "ratio")
PRINTERS = {
    "repr": repr,
    "xlsx": repr,
    "%f": "{:f}".format,
    "%.2f": "{:.2f}".format,
    "%g": "{:g}".format,
    "%.4g": "{:.4g}".format,
    "float32 array": lambda value: str(np.float32(value)),
    "float32, 17 digits": lambda value: repr(float(np.float32(value))),
    "float32, shortest": lambda value: str(np.float32(value)),
    "float32, %f": lambda value: f"{np.float32(value):f}",
}


def random_problem(chance, kind, is_large):
    n, top = chance.randint(3, 8), chance.choice([10**6, 10**7] if is_large else [10, 100, 1000])
    draw = {
        "cents": lambda: round(chance.uniform(-top / 4, top), 2),
        "long": lambda: chance.uniform(-top / 4, top),
    }.get(kind, lambda: chance.randint(-top // 4, top))

    def objective(sense):
        below = [chance.randint(0, 9) for _ in range(n)] if kind == "ratio" else None
        constant = below and chance.randint(1, 9)
        return moilfp.Objective(sense, [draw() for _ in range(n)], draw(), below, constant)

    weights = [chance.randint(1, 9) for _ in range(n)]
    return moilfp.Problem(
        [moilfp.Variable(f"x{j}", 0, 1) for j in range(1, n + 1)],
        [objective("max"), objective("min")],
        [moilfp.Constraint(weights, "<=", 2 * sum(weights) // 3)],
    )


def printed(problem, solutions, way):
    """The values of each solution, as a program that works in doubles would print them."""

    def value(o, x):
        above = np.dot(np.array(o.numerator, float), x) + float(o.numerator_constant)
        return float(above / (np.dot(o.denominator, x) + o.denominator_constant))

    return [[PRINTERS[way](value(o, x)) for o in problem.objectives] for x in solutions]


def spoilt(chance, table, way):
    """One number changed by 2 to 7 in a digit that it prints and that its type can hold."""
    table = [list(row) for row in table]
    row, column = chance.choice(table), chance.randrange(len(table[0]))
    number, held = Decimal(row[column]), 6 if "float32" in way else 12
    place = chance.randint(
        max(number.as_tuple().exponent, number.adjusted() - held + 1), number.adjusted()
    )
    number += chance.choice([-1, 1]) * chance.randint(2, 7) * Decimal(10) ** place
    row[column] = f"{number:e}" if "e" in row[column] else f"{number:f}"
    return table


def claims(table, way, folder):
    if way == "float32 array":
        return np.array(table, dtype=np.float32)
    if way != "xlsx":
        (path := Path(folder, "front.csv")).write_text(
            "\n".join(map(",".join, table)), encoding="utf-8"
        )
        return path
    book = openpyxl.Workbook()
    for row in table:
        book.active.append(list(map(float, row)))
    book.save(path := Path(folder, "front.xlsx"))
    return path


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fronts", type=int, default=400)
    right, wrong = ({way: Counter() for way in PRINTERS} for _ in range(2))
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(parser.parse_args().fronts):
            chance = random.Random(seed)
            problem = random_problem(chance, KINDS[seed % 4], is_large=seed % 8 > 3)
            proof = moilfp.solve(problem, method="enumerate", one_per_point=True)
            for way in PRINTERS:
                table = printed(problem, [solution.x for solution in proof.solutions], way)
                for counts, rows in ((right, table), (wrong, spoilt(chance, table, way))):
                    outcome = moilfp.audit(problem, claims(rows, way, folder), certificate=proof)
                    counts[way][outcome.verdict] += 1
    print(f"{'':20}right: correct, incomplete, faulty; spoilt: the same")
    for way in PRINTERS:
        verdicts = ("correct", "incomplete", "faulty")
        print(f"{way:20}", *(f"{c[way][v]:7}" for c in (right, wrong) for v in verdicts))


if __name__ == "__main__":
    main()
