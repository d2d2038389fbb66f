"""From whittle's trees to SymPy's."""

from __future__ import annotations

from collections import Counter
from typing import Any

import sympy
from mpmath import libmp
from sympy.functions.elementary.piecewise import ExprCondPair

from .._native import Tree, is_built_in
from ..errors import UnsupportedError
from .names import CONNECTIVES, CONSTANTS, FUNCTIONS, OF_NATURALS, RELATIONS
from .reading import Reader, signature

DOUBLE_BITS = 53

Row = tuple[str, Any, list[int]]

_CHAINS = {
    "sum": sympy.Add,
    "difference": sympy.Add,
    "product": sympy.Mul,
    "quotient": sympy.Mul,
    "negation": sympy.Mul,
}
_CLASSES = {
    **FUNCTIONS,
    **OF_NATURALS,
    **CONNECTIVES,
    "ln": sympy.log,
    "atan2": sympy.atan2,
    "binomial": sympy.binomial,
}
_SPELLED_OUT: dict[str, Any] = {
    "log2": lambda x: sympy.log(x, 2),
    "hypot": lambda x, y: sympy.sqrt(x**2 + y**2),
    "log10": lambda x: sympy.log(x, 10),
    "heaviside": sympy.Heaviside,
    "relu": lambda x: sympy.Max(x, 0),
    "sigmoid": lambda x: 1 / (1 + sympy.exp(-x)),
    "softplus": lambda x: sympy.log(1 + sympy.exp(x)),
    "lgamma": lambda x: sympy.log(sympy.Abs(sympy.gamma(x))),
    # What is left for SymPy is the derivative of a function that only it knows.
    "diff": sympy.diff,
    # The integer that counts a family of roots is declared to be one, but that is worth saying.
    "integer": lambda x: sympy.Contains(x, sympy.S.Integers, evaluate=not x.is_Dummy),
    "real": lambda x: sympy.Contains(x, sympy.S.Reals),
}
_ROOTS = {"sqrt": sympy.S.Half, "cbrt": sympy.Rational(1, 3)}


