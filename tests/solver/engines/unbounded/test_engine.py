"""Unbounded regions against brute force in a window: each answer, and each refusal's reason."""

import itertools
import operator
import re
from fractions import Fraction

import pytest
from hypothesis import event, given
from hypothesis import strategies as st

from moilfp_verify import InputError, parse_problem, solve
from moilfp_verify.certificate.records import Derivation, Goal
from moilfp_verify.model.problem import Constraint, Objective, Problem, Variable
from moilfp_verify.solver.parameters import changed
from moilfp_verify.solver.running.worker import Worker
from moilfp_verify.solver.tasks import Task, never
from tests.oracle import HOLDS, dot, maximised
from tests.solver.support import ENGINES, as_row, prepared_of, slice_ending, stop_after

pytestmark = pytest.mark.filterwarnings("ignore:no lower bound is stated")

WINDOW = range(-7, 8)
FAR = 10**6
TRUCKS = "min trucks; min vans; 3 trucks + 2 vans >= 7; trucks, vans >= 0"


@st.composite
def open_problems(draw):
    n, small = draw(st.integers(1, 3)), st.integers(-3, 3)
    ranges = st.sampled_from([(0, None), (0, None), (-1, None), (None, 2), (None, None), (0, 2)])
    variables = [Variable(f"x{j + 1}", *draw(ranges)) for j in range(n)]
    outwards = [(v.upper is None) - (v.lower is None) for v in variables]

    def growing(least):
        return tuple(step * draw(st.integers(least, 3)) for step in outwards)

    relations = st.sampled_from([">=", ">=", "<=", "="])
    constraints = [
        Constraint(draw(st.tuples(*[small] * n)), draw(relations), draw(st.integers(-4, 7)))
        for _ in range(draw(st.integers(0, 3)))
    ]
    objectives = []
    for _ in range(draw(st.sampled_from([2, 2, 3, 1]))):
        below = growing(0) if draw(st.integers(0, 2)) == 2 else (0,) * n
        above = growing(0) if draw(st.integers(0, 2)) < 2 else draw(st.tuples(*[small] * n))
        constant = 2 * sum(map(abs, below)) + draw(st.sampled_from([1, 2, 1, 3, -3]))
        objectives.append(Objective("min", above, draw(small), below, constant))
    return Problem(tuple(variables), tuple(objectives), tuple(constraints))


def is_feasible(problem, x):
    return all(
        (v.lower is None or v.lower <= value) and (v.upper is None or value <= v.upper)
        for v, value in zip(problem.variables, x, strict=True)
    ) and all(HOLDS[c.relation](dot(c.coefficients, x), c.rhs) for c in problem.constraints)


def window(problem):
    every = itertools.product(WINDOW, repeat=len(problem.variables))
    return [x for x in every if is_feasible(problem, x)]


def as_good(a, b):
    return all(map(operator.ge, a, b))


def assert_answer_is_right(problem, result, one_per_point):
    assert result.verdict == "verified"
    listed = {s.x: maximised(problem, s.x) for s in result.solutions}
    assert all(is_feasible(problem, x) for x in listed)
    for x in window(problem):
        z = maximised(problem, x)
        assert not any(as_good(z, y) and z != y for y in listed.values())
        assert x in listed or any(
            as_good(y, z) and (one_per_point or y != z) for y in listed.values()
        )


def assert_refusal_is_true(problem, message, one_per_point):
    points = re.findall(r"x1 = -?\d+(?:, x\d = -?\d+)*", message)
    points = [[int(v) for v in re.findall(r"= (-?\d+)", text)] for text in points]
    i = int(found[1]) - 1 if (found := re.search(r"objective (\d)", message)) else None
    if "denominator" in message:
        o = problem.objectives[i]
        values = [dot(o.denominator, x) + o.denominator_constant for x in points]
        assert all(is_feasible(problem, x) for x in points) and min(values) <= 0 <= max(values)
        return
    if "cannot settle" in message:
        assert re.search(r"Give x\d an? (upper|lower) bound", message)
        assert "farther out" in message or len(problem.variables) > 1
        return
    start, ray = points
    path = [[a + t * step for a, step in zip(start, ray, strict=True)] for t in (0, FAR, 2 * FAR)]
    assert any(ray) and all(is_feasible(problem, x) for x in path)
    first, far, farther = (maximised(problem, x) for x in path)
    if "ties are infinite" in message:
        assert first == far == farther and not one_per_point and "--one-per-point" in message
    elif "is unbounded: it" in message:
        assert farther[i] - far[i] == far[i] - first[i] > 0
    else:
        assert "never reached" in message and first[i] < far[i] < farther[i]
        assert not any(as_good(maximised(problem, x), farther) for x in window(problem))


