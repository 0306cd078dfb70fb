import io
import itertools
import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import networkx
import pygraphviz
import pytest
from PIL import Image, ImageChops, ImageFilter

from moilfp_verify import InputError, load, parse_problem
from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.walk import walk
from moilfp_verify.figures import fonts
from moilfp_verify.figures.notation import Notation
from moilfp_verify.figures.room import Room
from moilfp_verify.figures.text import math
from moilfp_verify.figures.tree.boxes import BOX_STYLES
from moilfp_verify.figures.tree.diagram import build_diagram
from moilfp_verify.figures.tree.options import TreeOptions
from moilfp_verify.figures.tree.output import draw_tree, inline_tree
from moilfp_verify.figures.tree.page_layout import lay_out_page
from moilfp_verify.figures.tree.selection import select
from moilfp_verify.figures.wrapping import wrap
from tests.oracle import PAPER_EXAMPLE
from tests.processes import ROOT
from tests.tree_samples import (
    IDEAL,
    LARGE,
    ODD,
    ODD_NAMES,
    VARIED,
    assert_tidy,
    certificate_of,
    checked_file,
    read_lines,
    spoil_cut,
    write_lines,
)

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    def made(problem, *method, **options):
        return certificate_of(problem, tmp_path_factory.mktemp("tree"), *method, **options)

    paths = {
        "example": made(PAPER_EXAMPLE),
        "varied": made(VARIED),
        "ideal": made(IDEAL),
        "large": made(LARGE),
        "odd": made(ODD),
        "zones": made(LARGE, "zones"),
        "enumerated": made(VARIED, "enumerate"),
        "steered": made(VARIED, steer=lambda choice: [choice.directions[0].number]),
    }
    paths["rejected"] = paths["large"].with_name("rejected.jsonl")
    spoil_cut(paths["large"], paths["rejected"])
    return {name: checked_file(path) for name, path in paths.items()}


def svg_text(checked, **options):
    """The text of each group, by its id or else its class."""
    root = ElementTree.fromstring(draw_tree(checked, "svg", TreeOptions(**options)))
    return {
        group.get("id") or group.get("class"): " ".join(
            "".join(text.itertext()) for text in group.iter(f"{SVG}text")
        )
        for group in root.findall(f"{SVG}g")
    }


def shown(values):
    return f"({', '.join(map(str, values))})".replace("-", "−")


@pytest.mark.parametrize("name", ["example", "varied", "ideal"])
def test_every_node_cut_and_decision_is_drawn(samples, name):
    tree, drawn = load(samples[name].certificate.path).tree(), svg_text(samples[name])
    assert {key for key in drawn if key.startswith("node")} == {f"node-{n}" for n in tree}
    for number, facts in tree.nodes.items():
        label = drawn[f"node-{number}"]
        assert label.startswith(f"{number}: ")
        if "x" in facts:
            assert f"x = {shown(facts['x'])} Z = {shown(facts['z'])}" in label
        if "H" in facts:
            members = ", ".join(map(str, facts["H"]))
            assert (f"H = {{{members}}}" if members else "H = ∅") in label
        for verb in "dominated", "evicted":
            if other := facts.get(f"{verb}_by_node"):
                assert f"{verb} by node {other}" in label
    for _, child, facts in tree.edges(data=True):
        if facts["kind"] == "cut":
            expected = " + ".join(f"x{r}" for r in facts["slacks"]) + " ≥ 1"
        else:
            ((j, relation, value),) = facts["bounds"]
            expected = f"x{j} {'≥' if relation == '>=' else '≤'} {value}"
        assert drawn[f"edge-{child}"] == expected
    assert "mark" not in drawn


def test_the_example_in_dot_and_tikz(samples):
    dot = pygraphviz.AGraph(string=draw_tree(samples["example"], "dot"))
    assert dot.get_node("2").attr["label"] == r"2: x = (4, 1)\nZ = (0, 0, −3)\nH = {5}"
    assert dot.get_edge("2", "3").attr["label"].strip() == "x₅ ≥ 1"
    tikz = draw_tree(samples["example"], "tex")
    for formula in "$x = (32/7, 8/7)$", r"$x_{5} \ge 1$", r"$H = \{5\}$", r"$x_{1} \le 4$":
        assert formula in tikz
    assert "documentclass" not in tikz


def test_the_example_fits_a_column_at_full_size(samples):
    assert lay_out_page(build_diagram(samples["example"], TreeOptions())).width <= 252


def test_cuts_in_the_users_variables(samples):
    assert svg_text(samples["example"], notation="user")["edge-3"] == "x1 ≤ 3"


