"""Words and mathematics, written once and set as plain text, LaTeX, HTML or Markdown."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

from moilfp_verify.certificate.records import Zone
from moilfp_verify.certificate.setting import Setting
from moilfp_verify.certificate.status import zone_limits
from moilfp_verify.certificate.steps import Bound, Edge
from moilfp_verify.figures.escaping import (
    MATH_SIGNS,
    escape_dot,
    escape_html,
    escape_latex,
    escape_markdown,
    printable,
)
from moilfp_verify.model.normal import Row, negated
from moilfp_verify.model.numbers import Number

__all__ = [
    "Notation",
    "Text",
    "escape_dot",
    "escape_html",
    "escape_latex",
    "escape_markdown",
    "index_set",
    "join",
    "linear",
    "math",
    "number",
    "printable",
    "relation",
    "symbol",
    "vector",
    "words",
]

Style = Literal["words", "bold", "math", "italic", "sub", "sup"]

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_LATEX_MATH = str.maketrans({**MATH_SIGNS, "{": r"\{", "}": r"\}", "…": r"\dots "})
_HTML_TAGS = {"bold": "b", "italic": "i", "sub": "sub", "sup": "sup"}


class Run(NamedTuple):
    text: str
    style: Style


@dataclass(frozen=True)
class Text:
    """Add Texts and strings with +. A string is words, and is escaped wherever it goes."""

    runs: tuple[Run, ...] = ()

    def __add__(self, other: "Text | str") -> "Text":
        return Text(self.runs + _as_text(other).runs)

    def __radd__(self, other: str) -> "Text":
        return words(other) + self

    def __bool__(self) -> bool:
        return any(run.text for run in self.runs)

    @property
    def plain(self) -> str:
        tables = {"sub": _LOWERED, "sup": _RAISED}
        return "".join(text.translate(tables.get(style, {})) for text, style in self.runs)

    @property
    def markdown(self) -> str:
        return escape_markdown(self.plain)

    @property
    def html(self) -> str:
        return "".join(
            f"<{tag}>{escape_html(text)}</{tag}>"
            if (tag := _HTML_TAGS.get(style))
            else escape_html(text)
            for text, style in self.runs
        )

    @property
    def latex(self) -> str:
        """For text mode: the mathematics comes with its own dollar signs."""
        parts = []
        for in_words, runs in groupby(self.runs, lambda run: run.style in ("words", "bold")):
            source = "".join(map(_latex_run, runs))
            parts.append(source if in_words else _latex_formula(source))
        return "".join(parts)


def _latex_run(run: Run) -> str:
    if run.style in ("words", "bold"):
        source = escape_latex(run.text)
        return source if run.style == "words" else rf"\textbf{{{source}}}"
    source = run.text.translate(_LATEX_MATH)
    return {"sub": f"_{{{source}}}", "sup": f"^{{{source}}}"}.get(run.style, source)


def _latex_formula(source: str) -> str:
    # An operator beside words or at a line's end needs an empty operand to get its spacing.
    before = "{}" if source.startswith(" ") else ""
    after = "{}" if source.endswith((" ", "+", "-")) else ""
    return f"${before}{' '.join(source.split())}{after}$" if source.strip() else source


def _as_text(part: Text | str) -> Text:
    return part if isinstance(part, Text) else words(part)


def words(text: str, *, bold: bool = False) -> Text:
    return Text((Run(printable(text), "bold" if bold else "words"),))


def math(signs: str) -> Text:
    """Digits, brackets and operators of our own, such as " ≥ 1". Never a user's text."""
    return Text((Run(signs, "math"),))


def symbol(letter: str, sub: int | str | None = None, sup: int | str | None = None) -> Text:
    """A letter of our own in italics, such as x₅ or γ¹."""
    scripts = Run("" if sub is None else str(sub), "sub"), Run(str(sup or ""), "sup")
    return Text((Run(letter, "italic"), *(run for run in scripts if run.text)))


