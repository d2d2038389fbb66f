//! `whittle simplify` with the built-in rules.

pub mod common;

use common::{assert_prints, assert_says, run};

/// Each result must also be its own simplest form.
#[track_caller]
fn assert_simplifies(arguments: &str, rows: &[(&str, &str)]) {
    let command = format!("simplify {arguments}");
    let again = rows.iter().map(|(_, result)| (*result, *result));
    assert_prints(
        &rows.iter().copied().chain(again).map(|(input, result)| (command.as_str(), input, result)).collect::<Vec<_>>(),
    );
}

#[test]
fn numbers_are_exact() {
    assert_simplifies(
        "",
        &[
            ("0.1 + 0.2", "0.3"),
            ("35/30", "7/6"),
            ("4^3^2", "262144"),
            ("-2^2", "-4"),
            ("7 % 3", "1"),
            ("-7 % 3", "2"),
            ("12*2/3 - fac(3)^2", "-28"),
            ("2^3000 - 2^2999 - 2^2999", "0"),
            ("2^3000", "2^3000"),
            ("10^20", "1e20"),
            ("1/3 + 5.8", "92/15"),
            ("(-8)^(1/3)", "-2"),
            ("log(8, 4)", "3/2"),
            ("max(2, 7, 3) - min(4, 1)", "6"),
            ("floor(-7/2) + ceil(7/2) + round(5/2)", "3"),
            ("gamma(5)", "24"),
            ("gamma(3/2)", "sqrt(pi)/2"),
            ("gamma(-3/2)", "4*sqrt(pi)/3"),
            ("gamma(101/2)/gamma(99/2)", "99/2"),
            ("gamma(-201/2)*gamma(203/2)", "-pi"),
        ],
    );
}

#[test]
fn terms_are_collected_and_ordered_as_a_person_would() {
    assert_simplifies(
        "",
        &[
            ("2 + x + 6 + x", "2*x + 8"),
            ("0.1x^2 + 0.2x^2", "0.3*x^2"),
            ("4 + 3x + x^3 + 2x^2", "x^3 + 2*x^2 + 3*x + 4"),
            ("2*z*x*y + 3*y*z*x", "5*x*y*z"),
            ("x*x", "x^2"),
            ("-x + 1", "1 - x"),
            ("-x + y", "y - x"),
            ("1/x^6", "1/x^6"),
            ("x10 + x2 + 0", "x2 + x10"),
            ("y*y*x*x", "x^2*y^2"),
            ("x^2 + 2x + 1", "(x + 1)^2"),
            ("x^2 + x + 1 + y + x", "x^2 + 2*x + y + 1"),
            ("(x + 1)^100 + 1 + 0", "(x + 1)^100 + 1"),
            ("x/(-2)*1*1", "-x/2"),
            ("a+b+c+d+f+g+h+j+k+l+m+n - n-a-m-b-l-c-k-d-j-f-h", "g"),
        ],
    );
}

#[test]
fn fractions_merge_and_cancel() {
    assert_simplifies(
        "",
        &[
            ("(4x^2/3)/(6x)", "2*x/9"),
            ("x/2 + (x + 1)/3", "(5*x + 2)/6"),
            ("a/c + b/c", "(a + b)/c"),
            ("(x^2 - 5x + 6)/(x^2 - 4)", "(x - 3)/(x + 2)"),
            ("(a - 1)/(a - (2a - 1)/a)", "a/(a - 1)"),
            ("(x^2 - x*y)/(x*y - y^2)", "x/y"),
            ("(b - a)/(a - b)", "-1"),
            ("(x^3 - 36*x)/(3*x^3 - x^2)", "(x^2 - 36)/(x*(3*x - 1))"),
            ("(a^3 - b^3)/(a^2 + a*b + b^2)", "a - b"),
            ("(x - 1)/(sqrt(x) - 1)", "sqrt(x) + 1"),
            ("(exp(2*x) - 1)/(exp(x) - 1)", "exp(x) + 1"),
            ("(x^(n + 1) - x^n)/(x - 1)", "x^n"),
            ("sin(x)/(1 + cos(x)) + (1 + cos(x))/sin(x)", "2/sin(x)"),
        ],
    );
}