def test_H_in_the_users_terms(samples, tmp_path):
    assert svg_text(samples["example"], notation="user")["node-3"].endswith("{x2 ≥ 0, cut 2}")
    workshop = checked_file(certificate_of(ROOT / "examples" / "workshop.moilfp", tmp_path))
    assert svg_text(workshop, notation="user", node=7)["node-9"].endswith("{centres ≤ 3, cut 8}")
    problem = parse_problem("max x + y; max -y; x + y + z = 3; cap: x - y <= 1; x, y, z >= 0")
    drawn = svg_text(checked_file(certificate_of(problem, tmp_path)), notation="user")
    assert drawn["node-0"].endswith("H = {z ≥ 0, constraint 1}")
    prepared = checked_file(tmp_path / "branch-and-cut.jsonl").prepared
    assert Notation(prepared, user=True).row_name(6, prepared.normal.rows[2]).plain == "cap"


def test_the_cut_that_H_names_is_the_row_of_that_number(samples):
    checked = samples["varied"]
    visits = {visit.number: visit for visit in walk(checked.certificate)}
    drawn, seen = svg_text(checked, notation="user"), 0
    for number, visit in visits.items():
        rows = checked.prepared.numbered_rows(visit.goal, visit.region)
        for maker in re.findall(r"cut (\d+)", drawn.get(f"node-{number}", "")):
            assert visits[int(maker) + 1].edge.rows[0] in [rows[r - 1] for r in visit.H]
            seen += 1
    assert seen > 5


def test_a_cut_is_heavier_than_a_branch(samples):
    image = lay_out_page(build_diagram(samples["example"], TreeOptions()))
    weights = {g.number: g.strokes[0].weight for g in image.groups if g.role == "edge"}
    assert {n for n in weights if weights[n] > 2 * weights[1]} == {3, 4, 7, 8, 9}
    assert svg_text(samples["example"])["legend"].endswith("branch cut")
    dot = pygraphviz.AGraph(string=draw_tree(samples["example"], "dot"))
    cut, branch = (float(dot.get_edge(*edge).attr["penwidth"]) for edge in ("23", "02"))
    assert cut > 2 * branch


def test_no_two_statuses_differ_in_colour_alone():
    looks = [look for name, look in BOX_STYLES.items() if name not in ("inner", "root")]
    assert len({(look.outline, look.dash, look.double) for look in looks}) == len(looks)


def test_the_legend_names_what_is_drawn(samples):
    legend = svg_text(samples["varied"], decisions=True)["legend"]
    for caption in "efficient", "dominated", "later evicted", "infeasible", "evicts":
        assert caption in legend
    assert "explored" in svg_text(samples["ideal"])["legend"]
    assert "legend" not in svg_text(samples["varied"], legend=False)


def test_an_arrow_for_each_decision(samples):
    tree = load(samples["varied"].certificate.path).tree()
    expected = {
        (facts[key], number, meaning)
        for number, facts in tree.nodes.items()
        for key, meaning in (("dominated_by_node", "dominates"), ("evicted_by_node", "evicts"))
        if key in facts
    }
    assert set(build_diagram(samples["varied"], TreeOptions(decisions=True)).arrows) == expected
    drawn = svg_text(samples["varied"], decisions=True)
    assert {key for key in drawn if "arrow" in key} == {f"arrow-{n}" for _, n, _ in expected}


def test_zones_have_no_decisions_to_draw(samples):
    with pytest.raises(InputError, match="records no decisions"):
        draw_tree(samples["zones"], "svg", TreeOptions(decisions=True))


def test_a_steered_tree_keeps_its_numbers_and_shows_what_was_set_aside(samples):
    drawn = svg_text(samples["steered"])
    assert drawn["node-0"] == svg_text(samples["varied"])["node-0"]
    tree = load(samples["steered"].certificate.path).tree()
    aside = [(child, facts) for _, child, facts in tree.edges(data=True) if "zero_slacks" in facts]
    assert aside and networkx.is_arborescence(tree)
    for child, facts in aside:
        assert drawn[f"node-{child}"].endswith("open")
        assert drawn[f"edge-{child}"].startswith(f"x{facts['zero_slacks'][0]} = 0")


def test_a_fault_in_a_denominators_tree_is_drawn_there(samples, tmp_path):
    lines = read_lines(samples["example"].certificate.path)
    head = next(at for at, line in enumerate(lines) if "denominator" in line)
    lines[head + 1] = ["infeasible", [3], [1]]
    checked = checked_file(write_lines(tmp_path / "spoilt.jsonl", lines))
    drawn = svg_text(checked)
    assert "fails here" in drawn[f"node-{checked.failing_node}"]
    assert "denominator of Z" in drawn["notes"]


