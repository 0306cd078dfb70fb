import json
import random
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moilfp_verify import export_vipr, parse_problem, solve
from moilfp_verify.certificate.vectors import read_row
from moilfp_verify.model.dominance import Archive
from moilfp_verify.solver import parameters
from moilfp_verify.solver.cuts import rounds
from moilfp_verify.solver.cuts.cut_pool import CutPool
from moilfp_verify.solver.tasks import never
from tests import oracle
from tests.checker.test_mutations import changed, near, places, survives
from tests.solver.cuts.structured import FORCED_CUTS, problems, structured
from tests.solver.support import ENGINES, prepared_of, stop_after
from tests.vipr.reference import is_accepted

TERMS = [f"x{j}" for j in range(1, 26)]
HOPELESS = [
    "max x + z; max y - z; 2 x - 2 y = 1; 0 <= x <= 1000000; 0 <= y <= 1000000; z binary",
    "max x; max y; 2 x - 2 y = 1; x, y >= 0",
    f"max x1; max x2; 2 {' + 2 '.join(TERMS)} = 25; {', '.join(TERMS)} binary",
]


def packing(size=14, seed=1):
    draw, names = random.Random(seed), [f"x{j}" for j in range(size)]
    sums = [" + ".join(f"{draw.randint(5, 20)} {name}" for name in names) for _ in range(2)]
    rows = [" + ".join(draw.sample(names, 2)) + " <= 1" for _ in range(3 * size)]
    text = [*(f"max {total}" for total in sums), *rows, f"{', '.join(names)} binary"]
    return parse_problem("\n".join(text))


def lines_of(result):
    return list(map(json.loads, result.certificate.read_bytes().splitlines()))


def derived(result):
    return [line for line in lines_of(result) if "proof" in line]


@pytest.fixture
def forced(tune):
    tune(**ENGINES["kernel"])
    tune(**FORCED_CUTS)


@pytest.mark.parametrize("method", ["auto", "zones"])
@pytest.mark.parametrize("text", HOPELESS)
def test_an_equation_with_no_integer_solution_takes_one_node(text, method):
    result = solve(parse_problem(text), method=method)
    assert (result.verdict, len(result.solutions), result.statistics.nodes) == ("verified", 0, 1)


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=12)
@given(st.one_of(problems, problems, oracle.problems()))
def test_each_engine_agrees_with_brute_force(tune, engine, problem):
    tune(**ENGINES[engine])
    tune(**FORCED_CUTS)
    result = solve(problem, method="zones")
    assert result.verdict == "verified"
    assert sorted(s.x for s in result.solutions) == oracle.efficient_solutions(problem)


def test_every_row_that_is_offered_has_a_sound_proof(forced, monkeypatch):
    confirms, verdicts = CutPool.confirms, []

    def watching(pool, candidate):
        verdicts.append(confirms(pool, candidate))
        return verdicts[-1]

    monkeypatch.setattr(CutPool, "confirms", watching)
    for seed in range(30):
        solve(structured(random.Random(seed)), method="zones", verify=False)
    assert len(verdicts) > 50
    assert all(verdicts)


def test_the_solvers_rows_reach_vipr_and_no_mutant_of_them_proves_a_false_row(forced, tmp_path):
    rules, outcomes, draw = set(), set(), random.Random(0)
    for seed in range(8):
        problem = structured(random.Random(seed))
        result = solve(problem, method="zones", verify=False)
        assert all(map(is_accepted, export_vipr(result.certificate, tmp_path / str(seed))))
        assert not json.loads((tmp_path / str(seed) / "index.json").read_text(encoding="utf-8"))[
            "zones_derived"
        ]
        rules |= {node[0] for line in derived(result) for node in line["proof"]}
        lines, feasible = lines_of(result), oracle.feasible_points(problem)
        inside = [path for path in places(lines) if path[1:2] in [("row",), ("proof",)]]
        for path in draw.sample(inside, min(len(inside), 25)):
            value = lines
            for key in path:
                value = value[key]
            mutant = changed(lines, path, draw.choice(near(value) or [[]]))
            outcomes.add(accepted := survives(mutant, tmp_path / "mutant"))
            row = read_row(mutant[path[0]]["row"], 7) if accepted else None
            assert row is None or all(row.slack_at(x) >= 0 for x in feasible)
    assert rules == {"split", "divide", "tighten", "infeasible"}
    assert outcomes == {True, False}


def test_cuts_shrink_the_proof_and_each_run_gives_the_same_one(tune):
    tune(**ENGINES["kernel"])
    plain = solve(packing(30), method="zones", one_per_point=True)
    tune(**FORCED_CUTS)
    first, second = (solve(packing(30), method="zones", one_per_point=True) for _ in range(2))
    assert first.nondominated == plain.nondominated
    assert first.statistics.nodes < plain.statistics.nodes
    assert lines_of(first)[1:] == lines_of(second)[1:]


def test_a_resumed_run_keeps_its_rows_and_names_new_ones_apart(forced, monkeypatch, tmp_path):
    with parameters.changed(**stop_after(6)):
        stopped = solve(packing(30), method="zones", certificate=tmp_path / "proof")
    assert stopped.verdict == "incomplete"
    resumed = solve(packing(30), resume=tmp_path / "proof")
    assert resumed.verdict == "verified"
    assert derived(resumed)


def test_a_round_is_dropped_if_it_is_stopped_or_closes_too_little():
    problem = packing()
    prepared, good, poor = prepared_of(problem), Archive(2), Archive(2)
    for x in oracle.efficient_solutions(problem):
        good.add(x, prepared.point(x))
    poor.add((-9,) * prepared.n, (0, 0))
    assert rounds.useful_cuts(CutPool(prepared), good, 0, never)
    assert not rounds.useful_cuts(CutPool(prepared), poor, 0, never)
    assert not rounds.useful_cuts(CutPool(prepared), good, 0, lambda: True)


def test_an_easy_problem_does_not_load_highs():
    code = (
        "import sys, moilfp_verify as m; "
        "m.solve(m.parse_problem('max x; min y; x <= 9 y; x <= 5; y binary'), method='zones'); "
        "sys.exit('highspy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
