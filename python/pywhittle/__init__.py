"""A fast algebraic simplifier, for text and for SymPy expressions.

>>> import pywhittle
>>> pywhittle.simplify("(x^2 - 1)/(x - 1)")
x + 1

The functions are the methods of a `Session` with the default options.
"""

from ._native import VERSION as __version__
from .errors import (
    Error,
    InputError,
    LimitError,
    OptionError,
    ParseError,
    PartialSolutionWarning,
    TimeLimitError,
    UndefinedError,
    UnsupportedError,
)
from .expr import Expr, call, symbols
from .function import Function
from .options import Options
from .results import Bound, Case, Comparison, Interval, Result, Root, Solution, Step, Verdict
from .session import Session

_default = Session()

compare = _default.compare
diff = _default.diff
equal = _default.equal
evaluate = _default.evaluate
expand = _default.expand
factor = _default.factor
parse = _default.parse
prove = _default.prove
simplify = _default.simplify
simplify_all = _default.simplify_all
solve = _default.solve
to_function = _default.to_function

__all__ = [
    "Bound",
    "Case",
    "Comparison",
    "Error",
    "Expr",
    "Function",
    "InputError",
    "Interval",
    "LimitError",
    "OptionError",
    "Options",
    "ParseError",
    "PartialSolutionWarning",
    "Result",
    "Root",
    "Session",
    "Solution",
    "Step",
    "TimeLimitError",
    "UndefinedError",
    "UnsupportedError",
    "Verdict",
    "__version__",
    "call",
    "compare",
    "diff",
    "equal",
    "evaluate",
    "expand",
    "factor",
    "parse",
    "prove",
    "simplify",
    "simplify_all",
    "solve",
    "symbols",
    "to_function",
]
