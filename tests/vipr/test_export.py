import gzip
import json
import operator
import re
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from moilfp_verify import InputError, export_vipr, parse_problem, solve
from moilfp_verify.vipr import export
from tests import oracle
from tests.checker import drafts
from tests.checker.drafts import ENUMERATE, POINT, ZONES, infeasible, region, tighten
from tests.shared_samples import SHARED
from tests.vipr.reference import is_accepted, sections

ACCEPTED = Path(__file__).parent / "accepted"
HOLDS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}


@pytest.fixture
def exported(tmp_path):
    def run(content):
        (tmp_path / "proof.jsonl").write_bytes(bytes(content))
        paths = export_vipr(tmp_path / "proof.jsonl", tmp_path / "out")
        assert all(map(is_accepted, paths))
        return index_of(tmp_path / "out")

    return run


def index_of(folder):
    index = json.loads((folder / "index.json").read_text(encoding="utf-8"))
    assert {path.name for path in folder.iterdir()} == {*index["files"], "index.json"}
    return index


def contents(folder):
    return {path.name: path.read_text(encoding="utf-8") for path in folder.iterdir()}


def limits(statement):
    found = re.findall(r"z(\d+) ([<>]=?) ([-\d/]+)", statement)
    return [(int(i) - 1, HOLDS[relation], Fraction(value)) for i, relation, value in found]


def meets(z, statement):
    return all(holds(z[i], value) for i, holds, value in limits(statement))


@pytest.mark.parametrize("name", ["paper", "grafted"])
def test_a_frozen_certificate_gives_the_files_that_viprchk_accepted(tmp_path, name):
    paths = export_vipr(ACCEPTED / f"{name}.jsonl", tmp_path)
    assert contents(tmp_path) == contents(ACCEPTED / name)
    assert all(map(is_accepted, paths))


def test_a_spoilt_multiplier_is_rejected(tmp_path):
    for path in (ACCEPTED / "paper").glob("*.vipr"):
        spoilt = tmp_path / path.name
        spoilt.write_text(
            re.sub(r"(\{ lin \d+ \d+ -?\d+)", r"\g<1>7", path.read_text(encoding="utf-8"), count=1),
            encoding="utf-8",
        )
        assert not is_accepted(spoilt)


@settings(max_examples=25)
@given(oracle.problems(3), st.sampled_from(["zones", "zones", "enumerate", "branch-and-cut"]))
def test_the_files_state_what_the_index_says_and_leave_no_gap(tmp_path_factory, problem, method):
    folder = tmp_path_factory.mktemp("out")
    result = solve(problem, method=method, verify=False)
    paths = export_vipr(result.certificate, folder)
    index, feasible = index_of(folder), oracle.feasible_points(problem)
    assert index["zones_derived"] == (method != "zones")
    grid = list(product(range(-3, 6), repeat=len(problem.variables)))
    for path in paths:
        assert is_accepted(path)
        given, _ = sections(path)
        floors = [row for row in given if row.name.startswith("zone")]
        common = [row for row in given if row.name.startswith(("row", "lower", "upper"))]
        assert all(row.holds_at(x) for x in feasible for row in common)
        for row, (i, holds, value) in zip(floors, limits(index["files"][path.name]), strict=True):
            for x in grid[::7]:  # the oracle's denominators keep their sign on the grid
                assert row.holds_at(x) == holds(problem.values(x)[i], value)
    assert_cover(problem, index)


def assert_cover(problem, index):
    signs = [1 if objective.sense == "max" else -1 for objective in problem.objectives]
    points = [[*map(operator.mul, signs, map(Fraction, point))] for point in index["points"]]
    assert {tuple(z) for z in points} == {
        oracle.maximised(problem, x) for x in oracle.efficient_solutions(problem)
    }
    statements = [text for name, text in index["files"].items() if name.startswith("zone")]
    scales = [sorted({-99, 99, *(z[i] for z in points[:4])}) for i in range(len(signs))]
    for z in product(*scales):
        if not any(all(map(operator.ge, y, z)) for y in points):
            assert any(meets([*map(operator.mul, signs, z)], text) for text in statements)


def test_the_index_says_what_is_proved_and_what_is_left(exported):
    index = exported(ZONES)
    assert index["files"] == {
        "zone-1.vipr": "No feasible integer point has z1 > 1.",
        "zone-2.vipr": "No feasible integer point has z1 > 0 and z2 < 0.",
        "zone-3.vipr": "No feasible integer point has z2 < -1.",
    }
    assert index["points"] == [["0", "-1"], ["1", "0"]]
    left = [entry.partition(":")[0] for entry in index["left_to_moilfp_verify"]]
    assert left == ["solutions", "cover", "ties"]


