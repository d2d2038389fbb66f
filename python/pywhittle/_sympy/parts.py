"""SymPy's objects that are no single number, taken apart into those that are and put together again."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy

from .._question import Batch
from .._translator import Later
from ..errors import UndefinedError
from ..options import Settings
from .reading import NotANumber, is_compound, is_number
from .translator import SympyTranslator, sympified

_ARRAYS = (sympy.MatrixBase, sympy.NDimArray)
_OPENED = (sympy.Pow, sympy.core.function.Application, sympy.FiniteSet)
_BINDERS = (sympy.Integral, sympy.Sum, sympy.Product, sympy.Derivative)


def array_entries(given: Any) -> tuple[Any, list[Any]] | None:
    """The shape and the entries of a matrix or an array."""
    return (given.shape, sympy.flatten(given.tolist())) if isinstance(given, _ARRAYS) else None


def entrywise(given: Any, each: Callable[[Any], Later]) -> Later:
    """Works on each entry of a matrix, an array or a tuple, and on each side of a relation."""
    if isinstance(given, _ARRAYS):
        distinct = dict.fromkeys(sympy.flatten(given.tolist()))
        planned = {entry: entrywise(entry, each) for entry in distinct}
        return lambda: given.applyfunc(lambda entry: planned[entry]() if entry in planned else entry)
    given = sympified(given)
    if isinstance(given, sympy.Tuple | sympy.Rel):
        return _rebuilt(given, [entrywise(arg, each) for arg in given.args])
    return each(given)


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
        # A fact about a variable does not hold where the variable is bound.
        if isinstance(expr, _BINDERS) and not self._settings.assume and all(name.is_Symbol for name in expr.variables):
            body = self._part(expr.args[0])
            return lambda: expr.func(body(), *expr.args[1:])
        return lambda: expr

    def _part(self, expr: Any) -> Later:
        """A part may have no value where the whole has one, as with a branch that is never taken."""
        if expr not in self._inner:
            planned = entrywise(expr, self.plan)

            @cache
            def finish() -> Any:
                try:
                    return planned()
                except UndefinedError:
                    return expr

            self._inner[expr] = finish
        return self._inner[expr]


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
