//! Derivatives, limits, series and integrals.

mod common;

use common::{assert_prints, assert_says, run_in};

/// Each row is a line for `simplify` and its result.
#[track_caller]
fn assert_results(rows: &[(&str, &str)]) {
    assert_prints(&rows.iter().map(|&(line, result)| ("simplify", line, result)).collect::<Vec<_>>());
}

#[track_caller]
fn assert_errors(rows: &[(&str, &str)]) {
    assert_says(1, &rows.iter().map(|&(line, cause)| ("simplify", line, cause)).collect::<Vec<_>>());
}

#[test]
fn derivatives() {
    assert_prints(&[
        ("diff", "x^2\nsin(t) + 2\nln(abs(x))\n1 - (-2)*x\nx^1 + x^0\n5", "2*x\ncos(t)\n1/x\n2\n1\n0"),
        ("diff --for x,y", "x^2*y", "2*x*y, x^2"),
        ("diff --for y", "x*y = y^2", "x = 2*y"),
        ("diff --assume x>0", "abs(x)", "1"),
        ("diff --complex", "abs(z)", "diff(abs(z), z)"),
        ("eval --at x=-8", "diff(cbrt(x), x)*12\ndiff(x^3, x)\ndiff(x^floor(x/100 + 3), x)", "1\n192\n-16"),
        (
            "diff --steps",
            "3*sin(x)",
            "  diff(3*sin(x), x)\n  3*diff(sin(x), x)    # diff-constant-factor: A constant factor stays.\n  \
             3*cos(x)    # diff-sin: The derivative of a trigonometric function, and the chain rule.\n3*cos(x)",
        ),
    ]);
    assert_results(&[
        ("diff(x^5, x, 3)", "60*x^2"),
        ("diff(x^3*y^2, x, 2, y)", "12*x*y"),
        ("diff(diff(f(x), x), x)", "diff(f(x), x, 2)"),
        ("diff(f(x, y), x, y) - diff(f(x, y), y, x)", "0"),
    ]);
    assert_errors(&[
        ("diff(x + 1/0, x)", "division by zero"),
        ("diff(x, 2)", "diff takes variables"),
        ("diff(x, x, 1001)", "limit of 1,000"),
    ]);
}

#[test]
fn a_rule_file_teaches_derivatives() {
    let folder = tempfile::tempdir().unwrap();
    let rules = "chained: diff(f(?a), ?x) => g(?a)*diff(?a, ?x)\nplain: diff(erf(?x), ?x) => 2*exp(-?x^2)/sqrt(pi)\n\
                 first: diff(h(?u, ?v), ?u) => ?v\nsecond: diff(h(?u, ?v), ?v) => ?u\n\
                 own: diff(tan(?x), ?x) => p(?x)\ncircle: diff(q(?a), ?x) => diff(q(?a), ?x) + 1";
    std::fs::write(folder.path().join("mine.rules"), rules).unwrap();
    let run = run_in(folder.path(), "diff --rules mine.rules", "f(2x)\nerf(3x)*sqrt(pi)\nh(x, x^2)\ntan(2x)\nq(x)");
    let circle = "error: the rules for derivatives form a loop";
    assert_eq!(run.stdout, format!("2*g(2*x)\n6*exp(-9*x^2)\n3*x^2\n2*p(2*x)\n{circle}\n"));
}

