"""Dispatch to a subcommand, and turn its errors into one message and an exit code."""

import argparse
import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from moilfp_verify.cli.status import BAD_INPUT, CRASHED, FAULTY, INCOMPLETE, OF_VERDICT, PROVED
from moilfp_verify.cli.streams import guarded_streams
from moilfp_verify.cli.verbosity import showing_log
from moilfp_verify.errors import InputError, Unproved
from moilfp_verify.solver.running.budget import handling_signals
from moilfp_verify.version import __version__

# Imports and proofs make many objects and few cycles, so frequent collections free nothing.
COLLECTION_THRESHOLD = 50_000

COMMANDS = {
    "solve": "find the efficient solutions of a problem, and prove them",
    "verify": "check a certificate",
    "audit": "judge another solver's answer",
    "render": "draw a certificate's tree, tableaux, front, region or report",
    "bundle": "pack a certificate with its problem and the checker, for a referee",
    "export": "write a certificate's zone proofs in the VIPR format",
    "generate": "make a random problem of the paper's section 5",
    "convert": "write a problem in another format",
}


def build_parser(chosen: str | None) -> argparse.ArgumentParser:
    """Only the chosen command's module is loaded, which keeps start-up short."""
    parser = argparse.ArgumentParser(
        prog="moilfp",
        description="Exact, proved Pareto sets of multi-objective integer linear fractional "
        "programs.",
        epilog="Exit codes: 0 proved; 1 certificate rejected or faults found; 2 bad input; "
        "3 incomplete; 4 unexpected error.",
    )
    parser.add_argument("--version", action="version", version=f"moilfp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
        )
        if name == chosen:
            module = import_module(f"moilfp_verify.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        arguments = build_parser(words[0] if words else None).parse_args(words)
        with showing_log(getattr(arguments, "verbose", 0)):
            status: int = arguments.run(arguments)
    except InputError as error:
        print(f"moilfp: {error}", file=sys.stderr)
        return OF_VERDICT[error.verdict] if isinstance(error, Unproved) else BAD_INPUT
    except KeyboardInterrupt:
        print("moilfp: interrupted", file=sys.stderr)
        return INCOMPLETE
    except Exception as error:  # Python would exit 1, which means "rejected"
        _report_crash(error)
        return CRASHED
    return status


def _report_crash(error: Exception) -> None:
    import traceback

    if sys.flags.dev_mode:
        traceback.print_exception(error)
    place = traceback.extract_tb(error.__traceback__)[-1]
    cause = " ".join(traceback.format_exception_only(error)[0].split())
    where = f"{os.path.basename(place.filename)}, line {place.lineno}"
    print(
        f"moilfp: unexpected error, so there is no verdict: {cause:.500} ({where})", file=sys.stderr
    )


def run() -> NoReturn:
    """The console script."""
    gc.set_threshold(COLLECTION_THRESHOLD)
    with guarded_streams() as output_failure:
        try:
            with handling_signals(signal.default_int_handler):
                status = main()
                sys.stdout.flush()
        except SystemExit as usage:  # from argparse, which may have printed the help
            status = BAD_INPUT if usage.code else PROVED
        except KeyboardInterrupt:
            status = INCOMPLETE
        if error := output_failure():
            print(f"moilfp: standard output: cannot write: {error.strerror}", file=sys.stderr)
            status = status if status in (FAULTY, CRASHED) else BAD_INPUT
    gc.freeze()  # spares the interpreter a last walk through numba's objects
    sys.exit(status)
