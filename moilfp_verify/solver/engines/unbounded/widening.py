"""A tree is carried over from a finite box to an open one around it, as far as its steps hold."""

from collections.abc import Iterator

from moilfp_verify.certificate.prepared import Prepared
from moilfp_verify.certificate.records import Goal, Node, Region
from moilfp_verify.model.digits import loads
from moilfp_verify.model.rows import Bound, Row, combined, has_max_slack, max_slack, tightening
from moilfp_verify.solver.growing_tree import GrowingTree
from moilfp_verify.solver.tasks import Tree


def widened(
    prepared: Prepared, goal: Goal, narrow: Tree, box: Region, tree: GrowingTree
) -> Iterator[Region]:
    """Write the steps into `tree`. For each box that it yields, the caller adds a subtree.

    A node's box always holds the one that it had before, so every split is still a split.
    """
    numbered, pending = prepared.numbered_rows(goal, box), [box]
    for node in _nodes(narrow):
        box = pending.pop()
        row: Row | None = None
        if node[0] in ("infeasible", "tighten"):
            row = combined(prepared.cited_rows(node[1], numbered), node[2])
            row = row if has_max_slack(row, box.lower, box.upper) else None
        if node[0] == "split":
            tree.add(node)
            first = Bound(node[1] - 1, node[2], node[3])
            pending += [box.narrowed([first.negation()]), box.narrowed([first])]
        elif node[0] == "tighten":
            if bounds := row and tightening(row, box.lower, box.upper):
                tree.add(node)
            pending.append(box.narrowed(bounds or ()))
        elif row and max_slack(row, box.lower, box.upper) < 0:
            tree.add(node)
        elif node[0] == "open" and tree.node_count:
            tree.leave_open(box)
        else:
            yield box


def _nodes(outcome: Tree) -> Iterator[Node]:
    for node in outcome.nodes:
        yield from map(loads, node.splitlines()) if isinstance(node, bytes) else [node]
