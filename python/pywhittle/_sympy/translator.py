"""A question about SymPy's objects."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import sympy
from sympy.core.assumptions import check_assumptions

from .._native import Tree
from .._question import Question, formula_of
from .._translator import Clause, Translator
from ..errors import InputError, ParseError, UnsupportedError
from ..expr import Expr, tree_of
from ..options import Settings, engine
from ..results import Interval
from .answers import JOINING_WORDS, answer_text, has_tuples
from .kinds import has_odd_root, is_coordinate, is_element, is_real_throughout, is_scattered
from .reading import ONE, ZERO, Reader
from .writing import Writer

if TYPE_CHECKING:
    from .._native import Reply

_INEQUALITIES = (sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge)


class SympyTranslator(Translator):
    """Keeps SymPy's meaning: all is complex and principal, and what a symbol is declared to be is a fact."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.is_complex = not settings.real
        self.reader = Reader(all_real=bool(settings.real))
        self._named: list[Any] = []
        self._counters: set[str] = set()
        self._is_inequality = False

    def question(self, operation: str, formula: str | Tree, variables: Sequence[str] = ()) -> Question:
        if operation == "eval":
            self._refuse_opaque("value")
        return super().question(operation, formula, variables)

    def facts(self) -> list[Tree]:
        for fact in self.settings.assume:
            if isinstance(fact, str | Expr):
                self._refuse_namesakes(str(fact))
            else:
                self.reader.assume(fact)
        return self.reader.facts + [tree_of(fact) for fact in self.settings.assume if isinstance(fact, Expr)]

    def line(self, formula: Any) -> Tree:
        return self.tree(formula)

    def tree(self, formula: Any) -> Tree:
        formula = sympified(formula)
        if isinstance(formula, sympy.Rel | sympy.And | sympy.Or):
            return self.reader.test(formula)
        # SymPy settles a plain equation as it is built.
        if formula is sympy.true or formula is sympy.false:
            return Tree.node("relation", "=", [ZERO, ZERO if formula else ONE])
        return self.reader.tree(formula.as_expr() if isinstance(formula, sympy.Poly) else formula)

    def as_formula(self, side: Any) -> Tree | None:
        side = sympified(side)
        return None if isinstance(side, sympy.Set | sympy.Rel | sympy.And | sympy.Or) else self.tree(side)

    def marking(self, answer: Any, key: Any) -> Question:
        sides = [sympified(answer), sympified(key)]
        if any(side.has(*_INEQUALITIES) for side in sides):
            self._refuse_odd_roots(sides)
        elif self.is_complex and any(side.has(sympy.Ne) and not is_real_throughout(side) for side in sides):
            raise UnsupportedError("Ne is compared only over the reals; say real=True")
        # In text a pair and an open interval look alike.
        if any(map(has_tuples, sides)) and not all(isinstance(side, sympy.FiniteSet) for side in sides):
            raise UnsupportedError("a set of tuples is compared only with another finite set")
        self.settings = replace(self.settings, notation="text", letters=False, symbols=(), log10=False)
        return super().marking(*(answer_text(side, self._written) for side in sides))

    def name(self, variable: Any) -> str:
        is_kind = isinstance(variable, sympy.Symbol) or is_element(variable) or is_coordinate(variable)
        if not is_kind or not variable.is_commutative:
            raise InputError(f"{variable!r:.60} is not a variable of a formula from SymPy; give a Symbol that commutes")
        if not isinstance(variable, sympy.Symbol):
            self.reader.variables.add(variable)
        self._named.append(variable)
        if any(other.free_symbols.intersection(self._named) - {other} for other in self.reader.variables):
            raise InputError(f"of the variables {self._named!r:.60}, one depends on another")
        return self.reader.symbol(variable)

    def expect_derivative(self, formula: Any, *, is_nested: bool) -> None:
        self.reader.knows_steps = False

    def expect_solving(self, equations: Sequence[Any]) -> None:
        parts = sympy.Tuple(*map(sympified, equations), *self._named)
        tests = [part for part in parts if isinstance(part, sympy.Rel | sympy.And | sympy.Or)]
        kinds = {type(relation) for test in tests for relation in _comparisons(test)}
        self._is_inequality = bool(kinds) and sympy.Eq not in kinds
        if self._is_inequality and any(map(is_scattered, self._named)):
            raise UnsupportedError("an inequality is solved only for a symbol that ranges over reals or integers")
        if not self.is_complex:
            return
        if kinds & set(_INEQUALITIES):
            self._refuse_odd_roots(parts)
        elif not is_real_throughout(parts):
            if sympy.Ne in kinds or any(isinstance(test, sympy.And | sympy.Or) for test in tests):
                raise UnsupportedError("Ne, And and Or are solved only over the reals; say real=True")
            return
        self.is_complex = False

    def counts(self, name: str) -> bool:
        if name not in self.reader.symbols and name not in self.reader.opaque:
            self.reader.symbols[name] = sympy.Dummy(name, integer=True)
            self._counters.add(name)
        return name in self._counters

    def any_value(self, unknown: Any) -> Any:
        return self.interval(Interval(unknown, None, None)) if self._is_inequality else unknown

    def interval(self, interval: Interval) -> Any:
        unknown, low, high = interval
        ends = (low.value if low else -sympy.oo), (high.value if high else sympy.oo)
        values = sympy.Interval(*ends, not (low and low.included), not (high and high.included))
        return values & sympy.S.Integers if unknown.is_integer else values

    def default_variables(self, formulas: Sequence[Any]) -> list[Any]:
        parts = [sympified(part) for part in sympy.flatten([formulas])]
        symbols = list(sympy.ordered(set().union(*(part.free_symbols for part in parts))))
        if len(symbols) > len(formulas):
            raise InputError(f"say which of {', '.join(map(str, symbols)):.60} to work on")
        return symbols or [sympy.Dummy("x")]

    def give_values(self, values: Mapping[Any, Any]) -> None:
        self.reader.variables.update(filter(is_coordinate, values))
        self.reader.values = {variable: self.tree(value) for variable, value in values.items()}

    def variable(self, name: str) -> Any:
        return self.formula(Tree.node("variable", name, []))

    def argument(self, name: str) -> Any:
        self._refuse_opaque("code")
        return self.variable(name)

    def formula(self, tree: Tree) -> Any:
        return self._writer().expr(tree)

    def conditions(self, trees: Sequence[Tree]) -> list[Any]:
        """Those that the declarations of the symbols, or `real=True`, do not say already."""
        unsaid = (tree for tree in trees if not (tree.top()[1] == "real" and tree in self.reader.facts))
        return [condition for condition in map(self.formula, unsaid) if condition is not sympy.true]

    def admits(self, name: str, value: Any) -> bool:
        # whittle takes an opaque constant for a variable, and has no word for such properties as `odd` or `prime`.
        symbol = self.reader.symbols.get(name)
        return symbol is not None and check_assumptions(value, **symbol.assumptions0) is not False

    def sentence(self, reply: Reply, data: Any) -> tuple[str, str]:
        return str(data), sympy.latex(data)

    def verdict_sentence(self, reply: Reply, point: dict[Any, Any]) -> tuple[str, str]:
        if not point:
            return reply["sentence"]
        text = ", ".join(f"{symbol} = {value}" for symbol, value in point.items())
        latex = ", ".join(f"{sympy.latex(symbol)} = {sympy.latex(value)}" for symbol, value in point.items())
        return f"false at {text}", rf"\text{{false at }}{latex}"

    def solution_sentence(self, reply: Reply, clauses: list[Clause], gaps: list[str]) -> tuple[str, str]:
        if not any(conditions for _, conditions in clauses):
            clauses = [([entry for listed, _ in clauses for entry in listed], [])]
        text, latex = [], []
        for listed, conditions in clauses:
            text.append(f"{listed} if {' and '.join(map(str, conditions))}" if conditions else str(listed))
            tests = r" \wedge ".join(map(sympy.latex, conditions))
            latex.append(sympy.latex(listed) + (rf"\text{{ if }}{tests}" if conditions else ""))
        return "; ".join(text + gaps), r";\ ".join(latex + [r"\text{there may be more}"] * bool(gaps))

    def result(self, question: Question, reply: Reply) -> Any:
        is_value, is_factored = question.operation == "eval", question.operation == "factor"
        return self._writer().expr(formula_of(reply), is_value=is_value, is_factored=is_factored)

    def _writer(self) -> Writer:
        is_real, keeps_real_roots = not self.is_complex, bool(self.settings.real)
        return Writer(self.reader, self.settings.digits, is_real=is_real, keeps_real_roots=keeps_real_roots)

    def _written(self, formula: Any) -> str:
        """The formula as text that reads back with the same names."""
        tree, reader = self.tree(formula), engine(self.settings, self.is_complex)
        text = reader.print(tree, "text")
        with suppress(ParseError):
            if _names(reader.read(text, [])[0]) == _names(tree) and JOINING_WORDS.isdisjoint(self.reader.symbols):
                return text
        raise UnsupportedError(f"a set or a relation with {formula!r:.60} cannot be compared; it needs plain names")

    def _refuse_opaque(self, wanted: str) -> None:
        for part, _ in self.reader.opaque.values():
            raise UnsupportedError(f"whittle has no {wanted} for {part!r:.60}")

    def _refuse_namesakes(self, fact: str) -> None:
        symbols = (symbol for symbol in self.reader.symbols.values() if type(symbol) is sympy.Symbol)
        counts = Counter(symbol.name for symbol in symbols)
        if any(counts[word] > 1 for word in re.findall(r"\w+", fact)):
            raise InputError(f"`{fact}` could be about two symbols of one name; give it as SymPy's inequality")

    def _refuse_odd_roots(self, parts: Any) -> None:
        if self.is_complex and any(map(has_odd_root, parts)):
            raise UnsupportedError("in an inequality an odd root is the real one, unlike SymPy's; say real=True")


def _comparisons(test: Any) -> list[Any]:
    is_joined = isinstance(test, sympy.And | sympy.Or)
    return [each for arg in test.args for each in _comparisons(arg)] if is_joined else [test]


def _names(tree: Tree) -> set[tuple[str, str]]:
    return {(kind, label) for kind, label, _ in tree.rows() if kind in ("variable", "constant", "function")}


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
