import numpy as np
import pytest

from moilfp_verify import InputError, from_matrices, from_pyomo, parse_problem, solve

pytestmark = [
    pytest.mark.system,
    pytest.mark.filterwarnings("error::moilfp_verify.model.notes.ReadingNote"),
]


@pytest.fixture
def m(pyo):
    model = pyo.ConcreteModel()
    model.x = pyo.Var([1, 2], domain=pyo.Integers, bounds=(0, 2))
    model.f = pyo.Objective([1, 2], rule=lambda m, i: m.x[i], sense=pyo.maximize)
    return model


def test_an_indexed_objective_stands_for_its_members(m):
    assert from_pyomo(m, [m.f]) == from_pyomo(m, m.f) == from_pyomo(m)
    assert from_pyomo(m, {"gain": m.f}).objective_names == ("gain[1]", "gain[2]")
    assert from_pyomo(m, [m.f[2], m.f[1]]).objective_names == ("f[2]", "f[1]")


def test_an_objective_seen_through_a_reference_counts_once(pyo, m):
    m.part = pyo.Block(["a"])
    m.part["a"].g = pyo.Objective(expr=m.x[1] + m.x[2])
    m.again = pyo.Reference(m.part[:].g)
    m.part["a"].too = pyo.Reference(m.f)
    assert from_pyomo(m).objective_names == ("f[1]", "f[2]", "part[a].g")
    assert from_pyomo(m, [m.f, m.again, m.part["a"].g]) == from_pyomo(m)


def test_the_packages_senses(pyo, m):
    problem = from_pyomo(m, [(pyo.maximize, m.x[1]), (pyo.minimize, m.x[2]), (-1, m.x[2])])
    assert [objective.sense for objective in problem.objectives] == ["max", "min", "max"]
    assert from_matrices([[1]], senses=pyo.minimize).objectives[0].sense == "min"
    with pytest.raises(InputError, match="the sense is 'max' or 'min', not 1"):
        from_matrices([[1]], senses=1)  # elsewhere a weight of 1 is to maximise


def piecewise(pyo, m):
    points = {"pw_pts": [0, 1, 2], "f_rule": [0, 2, 1], "pw_constr_type": "EQ"}
    return pyo.Piecewise(m.x[2], m.x[1], **points)


def complementarity(pyo, m):
    from pyomo.mpec import Complementarity, complements

    return Complementarity(expr=complements(m.x[1] >= 0, m.x[2] >= 0))


def arc(pyo, m):
    from pyomo.network import Arc, Port

    m.p, m.q = (Port(initialize={"flow": m.x[i]}) for i in (1, 2))
    return Arc(source=m.p, destination=m.q)


def logic(pyo, m):
    m.b = pyo.BooleanVar([1, 2])
    return pyo.LogicalConstraint(expr=m.b[1].implies(m.b[2]))


def time(pyo, m):
    from pyomo.dae import ContinuousSet

    return ContinuousSet(bounds=(0, 1))


def suffix(pyo, m):
    return pyo.Suffix(direction=pyo.Suffix.EXPORT, initialize=[(m.x[1], 1), (m.x[2], 1)])


@pytest.mark.parametrize("make", [piecewise, complementarity, arc, logic, time, suffix])
def test_a_component_that_is_not_understood_is_refused_by_name(pyo, m, make):
    m.sosno = make(pyo, m)
    with pytest.raises(InputError, match=r"sosno.* is not (supported|understood)"):
        from_pyomo(m)


def test_hints_for_a_solver_and_trivial_constraints(pyo, m):
    m.priority = suffix(pyo, m)
    m.always = pyo.Constraint(rule=lambda m: pyo.Constraint.Feasible)
    assert solve(m).nondominated == ((2, 2),)
    m.never = pyo.Constraint(rule=lambda m: pyo.Constraint.Infeasible)
    assert solve(m).nondominated == ()


def test_boolean_variables(pyo, m):
    m.c = logic(pyo, m)
    m.c.deactivate()
    with pytest.warns(UserWarning, match=r"\(b\[1\], b\[2\]\) were left out"):
        from_pyomo(m)
    m.c.activate()
    pyo.TransformationFactory("core.logical_to_linear").apply_to(m)
    assert len(solve(m).solutions) == 3
    m.b[1].fix(True)
    with pytest.raises(InputError, match=r"b\[1\] is fixed, but not"):
        from_pyomo(m)


def test_each_of_pyomos_domains(pyo, m):
    for name, ends in {
        "Integers": (-2, 2),
        "PositiveIntegers": (1, 2),
        "NonNegativeIntegers": (0, 2),
        "NegativeIntegers": (-2, -1),
        "NonPositiveIntegers": (-2, 0),
        "Binary": (0, 1),
        "Boolean": (0, 1),
    }.items():
        m.x[1].domain, m.x[1].bounds = getattr(pyo, name), (-2, 2)
        first = from_pyomo(m).variables[0]
        assert (first.lower, first.upper) == ends
    m.gaps = pyo.RangeSet(0, 2) | pyo.RangeSet(5, 6)
    for domain in pyo.Any, pyo.EmptySet, m.gaps:
        m.x[1].domain = domain
        with pytest.raises(InputError, match=r"variable x\[1\]: its domain"):
            from_pyomo(m)
    m.x[1].domain = pyo.PositiveReals
    m.c = pyo.Constraint(expr=m.x[1] == m.x[2])
    with pytest.warns(UserWarning) as caught:
        from_pyomo(m)
    assert "domains of x[1] leave out an end" in str(caught[0].message)


def test_a_kernel_block_is_read_and_loaded_back():
    import pyomo.kernel as pmo

    k = pmo.block()
    k.x = pmo.variable_list([pmo.variable(domain=pmo.Binary), pmo.variable(pmo.IntegerSet, lb=0)])
    k.p = pmo.parameter(3)
    k.f = pmo.objective_dict({"a": pmo.objective(k.x[0] / (k.x[1] + 1), sense=pmo.maximize)})
    k.g = pmo.objective(k.x[1], sense=pmo.maximize)
    k.c = pmo.linear_constraint(list(k.x), [2, 1], ub=k.p)
    k.d = pmo.matrix_constraint(np.array([[0, 1]]), lb=1, x=list(k.x))
    k.off = pmo.block()
    k.off.h, k.off.s = pmo.objective(k.x[0]), pmo.sos1(list(k.x))
    k.off.deactivate()
    result = solve(k)
    meant = parse_problem("max a/(b + 1); max b; 2 a + b <= 3; 2 b >= 2; a binary; b >= 0")
    assert result.nondominated == solve(meant).nondominated
    assert result.problem.objective_names == ("f[a]", "g")
    assert from_pyomo(k, [k.f, k.g]) == result.problem
    result.load_into(k, max(result.solutions, key=lambda solution: solution.values[1]))
    assert [v.value for v in k.x] == [0, 3]
    with pytest.raises(InputError, match="objective 1: a variable belongs to no block"):
        from_pyomo(k, [("max", pmo.variable())])
    k.off.activate()
    with pytest.raises(InputError, match=r"off.s: a sos is not supported"):
        from_pyomo(k)
