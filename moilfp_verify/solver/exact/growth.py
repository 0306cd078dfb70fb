"""What the exact searches share: a tree written in preorder, with its open leaves."""

from moilfp_verify.certificate.records import Node, Region
from moilfp_verify.model.normal import IntegerPoint
from moilfp_verify.solver.tasks import OpenLeaf, Outcome


class GrowingTree:
    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.open_leaves: list[OpenLeaf] = []
        self.found: list[IntegerPoint] = []

    def leave_open(
        self, region: Region, warm_start: tuple[int, ...] | None = None, set_aside: bool = False
    ) -> None:
        self.open_leaves.append(OpenLeaf(len(self.nodes), region, warm_start, set_aside))
        self.nodes.append(["open", region.to_json()])

    @property
    def node_count(self) -> int:
        """Open leaves are counted by the tree that continues them."""
        return len(self.nodes) - len(self.open_leaves)

    def outcome(self, pivots: int) -> Outcome:
        cuts = sum(node[0] == "cut" for node in self.nodes)
        return Outcome(self.nodes, self.open_leaves, self.found, self.node_count, pivots, cuts)
