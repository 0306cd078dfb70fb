"""The networkx tree, able to show itself in Jupyter."""

import networkx

from moilfp_verify.figures.drawing import Subject, drawing_from
from moilfp_verify.figures.tree.composing import compose
from moilfp_verify.figures.tree.exchange import marked_graph
from moilfp_verify.figures.tree.options import TreeOptions
from moilfp_verify.figures.tree.picture import Picture


class Tree(networkx.DiGraph):  # type: ignore[misc]
    """A DiGraph that shows the tree it was built as. Its copies and views have no drawing."""

    _picture: Picture | None = None

    def _repr_svg_(self) -> str | None:
        from moilfp_verify.figures.tree.staging import stage
        from moilfp_verify.figures.tree.svg import write_svg

        return write_svg(stage(self._picture)) if self._picture else None


def displayable_tree(subject: Subject, zone: int | None = None) -> Tree:
    tree, options = Tree(), TreeOptions(zone=zone)
    with drawing_from(subject):
        marked_graph(subject, zone, into=tree)
        # Composed now, because a temporary certificate goes away with its Result.
        tree._picture = compose(subject, options)
    return tree
