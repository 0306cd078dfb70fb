"""The checker alone: python checker CERTIFICATE [--problem PROBLEM.json]."""

from __future__ import annotations

import argparse
import errno
import importlib.util
import signal
import sys
from pathlib import Path
from typing import Any


def main() -> tuple[int, str]:
    """The exit code, and the report or the reason why there is none."""
    if sys.version_info < (3, 11):  # noqa: UP036
        return 2, "The checker needs Python 3.11 or later."
    folder = Path(__file__).resolve().parent
    # By its place, not its name, which another installed package might share.
    spec: Any = importlib.util.spec_from_file_location("moilfp_checker", folder / "__init__.py")
    checker = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(checker)
    parser = argparse.ArgumentParser(
        description="Check a moilfp certificate.",
        epilog="Exit codes: 0 verified; 1 rejected; 2 bad input; 3 incomplete; 4 unexpected error.",
    )
    parser.add_argument("certificate")
    parser.add_argument("--problem", help="the JSON problem that it must be about")
    parser.add_argument("--enumerate", action="store_true", help="force the second opinion")
    options = parser.parse_args()
    budget = None if options.enumerate else checker.DEFAULT_BUDGET
    try:
        report = checker.check(options.certificate, problem=options.problem, budget=budget)
    except checker.Refused as refusal:
        return 2, str(refusal)
    return {"verified": 0, "rejected": 1, "incomplete": 3}[report.verdict], str(report)


def say(text: str, descriptor: int) -> OSError | None:
    """Unlike print, this leaves nothing in a buffer that would fail again at exit."""
    encoding = getattr(sys.stdout, "encoding", "utf-8")
    try:
        with open(
            descriptor, "w", encoding=encoding, errors="backslashreplace", closefd=False
        ) as stream:
            print(text, file=stream)
    except OSError as error:
        return error
    return None


def run() -> int:
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        status, text = main()
        error = say(text, 2 if status == 2 else 1)
    except KeyboardInterrupt:
        say("interrupted, so there is no verdict", 2)
        return 3
    except Exception as crash:  # Python would exit 1, which means "rejected"
        say(f"unexpected error, so there is no verdict: {type(crash).__name__}: {crash}", 2)
        return 4
    if error and error.errno != errno.EPIPE:
        say(f"standard output: cannot write: {error.strerror}", 2)
        return 1 if status == 1 else 2
    return status


if __name__ == "__main__":
    sys.exit(run())
