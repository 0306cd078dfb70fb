"""Users' text, made to stay text in each output format."""

import html
import re
import unicodedata

_NAMES = "ss ae AE oe OE o O l L i pounds texteuro textdegree S dots"
_LATEX = {
    **{sign: "\\" + sign for sign in "#$%&{}"},
    # The default font encoding has no glyphs for these, or the wrong ones.
    **{sign: rf"\texttt{{\char{ord(sign)}}}" for sign in "\"'`^~"},
    "_": r"\_",
    "\\": r"\textbackslash{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    **{sign: rf"\{name}{{}}" for sign, name in zip("ßæÆœŒøØłŁı£€°§…", _NAMES.split(), strict=True)},
}
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma "
    "sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi "
    "Omega"
)
MATH_SIGNS = {
    "−": "-",
    "′": "'",
    **{
        sign: rf"\{name} "
        for sign, name in zip(
            "αβγδεζηθικλμνξπρςστυφχψωΓΔΘΛΞΠΣΥΦΨΩ≤≥≠∅∈×·→∞±∪∖",
            f"{_GREEK} le ge ne emptyset in times cdot to infty pm cup setminus".split(),
            strict=True,
        )
    },
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)
_SCRIPTS = {"<sub>": "_", "<super>": "^"}


def printable(text: str) -> str:
    """One line of composed characters, with nothing that XML or a terminal would act on."""
    return "".join(
        " " if char.isspace() else char if char.isprintable() else code_point(char)
        for char in unicodedata.normalize("NFC", text)
    )


def code_point(char: str) -> str:
    """What stands for a character that a format cannot show."""
    return f"[U+{ord(char):04X}]"


def escape_html(text: str) -> str:
    """For HTML, SVG and XML, in content or in a quoted attribute."""
    return html.escape(printable(text))


def escape_dot(text: str) -> str:
    """For the inside of a quoted DOT label, where Graphviz reads entities too."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")


def escape_markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&#~$])", r"\\\1", printable(text))


def escape_latex(text: str) -> str:
    """ASCII for text mode that pdflatex sets with no package loaded."""
    text = printable(text)
    # A pair of braces keeps "--" from becoming a dash.
    return "".join(
        "-{}" if text[at : at + 2] == "--" else _latex_character(char)
        for at, char in enumerate(text)
    )


def with_latex_glyphs(text: str) -> str:
    """Name by its code point each character that `escape_latex` cannot set."""
    return "".join(
        code_point(char) if code_point(char) in _latex_character(char) else char for char in text
    )


def _latex_character(char: str) -> str:
    if char in _LATEX:
        return _LATEX[char]
    if char.isascii():
        return char
    if char in MATH_SIGNS:
        return rf"\ensuremath{{{MATH_SIGNS[char].strip()}}}"
    base, *marks = list(unicodedata.normalize("NFKD", char))
    script = _SCRIPTS.get(unicodedata.decomposition(char).partition(" ")[0])
    if script and base.isascii() and base.isalnum() and not marks:
        return rf"\ensuremath{{{{}}{script}{{{base}}}}}"
    if base in MATH_SIGNS and not marks:
        return _latex_character(base)
    if base.isascii() and base.isalpha() and all(mark in _ACCENTS for mark in marks):
        letter = r"\i" if base == "i" and marks and marks[0] < "\u0323" else base
        for mark in marks:
            letter = f"\\{_ACCENTS[mark]}{{{letter}}}"
        return letter
    return f"{{{code_point(char)}}}"
