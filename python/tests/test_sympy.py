"""SymPy in, SymPy out."""

import pytest
import sympy
from sympy import Abs, Dummy, Eq, Float, Function, I, Matrix, Rational, Symbol, cos, exp, log, oo, sin, sqrt

import pywhittle as pw

x, y = sympy.symbols("x y")
r, p, n = Symbol("r", real=True), Symbol("p", positive=True), Symbol("n", integer=True)
f = Function("f")
ONE = sin(y) ** 2 + cos(y) ** 2
THIRD = Rational(1, 3)


@pytest.mark.parametrize(
    "name", ["e", "pi", "I", "i", "E", "phi", "inf", "lambda", "sin", "?a", "x y", r"\theta_{1}", ""]
)
def test_a_symbol_is_itself_whatever_its_name(name):
    symbol = Symbol(name)
    assert pw.simplify(symbol * ONE) is symbol
    stays = log(symbol) + sin(symbol) + symbol**2 + sympy.pi * I
    assert pw.simplify(stays) == stays
    assert pw.diff(symbol**2, symbol) == 2 * symbol
    assert pw.solve(2 * symbol - 6, symbol) == [3]


def test_namesakes_stay_apart():
    for first, second in [(x, Symbol("x", positive=True)), (Dummy("x"), Dummy("x")), (x, Dummy("x"))]:
        assert pw.simplify(first * ONE - second) == first - second
    assert pw.simplify(Function("sin")(x) * ONE - sin(x)) == Function("sin")(x) - sin(x)
    assert pw.simplify(Function("hypot")(x, 0) * ONE) == Function("hypot")(x, 0)
    assert pw.simplify(Function("x")(x) * ONE - Function("x", real=True)(x)) != 0


@pytest.mark.parametrize(
    "formula",
    [sqrt(x**2), log(exp(x)), log(x) + log(y), sqrt(x) * sqrt(y), (r**3) ** THIRD, Abs(x) ** 2, (-1) ** THIRD],
)
def test_what_holds_only_for_real_values_and_roots_is_not_used(formula):
    assert pw.simplify(formula) == formula


def test_what_an_input_needs_over_the_reals_is_no_fact():
    for formula in [
        Abs(r) + log(r),
        Abs(r) + sqrt(r),
        Abs(n) + 1 / sympy.factorial(n),
        sympy.atan2(x, y) + log(exp(x)),
    ]:
        assert pw.simplify(formula) == formula


def test_declared_and_assumed_facts_are_used():
    assert pw.simplify(log(exp(r + p)) + Abs(exp(I * r) * ONE) + log(exp(x))) == r + p + 1 + log(exp(x))
    assert pw.simplify(sqrt(p**2 + 2 * p + 1)) == p + 1
    assert pw.simplify(sympy.atan2(r * p, n * p)) == sympy.atan2(r, n)
    assert pw.simplify(sin(sympy.pi * n * ONE)) == 0
    for fact in ["x > 0", x > 0, sympy.Q.positive(x), [y > 1, x >= 1], (x > 0) & (y < 0)]:
        assert pw.simplify(sqrt(x**2), assume=fact) == x


def test_real_asks_for_the_real_meaning():
    assert pw.simplify(sqrt(x**2), real=True) == Abs(x)
    assert pw.simplify((-8) ** sympy.S(THIRD), real=True) == -2
    assert pw.simplify((x**3) ** THIRD, real=True) == x
    assert pw.solve(x**2 + 1, real=True) == []


def test_floats_stay_floats_of_their_precision():
    assert pw.simplify(0.1 * x * (2 + 3 / x) - 0.3) == 0.2 * x
    assert pw.simplify(1e300 * x * ONE) == 1e300 * x
    assert pw.simplify(Float("0.1", 50) * (x + 2 * x * ONE)) == Float("0.3", 50) * x
    assert pw.simplify(0.1 * x ** Rational(3, 2) * ONE) == 0.1 * x ** Rational(3, 2)
    assert pw.simplify(1.23456 * x * ONE, digits=3) == 1.23 * x
    assert pw.simplify(10**5000 * x * ONE) == 10**5000 * x


def test_what_is_no_number_passes_through():
    a, b = sympy.symbols("a b", commutative=False)
    m = sympy.MatrixSymbol("m", 2, 2)
    for part in [oo, -oo, sympy.zoo, sympy.nan, a * b - b * a, sympy.O(x**3), sympy.AccumBounds(-1, 1)]:
        assert pw.simplify(part) == part
        assert pw.simplify(x * ONE + part) == x + part
    assert pw.simplify(a * ONE * b * a**-1) == a * b * a**-1
    assert pw.simplify(m * m.T - m.T * m) == m * m.T - m.T * m
    with pytest.raises(pw.UnsupportedError):
        pw.expand((a + b) ** 2)


