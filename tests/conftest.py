import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from moilfp_verify.cli.main import main
from moilfp_verify.solver.engines.kernel.loading import loader
from moilfp_verify.solver.parameters import changed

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


@pytest.fixture(scope="session", autouse=True)
def kernel():
    """Every test finds the kernel compiled, so that no search depends on when that happens."""
    assert loader.is_ready(wait=True)
    return loader.kernel


@pytest.fixture
def tune():
    """Change the search's parameters for the rest of the test."""
    with ExitStack() as stack:
        yield lambda **values: stack.enter_context(changed(**values))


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
