import os
import subprocess
import sys
from fractions import Fraction

from moilfp_verify import generate, parse_problem, read_problem
from tests.formats.problems.samples import LINEAR, MOP


def test_notes_go_to_stderr_and_flags_choose_the_reading(moilfp, tmp_path):
    (tmp_path / "a.mop").write_text(MOP, encoding="utf-8")
    status, output, notes = moilfp("convert", tmp_path / "a.mop")
    assert (status, parse_problem(output)) == (0, LINEAR)
    assert notes.startswith("moilfp: note: ") and "--dialect objective-rhs=ignore" in notes
    flags = ["--dialect", "objective-rhs=ignore", "--ratio", "profit/reach"]
    assert moilfp("convert", tmp_path / "a.mop", *flags, "-o", tmp_path / "b.json") == (0, "", "")
    assert read_problem(tmp_path / "b.json").values([1, 0]) == (Fraction(1, 3),)


def test_a_refusal_leaves_files_alone(moilfp, tmp_path):
    source = tmp_path / "a.moilfp"
    source.write_text("max 1/x; x >= 1", encoding="utf-8")
    for output, cause in [("a.moilfp", "input too"), ("b.mop", "ratio"), ("b.lp", "written as")]:
        status, _, error = moilfp("convert", source, "-o", tmp_path / output)
        assert status == 2 and cause in error
    assert (
        list(tmp_path.iterdir()) == [source]
        and source.read_text(encoding="utf-8") == "max 1/x; x >= 1"
    )


def test_generate_prints_or_writes(moilfp, tmp_path):
    flags = ["-n", 4, "-m", 2, "--alpha", 50, "-k", 2, "--seed", 7, "--binary"]
    expected = generate(4, 2, 50, objectives=2, seed=7, binary=True)
    assert parse_problem(moilfp("generate", *flags)[1]) == expected
    assert moilfp("generate", *flags, "-o", tmp_path / "a.moilfp")[0] == 0
    assert read_problem(tmp_path / "a.moilfp") == expected


def test_printed_text_reads_back_in_an_ascii_locale(tmp_path):
    (path := tmp_path / "a.moilfp").write_text("max coût\n0 <= coût <= 3", encoding="utf-8")
    command = [sys.executable, "-m", "moilfp_verify", "convert", path]
    printed = subprocess.check_output(command, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert parse_problem(printed.decode()) == read_problem(path)
