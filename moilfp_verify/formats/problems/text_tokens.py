"""The text format, cut into statements of tokens."""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import NamedTuple

from moilfp_verify.errors import InputError
from moilfp_verify.formats.problems.term_runs import TermRuns
from moilfp_verify.model.algebra import Terms
from moilfp_verify.model.names import KEYWORDS, NAME, tidy
from moilfp_verify.model.numbers import Number, shorten
from moilfp_verify.model.validation import RELATIONS, checked_name

_TOKEN = re.compile(
    rf"""[\s\u200b\u2060\ufeff]*+(?:
      (?P<double_slash>(?<=[\w)])//(?=[\w(]))
    | (?P<comment>(?:\.\s*+)?(?:\#|//|\Z))
    | (?P<comma_number>[0-9]++,[0-9]++)
    | (?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+−]?[0-9]++)?)
    | (?P<heading>(?i:subject\s++to\b|such\s++that\b|s\.\s?t\b\.?))
    | (?P<binary>(?:∈|in)\s*+\{{\s*+0\s*+,\s*+1\s*+\}})
    | (?P<member>∈)
    | (?P<name>{NAME})
    | (?P<quoted>"(?:[^"\\]++|\\.)*+"|“[^”]*+”)
    | (?P<relation><=|=<|>=|=>|==|[=≤≥⩽⩾≦≧])
    | (?P<power>\^|\*\*)
    | (?P<sign>.)
    )""",
    re.VERBOSE,
)
# No keyword holds a digit, an underscore or an index.
RUNS = TermRuns(
    coefficient=r"\d{1,30}+(?:\.\d{1,30}+|/[1-9]\d{0,30}+)?+",
    name=r"(?=[A-Za-z]*+[\d_\[])[A-Za-z_]\w{0,200}+(?:\[[\w,]{1,200}+\])?+",
    follows="[-+<>=]",
)
_SIGNS = {
    **{sign: sign for sign in "+-*/():,;"},
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("×·⋅∗", "*"),
    **dict.fromkeys("⁄∕÷", "/"),
    "∞": "infinity",
}
_HINTS = {
    **dict.fromkeys("<>", "strict inequalities are not supported; write <= or >="),
    **dict.fromkeys("≠!", "'not equal' is not supported"),
    **dict.fromkeys('"“', "this quote is not closed"),
    "\\": "comments start with #; for an LP file, give --problem-format lp",
}
_SET = re.compile(r"\s*+(?:(?P<natural>[Nℕ](?:_?0|₀)?|[Zℤ][_^]?[+⁺₊])|[Zℤ])(?![\w^*⁺₊+-])")
NATURAL = "in N"
QUOTE_IT = "as a name it needs double quotes"
_DECLARING = {"problem", "variables", "integer", "binary", "free"}
_UNFINISHED = {"+", "-", "*", "/", ":", "relation"}
_IN_PARENTHESES = ("(", "number", ")")
_NUMBERED = "this looks like the number of an equation; remove it, or write * for a product"


class Token(NamedTuple):
    """One of kind "terms" stands for several terms, which it holds ready."""

    kind: str
    text: str
    line: int
    column: int
    terms: Terms | None = None

    def error(self, cause: object) -> InputError:
        return InputError(f"line {self.line}, column {self.column}: {cause}")


def _classify(kind: str, text: str) -> tuple[str, str]:
    if kind == "name":
        name = checked_name(tidy(text))
        return KEYWORDS.get(name.lower(), "name"), name
    if kind == "sign":
        if text not in _SIGNS:
            hint = "a name with other signs than letters, digits and _ needs double quotes"
            raise InputError(_HINTS.get(text, f"unexpected {text!r}; {hint}"))
        return _SIGNS[text], text
    if kind == "relation":
        return kind, RELATIONS[text]
    if kind == "quoted":
        try:
            name = json.loads(text, strict=False) if text[0] == '"' else text[1:-1]
        except ValueError:
            raise InputError("a backslash between quotes is written twice") from None
        return "name", checked_name(name)
    if kind == "comma_number":
        raise InputError(
            f"{shorten(text)} has a comma; write a decimal point, and no thousands separator"
        )
    if kind == "double_slash":
        raise InputError("divide with one /, or put a space before a // comment")
    if kind == "power":
        raise InputError("powers are not linear")
    return kind, text


def _line_tokens(
    line: str, number: int, known: dict[str, tuple[str, str]], parse: Callable[[str], Number]
) -> list[Token]:
    tokens, end = list[Token](), 0
    while (match := _TOKEN.match(line, end)) and (group := match.lastgroup or "") != "comment":
        text, end = match[group], match.end()
        column = end - len(text) + 1
        if group == "member" or (text == "in" and _is_after_a_subject(tokens)):
            token, end = _membership(line, end, Token(group, text, number, column))
            tokens.append(token)
            continue
        if text not in known:
            try:
                known[text] = _classify(group, text)
            except InputError as error:
                raise Token(group, text, number, column).error(error) from None
        kind, meaning = known[text]
        tokens.append(Token(kind, meaning, number, column))
        if kind == "name" and (run := RUNS.read(line, end, parse)):
            terms, after = run
            text = line[end:after].lstrip()
            tokens.append(Token("terms", text, number, after - len(text) + 1, terms))
            end = after
    return tokens


