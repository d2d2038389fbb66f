"""Times `pywhittle.simplify` and `sympy.simplify` on the same SymPy objects, conversions included.

pip install '.[sympy]' && python benches/beside_sympy.py
"""

import random
import statistics
import time

import sympy
from sympy import Matrix, cos, cosh, exp, log, sin, sinh, sqrt, tan
from sympy.core.cache import clear_cache

import pywhittle

x, y, z, a, b, c = SYMBOLS = sympy.symbols("x y z a b c")


def fractions(rng):
    def linear():
        return rng.randint(1, 3) * rng.choice([x, y]) + rng.choice([-3, -2, -1, 1, 2, a])

    for _ in range(20):
        p, q, r = linear(), linear(), linear()
        yield sympy.expand(p * q) / sympy.expand(p * r)
        yield 1 / p - r / sympy.expand(p * q)


def identities(rng):
    for _ in range(5):
        u, v, k = rng.choice([x, 2 * x, x * y]), rng.choice([z, a]), rng.choice([2, 3, b, c + 1])
        yield k * sin(u) ** 2 + k * cos(u) ** 2 + v
        yield sympy.expand(k * (sin(u) * cos(v) + cos(u) * sin(v)))
        yield (1 - cos(2 * u)) / (k * sin(2 * u))
        yield (1 + tan(u) ** 2) * cos(u) * k
        yield sympy.expand((cosh(u) + k * sinh(u)) * (cosh(u) - sinh(u)))
        yield (exp(2 * u) - 1) / (k * exp(u) + k)


def derivatives(rng):
    for formula in [
        1 / (1 + exp(-a * x)),
        exp(-((x - a) ** 2) / (2 * b**2)) / b,
        log(x + sqrt(x**2 + a)),
        a * x / (b + x),
        x / sqrt(x**2 + y**2 + z**2),
        exp(-a * x) * sin(b * x + c),
        sin(x) / (1 + cos(x)),
        (a / x) ** 12 - (a / x) ** 6,
        x**3 / (exp(x / a) - 1),
        sympy.atan(y / x),
    ]:
        yield from (
            formula.diff(x),
            formula.diff(x, 2),
            formula.diff(x, rng.choice(sorted(formula.free_symbols, key=str))),
        )


def mechanics(_):
    def turn(angle):
        return Matrix([[cos(angle), -sin(angle)], [sin(angle), cos(angle)]])

    tip = turn(x) * (Matrix([a, 0]) + turn(y) * (Matrix([b, 0]) + turn(z) * Matrix([c, 0])))
    spherical = (a * Matrix([sin(x) * cos(y), sin(x) * sin(y), cos(x)])).jacobian([a, x, y])
    yield from [*tip, *tip.jacobian([x, y, z]), *(spherical.T * spherical), spherical.det(method="laplace")]


def fitted_models(rng):
    def model(depth):
        if depth == 0:
            return rng.choice([x, y, z]) * round(rng.uniform(-3, 3), 3) + round(rng.uniform(-3, 3), 3)
        left, right = model(depth - 1), model(rng.randrange(depth))
        return rng.choice([left + right, left * right, left / right, exp(left) * right, sin(left) + right])

    return (model(2) for _ in range(30))


def measure(simplify, formulas):
    """The CPU seconds for each formula, of all threads, and the operations in all the results."""
    clear_cache()
    seconds, size = [], 0
    for formula in formulas:
        start = time.process_time()
        result = simplify(formula)
        seconds.append(time.process_time() - start)
        size += sympy.count_ops(result)
    return seconds, size


def report(name, ours, our_size, theirs, their_size):
    times = f"{1000 * statistics.mean(theirs):.1f} | {1000 * statistics.mean(ours):.2f}"
    median = statistics.median(slow / quick for slow, quick in zip(theirs, ours, strict=True))
    ratios = f"{sum(theirs) / sum(ours):.0f} | {median:.0f} | {our_size / their_size:.2f}"
    print(f"| {name} | {len(ours)} | {times} | {ratios} |")


def main():
    contenders = (pywhittle.simplify, sympy.simplify)
    for simplify in contenders:
        simplify(sin(x) ** 2 / (1 - cos(x)))  # Loads modules and compiles rules.
    print("| Set | Formulas | SymPy, ms | pywhittle, ms | Times as fast | Median | Size beside SymPy's |")
    print("|---|---|---|---|---|---|---|")
    totals = [[], 0, [], 0]
    for family in (fractions, identities, derivatives, mechanics, fitted_models):
        formulas = [formula for formula in dict.fromkeys(family(random.Random(1))) if formula.args]
        figures = [figure for simplify in contenders for figure in measure(simplify, formulas)]
        report(family.__name__.replace("_", " "), *figures)
        totals = [total + figure for total, figure in zip(totals, figures, strict=True)]
    report("all", *totals)


if __name__ == "__main__":
    main()