@pytest.mark.parametrize("look", [{}, {"direction": "right"}, {"style": "compact"}])
def test_no_label_overlaps_or_is_clipped(samples, look):
    for checked in samples.values():
        assert_tidy(lay_out_page(build_diagram(checked, TreeOptions(notation="user", **look))))


@pytest.mark.parametrize("name", ["large", "zones", "rejected"])
@pytest.mark.parametrize("options", [{}, {"max_nodes": 5}, {"depth": 2}, {"style": "compact"}])
def test_summaries_count_each_folded_node_once(samples, name, options):
    drawn, total = (
        svg_text(samples[name], **options),
        outline_of(samples[name].certificate).sizes[0],
    )
    summaries = [text for key, text in drawn.items() if key.startswith("summary")]
    folded = sum(int(re.search(r"([\d,]+) node", s)[1].replace(",", "")) for s in summaries)
    assert folded + sum(key.startswith("node") for key in drawn) == total
    assert f"summaries stand for {folded:,} of {total:,} nodes" in drawn["notes"]
    assert len(summaries) <= options.get("max_nodes", 64)


def test_summaries_count_every_efficient_solution(samples):
    boxes = build_diagram(samples["large"], TreeOptions()).boxes
    lines = [line.plain for box in boxes if box.kind == "folded" for line in box.lines]
    folded = sum(int(line.split()[0]) for line in lines if line.endswith("efficient"))
    drawn = sum(box.kind == "efficient" for box in boxes)
    assert folded + drawn == len(samples["large"].certificate.solutions)


def test_parts_of_a_tree(samples):
    checked = samples["large"]
    tree = load(checked.certificate.path).tree()
    top = next(n for n in tree if 5 < len(networkx.descendants(tree, n)) < 40)
    assert select(checked, TreeOptions(node=top)).shown == {top, *networkx.descendants(tree, top)}
    shallow = {number for number, depth in tree.nodes(data="depth") if depth <= 3}
    assert select(checked, TreeOptions(depth=3)).shown == shallow
    x = checked.certificate.solutions[0].x
    target = next(number for number, point in tree.nodes(data="x") if point == x)
    path = networkx.shortest_path(tree, 0, target)
    selection = select(checked, TreeOptions(path_to=x))
    assert {part.parent for part in selection.parts.values()} - {None, target} == set(path[:-1])
    data = json.loads(draw_tree(checked, "json", TreeOptions(path_to=x)))
    assert [node["id"] for node in data["nodes"]] == path


def test_one_zone_and_the_path_to_a_solution_in_it(samples):
    checked = samples["zones"]
    assert svg_text(checked, zone=2)["notes"].startswith("Zone 2 of ")
    x = checked.certificate.solutions[3].x
    assert any(f"x = {shown(x)} Z" in text for text in svg_text(checked, path_to=x).values())


def test_unproved_figures_are_marked_in_every_text_format(samples):
    for name, mark in ("steered", "INCOMPLETE"), ("rejected", "REJECTED"):
        for format in "svg", "tex", "dot", "json", "graphml":
            assert mark in str(draw_tree(samples[name], format))
    assert "efficient" not in svg_text(samples["steered"])["legend"]


def test_a_folded_tree_still_points_at_the_failing_node(samples, tmp_path):
    number = spoil_cut(samples["large"].certificate.path, tmp_path / "spoilt.jsonl")
    drawn = svg_text(checked_file(tmp_path / "spoilt.jsonl"))
    assert f"at node {number}" in drawn["mark"]
    assert [key for key, text in drawn.items() if "fails here" in text] == [f"node-{number}"]


def test_graphml_and_json_hold_the_whole_tree(samples):
    tree = load(samples["large"].certificate.path).tree()
    data = json.loads(draw_tree(samples["large"], "json"))
    from_json = networkx.node_link_graph(data, edges="edges")
    source = io.BytesIO(draw_tree(samples["large"], "graphml"))
    from_graphml = networkx.read_graphml(source, node_type=int)
    assert set(from_json.edges) == set(from_graphml.edges) == set(tree.edges)
    z = list(map(str, tree.nodes[0]["z"]))
    assert from_json.nodes[0]["z"] == json.loads(from_graphml.nodes[0]["z"]) == z


