from fractions import Fraction

import pytest
from hypothesis import given, settings

from moilfp_verify import InputError
from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.reader import Certificate
from moilfp_verify.certificate.steps import Edge
from moilfp_verify.certificate.walk import visit_at, walk
from moilfp_verify.checker import check
from moilfp_verify.model.limits import Floor
from moilfp_verify.model.rows import Bound, Row
from tests.oracle import PAPER_EXAMPLE, problems
from tests.shared_samples import SHARED, written
from tests.tree_samples import (
    VARIED,
    certificate_of,
    cut_into_fragments,
    read_lines,
    write_lines,
)


def test_the_example_is_numbered_as_in_the_paper(tmp_path):
    certificate = Certificate(certificate_of(PAPER_EXAMPLE, tmp_path))
    root, above, below, cut = (visit_at(certificate, number) for number in range(4))
    assert (root.x, root.children) == ((Fraction(32, 7), Fraction(8, 7)), (1, 2))
    assert (above.kind, above.edge.bounds) == ("infeasible", (Bound(0, ">=", 5),))
    assert (below.x, below.H, below.parent_tight) == ((4, 1), (5,), (3, 4))
    assert (cut.x, cut.parent, cut.depth) == ((3, 0), 2, 2)
    assert (cut.edge.slacks, cut.edge.rows) == ((5,), (Row((0,), (1,), 3),))


def _search(path):
    visits = (visit for visit in walk(Certificate(path)) if visit.goal.denominator is None)
    return {v.number: (v.parent, v.depth, v.zones, v.kind, v.x, v.region, v.edge) for v in visits}


@pytest.mark.parametrize("method", ["branch-and-cut", "zones"])
@settings(max_examples=15)
@given(problem=problems(max_variables=3))
def test_fragments_in_any_order_make_the_same_tree(tmp_path_factory, method, problem):
    folder = tmp_path_factory.mktemp("fragments")
    whole = certificate_of(problem, folder, method)
    pieces = cut_into_fragments(whole, folder / "pieces.jsonl", seed=1)
    # The checker works out each open leaf's region by itself, so this tests the walk's regions.
    assert check(pieces).verdict == "verified"
    assert _search(pieces) == _search(whole)


def test_places_in_the_file_map_to_numbers(tmp_path):
    pieces = cut_into_fragments(certificate_of(VARIED, tmp_path), tmp_path / "pieces.jsonl", 2)
    certificate = Certificate(pieces)
    outline, visits = outline_of(certificate), list(walk(certificate))
    assert len(outline.fragments) > 5
    assert sorted(visit.number for visit in visits) == list(range(len(outline)))
    assert all(outline.number_of(v.tree, v.position) == v.number for v in visits)


def test_only_the_way_to_the_wanted_nodes_is_walked(tmp_path):
    certificate = Certificate(certificate_of(PAPER_EXAMPLE, tmp_path))
    assert [visit.number for visit in walk(certificate, only=[3])] == [0, 2, 3]
    with pytest.raises(InputError, match="there is no node 99"):
        visit_at(certificate, 99)


def test_depth_needs_no_recursion(tmp_path):
    lines = read_lines(certificate_of(PAPER_EXAMPLE, tmp_path))
    chain = [line for v in range(5000) for line in (["split", 1, "<=", v], ["point"])]
    opening = lines[: 2 + lines[1]["solutions"]]
    path = write_lines(tmp_path / "deep.jsonl", [*opening, {"tree": 1}, *chain, ["point"]])
    assert max(visit.depth for visit in walk(Certificate(path))) == 5000


def test_a_cut_off_file_ends_in_missing_nodes(tmp_path):
    path = certificate_of(PAPER_EXAMPLE, tmp_path)
    text = path.read_text(encoding="utf-8")
    path.write_text(text[: text.index('["cut"') + 9], encoding="utf-8")
    certificate = Certificate(path)
    kinds = [visit.kind for visit in walk(certificate) if visit.goal.drive is not None]
    assert kinds == ["branch", "infeasible", "missing"]
    assert "damaged or cut off" in outline_of(certificate).damage


def test_a_line_damaged_past_its_first_word_spoils_only_its_node(tmp_path):
    path = certificate_of(PAPER_EXAMPLE, tmp_path)
    before = [visit.kind for visit in walk(Certificate(path)) if visit.goal.drive is not None]
    start, _, end = path.read_text(encoding="utf-8").rpartition('["infeasible",[3,4,5]')
    path.write_text(f'{start}["infeasible",[3,,{end}', encoding="utf-8")
    after = [visit.kind for visit in walk(Certificate(path)) if visit.goal.drive is not None]
    assert after == [before[0], "unreadable", *before[2:]]


def test_a_shared_tree_is_about_the_zones_of_its_last_continuation(tmp_path):
    certificate = Certificate(written(tmp_path))
    assert check(certificate.path).verdict == "verified"
    outline = outline_of(certificate)
    assert [tree.zones for tree in outline.searches] == [(1, 2, 3), (4,), (5,), (6, 7, 8, 9)]
    assert outline.zones[:3] == [(Floor(a, True), Floor(2 - a, True)) for a in range(3)]
    assert outline.zone_roots(2) == outline.zone_roots(3) == [1]


def test_a_sift_closes_zones_for_its_subtree_and_narrows_by_its_stated_gap(tmp_path):
    visits = {visit.number: visit for visit in walk(Certificate(written(tmp_path)))}
    assert visits[4].edge == Edge("sift", (Bound(0, ">=", 1),), closed_zones=(2, 3))
    assert visits[5].edge == Edge("sift", (Bound(1, ">=", 2),))
    assert visits[9].edge == Edge("sift", closed_zones=(1, 2))
    assert [visits[n].open_zones for n in (3, 7, 8, 9, 12)] == [
        (1, 2, 3),
        (1,),
        (1, 2, 3),
        (3,),
        (),
    ]


def test_a_sift_is_judged_on_the_rows_of_its_own_tree(tmp_path):
    # Row 4 is the floor of z2 here, though the first floor of the last zones is that of z1.
    head, _, _, *leaves = SHARED.trees[0]
    nodes = ["split", 2, "<=", 1], ["sift", [4], [1], None], *leaves
    certificate = Certificate(written(tmp_path, SHARED.with_tree(1, head, *nodes)))
    assert visit_at(certificate, 3).edge == Edge("sift", closed_zones=(1, 2))


@pytest.mark.parametrize(
    "node",
    [["sift", [4], [1]], ["sift", [9], [1], 0], ["sift", [4], [1], "1/2"], ["sift", 4, 1, 0]],
)
def test_a_damaged_sift_spoils_only_its_node(tmp_path, node):
    certificate = Certificate(written(tmp_path, SHARED.with_node(2, 0, node)))
    assert [visit_at(certificate, n).kind for n in (3, 4)] == ["unreadable", "sift"]