@pytest.mark.parametrize("engine", ENGINES)
@given(problem=open_problems(), one_per_point=st.booleans())
def test_every_answer_and_every_refusal_is_true(tune, engine, problem, one_per_point):
    tune(**ENGINES[engine])
    try:
        result = solve(problem, method="zones", one_per_point=one_per_point)
    except InputError as error:
        event(
            re.sub(r"objective \d \(z\d\)|x\d", "", str(error))[:75]
            .split(" from ")[0]
            .split(" at ")[0]
        )
        assert_refusal_is_true(problem, str(error), one_per_point)
    else:
        event(f"solved, with {min(len(result.solutions), 2)} solutions or more")
        assert_answer_is_right(problem, result, one_per_point)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    ("text", "solutions"),
    [
        (TRUCKS, [(0, 4), (1, 2), (2, 1), (3, 0)]),
        (
            "max x; max y; x + y <= -3; -inf <= x <= 0; -inf <= y <= -1",
            [(-2, -1), (-1, -2), (0, -3)],
        ),
        (
            "min x; min y; x - 2 w >= 1; y + 3 w >= 2; -inf <= w <= inf",
            [(0, 5, -1), (1, 2, 0), (3, 0, 1)],
        ),
        ("min x; min y; 41 x - 40 y = 20", [(20, 20)]),
        # The first vertex leaves w at 0, where no step in x and y ever meets the equation.
        ("min x + y + w; 2 x - 2 y + 3 w = 1", [(0, 1, 1)]),
        ("max x - y; min y; x - y <= 5000000000", [(5000000000, 0)]),
        # The ratio climbs towards 1 without b, and b reaches that.
        (
            "max (x + b)/(x + 1); min b + x; b <= 1; x + b >= 0; x - 3 b >= 0",
            [(0, 0), (1, 0), (2, 0), (3, 0), (3, 1)],
        ),
        # Cut off at the horizon, this region is empty.
        ("min x; min y; x - 3000 y >= 0; y - 3 w >= 2", [(6000, 2, 0)]),
        ("max x; 2 y - 2 w = 1; y <= 5", []),
    ],
)
def test_finite_fronts(tune, engine, text, solutions):
    tune(**ENGINES[engine])
    result = solve(parse_problem(text), method="zones")
    assert (result.verdict, [s.x for s in result.solutions]) == ("verified", solutions)


def test_a_derived_row_settles_a_strip_that_no_split_can():
    prepared = prepared_of(parse_problem("max x; 2 x - 2 y = 1"))
    task = Task(Goal((None,)), prepared.root, engine="exact")
    prepared.derived["d1"] = Derivation("d1", as_row([1, -1, 0]), [["infeasible", [3, 5], [1, 2]]])
    assert Worker(prepared).run(task, never).nodes == [["infeasible", [4, "d1"], [1, 2]]]


def test_a_requirement_can_make_a_front_finite():
    result = solve(parse_problem("max x/(x + 1); min x"), require="z2 <= 2")
    assert [s.values[0] for s in result.solutions] == [0, Fraction(1, 2), Fraction(2, 3)]


def test_the_newcomers_model_needs_no_option_and_gets_no_invented_bound():
    result = solve(parse_problem(TRUCKS))
    assert result.verdict == "verified" and result._stored.prepared.root.upper == (None, None)


def test_workers_search_open_regions():
    result = solve(parse_problem(TRUCKS), jobs=2)
    assert (result.verdict, len(result.solutions)) == ("verified", 4)


JOBS = "min last; min 3 a + 4 b; t + 2 a >= 5; last - t + 3 b >= 7; a <= 2; b <= 2"


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("period", [1, 3])
def test_short_time_slices_still_make_progress(tune, monkeypatch, engine, period):
    tune(**ENGINES[engine])
    expected, work = solve(parse_problem(JOBS)).solutions, Worker.run
    monkeypatch.setattr(Worker, "run", lambda self, task, _: work(self, task, slice_ending(period)))
    result = solve(parse_problem(JOBS))
    assert (result.verdict, result.solutions) == ("verified", expected)


def test_a_stopped_run_resumes(tmp_path):
    problem, path = parse_problem(JOBS), tmp_path / "proof"
    with changed(**stop_after(6)):
        assert solve(problem, certificate=path).verdict == "incomplete"
    result = solve(problem, resume=path)
    assert (result.verdict, result.solutions) == ("verified", solve(problem).solutions)
