"""Each stage of a run notices a stop, and leaves a certificate that can be resumed."""

import signal

import pytest

from moilfp_verify import InputError, generate, parse_problem, solve, verify
from moilfp_verify.certificate.journal import Journal
from moilfp_verify.solver.engines.exact.simplex import BoundedTableau
from moilfp_verify.solver.engines.highs.linear_program import LinearProgram
from moilfp_verify.solver.paper.simplex import Simplex
from moilfp_verify.solver.prepare import bounds
from moilfp_verify.solver.running.budget import Budget
from moilfp_verify.solver.running.worker import Worker
from tests.solver.support import ENGINES

PROBLEM = generate(12, 3, 30, objectives=2, seed=1)
CHAIN = "\n".join(["max x30; min x1; x0 <= 0", *(f"x{j + 1} - x{j} = 1" for j in range(30))])
# No single row bounds a variable.
RING = "\n".join(["max x0; min x1", *(f"3 x{j} - x{(j + 1) % 24} <= 2" for j in range(24))])
HIDDEN_SIGN = "max x/(9 - y - w); max y; 3 y + 3 w <= 25 - x; 0 <= x, y, w <= 8"


@pytest.fixture
def interrupt_in(monkeypatch):
    """Press Ctrl-C at the first call of a method. Gives the calls that were made."""
    stops, start = [], Budget.__init__
    monkeypatch.setattr(Budget, "__init__", lambda self, *a: stops.append(self) or start(self, *a))

    def patch(owner, name):
        calls, method = [], getattr(owner, name)

        def interrupted(*arguments, **options):
            if not calls:
                stops[0]._on_signal(2, None)
            calls.append(name)
            return method(*arguments, **options)

        monkeypatch.setattr(owner, name, interrupted)
        return calls

    return patch


def assert_stops_and_resumes(problem, path, calls, most, **options):
    result = solve(problem, certificate=path, **options)
    assert (result.stopped_by, verify(path).verdict) == ("interrupted", "incomplete")
    assert 1 <= len(calls) <= most
    resumed = solve(problem, resume=path)
    assert (resumed.verdict, resumed.solutions) == ("verified", solve(problem).solutions)
    return result


@pytest.mark.filterwarnings("ignore:no lower bound")
@pytest.mark.parametrize(
    ("text", "owner", "name", "tight"),
    [
        (CHAIN, bounds.ProvedBox, "_limits", 20),
        (RING, LinearProgram, "maximise", 20),
        (RING, BoundedTableau, "_pivot", 99),
    ],
    ids=["propagation", "one LP", "exact LPs"],
)
def test_bounding(tune, tmp_path, monkeypatch, interrupt_in, text, owner, name, tight):
    tune(tight_bounds=tight)
    path = tmp_path / "proof"
    calls = interrupt_in(owner, name)
    stopped = solve(parse_problem(text), certificate=path)
    assert len(calls) == 1
    assert (stopped.stopped_by, verify(path).verdict) == ("interrupted", "incomplete")
    assert not stopped._stored.prepared.root.is_finite
    assert solve(parse_problem(text), resume=path).verdict == "verified"


def test_settling_a_sign(tmp_path, interrupt_in):
    calls = interrupt_in(Worker, "run")
    assert_stops_and_resumes(parse_problem(HIDDEN_SIGN), tmp_path / "proof", calls, 1)


def test_checking_the_papers_assumptions(tmp_path, interrupt_in):
    problem = parse_problem("max x/(9 - y); max y; x + y <= 5; x, y >= 0")
    calls = interrupt_in(Simplex, "_pivot")
    assert_stops_and_resumes(problem, tmp_path / "proof", calls, 1, method="branch-and-cut")


@pytest.mark.parametrize("engine", ["exact", "kernel", "highs"])
def test_searching(tune, tmp_path, interrupt_in, engine):
    tune(**ENGINES[engine])
    calls = interrupt_in(Worker, "run")
    result = assert_stops_and_resumes(PROBLEM, tmp_path / "proof", calls, 1, method="zones")
    assert result.statistics.pivots == 0


def test_highs_stops_between_two_pivots(tune, tmp_path, interrupt_in):
    tune(**ENGINES["highs"])
    calls = interrupt_in(LinearProgram, "set_box")
    result = assert_stops_and_resumes(PROBLEM, tmp_path / "proof", calls, 1, method="zones")
    assert result.statistics.nodes == 0


def test_writing(tune, tmp_path, interrupt_in, caplog):
    """The search has ended, but there is no time to copy its trees."""
    tune(grace_seconds=0)
    calls, path = interrupt_in(Journal, "write_certificate"), tmp_path / "proof"
    result = solve(PROBLEM, method="zones", certificate=path, verify=False)
    assert (result.verdict, result.front_proved, len(calls)) == ("incomplete", False, 2)
    assert path.read_text(encoding="utf-8").endswith('{"end":0}\n')
    assert not any(solution.proved for solution in result.solutions)
    assert "keep" in caplog.text
    steps = []
    assert solve(PROBLEM, resume=path, progress=steps.append).verdict == "verified"
    assert not any(step.nodes for step in steps)


def test_the_search_leaves_time_for_writing(tune):
    tune(bytes_a_second=1e-3)
    assert solve(PROBLEM, method="zones", time_limit=1000).stopped_by == "time limit"


def test_a_run_stopped_among_ties_has_a_proved_front(tune, tmp_path, monkeypatch, caplog):
    tune(listed_ties=30)
    tune(quiet_seconds=0)
    tune(tree_nodes=20)
    problem = parse_problem("max x; max y; x + y <= 2; x, y >= 0; 0 <= a, b <= 9")
    path, pressed = tmp_path / "proof", []

    def stop_late(progress):
        if (progress.ties or 0) > 200 and not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))

    result = solve(problem, method="zones", certificate=path, progress=stop_late, verify=False)
    assert "the front is proved, with 3 points: (0, 2), (1, 1), (2, 0)" in caplog.text
    assert "--one-per-point" in caplog.text
    assert (result.verdict, result.front_proved, verify(path).front_proved) == (
        "incomplete",
        True,
        True,
    )
    assert 30 < len(result.solutions) < 60
    assert all(solution.proved for solution in result.solutions)
    steps = []
    resumed = solve(problem, resume=path, progress=steps.append)
    assert (resumed.verdict, len(resumed.solutions)) == ("verified", 300)
    assert next(step.ties for step in steps if step.ties) > 200


def test_branch_and_cut_refuses_a_tableau_that_cannot_fit():
    n = 4000
    rows = "\n".join(f"x{j} + x{(j + 1) % n} <= 1" for j in range(n))
    problem = parse_problem(f"max x0\n{rows}\n{', '.join(f'x{j}' for j in range(n))} binary")
    with pytest.raises(InputError, match=r"8,000 rows and 4,000 columns.*--method zones"):
        solve(problem, method="branch-and-cut")