#[test]
fn limits() {
    assert_results(&[
        ("limit((x^2 - 1)/(x - 1), x, 1)", "2"),
        ("limit((4x^2 - x)/(3x^2 + x), x, inf)", "4/3"),
        ("limit((sin(tan(x)) - tan(sin(x)))/x^7, x, 0)", "-1/30"),
        ("limit(x*ln(x), x, 0)", "0"),
        ("limit(x^n/exp(x), x, inf)", "0"),
        ("limit((1 + a/x)^x, x, inf)", "exp(a)"),
        ("limit(x^x, x, 0)", "1"),
        ("limit((2^x + 3^x)^(1/x), x, inf)", "3"),
        ("limit(sqrt(x^2 + x) + x, x, -inf)", "-1/2"),
        ("limit(exp(x)*(exp(1/x - exp(-x)) - exp(1/x)), x, inf)", "-1"),
        ("limit(sin(x)/x, x, inf)", "0"),
        ("limit(x*(2 + sin(x)), x, inf)", "inf"),
        ("limit(x*floor(1/x), x, 0)", "1"),
        ("limit(1/x, x, 0, left)", "-inf"),
        ("limit(tan(x), x, pi/2, 1)", "-inf"),
        ("limit(atan(x), x, -inf)", "-pi/2"),
        ("limit(acos(x)/sqrt(1 - x), x, 1)", "sqrt(2)"),
        ("limit((cbrt(x) + 2)/(x + 8), x, -8)", "1/12"),
        ("limit(x/factorial(x)^(1/x), x, inf)", "e"),
        ("limit(x*gamma(x), x, 0)", "1"),
        ("limit((sin(x + h) - sin(x))/h, h, 0)", "cos(x)"),
        ("limit((exp(i*x) - 1)/x, x, 0)", "i"),
    ]);
    assert_prints(&[("simplify --assume a<0", "limit(a*x, x, inf)", "-inf"), ("eval", "limit(1/x^2, x, 0)", "inf")]);
    assert_says(1, &[("simplify --assume x>0", "limit(abs(x)/x, x, 0)", "from the left it is -1")]);
    assert_errors(&[
        ("limit((2x + 12)/abs(x + 6), x, -6)", "from the left it is -2, but from the right 2"),
        ("limit(floor(x)^x, x, 1)", "from the left it is 0"),
        ("limit(acot(floor(x)), x, 0)", "from the left"),
        ("limit(sqrt(x), x, -1)", "there is no limit"),
        ("limit(sin(x), x, inf)", "cannot decide"),
        ("limit(exp(-x)/sin(x), x, inf)", "cannot decide"),
        ("limit((-1)^n, n, inf)", "cannot decide"),
        ("limit(a*x, x, inf)", "the sign of a"),
        ("limit(f(x), x, 0)", "cannot decide"),
        ("limit(exp(-1/x^2) + i, x, 0)", "cannot decide"),
        ("limit(x, x, 0, up)", "left or right"),
    ]);
}

#[test]
fn limits_whose_terms_cancel() {
    assert_results(&[
        ("limit((1 + 1/x)^(x^2)/exp(x), x, inf)", "exp(-1/2)"),
        ("limit(n!/(n + 1)!, n, inf)", "0"),
        ("limit(binomial(2n, n)/(n!)^(1/n), n, inf)", "inf"),
        ("limit(2^n/n!, n, inf)", "0"),
        ("limit(gamma(x + 1) - x*gamma(x), x, inf)", "0"),
        ("limit(((n + 1)!)^(1/(n + 1)) - (n!)^(1/n), n, inf)", "exp(-1)"),
        ("limit(binomial(2n, n)*sqrt(n)/4^n, n, inf)", "1/sqrt(pi)"),
        ("limit(gamma(x + a)/(gamma(x)*x^a), x, inf)", "1"),
        ("limit(x*(polygamma(0, x) - ln(x)), x, inf)", "-1/2"),
        ("limit(x^2*polygamma(2, x), x, inf)", "-1"),
        ("limit(sin(sqrt(x + 1)) - sin(sqrt(x)), x, inf)", "0"),
        ("limit((-1)^n/n, n, inf)", "0"),
        ("limit(x^(1/x), x, 0)", "0"),
    ]);
}

#[test]
fn limits_that_turn_on_a_sign() {
    assert_prints(&[
        ("simplify --assume c>0 --assume c<1", "limit(c^n, n, inf)\nlimit((1 - c^n)/(1 - c), n, inf)", "0\n1/(1 - c)"),
        ("simplify --assume c>-1 --assume c<1", "limit(n*c^n, n, inf)", "0"),
        ("simplify --assume c>1", "limit(c^n, n, inf)", "inf"),
        ("simplify --assume a>0", "limit(exp(-a*x), x, inf)", "0"),
        ("simplify --assume a>b", "limit(exp(b*x)/exp(a*x), x, inf)", "0"),
        ("simplify --assume a>b --assume b>1", "limit((a^n + b^n)^(1/n), n, inf)", "a"),
    ]);
    assert_says(
        1,
        &[
            ("simplify", "limit(exp(-a*x), x, inf)", "the sign of a,"),
            ("simplify --assume c>0", "limit(c^n, n, inf)", "the sign of c - 1,"),
            ("simplify --assume c<1", "limit(c^n, n, inf)", "the sign of abs(c) - 1,"),
            ("simplify --assume c<1", "limit((c + 1/n)^n, n, inf)", "cannot decide"),
        ],
    );
}

