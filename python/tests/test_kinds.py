"""SymPy's cases, binders, elements and containers."""

import itertools

import numpy
import pytest
import sympy
from sympy import Abs, Derivative, Eq, Heaviside, I, Integral, Piecewise, Rational, Sum, binomial, cos, oo, pi, sin
from sympy.physics.vector import ReferenceFrame

import pywhittle as pw

x, y, t = sympy.symbols("x y t")
r = sympy.Symbol("r", real=True)
n, k = sympy.symbols("n k", integer=True)
q, X = sympy.Function("q")(t), sympy.IndexedBase("X")
ONE = sin(y) ** 2 + cos(y) ** 2


def test_a_case_knows_its_test():
    assert pw.simplify(Piecewise((r, r > 0), (-r, True))) == Abs(r)
    assert pw.simplify(x * Piecewise((1, Eq(x, 0)), (sin(x) / x, True))) == sin(x)
    assert pw.simplify(Piecewise((1, r > 0), (2, True)), assume=r > 1) == 1
    assert pw.simplify(Piecewise((Abs(r), (r > 0) & (r < 1)))) == Piecewise((r, (r > 0) & (r < 1)))
    ramp = pw.to_function(Piecewise((0, x < 0), (x**2, (x < 1) | (x > 5)), (1, True)))
    assert [ramp(value) for value in (-1, 0.5, 2, 6)] == [0, 0.25, 1, 36]


@pytest.mark.parametrize("rest", [(oo, True), (2, sympy.Symbol("flag")), (2, sympy.Contains(x, sympy.S.Integers))])
def test_cases_that_whittle_cannot_say_pass_through(rest):
    assert pw.simplify(ONE * Piecewise((x * ONE, x > 0), rest)) == Piecewise((x, x > 0), rest)


def test_only_the_step_with_a_half_at_zero_is_whittles():
    assert pw.simplify(Heaviside(r) + Heaviside(-r)) == 1
    assert pw.simplify(Heaviside(r * ONE, 1) + Heaviside(-r, 1)) == Heaviside(r, 1) + Heaviside(-r, 1)
    assert pw.diff(Heaviside(r), r) == pw.diff(Heaviside(r), r, real=True) == sympy.DiracDelta(r)


def test_binomials_have_sympys_values():
    pascal = binomial(n, k) + binomial(n, k + 1)
    assert pw.simplify(pascal) == binomial(n + 1, k + 1)
    for top, bottom in itertools.product([-3, -1, 0, 2, Rational(-1, 2), 1 + I], [-3, -1, 0, 2, 3, Rational(1, 2)]):
        if (expected := binomial(top, bottom)) is not sympy.zoo:
            assert complex(pw.evaluate(binomial(x, y), {x: top, y: bottom})) == pytest.approx(complex(expected))


def test_factorials_stay_factorials():
    assert pw.simplify(sympy.factorial(2 * x * ONE)) == sympy.factorial(2 * x)


def test_derivatives_and_short_sums_are_worked_out():
    assert pw.simplify(Derivative(q**2, t) - 2 * q * q.diff(t)) == 0
    assert pw.simplify(Sum(k * x, (k, 1, 3)) + sympy.Product(k, (k, 1, 4)) + k) == 6 * x + 24 + k
    assert pw.simplify(sympy.Determinant(sympy.Matrix([[sin(y), cos(y)], [-cos(y), sin(y)]]))) == 1
    assert pw.simplify(Derivative(x**n * ONE, (x, n))) == Derivative(x**n, (x, n))
    for stays in [Sum(1 / k, (k, 0, 3)), Sum(1 / k, (k, 1, 10**9)), Sum(k, (k, 1, n)), Derivative(sympy.floor(x), x)]:
        assert pw.simplify(stays * ONE) == stays


def test_a_declaration_is_not_used_where_the_variable_leaves_it():
    p = sympy.Symbol("p", positive=True)
    for stays in [
        Integral(sin(pi * n / 2) * cos(pi * n / 2), (n, 0, 1)),
        Integral(sympy.sqrt(p**2 + 2 * p + 1), (p, -3, 0)),
    ]:
        assert pw.simplify(stays) == stays
    assert pw.simplify(Integral(sympy.sqrt(p**2 + 2 * p + 1), (p, 0, oo))) == Integral(p + 1, (p, 0, oo))


@pytest.mark.parametrize(
    "around",
    [
        lambda u: {t: u, y: [u]},
        lambda u: {u},
        lambda u: sympy.Dict({t: u}),
        lambda u: sympy.Lambda(x, u),
        lambda u: sympy.Limit(u, x, 0),
        lambda u: sympy.Interval(0, Abs(u) + 1),
        lambda u: sympy.Quaternion(u, 1, 0, 0),
        lambda u: X[u],
        lambda u: Sum(u * X[sympy.Idx("j")], (sympy.Idx("j"), 1, n)),
        lambda u: u * sympy.MatrixSymbol("M", 2, 2) + sympy.Identity(2),
        lambda u, frame=ReferenceFrame("N"): u * frame.x + frame.y,  # noqa: B008
    ],
)
def test_what_holds_formulas_keeps_its_kind(around):
    assert pw.simplify(around(x * ONE)) == around(x)


def test_numpy_arrays_and_plain_numbers():
    assert pw.simplify(numpy.array([[x * ONE], [2]])).tolist() == [[x], [2]]
    assert pw.simplify(0) is sympy.S.Zero and pw.diff(3, x) is sympy.S.Zero
    assert pw.simplify_all([x * ONE, 1]) == [x, 1]


def test_a_relation_whose_sides_differ_by_a_number_is_settled():
    assert pw.simplify(Eq(x * (x + 1) + y, x**2 + x + y)) is sympy.true
    assert pw.simplify(r * (r + 1) > r**2 + r + 1) is sympy.false
    assert pw.simplify(Eq(x * ONE, y)) == Eq(x, y)


def test_elements_and_coordinates_are_variables():
    speed = q.diff(t)
    assert [pw.diff(speed**2 * cos(q), by) for by in (q, speed)] == [-(speed**2) * sin(q), 2 * speed * cos(q)]
    assert pw.diff(X[0] ** 2 * X[1], X[0]) == 2 * X[0] * X[1]
    assert pw.evaluate(X[0] + q + speed, {X[0]: 1, q: 2, speed: 4}) == 7.0
    assert pw.to_function(X[1] - X[0])(1, 5) == 4


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: pw.diff(X[k], X[0]),
        lambda: pw.diff(Integral(q, t), q),
        lambda: pw.diff(q * t, q, t),
        lambda: pw.evaluate(Integral(x * y, (x, 0, 1)), {y: 2}),
        lambda: pw.simplify(Abs(x) + Abs(sympy.Symbol("x", real=True)), assume="x > 0"),
    ],
)
def test_hidden_dependence_and_ambiguity_are_refused(attempt):
    with pytest.raises((pw.UnsupportedError, pw.InputError)):
        attempt()