#[test]
fn powers_and_logarithms_keep_their_signs() {
    assert_simplifies(
        "",
        &[
            ("((2^a)^b)^c", "2^(a*b*c)"),
            ("3x/sqrt(x)", "3*sqrt(x)"),
            ("(x^2)^(1/2)", "abs(x)"),
            ("(16*b^4)^(1/4)", "2*abs(b)"),
            ("cbrt(x^3)", "x"),
            ("cbrt(x^(6*n))", "x^(2*n)"),
            ("cbrt(x^(3*n + 3))", "x^(n + 1)"),
            // As `x^(n/3)` it would be NaN in code for a negative `x`.
            ("cbrt(x^n)", "cbrt(x^n)"),
            ("sqrt(x*y)", "sqrt(x*y)"),
            ("ln(x^2)", "ln(x^2)"),
            ("(x^a)^b", "(x^a)^b"),
            ("z*x^-y", "z*x^-y"),
            ("asin(sin(x))", "asin(sin(x))"),
            ("ln(x) + 2*ln(y) - ln(z)", "ln(x*y^2/z)"),
            ("y^(1/n)*y^(3/5)", "y^(1/n)*y^(3/5)"),
            ("y^(1/n)*y^(1/2)", "y^(1/n + 1/2)"),
            ("abs(x) + 0*ln(x)", "x"),
            ("sqrt(8) + sqrt(18)", "5*sqrt(2)"),
            ("sqrt(5 + 2*sqrt(6))", "sqrt(2) + sqrt(3)"),
            ("1/(1 + sqrt(2))", "sqrt(2) - 1"),
            ("abs(3 - pi)", "pi - 3"),
            ("abs(sin(x) + 2)", "sin(x) + 2"),
        ],
    );
    assert_simplifies("--assume 'x > 1'", &[("sqrt(x^2)", "x"), ("abs(1 - x)", "x - 1"), ("sign(ln(x + 1))", "1")]);
    assert_simplifies("--assume 'integer(n)'", &[("sin(n*pi) + cos(2*n*pi)", "1")]);
}

#[test]
fn roots_are_denested_and_cancel() {
    assert_simplifies(
        "",
        &[
            ("sqrt(4 + 2*sqrt(3))", "sqrt(3) + 1"),
            ("sqrt(10 + 2*sqrt(21))", "sqrt(3) + sqrt(7)"),
            ("sqrt(2 + sqrt(2)) - (1 + sqrt(2))*sqrt(2 - sqrt(2))", "0"),
            ("sqrt(5 + 2*sqrt(5)) + sqrt(5 - 2*sqrt(5)) - sqrt(10 + 2*sqrt(5))", "0"),
            ("sqrt(2 + sqrt(2)) + sqrt(2 + sqrt(3)) - sqrt(2 - sqrt(3)) - sqrt(2)", "sqrt(sqrt(2) + 2)"),
            ("cbrt(2 + sqrt(5)) + cbrt(2 - sqrt(5))", "1"),
            ("(x + 2*sqrt(x*y) + y)/(sqrt(x) + sqrt(y))", "sqrt(x) + sqrt(y)"),
            ("(x*sqrt(x) - y*sqrt(y))/(sqrt(x) - sqrt(y))", "x + sqrt(x*y) + y"),
            ("sqrt(1 - cos(x)^2)", "abs(sin(x))"),
            ("sqrt((1 - cos(x))/2)", "abs(sin(x/2))"),
            ("sqrt((1 - cos(x))/(1 + cos(x)))", "abs(tan(x/2))"),
        ],
    );
}

#[test]
fn inverse_functions_combine() {
    assert_simplifies(
        "",
        &[
            ("y*acos(1 - x) + y*acos(x - 1)", "pi*y"),
            ("acos(-x) - pi", "-acos(x)"),
            ("atan(1/2) + atan(1/3)", "pi/4"),
            ("atan(1) + atan(2) + atan(3)", "pi"),
            ("atan(1/2) - atan(1/3)", "atan(1/7)"),
            ("atan(tan(3))", "3 - pi"),
            ("asin(sin(10))", "3*pi - 10"),
            ("acos(cos(4))", "2*pi - 4"),
            ("sec(atan(x))^2", "x^2 + 1"),
            ("sinh(ln(2))", "3/4"),
            ("ln(x + sqrt(x^2 + 1)) + ln(sqrt(x^2 + 1) - x)", "0"),
        ],
    );
}

