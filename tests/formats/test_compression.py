import bz2
import gzip
import lzma
import random
from functools import partial

import pytest

from moilfp_verify import InputError, read_problem, write_problem
from moilfp_verify.formats import decoding

OPB = b"min: 2 x1 1 x2 ;\nmin: 1 x1 3 x2 ;\n1 x1 1 x2 >= 1 ;\n"
PACKERS = {
    "gz": gzip.compress,
    "xz": partial(lzma.compress, preset=0),
    "lzma": partial(lzma.compress, format=lzma.FORMAT_ALONE, preset=0),
    "bz2": bz2.compress,
}
each_kind = pytest.mark.parametrize("kind", PACKERS)


def saved(path, content):
    path.write_bytes(content)
    return path


@each_kind
def test_a_compressed_problem_is_read_and_written(kind, tmp_path):
    problem = read_problem(saved(tmp_path / f"tiny.OPB.{kind}", PACKERS[kind](OPB)))
    assert problem == read_problem(saved(tmp_path / "tiny.opb", OPB))
    assert problem.values((1, 0)) == (2, 1)
    write_problem(problem, path := tmp_path / f"tiny.json.{kind}")
    assert path.read_bytes()[:2] == PACKERS[kind](OPB)[:2]
    assert read_problem(path) == problem


@each_kind
def test_every_stream_of_a_file_is_read(kind, tmp_path):
    parts = [bytes(3_000_000), b"", random.Random(1).randbytes(150_000), OPB]
    content = b"".join(map(PACKERS[kind], parts)) + bytes(4)
    assert decoding.read_bytes(saved(tmp_path / "file", content)) == b"".join(parts)


@each_kind
def test_a_damaged_or_cut_stream_is_never_passed_over(kind, tmp_path):
    first, second = PACKERS[kind](OPB[:17]), PACKERS[kind](OPB[17:])
    spoilt = [first + second[:cut] for cut in range(1, len(second))] + [
        first + b"\xff" + second[1:]
    ]
    for content in [*spoilt, first[:-1]]:
        with pytest.raises(InputError, match=r"tiny\.opb: the \w+ data is damaged or cut short"):
            read_problem(saved(tmp_path / "tiny.opb", content))


@each_kind
def test_the_limit_is_on_what_is_unpacked(kind, tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="large: is past the limit of 1 MiB"):
        read_problem(saved(tmp_path / "large", PACKERS[kind](bytes(2**22)) + b"never read"))
