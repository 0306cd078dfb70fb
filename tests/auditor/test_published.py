"""Published answers, as their authors' programs wrote them."""

import json

import pytest

pytestmark = pytest.mark.shared

QUICK_FRONTS = [
    "aira-2-30-integer-knapsack",
    "aira-2AP05",
    "augmecon-2kp50",
    "kirlik-AP-p3-n5-1",
    "kirlik-ILP-p3-n10-1",
    "kirlik-ILP-p4-n10-1",
    "kirlik-KP-p3-n10-1",
    "kirlik-KP-p3-n30-1",
    "vopt-2KP50-11",
]
KIRLIK = "Kirlik14-ILP_p-3_n-10_m-5_ins-1_WLP_MOFVREVISITED2.txt"


@pytest.fixture
def audited(moilfp, shared):
    def run(problem, claims, *flags):
        files = shared / "files"
        status, out, _ = moilfp("audit", files / problem, files / claims, "--json", *flags)
        return status, json.loads(out)

    return run


def test_every_efficient_set_is_correct_ties_included(audited, shared):
    answers = sorted((shared / "cases").glob("*.efficient.csv"))
    assert len(answers) >= 20
    for answer in answers:
        problem = str(answer).replace(".efficient.csv", ".json")
        assert audited(problem, answer, "--ties", "require")[0] == 0, answer.name


@pytest.mark.parametrize("name", QUICK_FRONTS)
def test_published_fronts_are_correct(audited, name):
    status, data = audited(f"../public/{name}.json", f"../public/{name}.front.csv")
    assert (status, data["share"]) == (0, 1)


@pytest.mark.parametrize(
    ("problem", "claims", "flags", "rows", "points"),
    [
        ("3KP10.lp", "3KP10.out", ["--dialect", "integers=binary"], 6, 6),
        ("moip_2_30_1_knapsack.mop", "moip_2_30_1_knapsack.out", [], 70, 70),
        ("2KP50-11.mof.json", "2KP50-11.json", [], 44, 43),
        ("../public/augmecon-2kp50.json", "2kp50.xlsx", [], 35, 35),
        ("../public/kirlik-ILP-p3-n10-1.json", KIRLIK, ["--negate", "all"], 22, 22),
    ],
)
def test_models_with_their_answers(audited, problem, claims, flags, rows, points):
    status, data = audited(problem, claims, *flags)
    assert (status, data["counts"], data["front_size"]) == (0, {"efficient": rows}, points)


def test_3kp10_is_wrong_with_general_integers(audited):
    status, data = audited("3KP10.lp", "3KP10.out", "--dialect", "integers=general")
    assert (status, data["front_size"]) == (1, 43)


def test_a_negated_front_is_noticed_and_its_time_column_named(audited):
    status, data = audited("../public/kirlik-ILP-p3-n10-1.json", KIRLIK)
    assert status == 1 and "--negate all" in data["suggestions"][0]
    assert "'cpu'" in data["notes"][0]


def test_moocores_sets(audited):
    _, data = audited("../cases/textbook-knapsack.json", "input1.dat")
    assert [one["rows"] for one in data["sets"]] == [10] * 10
