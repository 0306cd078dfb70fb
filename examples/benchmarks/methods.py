"""Time the default command against branch and cut, and print a Markdown table.

    python examples/benchmarks/methods.py PROBLEM ...

Each time is the wall time of a whole `moilfp solve`, verification included.
"""

import argparse
from pathlib import Path

from speed import MOILFP, compile_kernel, print_head, print_row, timed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("problems", nargs="+", type=Path, metavar="PROBLEM")
    problems = parser.parse_args().problems
    compile_kernel()
    print_head(
        "instance", "auto takes", "auto, s", "zones, s", "branch and cut, s", "ratio to auto"
    )
    for problem in problems:
        runs = [
            timed(*MOILFP, "solve", problem, "--json", "--method", method)
            for method in ("auto", "zones", "branch-and-cut")
        ]
        if any(run.output["solutions"] != runs[0].output["solutions"] for run in runs):
            raise SystemExit(f"{problem}: the answers differ")
        times = (f"{run.seconds:.2f}" for run in runs)
        ratio = f"{runs[-1].seconds / runs[0].seconds:.1f}"
        print_row(problem.stem, runs[0].output["method"], *times, ratio)


if __name__ == "__main__":
    main()
