"""The terminal prompt of `moilfp solve --interactive`."""

import sys
import textwrap
from decimal import Decimal

from moilfp_verify.model.digits import number_text
from moilfp_verify.model.numbers import Number
from moilfp_verify.model.problem import Problem
from moilfp_verify.solver.paper.steering import Choice, Direction, Steer

QUESTION = "Keep which? Numbers, Enter for all, 'none', or 'go' to stop asking: "
MEANING_WIDTH = 90
FEW_VARIABLES = 12


def terminal_prompt(problem: Problem) -> Steer:
    """Asks on standard error, which leaves standard output to the result."""
    return _Prompt(problem)


class _Prompt:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.asking = problem, True

    def __call__(self, choice: Choice) -> list[int] | None:
        if self.asking:
            _say(_described(self.problem, choice))
        offered = {str(direction.number): direction.number for direction in choice.directions}
        while self.asking:
            words = _answer()
            if words in ([], ["all"]):
                return None
            if words == ["none"]:
                return []
            if words == ["go"]:
                self.asking = False
            elif all(word in offered for word in words):
                return [offered[word] for word in words]
            else:
                wrong = next(word for word in words if word not in offered)
                _say(f"{wrong[:40]!r} is not one of the directions {', '.join(offered)}.")
        return None


def _say(text: str, end: str = "\n") -> None:
    print(text, end=end, file=sys.stderr, flush=True)


def _answer() -> list[str]:
    """The words typed. The end of the input counts as 'go'."""
    try:
        _say(QUESTION, end="")
        line = sys.stdin.readline() if sys.stdin else ""
    except UnicodeDecodeError:
        return ["\N{REPLACEMENT CHARACTER}"]
    except OSError:  # the terminal has gone
        line = ""
    except KeyboardInterrupt:
        _say("")
        raise
    if not line or not sys.stdin.isatty():
        _say(line.strip())  # no terminal has echoed a newline
    return line.lower().replace(",", " ").split() if line else ["go"]


def _described(problem: Problem, choice: Choice) -> str:
    pairs = list(zip(problem.variable_names, choice.x, strict=True))
    x = [
        f"{name} = {number_text(value)}"
        for name, value in pairs
        if value or len(pairs) <= FEW_VARIABLES
    ]
    if len(x) < len(pairs):
        x.append("the others 0" if x else "every variable 0")
    z = (
        f"{name} = {number_text(value)}"
        for name, value in zip(problem.objective_names, choice.z, strict=True)
    )
    lines = ["", f"At {', '.join(x)}", f"   {', '.join(z)}"]
    for direction in choice.directions:
        meaning = textwrap.shorten(direction.meaning, MEANING_WIDTH, placeholder=" ...")
        lines.append(f"{direction.number:>5}  towards {meaning}")
        lines.append(f"{'':>7}{_effects(problem, direction)}")
    return "\n".join(lines)


def _effects(problem: Problem, direction: Direction) -> str:
    triples = zip(problem.objective_names, direction.effects, direction.rates, strict=True)
    return ", ".join(f"{name} {effect}{_rate(rate)}" for name, effect, rate in triples)


def _rate(rate: Number) -> str:
    """Long fractions are hard to compare at a glance."""
    if rate.denominator >= 100:
        return f" (~{Decimal(rate.numerator) / rate.denominator:+.3g})"
    return f" ({'+' * (rate > 0)}{number_text(rate)})" if rate else ""
