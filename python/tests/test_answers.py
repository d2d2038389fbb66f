"""Answers that are more than a formula, beside their keys."""

import pytest
import sympy
from sympy import Eq, FiniteSet, Interval, Tuple, oo, sqrt

import pywhittle as pw

x, y = sympy.symbols("x y")


@pytest.mark.parametrize(
    ("answer", "key", "wrong"),
    [
        ("(2/2, 2)", "(1, 2)", "(2, 1)"),
        ("{2, 1}", "{1, 2}", "{1, 3}"),
        ("2, 1", "1, 2", "1, 1"),
        ("x >= 0", "[0, inf)", "x > 0"),
        ("2y = 4x + 6", "y = 2x + 3", "y = 2x"),
        (Tuple((x**2 - x) / x, 2), Tuple(x - 1, 2), Tuple(2, x - 1)),
        (FiniteSet(sqrt(3 + 2 * sqrt(2)), -1), FiniteSet(1 + sqrt(2), -1), FiniteSet(-1)),
        (FiniteSet(x * (y + 1), 1), FiniteSet(x * y + x, 1), FiniteSet(x * y, 1)),
        (x**2 <= 4, Interval(-2, 2), x**2 < 4),
        ((x < -1) | (x >= 3), Interval.open(-oo, -1) | Interval(3, oo), x >= 3),
        (Eq(2 * y, 4 * x), Eq(y, 2 * x), Eq(y, x)),
        (x**2 > -1, sympy.S.Reals, x**2 > 0),
        (x**2 < -1, sympy.S.EmptySet, x < 0),
    ],
)
def test_structures_are_compared(answer, key, wrong):
    assert pw.equal(answer, key) and pw.equal(answer, against=key)
    assert pw.equal(wrong, key).value is False and pw.equal(wrong, against=key).value is False


def test_only_a_key_is_lenient_about_units():
    assert pw.equal("25%", against="25") and pw.equal("25%", "25").value is False
    assert pw.equal(r"15\text{ cm}", against="15", notation="latex").notes


def test_strictness():
    assert pw.equal("(0.333, 2)", against="(1/3, 2)", tolerance=0.01) and not pw.equal("(0.333, 2)", "(1/3, 2)")
    assert pw.equal(0.333 * x, x / 3, tolerance=0.01)
    assert pw.equal("ln(x^2)", "2ln(x)") and pw.equal("ln(x^2)", "2ln(x)", same_domain=True).value is False
    assert pw.equal("log(100)", "2", log10=True)


def test_a_name_in_a_set_is_not_misread():
    with pytest.raises(pw.UnsupportedError):
        pw.equal(FiniteSet(sympy.Symbol("e")), FiniteSet(sympy.E))
    with pytest.raises(pw.UnsupportedError):
        pw.equal(FiniteSet((1, 2)), Interval.open(1, 2))
    assert not pw.equal(FiniteSet(x), FiniteSet(sympy.Symbol("X")))
    assert not pw.equal(FiniteSet(sympy.Symbol("no")), FiniteSet(sympy.Symbol("on")))