#[test]
fn what_a_limit_took_not_to_be_zero_is_a_condition() {
    let run = common::run("simplify --json", "limit(a*x/(a*x + 1), x, inf)");
    assert!(run.stdout.contains(r#""result":"1","conditions":["a != 0"]"#), "{run:?}");
}

#[test]
fn series() {
    assert_results(&[
        ("taylor(sin(x), x, 0, 5)", "x - x^3/6 + x^5/120"),
        ("taylor(1/x, x, -2, 2)", "-1/2 - (x + 2)/4 - (x + 2)^2/8"),
        ("taylor(ln(x), x, a, 2)", "ln(a) + (x - a)/a - (x - a)^2/(2*a^2)"),
        ("taylor(x/(exp(x) - 1), x, 0, 4)", "1 - x/2 + x^2/12 - x^4/720"),
        ("taylor(asin(x), x, 0, 5)", "x + x^3/6 + 3*x^5/40"),
        ("taylor((x + 1)^2, x, 0, 7)", "1 + 2*x + x^2"),
        ("taylor(abs(x)^3, x, 0, 2)", "0"),
    ]);
    assert_errors(&[
        ("taylor(1/x, x, 0, 3)", "infinite there"),
        ("taylor(x*ln(x), x, 0, 1)", "infinite there"),
        ("taylor(abs(x), x, 0, 3)", "different series"),
        ("taylor(x, x, 0, -1)", "whole number"),
    ]);
}

#[test]
fn integrals() {
    assert_prints(&[
        ("eval --digits 10", "nintegrate(exp(-x^2), x, 0, 1)", "0.7468241328"),
        ("eval --digits 40", "nintegrate(4/(1 + x^2), x, 0, 1)", "3.141592653589793238462643383279502884197"),
        ("eval --digits 5", "nintegrate(4/(1 + x^2), x, 0, 1) - 3.14159265", "3.5898e-9"),
        ("eval --digits 6", "nintegrate(exp(-(x - 1000)^2) + exp(-x), x, 0, inf)", "2.77245"),
        ("eval --digits 6", "nintegrate(exp(-10^8*(x - 0.3)^2), x, 0, 1)", "0.000177245"),
        ("eval --digits 6", "nintegrate(1/(1 + x^2), x, -inf, inf)", "3.14159"),
        ("eval --digits 6", "nintegrate(1/sqrt(x), x, 0, 1)\nnintegrate(sin(x)/x, x, -1, 1)", "2\n1.89217"),
        ("eval --digits 6", "nintegrate(floor(x), x, 0, 5.5)\nnintegrate(cbrt(x), x, -1, 8)", "12.5\n11.25"),
        ("eval --digits 6", "nintegrate(x^(-0.9), x, 0, 1) + 1/3", "10.3333"),
        ("eval --digits 3", "nintegrate(1 + 1e-30*x, x, 0, 1) - 1", "5e-31"),
        ("eval", "nintegrate(sin(x), x, pi, 0)\nnintegrate(sin(x), x, -1, 1)\nnintegrate(0, x, 0, inf)", "-2\n0\n0"),
    ]);
    assert_errors(&[
        ("nintegrate(1/x, x, -1, 1)", "diverges at 0"),
        ("nintegrate(1/x, x, 1, inf)", "diverges at inf"),
        ("nintegrate(exp(-x)/(x - 200), x, 0, inf)", "diverges at 200"),
        ("nintegrate(tan(x), x, 0, 2)", "singular near x = 1.570796"),
        ("nintegrate(sqrt(x), x, -1, 1)", "has no value"),
        ("nintegrate(sin(x)/x, x, 0, inf)", "could not integrate"),
        ("nintegrate(a*x, x, 0, 1)", "needs a value for a"),
        ("nintegrate(sin(1/x), x, 0, 1)", "more work than the limit"),
    ]);
}

#[test]
fn nothing_hides_in_the_tail_of_an_integral() {
    assert_prints(&[
        ("eval", "nintegrate(1/(1 + x^2) + 1e60/(1e120 + x^2), x, 0, inf)", "3.14159265358979"),
        ("eval", "nintegrate(1/sqrt(x) + 1e80*exp(-1e80*x), x, 0, 1)", "3"),
        ("eval", "nintegrate(exp(-x) + exp(-x/1e50)/1e50, x, 0, inf)", "2"),
        ("eval", "nintegrate(exp(-x) + exp(-(x - 1e40)^2), x, 0, inf)", "2.77245385090552"),
        ("eval", "nintegrate(x^(-1.1), x, 1, inf)\nnintegrate(x^(-pi), x, 1, inf)", "10\n0.46694220692426"),
        ("eval", "nintegrate((1 - cos(x))/x^2, x, 0, 1)", "0.486385376235323"),
        ("eval", "nintegrate(1/sqrt(1 - x^2), x, -1, 1)", "3.14159265358979"),
    ]);
}
