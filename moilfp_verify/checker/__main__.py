"""The checker alone: python checker CERTIFICATE [--problem PROBLEM.json]."""

import argparse
import importlib.util
import sys
from pathlib import Path
from typing import Any


def main() -> int:
    folder = Path(__file__).resolve().parent
    # By its place, not its name, which another installed package might share.
    spec: Any = importlib.util.spec_from_file_location("moilfp_checker", folder / "__init__.py")
    checker = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(checker)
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
