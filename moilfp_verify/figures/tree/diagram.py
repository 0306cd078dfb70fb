"""The diagram of a tree: boxes for the selected nodes, with arrows, a legend and notes."""

from dataclasses import dataclass

from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.walk import Visit, walk
from moilfp_verify.errors import InputError
from moilfp_verify.figures import caveats
from moilfp_verify.figures.checked_certificate import CheckedCertificate
from moilfp_verify.figures.notation import zones_named
from moilfp_verify.figures.text import (
    Text,
    join,
    math,
    name_text,
    named_vector,
    relation,
    symbol,
    words,
)
from moilfp_verify.figures.tree.boxes import BOX_STYLES, EDGE_STYLES, Arrow, Box
from moilfp_verify.figures.tree.labels import MOST_IN_A_VECTOR, Labeller
from moilfp_verify.figures.tree.options import TreeOptions
from moilfp_verify.figures.tree.selection import Selection, select
from moilfp_verify.model.notes import counted

_EFFICIENT_UNPROVED = {"incomplete": "nondominated so far", "verified": "listed"}


@dataclass(frozen=True)
class Diagram:
    """All that a drawing says, before anything has a position."""

    boxes: list[Box]
    """Each after its parent, and siblings in the order of the drawing."""
    arrows: list[Arrow]
    direction: str
    legend: dict[str, str]
    """A caption for each kind of box, edge or arrow in use, and for "explored"."""
    notes: list[Text]
    mark: str | None
    mark_colour: str
    reason: str | None


def build_diagram(checked: CheckedCertificate, options: TreeOptions) -> Diagram:
    selection, labeller = select(checked, options), Labeller(checked, options)
    # Groups of subtrees come after their siblings, and have no edge of their own to label.
    parts = sorted(selection.parts.values(), key=lambda part: (len(part.roots) > 1, part.number))
    single = {part.number for part in parts if len(part.roots) <= 1}
    visits = {v.number: v for v in walk(checked.certificate, only=single) if v.number in single}
    boxes = [labeller.box(part, visits.get(part.number)) for part in parts]
    shown = selection.shown
    arrows = _arrows(labeller, shown) if options.decisions else []
    is_overview = boxes[0].kind == "root"
    notes = [
        *_scope_notes(labeller, visits.get(selection.root), options),
        *caveats.restriction(checked, labeller.notation),
        *_folding_notes(labeller, selection, options),
    ]
    shows_points = any(visits[number].x is not None for number in shown & visits.keys())
    if shows_points:
        notes += _notation_notes(labeller, any(visits[n].H for n in shown & visits.keys()))
    if any(box.kind == "enumerated" for box in boxes) and not checked.is_branch_and_cut:
        notes.append(words("For the paper’s tree, solve with --method branch-and-cut."))
    return Diagram(
        boxes,
        arrows,
        options.direction or ("right" if is_overview else "down"),
        _legend(checked, boxes, arrows) if options.legend else {},
        notes,
        checked.mark,
        checked.mark_colour,
        checked.reason,
    )


def _arrows(labeller: Labeller, shown: set[int]) -> list[Arrow]:
    vertices, trees = labeller.vertices, labeller.outline.searches
    if not vertices.node_of and all(tree.head.goal.drive is None for tree in trees):
        raise InputError("this certificate records no decisions; they come from branch and cut")
    arrows = [Arrow(by, node, "dominates") for node, by in vertices.dominated_by.items()]
    arrows += [Arrow(by, node, "evicts") for node, by in vertices.evicted_by.items()]
    return [a for a in arrows if a.source != a.target and {a.source, a.target} <= shown]


def _legend(checked: CheckedCertificate, boxes: list[Box], arrows: list[Arrow]) -> dict[str, str]:
    used = {box.kind for box in boxes}
    legend = {
        name: style.legend for name, style in BOX_STYLES.items() if name in used and style.legend
    }
    if "efficient" in legend and not checked.has_front:
        legend["efficient"] = _EFFICIENT_UNPROVED.get(checked.verdict, "claimed efficient")
    outline = outline_of(checked.certificate)
    if any(box.kind == "inner" and outline.shape(box.number) == "sift" for box in boxes):
        legend["inner"] = "split, tightened or sifted"
    if any(box.explored for box in boxes):
        legend["explored"] = "explored"
    if any(box.is_cut for box in boxes):
        used = {box.edge_style for box in boxes if box.edge}
        legend |= {name: name for name in EDGE_STYLES if name in used}
    return legend | {meaning: meaning for meaning in sorted({a.meaning for a in arrows})}


def _scope_notes(labeller: Labeller, root: Visit | None, options: TreeOptions) -> list[Text]:
    notes = []
    zones, outline = root.zones if root else (), labeller.outline
    if zone := options.zone or (zones[0] if len(zones) == 1 else None):
        limits = join(math(", "), labeller.notation.zone(outline.zone(zone))) or words("everything")
        notes.append(f"Zone {zone} of {len(outline.zones):,}: " + limits + ".")
    if len(zones) > 1:
        notes.append("The tree is shared by " + zones_named(zones) + ".")
    if root and root.goal.denominator is not None:
        objective = labeller.notation.ratios[root.goal.denominator]
        notes.append("The tree on the sign of the denominator of " + objective + ".")
    if root and root.parent is not None and options.node is not None:
        notes.append(words(f"The subtree at node {root.number}."))
    if options.path_to is not None:
        notes.append("The path to " + named_vector("x", options.path_to) + ".")
    return notes


def _folding_notes(labeller: Labeller, selection: Selection, options: TreeOptions) -> list[Text]:
    outline, notes = labeller.outline, []
    folded = sum(
        sum(outline.sizes[root] for root in part.roots)
        - (outline.sizes[part.hole] if part.hole else 0)
        for part in selection.parts.values()
    )
    if folded:
        total = counted(folded + len(selection.shown), "node")
        notes.append(words(f"Folded: summaries stand for {folded:,} of {total}."))
    grouped = any(len(part.roots) > 1 and part.parent == 0 for part in selection.parts.values())
    if grouped and outline.has_common_root and options.path_to is None and options.depth != 0:
        notes.append(words("The zones with the largest trees are shown."))
    if outline.damage:
        notes.append(words("The file cannot be read to its end."))
    return notes


def _notation_notes(labeller: Labeller, shows_H: bool) -> list[Text]:
    """Say what the entries of x, Z and H are, where the user has named them."""
    problem, notes = labeller.certificate.problem, []
    vectors = [("x", problem.variable_names), ("Z", problem.objective_names)]
    for letter, names in vectors[:1] if labeller.compact else vectors:
        usual = tuple(f"{letter.lower()}{i}" for i in range(1, len(names) + 1))
        if tuple(map(str.lower, names)) != usual and len(names) <= MOST_IN_A_VECTOR:
            entries = join(math(", "), map(name_text, names))
            notes.append(symbol(letter) + relation("=") + math("(") + entries + math(")") + ".")
    if labeller.compact:
        return notes
    if shows_H and labeller.notation.user:
        n = symbol("n")
        notes.append(
            "A cut moves off at least one of the tight constraints in " + symbol("H") + ";"
        )
        notes.append("cut " + n + " is the cut made at node " + n + ".")
    if len(problem.variables) > MOST_IN_A_VECTOR:
        notes.append(words("Variables that a node does not list are 0."))
    return notes
