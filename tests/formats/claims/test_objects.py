"""Claims as other packages hold them, with their labels, directions and flags."""

from collections import namedtuple
from datetime import timedelta
from types import SimpleNamespace

import numpy as np
import pytest

from moilfp_verify import InputError, audit, parse_problem, solve

PROBLEM = parse_problem("max gain: 3a + b; min cost: 2a - b; a + b <= 2; 0 <= a, b <= 2")
X = [(0, 2), (1, 1), (2, 0)]
Z = [PROBLEM.values(x) for x in X]
NEGATED = [(-gain, cost) for gain, cost in Z]


@pytest.fixture(scope="module")
def judged():
    proof = solve(PROBLEM)
    return lambda claims, **options: audit(PROBLEM, claims, certificate=proof, **options)


def study_like(directions, values, **more):
    done = SimpleNamespace(name="COMPLETE")
    trials = [
        SimpleNamespace(values=z, params={"a": a, "b": b}, state=done, system_attrs={})
        for (a, b), z in zip(X, values, strict=True)
    ]
    directions = [SimpleNamespace(name=f"{word}IMIZE") for word in directions.split()]
    return SimpleNamespace(trials=trials, directions=directions, **more)


@pytest.mark.parametrize("options", [{}, {"negate": "max"}, {"negate": "gain"}])
def test_a_result_that_knows_its_signs_is_negated_once(judged, options):
    result = SimpleNamespace(X=np.array(X), F=np.array(NEGATED, float))
    assert judged(result, **options).verdict == "correct"
    assert judged(study_like("MIN MIN", NEGATED), trials="best", **options).verdict == "correct"
    assert judged(result, negate=[]).counts == {"wrong-value": 3}


def test_values_that_were_turned_back_are_left_so(judged):
    outcome = judged(SimpleNamespace(X=np.array(X), F=np.array(Z, float)))
    assert outcome.verdict == "correct" and "not negated" in outcome.notes[0]
    mixed = SimpleNamespace(X=np.array(X), F=np.array([*Z[:2], NEGATED[2]], float))
    assert judged(mixed).verdict == "faulty"


def test_a_study_in_the_wrong_direction_has_the_wrong_best_trials(judged):
    outcome = judged(study_like("MIN MIN", Z), trials="best")
    assert (outcome.verdict, len(outcome.rows)) == ("faulty", 1)


@pytest.mark.parametrize("options", [{}, {"order": "cost,gain"}, {"columns": "x,cost,gain"}])
def test_a_studys_values_go_by_their_names_with_their_directions(judged, options):
    values = [(-cost, gain) for gain, cost in Z]
    study = study_like("MAX MAX", values, metric_names=["cost", "gain"])
    assert judged(study, trials="best", **options).verdict == "correct"


def test_a_row_that_its_optimiser_calls_infeasible_is_named(judged):
    result = SimpleNamespace(X=np.array(X), F=np.array(NEGATED), CV=np.array([[0], [0.5], [0]]))
    assert "infeasible to pymoo: row 2" in judged(result).notes[0]
    study = study_like("MAX MIN", Z)
    study.trials[0].system_attrs["constraints"] = (1.0,)
    assert "infeasible to Optuna: 1 trial" in judged(study).notes[0]


def test_named_tuples_go_by_their_fields(judged):
    point, plan = namedtuple("Point", "cost gain"), namedtuple("Plan", "b a")
    half, pair = namedtuple("Half", "cost other"), namedtuple("Pair", "values x")
    rows = [(plan(*x[::-1]), point(*z[::-1])) for x, z in zip(X, Z, strict=True)]
    for claims in (rows, [pair(z, x) for x, z in rows], [half(*z[::-1]) for z in Z]):
        assert judged(claims).verdict == "correct"
    assert (
        judged([point(*Z[0][::-1]), *(namedtuple("P", "gain cost")(*z) for z in Z[1:])]).found == 3
    )
    with pytest.raises(InputError, match="row 2: needs a label"):
        judged([point(*Z[0][::-1]), Z[1]])


def test_solutions_of_a_problem_in_another_order_go_by_their_names(judged):
    other = parse_problem("min cost: -b + 2a; max gain: b + 3a; a + b <= 2; 0 <= a, b <= 2")
    assert other.objective_names != PROBLEM.objective_names
    assert judged(solve(other)).verdict == judged(solve(other).solutions).verdict == "correct"


def test_a_column_of_durations_is_no_number(judged):
    table = np.array([(*z, 5) for z in Z], [("gain", int), ("cost", int), ("took", "m8[s]")])
    assert judged(table, columns="z,skip").verdict == "correct"
    with pytest.raises(InputError, match="'<timedelta64>' is not a number"):
        judged(table, columns="gain,skip,cost")


