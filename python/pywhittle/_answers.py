"""The operations whose answer is a verdict or a comparison."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from ._native import Tree
from ._plans import entries, translator_for
from ._question import Batch, Question
from ._translator import Translator
from .errors import InputError
from .options import Settings
from .results import Comparison, Step, Verdict, _Sentence

if TYPE_CHECKING:
    from ._native import Reply

Worded = TypeVar("Worded", bound=_Sentence)


class Strictness(NamedTuple):
    """How the right side judges the left."""

    is_key: bool = False
    tolerance: float | None = None
    same_domain: bool = False


def decide(
    settings: Settings, operation: str, left: Any, right: Any, strictness: Strictness, *, steps: bool = False
) -> Verdict:
    """One verdict, also for matrices or lists: they are equal if all their entries are."""
    batch, asked = Batch(), []
    for sides in [(left,)] if right is None else _pairs(left, right):
        translator = translator_for(sides, settings)
        if right is None:
            question = translator.question(operation, translator.line(left))
        elif operation == "equal":
            question = _equality(translator, sides, strictness.is_key)
        else:
            question = translator.question(operation, Tree.node("relation", "=", list(map(translator.tree, sides))))
        question = question._replace(steps=steps, tolerance=strictness.tolerance, same_domain=strictness.same_domain)
        asked.append((translator, batch.add(question)))
    if not asked:
        raise InputError("there is nothing to compare")
    batch.run(settings.timeout)
    verdicts = [_verdict(translator, reply()) for translator, reply in asked]
    verdict = min(verdicts, key=lambda verdict: [False, None, True].index(verdict.value))
    if verdict:
        verdict.conditions = list(dict.fromkeys(condition for each in verdicts for condition in each.conditions))
        verdict.steps = [step for each in verdicts for step in each.steps]
    return verdict


def _equality(translator: Translator, sides: Sequence[Any], is_key: bool) -> Question:
    """Two formulas are compared by value. Anything else is marked, and so is text against a key, units and all."""
    if not (is_key and any(isinstance(side, str) for side in sides)):
        left, right = map(translator.as_formula, sides)
        if left is not None and right is not None:
            return translator.question("equal", Tree.node("relation", "=", [left, right]))
        translator.notes.clear()
    return translator.marking(*sides)


def _verdict(translator: Translator, reply: Reply) -> Verdict:
    point = {name: translator.formula(value) for name, value in reply["point"]}
    if not all(translator.admits(name, value) for name, value in point.items()):
        point, reply["verdict"], reply["sentence"] = {}, None, ("unknown", r"\text{unknown}")
    counterexample = {translator.variable(name): value for name, value in point.items()}
    verdict = worded(Verdict(), translator, reply, translator.verdict_sentence(reply, counterexample))
    verdict.value, verdict.steps = reply["verdict"], steps_of(translator, reply)
    verdict.conditions = translator.conditions(reply["conditions"])
    verdict.counterexample = counterexample
    return verdict


def compare(settings: Settings, formula: Any) -> Comparison:
    translator = translator_for(formula, settings)
    reply = translator.question("compare", translator.line(formula)).reply()
    winners = {cost: translator.formula(winner) for cost, winner, _ in reply["winners"]}
    comparison = worded(Comparison(winners), translator, reply, translator.sentence(reply, winners))
    comparison.scores = {cost: dict(zip(winners, scores, strict=True)) for cost, _, scores in reply["winners"]}
    return comparison


def worded(answer: Worded, translator: Translator, reply: Reply, sentence: tuple[str, str]) -> Worded:
    if reply["formula"] is not None:
        raise InputError("a definition asks nothing")
    answer._text, answer._latex = sentence
    answer.notes = translator.notes + reply["notes"]
    return answer


def steps_of(translator: Translator, reply: Reply) -> list[Step]:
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
