"""What is handed to the compiled half, and how it is asked."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ._native import Engine, Tree, ask
from .errors import Error
from .options import Settings, engine

if TYPE_CHECKING:
    from ._native import Reply


class Question(NamedTuple):
    """One operation on one formula. It pickles, so that a result can ask for its steps later."""

    settings: Settings
    is_complex: bool
    operation: str
    formula: str | Tree
    variables: tuple[str, ...] = ()
    facts: Tree | None = None
    values: str | None = None
    conditions: bool = False
    steps: bool = False
    key: str | None = None
    tolerance: float | None = None
    same_domain: bool = False

    @property
    def engine(self) -> Engine:
        return engine(self.settings, self.is_complex)

    def reply(self) -> Reply:
        return _checked(ask([self], 1, self.settings.timeout, False)[0])


class Batch:
    """Gathers questions, so that all are answered in one go."""

    def __init__(self) -> None:
        self._questions: list[Question] = []
        self._replies: list[Reply | Error] = []

    def add(self, question: Question) -> Callable[[], Reply]:
        """A function that gives the reply or raises its error, once the batch has run."""
        place = len(self._questions)
        self._questions.append(question)
        return lambda: _checked(self._replies[place])

    def run(self, seconds: float | None, *, for_each: bool = False, threads: int | None = None) -> None:
        self._replies = ask(self._questions, threads, seconds, for_each)


def _checked(reply: Reply | Error) -> Reply:
    if isinstance(reply, Error):
        raise reply
    return reply


def formula_of(reply: Reply) -> Tree:
    formula = reply["formula"]
    assert formula is not None, "this operation answers with a formula"
    return formula
