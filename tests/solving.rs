//! `solve` beyond algebra, through the binary: inequalities, families of roots, and roots with no closed form.

pub mod common;

use common::{assert_prints, assert_says, run};

/// Each row is an input line and its result, for one command line.
#[track_caller]
fn assert_gives(arguments: &str, rows: &[(&str, &str)]) {
    assert_prints(&rows.iter().map(|(input, result)| (arguments, *input, *result)).collect::<Vec<_>>());
}

#[test]
fn inequalities() {
    assert_gives(
        "solve --digits 4",
        &[
            ("2*(x - 1) < x + 3", "x < 5"),
            ("x^2 < 4", "-2 < x < 2"),
            ("(x - 3)/(x + 1) >= 0", "x < -1 or x >= 3"),
            ("-3 <= 2x + 1 < 7", "-2 <= x < 3"),
            ("abs(2x - 1) > 5", "x < -2 or x > 3"),
            ("x^2 + 1 < 0", "no real solution"),
            ("x^2 + 1 > 0", "true for every x"),
            ("x^2*(x - 1) >= 0", "x = 0 or x >= 1"),
            ("exp(x) > x + 1", "x != 0"),
            ("x^2 != 4", "true for every x if x != -2 and x != 2"),
            ("x^2 < 1 or x > 2 and x < 5", "-1 < x < 1 or 2 < x < 5"),
            ("sqrt(x) < 1 or x < -5", "x < -5 or 0 <= x < 1"),
            ("sqrt(x + 2) > x", "-2 <= x < 2"),
            ("log(x, 1/2) > 2", "0 < x < 1/4"),
            ("max(x, 2) < 3x", "x > 2/3"),
            ("piecewise(x^2, x < 0, 2x) > 4", "x < -2 or x > 2"),
            ("ln(3x - 1) > x - 1", "≈0.5448 < x < ≈3.125"),
            ("asin(x^2 + x) < 0", "-1 < x < 0"),
            ("sign(x) < x", "-1 < x < 0 or x > 1"),
            ("x^5 >= x + 1", "x >= ≈1.167"),
            ("exp(x) < x + 2", "≈-1.841 < x < ≈1.146"),
            ("a*x < b", "x < b/a if a > 0; x > b/a if a < 0; true for every x if a = 0 and b > 0"),
            ("sin(x) > 1/2", "pi/6 + 2*pi*n < x < 5*pi/6 + 2*pi*n if integer(n)"),
            ("sin(x)^2 < 1/4", "-pi/6 + pi*n < x < pi/6 + pi*n if integer(n)"),
            ("tan(x) >= 1", "pi/4 + pi*n <= x < pi/2 + pi*n if integer(n)"),
            ("sin(x) >= 1", "x = pi/2 + 2*pi*n if integer(n)"),
            ("cos(x) < 0, 0 <= x <= 5", "pi/2 < x < 3*pi/2"),
        ],
    );
    assert_gives("solve --assume 'x > 0'", &[("x^2 < 4", "0 < x < 2"), ("x^x > 4", "x > 2")]);
}

#[test]
fn circular_equations() {
    let rows = [
        ("tan(x) = 1", "x = pi/4 + pi*n"),
        ("sin(x) = 0", "x = pi*n"),
        ("x*sin(x) = 0", "x = pi*n"),
        ("sin(x) = -1/2", "x = 7*pi/6 + 2*pi*n, x = 11*pi/6 + 2*pi*n"),
        ("sin(x) = 1/3", "x = asin(1/3) + 2*pi*n, x = pi - asin(1/3) + 2*pi*n"),
        ("sin(2x + 1) = 1/2", "x = pi/12 - 1/2 + pi*n, x = 5*pi/12 - 1/2 + pi*n"),
        ("2cos(x)^2 = cos(x) + 1", "x = 2*pi*n/3"),
        ("sin(x) + cos(x) = 1", "x = 2*pi*n, x = pi/2 + 2*pi*n"),
        ("sin(x) - cos(x) = 1", "x = pi/2 + 2*pi*n, x = pi + 2*pi*n"),
        ("cos(3x) = sin(x)", "x = pi/8 + pi*n/2, x = 3*pi/4 + pi*n"),
        ("cos(x) + cos(2x) + cos(3x) + cos(4x)", "x = pi/5 + 2*pi*n/5, x = pi/2 + pi*n"),
        ("tan(x)*tan(2x) = 1", "x = pi/6 + pi*n, x = 5*pi/6 + pi*n"),
        ("sin(x)/(1 + cos(x)) = 0", "x = 2*pi*n"),
        ("abs(sin(x)) = cos(x)", "x = pi/4 + 2*pi*n, x = 7*pi/4 + 2*pi*n"),
        ("sin(cos(x)) = 0", "x = pi/2 + pi*n"),
        ("sin(x) = exp(cos(x))", "x = pi/2 + 2*pi*n, x ≈ 2.73 + 2*pi*n"),
    ];
    for (equation, roots) in rows {
        assert_gives("solve --digits 4", &[(equation, &format!("{roots} if integer(n)"))]);
    }
    assert_gives(
        "solve --digits 4",
        &[
            ("sin(x) = 2", "no real solution"),
            ("sin(x)/x = 0", "x = pi*n if integer(n) and n != 0"),
            ("sin(x^2) = 0", "x = -sqrt(pi*n), x = sqrt(pi*n) if integer(n) and n >= 0"),
            ("sin(x) = n", "x = asin(n) + 2*pi*k, x = pi - asin(n) + 2*pi*k if integer(k) and n >= -1 and n <= 1"),
            ("sin(x) = 1/2, 0 <= x < 2pi", "x = pi/6 ≈ 0.5236, x = 5*pi/6 ≈ 2.618"),
        ],
    );
    assert_gives("solve --assume 'x > 0'", &[("sin(x) = 0", "x = pi*n if integer(n) and n >= 1")]);
    assert_gives("solve --assume 'integer(x)'", &[("sin(pi*x/2) = 0", "x = 2*n if integer(n)")]);
    assert_gives("solve --digits 3 --assume '0 <= x < 2*pi'", &[("sin(x) = tan(x)", "x = 0, x = pi ≈ 3.14")]);
}

