"""SymPy's objects that are no single number, taken apart into those that are and put together again."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy
from sympy.core.assumptions import check_assumptions
from sympy.printing.defaults import Printable

from .._question import Batch
from .._translator import Later
from ..errors import Error, LimitError, UndefinedError
from ..options import Settings
from .kinds import is_compound, is_number
from .reading import NotANumber
from .translator import SympyTranslator, sympified

_OPENED = (
    *(sympy.Pow, sympy.core.function.Application, sympy.Indexed, sympy.Quaternion, sympy.Dict),
    *(sympy.FiniteSet, sympy.Interval, sympy.Union, sympy.Intersection, sympy.Complement),
)
_BINDERS = (sympy.Integral, sympy.Sum, sympy.Product, sympy.Derivative, sympy.Limit, sympy.Subs, sympy.Lambda)


def array_entries(given: Any) -> tuple[Any, list[Any]] | None:
    """The shape and the entries of a matrix, an array or a tuple."""
    if isinstance(given, sympy.Tuple):
        return (len(given),), list(given)
    if isinstance(given, sympy.MatrixBase | sympy.NDimArray):
        return given.shape, sympy.flatten(given.tolist()) if given.shape else [given[()]]
    return None


def entrywise(given: Any, each: Callable[[Any], Later], *, settles: bool = False) -> Later:
    """Works on each entry of a matrix, an array, a vector or a tuple, and on each side of a relation.

    With `settles`, a relation whose sides differ by a number becomes true or false.
    """
    if (distinct := _distinct_entries(given)) is not None:
        planned = {entry: entrywise(entry, each, settles=settles) for entry in distinct}
        return lambda: given.applyfunc(lambda entry: planned[entry]() if entry in planned else entry)
    given = sympified(given)
    if not isinstance(given, sympy.Tuple | sympy.Rel):
        return each(given)
    rebuilt = _rebuilt(given, [entrywise(arg, each, settles=settles) for arg in given.args])
    if not (settles and isinstance(given, sympy.Rel) and all(map(_is_all_numbers, given.args))):
        return rebuilt
    gap = each(sympy.Add(given.lhs, sympy.Mul(-1, given.rhs, evaluate=False), evaluate=False))
    return lambda: given.func(gap(), 0) if gap().is_Rational or gap().is_Float else rebuilt()


def _distinct_entries(given: Any) -> dict[Any, Any] | None:
    if isinstance(given, sympy.Basic) and not isinstance(given, sympy.MatrixBase | sympy.NDimArray):
        return None
    if listed := array_entries(given):
        return dict.fromkeys(listed[1])
    if not isinstance(given, Printable) or not hasattr(given, "applyfunc"):
        return None
    # A vector of `sympy.physics` shows its components in no other way.
    seen: dict[Any, Any] = {}
    given.applyfunc(lambda entry: seen.setdefault(entry, entry))
    return seen


def built(work: Later) -> Any:
    """What the work gives. SymPy's constructors may refuse, as `Max` does once an argument has come to `I`."""
    try:
        return work()
    except Error:
        raise
    except RecursionError:
        raise LimitError("the formula is nested too deeply for SymPy") from None
    except (TypeError, ValueError, ZeroDivisionError) as error:
        raise UndefinedError(f"the formula has no value in SymPy: {error}") from error


class Simplifier:
    """Simplifies any of SymPy's objects. What whittle cannot see into stays, and its parts are simplified apart."""

    def __init__(self, settings: Settings, batch: Batch) -> None:
        self._settings = settings
        self._batch = batch
        self._inner: dict[Any, Later] = {}

    def plan(self, expr: Any) -> Later:
        if not expr.args and not (expr.is_Float and self._settings.digits):
            return lambda: expr
        translator = SympyTranslator(self._settings)
        try:
            tree = translator.reader.tree(expr)
        except NotANumber:
            return self._opened(expr)
        question = translator.question("simplify", tree)
        reply, opaque = self._batch.add(question), translator.reader.opaque
        opened = {name: self._opened(part) for name, (part, _) in opaque.items()}

        def finish() -> Any:
            opaque.update({name: (later(), opaque[name][1]) for name, later in opened.items()})
            return translator.result(question, reply())

        return finish

    def _opened(self, expr: Any) -> Later:
        if type(expr) in (sympy.Add, sympy.Mul):
            numbers, others = sympy.sift(expr.args, _is_all_numbers, binary=True)
            parts = [self._part(part) for part in (expr.func(*numbers), *others)]
            return lambda: expr.func(*(part() for part in parts))
        if isinstance(expr, _OPENED) and not expr.is_Matrix:
            return _rebuilt(expr, [self._part(arg) for arg in expr.args])
        if isinstance(expr, sympy.MatAdd | sympy.MatMul):
            rebuilt = _rebuilt(expr, [self._part(arg) for arg in expr.args])
            return lambda: rebuilt().doit(deep=False)
        # A fact about a variable does not hold where the variable is bound.
        if isinstance(expr, _BINDERS) and not self._settings.assume and _ranges_as_declared(expr):
            place = int(isinstance(expr, sympy.Lambda))
            body = self._part(expr.args[place])
            return lambda: expr.func(*expr.args[:place], body(), *expr.args[place + 1 :])
        return lambda: expr

    def _part(self, expr: Any) -> Later:
        """A part may have no value where the whole has one, as with a branch that is never taken."""
        if expr not in self._inner:
            planned = entrywise(expr, self.plan, settles=True)

            @cache
            def finish() -> Any:
                try:
                    return planned()
                except UndefinedError:
                    return expr

            self._inner[expr] = finish
        return self._inner[expr]


def _ranges_as_declared(binder: Any) -> bool:
    """Whether nothing shows that a bound variable takes values that its declaration rules out."""
    if isinstance(binder, sympy.Limit):
        ranges = [binder.args[1:3]]
    elif isinstance(binder, sympy.Derivative):
        ranges = [(variable,) for variable, _ in binder.variable_count]
    elif isinstance(binder, sympy.Subs):
        ranges = list(zip(binder.variables, binder.point, strict=True))
    else:
        ranges = getattr(binder, "limits", None) or [(variable,) for variable in binder.variables]
    is_continuous = isinstance(binder, sympy.Integral | sympy.Derivative | sympy.Limit)
    for variable, *ends in ranges:
        if not isinstance(variable, sympy.Symbol | sympy.Idx) or (is_continuous and variable.is_integer):
            return False
        reached = (end for end in ends if end.is_finite and not (is_continuous and end.is_zero))
        if any(check_assumptions(end, **variable.assumptions0) is False for end in reached):
            return False
    return True


def _rebuilt(expr: Any, args: list[Later]) -> Later:
    def finish() -> Any:
        done = tuple(arg() for arg in args)
        return expr if done == expr.args else expr.func(*done)

    return finish


def _is_all_numbers(expr: Any) -> bool:
    seen, pending = set(), [expr]
    while pending:
        part = pending.pop()
        if id(part) not in seen:
            seen.add(id(part))
            if is_compound(part):
                pending += part.args
            elif not is_number(part):
                return False
    return True
