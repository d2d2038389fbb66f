//! The default cost gives the form that a person would write.

pub mod common;

use common::{assert_prints, run};

fn assert_simplifies(rows: &[(&str, &str)]) {
    let input: String = rows.iter().map(|(input, _)| format!("{input}\n")).collect();
    let printed = run("simplify", input).stdout;
    let found = rows.iter().zip(printed.lines()).map(|((input, _), result)| (*input, result));
    assert_eq!(Vec::from_iter(found), rows);
}

#[test]
fn constants_are_worked_out_and_roots_reduced() {
    assert_simplifies(&[
        ("sqrt(50)", "5*sqrt(2)"),
        ("cbrt(-54)", "-3*cbrt(2)"),
        ("2/sqrt(3)", "2*sqrt(3)/3"),
        ("atan(1) + acos(0)", "3*pi/4"),
        ("acos(cos(4*pi/7))", "4*pi/7"),
        ("sqrt(12*x)/(2 + 2*sqrt(3))", "(sqrt(3) - 1)*sqrt(3*x)/2"),
        ("sqrt(1/2 - sqrt(29)/29) - 5*sqrt(2)/(2*sqrt(2*sqrt(29) + 29))", "0"),
        ("log(4^((x + 1)/2), 2)", "x + 1"),
    ]);
}

#[test]
fn a_sum_stays_multiplied_out_unless_factoring_is_a_clear_gain() {
    assert_simplifies(&[
        ("3x - 63x^2", "3*x - 63*x^2"),
        ("(27*b^3 - 33*b^2)/(3*b)", "9*b^2 - 11*b"),
        ("x^2 + 2x + 1", "(x + 1)^2"),
        ("5 - 2(x - 4)", "13 - 2*x"),
        ("z + 2*(y + x) + 4 + z", "2*x + 2*y + 2*z + 4"),
    ]);
}

#[test]
fn a_sign_stays_outside_an_odd_function() {
    assert_simplifies(&[("sin(-2x)", "-sin(2*x)"), ("-2*a*r*sin(2*t)/3", "-2*a*r*sin(2*t)/3")]);
}

#[test]
fn a_formula_with_no_fault_comes_back_as_it_is() {
    let formulas = [
        "m*c^2/sqrt(1 - v^2/c^2)",
        "(x^2 + 1)^(3/2)",
        "1/(1 + exp(-x))",
        "P*(1 + r/n)^(n*t)",
        "x0 + v*t + a*t^2/2",
        "2*pi*sqrt(L/g)",
        "n*R*T/(V - n*b) - a*n^2/V^2",
        "(2*x + 5)/(x + 3)",
    ];
    assert_simplifies(&formulas.map(|formula| (formula, formula)));
}

#[test]
fn other_operations_give_such_forms_too() {
    assert_prints(&[("diff", "1/x", "-1/x^2"), ("diff", "3x^3 + 6x^2", "9*x^2 + 12*x")]);
}

#[test]
fn decimals_never_become_long_fractions() {
    let answer = run("simplify --json", "1.234567*x/0.765433").stdout;
    assert_simplifies(&[("1e3/7", "1000/7"), ("x/3.0 + x", "4*x/3")]);
    assert!(!answer.contains("1234567") && answer.contains("--digits"), "{answer}");
}

#[test]
fn size_leaves_what_is_shorter_as_it_is() {
    assert_prints(&[("simplify --cost size", "sqrt(8)", "sqrt(8)"), ("simplify --cost size", "atan(1)", "atan(1)")]);
}
