"""A question about SymPy's objects."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import sympy
from sympy.core.assumptions import check_assumptions

from .._native import Tree
from .._question import Question, formula_of
from .._translator import Translator
from ..errors import InputError, UnsupportedError
from ..expr import Expr, tree_of
from ..options import Settings
from .reading import ONE, ZERO, Reader
from .writing import Writer

if TYPE_CHECKING:
    from .._native import Reply


class SympyTranslator(Translator):
    """Keeps SymPy's meaning: all is complex and principal, and what a symbol is declared to be is a fact."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.is_complex = not settings.real
        self.reader = Reader(all_real=bool(settings.real))

    def facts(self) -> list[Tree]:
        for fact in self.settings.assume:
            if not isinstance(fact, str | Expr):
                self.reader.assume(fact)
        return self.reader.facts + [tree_of(fact) for fact in self.settings.assume if isinstance(fact, Expr)]

    def line(self, formula: Any) -> Tree:
        return self.tree(formula)

    def tree(self, formula: Any) -> Tree:
        formula = sympified(formula)
        if isinstance(formula, sympy.Rel):
            return self.reader.relation(formula)
        # SymPy settles a plain equation as it is built.
        if formula is sympy.true or formula is sympy.false:
            return Tree.node("relation", "=", [ZERO, ZERO if formula else ONE])
        return self.reader.tree(formula.as_expr() if isinstance(formula, sympy.Poly) else formula)

    def name(self, variable: Any) -> str:
        if not isinstance(variable, sympy.Symbol) or not variable.is_commutative:
            raise InputError(f"{variable!r:.60} is no variable of a formula from SymPy; give a Symbol that commutes")
        return self.reader.symbol(variable)

    def default_variables(self, formulas: Sequence[Any]) -> list[Any]:
        parts = [sympified(part) for part in sympy.flatten([formulas])]
        symbols = list(sympy.ordered(set().union(*(part.free_symbols for part in parts))))
        if len(symbols) > len(formulas):
            raise InputError(f"say which of {', '.join(map(str, symbols)):.60} to work on")
        return symbols or [sympy.Dummy("x")]

    def give_values(self, values: Mapping[Any, Any]) -> None:
        self.reader.values = {variable: self.tree(value) for variable, value in values.items()}

    def variable(self, name: str) -> Any:
        return self.formula(Tree.node("variable", name, []))

    def argument(self, name: str) -> Any:
        if name in self.reader.opaque:
            raise UnsupportedError(f"whittle has no code for {self.reader.opaque[name][0]!r:.60}")
        return self.variable(name)

    def formula(self, tree: Tree) -> Any:
        return self._writer().expr(tree)

    def admits(self, name: str, value: Any) -> bool:
        # whittle takes an opaque constant for a variable, and has no word for such properties as `odd` or `prime`.
        symbol = self.reader.symbols.get(name)
        return symbol is not None and check_assumptions(value, **symbol.assumptions0) is not False

    def sentence(self, reply: Reply, data: Any) -> tuple[str, str]:
        return str(data), sympy.latex(data)

    def result(self, question: Question, reply: Reply) -> Any:
        is_value, is_factored = question.operation == "eval", question.operation == "factor"
        return self._writer().expr(formula_of(reply), is_value=is_value, is_factored=is_factored)

    def _writer(self) -> Writer:
        return Writer(self.reader, self.settings.digits, is_real=not self.is_complex)


def sympified(given: Any) -> Any:
    """SymPy's own object for a number. Text is refused, for it has another meaning and is not to be run."""
    if isinstance(given, sympy.Basic):
        return given
    try:
        if not isinstance(given, str | Expr):
            return sympy.sympify(given, strict=True)
    except sympy.SympifyError:
        pass
    raise InputError(f"{given!r:.60} cannot go with a formula from SymPy")
