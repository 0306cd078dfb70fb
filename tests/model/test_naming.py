import pytest

from moilfp_verify import InputError, parse_problem
from moilfp_verify.model.naming import objective_index

PROBLEM = "max Cost: x\nmax z1: y\nmax risk: -x\nmax RISK: -y\nx + y <= 2\nx, y >= 0\n"


@pytest.mark.parametrize(
    ("word", "index"),
    [
        ("Cost", 0),
        ("cost", 0),
        (' "Cost" ', 0),
        ("z1", 1),
        (1, 0),
        ("1", 0),
        ("Z3", 2),
        ("RISK", 3),
    ],
)
def test_names_come_before_numbers(word, index):
    assert objective_index(parse_problem(PROBLEM), word) == index


@pytest.mark.parametrize("word", ["Risk", "z5", 0, "", "profit", True])
def test_an_unknown_or_ambiguous_name_is_refused(word):
    with pytest.raises(InputError, match=r"no objective is named|could be any of risk, RISK"):
        objective_index(parse_problem(PROBLEM), word)


@pytest.mark.parametrize(
    "option", [("--require", "{} >= 1"), ("--drive", "{}"), ("--improve", "{}")]
)
@pytest.mark.parametrize(("word", "known"), [("cost", True), ("1", True), ("costs", False)])
def test_every_option_follows_the_rule(moilfp, tmp_path, option, word, known):
    (tmp_path / "p.moilfp").write_text(PROBLEM, encoding="utf-8")
    status, _, error = moilfp("solve", tmp_path / "p.moilfp", option[0], option[1].format(word))
    assert (status != 2, "no objective is named" not in error) == (known, known)
