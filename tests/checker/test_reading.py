"""Files that are cut off, damaged or past a limit."""

import gzip

import pytest

from moilfp_verify.checker import Refused, check
from moilfp_verify.checker.core import reading, rules, trees
from tests.checker.drafts import (
    BOXED,
    BRANCH_AND_CUT,
    ENUMERATED,
    STEERED,
    ZONES,
    objective,
    problem,
)

LONGEST = "9" * reading.MAX_DIGITS


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("draft", [ZONES, BRANCH_AND_CUT, STEERED.but(complete=False)])
def test_a_file_cut_off_at_any_byte_is_rejected(judge, draft, pack):
    content = pack(bytes(draft))
    assert judge(content).verdict != "rejected"
    for length in range(len(content)):
        report = judge(content[:length], budget=0)
        assert report.verdict == "rejected"
        assert any(words in report.fault.message for words in ("cut off", "lacks", "is empty"))


def test_damaged_gzip_data_is_rejected(judge):
    content = gzip.compress(bytes(ZONES))
    wrong_checksum = content[:-8] + bytes(4) + content[-4:]
    for damaged in (wrong_checksum, content + b"more"):
        assert "gzip data is damaged" in judge(damaged).fault.message


def test_an_editors_line_ends_and_byte_order_mark_change_nothing(judge):
    saved = b"\xef\xbb\xbf" + bytes(ZONES).replace(b"\n", b"\r\n")
    assert judge(saved) == judge(ZONES)


def test_a_number_may_be_as_long_as_the_limit(judge):
    assert judge(ZONES.edited("[6], [1]", f"[6], [{LONGEST}]")).verdict == "verified"


@pytest.mark.parametrize("number", [f"{LONGEST}9", f'"1/{LONGEST}9"'], ids=["integer", "ratio"])
def test_a_longer_number_is_refused(judge, number):
    with pytest.raises(Refused, match="digits"):
        judge(ZONES.edited('"rhs": 1', f'"rhs": {number}'))


def test_a_gap_too_long_to_print_is_no_crash(judge):
    forged = BOXED.with_node(1, 0, ["infeasible", [2], [7]]).edited("[7]", f"[{LONGEST}]")
    message = judge(forged).fault.message
    assert message.startswith("the combined row can be met") and len(message) == 5000


@pytest.mark.parametrize(("kind", "limit"), [("variables", 1000), ("objectives", 100)])
def test_too_wide_a_problem_is_refused(judge, monkeypatch, kind, limit):
    monkeypatch.setattr("moilfp_verify.checker.core.problem.MAX_VARIABLES", 1000)
    n, k = (limit + 1, 1) if kind == "variables" else (1, limit + 1)
    wide = problem([(0, 1)] * n, [objective("max", [1] * (n + 1))] * k, [])
    with pytest.raises(Refused, match=f"{limit} {kind}"):
        judge(BOXED.but(problem=wide))


def test_too_many_zones_in_a_head_are_refused(judge):
    zones = [[[">", 1 + i], None] for i in range(trees.MAX_ZONES + 1)]
    most, more = (
        ZONES.with_tree(1, {"zones": z}, ["empty", [6], [1]]) for z in (zones[:-1], zones)
    )
    assert judge(most).verdict == "verified"
    with pytest.raises(Refused, match=r"line 6: .* 2000 zones"):
        judge(more)


def test_deep_nesting_is_refused(judge):
    with pytest.raises(Refused, match="nested"):
        judge(ZONES.edited('["point"]', "[" * 200_000 + "]" * 200_000))


def test_an_endless_line_is_refused_without_being_unpacked(judge, monkeypatch):
    monkeypatch.setattr(reading, "MAX_LINE_BYTES", 2**20)
    with pytest.raises(Refused, match="line 1 is past the limit"):
        judge(gzip.compress(b" " * 2**20) * 4096)


def test_an_enumerate_leaf_past_its_budget_is_refused(judge, monkeypatch):
    monkeypatch.setattr(rules, "ENUMERATE_BUDGET", 10)
    with pytest.raises(Refused, match="enumerate leaf is past"):
        judge(ENUMERATED)


def test_a_deep_tree_needs_no_recursion(judge):
    depth = 5000
    splits = [["split", 1, "<=", v] for v in reversed(range(depth))]
    deep = BOXED.with_part("variables", 1, upper=depth).but(
        listed=[([10], [10])], trees=[[{}, *splits, *[["point"]] * (depth + 1)]]
    )
    assert judge(deep).verdict == "verified"


def test_what_cannot_be_opened_gets_no_verdict(tmp_path):
    for path in (tmp_path, tmp_path / "absent.jsonl"):
        with pytest.raises(Refused, match="cannot read"):
            check(path)
