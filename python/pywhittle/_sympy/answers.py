"""SymPy's sets and inequalities as whittle marks them, which is from text."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy

from ..errors import UnsupportedError
from .names import RELATIONS

JOINING_WORDS = {"U", "and", "in", "or"}

_SIGNS = {relation: sign for sign, relation in RELATIONS.items()}


def answer_text(answer: Any, formula: Callable[[Any], str]) -> str:
    """Only the structure is written here. `formula` writes each formula in it."""

    def joined(joint: str, parts: Any) -> str:
        return joint.join(answer_text(part, formula) for part in parts)

    if answer is sympy.oo or answer is -sympy.oo:
        return "inf" if answer > 0 else "-inf"
    if answer is sympy.S.EmptySet:
        return "∅"
    if isinstance(answer, sympy.Interval):
        return "[("[bool(answer.left_open)] + joined(", ", [answer.start, answer.end]) + "])"[bool(answer.right_open)]
    if isinstance(answer, sympy.FiniteSet):
        return f"{{{joined(', ', answer.args)}}}"
    if isinstance(answer, sympy.Tuple):
        return f"({joined(', ', answer.args)})"
    if isinstance(answer, sympy.Union):
        return joined(" U ", answer.args)
    if type(answer) in _SIGNS:
        return joined(f" {_SIGNS[type(answer)]} ", answer.args)
    if isinstance(answer, sympy.And | sympy.Or):
        ways = sympy.Or.make_args(sympy.to_dnf(answer))
        return " or ".join(joined(" and ", sympy.And.make_args(way)) for way in ways)
    if isinstance(answer, sympy.Set):
        raise UnsupportedError(f"whittle compares intervals, finite sets and their unions, and not {answer!r:.60}")
    return formula(answer)


def has_tuples(answer: Any) -> bool:
    return any(isinstance(member, sympy.Tuple) for part in answer.atoms(sympy.FiniteSet) for member in part.args)