#[test]
fn powers_cases_and_definitions() {
    assert_gives(
        "solve --digits 4",
        &[
            ("x^a = 2", "x = 2^(1/a) if a != 0; x = -2^(1/a) if a != 0 and (-1)^a = 1"),
            ("(x - 2)^(x + 1) = 1", "x = -1, x = 1, x = 3"),
            ("x^sqrt(x) = sqrt(x)^x", "x = 1, x = 4"),
            ("log(2x + 2, 2x - 4) = 2", "x = 7/2"),
            ("log2(x) + log(x, 4) = 3", "x = 4"),
            ("atan(x^2) = atan(x + 2)", "x = -1, x = 2"),
            ("tanh(x) = sech(x)", "x = ln(sqrt(2) + 1) ≈ 0.8814"),
            ("min(x, 2, 4 - x) = 1", "x = 1, x = 3"),
            ("relu(x) = 0", "true for every x if x <= 0"),
            ("floor(x) = 2", "true for every x if x >= 2 and x < 3"),
            ("sigmoid(x) = a", "x = ln(a/(1 - a)) if a > 0 and a < 1"),
            ("softplus(x) = 1", "x = ln(e - 1) ≈ 0.5413"),
            ("hypot(x, 3) = 5", "x = -4, x = 4"),
            ("piecewise(x^2, x < 0, 2x) = 4", "x = -2, x = 2"),
        ],
    );
    assert_gives("solve --for y --assume 'x > 0'", &[("y^0.4/x^0.4 = x^0.6/y^0.6", "y = x"), ("y^7 = x^7", "y = x")]);
    assert_gives("solve --assume 'x > 0, a > 0'", &[("x^a = 2", "x = 2^(1/a)"), ("x^(2a) + x^a = 6", "x = 2^(1/a)")]);
}

#[test]
fn roots_with_no_closed_form() {
    assert_gives(
        "solve --digits 4",
        &[
            ("cos(x) = x", "x ≈ 0.7391"),
            ("exp(x) = x", "no real solution"),
            ("2^x = x^2", "x ≈ -0.7667, x = 2, x = 4"),
            ("exp(x) = x^10", "x ≈ -0.9128, x ≈ 1.118, x ≈ 35.77"),
            ("x*ln(x) = -0.2", "x ≈ 0.07866, x ≈ 0.7717"),
            ("cosh(x) = x^2", "x ≈ -2.594, x ≈ -1.621, x ≈ 1.621, x ≈ 2.594"),
            ("x^(1/x) = 1.2", "x ≈ 1.258, x ≈ 14.77"),
            ("3^x + 4^x = 5^x", "x = 2"),
            ("cos(x) = 1 - x^2/2", "x = 0"),
            ("ln(x) = x/e", "x = e ≈ 2.718"),
            ("exp(x) = x + 1 + 10^-30", "x ≈ -1.414e-15, x ≈ 1.414e-15"),
            ("exp(x) = x + 1 - 10^-30", "no real solution"),
            ("(x + exp(x))^3 = x + exp(x) + 1, x > 1", "no real solution"),
            ("exp(x) = sin(x)", "x ≈ -9.425, x ≈ -6.281, x ≈ -3.183; searched only where x >= -10"),
            ("tan(x) = x, 1 < x < 9", "x ≈ 4.493, x ≈ 7.725"),
        ],
    );
}

#[test]
fn every_notation_has_intervals() {
    assert_prints(&[
        ("solve --to latex", "1 <= x^3 < 8", r"1 \leq x < 2"),
        ("solve --to unicode", "1 <= x^3 < 8", "1 ≤ x < 2"),
        ("solve --to python", "1 <= x^3 < 8", "# 1 <= x < 2"),
    ]);
    assert!(run("solve --to mathml", "1 <= x^3 < 8").stdout.contains("<mo>≤</mo><mi>x</mi><mo>&lt;</mo>"));
    let json = |line| serde_json::from_str::<serde_json::Value>(&run("solve --json", line).stdout).unwrap();
    let from = serde_json::json!({"value": "3", "approx": "3", "exact": true, "included": true});
    assert_eq!(json("2x >= 6")["intervals"][0]["from"], from);
    assert!(json("2x >= 6")["intervals"][0]["to"].is_null());
    assert_eq!(json("exp(x) = sin(x)")["searched"][0], "x >= -10");
}

#[test]
fn says_why_not() {
    assert_says(
        1,
        &[
            ("solve", "x*sin(x) > 1", "give bounds with --assume"),
            ("solve", "x^2 < a", "must be linear"),
            ("solve", "x^x > 4", "negative base"),
            ("solve", "floor(x) > x/2", "has jumps"),
            ("solve", "x < 1/0", "division by zero"),
            ("solve", "x < i", "only over the reals"),
            ("solve --for x,y", "x < y", "one unknown"),
            ("simplify", "inverse(tan(x))", "several branches"),
        ],
    );
}

#[test]
fn a_solution_as_graphs_has_only_comments_between_them() {
    let printed = common::run("solve --to dot x^2=2", "").stdout;
    let between = printed.trim_end().split('}').filter_map(|part| part.split_once("digraph")).map(|(before, _)| before);
    assert_eq!(Vec::from_iter(between), ["", "/* ≈ */", "/*, */", "/* ≈ */"]);
}
