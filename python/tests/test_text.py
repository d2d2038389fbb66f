"""Text and the package's own expressions."""

import doctest
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest

import pywhittle as pw


@pytest.mark.parametrize("module", [pw, pw.expr, pw.session])
def test_the_docstrings_hold(module):
    failed, tried = doctest.testmod(module)
    assert tried and not failed


def test_each_operation_prints_as_the_command_line_does():
    assert str(pw.expand("(x + 1)^2")) == "x^2 + 2*x + 1"
    assert str(pw.factor("x^2 - 1")) == "(x - 1)*(x + 1)"
    assert str(pw.diff("t^3")) == "3*t^2"
    assert str(pw.diff("x^3*y^2", "x", 2, "y")) == "12*x*y"
    assert str(pw.evaluate("x + y", {"x": Fraction(1, 8), "y": "2^3"})) == "8.125"
    assert str(pw.solve("x^3 - 3x + 2")) == "x = -2, x = 1 (multiplicity 2)"
    assert str(pw.equal("2x = x + x")) == "true"
    assert str(pw.compare("(x + 1)^2")["expanded"]) == "x^2 + 2*x + 1"


def test_a_line_may_have_clauses_sums_and_products():
    assert str(pw.solve("a*x = 6 for a at x = 2")) == "a = 3"
    assert str(pw.diff("x*y^2 for y")) == "2*x*y"
    assert str(pw.diff("x^3 at x = 2")) == str(pw.simplify("diff(x^3, x, 2) at x = 2")) == "12"
    assert float(pw.evaluate("x + y at x = 2", {"y": 1})) == 3
    assert pw.equal("x^2 at x = 3", "9")
    total = pw.parse("sum(k^2, k, 1, 10)")
    assert str(pw.simplify(pickle.loads(pickle.dumps(total)))) == "385"
    assert str(pw.simplify("product(x - k, k, 1, n) at n = 2")) == "(x - 1)*(x - 2)"
    with pytest.raises(pw.UnsupportedError):
        pw.diff("x^3 at x = 2", "x", 2)


def test_a_result_has_its_conditions_steps_and_notes_and_is_typeset():
    result = pw.simplify("(x^2 - 1)/(2x - 2)")
    assert list(map(str, result.conditions)) == ["x != 1"]
    assert result.steps[-1].formula == result and result.steps[-1].description
    assert result._repr_latex_() == r"$\displaystyle \frac{x + 1}{2}$"
    assert result.to("c") == "(x + 1.0)/2.0"
    assert "is read as" in pw.simplify("1/2x").notes[0]
    assert "is read as" in pw.equal("1/2x", "x/2").notes[0]


def test_a_solution_is_a_list_with_its_cases():
    solution = pw.solve("a*x = b", "x")
    assert solution == [pw.parse("b/a")]
    assert [(case.free, list(map(str, case.conditions))) for case in solution.cases] == [
        ([], ["a != 0"]),
        (["x"], ["a = 0", "b = 0"]),
    ]
    assert pw.solve(["x + y = 3", "x - y = 1"]) == [{"x": pw.parse("2"), "y": pw.parse("1")}]
    assert pw.solve("x + y = 3, x - y = 1") == pw.solve(["x + y = 3", "x - y = 1"], ["x", "y"])
    assert pw.solve("x^2 = -1") == [] and len(pw.solve("x^2 = -1", real=False)) == 2
    assert not pw.solve("x^5 = x + 1").cases[0].roots[0].exact
    assert pw.solve("x^2 = 4", steps=True).steps
    assert pw.solve("-3 <= 2x + 1 < 7") == [("x", (pw.parse("-2"), True, True), (pw.parse("3"), True, False))]
    assert pw.solve("x > 1").cases[0].intervals[0].high is None
    assert pw.solve("sin(x) = 0") == [pw.parse("pi*n")]
    with pytest.warns(pw.PartialSolutionWarning):
        assert [str(bound) for bound in pw.solve("exp(x) = sin(x)").searched] == ["x >= -10"]


def test_a_verdict_is_truthy_only_if_proved():
    assert pw.equal("(x^2 - 1)/(x - 1)", "x + 1").conditions == [pw.parse("x != 1")]
    assert pw.equal("abs(x)", "x").counterexample == {"x": pw.parse("-1")}
    verdicts = [pw.equal(["x + x", left], ["2x", "f(y)"]) for left in ("f(y)", "g(y)")]
    assert [(verdict.value, bool(verdict)) for verdict in verdicts] == [(True, True), (None, False)]
    assert pw.equal(["x", "f(x)", "1"], ["x", "g(x)", "2"]).value is False