def _is_after_a_subject(tokens: list[Token]) -> bool:
    """Elsewhere `in` is a name like any other, as in `variables out in`."""
    before = [token.kind for token in takewhile(lambda t: t.kind != ";", reversed(tokens))]
    return before[:1] == ["name"] and {*_DECLARING, "continuous"}.isdisjoint(before)


def _membership(line: str, start: int, sign: Token) -> tuple[Token, int]:
    """`in N` and `in Z` declare integers. Gives that keyword's token, and where it ends."""
    if not (match := _SET.match(line, start)):
        raise sign.error(
            f"after {sign.text!r}, the set is {{0, 1}}, N or Z; write any other as bounds, "
            "such as 0 <= x <= 5"
        )
    return sign._replace(kind="integer", text=NATURAL if match["natural"] else "in Z"), match.end()


@dataclass
class _Pending:
    """A statement that the next line may continue."""

    tokens: list[Token]
    indent: int = 0
    depth: int = 0
    whole: bool = False  # it could end here: an objective, or a row with its relation
    declares: bool = False
    extended: bool = False  # it was whole, and then took a line that starts with a sign

    def take(self, tokens: list[Token]) -> None:
        kinds = [token.kind for token in tokens]
        self.indent = self.indent or tokens[0].column
        self.depth += kinds.count("(") - kinds.count(")")
        self.whole = self.whole or "relation" in kinds or "sense" in kinds
        self.declares = self.declares or not _DECLARING.isdisjoint(kinds)
        self.tokens += tokens

    def continues_with(self, tokens: list[Token]) -> bool:
        first, last = tokens[0], self.tokens[-1]
        if self.depth > 0 or last.kind in _UNFINISHED or (last.kind == "," and not self.whole):
            return True
        if first.kind in ("*", "/", "relation") or last.kind == "sense":
            return True
        if first.kind not in ("+", "-") or first.column <= self.indent or last.kind in ",;":
            return False
        if self.declares or not self.whole:
            return not self.declares
        if all(token.kind != "relation" for token in tokens):
            self.extended = True
            return True
        if self.extended:
            raise first.error(
                "it is unclear where this constraint starts; end the statement before it with ;"
            )
        return False


def statements(text: str, parse: Callable[[str], Number]) -> Iterator[list[Token]]:
    """Lines, joined where one continues another. Each list ends with a token of kind "end"."""
    known: dict[str, tuple[str, str]] = {}
    pending = _Pending([])
    for number, line in enumerate(text.split("\n"), 1):
        tokens = _line_tokens(line, number, known, parse)
        heading = _heading_length(tokens)
        if tokens and pending.tokens and (heading or not pending.continues_with(tokens)):
            yield _ended(pending.tokens)
            pending = _Pending([])
        tokens = tokens[heading:]
        if len(tokens) > 1 and all(token.kind == "-" for token in tokens):
            raise tokens[0].error("a line of dashes; write a ratio as (a)/(b), a comment after #")
        if tokens:
            _refuse_equation_number(tokens, starts=not pending.tokens)
            pending.take(tokens)
    if pending.tokens:
        yield _ended(pending.tokens)


def _heading_length(tokens: list[Token]) -> int:
    """How many tokens at the start of a line, such as `subject to:`, only head what follows."""
    if not tokens or tokens[0].kind != "heading":
        return 0
    length = 2 if tokens[1:] and tokens[1].kind == ":" else 1
    if tokens[0].text.isalpha() and tokens[length:] and tokens[length].kind in ("+", "-"):
        # In `end - start <= 5` the first word is meant as a variable.
        raise tokens[0].error(f"{tokens[0].text!r} is a keyword; {QUOTE_IT}")
    return length


def _refuse_equation_number(tokens: list[Token], *, starts: bool) -> None:
    """The (2) of `(2) x + y <= 4` or of `x + y <= 4 (2)` would be read as a factor."""
    head, tail = (tuple(token.kind for token in part) for part in (tokens[:4], tokens[-4:]))
    dotted = head[0] == "number" and tokens[0].text.endswith(".")
    length = 3 if head[:3] == _IN_PARENTHESES else int(dotted)
    if starts and length and head[length:] and head[length] not in ("*", "/", "relation"):
        raise tokens[0].error(_NUMBERED)
    if tail[1:] == _IN_PARENTHESES and tail[0] in ("number", ")"):
        raise tokens[-3].error(_NUMBERED)


def _ended(tokens: list[Token]) -> list[Token]:
    last = tokens[-1]
    return [*tokens, Token("end", "", last.line, last.column + len(last.text))]
