"""What a file says of itself, without reading it as a proof. Any file may be given."""

import os
import re
from collections import deque
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from moilfp_verify.certificate.reader import raw_lines, reading
from moilfp_verify.certificate.records import FORMAT
from moilfp_verify.errors import InputError
from moilfp_verify.model.digits import loads


def first_line(path: Path) -> dict[str, Any] | None:
    """That of a certificate or a journal; None for anything else."""
    if os.path.isfile(path):
        with suppress(InputError), reading(path), closing(raw_lines(path)) as lines:
            first: dict[str, Any] = loads(next(lines))
            if first["format"] == FORMAT and type(first["claim"]["complete"]) is bool:
                return first
    return None


def refuse_replacing_a_proof(output: str) -> None:
    if first_line(Path(output)):
        raise InputError(f"{output}: holds a certificate; choose another output file")


def claims_completeness(path: Path) -> bool:
    first = first_line(path)
    return first is not None and first["claim"]["complete"]


def has_end_line(path: Path) -> bool:
    with suppress(InputError), reading(path):
        return bool(re.fullmatch(rb'\{"end": ?\d+\}\s*', deque(raw_lines(path), 1).pop()))
    return False


def same_run(certificate: Path, journal: Path) -> bool:
    """Whether both are unfinished work on one problem and one claim."""
    ours, theirs = first_line(certificate), first_line(journal)
    if ours is None or theirs is None:
        return False
    for first in (ours, theirs):
        first["claim"].pop("gap", None)  # it tightens as a run goes
    return all(ours.get(key) == theirs.get(key) for key in ("problem", "claim"))


def supersedes(new: Path, old: Path) -> bool:
    """Whether the new one is finished, and claims at least as much as the old."""
    ours, theirs = ((first_line(path) or {}).get("claim", {}) for path in (new, old))
    if not ours.get("complete"):
        return False
    enough = ("all",) if theirs.get("solutions") == "all" else ("all", "one-per-point")
    return ours == theirs or (ours.get("solutions") in enough and not ours.get("require"))


def count_trees(path: Path) -> int:
    """Up to where the file is torn."""
    count = 0
    with suppress(InputError), reading(path):
        for line in raw_lines(path):
            count += line.startswith(b'{"tree"')
    return count