def test_a_proof_uses_the_rules_alone(tmp_path):
    (tmp_path / "flip.rules").write_text("twice: flip(flip(?a)) => ?a\n")
    session = pw.Session(rules=tmp_path / "flip.rules", default_rules=False)
    assert session.prove("flip(flip(x))", "x", steps=True).steps[-1].rule == "twice"
    assert session.prove("x + x = 2x").value is None


def test_expressions_are_built_and_taken_apart():
    x, y = pw.symbols("x, y")
    formula = 2 * x / y - 0.5
    assert formula == pw.parse("2*x/y - 0.5")
    assert (formula.kind, formula.args[1].value, formula.args[0].args[1].name) == ("difference", Fraction(1, 2), "y")
    assert str(pw.simplify(abs(x) + pw.call("sqrt", x**2), assume=x > 0)) == "2*x"
    assert str(pw.diff(x * y**2, y)) == "2*x*y"
    assert float(pw.parse("1/4 + cos(0)")) == 1.25
    assert list(map(str, pw.simplify((x + x, "y*y", 3)))) == ["2*x", "y^2", "3"]


def test_options_hold_for_a_session_or_for_one_call(tmp_path):
    (tmp_path / "flip.rules").write_text("twice: flip(flip(?a)) => ?a\n", encoding="utf-16")
    session = pw.Session(rules=tmp_path, cost="expanded")
    assert str(session.simplify("flip(flip(x))*(x + 1)")) == "x^2 + x"
    assert str(session.simplify("x^2 + x", cost="factored")) == "x*(x + 1)"
    assert str(session.simplify("flip(flip(x))", without="twice")) == "flip(flip(x))"
    assert str(pw.simplify("x^2", cost={"weights": {"^": 100}})) == "x*x"
    assert str(pw.simplify("x/0.3", digits=3)) == "3.33*x"
    assert str(pw.simplify(r"\frac{ab}{a}", notation="latex")) == "b"
    assert str(pw.simplify("pow(x, 2)/x", notation="c")) == "x"
    assert str(pw.simplify("ln(e)", symbols="e")) == "ln(e)"
    assert str(pw.simplify("sqrt(z^2)", real=False)) == "sqrt(z^2)"


@pytest.mark.parametrize(
    ("error", "attempt"),
    [
        (pw.ParseError, lambda: pw.simplify("")),
        (pw.ParseError, lambda: pw.simplify("x + \ud800")),
        (pw.ParseError, lambda: pw.simplify("x", assume="x >")),
        (pw.UndefinedError, lambda: pw.simplify("1/(x - x)")),
        (pw.UnsupportedError, lambda: pw.solve("exp(x) = a*x")),
        (pw.UnsupportedError, lambda: pw.call("sin", 1, 2)),
        (pw.LimitError, lambda: pw.simplify("(" * 20_000 + "x" + ")" * 20_000)),
        (pw.InputError, lambda: pw.simplify(None)),
        (pw.InputError, lambda: pw.simplify(["x", float("nan")])),
        (pw.InputError, lambda: pw.diff("x", 2)),
        (pw.InputError, lambda: pw.equal(["x"], ["x", "y"])),
        (pw.InputError, lambda: pw.simplify_all("x + x")),
        (pw.InputError, lambda: bool(pw.parse("x > 0"))),
        (pw.OptionError, lambda: pw.Session(cost="prettiest")),
        (pw.OptionError, lambda: pw.Session(effort="all")),
        (pw.OptionError, lambda: pw.Session(digits=0)),
        (pw.OptionError, lambda: pw.Session(timeout=-1)),
        (pw.OptionError, lambda: pw.Session(rules="no such file.rules")),
        (TypeError, lambda: pw.simplify("x", costs="size")),
    ],
)
def test_bad_input_raises(error, attempt):
    with pytest.raises(error):
        attempt()


def test_a_span_counts_characters():
    with pytest.raises(pw.ParseError) as caught:
        pw.simplify("π·2/(2 + 4")
    assert caught.value.span == (4, 5)


def test_sympy_and_numpy_are_not_imported():
    script = "import sys, pywhittle; pywhittle.solve(['x = 1']); assert not {'sympy', 'numpy'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
