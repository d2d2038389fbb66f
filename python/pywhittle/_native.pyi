from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypedDict, final, type_check_only

from ._question import Question
from .errors import Error
from .options import Settings

__all__ = ["VERSION", "Engine", "Tree", "ask", "is_built_in", "read_file", "write_function"]

VERSION: str

@final
class Tree:
    # A label is a name, or a number's numerator and denominator.
    def __new__(cls, rows: Sequence[tuple[str, Any, Sequence[int]]]) -> Tree: ...
    @staticmethod
    def node(kind: str, label: str | tuple[int, int], args: Sequence[Tree]) -> Tree: ...
    def top(self) -> tuple[str, Any, list[Tree]]: ...
    def rows(self) -> list[tuple[str, Any, list[int]]]: ...

@final
class Engine:
    def __new__(cls, default_rules: bool, files: Sequence[tuple[str, str]], without: Sequence[str]) -> Engine: ...
    def with_settings(self, settings: Settings, complex: bool, facts: Sequence[str]) -> Engine: ...
    def read(self, text: str, variables: Sequence[str]) -> tuple[Tree, list[str]]: ...
    def print(self, tree: Tree, notation: str) -> str: ...

@type_check_only
class CaseReply(TypedDict):
    roots: list[tuple[str, Tree, bool, int]]
    free: list[str]
    intervals: list[tuple[str, tuple[Tree, bool, bool] | None, tuple[Tree, bool, bool] | None]]
    conditions: list[Tree]

@type_check_only
class Reply(TypedDict):
    formula: Tree | None
    sentence: tuple[str, str]
    conditions: list[Tree]
    steps: list[tuple[Tree, str, str]]
    notes: list[str]
    stop: str | None
    cases: list[CaseReply]
    unsolved: list[Tree]
    searched: list[Tree]
    verdict: bool | None
    point: list[tuple[str, Tree]]
    winners: list[tuple[str, Tree, list[float]]]

def ask(
    questions: Sequence[Question], threads: int | None, seconds: float | None, for_each: bool
) -> list[Reply | Error]: ...
def is_built_in(function: str) -> bool: ...
def read_file(path: Path) -> tuple[str, str]: ...
def write_function(
    question: Question, lines: Sequence[str | Tree], name: str, language: str, seconds: float | None
) -> tuple[str, list[str]]: ...
