"""Every engine writes its tree here, in preorder, and asks here when to stop growing it."""

from moilfp_verify.certificate.records import Node, Region
from moilfp_verify.certificate.vectors import region_json
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.solver import tasks
from moilfp_verify.solver.parameters import parameters
from moilfp_verify.solver.tasks import OpenLeaf, ShouldStop, TimeSlice


class GrowingTree:
    def __init__(self, root: Region, should_stop: ShouldStop) -> None:
        self._root, self._should_stop = root, should_stop
        self.stopped = False
        self.is_dropped = False  # a point in `found` refutes the goal, or calls for a restart
        self.has_advanced = False  # a tree that continued this one would not repeat all of it
        self.node_count = self.pivots = self._cuts = self._length = 0
        self._nodes: list[Node | bytes] = []
        self.open_leaves: list[OpenLeaf] = []
        self.found: list[IntegerPoint] = []

    def must_stop(self, *, has_nodes_to_add: bool = False) -> bool:
        may_stop = has_nodes_to_add or self.has_advanced or self.found
        if not self.stopped and (may_stop or not isinstance(self._should_stop, TimeSlice)):
            self.stopped = self._should_stop()
        return self.stopped

    @property
    def is_long(self) -> bool:
        table = parameters()
        return self._length > table.tree_bytes or len(self.open_leaves) > table.tree_open_leaves

    def count_pivot(self) -> None:
        tasks.check_stop(self.must_stop)
        self.pivots += 1

    def add(self, node: Node) -> None:
        self._nodes.append(node)
        self.node_count += 1
        self._cuts += node[0] == "cut"
        self.has_advanced |= node[0] != "sift" or node[3] is not None

    def add_lines(self, lines: bytes) -> None:
        """Add finished lines, none of them an open leaf."""
        self._nodes.append(lines)
        self._length += len(lines)
        self.has_advanced = True
        self.node_count += lines.count(b"\n")

    def leave_open(
        self, region: Region, warm_start: tuple[int, ...] | None = None, set_aside: bool = False
    ) -> None:
        self.has_advanced = True
        position = self.node_count + len(self.open_leaves)
        self.open_leaves.append(OpenLeaf(position, region, warm_start, set_aside))
        self._nodes.append(["open", region_json(region, self._root)])

    def outcome(self) -> tasks.Outcome:
        kind = tasks.OutOfBudget if self.open_leaves else tasks.Closed
        outcome = tasks.Found() if self.is_dropped else kind(self._nodes, self.open_leaves)
        outcome.found, outcome.node_count = self.found, self.node_count
        outcome.pivots, outcome.cuts = self.pivots, self._cuts
        return outcome
