"""How the formulas of one question go to whittle, and how its answer comes back."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

from ._native import Tree
from ._question import Question
from .errors import InputError, ParseError, UnsupportedError
from .expr import Expr, tree_of
from .options import Settings, engine
from .results import Interval, Result

if TYPE_CHECKING:
    from ._native import Reply

COLLECTIONS = (list, tuple, set, frozenset)

Later = Callable[[], Any]
"""Gives a result once the batch of its questions has run."""


Clause = tuple[list[Any], list[Any]]
"""Some entries of a solution, and the conditions on them that are worth saying."""


def leaves(given: object) -> Iterator[object]:
    """What the lists, tuples, sets, dictionaries and NumPy arrays in it hold, or else the thing itself."""
    if isinstance(given, COLLECTIONS):
        members: Iterable[object] = given
    elif isinstance(given, dict):
        members = given.values()
    elif is_numpy_array(given):
        members = cast(Any, given).flat
    else:
        yield given
        return
    for member in members:
        yield from leaves(member)


def is_numpy_array(given: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(given, numpy.ndarray)


def is_sympy(given: object) -> bool:
    """Whether it is one of SymPy's objects, or holds one. SymPy is not imported to find out."""
    sympy = sys.modules.get("sympy")
    if sympy is None:
        return False
    kinds = (sympy.printing.defaults.Printable, sympy.MatrixBase)
    return any(isinstance(leaf, kinds) for leaf in leaves(given))


class Translator:
    """For text, numbers and the package's own expressions. `_sympy.SympyTranslator` is the other."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.is_complex = settings.real is False
        self.notes: list[str] = []
        self._variables: list[str] = []
        self._values: str | None = None

    def question(self, operation: str, formula: str | Tree, variables: Sequence[str] = ()) -> Question:
        """Call it last, when all the formulas have been translated."""
        facts = self.facts()
        listed = Tree.node("list", "", facts) if facts else None
        return Question(self.settings, self.is_complex, operation, formula, tuple(variables), listed, self._values)

    def facts(self) -> list[Tree]:
        facts = [fact for fact in self.settings.assume if not isinstance(fact, str)]
        if is_sympy(facts):
            raise InputError("facts from SymPy go with formulas from SymPy; give these as text")
        return [tree_of(fact) for fact in facts]

    def line(self, formula: Any) -> str | Tree:
        """A whole formula. Text is left for whittle's threads to read."""
        return _encodable(formula) if isinstance(formula, str) else self.tree(formula)

    def tree(self, formula: Any) -> Tree:
        if not isinstance(formula, str):
            return tree_of(formula)
        tree, notes = engine(self.settings, self.is_complex).read(_encodable(formula), self._variables)
        self.notes += notes
        return tree

    def as_formula(self, side: Any) -> Tree | None:
        """The tree of one side of an equation, unless it may be an answer with structure, such as a set."""
        try:
            tree = self.tree(side)
        except ParseError:
            return None
        return None if tree.top()[0] in ("relation", "list") else tree

    def marking(self, answer: Any, key: Any) -> Question:
        """Whether an answer matches its key."""
        if not isinstance(key, str):
            key = engine(self.settings, self.is_complex).print(tree_of(key), self.settings.notation)
        line = _encodable(answer) if isinstance(answer, str) else tree_of(answer)
        return self.question("equal", line)._replace(key=_encodable(key))

    def name(self, variable: Any) -> str:
        """What whittle calls a variable. Ask before translating the formulas, in which `phi` is then no constant."""
        name = variable.name if isinstance(variable, Expr) and variable.kind == "variable" else variable
        if not isinstance(name, str) or not name or set(name) & set(" ,"):
            raise InputError(f"{variable!r:.60} is not a variable of a formula in text; give one name")
        self._variables.append(name)
        return name

    def default_variables(self, formulas: Sequence[Any]) -> list[Any]:
        """Those to work on if none are given. With none here either, whittle chooses."""
        return []

    def expect_derivative(self, formula: Any, *, is_nested: bool) -> None:
        """Call it before translating the formula. `is_nested` says that it will go inside a call of `diff`."""
        if is_nested and isinstance(formula, str) and re.search(r"\b(at|for)\b.*=", formula):
            raise UnsupportedError("`at` would come before these derivatives; write 'diff(f, x, 2) at x = 1'")

    def expect_solving(self, equations: Sequence[Any]) -> None:
        """Call it after naming the unknowns, and before translating the equations."""

    def counts(self, name: str) -> bool:
        """Whether this integer of a solution may be one that the solver brought in. Ask before translating it."""
        return True

    def any_value(self, unknown: Any) -> Any:
        """What a solution lists for an unknown that may have any value."""
        return Expr(Tree.node("variable", unknown, []))

    def interval(self, interval: Interval) -> Any:
        return interval

    def give_values(self, values: Mapping[Any, Any]) -> None:
        written = (value if isinstance(value, str) else Expr(tree_of(value)) for value in values.values())
        self._values = ", ".join(f"{self.name(name)} = {value}" for name, value in zip(values, written, strict=True))
        self._values = self._values or None

    def variable(self, name: str) -> Any:
        return name

    def argument(self, name: str) -> Any:
        """As `variable`, for one that code is to take."""
        return self.variable(name)

    def formula(self, tree: Tree) -> Any:
        return Expr(tree)

    def conditions(self, trees: Sequence[Tree]) -> list[Any]:
        return list(map(self.formula, trees))

    def admits(self, name: str, value: Any) -> bool:
        """Whether a variable may have this value, as far as whittle could not be told."""
        return True

    def sentence(self, reply: Reply, data: Any) -> tuple[str, str]:
        """How an answer that holds this data prints, as text and as LaTeX."""
        return reply["sentence"]

    def verdict_sentence(self, reply: Reply, point: dict[Any, Any]) -> tuple[str, str]:
        return reply["sentence"]

    def solution_sentence(self, reply: Reply, clauses: list[Clause], gaps: list[str]) -> tuple[str, str]:
        return reply["sentence"]

    def result(self, question: Question, reply: Reply) -> Any:
        reply["notes"][:0] = self.notes
        return Result(question, reply)


def _encodable(text: str) -> str:
    try:
        text.encode()
    except UnicodeEncodeError:
        raise ParseError("the text is not valid Unicode") from None
    return text