def test_ties_are_not_left_where_they_are_not_claimed(exported):
    assert "ties" not in str(exported(drafts.ONE_PER_POINT)["left_to_moilfp_verify"])


@pytest.mark.parametrize(
    "draft",
    [
        ZONES.with_node(2, 0, ENUMERATE),
        ZONES.with_tree(1, {"zone": [[">=", 2], None]}, infeasible(6)).with_tree(
            6, {"zone": [[">=", 1], None]}, ENUMERATE
        ),
        ZONES.with_tree(
            1,
            {"zone": [[">", 0], None]},
            tighten(6),
            tighten(4),
            ["split", 3, "<=", 0],
            *[POINT] * 2,
        ),
        drafts.STEERED,
    ],
    ids=["enumerate leaf", "weak floors", "zone with solutions", "cuts"],
)
def test_proofs_that_vipr_cannot_express_are_derived_again(exported, draft):
    index = exported(draft)
    assert index["zones_derived"]
    assert len(index["files"]) == 3


def test_derived_rows_are_proved_in_the_files_that_use_them(exported, tmp_path):
    index = exported(drafts.DERIVED)
    assert not index["zones_derived"]
    joins = [
        (tmp_path / "out" / name).read_text(encoding="utf-8").count("{ uns")
        for name in index["files"]
    ]
    assert joins == [3, 1, 1, 1]  # one for each row, and one for the divide


def test_a_zone_that_is_not_needed_and_not_empty_is_left_out(exported):
    index = exported(ZONES.with_tree(6, {"zone": [None, None]}, ENUMERATE))
    assert not index["zones_derived"]
    assert len(index["files"]) == 3


def test_a_bound_may_rest_on_rows_that_refute_the_whole_box(exported):
    hopeless = drafts.problem(
        [(0, None), (None, 3), (0, 1)],
        [drafts.objective("max", [1, 1, 1, 0])],
        [[0, 0, 1, -1], [0, -1, 0, -4]],
    )
    bounds = [[1, "<=", 2, [4], [1]], [2, ">=", 0, [5], [1]], [2, "<=", 1, [5], [1]]]
    cites_them = {"zone": [[">", 3]]}, ["split", 3, "<=", 0], infeasible(6), infeasible(4)
    trees = [list(cites_them), [{"zone": [None]}, infeasible(4)]]
    index = exported(drafts.Draft(hopeless, [], trees, bounds))
    assert index["files"]["zone-2.vipr"] == "There is no feasible integer point."


