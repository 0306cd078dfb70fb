"""Reproduce Table 6 of Chergui and Moulaï (2008), and print it beside the paper's figures.

    python examples/benchmarks/table6.py [--problems 20]

One process. Times are CPU seconds. The tables go to standard output, as Markdown, and a line for
each problem goes to standard error.
"""

import argparse
import resource
import sys
import time
from statistics import mean
from typing import NamedTuple

import sympy
from measuring import print_head, print_row

import moilfp_verify
from moilfp_verify.certificate.reader import Certificate
from moilfp_verify.certificate.records import Goal
from moilfp_verify.figures.account.replay import pivot_steps
from moilfp_verify.model.generate import TABLE_6_CLASSES
from moilfp_verify.solver.paper import branch_and_cut
from moilfp_verify.solver.tasks import Task

# The paper's mean, maximum and minimum for each class.
PAPER = {
    "solutions": [(99.5, 215, 4), (204.5, 324, 23), (200.45, 397, 67), (98, 228, 17)],
    "seconds": [
        (38.52, 54.39, 23.094),
        (185.96, 337.08, 143.56),
        (400.48, 673.17, 193.87),
        (306.74, 367.11, 177.09),
    ],
    "pivots": [
        (75837.7, 101207, 55851),
        (126488.5, 365750, 2717),
        (521763.45, 719105, 369414),
        (255726.55, 306665, 145324),
    ],
    "cuts": [(885.3, 1152, 451), (2341.5, 2593, 679), (2607.15, 3909, 839), (979, 1268, 440)],
}
TITLES = {
    "solutions": "efficient solutions",
    "seconds": "CPU seconds",
    "pivots": "simplex iterations",
    "cuts": "efficient cuts",
}
SAMPLED_NODE = 50
SAMPLED_PIVOTS = 20


class Run(NamedTuple):
    solutions: int
    seconds: float
    pivots: int
    cuts: int
    nodes: int
    verify_seconds: float
    plain_pivot_seconds: float


def measure(problem: moilfp_verify.Problem) -> Run:
    start = time.process_time()
    result = moilfp_verify.solve(problem, method="branch-and-cut", verify=False)
    solved = time.process_time()
    report = moilfp_verify.verify(result.certificate)
    verified = time.process_time()
    if report.verdict != "verified":
        sys.exit(f"a certificate is {report.verdict}: {report.fault}")
    counts = result.statistics
    return Run(
        len(result.solutions),
        solved - start,
        counts.pivots,
        counts.cuts,
        counts.nodes,
        verified - solved,
        plain_pivot_seconds(result),
    )


def plain_pivot_seconds(result: moilfp_verify.Result) -> float:
    """Repeat the pivots of some of this run's nodes on whole tableaux of sympy.Rational."""
    prepared, goal = Certificate(result.certificate).prepared, Goal(drive=0)
    task = Task(goal, prepared.root, node_limit=SAMPLED_NODE)
    early = branch_and_cut.BranchAndCut(prepared).search(task, lambda: False)
    times = []
    for leaf in early.open_leaves:
        if len(times) >= SAMPLED_PIVOTS:
            break
        for view in pivot_steps(prepared, goal, leaf.region, leaf.warm_start)[:-1]:
            labels = [row.label for row in view.rows]
            row = labels.index(f"x{view.pivot.leaving}")
            column = 1 + view.columns.index(view.pivot.entering)
            cells = view.matrix().tolist()
            start = time.process_time()
            plain_pivot(cells, row, column)
            times.append(time.process_time() - start)
    return mean(times)


def plain_pivot(cells: list[list[sympy.Rational]], row: int, column: int) -> None:
    inverse = 1 / cells[row][column]
    cells[row] = solved = [a * inverse for a in cells[row]]
    solved[column] = inverse
    for i, line in enumerate(cells):
        if i != row and (factor := line[column]):
            cells[i] = [a - factor * b for a, b in zip(line, solved, strict=True)]
            cells[i][column] = -factor * inverse


def print_comparison(classes: list[list[Run]]) -> None:
    print_head("(n, m, α)", *TABLE_6_CLASSES[: len(classes)])
    for field, title in TITLES.items():
        values = [[getattr(run, field) for run in runs] for runs in classes]
        ours = [(mean(column), max(column), min(column)) for column in values]
        digits = 1 if field == "seconds" else 0
        for name, figures in ((f"**{title}**", ours), ("in the paper", PAPER[field][: len(ours)])):
            shown = ([f"{figure:,.{digits}f}" for figure in triple] for triple in figures)
            print_row(name, *[f"{middle} ({low}–{high})" for middle, high, low in shown])


def print_costs(classes: list[list[Run]]) -> None:
    means = [Run(*map(mean, zip(*runs, strict=True))) for runs in classes]
    worst = [max(run.verify_seconds / run.seconds for run in runs) for runs in classes]
    print_head("(n, m, α)", *TABLE_6_CLASSES[: len(classes)])
    print_row("nodes", *[f"{run.nodes:,.0f}" for run in means])
    print_row("verifying ÷ solving", *[f"{run.verify_seconds / run.seconds:.2f}" for run in means])
    print_row("the same, worst problem", *[f"{ratio:.2f}" for ratio in worst])
    print_row("µs a pivot", *[f"{1e6 * run.seconds / run.pivots:,.0f}" for run in means])
    print_row("µs a plain pivot", *[f"{1e6 * run.plain_pivot_seconds:,.0f}" for run in means])
    print_row(
        "plain ÷ ours",
        *[f"{run.plain_pivot_seconds * run.pivots / run.seconds:.0f}" for run in means],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description="Reproduce Table 6 of the paper.")
    parser.add_argument("--problems", type=int, default=20, help="in each class; default: 20")
    parser.add_argument("--classes", type=int, choices=range(1, 5), help="only the first so many")
    arguments = parser.parse_args()
    count = arguments.problems
    if count < 1:
        parser.error("--problems must be at least 1")
    classes = []
    for size in TABLE_6_CLASSES[: arguments.classes]:
        classes.append([])
        for seed in range(1, count + 1):
            classes[-1].append(measure(moilfp_verify.generate(*size, seed=seed)))
            print(size, f"seed {seed}:", classes[-1][-1], file=sys.stderr, flush=True)
    print_comparison(classes)
    print()
    print_costs(classes)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"\nPeak memory: {peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB.")


if __name__ == "__main__":
    main()