#[test]
fn rounding_and_extremes() {
    assert_simplifies(
        "",
        &[
            ("floor(log2(1000))", "9"),
            ("ceil(-sqrt(2))", "-1"),
            ("round(100*e)", "272"),
            ("floor(sin(x))", "floor(sin(x))"),
            ("floor(tanh(100))", "floor(tanh(100))"),
            ("floor(x + 1) + ceil(-x)", "1"),
            ("max(x + z, y + z) - z", "max(x, y)"),
            ("min(2*x, 2*y)/2", "min(x, y)"),
            ("max(x, y) + max(-x, -y)", "abs(x - y)"),
        ],
    );
}

#[test]
fn factorials_cancel() {
    assert_simplifies(
        "",
        &[
            ("(n + 2)!/n!", "(n + 1)*(n + 2)"),
            ("n!/(n + 2)!", "1/((n + 1)*(n + 2))"),
            ("n!/(n*(n - 1))", "factorial(n - 2)"),
            ("1/n! - 1/(n + 1)!", "n/factorial(n + 1)"),
            ("gamma(1/4)*gamma(3/4)", "sqrt(2)*pi"),
        ],
    );
}

#[test]
fn circular_and_hyperbolic_identities() {
    assert_simplifies(
        "",
        &[
            ("sin(pi) + cos(5*pi/3)", "1/2"),
            ("3*y*sin(x)^2 + z + 3*y*cos(x)^2", "3*y + z"),
            ("sin(a - b) + sin(b - a)", "0"),
            ("sin(a)*cos(b) + cos(a)*sin(b)", "sin(a + b)"),
            ("tan(x)*cos(x)", "sin(x)"),
            ("cos(4*k) + 2*sin(2*k)^2", "1"),
            ("sin(u + v)^2 - sin(u - v)^2", "sin(2*u)*sin(2*v)"),
            ("cos(x - pi/2)", "sin(x)"),
            ("(exp(x) - exp(-x))/(exp(x) + exp(-x))", "tanh(x)"),
            ("cosh(x)^2 - sinh(x)^2", "1"),
            ("1/tan(x)", "cot(x)"),
            ("(1 - cos(x))/sin(x)^2", "1/(cos(x) + 1)"),
            ("(e - exp(-1))^-1*(exp(-1) - e)", "-1"),
        ],
    );
}

#[test]
fn complex_numbers_use_only_the_rules_that_hold_for_them() {
    assert_simplifies(
        "",
        &[("i^2", "-1"), ("exp(i*pi) + 1", "0"), ("(1 + 2*i)*(3 - i)", "5 + 5*i"), ("2/(1 + i)", "1 - i")],
    );
    assert_simplifies(
        "--complex",
        &[("sqrt(-4) + i", "3*i"), ("sqrt(z^2)", "sqrt(z^2)"), ("ln(exp(z))", "ln(exp(z))")],
    );
}

#[test]
fn a_fitted_model_keeps_no_spare_number() {
    assert_simplifies(
        "--digits 4 --cost size",
        &[("0.335*w*((1.697*y - 5.404)^2 - 1.428*x)", "w*(0.9647*(y - 3.184)^2 - 0.4784*x)")],
    );
}

#[test]
fn digits_round_only_lines_with_decimals_and_never_an_exponent() {
    assert_simplifies(
        "--digits 4",
        &[
            ("1.2345*x0*2.5/1.7", "1.815*x0"),
            ("x/3 + sqrt(2)", "x/3 + sqrt(2)"),
            ("0.5*sqrt(2)*x^1.23456", "0.7071*x^1.23456"),
            ("2.0*(1.5*x + 0.7)*y", "y*(3*x + 1.4)"),
            ("1.00001*x", "x"),
            ("log(x, 1.00001)", "log(x, 1.00001)"),
            ("0.5*polygamma(12345, x)", "0.5*polygamma(12345, x)"),
            ("exp(100.0) + 0.5 - exp(100.0)", "0.5"),
        ],
    );
}

