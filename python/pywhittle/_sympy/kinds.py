"""What kind of thing one of SymPy's objects is, as far as that matters to whittle."""

from __future__ import annotations

import math
from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from .names import FUNCTIONS

MOST_TERMS = 100
"""A longer sum or product is not written out."""

_KNOWN = frozenset([sympy.Add, sympy.Mul, sympy.Pow, *FUNCTIONS.values()])
_REAL_BUT_FOR_POLES = (sympy.Add, sympy.Mul, sympy.Piecewise, sympy.tan, sympy.cot, sympy.sec, sympy.csc, sympy.coth)


def is_compound(expr: Any) -> bool:
    """Whether its value is a function of the values of its arguments."""
    if type(expr) in _KNOWN:
        return True
    is_call = isinstance(expr, sympy.Function) and bool(expr.args)
    return is_call and all(isinstance(arg, sympy.Expr) for arg in expr.args) and is_number(expr)


def is_number(expr: Any) -> bool:
    """Whether it may be taken for one finite complex number. Its arguments are not looked at."""
    if not isinstance(expr, sympy.Expr) or isinstance(expr, sympy.Order | sympy.AccumBounds) or expr is sympy.nan:
        return False
    return bool(expr.is_commutative) and not expr.is_polar and not (expr.is_Atom and expr.is_finite is False)


def is_element(expr: Any) -> bool:
    """Whether it is one fixed entry of a named array, such as `X[0]`, and so as good as a symbol."""
    if isinstance(expr, MatrixElement):
        return isinstance(expr.parent, sympy.MatrixSymbol) and expr.i.is_Integer and expr.j.is_Integer
    return isinstance(expr, sympy.Indexed) and all(index.is_Integer for index in expr.indices)


def is_coordinate(expr: Any) -> bool:
    """Whether it is such as `q(t)` or its derivative, which SymPy lets stand for a variable."""
    call = expr.expr if isinstance(expr, sympy.Derivative) else expr
    return isinstance(call, AppliedUndef) and all(arg.is_Atom for arg in call.args)


def is_scattered(variable: Any) -> bool:
    """Whether it is declared to be such as odd or rational, which no interval of reals or of integers can say."""
    names = ("odd", "even", "prime", "composite", "noninteger", "irrational", "imaginary")
    return any(getattr(variable, f"is_{name}") for name in names) or bool(
        variable.is_algebraic and not variable.is_integer
    )


def may_depend(expr: Any, variable: Any) -> bool:
    """Whether something that whittle cannot see into may change with an element or a coordinate."""
    if is_element(variable):
        return bool(expr.has(variable.args[0]))
    return not is_coordinate(expr) and bool(expr.has(variable, *variable.atoms(AppliedUndef)))


def worked_out(expr: Any) -> Any:
    """A derivative, a substitution, a short sum or product, or a determinant, as plain algebra. Otherwise None."""
    if isinstance(expr, sympy.Sum | sympy.Product):
        spans = [high - low for _, low, high in expr.limits]
        is_due = all(span.is_Integer and span >= 0 for span in spans) and math.prod(s + 1 for s in spans) <= MOST_TERMS
    elif isinstance(expr, sympy.Determinant | sympy.Trace):
        is_due = isinstance(expr.arg, sympy.MatrixBase)
    else:
        is_due = isinstance(expr, sympy.Derivative | sympy.Subs) and not _is_of_unknown(expr)
    if not is_due:
        return None
    done = expr.doit(deep=False)
    return done if not done.has(expr) and all(map(_is_of_unknown, done.atoms(sympy.Derivative, sympy.Subs))) else None


def _is_of_unknown(expr: Any) -> bool:
    return isinstance(expr, sympy.Derivative) and isinstance(expr.expr, AppliedUndef)


def is_real_throughout(expr: Any) -> bool:
    """Whether each part is real wherever it has a value, so that SymPy's meaning and the real one agree."""
    for part in expr.atoms(sympy.Expr):
        is_closed = isinstance(part, _REAL_BUT_FOR_POLES) or (part.is_Pow and part.exp.is_integer)
        if not (is_closed or part.is_extended_real):
            return False
    return True


def has_odd_root(expr: Any) -> bool:
    """Whether it may take a root of a negative number, which is real to whittle and not to SymPy."""
    powers = (power for power in expr.atoms(sympy.Pow) if not power.base.is_nonnegative)
    roots = (sympy.Rational(str(power.exp)) for power in powers if power.exp.is_Rational or power.exp.is_Float)
    return any(root.q > 1 and root.q % 2 for root in roots)
