"""From the arguments of a call to questions, for the operations that give a formula for a formula."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial
from numbers import Integral, Number
from typing import Any

from ._native import Tree
from ._question import Batch, Question
from ._translator import COLLECTIONS, Later, Translator, is_numpy_array, is_sympy, leaves
from .errors import InputError
from .expr import Expr, tree_of
from .options import Settings

Asking = Callable[[Translator, Any], Question]
"""Makes the question about one entry."""


def translator_for(given: object, settings: Settings) -> Translator:
    if not is_sympy(given):
        return Translator(settings)
    from ._sympy import SympyTranslator

    return SympyTranslator(settings)


def entries(given: Any) -> tuple[Any, list[Any]] | None:
    """The shape and the entries of a list or a matrix."""
    if isinstance(given, list | tuple):
        return (len(given),), list(given)
    if not is_sympy(given):
        return None
    from ._sympy import array_entries

    return array_entries(given)


class Planner:
    """Gathers a question for each distinct entry of some formulas. With no `asking`, they are to simplify."""

    def __init__(self, settings: Settings, company: Any, asking: Asking | None = None) -> None:
        """A plain number goes with the company that it keeps, and alone it is SymPy's if that is in use."""
        self.batch = Batch()
        self._settings, self._asking = settings, asking
        self._among_sympy = is_sympy(company) or (
            "sympy" in sys.modules and all(isinstance(leaf, Number) for leaf in leaves(company))
        )
        self._planned: dict[Any, Later] = {}

    def plan(self, part: Any) -> Later:
        if isinstance(part, COLLECTIONS):
            kind = next(kind for kind in COLLECTIONS if isinstance(part, kind))
            members = list(map(self.plan, part))
            return lambda: kind(member() for member in members)
        if isinstance(part, dict):
            values = {key: self.plan(value) for key, value in part.items()}
            return lambda: {key: value() for key, value in values.items()}
        if is_numpy_array(part):
            each = sys.modules["numpy"].frompyfunc
            planned = each(self.plan, 1, 1)(part)
            return lambda: each(lambda later: later(), 1, 1)(planned)
        if isinstance(part, str):
            return self._once(part, lambda: self._ask(Translator(self._settings), part))
        if isinstance(part, Expr):
            # `==` does not tell 2.0 from 2. The key holds the expression, so that its id stays its own.
            return self._once((id(part), part), lambda: self._ask(Translator(self._settings), part))
        if not self._among_sympy:
            return self._ask(Translator(self._settings), part)
        from ._sympy import built, entrywise

        return partial(built, built(lambda: entrywise(part, self._sympy_entry, settles=self._asking is None)))

    def _sympy_entry(self, entry: Any) -> Later:
        from ._sympy import Simplifier, SympyTranslator

        if self._asking is None:
            return self._once((entry,), lambda: Simplifier(self._settings, self.batch).plan(entry))
        return self._once((entry,), lambda: self._ask(SympyTranslator(self._settings), entry))

    def _once(self, key: Any, plan: Callable[[], Later]) -> Later:
        if key not in self._planned:
            self._planned[key] = _remembered(plan())
        return self._planned[key]

    def _ask(self, translator: Translator, entry: Any) -> Later:
        if self._asking:
            question = self._asking(translator, entry)
        else:
            question = translator.question("simplify", translator.line(entry))
        question = question._replace(conditions=type(translator) is Translator)
        reply = self.batch.add(question)
        return lambda: translator.result(question, reply())


def _remembered(later: Later) -> Later:
    """As `functools.cache`, which takes so long to set up that it would show in the time of a short formula."""
    results: list[Any] = []

    def result() -> Any:
        if not results:
            results.append(later())
        return results[0]

    return result


def derivative(translator: Translator, formula: Any, by: Sequence[Any]) -> Question:
    """`by` holds variables, each of which may be followed by an order, or be paired with one."""
    flat = [member for item in by for member in (item if isinstance(item, tuple) else (item,))]
    pairs = [item for item in by if isinstance(item, tuple)]
    if (flat and isinstance(flat[0], Integral)) or any(len(p) != 2 or not isinstance(p[1], Integral) for p in pairs):
        raise InputError("an order is a whole number that follows its variable, as in diff(f, x, 2)")
    names = [item if isinstance(item, Integral) else translator.name(item) for item in flat]
    translator.expect_derivative(formula, is_nested=len(names) > 1)
    if len(names) <= 1:
        return translator.question("diff", translator.line(formula), list(map(str, names)))
    args = [Tree.node("variable", name, []) if isinstance(name, str) else tree_of(name) for name in names]
    return translator.question("simplify", Tree.node("function", "diff", [translator.tree(formula), *args]))
