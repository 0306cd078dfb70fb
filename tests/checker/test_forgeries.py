import pytest

from moilfp_verify.checker import parallel
from moilfp_verify.checker.core import reading
from tests.checker import drafts
from tests.checker.drafts import BOXED, BRANCH_AND_CUT, OTHER, TIED, TWIN, ZONES, infeasible
from tests.checker.forgeries import FORGERIES


@pytest.mark.parametrize("name", FORGERIES)
def test_the_proof_rules_alone_reject_a_forgery_for_its_reason(judge, name):
    near_miss, forged, check, words = FORGERIES[name]
    assert judge(near_miss).verdict == ("verified" if near_miss.complete else "incomplete")
    report = judge(forged, budget=0)
    assert report.verdict == "rejected"
    assert words in report.fault.message
    assert report.fault.check == check
    assert report.solutions == []
    assert judge(forged).verdict == "rejected"


@pytest.mark.slow
def test_two_jobs_find_the_same_faults(judge, monkeypatch):
    monkeypatch.setattr(parallel, "BATCH_BYTES", 0)  # a batch for each tree
    for name, (_, forged, _, _) in FORGERIES.items():
        assert judge(forged, jobs=2).fault == judge(forged).fault, name
    for near_miss in {bytes(forgery.near_miss) for forgery in FORGERIES.values()}:
        assert judge(near_miss, jobs=2) == judge(near_miss)


def test_two_jobs_stream_a_tree_too_large_for_a_batch(judge, monkeypatch):
    monkeypatch.setattr(parallel, "BATCH_BYTES", 0)
    monkeypatch.setattr(parallel, "LARGEST_BATCH_BYTES", 100)
    for draft in (ZONES, ZONES.with_node(4, 4, infeasible(4)), ZONES.with_node(5, 0, ["point"])):
        assert judge(draft, jobs=2) == judge(draft)


@pytest.mark.parametrize("batch_bytes", [0, 150])
def test_two_jobs_report_the_first_of_two_faults(judge, monkeypatch, batch_bytes):
    monkeypatch.setattr(parallel, "BATCH_BYTES", batch_bytes)
    monkeypatch.setattr(reading, "MAX_LINE_BYTES", 5000)
    false_leaf = bytes(ZONES.with_node(2, 0, infeasible(4)))
    misnumbered = ZONES.edited('"tree": 2', '"tree": 1')
    too_deep = misnumbered.replace(b'{"tree": 3', b"[" * 4000 + b'{"tree": 3')
    for forged in (false_leaf[:-3], false_leaf + b" " * 5000, too_deep, bytes(ZONES)[:-3]):
        assert judge(forged, jobs=2).fault == judge(forged).fault is not None


def test_a_fault_names_its_line_tree_node_and_rule(judge):
    fault = judge(ZONES.with_node(4, 1, infeasible(5))).fault
    assert (fault.line, fault.tree, fault.node, fault.rule) == (14, 4, 1, "infeasible")
    fault = judge(FORGERIES["eviction hidden"].forged).fault
    assert (fault.line, fault.tree, fault.node, fault.rule) == (10, 2, 3, "explored")


def test_a_gap_in_the_cover_comes_with_a_counterexample(judge):
    fault = judge(ZONES.but(listed=[TIED, TWIN], trees=ZONES.trees[:4])).fault
    assert "no tree covers" in fault.message
    assert "counterexample: x = (0, 1, 0) with z = (0, -1)" in fault.message


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (ZONES.with_part("objectives", 2, sense="max"), "objective 2 differs"),
        (ZONES.with_part("objectives", 1, denominator_constant=2), "objective 1 differs"),
        (ZONES.with_part("constraints", 2, rhs=1), "constraint 2 differs"),
        (ZONES.with_part("constraints", 1, relation="="), "constraint 1 differs"),
        (ZONES.with_part("variables", 3, upper=None), "variable 3 differs"),
        (ZONES.with_part("variables", 1, name="y"), "variable 1 differs"),
        (ZONES.but(problem=ZONES.problem | {"constraints": []}), "2 constraints, not 0"),
        (BOXED, "3 variables, not 1"),
    ],
)
def test_a_valid_proof_of_another_problem_is_rejected(judge, other, words):
    fault = judge(ZONES, problem=other.problem).fault
    assert fault.check == "problem"
    assert words in fault.message


