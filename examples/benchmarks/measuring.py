"""What the benchmarks share: timing a process, sample problems and Markdown tables. For Linux."""

import json
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
MOILFP = [sys.executable, "-m", "moilfp_verify"]
INCOMPLETE = 3

# A process inherits its parent's peak of memory, so each is started by this small one.
LAUNCHER = """
import os, signal, sys, time
report, limit, *command = sys.argv[1:]
started, child = time.perf_counter(), os.posix_spawnp(command[0], command, os.environ)
signals = [signal.SIGKILL, signal.SIGTERM]
signal.signal(signal.SIGALRM, lambda *_: signals and os.kill(child, signals.pop()))
signal.setitimer(signal.ITIMER_REAL, float(limit), 60)
_, status, usage = os.wait4(child, 0)
signal.alarm(0)
with open(report, "w") as file:
    print(usage.ru_utime + usage.ru_stime, time.perf_counter() - started, file=file)
    print(usage.ru_maxrss * 1024, os.waitstatus_to_exitcode(status), file=file)
"""


class Failed(SystemExit):
    """A command gave no result. Unless this is caught, the benchmark ends with its message."""


class Run(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    peak_bytes: int
    output: dict[str, Any]


def timed(*command: object, limit: float = 0) -> Run:
    """Run a command that prints JSON. After `limit` seconds, if given, it is asked to stop."""
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as report:
        words = [sys.executable, "-S", "-c", LAUNCHER, report.name, *map(str, (limit, *command))]
        done = subprocess.run(words, capture_output=True, encoding="utf-8")
        cpu, wall, peak, status = report.read().split() or (0, 0, 0, done.returncode)
    if int(status) not in (0, INCOMPLETE) or not done.stdout:
        last_words = done.stderr.strip().rpartition("\n")[2]
        raise Failed(f"exit code {status}: {last_words or 'no message'}")
    return Run(float(cpu), float(wall), int(peak), json.loads(done.stdout))


def keep_to_one_core(core: int | None = None) -> None:
    """This holds for the processes that are started later too."""
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0)) if core is None else core})


def compile_kernel() -> None:
    script = "from moilfp_verify.solver.engines.kernel.loading import loader\n"
    script += "raise SystemExit(not loader.is_ready(wait=True))"
    if subprocess.run([sys.executable, "-c", script]).returncode:
        raise SystemExit("the kernel cannot be compiled")


def generated(folder: str, n: int, m: int, alpha: int, **options: Any) -> Path:
    """A file with one of the paper's random problems."""
    from moilfp_verify import generate, write_problem

    path = Path(folder, f"random-{n}-{m}-{alpha}.json")
    write_problem(generate(n, m, alpha, seed=1, **options), path)
    return path


def name_of(model: Path) -> str:
    return Path(model.name.removesuffix(".gz")).stem


def describe_machine(packages: Iterable[str]) -> str:
    lines = Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines()
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    try:
        versions = ", ".join(f"{package} {version(package)}" for package in packages)
    except PackageNotFoundError as error:
        raise SystemExit(f"{error.name} is missing: pip install '.[benchmark]'") from None
    processor = next(models, platform.machine())
    return f"One core of {processor}; Python {platform.python_version()}, {versions}."


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_head(*names: object) -> None:
    print_row(*names)
    print_row("---", *["--:"] * (len(names) - 1))
