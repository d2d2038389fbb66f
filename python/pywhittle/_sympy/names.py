"""What the two libraries call the same thing."""

from typing import Any

import sympy

CONSTANTS: dict[str, Any] = {"pi": sympy.pi, "e": sympy.E, "phi": sympy.GoldenRatio, "i": sympy.I}

RELATIONS: dict[str, Any] = {
    "=": sympy.Eq,
    "!=": sympy.Ne,
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
}

CONNECTIVES: dict[str, Any] = {"&&": sympy.And, "||": sympy.Or}

_CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc"]
_ALIKE = [f"{inverse}{name}{hyperbolic}" for name in _CIRCULAR for inverse in ("", "a") for hyperbolic in ("", "h")]

# These agree over the whole complex plane, branch cuts included.
FUNCTIONS: dict[str, Any] = {
    **{
        name: getattr(sympy, name)
        for name in [*_ALIKE, "exp", "log", "sign", "floor", "gamma", "erf", "erfc", "re", "im", "arg"]
    },
    "abs": sympy.Abs,
    "conj": sympy.conjugate,
    "ceil": sympy.ceiling,
    "min": sympy.Min,
    "max": sympy.Max,
    "mod": sympy.Mod,
}

# whittle has these only where the first argument is a natural number, and takes it for one.
OF_NATURALS: dict[str, Any] = {"factorial": sympy.factorial, "polygamma": sympy.polygamma}