def test_the_same_problem_may_be_spelt_differently(judge):
    respelt = ZONES.with_part("constraints", 1, rhs="2/2")
    assert judge(ZONES, problem=respelt.problem).verdict == "verified"


def proved(report):
    assert report.verdict == "incomplete"
    return [list(x) for x, _, is_proved in report.solutions if is_proved]


def test_an_incomplete_certificate_proves_only_what_its_closed_zones_do(judge):
    partial = ZONES.but(complete=False)
    assert proved(judge(partial)) == [TIED[0], TWIN[0], OTHER[0]]
    assert proved(judge(partial.but(trees=ZONES.trees[:2]))) == [TIED[0], TWIN[0]]
    assert proved(judge(partial.but(trees=ZONES.trees[:1]))) == []


def test_a_front_is_proved_only_when_every_zone_is_closed(judge):
    untied = ZONES.but(complete=False, trees=ZONES.trees[:3], listed=[TIED, OTHER])
    assert judge(untied).front_proved
    assert "the front is proved (points: 2), but ties may be missing" in judge(untied).claim
    for number in (1, 2, 3):
        assert not judge(untied.with_tree(number)).front_proved
    # Its one point is proved efficient, yet another is missing.
    assert not judge(untied.but(listed=[TIED], trees=ZONES.trees[:2])).front_proved


def test_shared_trees_prove_only_the_zones_of_the_last(judge):
    stopped = drafts.STOPPED_NARROWED
    assert judge(stopped).zones == [((0, True), (1, True)), ((1, True), (0, True))]
    assert judge(stopped.with_tree(3)).zones == []
    lacking = stopped.but(trees=drafts.NARROWED.trees)
    assert not judge(lacking, budget=0).front_proved
    assert judge(lacking.but(listed=drafts.NARROWED.listed), budget=0).front_proved


def test_a_least_zone_proves_no_solution_efficient(judge):
    dominated = drafts.NARROWED.but(listed=[([0, 0], [0, 0])], complete=False)
    zones = [[[">=", 0], [">", 2]], [[">", 2], [">=", 0]]]
    nodes = drafts.sift(4), drafts.empty(5)
    assert proved(judge(dominated.but(trees=[[{"zones": zones}, *nodes]]), budget=0)) == []


def test_nothing_is_proved_efficient_without_the_denominators_signs(judge):
    partial = BRANCH_AND_CUT.but(complete=False)
    assert proved(judge(partial)) == [[1, 0]]
    assert proved(judge(partial.with_tree(1))) == []


def test_a_narrower_claim_never_proves_the_front(judge):
    for draft in (drafts.WITHIN_GAP, drafts.SOME_EFFICIENT, drafts.BEST):
        report = judge(draft)
        assert (report.verdict, report.kind) == ("verified", draft.solutions)
        assert not report.front_proved and " not " in report.claim
        assert "every integer point" not in str(report) and "sets are equal" not in str(report)
    assert judge(drafts.WITHIN_GAP).solutions == [((2,), (-4, 4), False)]
    assert judge(drafts.STOPPED_WITHIN_GAP).gap == ("2", "50%")
    assert judge(drafts.BEST).best == ((1, 0, 1), (1, 0), 1)
    assert len(judge(drafts.BEST).zones) == 2


def test_a_restricted_claim_says_so(judge):
    report = judge(FORGERIES["requirement unstated"].near_miss)
    assert "given z1 >= 1" in str(report).splitlines()[-1]
