"""Formulas as code."""

import math
import pickle

import numpy
import pytest
import sympy

import pywhittle as pw


def test_the_result_has_the_shape_of_the_formulas():
    x, y = sympy.symbols("x y")
    assert pw.to_function("x^2 + out0")(1, 3) == 10
    assert pw.to_function(["x + 1", pw.parse("x*y")])(2, 3) == (3, 6)
    assert pw.to_function("# a model\nu = x + 1\nv = u^2")(x=2) == (3, 9)
    matrix = pickle.loads(pickle.dumps(pw.to_function(sympy.Matrix([[x, 0, 1], [sympy.cos(x * y), y, 2]]))))
    numpy.testing.assert_allclose(matrix(2, 3), [[2, 0, 1], [math.cos(6), 3, 2]])


def test_code_for_numpy_takes_arrays():
    x = sympy.Symbol("x")
    function = pw.to_function(sympy.Matrix([[sympy.exp(x), 2]]), language="numpy")
    numpy.testing.assert_allclose(function(numpy.array([0.0, 1.0, 2.0])), [[[math.exp(n), 2]] for n in range(3)])


def test_the_arguments_are_listed_as_the_code_takes_them():
    symbols = [
        *sympy.symbols(r"x10 x2 x[10] x[2] X e lambda math f \theta_{1} ξ"),
        sympy.Dummy("e"),
        sympy.Symbol("e", real=True),
    ]
    formula = sympy.sin(sum(weight * symbol for weight, symbol in enumerate(symbols, 1)))
    function = pw.to_function(formula)
    values = {symbol: 1 / (place + 2) for place, symbol in enumerate(function.arguments)}
    assert function(*values.values()) == pytest.approx(float(formula.subs(values)))
    assert [symbol.name for symbol in function.arguments] == sorted(symbol.name for symbol in symbols)
    assert pw.to_function("b - a").arguments == ["a", "b"]


def test_other_languages_give_their_source():
    function = pw.to_function("y = x + x", name="twice", language="c")
    assert "void twice(double x, double results[1])" in function.source
    with pytest.raises(pw.InputError):
        function(1)


@pytest.mark.parametrize("formulas", [sympy.EulerGamma, sympy.Function("g")(1), sympy.I, ["a = 1", "b"], []])
def test_what_code_cannot_say_is_refused(formulas):
    with pytest.raises(pw.UnsupportedError):
        pw.to_function(formulas)
