"""The listed answers of the data sets beside the checkout, by zones and by default."""

import csv
import signal
from fractions import Fraction
from pathlib import Path

import pytest

from moilfp_verify import InputError, solve, verify
from tests.solver.support import ENGINES

pytestmark = pytest.mark.shared

SHARED = Path(__file__).resolve().parents[2] / "shared"
STRETCH = ("kirlik-KP-p3-n100-1", "vopt-2spp200_600A")
POINT_COUNTS = {
    "paper-15-10-33": 58,
    "paper-20-10-25": 112,
    "paper-25-5-17": 66,
    "paper-25-10-17": 110,
    "ratio-binary-k3-n40": 73,
    "ratio-k2-n100": 57,
    "ratio-k3-n50": 139,
    "ratio-k2-n300": 566,
}


def names(folder, suffix):
    # With no data, one name that fails to open: a missing folder must not pass for success.
    found = sorted(path.name.removesuffix(suffix) for path in (SHARED / folder).glob(f"*{suffix}"))
    return [name for name in found if name not in STRETCH] or ["missing"]


def rows(path):
    with path.open(encoding="utf-8") as file:
        return sorted(tuple(map(Fraction, row)) for row in list(csv.reader(file))[1:])


@pytest.mark.parametrize("way", ["auto", "zones", "kernel"])
@pytest.mark.parametrize("name", names("cases", ".efficient.csv"))
def test_cases(tune, name, way):
    if way == "kernel":
        tune(**ENGINES["kernel"])
    result = solve(SHARED / "cases" / f"{name}.json", method="auto" if way == "auto" else "zones")
    assert result.verdict == "verified"
    expected = rows(SHARED / "cases" / f"{name}.efficient.csv")
    assert [(*s.x, *s.values) for s in result.solutions] == expected


def test_a_project_plan_whose_start_times_have_no_bounds():
    with pytest.warns(UserWarning, match="priorities"):
        result = solve(SHARED / "models" / "jump-project-plan.lp", one_per_point=True)
    assert (result.verdict, len(result.solutions)) == ("verified", 21)


@pytest.mark.parametrize(
    ("name", "options", "count"),
    [
        ("stalls/trucks.moilfp", {}, 13),
        ("stalls/tour-6-decimals.moilfp", {}, 20),
        ("stalls/tour-7-decimals.moilfp", {}, 20),
        ("stalls/knapsack-701.moilfp.gz", {"require": "z1 >= 1e6"}, 0),
        ("stalls/knapsack-701.moilfp.gz", {"require": "z1 >= 1e25", "method": "zones"}, 0),
        ("stalls/constant.moilfp.gz", {"gap": "1%"}, None),
        ("process/huge-side.moilfp.gz", {"method": "zones"}, 0),
    ],
)
def test_models_that_invite_a_walk(tune, name, options, count):
    tune(most_tasks=300, tree_work=10**9)
    result = solve(SHARED / "faults" / name, one_per_point=True, **options)
    assert result.verdict == "verified" and result.statistics.nodes < 5000
    assert count in (None, len(result.solutions))


def test_a_staffing_model_gets_solutions_and_a_gap(tune):
    """It is stopped by a count of tasks, so that a slow machine gives the same result."""
    tune(front_share=0, most_tasks=12, mip_seconds=60, mip_nodes=1)
    result = solve(SHARED / "faults/stalls/staffing.moilfp.gz", time_limit=3000, verify=False)
    assert result.solutions and verify(result.certificate).gap


def test_a_hundred_objectives_do_not_keep_a_stop_waiting():
    def interrupt(state):
        if state.points > 1000 and not states:
            signal.raise_signal(signal.SIGINT)
            states.append(state)

    states, path = [], SHARED / "faults/process/objectives-100.moilfp.gz"
    result = solve(path, method="zones", progress=interrupt, verify=False)
    assert result.stopped_by == "interrupted"
    assert len(result.solutions) == states[0].points


def test_the_unbounded_case_is_refused():
    with pytest.raises(InputError, match="x1"):
        solve(SHARED / "cases" / "unbounded.json")


@pytest.mark.parametrize("name", names("public", ".front.csv"))
def test_published_fronts(name):
    result = solve(SHARED / "public" / f"{name}.json", method="zones")
    assert result.verdict == "verified"
    expected = rows(SHARED / "public" / f"{name}.front.csv")
    assert sorted({s.values for s in result.solutions}) == expected


@pytest.mark.parametrize("name", POINT_COUNTS)
def test_generated_problems(name):
    result = solve(SHARED / "generated" / f"{name}.json")
    assert (result.verdict, len(result.nondominated)) == ("verified", POINT_COUNTS[name])


@pytest.mark.parametrize("name", ["scuttle-set-cover.mcnf", "scuttle-dal.opb"])
def test_scuttles_fronts(name):
    result = solve(SHARED / "models" / name, one_per_point=True)
    assert result.verdict == "verified"
    expected = rows((SHARED / "models" / name).with_suffix(".front.csv"))
    assert sorted(s.values for s in result.solutions) == expected
