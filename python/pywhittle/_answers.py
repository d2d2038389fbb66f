"""The operations whose answer is more than a formula."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from ._native import Tree
from ._plans import entries, translator_for
from ._question import Batch
from ._translator import Translator
from .errors import InputError
from .options import Settings
from .results import Bound, Case, Comparison, Interval, Root, Solution, Step, Verdict, _Sentence

if TYPE_CHECKING:
    from ._native import CaseReply, Reply

Worded = TypeVar("Worded", bound=_Sentence)


def solve(settings: Settings, given: Any, unknowns: Sequence[Any], steps: bool) -> Solution:
    translator, system = translator_for(given, settings), entries(given)
    equations = system[1] if system else [given]
    unknowns = [name for item in unknowns for name in (item if isinstance(item, list | tuple) else (item,))]
    names = [translator.name(unknown) for unknown in unknowns or translator.default_variables(equations)]
    line = Tree.node("list", "", [translator.tree(each) for each in equations]) if system else translator.line(given)
    reply = translator.question("solve", line, names)._replace(conditions=True, steps=steps).reply()

    solution = Solution()
    solution.cases, solution.steps = [], _steps(translator, reply)
    solution.unsolved = [translator.formula(case) for case in reply["unsolved"]]
    solution.searched = [translator.formula(bound) for bound in reply["searched"]]
    for found in reply["cases"]:
        # The roots of one unknown are alternatives, and those of several go together.
        is_joint = len({*found["free"], *(root[0] for root in found["roots"])}) > 1
        case = _case(translator, found, is_joint)
        if case is None:
            continue
        solution.cases.append(case)
        if any(condition.top()[1] == "=" for condition in found["conditions"]):
            continue
        solution += case.intervals
        values = [(root.unknown, root.value) for root in case.roots]
        if is_joint:
            solution.append(dict(values))
        else:
            values += [(translator.variable(name), translator.formula(_variable(name))) for name in found["free"]]
            solution += [{unknown: value} if system else value for unknown, value in values]
    # A bare list would hide that there may be more roots, and shows intervals badly.
    needs_words = solution.searched or any(case.intervals for case in solution.cases)
    sentence = reply["sentence"] if needs_words else translator.sentence(reply, list(solution))
    return _worded(solution, translator, reply, sentence)


def _variable(name: str) -> Tree:
    return Tree.node("variable", name, [])


def _case(translator: Translator, found: CaseReply, is_joint: bool) -> Case | None:
    """The case, less the roots that their unknowns cannot be."""
    roots = []
    for name, tree, is_exact, multiplicity in found["roots"]:
        value = translator.formula(tree)
        if not is_exact or translator.admits(name, value):
            roots.append(Root(translator.variable(name), value, is_exact, multiplicity))
    if len(roots) < len(found["roots"]) and (is_joint or not roots):
        return None

    def bound(end: tuple[Tree, bool, bool] | None) -> Bound | None:
        return None if end is None else Bound(translator.formula(end[0]), end[1], end[2])

    intervals = [Interval(translator.variable(name), bound(low), bound(high)) for name, low, high in found["intervals"]]
    free, conditions = map(translator.variable, found["free"]), map(translator.formula, found["conditions"])
    return Case(roots, list(free), list(conditions), intervals)


def decide(settings: Settings, operation: str, left: Any, right: Any, steps: bool) -> Verdict:
    """One verdict, also for matrices or lists: they are equal if all their entries are."""
    batch, asked = Batch(), []
    for sides in [(left,)] if right is None else _pairs(left, right):
        translator = translator_for(sides, settings)
        if right is None:
            line = translator.line(left)
        else:
            line = Tree.node("relation", "=", [translator.tree(side) for side in sides])
        asked.append((translator, batch.add(translator.question(operation, line)._replace(steps=steps))))
    if not asked:
        raise InputError("there is nothing to compare")
    batch.run(settings.timeout)
    verdicts = [_verdict(translator, reply()) for translator, reply in asked]
    verdict = min(verdicts, key=lambda verdict: [False, None, True].index(verdict.value))
    if verdict:
        verdict.conditions = list(dict.fromkeys(condition for each in verdicts for condition in each.conditions))
        verdict.steps = [step for each in verdicts for step in each.steps]
    return verdict


def _verdict(translator: Translator, reply: Reply) -> Verdict:
    point = {name: translator.formula(value) for name, value in reply["point"]}
    if not all(translator.admits(name, value) for name, value in point.items()):
        point, reply["verdict"], reply["sentence"] = {}, None, ("unknown", r"\text{unknown}")
    verdict = _worded(Verdict(), translator, reply, reply["sentence"])
    verdict.value, verdict.steps = reply["verdict"], _steps(translator, reply)
    verdict.conditions = [translator.formula(condition) for condition in reply["conditions"]]
    verdict.counterexample = {translator.variable(name): value for name, value in point.items()}
    return verdict


def compare(settings: Settings, formula: Any) -> Comparison:
    translator = translator_for(formula, settings)
    reply = translator.question("compare", translator.line(formula)).reply()
    winners = {cost: translator.formula(winner) for cost, winner, _ in reply["winners"]}
    comparison = _worded(Comparison(winners), translator, reply, translator.sentence(reply, winners))
    comparison.scores = {cost: dict(zip(winners, scores, strict=True)) for cost, _, scores in reply["winners"]}
    return comparison


def _worded(answer: Worded, translator: Translator, reply: Reply, sentence: tuple[str, str]) -> Worded:
    if reply["formula"] is not None:
        raise InputError("a definition asks nothing")
    answer._text, answer._latex = sentence
    answer.notes = translator.notes + reply["notes"]
    return answer


def _steps(translator: Translator, reply: Reply) -> list[Step]:
    return [Step(translator.formula(formula), rule, description) for formula, rule, description in reply["steps"]]


def _pairs(left: Any, right: Any) -> Iterator[tuple[Any, Any]]:
    lefts, rights = entries(left), entries(right)
    if lefts is None and rights is None:
        yield left, right
    elif lefts and rights and lefts[0] == rights[0]:
        for pair in zip(lefts[1], rights[1], strict=True):
            yield from _pairs(*pair)
    else:
        raise InputError("the sides have different shapes")
