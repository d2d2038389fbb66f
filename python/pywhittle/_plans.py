"""From the arguments of a call to questions, for the operations that give a formula for a formula."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any

from ._native import Tree
from ._question import Batch, Question
from ._translator import Later, Translator, is_sympy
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


def plan(batch: Batch, settings: Settings, formula: Any, asking: Asking | None = None) -> Later:
    """Adds a question for each entry. With no `asking`, they are to simplify."""
    # A plain number goes with the company that it keeps.
    among_sympy = is_sympy(formula)

    def ask(translator: Translator, entry: Any) -> Later:
        question = asking(translator, entry) if asking else translator.question("simplify", translator.line(entry))
        question = question._replace(conditions=type(translator) is Translator)
        reply = batch.add(question)
        return lambda: translator.result(question, reply())

    def walk(part: Any) -> Later:
        if isinstance(part, list | tuple):
            entries = [walk(entry) for entry in part]
            return lambda: (list if isinstance(part, list) else tuple)(entry() for entry in entries)
        if not among_sympy or isinstance(part, str | Expr):
            return ask(Translator(settings), part)
        from ._sympy import Simplifier, SympyTranslator, entrywise

        if asking is None:
            return entrywise(part, Simplifier(settings, batch).plan)
        return entrywise(part, lambda entry: ask(SympyTranslator(settings), entry))

    return walk(formula)


def derivative(translator: Translator, formula: Any, by: Sequence[Any]) -> Question:
    """`by` holds variables, each of which may be followed by an order, or be paired with one."""
    flat = [member for item in by for member in (item if isinstance(item, tuple) else (item,))]
    pairs = [item for item in by if isinstance(item, tuple)]
    if (flat and isinstance(flat[0], Integral)) or any(len(p) != 2 or not isinstance(p[1], Integral) for p in pairs):
        raise InputError("an order is a whole number that follows its variable, as in diff(f, x, 2)")
    names = [item if isinstance(item, Integral) else translator.name(item) for item in flat]
    if len(names) <= 1:
        return translator.question("diff", translator.line(formula), list(map(str, names)))
    args = [Tree.node("variable", name, []) if isinstance(name, str) else tree_of(name) for name in names]
    return translator.question("simplify", Tree.node("function", "diff", [translator.tree(formula), *args]))
