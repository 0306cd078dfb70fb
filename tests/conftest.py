import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from moilfp_verify.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# The tests read a subprocess's output as UTF-8, which is not what it prints in every locale.
os.environ["PYTHONIOENCODING"] = "utf-8"


@pytest.fixture(scope="session")
def shared():
    """The data sets beside the checkout, for tests marked `shared`."""
    return Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture
def moilfp(capsys):
    """Run the command in this process; give its exit code, output and error output."""

    def run(*words):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run
