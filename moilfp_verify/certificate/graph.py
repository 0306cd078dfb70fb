"""The search as a networkx arborescence. docs/figures.md lists the attributes, which are public."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import networkx
from sympy import Rational

from moilfp_verify.certificate.outline import outline_of
from moilfp_verify.certificate.reader import Certificate
from moilfp_verify.certificate.status import Statuses, values_at, zone_limits
from moilfp_verify.certificate.steps import Edge
from moilfp_verify.certificate.walk import Visit, walk
from moilfp_verify.model.numbers import Number
from moilfp_verify.model.problem import Problem


def build_graph(
    certificate: Certificate, zone: int | None = None, *, only: Collection[int] | None = None
) -> Any:
    """The search tree, one zone's, or the part that holds the nodes `only`."""
    outline, problem = outline_of(certificate), certificate.problem
    if only is None:
        roots = [0] if zone is None else outline.zone_roots(zone)
        spans = [range(root, root + outline.sizes[root]) for root in roots]
        only = spans[0] if len(spans) == 1 else {0}.union(*spans)
    graph = networkx.DiGraph(
        root=min(only), variables=problem.variable_names, objectives=problem.objective_names
    )
    if outline.has_common_root and 0 in only:
        graph.add_node(0, kind="root", status="root", depth=0)
    statuses = Statuses(certificate)
    found_at: dict[tuple[Number, ...] | None, int] = {}
    for visit in walk(certificate, zone):
        if visit.decision and visit.decision.added:
            found_at[visit.x] = visit.number
        if visit.number in only:
            graph.add_node(visit.number, status=statuses.of(visit), **_facts(problem, visit))
            if visit.parent in graph:
                graph.add_edge(visit.parent, visit.number, **_edge_facts(visit.edge))
        if visit.decision:
            _link_decision(graph, visit, found_at)
    return graph


def _facts(problem: Problem, visit: Visit) -> dict[str, Any]:
    facts: dict[str, Any] = {
        "kind": visit.kind,
        "depth": visit.depth,
        "tree": visit.tree,
        "position": visit.position,
        "zone": visit.zone,
        "tight": visit.tight,
        "H": visit.H,
        "kept": visit.step.kept,
    }
    if visit.goal.zone is not None and visit.edge and visit.edge.kind == "zone":
        facts["limits"] = tuple(
            (i + 1, relation, _rational(value))
            for i, relation, value in zone_limits(problem, visit.goal.zone)
        )
    if visit.x is not None:
        values = values_at(problem, visit.x)
        facts |= {"x": _rationals(visit.x), "z": values and _rationals(values)}
    if decision := visit.decision:
        facts["added"] = decision.added
        if decision.dominated_by is None:
            facts["evicted"] = tuple(map(_rationals, decision.evicted))
        else:
            facts["dominated_by"] = _rationals(decision.dominated_by)
    return {name: value for name, value in facts.items() if value is not None}


def _link_decision(
    graph: Any, visit: Visit, found_at: dict[tuple[Number, ...] | None, int]
) -> None:
    """Name the other party of each decision by its node as well."""
    assert visit.decision is not None
    evicted = tuple(found_at[x] for x in visit.decision.evicted if x in found_at)
    for number in evicted:
        if number in graph:
            graph.nodes[number]["evicted_by_node"] = visit.number
    if visit.number not in graph:
        return
    if visit.decision.added:
        graph.nodes[visit.number]["evicted_nodes"] = evicted
    elif visit.decision.dominated_by in found_at:
        graph.nodes[visit.number]["dominated_by_node"] = found_at[visit.decision.dominated_by]


def _edge_facts(edge: Edge | None) -> dict[str, Any]:
    if edge is None:
        return {"kind": "unreadable"}
    facts = {
        "kind": edge.kind,
        "bounds": tuple((j + 1, relation, value) for j, relation, value in edge.bounds),
        "slacks": edge.slacks,
        "zero_slacks": edge.zero_slacks,
        "rows": edge.rows,
    }
    return {name: value for name, value in facts.items() if value}


def _rational(value: Number) -> Any:
    return Rational(value.numerator, value.denominator)


def _rationals(values: Iterable[Number]) -> Sequence[Any]:
    return tuple(map(_rational, values))