@pytest.mark.parametrize(
    "around",
    [
        f,
        lambda u: sympy.besselj(u, u) + sympy.Si(u),
        lambda u: sympy.hyper([u], [2], u),
        lambda u: sympy.Piecewise((u, u > 1), (log(u), True)),
        lambda u: sympy.Integral(f(u), (x, 0, oo)) * sympy.EulerGamma,
        lambda u: sympy.Derivative(f(u), x),
        lambda u: (u > 1) | Eq(u, y),
    ],
)
def test_what_is_unknown_stays_with_its_arguments_simplified(around):
    assert pw.simplify(around(x * ONE)) == around(x)


def test_facts_do_not_leak_out_of_a_branch_or_into_an_integral():
    branches = sympy.Piecewise((1 / (ONE - 1), x > 0), (0, True))
    assert pw.simplify(branches) == branches
    integral = sympy.Integral(Abs(x), (x, -1, 1))
    assert pw.simplify(integral + Abs(x), assume="x > 0") == integral + x


def test_containers_go_entry_by_entry():
    for kind in [Matrix, sympy.ImmutableMatrix, sympy.SparseMatrix, sympy.Array]:
        result = pw.simplify(kind([[ONE, 0], [x * ONE, 2]]))
        assert result == kind([[1, 0], [x, 2]]) and type(result) is type(kind([[1]]))
    assert pw.simplify([ONE, (0, Eq(x * ONE, 2))]) == [1, (0, Eq(x, 2))]
    assert pw.diff([x**2, [1, x]]) == [2 * x, [0, 1]]
    assert pw.diff(Matrix([x * y, 1]), x) == Matrix([y, 0])
    assert pw.equal(Matrix([ONE, x]), Matrix([1, x])) and not pw.equal(Matrix([ONE, x]), Matrix([1, y]))


def test_sharing_is_kept_and_length_is_no_limit():
    shared = x
    for _ in range(28):
        shared = f(shared, shared)
    is_same = pw.simplify(shared * ONE) is shared  # A failed assertion would print it.
    assert is_same
    long = sympy.Add(*sympy.symbols("a:1500"))
    assert pw.expand(long * x).args[0].is_Mul


def test_the_other_operations():
    assert pw.expand((x + I) ** 2) == x**2 + 2 * I * x - 1
    assert [pw.factor(formula) for formula in (2 * x + 2, x**2 - 1)] == [sympy.factor(2 * x + 2), (x - 1) * (x + 1)]
    assert pw.diff(x**3 * y**2, (x, 2), y) == 12 * x * y
    assert str(pw.evaluate(x**THIRD, {x: -8}, digits=30)) == "1.0 + 1.73205080756887729352744634151*I"
    assert pw.compare((x + 1) ** 2)["expanded"] == x**2 + 2 * x + 1
    assert pw.prove(x * ONE, x, steps=True).steps[-1].formula == x and pw.prove(x, y).value is None
    assert pw.equal(Eq(ONE, 1)) and pw.equal(Eq(x, x)) and not pw.equal(Eq(x, x + 1))
    point = pw.equal(sqrt(x**2), x).counterexample
    assert sqrt(x**2).subs(point) != x.subs(point)


@pytest.mark.parametrize(
    "formula",
    [
        f(2 * x),
        sympy.erf(x**2),
        sympy.Si(x),
        sympy.conjugate(x),
        sympy.re(x),
        sympy.atan2(x, y),
        sympy.Integral(f(y), (y, 0, x)),
        Abs(r) * x,
        Abs(x),
    ],
)
def test_a_derivative_sees_into_what_is_unknown(formula):
    assert sympy.simplify(pw.diff(formula, x) - sympy.diff(formula, x)) == 0


def test_solutions_are_listed_as_sympy_lists_them():
    assert pw.solve(x**2 + 1) == [-I, I]
    assert pw.solve(Eq(p**2, 4)) == [2]
    assert pw.solve(x**2 <= 2).cases[0].intervals[0].high == (sympy.sqrt(2), True, True)
    assert pw.solve([x + y - 3, Eq(x - y, 1)]) == [{x: 2, y: 1}]
    assert pw.solve(y * x - 1, x).cases[0].conditions == [sympy.Ne(y, 0)]
    assert pw.solve([x**2 - 4]) == [{x: -2}, {x: 2}]
    assert pw.solve([x + y - 1], x, y) == [{x: 1 - y}]
    assert repr(pw.solve(exp(x) - 2, real=True, steps=True)) == "[log(2)]"
    odd = Symbol("odd", odd=True)
    assert pw.solve((odd - 1) * (odd - 2)) == [1]
    with pytest.raises(pw.UnsupportedError):
        pw.solve(x + sympy.Integral(f(y), (y, 0, x)), x)


def test_a_counterexample_is_one_that_sympy_allows():
    prime = Symbol("prime", prime=True)
    assert pw.equal(Abs(prime - 2), prime - 2).value is not False
    assert pw.equal(sympy.Integral(1, (x, 0, 1)), 1).value is None


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: pw.diff(x**n, (x, n)),
        lambda: pw.equal(x, "x"),
        lambda: pw.diff(x * y),
        lambda: pw.diff(x, "x"),
        lambda: pw.simplify(2 * x, assume=x),
    ],
)
def test_what_could_be_misread_is_refused(attempt):
    with pytest.raises(pw.InputError):
        attempt()
