import json
from xml.etree import ElementTree

import pytest

from moilfp_verify.figures.account.run_account import draw_account
from moilfp_verify.figures.notation import zones_named
from moilfp_verify.figures.report import explorer
from moilfp_verify.figures.tree.diagram import build_diagram
from moilfp_verify.figures.tree.options import TreeOptions
from moilfp_verify.figures.tree.output import draw_tree
from moilfp_verify.figures.tree.page_layout import lay_out_page
from tests.shared_samples import SHARED, written
from tests.tree_samples import assert_tidy, checked_file


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    return checked_file(written(tmp_path_factory.mktemp("shared")))


def plain(texts):
    return [" ".join(text.plain.split()) for text in texts]


def drawn(checked, **options):
    diagram = build_diagram(checked, TreeOptions(**options))
    assert_tidy(lay_out_page(diagram))
    return {box.number: box for box in diagram.boxes}, plain(diagram.notes)


@pytest.mark.parametrize(
    ("numbers", "text"),
    [
        ([3], "zone 3"),
        ([3, 4], "2 zones (3 and 4)"),
        ([1, 2, 3, 4, 9], "5 zones (1 to 4 and 9)"),
        ([1, 3, 5, 7, 9], "5 zones"),
    ],
)
def test_zones_are_named_where_that_is_short(numbers, text):
    assert zones_named(numbers).plain == text


def test_edges_tell_the_zones_of_a_tree_and_those_that_a_sift_closes(checked):
    boxes, _ = drawn(checked)
    assert plain(boxes[0].lines) == ["9 zones", "in 4 trees", "4 solutions"]
    assert plain(boxes[1].edge)[:2] == ["3 zones", "zone 1: Z₁ > 0, Z₂ > 2"]
    assert plain(boxes[10].edge) == ["zone 4: Z₁ > 3"]
    assert plain(boxes[14].edge) == ["4 zones (6 to 9)"]
    assert plain(boxes[4].edge) == ["closes 2 zones (2 and 3)", "x₁ ≥ 1"]
    assert plain(boxes[11].edge) == ["closes no zone"]
    assert (boxes[3].kind, boxes[9].kind) == ("inner", "infeasible")
    assert plain(drawn(checked, style="compact")[0][1].edge) == ["3 zones (1 to 3)"]


def test_a_zone_is_drawn_as_the_tree_that_it_shares(checked):
    boxes, notes = drawn(checked, zone=2)
    assert sorted(boxes) == list(range(1, 10))
    assert notes == ["Zone 2 of 9: Z₁ > 1, Z₂ > 1.", "The tree is shared by 3 zones (1 to 3)."]
    assert drawn(checked, node=8)[1][0] == "The tree is shared by 3 zones (1 to 3)."


def test_summaries_count_zones_and_only_the_solutions_in_them(checked):
    boxes, _ = drawn(checked, max_nodes=5)
    assert plain(boxes[1].lines) == ["9 nodes"]  # two solutions lie between its zones
    assert plain(boxes[14].lines) == ["16 nodes, 4 solutions"]
    assert plain(drawn(checked, max_nodes=3)[0][1].lines) == ["5 other zones, 13 nodes"]


def test_the_path_to_a_solution_ends_in_a_zone_that_holds_it(checked):
    boxes, _ = drawn(checked, path_to=(1, 2))
    assert boxes[22].kind == "efficient"
    assert 6 not in boxes


def test_graph_files_hold_the_zones(checked):
    nodes = json.loads(draw_tree(checked, "json"))["nodes"]
    assert [node["zones"] for node in nodes if "zones" in node] == [[1, 2, 3], [6, 7, 8, 9]]
    texts = {
        element.text for element in ElementTree.fromstring(draw_tree(checked, "graphml")).iter()
    }
    assert {"[1, 2, 3]", "[2, 3]", "sift"} <= texts


def test_the_account_follows_the_open_zones(checked):
    text = " ".join(draw_account(checked, "txt").split())
    for sentence in (
        "Node 1. This tree is shared by 3 zones (1 to 3). Zone 1 holds the points with Z₁ > 0 and",
        "row 4, with each zone’s own limits, closes 2 zones (2 and 3) and leaves x₁ ≥ 1 (node 4).",
        "Node 9. This is node 8 with 1 zone still open. It is infeasible:",
        "cannot be met within the node’s bounds in zone 3.",
        "Node 12. This is node 11 with no zone still open. Nothing is left to prove.",
    ):
        assert sentence in text


def test_the_report_opens_the_largest_shared_tree(checked, monkeypatch):
    monkeypatch.setattr(explorer, "UNFOLDED_LIMIT", 20)
    monkeypatch.setattr(explorer, "FOLDED_BOXES", 5)
    html = explorer.explorer_html(checked)
    assert "4 zones (6 to 9) share the largest tree." in html
    assert "render with --node 14." in html


def test_a_false_sift_is_framed(tmp_path):
    checked = checked_file(written(tmp_path, SHARED.with_node(3, 0, ["sift", [3, 5], [1, 2], 0])))
    assert checked.failing_node == 8
    assert "fails here" in plain(drawn(checked)[0][8].lines)
