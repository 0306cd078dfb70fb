import doctest
import shutil
import sys
from pathlib import Path

import pytest

import moilfp_verify
from moilfp_verify.model.floats import read_float
from moilfp_verify.model.numbers import nearby_fraction

NAMES = "Problem Variable Objective Constraint generate"
NAMES += " read_problem parse_problem write_problem from_sympy from_matrices"
DOCUMENTED = [*(getattr(moilfp_verify, name) for name in NAMES.split()), nearby_fraction]
DOCUMENTED.append(read_float)


@pytest.mark.parametrize("documented", DOCUMENTED, ids=lambda documented: documented.__name__)
def test_the_example_runs(documented, tmp_path, monkeypatch):
    (tmp_path / "examples").mkdir()
    shutil.copy(Path(__file__).parents[2] / "examples" / "paper.moilfp", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = dict(vars(sys.modules[documented.__module__]))
    test = doctest.DocTestParser().get_doctest(documented.__doc__, names, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed
