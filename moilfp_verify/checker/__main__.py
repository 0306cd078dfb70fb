"""The checker alone: python checker CERTIFICATE [--problem PROBLEM.json]."""

import argparse
import importlib
import sys
from pathlib import Path


def main() -> int:
    folder = Path(__file__).resolve().parent
    sys.path.append(str(folder.parent))
    checker = importlib.import_module(__package__ or folder.name)
    parser = argparse.ArgumentParser(description="Check a moilfp certificate.")
    parser.add_argument("certificate")
    parser.add_argument("--problem", help="the JSON problem that it must be about")
    parser.add_argument("--enumerate", action="store_true", help="force the second opinion")
    options = parser.parse_args()
    budget = None if options.enumerate else checker.DEFAULT_BUDGET
    try:
        report = checker.check(options.certificate, problem=options.problem, budget=budget)
    except checker.Refused as refusal:
        print(refusal, file=sys.stderr)
        return 2
    print(report)
    return {"verified": 0, "rejected": 1, "incomplete": 3}[report.verdict]


if __name__ == "__main__":
    sys.exit(main())
