"""Many formulas, threads and processes, and stopping a call."""

import multiprocessing
import pickle
import signal
import threading

import pytest
import sympy

import pywhittle as pw

ENDLESS = "expand((a + b + c + d + f)^100)"


def test_the_order_is_kept_and_a_bad_item_has_its_own_error():
    x = sympy.Symbol("x")
    assert list(map(str, pw.simplify_all(f"x + {n}*x" for n in range(1, 60)))) == [f"{n}*x" for n in range(2, 61)]
    results = pw.simplify_all(["(", (x**2 + x) / x, None, "1/0", sympy.Matrix([[x * (1 + 1 / x)]]), "\ud800"])
    assert [type(result) for result in results[::2]] == [pw.ParseError, pw.InputError, sympy.Matrix]
    assert [type(result) for result in results[1::2]] == [sympy.Add, pw.UndefinedError, pw.ParseError]
    assert pw.simplify_all([]) == []


def test_a_formula_that_repeats_is_worked_on_once(monkeypatch):
    asked, ask = [], pw._question.ask
    monkeypatch.setattr(pw._question, "ask", lambda questions, *rest: asked.extend(questions) or ask(questions, *rest))
    x = sympy.Symbol("x")
    results = pw.simplify_all(["x + x", x * (1 + 1 / x), "1/0", sympy.Matrix([x * (1 + 1 / x)])] * 3)
    assert len(asked) == 3 and list(map(str, results)) == list(map(str, results[:4])) * 3
    assert results[3] == sympy.Matrix([x + 1]) and results[3] is not results[7]


def test_a_result_that_sympy_refuses_is_an_error_of_its_item_alone():
    x = sympy.Symbol("x")
    refused, fine = pw.simplify_all([sympy.Max(sympy.I * (x + 1) - sympy.I * x, 1, evaluate=False), x])
    assert isinstance(refused, pw.UndefinedError) and fine == x


def test_a_timeout_stops_a_call_or_one_item():
    with pytest.raises(TimeoutError):
        pw.simplify(ENDLESS, timeout=0.01)
    late, quick = pw.simplify_all([ENDLESS, "x + x"], timeout=0.05, threads=1)
    assert isinstance(late, pw.TimeLimitError) and str(quick) == "2*x"


def test_ctrl_c_stops_a_call():
    # The timer can fire only if the call has let go of the GIL.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            pw.simplify_all(f"{ENDLESS} + {n}" for n in range(10_000))
    finally:
        signal.signal(signal.SIGINT, previous)


def test_results_and_errors_pickle():
    things = [pw.solve("a*x = 1", "x"), pw.equal("abs(x) = x"), pw.compare("x*(x + 1)"), *pw.simplify_all(["x/x", "("])]
    copies = pickle.loads(pickle.dumps(things))
    assert list(map(repr, copies)) == list(map(repr, things))
    solution, verdict, comparison, result, error = copies
    assert (solution, solution.cases) == (things[0], things[0].cases)
    assert (verdict.counterexample, comparison.scores) == (things[1].counterexample, things[2].scores)
    assert (result.conditions, result.steps, error.span) == (things[3].conditions, things[3].steps, things[4].span)


def test_a_deep_or_shared_expression_pickles():
    deep = shared = pw.parse("x")
    for _ in range(5000):
        deep, shared = deep + 2.0, shared * shared
    assert pickle.loads(pickle.dumps([deep, shared])) == [deep, shared]


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_session_takes_its_rules_to_another_process(tmp_path, method):
    rules = tmp_path / "flip.rules"
    rules.write_text("twice: flip(flip(?a)) => ?a\n")
    session = pw.Session(rules=rules, assume="x > 0")
    rules.unlink()
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert list(map(str, pool.map(session.simplify, ["flip(flip(abs(x)))", "y + y"]))) == ["x", "2*y"]
