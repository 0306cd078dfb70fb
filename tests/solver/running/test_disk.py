import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from moilfp_verify import solve, verify
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.running import disk

WORKSHOP = Path(__file__).parents[3] / "examples" / "workshop.moilfp"


@pytest.fixture
def disk_with(tune, monkeypatch):
    tune(disk_look_bytes=1)

    def pretend(free, total=10**12):
        usage = SimpleNamespace(total=total, free=free)
        monkeypatch.setattr(disk.shutil, "disk_usage", lambda _: usage)

    return pretend


def test_a_large_temporary_proof_is_announced_once(tune, disk_with, caplog):
    disk_with(10**11)
    assert solve(WORKSHOP, method="zones").verdict == "verified"
    assert "temporary proof" not in caplog.text
    tune(large_proof_bytes=100)
    result = solve(WORKSHOP, method="zones")
    assert result.verdict == "verified"
    assert caplog.text.count(f"the temporary proof in {result.certificate.parent} ") == 1


def test_a_run_stops_while_there_is_room_for_its_certificate(disk_with, caplog):
    disk_with(parameters().disk_spare_bytes + 2000)
    result = solve(WORKSHOP, method="zones")
    assert (result.verdict, result.stopped_by) == ("incomplete", "lack of disk space")
    assert result.solutions and verify(result.certificate).verdict == "incomplete"
    assert caplog.text.count("stopping before the disk is full") == 1


def test_the_command_ends_incomplete(disk_with, moilfp):
    disk_with(0)
    status, output, _ = moilfp("solve", WORKSHOP, "--method", "zones", "--json")
    assert (status, json.loads(output)["stopped_by"]) == (3, "lack of disk space")


def test_a_disk_of_unknown_size_stops_nothing(disk_with):
    disk_with(0, total=0)
    assert solve(WORKSHOP, method="zones").verdict == "verified"
