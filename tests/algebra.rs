//! `expand`, `factor`, the operations on polynomials, `equal` and `solve`, through the binary.

mod common;

use common::{assert_prints, assert_says, run};

/// Each row is an input line and its result, for one command line.
#[track_caller]
fn assert_gives(arguments: &str, rows: &[(&str, &str)]) {
    assert_prints(&rows.iter().map(|(input, result)| (arguments, *input, *result)).collect::<Vec<_>>());
}

#[test]
fn expands() {
    assert_gives(
        "expand",
        &[
            ("(2x - 1)(3x + 1)", "6*x^2 - x - 1"),
            ("(b + a)^2 = -(x - 1)", "a^2 + 2*a*b + b^2 = 1 - x"),
            ("(x + 1/x)^3", "x^3 + 3*x + 3/x + 1/x^3"),
            ("(x + 1)^2/(x + 2)", "x^2/(x + 2) + 2*x/(x + 2) + 1/(x + 2)"),
            ("1/(x + 1) + 1", "1/(x + 1) + 1"),
            ("(sqrt(x) + cbrt(x))^2", "x + 2*x^(5/6) + x^(2/3)"),
            ("(sqrt(2) + sqrt(3))^2", "2*sqrt(6) + 5"),
            ("(exp(x) + 1)^2 - exp(2x)", "2*exp(x) + 1"),
            ("(1 + i)^10/(2i)", "16"),
            ("sin((x + 1)^2)*(sin(x + 0) + sin(x))", "2*sin(x)*sin(x^2 + 2*x + 1)"),
            ("(0.5x + 1)^2", "0.25*x^2 + x + 1"),
        ],
    );
    assert_gives("expand --digits 3", &[("(pi*x + 1.2345)^2", "9.87*x^2 + 7.76*x + 1.52")]);
    assert!(run("expand", "(x + 1)^1000").stdout.contains(" + 499500*x^998 + "));
    assert!(run("expand --json", "(x^2 - 1)/(x - 1)").stdout.contains(r#""conditions":["x != 1"]"#));
}

#[test]
fn roots_in_code_are_values_and_not_declarations() {
    assert_gives("solve --to c", &[("x^2 = 4", "double x[] = {-2.0, 2.0};")]);
}

#[test]
fn factors() {
    assert_gives(
        "factor",
        &[
            ("-1 + x^6", "(x - 1)*(x + 1)*(x^2 - x + 1)*(x^2 + x + 1)"),
            ("b*y + a*x + a*y + b*x", "(a + b)*(x + y)"),
            ("(x^2 - 1)/(x^2 + 2x + 1)", "(x - 1)/(x + 1)"),
            ("x^2/4 - 1", "(x - 2)*(x + 2)/4"),
            ("x^2 - 0.25", "(x - 0.5)*(x + 0.5)"),
            ("exp(2x) - 1", "(exp(x) - 1)*(exp(x) + 1)"),
            ("(y^2 - 1)^100000", "(y - 1)^100000*(y + 1)^100000"),
            ("-1001/360", "-7*11*13/(2^3*3^2*5)"),
            ("2^67 - 1", "193707721*761838257287"),
            ("3215031751", "151*751*28351"),
        ],
    );
}

#[test]
fn divides() {
    assert_gives(
        "simplify",
        &[
            ("quo(x^2 + b*x + c, a*x + 1)", "x/a + (a*b - 1)/a^2"),
            ("rem(x^3 - 1, x + 2)", "-9"),
            ("iquo(4x^2 + 3x + 1, 2x + 1), irem(4x^2 + 3x + 1, 2x + 1)", "2*x, x + 1"),
            ("quo(-7, 2), rem(-7, 2), gcd(12, 18, 27), lcm(4, 6), gcd(0, 0)", "-4, 1, 3, 12, 0"),
            ("gcd(6x, 4x^2), content(a*x^2 + a^2*x, x)", "2*x, a"),
            ("degree(x^2*y + y), degree(x^2*y + y, y)", "3, 1"),
            ("expand((x + 1)^2) - x^2", "2*x + 1"),
            ("inverse(exp(2x) + 1)", "ln(x - 1)/2"),
        ],
    );
    assert!(run("simplify --steps", "quo(x^3 - 1, x + 2)").stdout.contains("4*x - 1    # subtract -2*x*(x + 2)"));
    assert!(run("simplify --steps", "gcd(x^3 - 1, x^2 - 1)").stdout.contains("gcd(x^2 - 1, x - 1)"));
}

#[test]
fn tests_equality() {
    assert_gives(
        "equal",
        &[
            ("sin(2x) = 2sin(x)cos(x)", "true"),
            ("sqrt(x^2) = x", "false at x = -1"),
            ("abs(x - 1000) = 1000 - x", "false at x = 1001"),
            ("(x + y)^2 = x^2 + y^2", "false at x = 1, y = 1"),
            ("pi = 3.1415926535897932384626433832795028841971693993751", "false"),
            ("f(x) = f(y)", "unknown"),
        ],
    );
    assert_gives("equal --assume 'x > 0'", &[("sqrt(x^2) = x", "true"), ("x = 1", "false at x = 2")]);
    assert_gives("equal --digits 2", &[("0.333*x = x/3", "false at x = 1")]);
    assert!(run("equal --json", "ln(x^2) = 2ln(x)").stdout.contains(r#""result":"true","conditions":["x > 0"]"#));
}

#[test]
fn solves() {
    assert_gives(
        "solve --digits 4",
        &[
            ("3x + (4 - x)*2 = 3 - 5x", "x = -5/6"),
            ("0.5x^2 = 0.125", "x = -0.5, x = 0.5"),
            ("x^2 - x - 1", "x = (1 - sqrt(5))/2 ≈ -0.618, x = (1 + sqrt(5))/2 ≈ 1.618"),
            ("x^3 - 3x + 2", "x = -2, x = 1 (multiplicity 2)"),
            ("x^3 - 3sqrt(2)x^2 + 6x = 2sqrt(2)", "x = sqrt(2) ≈ 1.414 (multiplicity 3)"),
            ("x^5 - x - 1", "x ≈ 1.167"),
            ("x^5 - pi*x - 1", "x ≈ -1.236, x ≈ -0.3194, x ≈ 1.401"),
            ("x^2 + 1", "no real solution"),
            ("x/x = 1", "true for every x if x != 0"),
            ("(x^2 - 2)^2/(x^2 - 2)", "no real solution"),
            ("(x^5 - x - 1)^2/(x^5 - x - 1)", "no real solution"),
            ("sqrt(x^5 - x - 1)*(x - 1)", "x ≈ 1.167"),
            ("sqrt(x + 5) + sqrt(x) = 5", "x = 4"),
            ("sqrt(x) + 1 = 1 - 10^-60", "no real solution"),
            ("cbrt(x + 1) = x - 5", "x = 7"),
            ("abs(2x - 1) = x + 4", "x = -1, x = 5"),
            ("abs(x) = x", "true for every x if x >= 0"),
            ("4^x = 8", "x = 3/2"),
            ("ln(x) + ln(x - 1) = ln(6)", "x = 3"),
            ("x*ln(x)", "x = 1"),
            ("sin(x)^2 + cos(x)^2 = x", "x = 1"),
        ],
    );
    assert_gives("solve --assume 'x > 0'", &[("x^2 = 4", "x = 2")]);
    assert_gives("solve --complex --digits 3", &[("x^2 + 1", "x = -i, x = i"), ("sqrt(x) = -1", "no solution")]);
    assert!(run("solve", "x^3 = 1").stderr.contains("--complex"));
    assert!(run("solve --json", "(x - 1)^2").stdout.contains(r#""multiplicity":2"#));
    assert!(run("solve", "2^x*3^(x^2) = 6").stdout.ends_with(", x = 1\n"));
    assert!(run("solve --complex --steps", "x^2 = 5x - 6").stdout.contains("b^2 - 4*a*c = 1    # the discriminant"));
}

#[test]
fn solves_with_symbolic_coefficients() {
    assert_gives(
        "solve",
        &[
            ("a*x = b", "x = b/a if a != 0; true for every x if a = 0 and b = 0"),
            ("(a - 1)*x = a + 1", "x = (a + 1)/(a - 1) if a != 1"),
            ("x^2 = a", "x = -sqrt(a), x = sqrt(a) if a >= 0"),
            ("(x - 1)/(x - a)", "x = 1 if a != 1"),
            ("sqrt(x) = a", "x = a^2 if a >= 0"),
        ],
    );
    assert!(run("solve", "a*x^2 + b*x + c").stdout.contains("; x = -c/b if a = 0 and b != 0; "));
    assert!(run("solve", "x^3 + p*x + q").stdout.contains("; x = 0 (multiplicity 3) if p = 0 and q = 0"));
}

#[test]
fn decides_the_conditions_of_roots() {
    assert_gives(
        "solve --for x",
        &[
            ("abs(x - 1) + abs(x + 2) = -3", "no real solution"),
            ("abs(x - 1) + abs(x + 2) = 3", "true for every x if x >= -2 and x <= 1"),
            ("sqrt(x) = -1 - a^2", "no real solution"),
            ("sqrt(x) + sqrt(x + a) = 1", "x = (a - 1)^2/4 if a >= -1 and a <= 1"),
            ("x + sqrt(x) = a", "x = (sqrt(4*a + 1) - 1)^2/4 if a >= 0"),
            ("x*ln(x) = a*x", "x = exp(a)"),
            ("1/(1/x + a) = 0", "no real solution"),
            ("sqrt(x) = a/sqrt(x)", "x = a if a > 0"),
            ("a/b = 1/x", "x = b/a if a != 0 and b != 0"),
            ("a^x = 1", "x = 0 if a != 0; true for every x if a = 1; not solved if a = -1"),
            ("a^x = 0", "true for every x if a = 0 and x > 0"),
            ("x^(3/4)/a^(3/4) - a^(1/4)/x^(1/4)", "x = a if a > 0"),
            ("x^2 + x + sin(y)^2 + cos(y)^2 = 1", "x = -1, x = 0"),
        ],
    );
    assert_gives(
        "solve --assume 'x > 0'",
        &[("x + a^2 + 1", "no real solution"), ("sqrt(x - a) = 2*sqrt(x)", "x = -a/3 if a < 0")],
    );
    assert_gives("solve --assume 'x < 0'", &[("sqrt(x) = a", "no real solution")]);
    assert_gives("solve --assume 'x >= 0'", &[("abs(x) = -x", "x = 0")]);
    assert_gives("solve --assume 'integer(x)'", &[("2x = a", "x = a/2 if integer(a/2)")]);
}

#[test]
fn solves_linear_systems() {
    assert_gives(
        "solve",
        &[
            ("x + y = 3, x - y = 1", "x = 2, y = 1"),
            ("x + y = 1, 2x + 2y = 2", "x = 1 - y for every y"),
            ("x + y = 1, x + y = 2", "no solution"),
            ("x/y = 2, x + y = 0", "no solution"),
            ("x + y = 1, a*x + y = 1", "x = 0, y = 1 if a != 1; x = 1 - y for every y if a = 1"),
        ],
    );
}

#[test]
fn says_why_not() {
    let binomials: String = (0..40).map(|index| format!("(a{index} + b{index})")).collect();
    assert_says(
        1,
        &[
            ("expand", "(a + b + c + d + u + v + w)^100", "10,000,000 terms"),
            ("expand", &binomials, "10,000,000 terms"),
            ("expand", "0*(1/0)", "division by zero"),
            ("factor", "x^100000 + x + 1", "could not be completed"),
            ("simplify", "degree(sin(x), x)", "not a polynomial in x"),
            ("simplify", "iquo(x/2, x)", "integer coefficients"),
            ("simplify", "inverse(x^2)", "several branches"),
            ("equal", "x^2", "A = B"),
            ("solve", "exp(x) = a*x", "mixes x and exp(x)"),
            ("solve", "x^5 + a*x + 1", "symbolic coefficients"),
            ("solve", "a + b = 1", "--for"),
        ],
    );
}

#[test]
fn common_divisors_take_i_and_roots_for_numbers() {
    common::assert_prints(&[
        ("simplify", "gcd(x^2 + 1, x - i)", "x - i"),
        ("simplify", "gcd(x^2 + 1, i*x + 1)", "x - i"),
        ("simplify", "gcd(x^2 - 2, x - sqrt(2))", "x - sqrt(2)"),
        ("simplify", "gcd(x^3 - 2, x^2 - cbrt(4))", "x - cbrt(2)"),
        ("simplify", "gcd(x^2 + 2, x - i)", "1"),
        ("simplify", "lcm(x - i, x^2 + 1)", "x^2 + 1"),
        ("simplify", "quo(x^2 + 1, x - i)", "x + i"),
        ("simplify", "rem(x^2 + 1, x - i)", "0"),
    ]);
}
