"""From SymPy's trees to whittle's."""

from __future__ import annotations

from contextlib import suppress
from decimal import Decimal
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import sympy
from mpmath import libmp
from sympy.core.function import AppliedUndef

from .._native import Tree, is_built_in
from ..errors import InputError, UnsupportedError
from .kinds import is_compound, is_element, is_number, may_depend, worked_out
from .names import CONNECTIVES, CONSTANTS, FUNCTIONS, OF_NATURALS, RELATIONS

LARGEST_BINARY_EXPONENT = 300_000

_CONSTANTS = {type(constant): name for name, constant in CONSTANTS.items()}
_FUNCTIONS = {function: name for name, function in FUNCTIONS.items()}
_OF_NATURALS = {function: name for name, function in OF_NATURALS.items()}
_RELATIONS = {relation: sign for sign, relation in RELATIONS.items()}
_CONNECTIVES = {connective: sign for sign, connective in CONNECTIVES.items()}
_SIGNS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}
_TESTS = ("integer", "real", "defined")

node = Tree.node
ZERO, ONE = (node("number", (value, 1), []) for value in (0, 1))


class NotANumber(UnsupportedError):
    """Some part does not obey the algebra of numbers."""


class Term(NamedTuple):
    """A tree, and what follows the sign if a person would subtract it, or the bar if they would divide by it."""

    tree: Tree
    subtracted: Tree | None = None
    divisor: Tree | None = None


