"""The keywords of a session and of each call, and the engines that are set up from them."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Literal, TypedDict

from ._native import Engine, read_file
from .errors import OptionError

MOST_DIGITS = 1_000_000

File = tuple[str, str]
"""A name and the text. The text is kept, so that a pickled session works where the file is not."""


class Options(TypedDict, total=False):
    """The keywords that a `Session` and each of its methods take."""

    cost: str | os.PathLike[str] | Mapping[str, Any]
    """The cost to minimise: a built-in cost's name, a JSON file of weights, or what such a file would hold."""
    effort: Literal["fast", "normal", "max"]
    """How hard to look."""
    assume: Any
    """A fact or several, as text (`"x > 0"`, `"integer(n)"`) or as inequalities."""
    digits: int | None
    """The significant digits of values, and of the constants of a formula with decimals."""
    iterations: int | None
    """The most rounds of a search."""
    nodes: int | None
    """The size at which an e-graph stops growing."""
    real: bool | None
    """Whether variables and roots are real. By default they are in text, and are not in SymPy's expressions."""
    rules: str | os.PathLike[str] | Iterable[str | os.PathLike[str]]
    """Files or folders of further rules."""
    default_rules: bool
    """Whether the built-in rules are in force."""
    without: str | Iterable[str]
    """The names of rules, or of rule files, to drop."""
    notation: str
    """What text is written in: `text`, `latex`, `sexp`, `rpn`, or a language such as `c`, as for `--from`."""
    letters: bool
    """Whether `xyz` is read as `x*y*z`."""
    log10: bool
    """Whether `log(x)` in text has the base 10, and not e."""
    symbols: str | Iterable[str]
    """Names to read as plain variables, even if they are built in."""
    timeout: float | None
    """Seconds after which a call gives the best that it has, or raises `TimeLimitError`."""


@dataclass(frozen=True)
class Settings:
    """Options that have been checked, with their files read."""

    cost: str | File | None = None
    effort: str = "normal"
    assume: tuple[Any, ...] = ()
    digits: int | None = None
    iterations: int | None = None
    nodes: int | None = None
    real: bool | None = None
    rules: tuple[File, ...] = ()
    default_rules: bool = True
    without: tuple[str, ...] = ()
    notation: str = "text"
    letters: bool = False
    log10: bool = False
    symbols: tuple[str, ...] = ()
    timeout: float | None = None

    def changed(self, options: Options) -> Settings:
        """These settings, but for the options that are given."""
        if not options:
            return self
        changes: dict[str, Any] = {}
        for name, value in options.items():
            if name not in _READERS:
                raise TypeError(f"there is no option named `{name}`; there are {', '.join(_READERS)}")
            try:
                changes[name] = _READERS[name](value)
            except (OSError, TypeError, ValueError) as error:
                raise OptionError(f"{name}: {error}") from None
        return replace(self, **changes)


@lru_cache(maxsize=256)
def engine(settings: Settings, is_complex: bool) -> Engine:
    """The engine for these settings. It knows the facts that are text; others go with each question."""
    facts = [fact for fact in settings.assume if isinstance(fact, str)]
    compiled = _compiled(settings.default_rules, settings.rules, settings.without)
    return compiled.with_settings(settings, is_complex, facts)


_compiled = lru_cache(maxsize=16)(Engine)


def _several(given: Any) -> tuple[Any, ...]:
    return tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)


def _facts(given: Any) -> tuple[Any, ...]:
    facts = _several(given)
    hash(facts)
    return facts


def _name(given: object) -> str:
    if not isinstance(given, str):
        raise TypeError(f"expected a name, not {given!r}")
    return given


def _names(given: Any) -> tuple[str, ...]:
    return tuple(name for names in _several(given) for name in _name(names).replace(",", " ").split())


def _rule_files(given: Any) -> tuple[File, ...]:
    paths = []
    for path in map(Path, _several(given)):
        found = [path]
        if path.is_dir():
            found = sorted(file for file in path.iterdir() if file.suffix.lower() in (".rules", ".json"))
        if not found:
            raise ValueError(f"{path}: the folder has no .rules or .json file")
        paths += found
    return tuple(map(read_file, paths))


def _cost(given: Any) -> str | File:
    if isinstance(given, Mapping):
        return "weights", json.dumps(dict(given))
    return given if isinstance(given, str) and not Path(given).suffix else read_file(Path(given))


def _count(most: int, given: object) -> int | None:
    if given is None:
        return None
    if not isinstance(given, Integral) or not 1 <= int(given) <= most:
        raise ValueError(f"expected a whole number from 1 to {most:,}, not {given!r}")
    return int(given)


def _seconds(given: object) -> float | None:
    if given is None:
        return None
    if not isinstance(given, Real) or not float(given) >= 0:
        raise ValueError(f"expected a number of seconds, not {given!r}")
    return float(given)


_READERS: dict[str, Any] = {
    "cost": _cost,
    "effort": _name,
    "assume": lambda given: () if given is None else _facts(given),
    "digits": partial(_count, MOST_DIGITS),
    "iterations": partial(_count, sys.maxsize),
    "nodes": partial(_count, sys.maxsize),
    "real": lambda given: None if given is None else bool(given),
    "rules": lambda given: () if given is None else _rule_files(given),
    "default_rules": bool,
    "without": lambda given: tuple(map(_name, _several(given))),
    "notation": _name,
    "letters": bool,
    "log10": bool,
    "symbols": _names,
    "timeout": _seconds,
}
