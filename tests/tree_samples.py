"""Small certificates for the tests of trees and their figures."""

import json
import random
from dataclasses import replace
from itertools import combinations

from moilfp_verify import solve
from moilfp_verify.certificate.reader import Certificate
from moilfp_verify.certificate.vectors import region_json
from moilfp_verify.certificate.walk import walk
from moilfp_verify.checker import check
from moilfp_verify.figures.checked_certificate import CheckedCertificate
from moilfp_verify.figures.fonts import width_of
from moilfp_verify.figures.tree.shapes import Frame
from moilfp_verify.model.problem import Constraint, Objective, Problem, Variable


def _box_problem(upper, objectives, constraints):
    variables = tuple(Variable(f"x{j}", 0, high) for j, high in enumerate(upper, 1))
    rows = tuple(Constraint(tuple(row), "<=", rhs) for *row, rhs in constraints)
    return Problem(variables, objectives, rows)


# Its tree has 41 nodes, dominated and evicted ones among them.
VARIED = _box_problem(
    (None, None, None),
    (Objective("max", (3, 1, 2), 1, (1, 2, 1), 3), Objective("max", (-1, 3, 1), 0, (0, 0, 0), 1)),
    [(3, 4, 5, 14), (4, 1, 2, 11)],
)
# One point is best in both objectives, so H is empty there.
IDEAL = _box_problem(
    (2, 2),
    (Objective("max", (2, 1), 0, (0, 0), 1), Objective("max", (1, 1), 0, (0, 0), 1)),
    [(2, 0, 3)],
)
# Its tree has hundreds of nodes.
LARGE = _box_problem(
    (None,) * 4,
    (
        Objective("max", (5, 1, 3, 2), 1, (1, 2, 1, 1), 3),
        Objective("max", (-1, 3, 1, 2), 0, (0,) * 4, 1),
        Objective("min", (2, 3, 1, 4), 0, (0,) * 4, 1),
    ),
    [(3, 4, 5, 2, 21), (4, 1, 2, 5, 19)],
)
ODD_NAMES = ('a_b%c&d<e>"f"', "it's\\n é #{$^~}")
ODD = replace(
    _box_problem(
        (3, 3),
        (
            Objective("max", (2, 1), 0, (0, 0), 1, name="<b>&amp;\\"),
            Objective("max", (-1, 2), 0, (0, 0), 1, name="coût ß 利"),
        ),
        [(2, 2, 7)],
    ),
    variables=tuple(Variable(name, 0, 3) for name in ODD_NAMES),
)


def certificate_of(problem, folder, method="branch-and-cut", **options):
    path = folder / f"{method}.jsonl"
    solve(problem, method=method, certificate=path, verify=False, **options)
    return path


def checked_file(path):
    return CheckedCertificate(Certificate(path), check(path))


def assert_tidy(image):
    """No label or box is clipped, or covers another."""
    labels, boxes = [], []
    for group in image.groups:
        for label in group.labels:
            width = width_of(label.text)
            labels.append(Frame(label.x - width / 2 * label.centred, label.baseline - 8, width, 11))
        if group.role in ("node", "summary", "link"):
            xs, ys = zip(*(step[-1] for step in group.strokes[0].steps), strict=True)
            boxes.append(Frame(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)))
    for frames in labels, boxes:
        assert all(f.left >= 0 <= f.top for f in frames)
        assert all(f.right <= image.width and f.bottom <= image.height for f in frames)
        assert not any(a.overlaps(b) for a, b in combinations(frames, 2))


def read_lines(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def write_lines(path, lines):
    path.write_text("".join(json.dumps(line) + "\n" for line in lines), encoding="utf-8")
    return path


def spoil_cut(path, target, which=-1):
    """Drop a member of H that one cut needs. Gives the number of that node."""
    cuts = [v for v in walk(Certificate(path)) if v.kind == "cut"]
    lines = read_lines(path)
    data = lines[lines.index(cuts[which].node)][1]
    data["H"] = [r for r in data["tight"] if r not in data["H"]][:1] or data["H"][:1]
    write_lines(target, lines)
    return cuts[which].number


def cut_into_fragments(path, target, seed):
    """The same proof in many small trees, written in a random order that has parents first."""
    chance, lines = random.Random(seed), read_lines(path)
    heads = {line["tree"]: line for line in lines if isinstance(line, dict) and "tree" in line}
    root = Certificate(path).prepared.root
    visits = {visit.number: visit for visit in walk(Certificate(path))}
    output = lines[: 2 + lines[1]["solutions"] + lines[1].get("derived", 0)]
    roots = [visit for visit in visits.values() if visit.parent not in visits]
    waiting, count = [], 0
    while roots or waiting:
        start, leaf = (roots.pop(0), {}) if roots else waiting.pop(chance.randrange(len(waiting)))
        count += 1
        goal = {key: value for key, value in heads[start.tree].items() if key != "continues"}
        output.append({**goal, "tree": count, **leaf})
        stack, position = [start], 0
        while stack:
            visit = stack.pop()
            # A continuation starts with all its zones open.
            if position and chance.random() < 0.3 and visit.open_zones == visit.zones:
                region = region_json(visit.region, root)
                output.append(["open", region])
                place = {"tree": count, "node": position, "region": region}
                waiting.append((visit, {"continues": place}))
            else:
                output.append(_without_decision(visit.node))
                stack += [visits[child] for child in reversed(visit.children)]
            position += 1
    return write_lines(target, [*output, {"end": count}])


def _without_decision(node):
    """Decisions hold only in the order in which they were taken."""
    if node[0] not in ("cut", "explored"):
        return node
    return [node[0], {key: value for key, value in node[1].items() if key != "decision"}]
