"""The networkx tree, able to show itself in Jupyter."""

from typing import Any

import networkx

from moilfp_verify.figures.drawing import Subject
from moilfp_verify.figures.tree.exchange import marked_graph


class Tree(networkx.DiGraph):  # type: ignore[misc]
    """A DiGraph. Copies, views and pickles of it are graphs without a drawing."""

    _source: tuple[Subject, int | None] | None = None
    _owner: object = None

    def _repr_svg_(self) -> str | None:
        if self._source is None:
            return None
        from moilfp_verify.figures.tree.draw import inline_tree

        subject, zone = self._source
        return inline_tree(subject, zone=zone).svg

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in _NOT_KEPT}


_NOT_KEPT = ("_source", "_owner")


def displayable_tree(subject: Subject, zone: int | None = None, *, owner: object = None) -> Tree:
    """`owner` is kept alive with the tree: a Result, whose temporary certificate it draws from."""
    tree = marked_graph(subject, zone, into=Tree())
    assert isinstance(tree, Tree)
    tree._source, tree._owner = (subject, zone), owner
    return tree