class Reader:
    """Reads the formulas of one question, and remembers what it takes to write the answer."""

    def __init__(self, all_real: bool) -> None:
        self.facts: list[Tree] = []
        self.symbols: dict[str, Any] = {}
        self.functions: dict[str, Any] = {}
        """The classes of the calls that whittle does not know."""
        self.opaque: dict[str, tuple[Any, list[Any]]] = {}
        """What is no call on numbers, such as an integral, with the symbols that whittle sees it as a function of."""
        self.originals: dict[Any, Any] = {}
        """Each compound, by its class and arguments."""
        self.floats: dict[tuple[int, int], Any] = {}
        self.integers: set[int] = set()
        self.has_float_exponent = False
        self.has_factorials = False
        self.values: dict[Any, Tree] = {}
        """What to put in for a symbol, by the symbol or by its name."""
        self.variables: set[Any] = set()
        """What the question takes for a variable though it is no symbol, such as `q(t)`."""
        self.knows_steps = True
        """Whether `Heaviside` is whittle's step, whose derivative is 0 and not `DiracDelta`."""
        self._all_real = all_real
        self._names: dict[Any, str] = {}
        # The expression is held, so that its id stays its own.
        self._read: dict[int, tuple[Term, Any]] = {}

    def tree(self, expr: Any) -> Tree:
        """Reads each object once, however often it is shared, and does not recurse."""
        read, pending = self._read, [(expr, False)]
        while pending:
            part, is_ready = pending.pop()
            if id(part) in read:
                continue
            if is_ready:
                read[id(part)] = self._compound(part, [read[id(arg)][0] for arg in part.args]), part
            elif is_compound(part) and not (self.variables and part in self.variables):
                pending.append((part, True))
                pending += [(arg, False) for arg in part.args]
            else:
                read[id(part)] = self._leaf(part), part
        return read[id(expr)][0].tree

    def test(self, test: Any) -> Tree:
        """A comparison, or several that are joined."""
        if type(test) in _RELATIONS:
            return node("relation", _RELATIONS[type(test)], [self.tree(side) for side in test.args])
        if type(test) not in _CONNECTIVES:
            raise NotANumber(f"{test!r:.60} is no comparison")
        return reduce(lambda *sides: node("function", _CONNECTIVES[type(test)], sides), map(self.test, test.args))

    def assume(self, fact: Any) -> None:
        if type(fact) in _RELATIONS:
            self.facts.append(self.test(fact))
        elif isinstance(fact, sympy.And):
            for member in fact.args:
                self.assume(member)
        elif isinstance(fact, sympy.AppliedPredicate) and fact.function.name in (*_SIGNS, "integer", "real"):
            self.facts.append(_fact(str(fact.function.name), self.tree(fact.arguments[0])))
        elif fact is not sympy.true:
            raise InputError(f"{fact!r:.60} is not a fact; give an inequality, or one such as Q.integer(n)")

    def symbol(self, symbol: Any) -> str:
        """The name that whittle knows it by: its own, if that is plain and no other's."""
        if symbol not in self._names:
            wanted = symbol.name if isinstance(symbol, sympy.Symbol) else str(symbol)
            name = self._new_name(symbol, wanted, is_free=not symbol.is_Dummy)
            self.symbols[name] = symbol
            self._learn(symbol, node("variable", name, []))
        return self._names[symbol]

    def _new_name(self, owner: Any, wanted: str, *, is_free: bool) -> str:
        is_taken = wanted in self.symbols or wanted in self.functions
        if is_taken or not (is_free and wanted.isidentifier()):
            # No text can name this, and so no rule or assumption. A leading `?` would make it a pattern.
            wanted = f"{wanted.lstrip('?')}#{len(self._names)}"
        self._names[owner] = wanted
        return wanted

    def _learn(self, expr: Any, tree: Tree) -> None:
        properties = _properties(expr) or (("real",) if self._all_real and expr.is_Symbol else ())
        self.facts += [_fact(name, tree) for name in properties]

    def _leaf(self, expr: Any) -> Term:
        if isinstance(expr, sympy.Rational):
            self.integers.update((abs(expr.p), expr.q))
            return _number("number", expr.p, expr.q)
        if type(expr) in _CONSTANTS:
            return Term(node("constant", _CONSTANTS[type(expr)], []))
        if not is_number(expr):
            what = type(expr).__name__ if getattr(expr, "args", True) else expr
            raise NotANumber(f"{what} is not a finite number that commutes; only simplify passes such a part through")
        if isinstance(expr, sympy.Symbol) or is_element(expr) or expr in self.variables:
            value = self.values.get(expr, self.values.get(getattr(expr, "name", None))) if self.values else None
            return Term(value or node("variable", self.symbol(expr), []))
        if isinstance(expr, sympy.Float) and abs(expr._mpf_[2]) <= LARGEST_BINARY_EXPONENT:
            top, bottom = _shortest_decimal(expr).as_integer_ratio()
            self.floats[top, bottom] = expr
            return _number("decimal", top, bottom)
        with suppress(NotANumber):
            if isinstance(expr, sympy.Piecewise):
                return Term(self._cases(expr))
            if (plain := worked_out(expr)) is not None:
                return Term(self.tree(plain))
        return Term(self._opaque(expr))

    def _cases(self, expr: Any) -> Tree:
        self.originals[signature(sympy.Piecewise, expr.args)] = expr
        args = []
        for value, test in expr.args:
            args += [self.tree(value)] if test is sympy.true else [self.tree(value), self.test(test)]
        return node("function", "piecewise", args) if len(args) > 1 else args[0]

    def _opaque(self, expr: Any) -> Tree:
        for variable in self.variables:
            if may_depend(expr, variable):
                raise UnsupportedError(f"whittle cannot tell how {expr!r:.60} depends on {variable}")
        is_new = expr not in self._names
        if is_new:
            symbols = (symbol for symbol in expr.free_symbols if isinstance(symbol, sympy.Symbol))
            self.opaque[self._new_name(expr, type(expr).__name__, is_free=False)] = expr, list(sympy.ordered(symbols))
        name = self._names[expr]
        args = [node("variable", self.symbol(symbol), []) for symbol in self.opaque[name][1]]
        tree = node("function" if args else "variable", name, args)
        if is_new and (expr.is_Atom or expr.is_symbol):
            self._learn(expr, tree)
        return tree

    def _compound(self, expr: Any, args: list[Term]) -> Term:
        kind = type(expr)
        self.originals[signature(kind, expr.args)] = expr
        if kind is sympy.Add:
            return Term(reduce(_plus, args[1:], args[0].tree))
        if kind is sympy.Mul:
            return _product(args)
        if kind is sympy.Pow:
            self.has_float_exponent |= expr.exp.is_Float
            return _power(args[0].tree, args[1], expr.exp)
        trees = [arg.tree for arg in args]
        if kind in _FUNCTIONS:
            return Term(node("function", _FUNCTIONS[kind], trees))
        if kind in _OF_NATURALS and expr.args[0].is_integer and expr.args[0].is_nonnegative:
            return Term(node("function", _OF_NATURALS[kind], trees))
        if kind is sympy.atan2 and (self._all_real or all(arg.is_real for arg in expr.args)):
            return Term(node("function", "atan2", trees))
        if kind is sympy.binomial:
            return Term(node("function", "binomial", trees))
        if kind is sympy.Heaviside and expr.args[1] is sympy.S.Half and self.knows_steps:
            return Term(node("function", "heaviside", trees[:1]))
        if kind is sympy.factorial:
            self.has_factorials = True
            self.originals[signature(sympy.gamma, (expr.args[0] + 1,))] = expr
            return Term(node("function", "gamma", [node("sum", "", [trees[0], ONE])]))
        if kind not in self._names:
            wanted = kind.__name__
            is_free = not is_built_in(wanted) and wanted not in _TESTS
            self.functions[self._new_name(kind, wanted, is_free=is_free)] = kind
        tree = node("function", self._names[kind], trees)
        if isinstance(expr, AppliedUndef):
            self._learn(expr, tree)
        return Term(tree)


