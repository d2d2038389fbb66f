"""What the calls give back, other than SymPy's own objects. All of it pickles."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ._native import Engine
from ._question import Question, formula_of
from .expr import Expr

if TYPE_CHECKING:
    from ._native import Reply


class Step(NamedTuple):
    """One line of the working: the whole formula, and the rule that led to it."""

    formula: Any
    rule: str
    description: str


class Result(Expr):
    """A formula that was worked out from text or from an `Expr`. It prints as the command line prints it."""

    conditions: list[Expr]
    """What the input needs in order to have a value, and the result does not."""
    notes: list[str]
    """Remarks on how the text was read, and on what the result leaves out."""
    stop: str | None
    """Why the search ended, if there was one: `saturated`, `budget` or `timeout`."""

    def __init__(self, question: Question, reply: Reply) -> None:
        super().__init__(formula_of(reply))
        self._question = question
        self.conditions = [Expr(condition) for condition in reply["conditions"]]
        self.notes = reply["notes"]
        self.stop = reply["stop"]

    @cached_property
    def steps(self) -> list[Step]:
        """The working. It takes a run of its own, on first use."""
        reply = self._question._replace(conditions=False, steps=True).reply()
        return [Step(Expr(formula), rule, description) for formula, rule, description in reply["steps"]]

    def _engine(self) -> Engine:
        return self._question.engine


class _Sentence:
    """An answer that prints as the command line or SymPy would print it, and is typeset in a notebook."""

    notes: list[str]
    """Remarks on how the text was read, and on what the answer leaves out."""
    _text: str
    _latex: str

    def __repr__(self) -> str:
        return self._text

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex}$"


class Root(NamedTuple):
    """One value of an unknown. If no closed form was found, `exact` is false and the value is a decimal."""

    unknown: Any
    value: Any
    exact: bool
    multiplicity: int


class Bound(NamedTuple):
    """One end of an `Interval`. If no closed form was found, `exact` is false and the value is rounded."""

    value: Any
    exact: bool
    included: bool


class Interval(NamedTuple):
    """The values of an unknown between two bounds. An unbounded side has `None`, and a point has one bound twice."""

    unknown: Any
    low: Bound | None
    high: Bound | None


@dataclass(frozen=True)
class Case:
    """The part of a `Solution` that holds under some conditions."""

    roots: list[Root]
    """The roots of an equation, or the values that solve a system together."""
    free: list[Any]
    """The unknowns that may have any value."""
    conditions: list[Any]
    """All must hold."""
    intervals: list[Interval] = field(default_factory=list)
    """The solutions of an inequality."""


class Solution(_Sentence, list[Any]):
    """The list that `sympy.solve` would give: the roots of an equation, or a dictionary for a system.

    An inequality gives intervals, which for SymPy's formulas are its sets. An unknown that may have any value is its
    own root. The list leaves out conditions, such as that the `n` of `pi*n` is an integer, and the cases that need the
    coefficients to meet an equation. `cases` has it all.
    """

    cases: list[Case]
    """The solutions are those of all the cases whose conditions hold."""
    unsolved: list[Any]
    """Values of the coefficients for which the equation was not solved."""
    searched: list[Any]
    """If there are any, roots were looked for only where all these hold, and there may be others."""
    steps: list[Step]
    """The working, if it was asked for."""


class Verdict(_Sentence):
    """Whether two sides are equal. It is truthy only if that is proved."""

    value: bool | None
    """`None` if neither was proved."""
    conditions: list[Any]
    """What only one of two equal sides needs in order to have a value."""
    counterexample: dict[Any, Any]
    """A point at which the sides differ."""
    steps: list[Step]
    """The derivation, if it was asked for."""

    def __bool__(self) -> bool:
        return self.value is True


class Comparison(_Sentence, dict[str, Any]):
    """The best form under each built-in cost, by the name of the cost."""

    scores: dict[str, dict[str, float]]
    """For each cost, what its winner scores under every cost."""
