"""Pyomo's expression trees as linear forms and ratios.

Pyomo's own linear representation computes in floats, so the tree is walked here, exactly.
"""

import math
from fractions import Fraction
from typing import Any

from pyomo.core import expr as nodes
from pyomo.environ import value

from moilfp_verify.errors import InputError
from moilfp_verify.formats.modelling.collecting import Collector
from moilfp_verify.formats.modelling.pyomo_components import is_kernel
from moilfp_verify.model.algebra import CONSTANT, Product, Quotient, is_constant, summed
from moilfp_verify.model.notes import some
from moilfp_verify.model.numbers import MAX_DIGITS, Number, exact, shorten

_ARITHMETIC = (
    nodes.SumExpression,
    nodes.ProductExpression,
    nodes.DivisionExpression,
    nodes.NegationExpression,
    nodes.PowExpression,
)


class ExpressionReader:
    """Hands each variable to the collector when it is first met."""

    def __init__(self, collector: Collector) -> None:
        self._collector = collector
        self.names: dict[int, str] = {}
        self.open_ended: list[str] = []
        # Variables and named expressions, by identity. They last as long as the model.
        self._known: dict[int, Quotient] = {}
        self._walker = nodes.StreamBasedExpressionVisitor(
            initializeWalker=lambda root: self._enter(None, root, 0),
            beforeChild=self._enter,
            exitNode=self._combine,
        )

    def quotient(self, expression: Any) -> Quotient:
        found: Quotient = self._walker.walk_expression(expression)
        return found

    def limit(self, end: Any) -> Number | float | None:
        """An end of a constraint's range."""
        if end is None:
            return None
        if (rough := _value(end)) in (math.inf, -math.inf):
            return float(rough)
        if (constant := _constant(self.quotient(end))) is None:
            raise InputError("the ends of a range must be constant")
        return constant

    def _enter(self, parent: Any, node: Any, position: int) -> tuple[bool, Quotient | None]:
        """Whether to descend into the node, and otherwise its value."""
        if known := self._known.get(id(node)):
            return False, known
        if isinstance(node, _ARITHMETIC):
            return True, None
        if isinstance(node, str) or getattr(node, "is_indexed", bool)():
            raise InputError(f"expected one Pyomo expression, not {shorten(str(node))}")
        if not hasattr(node, "is_variable_type"):
            return False, Quotient({CONSTANT: self._collector.number(node)})
        if node.is_variable_type() and node.is_numeric_type():
            if (name := node.name) is None:
                raise InputError("a variable belongs to no block; add it to the model")
            self.names[id(node)] = name
            with self._collector.at(f"variable {some([name])}"):
                return False, self._known.setdefault(id(node), self._variable(name, node))
        if node.is_named_expression_type():
            return True, None
        if not node.is_numeric_type() or not node.is_fixed():
            raise InputError(f"{shorten(str(node))} is not linear")
        return False, Quotient({CONSTANT: self._collector.number(_value(node))})

    def _variable(self, name: str, variable: Any) -> Quotient:
        integer = _is_integer(variable)
        try:
            lower, upper = variable.bounds
        except ValueError:
            raise InputError("a bound has no value") from None
        self._collector.add_variable(name, lower, upper, integer=integer)
        if not variable.fixed:
            if not integer and not is_kernel(variable) and _has_open_end(variable):
                self.open_ended.append(name)
            return Quotient({name: 1})
        column = self._collector.draft.columns[name]
        fixed = self._collector.number(_value(variable))
        column.narrow(fixed, fixed)
        if column.lower != column.upper or (integer and fixed % 1):
            raise InputError(f"is fixed at {variable.value}, outside its domain or bounds")
        return Quotient({CONSTANT: fixed})

    def _combine(self, node: Any, parts: list[Quotient]) -> Quotient:
        if node.is_named_expression_type():
            return self._known.setdefault(id(node), parts[0])
        try:
            if isinstance(node, nodes.SumExpression):
                return summed(parts)
            if isinstance(node, nodes.PowExpression):
                return self._power(node, *parts)
            product = Product(-1 if isinstance(node, nodes.NegationExpression) else 1)
            product.multiply(parts[0])
            if isinstance(node, nodes.DivisionExpression):
                product.divide(parts[1])
            elif parts[1:]:
                product.multiply(parts[1])
            return product.result()
        except InputError as error:
            raise InputError(f"{shorten(str(node))}: {error}") from None

    def _power(self, node: Any, base: Quotient, exponent: Quotient) -> Quotient:
        number, power = _constant(base), _constant(exponent)
        if power in (1, -1):
            product = Product()
            (product.multiply if power == 1 else product.divide)(base)
            return product.result()
        if number is None or power is None:
            raise InputError("a power is not linear")
        if number and isinstance(power, int) and abs(power) <= MAX_DIGITS:
            return Quotient({CONSTANT: exact(Fraction(number) ** power)})
        return Quotient({CONSTANT: self._collector.number(_value(node))})


def _is_integer(variable: Any) -> bool:
    if is_kernel(variable):
        return bool(variable.is_integer())
    start, _, step = variable.domain.get_interval()
    if step not in (0, 1) or (step and start is not None and start % 1):
        raise InputError("its domain is neither a range of integers nor an interval")
    return bool(step)


def _has_open_end(variable: Any) -> bool:
    return any(end is not None and end not in variable.domain for end in variable.bounds)


def _constant(part: Quotient) -> Number | None:
    return part.above.get(CONSTANT, 0) if part.below is None and is_constant(part.above) else None


def _value(node: Any) -> Any:
    try:
        found = value(node, exception=False)
    except (ArithmeticError, ValueError):
        found = None
    if found is None:
        raise InputError(f"{shorten(str(node))} has no value")
    return found
