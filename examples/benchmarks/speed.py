"""Time `moilfp solve --one-per-point`, with its check, against a zone search with no proof.

    python examples/benchmarks/speed.py [MODEL ...]

Each time is the CPU time of a whole process on one core. The peers are CP-SAT and HiGHS's MIP
solver, each with the settings that do best in a short trial. A peer that is stopped has its time
scaled by the share of the front that it found, and marked ~. The front is compared with
NAME.front.csv, if that lies beside the model. It needs Linux, and `pip install '.[benchmark]'`.
"""

import argparse
import csv
import os
import shlex
import tempfile
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import measuring
from measuring import MOILFP, Failed, Run, name_of, print_head, print_row, timed
from peers import SETTINGS, Contest, Front, Timing, front_of

OUR_COLUMNS = ("points", "solve, s", "verify, s", "ours, s", "certificate, MB", "memory, MB")


class Score(NamedTuple):
    ours: Timing | None
    peer: Timing | None = None
    is_wrong: bool = False


def listed_front(model: Path) -> Front | None:
    path = model.with_name(f"{name_of(model)}.front.csv")
    if not path.exists():
        return None
    with path.open(newline="", encoding="utf-8") as file:
        return {tuple(map(Fraction, row)) for row in list(csv.reader(file))[1:] if row}


def solve(command: list[str], model: Path, limit: float) -> tuple[Run, int]:
    """The run and its certificate's size. A signal stops it, as `--time-limit` would alter it."""
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof.jsonl")
        options = "--one-per-point", "--json", "--certificate", proof
        run = timed(*command, "solve", model, *options, limit=limit)
        return run, proof.stat().st_size


def timing(run: Run) -> Timing:
    return Timing(run.cpu_seconds, "" if run.output["verdict"] == "verified" else ">")


def our_cells(run: Run, size: int) -> list[object]:
    # The command reports wall time, of which it may have had only a share.
    share = run.cpu_seconds / run.wall_seconds
    checking = share * (run.output["statistics"]["verify_seconds"] or 0)
    times = f"{run.cpu_seconds - checking:.1f}", f"{checking:.1f}", timing(run)
    return [len(front_of(run)), *times, f"{size / 1e6:.1f}", run.peak_bytes // 10**6]


def other_cell(model: Path, front: Front | None, arguments: argparse.Namespace) -> str:
    try:
        run, _ = solve(shlex.split(arguments.other), model, arguments.time_limit)
    except Failed:
        return "failed"
    differs = not timing(run).mark and front is not None and front_of(run) != front
    return f"{timing(run)}{', ANOTHER FRONT' * differs}"


def compare(model: Path, arguments: argparse.Namespace) -> Score:
    try:
        run, size = solve(MOILFP, model, arguments.time_limit)
    except Failed as failure:
        blanks = len(columns(arguments)) - 2
        print_row(name_of(model), *[""] * blanks, f"FAILED, {failure}")
        return Score(None)
    ours, front, cells = timing(run), listed_front(model), our_cells(run, size)
    notes, is_wrong, peer = [], False, None
    if ours.mark:
        notes.append(f"{run.output['verdict']}, {len(run.output['proved'])} proved efficient")
    elif front is None:
        front = front_of(run)
    else:
        is_wrong = front != front_of(run)
        notes.append("NOT THE LISTED FRONT" if is_wrong else "the listed front")
    if arguments.other:
        cells.append(other_cell(model, front, arguments))
    if arguments.peers:
        with tempfile.TemporaryDirectory() as folder:
            contest = Contest(model, folder, front, notes)
            peers = [contest.timing(p, arguments.trial, arguments.peer_limit) for p in SETTINGS]
        peer = min(filter(None, peers), default=None)
        ratio = f"{peer.mark}{peer.seconds / ours.seconds:.1f}" if peer and not ours.mark else ""
        cells += [*(each or "failed" for each in peers), ratio]
    print_row(name_of(model), *cells, "; ".join(notes))
    return Score(ours, peer, is_wrong)


def columns(arguments: argparse.Namespace) -> list[str]:
    other = ["other, s"] if arguments.other else []
    peers = [*(f"{p}, s" for p in SETTINGS), "better peer ÷ ours"] if arguments.peers else []
    return ["model", *OUR_COLUMNS, *other, *peers, "notes"]


def summary(scores: list[Score], hard: float) -> str:
    finished = [(ours, peer) for ours, peer, _ in scores if ours and not ours.mark]
    text = f"Verified: {len(finished)} of {len(scores)}."
    counted = [(ours, peer) for ours, peer in finished if peer and peer.seconds >= hard]
    if not counted:
        return text
    ratios = [peer.seconds / ours.seconds for ours, peer in counted]
    return (
        f"{text} On the {len(counted)} of these where the better peer needs {hard:g} s or more, "
        f"the geometric mean of the ratio is {geometric_mean(ratios):.1f}, and the least is "
        f"{min(ratios):.1f}. Estimates among them: {sum(peer.mark == '~' for _, peer in counted)}."
    )


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("models", nargs="*", type=Path, metavar="MODEL", help="default: three random problems")
    add("--no-peers", dest="peers", action="store_false", help="leave the peers out")
    add("--other", metavar="COMMAND", help="time another moilfp too, such as an earlier release")
    add("--core", type=int, choices=sorted(os.sched_getaffinity(0)), help="default: the last")
    for flag, default, purpose in (
        ("--time-limit", 600, "stop moilfp after this long"),
        ("--peer-limit", 120, "stop a peer after this long"),
        ("--trial", 3, "try each setting of a peer for this long"),
        ("--hard", 5, "the mean counts models where the better peer needs this long"),
    ):
        add(flag, type=float, default=default, metavar="SECONDS", help=f"{purpose} ({default})")
    arguments = parser.parse_args()
    for model in arguments.models:
        if not model.is_file():
            parser.error(f"{model} is not a file")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    measuring.keep_to_one_core(arguments.core)
    packages = ["numba", "highspy", *["ortools"] * arguments.peers]
    print(measuring.describe_machine(packages), end="\n\n")
    measuring.compile_kernel()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.other:  # so that it compiles its kernel off the clock
            sample = measuring.generated(folder, 40, 1, 50, objectives=2, binary=True)
            solve(shlex.split(arguments.other), sample, 0)
        models = arguments.models or [
            measuring.generated(folder, n, 2, 50, objectives=k, binary=True)
            for n, k in ((100, 2), (40, 3), (20, 4))
        ]
        print_head(*columns(arguments))
        scores = [compare(model, arguments) for model in models]
    print(f"\n{summary(scores, arguments.hard)}")
    if any(score.is_wrong or score.ours is None for score in scores):
        raise SystemExit("a run failed, or its front is not the listed one")


if __name__ == "__main__":
    main()
