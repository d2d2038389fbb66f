"""Seeded: a result has its input's value under SymPy's meaning, at complex and at negative points.

`WHITTLE_CASES=5000 pytest python/tests/test_values.py` makes a longer run.
"""

import os
import random

import mpmath
import pytest
import sympy
from sympy import I, Rational

import pywhittle as pw
from pywhittle._sympy.names import FUNCTIONS

CASES = int(os.environ.get("WHITTLE_CASES", "200"))

POSITIVE = [Rational(3, 7), Rational(13, 5), Rational(41, 9)]
REAL = [*POSITIVE, *(-value for value in POSITIVE)]
# Those on the axes lie on branch cuts.
COMPLEX = [*REAL, 7 * I / 3, -7 * I / 3, I / 3, (2 + 25 * I) / 7, (-9 + 2 * I) / 7, (-5 - 31 * I) / 7]
VALUES = {
    sympy.Symbol("z"): COMPLEX,
    sympy.Symbol("e"): COMPLEX,
    sympy.Symbol("z", real=True): REAL,
    sympy.Symbol("p", positive=True): POSITIVE,
    sympy.Symbol("q", negative=True): REAL[3:],
    sympy.Symbol("n", integer=True): list(map(sympy.Integer, [-3, -2, 2, 5])),
}
NUMBERS = [-8, -2, -1, 1, 2, 3, Rational(1, 2), I, sympy.pi, sympy.Float(0.25)]
EXPONENTS = [-2, -1, 2, 3, *(Rational(top, bottom) for top in (-1, 1, 3) for bottom in (2, 3)), Rational(2, 3)]
COMMON = [sympy.exp, sympy.log, sympy.sqrt, sympy.Abs, sympy.sin, sympy.cos, sympy.sign]
UNARY = [function for name, function in FUNCTIONS.items() if name not in ("min", "max", "mod")]


def random_formula(rng):
    """Its parts are drawn from those made before, so that there is something to cancel."""
    parts = [*rng.sample(list(VALUES), 2), sympy.S(rng.choice(NUMBERS))]
    for _ in range(rng.randint(3, 6)):
        a, b = rng.choice(parts[-2:]), rng.choice(parts)
        g, h, power = rng.choice(COMMON), rng.choice(UNARY), rng.choice(EXPONENTS)
        ways = [a + b, a - b, a * b, a / b, a**power, (a**2) ** power, a**power * b**power, a ** parts[0]]
        parts.append(rng.choice([*ways, g(a), g(a), g(a) + g(b), g(a * b) - g(a), h(a), g(h(b))]))
    return parts[-1]


def value(formula, point):
    """None if some part is not finite, or rounding may have decided its side of a cut or a step."""
    if not formula.args:
        number = point.get(formula, formula).evalf(mpmath.mp.dps)
        return mpmath.mpc(*number.as_real_imag()) if number.is_finite else None
    args = [value(arg, point) for arg in formula.args]
    if None in args:
        return None
    numbers = [sympy.Float(arg.real, mpmath.mp.dps) + I * sympy.Float(arg.imag, mpmath.mp.dps) for arg in args]
    if formula.is_Pow and formula.exp.is_Rational:
        numbers[1] = formula.exp
    result = formula.func(*numbers).evalf(mpmath.mp.dps)
    if not result.is_finite:
        return None
    result = mpmath.mpc(*result.as_real_imag())
    is_doubtful = abs(result) > 1e4 or any(0 < abs(part) < 1e-20 for part in (result.real, result.imag))
    return None if is_doubtful or result == 0 else result


@pytest.mark.parametrize("operation", [pw.simplify, pw.expand, pw.factor], ids=["simplify", "expand", "factor"])
def test_a_result_keeps_the_value(operation):
    compared = changed = 0
    for seed in range(CASES if operation == pw.simplify else CASES // 4):
        rng = random.Random(seed)
        formula = random_formula(rng)
        try:
            result = operation(formula)
        except (pw.UndefinedError, pw.UnsupportedError):
            result = sympy.nan
        changed += result != formula
        for _ in range(6 if result != formula else 0):
            point = {symbol: rng.choice(values) for symbol, values in VALUES.items()}
            with mpmath.workdps(40):
                expected = value(formula, point)
                found = None if expected is None else value(result, point)
            assert expected is None or result is not sympy.nan, f"seed {seed}: {formula} has a value at {point}"
            if found is not None:
                compared += 1
                assert abs(found - expected) <= 1e-9 * (1 + abs(expected)), f"seed {seed}: {formula}, {result}, {point}"
    assert compared > changed > CASES // 40


@pytest.mark.parametrize("function", UNARY, ids=str)
def test_each_function_has_sympys_branches(function):
    z = sympy.Symbol("z")
    for point in COMPLEX:
        expected = complex(function(point).evalf(20))
        assert complex(pw.evaluate(function(z), {z: point})) == pytest.approx(expected, rel=1e-12), point
