"""What the engines share: a tree written in preorder, and when to stop growing it."""

from moilfp_verify.certificate.records import Node, Region
from moilfp_verify.certificate.vectors import region_json
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.solver.tasks import OpenLeaf, Outcome, ShouldStop, Stopped, TimeSlice

LONG_TREE_BYTES = 2**23
MANY_OPEN_LEAVES = 100


class GrowingTree:
    def __init__(self, root: Region, should_stop: ShouldStop) -> None:
        self._root, self._should_stop = root, should_stop
        self.stopped = self.refuted = False
        self.has_advanced = False
        """Whether a tree that continued this one would not have to repeat all of it."""
        self.node_count = self.pivots = self._cuts = self._length = 0
        self._nodes: list[Node | bytes] = []
        self._open_leaves: list[OpenLeaf] = []
        self.found: list[IntegerPoint] = []

    def must_stop(self) -> bool:
        if not self.stopped and (self.has_advanced or not isinstance(self._should_stop, TimeSlice)):
            self.stopped = self._should_stop()
        return self.stopped

    def is_due(self) -> bool:
        """Like `must_stop`, for an engine that has nodes of its own still to add."""
        self.stopped = self.stopped or self._should_stop()
        return self.stopped

    @property
    def has_open_leaves(self) -> bool:
        return bool(self._open_leaves)

    @property
    def is_long(self) -> bool:
        return self._length > LONG_TREE_BYTES or len(self._open_leaves) > MANY_OPEN_LEAVES

    def refute(self, nodes_searched: int = 0) -> None:
        """There will be no tree: a point in `found` contradicts the goal, or has outdated it."""
        self.refuted = True
        self.node_count += nodes_searched

    def check_stop(self) -> None:
        if self.must_stop():
            raise Stopped

    def add(self, node: Node) -> None:
        self._nodes.append(node)
        self.node_count += 1
        self._cuts += node[0] == "cut"
        self.has_advanced |= node[0] != "sift" or node[3] is not None

    def add_lines(self, lines: bytes) -> None:
        """Finished lines, none of them an open leaf."""
        self._nodes.append(lines)
        self._length += len(lines)
        self.has_advanced = True
        self.node_count += lines.count(b"\n")

    def leave_open(
        self, region: Region, warm_start: tuple[int, ...] | None = None, set_aside: bool = False
    ) -> None:
        self.has_advanced = True
        position = self.node_count + len(self._open_leaves)
        self._open_leaves.append(OpenLeaf(position, region, warm_start, set_aside))
        self._nodes.append(["open", region_json(region, self._root)])

    def ending_in(self, subtree: Outcome) -> Outcome:
        """Finish the tree with another, whose open leaves may be stated against another root."""
        leaves = iter(subtree.open_leaves)
        for node in subtree.nodes or ():
            if isinstance(node, bytes):
                self.add_lines(node)
            elif node[0] == "open":
                self.leave_open(next(leaves).region)
            else:
                self.add(node)
        self.found += subtree.found
        return self.outcome(subtree.pivots)

    def outcome(self, pivots: int = 0) -> Outcome:
        counts = self.node_count, self.pivots + pivots, self._cuts
        if self.refuted:
            return Outcome(None, [], self.found, *counts)
        return Outcome(self._nodes, self._open_leaves, self.found, *counts)
