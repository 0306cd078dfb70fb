import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from moilfp_verify import read_problem, solve
from tests.oracle import PAPER_EXAMPLE, efficient_solutions

EXAMPLES = Path(__file__).parents[1] / "examples"

pytestmark = pytest.mark.filterwarnings("error::moilfp_verify.model.notes.ReadingNote")


@pytest.mark.parametrize("name", ["paper.json", "paper.moilfp"])
def test_the_papers_example(name):
    assert read_problem(EXAMPLES / name) == PAPER_EXAMPLE


@pytest.mark.parametrize("name", ["workshop", "power"])
def test_the_script_builds_the_files_problem_and_it_solves(name):
    problem = read_problem(EXAMPLES / f"{name}.moilfp")
    assert runpy.run_path(str(EXAMPLES / "applied_models.py"))[name]() == problem
    boxed = replace(problem, variables=[replace(v, upper=10) for v in problem.variables])
    result = solve(problem)
    assert result.verdict == "verified"
    assert sorted(solution.x for solution in result.solutions) == efficient_solutions(boxed)
