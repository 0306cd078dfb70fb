"""The kinds of figure, with the formats and options that each takes."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

TIKZ = ("tex", "tikz")
DOT = ("dot", "gv")
GRAPH_DATA = ("graphml", "json")
IMAGES = ("svg", "pdf", "png")
TABLES = ("tex", "md", "txt")

_TREE_PARTS = ("zone", "node", "depth", "path_to")
_TREE_LOOKS = ("max_nodes", "style", "direction", "notation", "decisions", "legend")


class Figure(NamedTuple):
    entry: str
    """module:function, below this package. It is imported only when it is needed."""
    formats: tuple[str, ...]
    options: dict[str, tuple[str, ...]]
    """The formats to which each option applies."""

    def drawer(self) -> Callable[..., str | bytes]:
        module, _, name = self.entry.partition(":")
        function: Callable[..., str | bytes] = getattr(
            import_module(f"{__package__}.{module}"), name
        )
        return function


FIGURES = {
    "tree": Figure(
        "tree.draw:draw_tree",
        (*IMAGES, *TIKZ, *DOT, *GRAPH_DATA),
        {
            **dict.fromkeys(_TREE_PARTS, (*IMAGES, *TIKZ, *DOT, *GRAPH_DATA)),
            **dict.fromkeys(_TREE_LOOKS, (*IMAGES, *TIKZ, *DOT)),
            "width": (*IMAGES, *TIKZ),
            "standalone": TIKZ,
        },
    ),
    "tableaux": Figure("tableaux:draw_tableaux", TABLES, {"node": TABLES, "standalone": ("tex",)}),
    "account": Figure("account:draw_account", TABLES, {"standalone": ("tex",)}),
    "solutions": Figure("solution_table:draw_solutions", TABLES, {"standalone": ("tex",)}),
    "front": Figure("front:draw_front", IMAGES, {"style": IMAGES}),
    "region": Figure("region:draw_region", IMAGES, {}),
    "report": Figure("report:draw_report", ("html",), {}),
}