def signature(kind: Any, args: Any) -> Any:
    """What tells a compound from others. The terms of a sum or product may come in any order."""
    if kind is sympy.Add or kind is sympy.Mul:
        members = frozenset(args)
        if len(members) == len(args):
            return kind, members
    return kind, tuple(args)


@lru_cache(maxsize=4096)
def _properties(expr: Any) -> tuple[str, ...]:
    """What SymPy knows of it, that whittle can be told."""
    if not expr.is_real:
        return ("not zero",) if expr.is_zero is False else ()
    signs = [name for name in _SIGNS if getattr(expr, f"is_{name}")][:1]
    return ("integer" if expr.is_integer else "real", *(signs or ["not zero"] * (expr.is_zero is False)))


def _fact(name: str, tree: Tree) -> Tree:
    if name in _TESTS:
        return node("function", name, [tree])
    return node("relation", _SIGNS.get(name, "!="), [tree, ZERO])


def _shortest_decimal(number: Any) -> Decimal:
    """The decimal that it was most likely typed as: the shortest that rounds to it."""
    value, bits = number._mpf_, number._prec
    for digits in range(libmp.prec_to_dps(bits), libmp.prec_to_dps(bits) + 4):
        decimal = Decimal(libmp.to_str(value, digits))
        if libmp.from_rational(*decimal.as_integer_ratio(), bits, "n") == value:
            break
    return decimal


def _number(kind: str, top: int, bottom: int) -> Term:
    return Term(node(kind, (top, bottom), []), subtracted=node(kind, (-top, bottom), []) if top < 0 else None)


def _plus(total: Tree, term: Term) -> Tree:
    return node("difference", "", [total, term.subtracted]) if term.subtracted else node("sum", "", [total, term.tree])


def _times(factors: list[Tree]) -> Tree:
    return reduce(lambda left, right: node("product", "", [left, right]), factors) if factors else ONE


def _product(factors: list[Term]) -> Term:
    above, below, is_negative = [], [], False
    for factor in factors:
        is_negative ^= factor.subtracted is not None
        if factor.divisor:
            below.append(factor.divisor)
        elif factor.subtracted != ONE:
            above.append(factor.subtracted or factor.tree)
    tree = node("quotient", "", [_times(above), _times(below)]) if below else _times(above)
    return Term(node("negation", "", [tree]), subtracted=tree) if is_negative else Term(tree)


def _power(base: Tree, exponent: Term, written: Any) -> Term:
    if not written.is_Rational:
        return Term(node("power", "", [base, exponent.tree]))
    if abs(written.p) == 1 and written.q <= 2:
        power = base if written.q == 1 else node("function", "sqrt", [base])
    else:
        power = node("power", "", [base, exponent.subtracted or exponent.tree])
    return Term(node("quotient", "", [ONE, power]), divisor=power) if exponent.subtracted else Term(power)
