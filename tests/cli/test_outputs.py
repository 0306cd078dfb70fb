import json

import pytest

from moilfp_verify import solve
from tests.processes import PAPER


@pytest.mark.parametrize("command", [["solve"], ["audit", PAPER.with_name("paper-claims.csv")]])
def test_an_output_never_replaces_another_runs_certificate(moilfp, tmp_path, command):
    path = tmp_path / "run.json"
    solve(PAPER, certificate=path, time_limit=0)
    before = path.read_bytes()
    status, _, message = moilfp(command[0], PAPER, *command[1:], "-o", path)
    assert (status, path.read_bytes()) == (2, before)
    assert "holds a certificate" in message


@pytest.mark.parametrize(
    "options, said",
    [
        ([], None),
        (["--require", "z1 >= -1"], "given z1 >= -1"),
        (["--require", "z1 >= -1", "--no-verify"], "given z1 >= -1"),
        (["--time-limit", "0"], "others may be missing"),
        (["--gap", "50%", "--no-verify"], "the checker did not run"),
    ],
)
def test_saved_solutions_say_if_they_are_less_than_the_front(moilfp, tmp_path, options, said):
    moilfp("solve", PAPER, "-o", tmp_path / "out.json", *options)
    claim = json.loads((tmp_path / "out.json").read_text(encoding="utf-8")).get("claim")
    assert (said in claim) if said else claim is None
