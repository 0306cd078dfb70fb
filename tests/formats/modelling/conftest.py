import pytest


@pytest.fixture
def pyo():
    import pyomo.environ

    return pyomo.environ
