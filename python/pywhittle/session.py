"""The public calls."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any, overload

from . import _answers, _solutions
from ._plans import Asking, Planner, derivative, translator_for
from ._question import Question
from ._translator import Later, Translator
from .errors import Error, InputError, OptionError
from .expr import Expr
from .function import Function
from .options import Options, Settings, engine
from .results import Comparison, Result, Solution, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Session:
    """Options, and the rules compiled under them. It never changes, can be shared between threads, and pickles.

    Each method takes the same `Options` as keywords, which replace the session's for that call.

    A formula is text, an `Expr`, a number or one of SymPy's expressions. SymPy's give SymPy's back, and the others a
    `Result`. Where the answer is a formula, lists, dictionaries, matrices and their like go entry by entry.

    >>> Session(assume="x > 0", cost="size").simplify("sqrt(x^2) + x")
    2*x
    """

    def __init__(self, **options: Unpack[Options]) -> None:
        self._settings = Settings().changed(options)
        self._with({})

    def parse(self, text: str, /, **options: Unpack[Options]) -> Expr:
        """The formula just as it is written."""
        return Expr(Translator(self._with(options)).tree(text))

    @overload
    def simplify(self, formula: str | Expr, /, **options: Unpack[Options]) -> Result: ...
    @overload
    def simplify(self, formula: object, /, **options: Unpack[Options]) -> Any: ...
    def simplify(self, formula: object, /, **options: Unpack[Options]) -> Any:
        """The best form found. It has the formula's value wherever that has one.

        >>> result = Session().simplify("x/x + sqrt(y^2)")
        >>> result, result.conditions
        (abs(y) + 1, [x != 0])
        """
        return self._entrywise(formula, options)

    def simplify_all(
        self, formulas: Iterable[object], /, *, threads: int | None = None, **options: Unpack[Options]
    ) -> list[Any]:
        """Simplifies each formula, on all cores unless `threads` says otherwise, and without the GIL.

        The results keep the order. A formula that fails has its `Error` in its place, and `timeout` is for each.
        One that repeats is simplified once.

        >>> Session().simplify_all(["x + x", "1/0"])
        [2*x, UndefinedError('division by zero')]
        """
        if isinstance(formulas, str) or not isinstance(formulas, Iterable):
            raise InputError("simplify_all takes many formulas; simplify takes one")
        if threads is not None and threads < 1:
            raise OptionError(f"threads: expected at least 1, not {threads}")
        settings, listed = self._with(options), list(formulas)
        planner = Planner(settings, listed)
        planned = [_or_error(partial(planner.plan, formula)) for formula in listed]
        planner.batch.run(settings.timeout, for_each=True, threads=threads)
        return [later if isinstance(later, Error) else _or_error(later) for later in planned]

    @overload
    def expand(self, formula: str | Expr, /, **options: Unpack[Options]) -> Result: ...
    @overload
    def expand(self, formula: object, /, **options: Unpack[Options]) -> Any: ...
    def expand(self, formula: object, /, **options: Unpack[Options]) -> Any:
        """The formula with its products and powers multiplied out."""
        return self._entrywise(formula, options, lambda to, entry: to.question("expand", to.line(entry)))

    @overload
    def factor(self, formula: str | Expr, /, **options: Unpack[Options]) -> Result: ...
    @overload
    def factor(self, formula: object, /, **options: Unpack[Options]) -> Any: ...
    def factor(self, formula: object, /, **options: Unpack[Options]) -> Any:
        """The formula factored over the rationals."""
        return self._entrywise(formula, options, lambda to, entry: to.question("factor", to.line(entry)))

    @overload
    def diff(self, formula: str | Expr, /, *by: Any, **options: Unpack[Options]) -> Result: ...
    @overload
    def diff(self, formula: object, /, *by: Any, **options: Unpack[Options]) -> Any: ...
    def diff(self, formula: object, /, *by: Any, **options: Unpack[Options]) -> Any:
        """The derivative, simplified. `diff(f, x, 2, y)` is twice by `x` and then by `y`.

        With no variable it is by the only one; in text with several, by `x`.
        """
        variables = by or translator_for(formula, self._settings).default_variables([formula])
        return self._entrywise(formula, options, lambda to, entry: derivative(to, entry, variables), by)

    @overload
    def evaluate(
        self, formula: str | Expr, /, at: Mapping[Any, Any] | None = None, **options: Unpack[Options]
    ) -> Result: ...
    @overload
    def evaluate(self, formula: object, /, at: Mapping[Any, Any] | None = None, **options: Unpack[Options]) -> Any: ...
    def evaluate(self, formula: object, /, at: Mapping[Any, Any] | None = None, **options: Unpack[Options]) -> Any:
        """The value, to `digits` or else 15, all of them correct. `at` gives the variables their values.

        >>> Session().evaluate("sqrt(x)", {"x": 2}, digits=20)
        1.4142135623730950488
        """

        def asking(translator: Translator, entry: Any) -> Question:
            translator.give_values({} if at is None else dict(at))
            return translator.question("eval", translator.line(entry))

        return self._entrywise(formula, options, asking, list(at or ()))

    def solve(
        self, equation: object, /, *unknowns: Any, steps: bool = False, dict: bool = False, **options: Unpack[Options]
    ) -> Solution:
        """The solutions of an equation, an inequality, or a list of them. An expression alone is set to zero.

        They are all there are, unless a `PartialSolutionWarning` says otherwise. `dict` lists each as a dictionary.

        >>> Session().solve("a*x = 1", "x")
        x = 1/a if a != 0
        """
        return _solutions.solve(self._with(options), equation, unknowns, steps=steps, as_dicts=dict)

    def equal(
        self,
        left: object,
        right: object = None,
        /,
        *,
        against: object = None,
        tolerance: float | None = None,
        same_domain: bool = False,
        **options: Unpack[Options],
    ) -> Verdict:
        """Whether two formulas, or the sides of one equation, are equal wherever both have a value.

        Tuples, sets, intervals and inequalities are compared too. A key that is given as `against` is read as a marker
        would, with units and words. Numbers may miss the right side's or the key's by the share `tolerance`, and
        `same_domain` asks that both have values in the same places.

        >>> Session().equal("sqrt(x^2)", "x"), Session().equal("x >= 0", against="[0, inf)")
        (false at x = -1, true)
        """
        if against is not None and right is not None:
            raise InputError("give a right side or a key, and not both")
        if tolerance is not None and not (isinstance(tolerance, Real) and tolerance >= 0):
            raise OptionError(f"tolerance: expected a relative error such as 0.01, not {tolerance!r}")
        strictness = _answers.Strictness(against is not None, tolerance, bool(same_domain))
        return _answers.decide(self._with(options), "equal", left, right if against is None else against, strictness)

    def prove(
        self, left: object, right: object = None, /, *, steps: bool = False, **options: Unpack[Options]
    ) -> Verdict:
        """Whether the rules in force, and nothing else, lead from one side to the other. It is never false.

        >>> Session().prove("x*y", "y*x"), Session(default_rules=False).prove("x*y", "y*x")
        (true, unknown)
        """
        return _answers.decide(self._with(options), "prove", left, right, _answers.Strictness(), steps=steps)

    def to_function(
        self, formulas: object, /, *, name: str = "f", language: str = "python", **options: Unpack[Options]
    ) -> Function:
        """One function, from a formula, a list, a matrix, or lines of `name = formula`.

        The language is `python`, `numpy`, `c`, `rust`, `matlab` or `fortran`.
        The formulas are simplified together, over the reals, and under `flops` unless a cost is given.

        >>> Session().to_function(["area = w*h", "volume = d*h*w"])(d=2, h=3, w=4)
        (12, 24)
        """
        return Function(self._with({**options, "real": True}), formulas, name, language)

    def compare(self, formula: object, /, **options: Unpack[Options]) -> Comparison:
        """The best form of one formula under each built-in cost, from one search."""
        return _answers.compare(self._with(options), formula)

    def _with(self, options: Options) -> Settings:
        """The settings for a call. A bad option fails here, and not with some formula."""
        settings = self._settings.changed(options)
        engine(settings, not settings.real)
        return settings

    def _entrywise(self, formula: object, options: Options, asking: Asking | None = None, variables: Any = ()) -> Any:
        settings = self._with(options)
        planner = Planner(settings, [formula, variables], asking)
        later = planner.plan(formula)
        planner.batch.run(settings.timeout)
        return later()


def _or_error(work: Later) -> Any:
    try:
        return work()
    except Error as error:
        # The traceback would keep the whole batch alive.
        return error.with_traceback(None)