class Writer:
    """Writes answers in the symbols that a reader has met. A part that is unchanged is the object that it was."""

    def __init__(self, reader: Reader, digits: int | None, *, is_real: bool, keeps_real_roots: bool) -> None:
        """`is_real` says that whittle's roots are the real ones, and `keeps_real_roots` that the caller's are too."""
        self._reader = reader
        self._is_real = is_real
        self._keeps_real_roots = keeps_real_roots
        asked = libmp.dps_to_prec(digits) if digits else 0
        self._bits = max(DOUBLE_BITS, asked, *(number._prec for number in reader.floats.values()))

    def expr(self, tree: Tree, *, is_value: bool = False, is_factored: bool = False) -> Any:
        rows = tree.rows()
        chains = _chains(rows)
        made: dict[int, Any] = {}
        for place in sorted(chains):
            kind, label, args = rows[place]
            if _CHAINS.get(kind) is sympy.Add:
                terms = [-made[term] if is_subtracted else made[term] for term, is_subtracted in chains[place]]
                made[place] = self._made(sympy.Add, terms)
            elif kind in _CHAINS:
                made[place] = self._product(chains[place], made, stays=is_factored and place == len(rows) - 1)
            elif kind == "decimal" and is_value:
                made[place] = self._float(*label)
            elif kind == "power":
                made[place] = self._power(made[args[0]], self._exponent(rows[args[1]], made[args[1]]))
            else:
                made[place] = self._node(kind, label, [made[arg] for arg in args])
        return made[len(rows) - 1]

    def _made(self, kind: Any, args: list[Any]) -> Any:
        original = self._reader.originals.get(signature(kind, args))
        return kind(*args) if original is None else original

    def _node(self, kind: str, label: Any, args: list[Any]) -> Any:
        if kind in ("number", "decimal"):
            return self._number(*label)
        if kind == "constant":
            return CONSTANTS.get(label, sympy.oo)
        if kind == "list":
            return sympy.Tuple(*args)
        if kind == "relation":
            return RELATIONS[label](*args, evaluate=False)
        if label in self._reader.opaque:
            expr, symbols = self._reader.opaque[label]
            return expr if args == symbols else expr.subs(list(zip(symbols, args, strict=True)), simultaneous=True)
        if kind == "variable":
            # Only a user's rule brings in a name.
            return self._reader.symbols[label] if label in self._reader.symbols else sympy.Symbol(label)
        return self._call(label, args)

    def _call(self, name: str, args: list[Any]) -> Any:
        if name == "piecewise":
            tests = args[1::2] + [sympy.true] * (len(args) % 2)
            return self._made(sympy.Piecewise, list(map(ExprCondPair, args[::2], tests)))
        if name == "gamma" and self._reader.has_factorials:
            original = self._reader.originals.get(signature(sympy.gamma, args))
            return sympy.factorial(args[0] - 1) if original is None else original
        kind = _CLASSES.get(name) or self._reader.functions.get(name)
        if kind is not None:
            return self._made(kind, args)
        if name in _ROOTS or name == "root":
            return self._power(args[0], _ROOTS[name] if name in _ROOTS else 1 / args[1])
        if name in _SPELLED_OUT:
            return _SPELLED_OUT[name](*args)
        if is_built_in(name):
            raise UnsupportedError(f"the result has {name}, which has no counterpart in SymPy")
        return sympy.Function(name)(*args)

    def _number(self, top: int, bottom: int) -> Any:
        # To whittle 2.0 is 2, which reads better. But 1e300 is no integer that anyone wants written out.
        floats = self._reader.floats
        is_huge = bool(floats) and abs(top) >> DOUBLE_BITS and abs(top) not in self._reader.integers
        if bottom == 1 and not is_huge:
            return sympy.Integer(top)
        return floats[top, bottom] if (top, bottom) in floats else self._float(top, bottom)

    def _float(self, top: int, bottom: int) -> Any:
        return sympy.Float(libmp.from_rational(top, bottom, self._bits, "n"), precision=self._bits)

    def _exponent(self, row: Row, made: Any) -> Any:
        """A formula with decimals gets decimals back, but an exponent that was a fraction should stay one."""
        return sympy.Rational(*row[1]) if row[0] == "decimal" and not self._reader.has_float_exponent else made

    def _power(self, base: Any, exponent: Any) -> Any:
        is_odd_root = self._is_real and exponent.is_Rational and exponent.q > 1 and exponent.q % 2
        if is_odd_root and (base.is_negative or not (self._keeps_real_roots or base.is_nonnegative)):
            return sympy.sign(base) ** (exponent.p % 2) * sympy.Abs(base) ** exponent
        # SymPy would merge the exponents as is right for principal roots, and not for real ones.
        if self._is_real and base.is_Pow and not exponent.is_Integer:
            return sympy.Pow(base, exponent, evaluate=False)
        return self._made(sympy.Pow, [base, exponent])

    def _product(self, members: list[tuple[int, bool]], made: dict[int, Any], *, stays: bool) -> Any:
        coefficient, factors = sympy.S.One, []
        for place, divides in members:
            factor = sympy.S.NegativeOne if place == _MINUS_ONE else made[place]
            if factor.is_Number:
                coefficient = coefficient / factor if divides else coefficient * factor
            elif divides:
                base, exponent = factor.args if factor.is_Pow else (factor, sympy.S.One)
                factors.append(self._power(base, -exponent))
            else:
                factors.append(factor)
        # SymPy multiplies out 2*(x + 1) unless it is told not to.
        if stays and len(factors) == 1 and factors[0].is_Add and abs(coefficient) != 1:
            return sympy.Mul(coefficient, factors[0], evaluate=False)
        return self._made(sympy.Mul, factors if coefficient is sympy.S.One else [coefficient, *factors])


_MINUS_ONE = -1
"""The place of the factor that a negation stands for."""


def _chains(rows: list[Row]) -> dict[int, list[tuple[int, bool]]]:
    """The rows that need an object, each with its members and whether they are subtracted or divide.

    SymPy's sums and products are flat, and building them link by link would take quadratic time.
    """
    uses = Counter(arg for _, _, args in rows for arg in args)
    chains: dict[int, list[tuple[int, bool]]] = {}
    needed = [len(rows) - 1]
    while needed:
        top = needed.pop()
        if top in chains or top == _MINUS_ONE:
            continue
        chain = _CHAINS.get(rows[top][0])
        members = chains[top] = []
        pending = [(top, False)] if chain else []
        while pending:
            place, is_inverse = pending.pop()
            kind, _, args = rows[place]
            if place != top and (_CHAINS.get(kind) is not chain or uses[place] > 1):
                members.append((place, is_inverse))
            elif kind == "negation":
                members.append((_MINUS_ONE, False))
                pending.append((args[0], is_inverse))
            else:
                pending += [(args[1], is_inverse != (kind in ("difference", "quotient"))), (args[0], is_inverse)]
        needed += [place for place, _ in members] if chain else rows[top][2]
    return chains
