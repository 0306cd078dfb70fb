"""The checker's folder is a program of its own."""

import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from moilfp_verify import checker
from tests.checker.drafts import BOXED, ZONES
from tests.checker.forgeries import FORGERIES

FOLDER = Path(checker.__file__).parent
VERDICTS = ("VERIFIED", "INCOMPLETE", "REJECTED")


@pytest.fixture
def python(tmp_path):
    """Python with no installed package, beside a copy of the checker."""
    shutil.copytree(FOLDER, tmp_path / "checker", ignore=shutil.ignore_patterns("__pycache__"))

    def run(*words):
        command = [sys.executable, "-I", "-S", *words]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=120
        )

    return run


def syntax_nodes():
    for source in FOLDER.rglob("*.py"):
        yield from ast.walk(ast.parse(source.read_text(encoding="utf-8")))


def test_it_imports_only_the_standard_library():
    imported = set()
    for node in syntax_nodes():
        if isinstance(node, ast.Import):
            imported.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.level != 1:
            imported.add("." * node.level + (node.module or ""))
    assert "fractions" in imported
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names


def test_no_check_is_an_assert():
    assert not any(isinstance(node, ast.Assert) for node in syntax_nodes())


@pytest.mark.parametrize(
    ("draft", "status", "verdict"),
    [
        (ZONES, 0, "VERIFIED"),
        (ZONES.with_tree(1), 1, "REJECTED"),
        (ZONES.but(complete=False), 3, "INCOMPLETE"),
    ],
)
def test_a_copy_prints_one_verdict_last(python, tmp_path, draft, status, verdict):
    (tmp_path / "proof").write_bytes(bytes(draft))
    done = python("checker", "proof")
    *findings, last = done.stdout.splitlines()
    assert (done.returncode, done.stderr) == (status, "")
    assert last.startswith(verdict)
    assert not any(word in line for line in findings for word in VERDICTS)


def test_a_copy_binds_the_proof_to_a_problem(python, tmp_path):
    (tmp_path / "proof").write_bytes(bytes(ZONES))
    for draft, status in ((ZONES, 0), (BOXED, 1)):
        (tmp_path / "problem.json").write_text(json.dumps(draft.problem), encoding="utf-8")
        assert python("checker", "proof", "--problem", "problem.json").returncode == status


def test_a_copy_gives_no_verdict_on_a_missing_file(python):
    done = python("checker", "absent")
    assert (done.returncode, done.stdout) == (2, "")
    assert "cannot read" in done.stderr


def test_optimised_python_gives_the_same_reports(python, tmp_path):
    contents = sorted({bytes(draft) for forgery in FORGERIES.values() for draft in forgery[:2]})
    paths = [tmp_path / f"{number}.jsonl" for number in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    script = (
        "import json, sys; sys.path.insert(0, '.'); from checker import check; "
        "print(json.dumps([__debug__, [str(check(path)) for path in sys.argv[1:]]]))"
    )
    done = python("-O", "-c", script, *(path.name for path in paths))
    assert json.loads(done.stdout) == [False, [str(checker.check(path)) for path in paths]]