def join(separator: Text | str, parts: Iterable[Text | str]) -> Text:
    runs: list[Run] = []
    for at, part in enumerate(parts):
        runs += (_as_text(separator).runs if at else ()) + _as_text(part).runs
    return Text(tuple(runs))


def number(value: Number) -> Text:
    return math(str(value).replace("-", "−"))


def relation(sign: str) -> Text:
    """One of <=, >=, <, > and =, with its spaces."""
    return math(" " + {"<=": "≤", ">=": "≥"}.get(sign, sign) + " ")


def vector(values: Iterable[Number]) -> Text:
    return math("(") + join(math(", "), map(number, values)) + math(")")


def index_set(indices: Iterable[int]) -> Text:
    members = sorted(indices)
    return math("{") + join(math(", "), map(number, members)) + math("}") if members else math("∅")


def linear(coefficients: Sequence[Number], names: Sequence[Text], constant: Number = 0) -> Text:
    """Such as 2x₁ − x₂ + 3."""
    terms = [(a, _term(max(a, -a), name)) for a, name in zip(coefficients, names, strict=True) if a]
    if constant or not terms:
        terms.append((constant, number(max(constant, -constant))))
    (first, text), *rest = terms
    signed = (math(" − " if a < 0 else " + ") + term for a, term in rest)
    return join(Text(), [math("−") + text if first < 0 else text, *signed])


def _term(size: Number, name: Text) -> Text:
    if size == 1:
        return name
    factor = number(size) if size.denominator == 1 else math(f"({size})")
    return factor + name if name.runs[0].style == "italic" else factor + " " + name


def name_text(name: str) -> Text:
    """A user's name: x12 is set as mathematics, anything else as it was written."""
    indexed = re.fullmatch(r"([A-Za-z])([0-9]*)", name)
    return symbol(indexed[1], indexed[2]) if indexed else words(name)


class Notation:
    """Names and conditions in the paper's notation or, with `user`, in the user's variables."""

    def __init__(self, setting: Setting, *, user: bool = False) -> None:
        self.setting, self.user = setting, user
        problem = setting.problem
        self.variables = [
            name_text(name) if user else symbol("x", j)
            for j, name in enumerate(problem.variable_names, 1)
        ]
        self.objectives = [
            name_text(objective.name) if user and objective.name else symbol("Z", i)
            for i, objective in enumerate(problem.objectives, 1)
        ]

    def slack(self, row: int) -> Text:
        """The paper's x_r. For r ≤ n it is the variable less its lower bound."""
        if row > self.setting.n:
            return symbol("x", row)
        name, lower = self.variables[row - 1], self.setting.root.lower[row - 1]
        return math("(") + linear([1], [name], -lower) + math(")") if lower else name

    def row(self, row: Row) -> Text:
        """a·x ≤ b, turned round where that saves minus signs."""
        turned = sum(a < 0 for a in row[:-1]) > sum(a > 0 for a in row[:-1])
        *left, right = negated(row) if turned else row
        return linear(left, self.variables) + relation(">=" if turned else "<=") + number(right)

    def bound(self, bound: Bound) -> Text:
        return self.variables[bound.variable] + relation(bound.relation) + number(bound.value)

    def slack_sum(self, rows: Sequence[int]) -> Text:
        return join(math(" + "), map(self.slack, sorted(rows))) or number(0)

    def conditions(self, edge: Edge) -> list[Text]:
        """What an edge adds: its bounds, or its cut."""
        if edge.kind != "cut":
            return [self.bound(bound) for bound in edge.bounds]
        if self.user:
            return [self.row(row) for row in edge.rows]
        zero = [self.slack_sum(edge.zero_slacks) + math(" = 0")] if edge.zero_slacks else []
        return [*zero, self.slack_sum(edge.slacks) + math(" ≥ 1")]

    def edge(self, edge: Edge) -> Text:
        return join(", ", self.conditions(edge))

    def zone(self, zone: Zone) -> list[Text]:
        """A zone's limits, in the user's senses."""
        limits = zone_limits(self.setting.problem, zone)
        return [self.objectives[i] + relation(sign) + number(value) for i, sign, value in limits]