def test_odd_names_come_out_as_text(samples):
    options = TreeOptions(notation="user")
    dot = pygraphviz.AGraph(string=draw_tree(samples["odd"], "dot", options))
    for svg in draw_tree(samples["odd"], "svg", options), dot.draw(format="svg", prog="dot"):
        texts = ElementTree.fromstring(svg).iter(f"{SVG}text")
        text = " ".join("".join(line.itertext()) for line in texts)
        assert all(name in text for name in ODD_NAMES + ODD.objective_names)
    graph = networkx.read_graphml(io.BytesIO(draw_tree(samples["odd"], "graphml")))
    assert tuple(json.loads(graph.graph["variables"])) == ODD_NAMES


def test_inline_nodes_carry_their_numbers(samples):
    svg, nodes = inline_tree(samples["large"], max_nodes=30)
    assert sorted(map(int, re.findall(r'data-node="(\d+)"', svg))) == sorted(nodes)


def test_a_very_long_number_is_broken_and_cut_short():
    lines = wrap(math("7" * 100_000), 170)
    assert len(lines) == 8 and lines[-1].plain.endswith("…")
    assert max(map(fonts.width_of, lines)) < 250


def test_a_machine_without_fonts_draws_the_same(samples, tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>", encoding="utf-8")
    environment = {**os.environ, "FONTCONFIG_FILE": str(tmp_path / "fonts.conf"), "PATH": ""}
    path, output = samples["example"].certificate.path, tmp_path / "tree.png"
    command = [sys.executable, "-m", "moilfp_verify", "render", path, "-o", output]
    assert subprocess.run(command, env=environment, capture_output=True).stderr == b""
    assert output.read_bytes() == draw_tree(samples["example"], "png")


def test_pdf_fits_the_width_and_has_no_type_3_font(samples):
    pdf = draw_tree(samples["example"], "pdf", room=Room(200, 700))
    assert 170 < float(re.search(rb"/MediaBox \[ 0 0 (\S+)", pdf)[1]) <= 200
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf


def _pdflatex(source, folder):
    (folder / "figure.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "figure.tex"]
    run = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
    )
    assert run.returncode == 0, run.stdout[-1500:]
    log = (folder / "figure.log").read_text(errors="replace", encoding="utf-8")
    assert "Missing character" not in log and "Overfull \\hbox" not in log
    return log


@pytest.mark.system
@pytest.mark.parametrize("name", ["example", "varied", "odd", "zones", "steered", "rejected"])
def test_tikz_compiles(samples, name, tmp_path):
    options = TreeOptions(notation="user", decisions=name != "zones", standalone=True)
    _pdflatex(draw_tree(samples[name], "tex", options), tmp_path)
    fragment = draw_tree(samples[name], "tex", replace(options, standalone=False))
    start = r"\documentclass[twocolumn]{article}\usepackage{tikz}\begin{document}"
    figure = f"\\begin{{figure}}\n{fragment}\\caption{{A tree}}\\end{{figure}}"
    assert "too large" not in _pdflatex(f"{start}{figure}\\end{{document}}", tmp_path)


@pytest.mark.system
@pytest.mark.parametrize(("width", "points"), [("1in", 72.27), (r"0.5\textwidth", 172.5)])
def test_tikz_keeps_within_the_width(samples, width, points, tmp_path):
    fragment = draw_tree(samples["large"], "tex", room=Room.of(width, None, latex=True))
    start = r"\documentclass{article}\usepackage{tikz}\begin{document}\setbox0\hbox{%"
    log = _pdflatex(f"{start}\n{fragment}}}\\typeout{{W=\\the\\wd0}}x\\end{{document}}", tmp_path)
    assert 0.7 * points < float(re.search(r"W=([\d.]+)pt", log)[1]) <= points
    assert "moilfp Warning" not in log


@pytest.mark.system
@pytest.mark.parametrize("name", ["example", "varied"])
def test_svg_looks_like_png_outside_a_browser(samples, name):
    """In a font of the machine's own, the ink would lie elsewhere."""
    options = TreeOptions(legend=False)  # PNG sets its "ffi" as a ligature
    png, svg = (draw_tree(samples[name], format, options) for format in ("png", "svg"))
    expected = Image.open(io.BytesIO(png)).convert("L")
    command = ["rsvg-convert", "-b", "white", "-w", str(expected.width), "-h", str(expected.height)]
    converted = subprocess.check_output(command, input=svg.encode())
    drawn = Image.open(io.BytesIO(converted)).convert("L")
    for one, other in itertools.permutations((drawn, expected)):
        stray = ImageChops.subtract(other.filter(ImageFilter.MinFilter(7)), one)
        assert stray.getextrema()[1] < 128
