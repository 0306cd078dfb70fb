"""Giving a model to a peer, choosing its settings by a trial, and judging what it found."""

import json
import math
import sys
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import NamedTuple

from measuring import HERE, Failed, Run, timed
from peer_search import LEXICOGRAPHIC_STEPS

from moilfp_verify import read_problem
from moilfp_verify.certificate.records import Claim
from moilfp_verify.solver.running.starting import Options, start_run
from moilfp_verify.solver.tasks import never

Front = set[tuple[Fraction, ...]]

# On many small, similar models, the steps that these turn off cost more than they save.
LEAN_CP_SAT = {
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "cut_level": 0,
}
LEAN_HIGHS = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
FULL_LP = {"linearization_level": 2}
SCRIPTS = {"CP-SAT": "cp_sat_peer.py", "HiGHS": "highs_peer.py"}
# Where a trial cannot tell them apart, the first is taken.
SETTINGS = {
    "CP-SAT": {
        "full LP": FULL_LP,
        "stock": {},
        "lean": LEAN_CP_SAT,
        "lean, full LP": LEAN_CP_SAT | FULL_LP,
    },
    "HiGHS": {
        "stock": {},
        "lean": LEAN_HIGHS,
        "lean, no presolve": LEAN_HIGHS | {"presolve": "off"},
    },
}
OPEN_SIDE = 10**6
OVERRUN_SECONDS = 60


class Timing(NamedTuple):
    seconds: float
    mark: str = ""
    """~ for an estimate, and > for a run that was stopped with nothing to scale it by."""

    def __str__(self) -> str:
        return f"{self.mark}{self.seconds:.1f}"


def front_of(run: Run) -> Front:
    return {tuple(map(Fraction, z)) for z in run.output["nondominated"]}


class Contest:
    """One model. The peers get it read, scaled to integers and bounded, off their clock."""

    def __init__(self, model: Path, folder: str, front: Front | None, notes: list[str]) -> None:
        self.path, self.front, self.notes = Path(folder, "for-peers.json"), front, notes
        options = Options("zones", Claim(True), 0, self.path, checkpoints=False)
        prepared = start_run(read_problem(model), options, never).prepared
        rows, root, equations = prepared.normal.rows, prepared.root, set(prepared.normal.equations)
        if not root.is_finite:
            notes.append(f"for the peers, open ranges are cut off at about {OPEN_SIDE:,}")
        data = {
            "domains": list(map(closed, root.lower, root.upper)),
            "rows": [
                (row.indices, row.values, row.rhs if r in equations else None, row.rhs)
                for r, row in enumerate(rows)
                if r - 1 not in equations
            ],
            "ratios": prepared.forms,
            "senses": prepared.in_user_senses([1] * prepared.k),
        }
        self.path.write_text(json.dumps(data), encoding="utf-8")
        self.steps = LEXICOGRAPHIC_STEPS[:1] if prepared.ratios else LEXICOGRAPHIC_STEPS

    def run(self, peer: str, setting: str, step: str, seconds: float) -> Run:
        words = HERE / SCRIPTS[peer], self.path, json.dumps(SETTINGS[peer][setting]), step, seconds
        return timed(sys.executable, *words, limit=seconds + OVERRUN_SECONDS)

    def found(self, run: Run) -> int:
        """In the peer's favour, a point counts even if it is not on the front."""
        return min(len(run.output["nondominated"]), len(self.front) if self.front else math.inf)

    def rank(self, run: Run) -> tuple[float, ...]:
        if run.output["complete"]:
            return -self.found(run), 0, run.cpu_seconds
        return -self.found(run), 1, run.output["last_found"]

    def best_run(self, peer: str, trial: float, cap: float) -> Run:
        trials, failures = {}, []
        for choice in product(SETTINGS[peer], self.steps):
            try:
                trials[choice] = run = self.run(peer, *choice, trial)
            except Failed as failure:
                failures.append(failure)
                continue
            if run.output["complete"] and front_of(run) == self.front:
                trial = min(trial, run.wall_seconds)  # a slower setting is of no interest
        for choice in sorted(trials, key=lambda choice: self.rank(trials[choice])):
            try:
                run = trials[choice]
                run = run if run.output["complete"] else self.run(peer, *choice, cap)
            except Failed as failure:
                failures.append(failure)
                continue
            self.notes.append(f"{peer}: {', '.join(choice[: len(self.steps)])}")
            return run
        raise failures[0]

    def timing(self, peer: str, trial: float, cap: float) -> Timing | None:
        try:
            run = self.best_run(peer, trial, cap)
        except Failed as failure:
            self.notes.append(f"{peer} failed, {failure}")
            return None
        points, is_complete = front_of(run), run.output["complete"]
        faults = {"points outside their zone": run.output["strays"]}
        if self.front is not None:
            faults["points off the front"] = len(points - self.front)
            faults["points missed"] = is_complete and len(self.front - points)
        if not is_complete:
            self.notes[-1] += f", points when stopped: {len(points)}"
        self.notes[-1] += "".join(f", {what}: {count}" for what, count in faults.items() if count)
        if is_complete:
            return Timing(run.cpu_seconds)
        if not self.front:
            return Timing(run.cpu_seconds, ">")
        return Timing(run.cpu_seconds * len(self.front) / max(self.found(run), 1), "~")


def closed(low: int | None, high: int | None) -> tuple[int, int]:
    low = (high or 0) - OPEN_SIDE if low is None else low
    return low, max(low, 0) + OPEN_SIDE if high is None else high
