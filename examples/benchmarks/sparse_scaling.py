"""Does the cost of a sparse model grow in step with its size? Prints a Markdown table.

    python examples/benchmarks/sparse_scaling.py [--size 3000]

Each model has as many rows as variables, and is measured in a process of its own, in CPU seconds.
Each figure is the least of three runs, with garbage collected as seldom as the command does.
No search is timed. The certificate is a planted proof of the front, with the same solutions, trees
and nodes at both sizes, written by the solver's own writer. Exporting and auditing each include a
check of it. The last column is the time from the start of `moilfp solve` until an engine is ready
for the first zone.
"""

import argparse
import gc
import json
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measuring import compile_kernel, keep_to_one_core, print_head, print_row, timed
from sparse_models import FAMILIES, Planted

import moilfp_verify as moilfp
from moilfp_verify.certificate.records import Claim, Goal
from moilfp_verify.cli.main import COLLECTION_THRESHOLD
from moilfp_verify.model.limits import Floor
from moilfp_verify.solver.running.budget import Budget
from moilfp_verify.solver.running.saving import saving
from moilfp_verify.solver.running.starting import Options, Start, start_run
from moilfp_verify.solver.tasks import Closed, Task, never

SMALLEST, RUNS = 30, 3
STAGES = ("read", "prepare", "write", "verify", "export VIPR", "audit")

UNTIL_THE_SEARCH = """
import os, sys
from moilfp_verify.cli.main import main
from moilfp_verify.solver.running import worker
make_engine = worker.make_engine
def make_and_leave(*arguments):
    make_engine(*arguments)
    print("{}", flush=True)
    os._exit(0)
worker.make_engine = make_and_leave
main(sys.argv[1:])
sys.exit("no search started")
"""


def write_certificate(start: Start, options: Options, planted: Planted) -> None:
    with saving(start, options, Budget()) as saver:
        state, points = saver.state, []
        for x in planted.solutions:
            points.append(state.add(x)[0])
            state.record_solutions([x])
        firsts, seconds = ([Floor(z[i], True) for z in points] for i in range(2))
        for zone in zip([None, *firsts], [*seconds, None], strict=True):
            nodes = planted.tree(floors=2 - zone.count(None))
            task = Task(Goal(zone), start.prepared.root)
            state.record(task, Closed(nodes, [], node_count=len(nodes)))
        saver.finish(complete=True)


def measure(planted: Planted, model: Path) -> dict[str, Any]:
    seconds: dict[str, float] = {}

    def stage(name: str, work: Callable[[], Any]) -> Any:
        started, result = time.process_time(), work()
        seconds[name] = time.process_time() - started
        return result

    proof, claims = model.with_suffix(".jsonl"), model.with_suffix(".csv")
    options = Options("zones", Claim(one_per_point=True), 0, proof, checkpoints=False)
    claims.write_text("\n".join(",".join(map(str, x)) for x in planted.solutions), encoding="utf-8")
    problem = stage("read", lambda: moilfp.read_problem(model))
    start = stage("prepare", lambda: start_run(problem, options, never))
    stage("write", lambda: write_certificate(start, options, planted))
    report = stage("verify", lambda: moilfp.verify(proof, problem=problem, enumerate=False))
    if report.verdict != "verified":
        raise SystemExit(f"the certificate is {report.verdict}: {report.fault}")
    stage("export VIPR", lambda: moilfp.export_vipr(proof, tempfile.mkdtemp(dir=model.parent)))
    audit = stage("audit", lambda: moilfp.audit(problem, claims, certificate=proof, ties="ignore"))
    if audit.verdict != "correct":
        raise SystemExit(f"the audit is {audit.verdict}")
    return seconds | {"bytes": proof.stat().st_size}


def figures(family: str, size: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.moilfp")
        model.write_text(Planted(family, size).text(), encoding="utf-8")
        chosen = "--family", family, "--size", size
        run = timed(sys.executable, __file__, *chosen, "--model", model)
        solve = "solve", model, "--certificate", Path(folder, "begun.jsonl")
        begun = timed(sys.executable, "-c", UNTIL_THE_SEARCH, *solve)
    sizes = run.output["bytes"] / 1e6, max(run.peak_bytes, begun.peak_bytes) / 1e6
    return [*(run.output[name] for name in STAGES), *sizes, begun.cpu_seconds]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--size", type=int, default=3000, help="the smaller size; the larger is tenfold")
    add("--family", choices=FAMILIES, help="default: each")
    add("--model", type=Path, help=argparse.SUPPRESS)  # given to the process that measures it
    arguments = parser.parse_args()
    if arguments.size < SMALLEST:
        parser.error(f"--size must be at least {SMALLEST}")
    if arguments.model:
        gc.set_threshold(COLLECTION_THRESHOLD)
        small, warm_up = Planted(arguments.family, SMALLEST), arguments.model.with_stem("warm-up")
        warm_up.write_text(small.text(), encoding="utf-8")
        measure(small, warm_up)  # so that no stage pays for imports
        print(json.dumps(measure(Planted(arguments.family, arguments.size), arguments.model)))
        return
    keep_to_one_core()
    compile_kernel()
    times = (f"{name}, s" for name in STAGES)
    print_head("model", "size", *times, "certificate, MB", "memory, MB", "search starts, s")
    for family in [arguments.family] if arguments.family else FAMILIES:
        both = []
        for size in (arguments.size, 10 * arguments.size):
            both.append(list(map(min, *(figures(family, size) for _ in range(RUNS)))))
            *seconds, proof, memory, begun = both[-1]
            cells = *(f"{s:.3f}" for s in seconds), f"{proof:.1f}", f"{memory:.0f}", f"{begun:.2f}"
            print_row(family, f"{size:,}", *cells)
        print_row("", "ratio", *(f"{b / a:.1f}" for a, b in zip(*both, strict=True)))


if __name__ == "__main__":
    main()
