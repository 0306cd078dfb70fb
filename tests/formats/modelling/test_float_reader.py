"""Floats as they come out of Pyomo, PuLP and gurobipy."""

import math
import warnings
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moilfp_verify import from_gurobi, from_pulp, from_pyomo, solve

pytestmark = pytest.mark.system


def in_pyomo(bounds, goals, rows, **options):
    import pyomo.environ as pyo

    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(len(bounds)), domain=pyo.Integers, bounds=lambda _, j: bounds[j])
    x, model.rows = list(model.x.values()), pyo.ConstraintList()
    for row in rows(x):
        model.rows.add(row)
    return from_pyomo(model, [("max", goal) for goal in goals(x)], **options)


def in_pulp(bounds, goals, rows, **options):
    import pulp

    model = pulp.LpProblem()
    x = [model.add_variable(f"x{j}", *ends, "Integer") for j, ends in enumerate(bounds)]
    for row in rows(x):
        model += row
    return from_pulp(model, [("max", goal) for goal in goals(x)], **options)


def in_gurobi(bounds, goals, rows, **options):
    import gurobipy

    with gurobipy.Env(params={"OutputFlag": 0}) as env, gurobipy.Model(env=env) as model:
        x = [model.addVar(*ends, vtype="I") for ends in bounds]
        model.ModelSense = gurobipy.GRB.MAXIMIZE
        for row in rows(x):
            model.addConstr(row)
        for number, goal in enumerate(goals(x)):
            model.setObjectiveN(1 * goal, number)
        return from_gurobi(model, **options)


in_each_package = pytest.mark.parametrize("build", [in_pyomo, in_pulp, in_gurobi])


def noted(build, *model, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        problem = build(*model, **options)
    return problem, [str(w.message) for w in caught if w.category.__name__ == "ReadingNote"]


N = 3
MOST_CENTS = 10**10
cents = st.one_of(
    st.integers(1, MOST_CENTS),
    st.integers(MOST_CENTS - 10**4, MOST_CENTS),  # these nearly cancel
    st.integers(1, 10**4),
    st.integers(1, 10**7),
)
amounts = st.builds(lambda size, sign: size * sign, cents, st.sampled_from([1, -1]))
# A term is an amount and its variable, or None for a constant.
sides = st.lists(st.tuples(amounts, st.none() | st.integers(0, N - 1)), min_size=1, max_size=8)
sums = st.lists(amounts, min_size=1, max_size=4)


def written(side, x):
    return sum(a / 100 if j is None else a / 100 * x[j] for a, j in side)


def meant(side):
    """The coefficients, then the constant."""
    return [Fraction(sum(a for a, j in side if j == place), 100) for place in (*range(N), None)]


@in_each_package
@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(sums, sums), min_size=N, max_size=N),
    sides,
    st.lists(st.tuples(sides, sides, st.sampled_from(["<=", ">=", "="])), min_size=1, max_size=3),
)
def test_a_model_in_cents_comes_back_exactly(build, limits, goal, rows):
    limits = [sorted(ends, key=sum) for ends in limits]
    goal = goal + [(1, j) for j in range(N)]  # so that every variable is used
    rows = [([(1, 0), *left], right, relation) for left, right, relation in rows]

    def relations(x):
        for left, right, relation in rows:
            a, b = written(left, x), written(right, x)
            yield a <= b if relation == "<=" else a >= b if relation == ">=" else a == b

    bounds = [tuple(sum(a / 100 for a in end) for end in ends) for ends in limits]
    problem, _ = noted(build, bounds, lambda x: [written(goal, x)], relations)

    for variable, ends in zip(problem.variables, limits, strict=True):
        lower, upper = (Fraction(sum(end), 100) for end in ends)
        inwards = [(math.ceil(lower), math.floor(upper))]  # Gurobi rounds an integer's bounds
        assert (variable.lower, variable.upper) in [(lower, upper), *inwards * (build is in_gurobi)]
    (objective,) = problem.objectives
    assert [*objective.numerator, objective.numerator_constant] == meant(goal)
    for read, (left, right, relation) in zip(problem.constraints, rows, strict=True):
        difference = [a - b for a, b in zip(meant(left), meant(right), strict=True)]
        turned = {"<=": ">=", ">=": "<=", "=": "="}[relation]  # a package may swap the sides
        assert ([*read.coefficients, -read.rhs], read.relation) in (
            (difference, relation),
            ([-a for a in difference], turned),
        )


@in_each_package
def test_two_items_that_just_fit_the_budget(build):
    def rows(x):
        return [12.10 * x[0] + 7.30 * x[1] + 25000.70 <= 25020.10]

    problem, _ = noted(build, [(0, 1)] * 2, list, rows)
    assert solve(problem).nondominated == ((1, 1),)


@in_each_package
def test_a_strict_limit_beside_a_third(build):
    def rows(x):
        return [(1 / 3) * x[0] <= 100, 10_000_000 * x[0] <= 20_000_000 - 1e-6]

    problem, (note,) = noted(build, [(0, 9)], list, rows)
    assert solve(problem).nondominated == ((1,),)
    assert "0.3333333333333333 was read as 1/3;" in note


@in_each_package
def test_the_note_shows_the_largest_change_and_a_doubt_before_that(build):
    def rows_up_to(*limits):
        return lambda x: [x[0] <= limit for limit in (1 / 3, *limits, 0.1 + 0.2)]

    large, doubtful = 100_000_000.70 - 99_999_990.10, 1e6 - 1e-9
    _, (note,) = noted(build, [(0, 9)], list, rows_up_to(large))
    assert f"{large} was read as 10.6, and 2 others changed" in note and "unsure" not in note
    _, (note,) = noted(build, [(0, 9)], list, rows_up_to(large, doubtful))
    assert "999999.999999999 was kept as it is, but this is unsure: it may mean 1000000" in note
    for choice, third in ("fractions", Fraction(1, 3)), ("exact", Fraction(str(1 / 3))):
        problem, notes = noted(build, [(0, 9)], list, rows_up_to(doubtful), decimals=choice)
        assert (problem.constraints[0].rhs, notes) == (third, [])


@in_each_package
def test_a_square_root_near_whole_cents_is_known_by_its_company(build):
    roots = [math.sqrt(10**6 + n) for n in range(1, 100)]
    assert round(roots[19], 6) == 1000.01

    def goals(x):
        return [sum(root * v for root, v in zip(roots, x, strict=True))]

    problem, (note,) = noted(build, [(0, 1)] * len(roots), goals, lambda x: [])
    assert problem.objectives[0].numerator == tuple(Fraction(str(root)) for root in roots)
    assert "was kept as it is, but this is unsure" in note
