"""The package's own expressions."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._native import Engine, Tree
from ._question import Question, formula_of
from .errors import InputError, LimitError
from .options import Settings, engine

LARGEST_EXPONENT = 100_000


def _operator(kind: str, label: str = "", *, swapped: bool = False) -> Callable[[Expr, Any], Expr]:
    def apply(left: Expr, right: Any) -> Expr:
        if not isinstance(right, Expr | numbers.Number):
            return NotImplemented  # type: ignore[no-any-return]
        operands = [left._tree, tree_of(right)]
        return Expr(Tree.node(kind, label, operands[::-1] if swapped else operands))

    return apply


class Expr:
    """A formula, exactly as it is written. It comes from `parse`, `symbols` or `call`, and never changes.

    Arithmetic and `<` build larger ones, and simplify nothing. `==` asks whether two are written alike.

    >>> x, y = symbols("x y")
    >>> (call("sin", x) + 0.5) * y**2
    (sin(x) + 0.5)*y^2
    """

    def __init__(self, tree: Tree) -> None:
        if not isinstance(tree, Tree):
            raise InputError("an Expr is made by parse, symbols or call")
        self._tree = tree

    @property
    def kind(self) -> str:
        """What stands at the top.

        One of `number`, `decimal`, `variable`, `constant`, `negation`, `sum`, `difference`, `product`, `quotient`,
        `power`, `function`, `relation`, `definition` and `list`.
        """
        return self._tree.top()[0]

    @property
    def name(self) -> str | None:
        """That of a variable, a constant or a function, or the sign of a relation."""
        label = self._tree.top()[1]
        return label if label and isinstance(label, str) else None

    @property
    def value(self) -> Fraction | None:
        """That of a number or a decimal. A fraction is a quotient of two."""
        label = self._tree.top()[1]
        return Fraction(*label) if isinstance(label, tuple) else None

    @property
    def args(self) -> tuple[Expr, ...]:
        """The operands or arguments, from left to right."""
        return tuple(map(Expr, self._tree.top()[2]))

    def to(self, notation: str) -> str:
        """The formula as `text`, `unicode`, `latex`, `mathml`, `sexp`, `rpn`, `dot`, or code such as `c`."""
        return self._engine().print(self._tree, notation)

    def _engine(self) -> Engine:
        return engine(Settings(), False)

    def __repr__(self) -> str:
        return self.to("text")

    def _repr_latex_(self) -> str | None:
        try:
            return f"$\\displaystyle {self.to('latex')}$"
        except LimitError:
            return None

    def __eq__(self, other: object) -> bool:
        return self._tree == other._tree if isinstance(other, Expr) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._tree)

    def __bool__(self) -> bool:
        raise InputError("a formula is neither true nor false; `equal` compares two")

    def __float__(self) -> float:
        value = self.value
        if value is None:
            value = Expr(formula_of(Question(Settings(digits=20), False, "eval", self._tree).reply())).value
        if value is None:
            raise InputError(f"{self} is not a real number")
        return float(value)

    def __neg__(self) -> Expr:
        return Expr(Tree.node("negation", "", [self._tree]))

    def __abs__(self) -> Expr:
        return call("abs", self)

    __add__, __radd__ = _operator("sum"), _operator("sum", swapped=True)
    __sub__, __rsub__ = _operator("difference"), _operator("difference", swapped=True)
    __mul__, __rmul__ = _operator("product"), _operator("product", swapped=True)
    __truediv__, __rtruediv__ = _operator("quotient"), _operator("quotient", swapped=True)
    __pow__, __rpow__ = _operator("power"), _operator("power", swapped=True)
    __lt__, __le__ = _operator("relation", "<"), _operator("relation", "<=")
    __gt__, __ge__ = _operator("relation", ">"), _operator("relation", ">=")


def symbols(names: str) -> tuple[Expr, ...]:
    """A variable for each name. They are separated by spaces or commas, and even one comes in a tuple."""
    return tuple(Expr(Tree.node("variable", name, [])) for name in names.replace(",", " ").split())


def call(function: str, *args: Expr | complex | Fraction | Decimal) -> Expr:
    """A call of the built-in function of this name, or else of one that whittle does not know."""
    return Expr(Tree.node("function", function, [tree_of(arg) for arg in args]))


def tree_of(given: object) -> Tree:
    """The tree of an expression or of a number. A float is the decimal that it prints as."""
    if isinstance(given, Expr):
        return given._tree
    if isinstance(given, numbers.Rational) and not isinstance(given, bool):
        return Tree.node("number", (int(given.numerator), int(given.denominator)), [])
    if isinstance(given, Decimal | numbers.Real) and not isinstance(given, bool):
        decimal = Decimal(str(given))
        if decimal.is_finite() and abs(decimal.adjusted()) <= LARGEST_EXPONENT:
            return Tree.node("decimal", decimal.as_integer_ratio(), [])
    elif isinstance(given, complex):
        return (Expr(tree_of(given.real)) + given.imag * Expr(Tree.node("constant", "i", [])))._tree
    raise InputError(f"{given!r:.60} is no formula")
