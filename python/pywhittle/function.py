"""Formulas as one function of a programming language."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ._native import Tree, write_function
from ._plans import entries, translator_for
from ._translator import is_sympy
from .errors import InputError
from .options import Settings


class Function:
    """Formulas as code that works on real doubles, with all that they share worked out once. It pickles.

    If the code is Python, this can be called. One formula gives a number, a list or assignments give a tuple, and a
    matrix gives a NumPy array. Code for `numpy` takes arrays too, whose axes then come before the matrix's.
    """

    source: str
    """The code, which compiles as it stands. Its results come in one flat sequence."""
    notes: list[str]
    """Remarks on how the text was read."""

    def __init__(self, settings: Settings, formulas: Any, name: str, language: str) -> None:
        translator, listed = translator_for(formulas, settings), entries(formulas)
        members = listed[1] if listed else [formulas]
        self._name, self._language = name, language
        self._is_single = listed is None
        self._shape = listed[0] if listed and not isinstance(formulas, list | tuple) else None
        self._variables: list[Any] | None = None
        lines: list[str | Tree]
        if all(isinstance(member, str) for member in members) and any("=" in member for member in members):
            lines = [translator.line(line) for member in members for line in member.splitlines() or [""]]
            self._is_single = False
        else:
            lines, names = _assignments([translator.tree(member) for member in members])
            if is_sympy(formulas):
                self._variables = list(map(translator.argument, names))
        question = translator.question("simplify", "")
        self.source, notes = write_function(question, lines, name, language, settings.timeout)
        self.notes = translator.notes + notes

    @property
    def arguments(self) -> list[Any]:
        """The free variables, in the order of their names: SymPy's symbols, or else the names in the Python code."""
        return list(inspect.signature(self._compiled()).parameters if self._variables is None else self._variables)

    def __call__(self, *args: Any, **named: Any) -> Any:
        values = self._compiled()(*args, **named)
        if self._shape is None:
            return values[0] if self._is_single else values
        import numpy

        stacked = numpy.stack(numpy.broadcast_arrays(*values), axis=-1).astype(float, copy=False)
        return stacked.reshape(stacked.shape[:-1] + self._shape)

    def __repr__(self) -> str:
        return self.source

    def _compiled(self) -> Callable[..., Any]:
        if self._language not in ("python", "numpy"):
            raise InputError(f"only Python can be run; the {self._language} code is in .source")
        return _defined(self.source, self._name)


@lru_cache(maxsize=256)
def _defined(source: str, name: str) -> Callable[..., Any]:
    namespace: dict[str, Callable[..., Any]] = {}
    exec(compile(source, f"<pywhittle {name}>", "exec"), namespace)
    return namespace[name]


def _assignments(trees: list[Tree]) -> tuple[list[str | Tree], list[str]]:
    """A line for each formula, under a name that no variable has; and the variables in order."""
    rows = Tree.node("list", "", trees).rows()
    names, stem = sorted(label for kind, label, _ in rows if kind == "variable"), "out"
    while any(name.startswith(stem) for name in names):
        stem += "_"
    results = (Tree.node("variable", f"{stem}{place}", []) for place in range(len(trees)))
    return [Tree.node("relation", "=", sides) for sides in zip(results, trees, strict=True)], names
