import gc
import pickle

import networkx
import pytest
import sympy
from hypothesis import given, settings

from moilfp_verify import InputError, load, solve
from tests.oracle import PAPER_EXAMPLE, efficient_solutions, maximised, problems
from tests.shared_samples import written
from tests.tree_samples import VARIED

R = sympy.Rational


def test_the_example():
    tree = solve(PAPER_EXAMPLE, method="branch-and-cut").tree()
    assert networkx.is_arborescence(tree)
    assert tree.graph["verdict"] == "verified"
    assert tree.nodes[0]["x"] == (R(32, 7), R(8, 7))
    assert tree.nodes[0]["z"] == (R(4, 13), R(-4, 15), R(-24, 7))
    assert all(isinstance(value, R) for value in tree.nodes[2]["x"] + tree.nodes[2]["z"])
    assert (tree.nodes[2]["H"], tree.nodes[2]["added"]) == ((5,), True)
    assert tree.edges[0, 1] == {"kind": "branch", "bounds": ((1, ">=", 5),), "rows": ((-1, 0, -5),)}
    assert tree.edges[2, 3] == {"kind": "cut", "slacks": (5,), "rows": ((1, 0, 3),)}


def _dominates(problem, x, y):
    a, b = (maximised(problem, tuple(map(int, point))) for point in (x, y))
    return a != b and all(p >= q for p, q in zip(a, b, strict=True))


def _assert_true_to(problem, tree):
    nodes = tree.nodes
    assert networkx.is_arborescence(tree)
    found = {facts["x"] for facts in nodes.values() if facts["status"] == "efficient"}
    assert sorted(found) == efficient_solutions(problem)
    for number, facts in nodes.items():
        if facts["status"] == "evicted":
            later = nodes[facts["evicted_by_node"]]
            assert number in later["evicted_nodes"] and facts["x"] in later["evicted"]
            assert _dominates(problem, later["x"], facts["x"])
        if facts.get("added") is False:
            assert nodes[facts["dominated_by_node"]]["x"] == facts["dominated_by"]
            assert _dominates(problem, facts["dominated_by"], facts["x"])


def test_decisions_name_both_parties():
    tree = solve(VARIED, method="branch-and-cut").tree()
    assert {"evicted", "dominated"} <= {status for _, status in tree.nodes(data="status")}
    _assert_true_to(VARIED, tree)


@pytest.mark.parametrize("method", ["branch-and-cut", "zones"])
@settings(max_examples=15)
@given(problem=problems(max_variables=3))
def test_statuses_agree_with_brute_force(method, problem):
    _assert_true_to(problem, solve(problem, method=method).tree())


def test_each_zone_is_a_subtree_of_all():
    result = solve(VARIED, method="zones")
    everything = result.tree()
    roots = list(everything.successors(0))
    assert [everything.nodes[root]["zone"] for root in roots] == list(range(1, len(roots) + 1))
    for zone, root in enumerate(roots, 1):
        part = result.tree(zone)
        assert part.graph["root"] == root and "limits" in part.nodes[root]
        below = {root, *networkx.descendants(everything, root)}
        assert dict(part.nodes) == {number: everything.nodes[number] for number in below}
    with pytest.raises(InputError, match=f"the zones are 1 to {len(roots)}"):
        result.tree(len(roots) + 1)


def test_a_tree_displays_itself_after_its_result_is_gone():
    tree = solve(PAPER_EXAMPLE, method="branch-and-cut").tree()
    gc.collect()
    assert "32/7" in tree._repr_svg_()
    assert dict(pickle.loads(pickle.dumps(tree)).nodes) == dict(tree.nodes)
    assert tree.subgraph([0, 1])._repr_svg_() is None


def test_a_shared_tree_names_all_its_zones(tmp_path):
    tree = load(written(tmp_path)).tree()
    assert networkx.is_arborescence(tree)
    root = tree.nodes[1]
    assert (root["zone"], root["zones"]) == (1, (1, 2, 3))
    assert root["zone_limits"] == tuple(((1, ">", a), (2, ">", 2 - a)) for a in range(3))
    assert root["limits"] == root["zone_limits"][0]
    assert "zones" not in tree.nodes[10]
    assert tree.edges[3, 4] == {"kind": "sift", "bounds": ((1, ">=", 1),), "closed_zones": (2, 3)}
    assert (tree.nodes[9]["kind"], tree.nodes[9]["status"]) == ("empty", "infeasible")


def test_one_zone_of_a_shared_tree_has_its_own_number_and_limits(tmp_path):
    tree = load(written(tmp_path)).tree(3)
    assert dict(tree.nodes(data="zone")) == dict.fromkeys(range(1, 10), 3)
    assert tree.nodes[1]["limits"] == ((1, ">", 2), (2, ">", 0))
