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

CASES = int(os.environ.get("WHITTLE_CASES", "120"))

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


# Many invite a step that is right only for real or positive values.
WAYS = [
    lambda a, b, g, h, k: a + b,
    lambda a, b, g, h, k: a * b - a,
    lambda a, b, g, h, k: (a**2 - b**2) / (a + b),
    lambda a, b, g, h, k: a / b + b / a,
    lambda a, b, g, h, k: (a**2) ** k / a,
    lambda a, b, g, h, k: sympy.expand(a * (a + b)) ** k / a**k,
    lambda a, b, g, h, k: a**k * b**k - (a * b) ** k + a,
    lambda a, b, g, h, k: (a**k) ** b * a,
    lambda a, b, g, h, k: g(a * b) - g(a) + g(1 / b),
    lambda a, b, g, h, k: g(a) ** 2 / a + g(-a),
    lambda a, b, g, h, k: g(h(a)) * h(g(a)),
    lambda a, b, g, h, k: h(a - b) + h(b - a) * a,
    lambda a, b, g, h, k: sympy.log(sympy.exp(a) * b) - a,
]


def random_formula(rng):
    """Its parts are drawn from those made before, so that there is something to cancel."""
    parts = [sympy.S(rng.choice(NUMBERS)), *rng.sample(list(VALUES), 2)]
    for _ in range(rng.randint(1, 3)):
        operands = parts[-1], rng.choice(parts[:-1])
        part = rng.choice(WAYS)(*operands, rng.choice(COMMON), rng.choice(UNARY), rng.choice(EXPONENTS))
        parts += [part] if part.free_symbols and not part.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) else []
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


def comparisons(operation, seeds):
    """For each point at which a changed formula can be tried: whether the values agree, and the case."""
    for seed in seeds:
        rng = random.Random(seed)
        formula = random_formula(rng)
        try:
            result = operation(formula)
        except pw.UndefinedError:
            result = sympy.nan
        for _ in range(4 if result != formula else 0):
            point = {symbol: rng.choice(values) for symbol, values in VALUES.items()}
            with mpmath.workdps(40):
                expected = value(formula, point)
                found = None if expected is None else value(result, point)
            if found is not None or (expected is not None and result is sympy.nan):
                agrees = found is not None and abs(found - expected) <= 1e-9 * (1 + abs(expected))
                yield agrees, (seed, formula, result, point)


@pytest.mark.parametrize(("operation", "count"), [("simplify", CASES), ("expand", CASES // 4), ("factor", CASES // 4)])
def test_a_result_keeps_the_value(operation, count):
    compared = list(comparisons(getattr(pw, operation), range(count)))
    assert [case for agrees, case in compared if not agrees] == []
    assert len(compared) > count / 2


def random_cases(rng):
    """Tests by `<` are of the real symbols alone, since SymPy has no value for the others."""
    z, _, real, _, _, n = VALUES
    sides = [real, n, -real, real * n, abs(z), real**2, n - 2, sympy.S.Zero]
    formulas = [sympy.sqrt(z**2), z, sympy.log(real**2), sympy.binomial(n, 2), sympy.binomial(real, n), *sides]
    formulas += [sympy.Heaviside(rng.choice(sides)), sympy.sqrt(real), sympy.sqrt(n**2), sympy.sign(real)]

    def test():
        if rng.random() < 0.3:
            return rng.choice([sympy.Eq, sympy.Ne])(z ** rng.choice([1, 2]), rng.choice([real, sympy.Rational(-49, 9)]))
        return rng.choice([sympy.Lt, sympy.Ge, sympy.Eq])(*rng.sample(sides, 2))

    tests = [test(), rng.choice([sympy.And, sympy.Or])(test(), test())][: rng.randint(1, 2)]
    cases = sympy.Piecewise(*((rng.choice(formulas), each) for each in [*tests, True]))
    return cases * rng.choice(formulas) + rng.choice(formulas)


def value_by_cases(formula, point):
    """SymPy's own `subs` may never end on a test such as `Ne(z, z**2)`, so each test is decided first."""

    def decided(test):
        return test.func(sympy.expand((test.lhs - test.rhs).xreplace(point)), 0)

    return complex(formula.xreplace({test: decided(test) for test in formula.atoms(sympy.Rel)}).xreplace(point))


def test_cases_steps_and_binomials_keep_their_values():
    for seed in range(CASES // 2):
        rng = random.Random(seed)
        formula = random_cases(rng)
        result = pw.simplify(formula)
        for _ in range(4 if result != formula else 0):
            point = {symbol: rng.choice(values) for symbol, values in VALUES.items()}
            expected, found = value_by_cases(formula, point), value_by_cases(result, point)
            assert found == pytest.approx(expected, abs=1e-9), (seed, formula, result, point)


def test_the_real_meaning_would_be_caught():
    assert not all(agrees for agrees, _ in comparisons(pw.Session(real=True).simplify, range(200)))


@pytest.mark.parametrize("function", UNARY, ids=str)
def test_each_function_has_sympys_branches(function):
    z = sympy.Symbol("z")
    for point in COMPLEX:
        expected = complex(function(point).evalf(20))
        assert complex(pw.evaluate(function(z), {z: point})) == pytest.approx(expected, rel=1e-12), point
