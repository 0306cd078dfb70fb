"""The append-only file in which a run keeps its trees until it writes the certificate.

A certificate lists its solutions before its trees, but a run knows them last. The journal opens
like a certificate without solutions. Each record is an optional tree, then a line
{"found": [x, ...]} that commits it, so a record torn by a crash is simply left out.
"""

import gzip
import json
from collections.abc import Container, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from moilfp_verify.certificate import lines
from moilfp_verify.certificate.reader import CUT_OFF, Certificate
from moilfp_verify.certificate.records import Leaf, Listed, Region, TreeHead
from moilfp_verify.certificate.setting import Setting
from moilfp_verify.files import atomic_writer
from moilfp_verify.model.normal import IntegerPoint


def journal_path(certificate: Path) -> Path:
    return certificate.with_name(f"{certificate.name}.journal")


class Journal:
    def __init__(self, path: Path, setting: Setting, run: dict[str, Any], *, zipped: bool) -> None:
        self.path, self._setting, self._zipped = path, setting, zipped
        self._spans: dict[int, tuple[int, int]] = {}
        self._file = path.open("wb", buffering=0)
        self._write(b"".join(lines.opening_lines(setting, (), complete=False, run=run)))

    def _packed(self, data: bytes) -> bytes:
        # Gzip members can be concatenated, so a tree is compressed only once.
        return gzip.compress(data, compresslevel=3, mtime=0) if self._zipped else data

    def _write(self, data: bytes) -> tuple[int, int]:
        start, rest = self._file.tell(), memoryview(self._packed(data))
        while rest:
            rest = rest[self._file.write(rest) :]
        return start, self._file.tell() - start

    def append(self, head: TreeHead | None, body: bytes, found: Sequence[IntegerPoint]) -> None:
        if head:
            self._spans[head.number] = self._write(lines.head_line(head) + body)
        self._write(lines.line({"found": found}))

    def move_to(self, path: Path) -> None:
        self._file.close()
        self.path = self.path.replace(path)
        self._file = path.open("ab", buffering=0)

    def close(self) -> None:
        self._file.close()

    def write_certificate(
        self,
        path: Path,
        solutions: Sequence[Listed],
        trees: Container[int],
        *,
        complete: bool,
        run: dict[str, Any],
    ) -> None:
        spans = [span for number, span in self._spans.items() if number in trees]
        opening = lines.opening_lines(self._setting, solutions, complete=complete, run=run)
        with atomic_writer(path) as target, self.path.open("rb") as source:
            target.write(self._packed(b"".join(opening)))
            for start, length in spans:
                source.seek(start)
                target.write(source.read(length))
            target.write(self._packed(lines.line({"end": len(spans)})))


class Record(NamedTuple):
    head: TreeHead | None
    body: bytes
    open_leaves: list[Leaf]
    node_count: int
    found: list[IntegerPoint]


def saved_records(saved: Certificate) -> Iterator[Record]:
    """The whole records of a journal, or of a certificate, up to where the file is torn."""
    yield Record(None, b"", [], 0, [solution.x for solution in saved.solutions])
    head: TreeHead | None = None
    body: list[bytes] = []
    leaves: list[Leaf] = []
    try:
        for line in saved.tree_lines():
            if not line.endswith(b"\n"):
                return
            if line.startswith(b"{"):
                data = json.loads(line)
                found = list(map(tuple, data.get("found", ())))
                yield Record(head, b"".join(body), leaves, len(body), found)
                head, body, leaves = lines.read_head(data) if "tree" in data else None, [], []
            elif head:
                if b'"open"' in line[:10]:
                    region = Region.from_json(json.loads(line)[1])
                    leaves.append(Leaf(head.number, len(body), region))
                body.append(line)
    except CUT_OFF:
        return