@pytest.mark.system
def test_pandas(judged):
    import pandas as pd

    table = pd.DataFrame([(*z[::-1], *x[::-1]) for x, z in zip(X, Z, strict=True)])
    table.columns = ["cost", "gain", "b", "a"]
    odd = [timedelta(1), pd.Timestamp(0, tz="UTC"), pd.NA, pd.NaT, 1j, pd.Period("2020"), b"", {}]
    rows = [row for _, row in table.iterrows()]
    for claims in (
        *(table.assign(more=[value] * 3) for value in odd),
        table.astype("Int64"),
        table.set_index(["b", "a"]),
        table[["a", "b"]].set_index("b"),
        rows,
        [{"x": row[["b", "a"]], "z": row[["cost", "gain"]]} for row in rows],
        (table[["b", "a"]], table[["cost", "gain"]]),
    ):
        assert judged(claims).verdict == "correct"
    assert judged(rows[0]).counts == {"efficient": 1}
    assert judged(table.assign(a=2).set_index(["b", "a"])).verdict == "faulty"
    with pytest.raises(InputError, match="transpose"):
        judged(table.T)
    ratio = parse_problem("max (a + 1)/(b + 2); min a - b; a + 2 b <= 7; a, b >= 0")
    assert audit(ratio, pd.DataFrame({"z1": [1], "z2": [0.0]})).counts == {"unattained": 1}


@pytest.mark.system
@pytest.mark.filterwarnings("ignore::optuna.exceptions.ExperimentalWarning")
def test_optuna(judged):
    import optuna

    def study(sign):
        def values(trial):
            a, b = trial.suggest_int("a", 0, 2), trial.suggest_int("b", 0, 2)
            if a + b > 2:
                raise optuna.TrialPruned
            return sign * (3 * a + b), 2 * a - b

        directions = ["maximize" if sign > 0 else "minimize", "minimize"]
        made = optuna.create_study(
            directions=directions, sampler=optuna.samplers.BruteForceSampler()
        )
        made.optimize(values)
        return made

    for claims in (study(-1), *(study(1).trials_dataframe(multi_index=m) for m in (False, True))):
        assert judged(claims, trials="best").verdict == "correct"
    assert judged(study(-1), trials="best", negate="max").verdict == "correct"


@pytest.mark.system
def test_pymoo():
    from examples.audit_nsga2 import run_nsga2

    problem = parse_problem("max 4a + b + 2c; max a + 5b + 3c; a + b + c <= 2; a, b, c binary")
    result = run_nsga2(problem, 5, population=8)
    for claims in (result, result.opt):
        assert audit(problem, claims).verdict == "correct"
        assert audit(problem, claims, negate="max").verdict == "correct"
    assert "infeasible to pymoo" in audit(problem, result.pop).notes[0]


@pytest.mark.system
@pytest.mark.parametrize("sign", [1, -1])
def test_platypus(judged, sign):
    import platypus

    model = platypus.Problem(2, 2, function=lambda x: [sign * (3 * x[0] + x[1]), 2 * x[0] - x[1]])
    model.types[:] = platypus.Integer(0, 2)
    model.directions[0] = platypus.Direction(sign)
    solutions = [platypus.Solution(model) for _ in X]
    for solution, x in zip(solutions, X, strict=True):
        solution.variables[:] = [model.types[0].encode(value) for value in x]
        solution.evaluate()
    (archive := platypus.Archive()).extend(solutions)
    for claims in (solutions, archive, SimpleNamespace(result=archive)):
        assert judged(claims).verdict == "correct"
    assert judged([one.objectives for one in solutions], negate=sign < 0 and "max").found == 3
    with pytest.raises(InputError, match="encoded; give Platypus's solutions themselves"):
        judged([one.variables for one in solutions])


@pytest.mark.system
def test_the_bits_of_platypus():
    import platypus

    problem = parse_problem("max 3a + b + c; max 2b + c; a + b <= 1; a, b, c binary")
    model = platypus.Problem(1, 2, function=lambda x: [-v for v in problem.values(x[0])])
    model.types[:] = platypus.Binary(3)
    solutions = [platypus.Solution(model) for _ in range(2)]
    for solution, a in zip(solutions, (False, True), strict=True):
        solution.variables[0] = [a, not a, True]
        solution.evaluate()
    for claims in (solutions, [one.variables for one in solutions]):
        assert audit(problem, claims).verdict == "correct"
