//! `eval`, definitions and complex numbers.

mod common;

use common::{assert_prints, assert_says, run};

#[test]
fn values() {
    assert_prints(&[
        ("eval --digits 30", "pi", "3.14159265358979323846264338328"),
        ("eval --digits 10", "exp(100) + 1/3 - exp(100)", "0.3333333333"),
        ("eval", "fac(fac(sqrt(9)))\n1/10^-320 / 10^319\ngcd(12, 18), 1/4", "720\n10\n6, 0.25"),
        ("eval", "sin(1)^2 + cos(1)^2 - 1\nsqrt(ln(6) - ln(2) - ln(3))", "0\n0"),
        ("eval --at x=2", "3x^3 + 7x + 1\ndiff(x^3, x)\nlimit(sin(x)/x, x, 0)", "39\n12\n1"),
        ("eval --at y=x+1 --at x=pi/pi,z=3", "x + y + z", "6"),
        ("eval --steps", "12*2/3 - 6^2", "  12*2/3 - 6^2\n  24/3 - 6^2\n  8 - 6^2\n  8 - 36\n  -28\n-28"),
    ]);
    assert_says(
        1,
        &[
            ("eval", "fac(3.5)", "integer"),
            ("eval", "asin(2)", "[-1, 1]"),
            ("eval", "0*log(-2, 4)", "positive"),
            ("eval", "0/(sin(1)^2 + cos(1)^2 - 1)", "division by zero"),
            ("eval --at x=1", "(x^2 - 1)/(x - 1)", "division by zero"),
            ("eval", "x + 1", "x has no value"),
        ],
    );
    assert_says(2, &[("eval --at x", "1", "as in x=2"), ("eval --at x=x+1", "1", "circular")]);
}

#[test]
fn complex_numbers() {
    assert_prints(&[
        ("simplify", "i^2\nexp(i*pi) + 1", "-1\n0"),
        ("simplify --complex", "sqrt(-4) + i\nsqrt(z^2)", "3*i\nsqrt(z^2)"),
        ("eval --digits 5", "(1 + 2i)^3\ni^i", "-11 - 2*i\n0.20788"),
        ("eval --digits 5 --complex", "ln(-1)", "3.1416*i"),
    ]);
}

#[test]
fn definitions_hold_for_later_lines() {
    for (arguments, input, last) in [
        ("simplify", "f(x) := 3x\ng(x) := x + 2\nf(g(x)) - g(f(x)) + 13", "17"),
        ("simplify", "f(x, y) := x - y\nf(y, x)", "y - x"),
        ("simplify", "p(t) = t^2\na := 3\np(a) + a(2)", "15"),
        ("simplify", "f(x) := g(x) + 1\ng(x) := x^2\nf(2)", "5"),
        ("simplify", "a := 1\nb := a\na := 2\nb", "2"),
        ("simplify", "a := 1\na := a + 1\na", "1"),
        ("simplify", "x := 5\nf(x) := 2x\nf(1)", "2"),
        ("simplify", "f(t) := x*t\ng(x) := f(x)\ng(2)", "2*x"),
        ("simplify", "a(b) = b*a", "a*b = b*a"),
        ("simplify --letters", "k(x) := x^2\nxk(y)", "x*y^2"),
        ("simplify --from sexp", "(:= (k x) (* 2 x))\n(k 4)", "8"),
        ("expand", "a := x + 1\na^2", "x^2 + 2*x + 1"),
        ("diff", "f(x) := x^3\nf", "3*x^2"),
        ("diff --for x", "x := 2\nx^2", "2*x"),
        ("equal", "f(x) := 2x\nf(x) = x + x", "true"),
        ("convert", "a := 2\na", "a"),
        // Operations bind their variables.
        ("simplify", "a := 5\ndiff(a*x, x)", "5"),
        ("simplify", "f(x) := diff(x^3, x)\nf(2)", "12"),
        ("simplify", "y := x^2\nx := 3\ndiff(y, x)", "6"),
        ("simplify", "f(a) := diff(a*x, x)\nf(x)", "x"),
        ("simplify", "f(a) := limit(a + x, x, 0)\nf(x)", "x"),
        ("simplify", "slope(u) := diff(u, x)\nslope(x^3)", "3*x^2"),
        ("simplify", "n := 3\ndiff(x^5, x, n)", "60*x^2"),
        ("simplify", "g(x) := diff(f(x), x)\ng(t)", "diff(f(t), t)"),
        ("eval", "f(x) := nintegrate(2x, x, 0, x)\nf(3)", "9"),
    ] {
        assert_eq!(run(arguments, input).stdout.lines().last(), Some(last), "{input}");
    }
    assert_says(
        1,
        &[
            ("simplify", "a := b + 1\nb := a", "circular"),
            ("simplify", "f(x) := g(x)\ng(x) := f(x)", "circular"),
            ("simplify", "f(x) := x\nf(1, 2)", "takes 1 argument"),
            ("simplify", "f(x) := x\nf + 1", "f is a function"),
            ("simplify", "g(x) := diff(f(x), x)\ng(2)", "no rule gives the derivative"),
        ],
    );
}

#[test]
fn each_line_sees_the_definitions_before_it_on_any_number_of_threads() {
    let input: String = (0..2000).map(|count| format!("a := {count}\na + 1\n")).collect();
    let expected: String = (0..2000).map(|count| format!("a := {count}\n{}\n", count + 1)).collect();
    for jobs in [1, 4] {
        assert!(run(&format!("simplify --jobs {jobs}"), &input).stdout == expected);
    }
}