def test_long_chains_of_continuations_and_tightenings_need_no_recursion(exported):
    top = 3000
    # Each of the rows x1 < x2 and x2 < x1 in turn takes a step off the box.
    ladder = drafts.problem(
        [(0, top)] * 2, [drafts.objective("max", [1, 1, 0])], [[1, -1, -1], [-1, 1, -1]]
    )
    trees, head = [], {"zone": [None]}
    for step in range(1, top // 2 + 1):
        left = region([2 * step, 2 * step - 1], [top - 2 * step + 1, top - 2 * step])
        if left["lower"][0] > left["upper"][0]:
            break
        trees.append([head, tighten(3), tighten(4), ["open", left]])
        head = {"zone": [None], "continues": {"tree": step, "node": 2, "region": left}}
    trees.append([head, infeasible(3)])
    assert not exported(drafts.Draft(ladder, [], trees))["zones_derived"]


def test_gzip_changes_nothing(exported):
    assert len(exported(gzip.compress(bytes(ZONES)))["files"]) == 3


def test_names_become_distinct_plain_tokens(exported):
    names = ["% é DER 0", "x1", "OBJ"]
    draft = ZONES.with_part("objectives", 1, name="% {profit}")
    for j, name in enumerate(names, 1):
        draft = draft.with_part("variables", j, name=name)
    index = exported(draft)
    assert list(index["variables"]) == ["x1__DER_0", "x2_x1", "x3_OBJ"]
    assert index["objectives"]["z1"] == "max % {profit}"


@pytest.mark.parametrize("method", ["zones", "enumerate"])
def test_a_requirement_is_part_of_each_zones_proof(tmp_path, method):
    first, second, third = oracle.PAPER_EXAMPLE.objectives
    misleading = replace(first, name="z2"), replace(second, name="z1"), third
    problem = replace(oracle.PAPER_EXAMPLE, objectives=misleading)
    result = solve(problem, method=method, require="z1 > 1")
    paths = export_vipr(result.certificate, tmp_path)
    index = index_of(tmp_path)
    assert index["requirements"] == ["z2 > 1"]
    assert len(index["points"]) == 3
    assert all(map(is_accepted, paths))
    for path in tmp_path.glob("zone*"):
        assert "require1" in [row.name for row in sections(path)[0]]


def test_derived_proofs_must_be_of_the_same_points(exported, monkeypatch, tmp_path):
    monkeypatch.setattr(export, "solve", lambda *a, **k: solve(*a, **k | {"require": "z1 >= 1"}))
    with pytest.raises(InputError, match="does not confirm its points"):
        exported(drafts.ENUMERATED)
    assert not (tmp_path / "out").exists()


def test_the_command(moilfp, tmp_path):
    status, output, _ = moilfp("export", ACCEPTED / "paper.jsonl", "--vipr", tmp_path / "a" / "b")
    assert status == 0
    assert f"Wrote {len(index_of(tmp_path / 'a' / 'b')['files'])} VIPR proofs" in output


@pytest.mark.parametrize(
    ("draft", "status", "words"),
    [
        (ZONES.with_tree(2), 1, "rejected: no tree covers"),
        (ZONES.but(complete=False), 3, "incomplete"),
        (None, 2, "cannot read"),
    ],
)
def test_only_a_verified_certificate_is_exported(moilfp, tmp_path, draft, status, words):
    if draft:
        (tmp_path / "proof").write_bytes(bytes(draft))
    outcome = moilfp("export", tmp_path / "proof", "--vipr", tmp_path / "out")
    assert outcome[:2] == (status, "")
    assert words in outcome[2]
    assert not (tmp_path / "out").exists()


def test_nothing_is_overwritten(moilfp, tmp_path):
    (tmp_path / "index.json").write_text("mine", encoding="utf-8")
    for target, words in ((tmp_path, "not empty"), (tmp_path / "index.json", "cannot write")):
        status, _, error = moilfp("export", ACCEPTED / "paper.jsonl", "--vipr", target)
        assert status == 2
        assert words in error
    assert contents(tmp_path) == {"index.json": "mine"}


def test_a_full_disk_leaves_no_part_of_an_export(monkeypatch, tmp_path):
    def fail(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(export.index, "index_text", fail)
    with pytest.raises(InputError, match="No space left"):
        export_vipr(ACCEPTED / "paper.jsonl", tmp_path)
    assert contents(tmp_path) == {}


@pytest.mark.shared
@pytest.mark.parametrize("name", ["generated/ratio-k2-n100", "public/vopt-2KP50-11"])
def test_real_instances(shared, tmp_path, name):
    result = solve(shared / f"{name}.json", method="zones", verify=False)
    paths = export_vipr(result.certificate, tmp_path)
    assert len(list(tmp_path.glob("zone*"))) == len(result.nondominated) + 1
    assert not index_of(tmp_path)["zones_derived"]
    assert all(map(is_accepted, paths))


@pytest.mark.parametrize(
    "text",
    [
        "min trucks; min vans; 3 trucks + 2 vans >= 7; trucks, vans >= 0",
        "min x; min y; x - 2 w >= 1; y + 3 w >= 2; x, y >= 0; w free",
        "min t; min a + b; 2 a + 2 b >= 3; t + a >= 4; a, b, t >= 0",
    ],
)
def test_the_proofs_of_an_unbounded_region_are_accepted(exported, text):
    result = solve(parse_problem(text), one_per_point=True)
    assert len(exported(Path(result.certificate).read_bytes())["files"]) > len(result.solutions)


def test_a_shared_tree_gives_a_proof_for_each_of_its_last_zones(exported):
    index = exported(SHARED)
    assert not index["zones_derived"]
    zones = ["z1 > 0 and z2 > 2", "z1 > 1 and z2 > 1", "z1 > 2 and z2 > 0", "z1 > 3", "z2 > 3"]
    assert [*index["files"].values()] == [f"No feasible integer point has {z}." for z in zones]


def test_a_zones_proof_ends_where_a_sift_closes_it(exported, tmp_path):
    exported(SHARED)
    first, second = (
        (tmp_path / "out" / f"zone-{i}.vipr").read_text(encoding="utf-8") for i in (1, 2)
    )
    assert (first.count("{ uns"), second.count("{ uns")) == (2, 1)
