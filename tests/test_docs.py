"""The examples in the README and the docs, run page by page in a scratch folder."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
LINK = re.compile(r'(?:\]\(|<img src=")(?!http)([^)"#]*)(?:#([^)]*))?[)"]')
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, expected in COMMAND.findall(block):
        printed = subprocess.run(
            command,
            shell=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env={**os.environ, "PATH": path},
        ).stdout
        printed = re.sub(r"moilfp: compiling the search kernel.*\n", "", printed)
        assert doctest.OutputChecker().check_output(expected, printed, FLAGS), (command, printed)


def run_python(block, names, page):
    if ">>>" not in block:
        exec(block, names)
        return
    test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
    assert not doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed
    names.update(test.globs)


def with_marks(page):
    needs_a_package = re.search(r"import (pyomo|pulp|gurobipy)", page.read_text(encoding="utf-8"))
    return pytest.param(page, id=page.name, marks=[pytest.mark.system] if needs_a_package else [])


@pytest.mark.parametrize(
    "page", [with_marks(p) for p in PAGES if BLOCK.search(p.read_text(encoding="utf-8"))]
)
def test_examples(page, tmp_path, monkeypatch):
    for folder in ("examples", "certificates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "console":
            run_console(block)
        else:
            run_python(block, names, page)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in LINK.findall(page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_specification_quotes_the_frozen_example():
    frozen = (ROOT / "certificates" / "v1" / "paper.jsonl").read_text(encoding="utf-8").splitlines()
    page = (ROOT / "docs" / "certificate.md").read_text(encoding="utf-8")
    assert all(line in page for line in frozen[1:])
