"""Each kind of solution comes back whole, for text and for SymPy's objects."""

import pickle

import pytest
import sympy
from sympy import Abs, Eq, I, Interval, Ne, Rational, S, Symbol, cos, exp, oo, pi, sin, sqrt

import pywhittle as pw

x, y = sympy.symbols("x y")
r, s = sympy.symbols("r s", real=True)
n = Symbol("n", integer=True)


def members(solution):
    """The roots in [-7, 7] of families that have no condition."""
    values = {root.subs(dict.fromkeys(root.free_symbols, count)) for root in solution for count in range(-9, 10)}
    return {value for value in values if abs(value) <= 7}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (x**2 <= 2, Interval(-sqrt(2), sqrt(2))),
        ((x - 3) / (x + 1) >= 0, Interval.open(-oo, -1) | Interval(3, oo)),
        (x**2 * (x - 1) >= 0, sympy.FiniteSet(0) | Interval(1, oo)),
        ([x > 0, x**2 < 4], Interval.open(0, 2)),
        ((x > 0) & (x**2 < 4) | (x > 5), Interval.open(0, 2) | Interval.open(5, oo)),
        (Abs(r) - r, Interval(0, oo)),
        (sympy.floor(r) - 2, Interval.Ropen(2, 3)),
        (x**2 + 1 > 0, S.Reals),
        (x**2 + 1 < 0, S.EmptySet),
        (Ne(r**2, 0), S.Reals - {0}),
        (n**2 < 5, sympy.Range(-2, 3)),
        (Symbol("p", positive=True) ** 2 < 4, Interval.open(0, 2)),
    ],
)
def test_a_range_of_solutions_is_one_of_sympys_sets(given, expected):
    assert sympy.Union(*pw.solve(given)) == expected


def test_a_family_is_counted_by_an_integer_of_its_own():
    solution = pw.solve(2 * sin(r) - 1)
    assert members(solution) == {pi / 6 + 2 * pi * k for k in (-1, 0, 1)} | {5 * pi / 6, -7 * pi / 6}
    (counter,) = sympy.Tuple(*solution).free_symbols
    assert counter.is_integer and counter.is_Dummy
    assert len(pw.solve(sin(r - n), r)[0].free_symbols) == 2
    assert pw.solve([Eq(cos(x), 0), x > 0, x < 5]) == [{x: pi / 2}, {x: 3 * pi / 2}]
    (point,) = pw.solve([sin(r), sin(s)])
    assert (point[r] / pi).is_Dummy and (point[s] / pi).is_Dummy and point[r] != point[s]
    assert str(pw.solve("sin(x) = 0")) == "x = pi*n if integer(n)"


def test_conditions_that_narrow_the_list_are_printed():
    assert "Ne(_n, 0)" in repr(pw.solve(sin(r) / r))
    assert repr(pw.solve(r**2 - s, r)) == "[-sqrt(s), sqrt(s)] if s >= 0"
    assert repr(pw.solve(r > 0)) == repr(pw.solve(x > 0, real=True)) == "[Interval.open(0, oo)]"
    assert repr(pw.solve(s * r < 1, r)).startswith("[Interval.open(-oo, 1/s)] if s > 0; ")
    assert sorted(pw.solve(r**n - 1, r)) == [-1, 1] and "Eq((-1)**n, 1)" in repr(pw.solve(r**n - 1, r))
    assert repr(pw.solve(y * x - 1, x)) == "[1/y]"


@pytest.mark.parametrize(
    "given", [["exp(x) = sin(x)"], [exp(r) - sin(r)], [[exp(r) - s, sin(r) - s]], ["a^x = 2", "x"]]
)
def test_a_list_that_may_be_partial_warns_and_says_so(given):
    with pytest.warns(pw.PartialSolutionWarning):
        solution = pickle.loads(pickle.dumps(pw.solve(*given)))
    assert solution and (solution.searched or solution.unsolved)
    assert "searched only where" in repr(solution) or "not solved if" in repr(solution)


def test_roots_with_no_closed_form_are_floats():
    rounded, *exact = pw.solve(2**r - r**2)
    assert exact == [2, 4] and rounded.is_Float and abs(2**rounded - rounded**2) < 1e-14


def test_real_symbols_are_solved_for_with_sympys_roots():
    assert pw.solve(Abs(r) - 1) == [-1, 1] and pw.solve(exp(r) - 2) == [sympy.log(2)]
    assert pw.solve(r**3 - s, r)[0].subs(s, -8) == -2
    for options, unknown in [({}, r), ({"real": True}, x)]:
        (root,) = pw.solve(unknown**3 + unknown + 1, **options)
        assert complex(root) == pytest.approx(-0.6823278038280193)
    assert pw.solve(r ** Rational(1, 3) + 2) == []


@pytest.mark.parametrize("given", [sin(x), exp(x) - 2, x ** Rational(1, 3) < 1, Ne(x**2, -1), [Eq(x**2, -1), Ne(x, 0)]])
def test_what_would_lose_complex_solutions_is_refused(given):
    with pytest.raises(pw.UnsupportedError):
        pw.solve(given)


def test_declarations_that_whittle_lacks_are_heeded():
    imaginary = Symbol("j", imaginary=True)
    assert pw.solve(imaginary**5 - imaginary - 1) == []
    with pytest.raises(pw.UnsupportedError):
        pw.solve(Symbol("odd", odd=True) ** 2 < 10)


@pytest.mark.parametrize(
    ("system", "count"),
    [
        ([x**2 + y**2 - 1, x + y - 1], 2),
        ([x**2 + y**2 + 1, x - y], 2),
        ([r**2 + s**2 + 1, r - s], 0),
        ([x**2 - 2, y**2 - 3], 4),
        ([x**3 - y - 1, y**3 - x - 1], 9),
        ([r**5 - s - 1, s**5 - r - 1], 1),
        ([y - sqrt(x), x + y - 6], 1),
        ([r**3 + s + 1, s - r], 1),
        ([n**2 + r**2 - 5, r - n - 1], 2),
        ([x * y - 1, 2 * x * y - 2], 1),
    ],
)
def test_a_system_gives_each_solution_as_a_dictionary(system, count):
    solution = pw.solve(system)
    assert len({frozenset(point.items()) for point in solution}) == len(solution) == count
    for point in solution:
        assert all(abs(complex(equation.subs(point).subs(y, 3))) < 1e-12 for equation in system)


def test_a_system_in_text():
    points = pw.solve(["x^2 + y^2 = 1", "x + y = 1"])
    assert [{name: float(value) for name, value in point.items()} for point in points] == [
        {"x": 0, "y": 1},
        {"x": 1, "y": 0},
    ]
    assert points == pw.solve("x^2 + y^2 = 1, x + y = 1 for x, y")


def test_sympys_ways_of_asking():
    q, element = sympy.Function("q")(y), sympy.IndexedBase("X")[0]
    assert pw.solve(x**2 + 1, x, dict=True) == [{x: -I}, {x: I}]
    assert pw.solve(sympy.Matrix([x + y - 2, x - y]), sympy.Matrix([x, y])) == [{x: 1, y: 1}]
    assert pw.solve({x + y - 2, x - y}, {x, y}) == [{x: 1, y: 1}]
    assert pw.solve(2 * q.diff(y, 2) + q, q.diff(y, 2)) == [-q / 2]
    assert pw.solve(2 * element - x, element) == [x / 2]
    assert pw.solve(1, x) == []
