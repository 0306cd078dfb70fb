"""This stops a run before a temporary proof, which the user may not know of, fills the disk."""

import logging
import shutil
from pathlib import Path

from moilfp_verify.files import writing
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.running.budget import Budget

_ADVICE = "--certificate FILE.gz keeps it where you choose, compressed, and lets a run be resumed"
_tell = logging.getLogger("moilfp_verify").warning


class DiskWatch:
    def __init__(self, folder: Path, budget: Budget) -> None:
        self._folder, self._budget = folder, budget
        self._next_look, self._announced = parameters().disk_look_bytes, False

    def keep_up(self, size: int) -> None:
        """`size` is the journal's. The certificate is a copy of it, which needs as much again."""
        if size < self._next_look or self._budget():
            return
        self._next_look = size + parameters().disk_look_bytes
        with writing(self._folder):
            disk = shutil.disk_usage(self._folder)
        proof = f"the temporary proof in {self._folder} has grown to {size / 1e6:,.0f} MB"
        # Some network file systems report a size of 0.
        if disk.total and disk.free < size + parameters().disk_spare_bytes:
            self._budget.reason = "lack of disk space"
            _tell(
                f"moilfp: stopping before the disk is full: {proof}, and finishing it takes as "
                f"much again of the {disk.free / 1e6:,.0f} MB left; {_ADVICE}"
            )
        elif size >= parameters().large_proof_bytes and not self._announced:
            self._announced = True
            _tell(f"moilfp: {proof}, and is deleted at the end; {_ADVICE}")