#[test]
fn the_size_cost_takes_partial_forms() {
    assert_simplifies(
        "--cost size",
        &[
            ("x^3 + 5x^2 + 3x + 4", "x*(x*(x + 5) + 3) + 4"),
            ("x^2*y^2", "(x*y)^2"),
            ("x^2 + 2*x*y + y^2 + z", "(x + y)^2 + z"),
            ("a*x + a*y + b", "a*(x + y) + b"),
        ],
    );
}

#[test]
fn lost_restrictions_are_conditions() {
    for (input, conditions) in [
        ("x/x", r#"["x != 0"]"#),
        ("(x^2 - 1)/(x - 1)", r#"["x != 1"]"#),
        ("(2*x + 3)/(2*x + 3)", r#"["x != -3/2"]"#),
        ("(x - 1)/(x^2 - 1)", r#"["x != 1"]"#),
        ("sqrt(x)^2", r#"["x >= 0"]"#),
        ("x/sqrt(x)", r#"["x != 0"]"#),
        ("exp(ln(1 - x))", r#"["x < 1"]"#),
        ("sin(asin(x))", r#"["x >= -1","x <= 1"]"#),
        ("tan(x)*cos(x)", r#"["cos(x) != 0"]"#),
        ("(x - y)/(x - y)", r#"["x - y != 0"]"#),
        ("(x^2 + 1)/(x^2 + 1)", "[]"),
        ("x/x^2", "[]"),
        ("x^0", r#"["x != 0"]"#),
        ("(x^2 - 1)/(x^2 + 3*x + 2)", r#"["x != -1"]"#),
        ("0*(1/(-p/3))", r#"["p != 0"]"#),
        ("0/(a*b/(a - b))", r#"["a - b != 0","a != 0","b != 0"]"#),
        ("sqrt(12*x^3)/sqrt(3*x)", r#"["x > 0"]"#),
        ("fac(n + 1)/fac(n)", r#"["n >= 0","integer(n + 1)"]"#),
        ("x^pi/x^pi", r#"["x > 0"]"#),
        ("0*(-1)^x", r#"["defined((-1)^x)"]"#),
        ("ln(-x) + 0*x^y", r#"["defined(x^y)"]"#),
        ("limit(x^2, x, inf)", "[]"),
    ] {
        assert_conditions("", input, conditions);
    }
    assert_conditions("", "expand(ln(-x) - ln(-x) + sqrt(x)^2)", r#"["x < 0","x >= 0"]"#);
    assert_conditions("", "0*sqrt(-x)/(4 + 4x + x^2)^x", r#"["x <= 0","x != -2"]"#);
    assert_conditions("--assume x<0", "ln(y/x*coth(y)^(1/4)) - ln(coth(y)^(1/4))", r#"["1/tanh(y) >= 0"]"#);
    assert_conditions("--assume integer(n)", "x*x^n/x^2", r#"["x != 0"]"#);
    assert_conditions("--assume integer(n)", "(-1)^n*(-1)^(-n)", "[]");
}

#[test]
fn complex_functions_have_poles_of_their_own() {
    for (input, conditions) in [
        ("tanh(x)*cosh(x)", r#"["cosh(x) != 0"]"#),
        ("sinh(x)*csch(x)", r#"["sinh(x) != 0"]"#),
        ("0*atan(x)", r#"["x^2 + 1 != 0"]"#),
        ("0*asec(x)", r#"["x != 0"]"#),
        ("0*asin(x)", "[]"),
        ("0*max(x, 1)", r#"["real(x)"]"#),
    ] {
        assert_conditions("--complex", input, conditions);
    }
}

#[track_caller]
fn assert_conditions(options: &str, input: &str, conditions: &str) {
    let output = run(&format!("simplify --json {options}"), input).stdout;
    assert!(output.contains(&format!(r#""conditions":{conditions}"#)), "{output}");
}

#[test]
fn a_float_that_overflows_proves_nothing() {
    assert_simplifies("", &[("sign(asinh(10^308) - 1000)", "-1"), ("sign(asinh(1e308) - 700)", "1")]);
}

#[test]
fn an_input_with_no_value_is_an_error_that_names_the_cause() {
    assert_says(
        1,
        &[
            ("simplify", "(x - x)/(x - x)", "division by zero"),
            ("simplify", "0*(1/0)", "division by zero"),
            ("simplify", "0/((x + 1)^2 - x^2 - 2*x - 1)", "division by zero"),
            ("simplify", "0^0", "0^0 is undefined"),
            ("simplify", "asin(2)", "[-1, 1]"),
            ("simplify", "0*acos(tan(1))", "[-1, 1]"),
            ("simplify", "tan(acsc(1))/(1 - tan(acsc(1))^2)", "tan is undefined"),
            ("simplify", "0^tan(3)", "division by zero"),
            ("simplify", "(-3)^pi/(-3)^pi", "irrational power"),
            ("simplify --complex", "atan(i)", "other than i and -i"),
            ("simplify", "sqrt(-x^2 - 1)", "even root"),
            ("simplify", "ln(x) + ln(-x)", "positive"),
            ("simplify", "tan(pi/2)", "cos is not zero"),
            ("simplify", "fac(1/2)", "integer"),
            ("simplify", "inf - inf", "inf"),
        ],
    );
    assert_says(
        2,
        &[
            ("simplify --assume 'x > 1' --assume 'x < 0'", "x", "cannot hold"),
            ("simplify --assume x", "x", "no assumption"),
        ],
    );
}

#[test]
fn a_constant_is_not_printed_under_a_name_that_is_taken() {
    assert_simplifies("--symbols e", &[("exp(1) + e", "e + exp(1)")]);
}

#[test]
fn more_effort_is_never_larger() {
    let input = "a*x^3 + a*x*y^2 + b*x^5 + 2*b*x^3*y^2 + b*x*y^4 + x";
    let cost = |effort: &str| {
        let output = run(&format!("simplify --json --cost size --effort {effort}"), input).stdout;
        serde_json::from_str::<serde_json::Value>(&output).unwrap()["cost_after"].as_u64().unwrap()
    };
    assert!(cost("max") <= cost("normal") && cost("normal") < cost("fast"));
}

#[test]
fn output_does_not_depend_on_threads_or_on_the_order_of_lines() {
    let text = include_str!("../examples/formulas.txt").repeat(5);
    let expected = run("simplify --jobs 1", &text).stdout;
    assert_eq!(run("simplify --jobs 4", &text).stdout, expected);
    let reversed = |text: &str| text.lines().rev().map(|line| format!("{line}\n")).collect::<String>();
    assert_eq!(reversed(&run("simplify --jobs 3", reversed(&text)).stdout), expected);
}

#[test]
fn polynomials_in_sines_and_cosines_are_finished_however_they_are_nested() {
    let turned = |[a, b]: [String; 2], angle| {
        [format!("({a})*cos({angle}) - ({b})*sin({angle})"), format!("({a})*sin({angle}) + ({b})*cos({angle})")]
    };
    let mut vector = ["x", "y", "z"].map(String::from);
    for angle in ["p", "q", "r", "s", "t"] {
        let [a, b, c] = vector;
        let [a, b] = turned([a, b], angle);
        vector = [b, c, a];
    }
    let length = vector.map(|part| format!("({part})^2")).join(" + ");
    let [cosine, _] = ["b", "c", "d"].into_iter().fold(["cos(a)".into(), "sin(a)".into()], turned);
    let expanded = common::run("expand", cosine).stdout;
    assert_eq!(
        common::run("simplify", format!("{length}\n{expanded}")).stdout,
        "x^2 + y^2 + z^2\ncos(a + b + c + d)\n"
    );
}

#[test]
fn a_result_is_worked_on_until_that_gains_nothing() {
    let input = "sqrt(1/2 - sqrt(29)/29) - 5*sqrt(2)/(2*sqrt(2*sqrt(29) + 29))";
    assert_eq!(common::run("simplify --cost size", input).stdout, "0\n");
}
