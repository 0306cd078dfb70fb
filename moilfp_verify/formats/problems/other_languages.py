"""Modelling languages that are recognised but not read, and how a model gets out of each."""

import re
from typing import NamedTuple

_ADD_OBJECTIVES = "that file has one objective, so add the others to it"


class _Language(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    signature: str
    """What starts a line in this language, and in none of those after it."""
    export: str


_LANGUAGES = (
    _Language(
        "Python",
        (".py", ".ipynb"),
        r"import\s+[A-Za-z_]|from\s+[\w.]+\s+import\s",
        "call moilfp_verify.solve on the model in that program, or have it save a problem file "
        "with write_problem; from_pyomo, from_pulp, from_gurobi and from_sympy take its objects",
    ),
    _Language(
        "Julia",
        (".jl",),
        r"using\s+JuMP\b",
        """export it with JuMP's write_to_file(model, "model.mof.json")""",
    ),
    _Language(
        "GAMS",
        (".gms",),
        r"(?i:\$(?:title|ontext)\b|[^\n]{0,500}=[elg]=|solve\s+\w+\s+(?:using|m..imizing)\b)",
        "export it as an LP file, with the solver CONVERT and its option CplexLP; "
        f"{_ADD_OBJECTIVES}, under 'Minimize multi-objectives'",
    ),
    _Language(
        "Zimpl",
        (".zpl",),
        r"subto\s+\w+\s*:",
        "export it with 'zimpl -t mps FILE', which writes one objective, or with PolySCIP's "
        "mult_zimpl_to_mop.py, which writes them all",
    ),
    _Language(
        "MiniZinc",
        (".mzn", ".fzn"),
        r"solve\s+(?:satisfy|m..imize|::)|array\s*\[[^\n]{1,200}\]\s*of\s"
        r"|var\s+(?:int|bool|\S{1,50}\.\.\S{1,50})\s*:",
        "export it with a MIP solver, as in 'minizinc --solver cplex --writeModel model.lp FILE'; "
        f"{_ADD_OBJECTIVES}, under 'Minimize multi-objectives'",
    ),
    _Language(
        "AMPL or MathProg",
        (".mod", ".ampl", ".run", ".nl"),
        r"(?:var|param)\s+\w[^\n]{0,500};",
        "state every objective with 'minimize', then export it as model.mps with "
        "'option presolve 0; write mmodel;'",
    ),
)


def export_advice(text: str, suffix: str) -> str | None:
    """For a file that could not be read."""
    found = [language for language in _LANGUAGES if suffix in language.suffixes] or [
        language
        for language in _LANGUAGES
        if re.search(rf"(?m)^[ \t]*+(?:{language.signature})", text[:100_000])
    ]
    if not found:
        return None
    return f"looks like a model in {found[0].name}, which is not read; {found[0].export}"
