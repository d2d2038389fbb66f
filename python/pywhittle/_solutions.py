"""From the solver's cases to the list that a SymPy user expects."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._answers import steps_of, worded
from ._native import Tree
from ._plans import entries, translator_for
from ._translator import Translator
from .errors import PartialSolutionWarning, UnsupportedError
from .expr import Expr
from .options import Settings
from .results import Bound, Case, Interval, Root, Solution

if TYPE_CHECKING:
    from ._native import CaseReply


def solve(settings: Settings, given: Any, unknowns: Sequence[Any], *, steps: bool, as_dicts: bool) -> Solution:
    system = _members(given)
    equations = [given] if system is None else system
    unknowns = [name for item in unknowns for name in _members(item) or [item]]
    translator = translator_for([equations, unknowns], settings)
    names = [translator.name(unknown) for unknown in unknowns or translator.default_variables(equations)]
    translator.expect_solving(equations)
    line = translator.line(given) if system is None else Tree.node("list", "", list(map(translator.tree, system)))
    try:
        reply = translator.question("solve", line, names)._replace(conditions=True, steps=steps).reply()
    except UnsupportedError as error:
        if translator.is_complex:
            raise UnsupportedError(f"{error}; real=True looks for the real solutions alone") from None
        raise

    solution, clauses = Solution(), []
    solution.cases = []
    for found in reply["cases"]:
        own = _own_names(translator, found)
        case = _case(translator, found)
        if case is None:
            continue
        solution.cases.append(case)
        if not any(_is_special(condition, own) for condition in found["conditions"]):
            notable = [each for each in found["conditions"] if not _is_about_coefficients(each, "!=", own)]
            if (interval := _as_interval(translator, found, notable)) is not None:
                listed, notable = [translator.interval(interval)], []
            else:
                listed = _listed(translator, case, as_dicts=as_dicts or system is not None)
            clauses.append((listed, translator.conditions(notable)))
            solution += listed
    solution.steps = steps_of(translator, reply)
    solution.unsolved = list(map(translator.formula, reply["unsolved"]))
    solution.searched = list(map(translator.formula, reply["searched"]))

    gaps = [f"not solved if {translator.formula(case)}" for case in reply["unsolved"] if case.top()[1] != "="]
    if solution.searched:
        gaps.append(f"searched only where {' and '.join(map(str, solution.searched))}")
    if gaps:
        warnings.warn(f"there may be more solutions: {'; '.join(gaps)}", PartialSolutionWarning, stacklevel=3)
    return worded(solution, translator, reply, translator.solution_sentence(reply, clauses, gaps))


def _members(given: Any) -> list[Any] | None:
    if isinstance(given, set | frozenset):
        return sorted(given, key=str)
    listed = entries(given)
    return listed[1] if listed else None


def _unknowns(found: CaseReply) -> set[str]:
    return {*found["free"], *(root[0] for root in found["roots"]), *(interval[0] for interval in found["intervals"])}


def _is_joint(found: CaseReply) -> bool:
    """The roots of one unknown are alternatives, and those of several go together."""
    return len(_unknowns(found)) > 1


def _own_names(translator: Translator, found: CaseReply) -> set[str]:
    """The names that are no coefficients: the unknowns, and the integers that count a family of roots."""
    tested = [args[0].top() for _, name, args in map(Tree.top, found["conditions"]) if name == "integer"]
    return _unknowns(found) | {name for kind, name, _ in tested if kind == "variable" and translator.counts(name)}


def _is_special(condition: Tree, own: set[str]) -> bool:
    """Whether it holds only for rare coefficients. `(-1)^n = 1` does not, for it says that `n` is even."""
    if not _is_about_coefficients(condition, "=", own):
        return False
    kind, _, args = condition.top()[2][0].top()
    return kind != "power" or str(Expr(args[0])) != "-1"


def _is_about_coefficients(condition: Tree, sign: str, own: set[str]) -> bool:
    return condition.top()[1] == sign and own.isdisjoint(_variables(condition))


def _variables(tree: Tree) -> set[str]:
    return {label for kind, label, _ in tree.rows() if kind == "variable"}


def _case(translator: Translator, found: CaseReply) -> Case | None:
    """The case, less the roots that their unknowns cannot be."""
    roots = []
    for name, tree, is_exact, multiplicity in found["roots"]:
        value = translator.formula(tree)
        if translator.admits(name, value):
            roots.append(Root(translator.variable(name), value, is_exact, multiplicity))
    if len(roots) < len(found["roots"]) and (_is_joint(found) or not roots):
        return None

    def bound(end: tuple[Tree, bool, bool] | None) -> Bound | None:
        return None if end is None else Bound(translator.formula(end[0]), end[1], end[2])

    intervals = [Interval(translator.variable(name), bound(low), bound(high)) for name, low, high in found["intervals"]]
    return Case(
        roots, list(map(translator.variable, found["free"])), translator.conditions(found["conditions"]), intervals
    )


def _as_interval(translator: Translator, found: CaseReply, conditions: list[Tree]) -> Interval | None:
    """The values of an unknown that is free but for its bounds, as that of `floor(x) = 2` is."""
    if not found["free"] or _is_joint(found):
        return None
    (name,), ends = found["free"], {}
    for kind, sign, sides in map(Tree.top, conditions):
        is_bound = kind == "relation" and sign[0] in "<>" and sides[0] == Tree.node("variable", name, [])
        if not is_bound or sign[0] in ends or name in _variables(sides[1]):
            return None
        ends[sign[0]] = Bound(translator.formula(sides[1]), exact=True, included="=" in sign)
    return Interval(translator.variable(name), ends.get(">"), ends.get("<")) if ends else None


def _listed(translator: Translator, case: Case, *, as_dicts: bool) -> list[Any]:
    values = [(root.unknown, root.value) for root in case.roots]
    if len({*case.free, *dict(values)}) > 1:
        return [dict(values)]
    values += [(unknown, translator.any_value(unknown)) for unknown in case.free]
    roots = [{unknown: value} if as_dicts else value for unknown, value in values]
    return [*roots, *map(translator.interval, case.intervals)]
