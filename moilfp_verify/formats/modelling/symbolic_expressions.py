"""sympy expressions as linear forms and ratios."""

from collections.abc import Iterator, Mapping
from typing import Any

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement

from moilfp_verify.errors import InputError
from moilfp_verify.formats.modelling.float_reader import FloatReader
from moilfp_verify.formats.modelling.symbolic_assumptions import assumed_range, check_shape
from moilfp_verify.model.algebra import CONSTANT, MAX_NESTING, Product, Quotient, summed
from moilfp_verify.model.decimals import Decimals, is_float_type
from moilfp_verify.model.numbers import Number, exact, nearby_fraction, shorten
from moilfp_verify.model.validation import MAX_NONZEROS, check_size, checked_name

Indices = Mapping[Any, Any]
"""The value of each index of the sums around an expression."""


def is_variable(expression: Any) -> bool:
    return isinstance(expression, sympy.Symbol | sympy.Indexed) and _table(expression) is None


def _table(expression: Any) -> Any:
    """The array or matrix of which this is an entry, at an index that is still a symbol."""
    if isinstance(expression, sympy.Indexed | MatrixElement):
        base = expression.args[0]
        return base if isinstance(base, sympy.NDimArray | sympy.MatrixBase) else None
    return None


class ExpressionReader:
    def __init__(self, decimals: Decimals, floats: FloatReader) -> None:
        self._decimals, self._floats = decimals, floats
        self.symbols: dict[str, Any] = {}
        self._elements: dict[tuple[Any, Any], str] = {}  # sympy is slow to make and name one
        self.summed_over: set[Any] = set()

    def name(self, symbol: Any) -> str:
        if not is_variable(symbol):
            raise InputError(f"expected a sympy Symbol, not {shorten(symbol)}")
        name = checked_name(str(symbol.name))
        if self.symbols.setdefault(name, symbol) != symbol:
            raise InputError(f"two different symbols are named {shorten(name)}")
        if isinstance(symbol, sympy.Indexed):
            check_shape(symbol)
        check_size(variables=len(self.symbols))
        return name

    def as_meant(self, given: Any, value: Number) -> Number:
        """sympy keeps x/3 exact, so a float that looks like 1/3 is the user's own number."""
        if not is_float_type(type(given)):
            return value
        return self._decimals.read(value) if nearby_fraction(value) else self._floats.number(given)

    def quotient(self, expression: Any, at: Indices | None = None, depth: int = 0) -> Quotient:
        """Indices are looked up on the way down, since substituting would copy each table."""
        at, depth = at or {}, depth + 1
        if isinstance(expression, str):
            raise InputError("expected a sympy expression, not a string; parse_problem reads text")
        if depth > MAX_NESTING + 1:
            raise InputError(f"the expression is nested past the limit of {MAX_NESTING} levels")
        if not isinstance(expression, sympy.Basic) or expression.is_Number:
            return Quotient({CONSTANT: self.as_meant(expression, exact(expression))})
        if isinstance(expression, sympy.Symbol | sympy.Idx) and expression in at:
            return self.quotient(at[expression])
        if (table := _table(expression)) is not None:
            return self.quotient(_entry(table, expression.args[1:], at), at, depth)
        if at and isinstance(expression, sympy.Indexed):
            key = expression.base, tuple(_index(i, at) for i in expression.indices)
            if key not in self._elements:
                self._elements[key] = self.name(expression.base[key[1]])
            return Quotient({self._elements[key]: 1})
        if is_variable(expression):
            return Quotient({self.name(expression): 1})
        if isinstance(expression, sympy.Sum):
            places = self._places(expression.limits, at)
            return summed(self.quotient(expression.function, place, depth) for place in places)
        if expression.is_Add:
            return summed(self.quotient(term, at, depth) for term in expression.args)
        if not expression.is_Mul and not (expression.is_Pow and expression.exp == -1):
            if at:  # such as 2**i, or a Piecewise on the index
                return self.quotient(expression.subs(at), None, depth)
            raise InputError(f"{shorten(expression)} is not linear with rational coefficients")
        product = Product()
        for factor in sympy.Mul.make_args(expression):
            if factor.is_Pow and factor.exp == -1:
                product.divide(self.quotient(factor.base, at, depth))
            else:
                product.multiply(self.quotient(factor, at, depth))
        return product.result()

    def _places(self, limits: Any, at: Indices, count: int = 1) -> Iterator[Indices]:
        """sympy lists the outermost index last."""
        if not limits:
            yield at
            return
        index, *ends = limits[-1]
        if index not in self.summed_over:
            assumed_range(index)  # sympy sums over every value, even if the index is called odd
            self.summed_over.add(index)
        first, last = (_index(end, at) for end in ends)
        # sympy gives a sum that runs backwards the opposite sign, where a modeller means nothing.
        if not (first.is_Integer and last.is_Integer and last >= first - 1):
            raise InputError(
                f"the Sum over {index} runs from {first} to {last}, not upwards between integers"
            )
        if (count := count * int(last - first + 1)) > MAX_NONZEROS:
            raise InputError(f"the Sum over {index} is past the limit of {MAX_NONZEROS:,} terms")
        for value in range(first, last + 1):
            yield from self._places(limits[:-1], {**at, index: sympy.Integer(value)}, count)


def _index(index: Any, at: Indices) -> Any:
    return at[index] if index in at else index.xreplace(at)


def _entry(table: Any, indices: Any, at: Indices) -> Any:
    place = tuple(_index(index, at) for index in indices)
    if len(place) != len(table.shape) or not all(
        i.is_Integer and 0 <= i < size for i, size in zip(place, table.shape, strict=True)
    ):
        raise InputError(f"an array of shape {table.shape} has no entry {list(place)}")
    return table[place]
