//! `simplify --steps`.

pub mod common;

use common::run;

/// Each line of working, with its rule.
fn working(arguments: &str, input: &str) -> Vec<String> {
    let answer: serde_json::Value =
        serde_json::from_str(&run(&format!("simplify --steps --json {arguments}"), input).stdout).unwrap();
    assert_eq!(
        format!("{}\n", answer["result"].as_str().unwrap()),
        run(&format!("simplify {arguments}"), input).stdout
    );
    let line =
        |step: &serde_json::Value| format!("{} | {}", step["result"].as_str().unwrap(), step["rule"].as_str().unwrap());
    answer["steps"].as_array().unwrap().iter().skip(1).map(line).collect()
}

/// Each row is the command, the input, and the lines after the first.
#[test]
fn working_reads_like_a_teachers() {
    for (command, input, expected) in [
        ("simplify", "x + 1", ""),
        ("simplify", "5/24 + 11/36", "15/72 + 22/72; (15 + 22)/72; 37/72"),
        ("simplify", "3/8 + 2/8", "(3 + 2)/8; 5/8"),
        ("simplify", "sqrt(72)", "sqrt(36*2); 6*sqrt(2)"),
        ("simplify", "6/sqrt(5)", "6*sqrt(5)/(sqrt(5)*sqrt(5)); 6*sqrt(5)/5"),
        ("simplify", "2/3/(8/9)", "2/3*(9/8); 2*9/(3*8); 18/24; 3/4"),
        ("simplify", "x^3/x^5", "x^(3 - 5); 1/x^2"),
        ("simplify", "(x^2 - 5x + 6)/(x^2 - 4)", "(x - 2)*(x - 3)/((x - 2)*(x + 2)); (x - 3)/(x + 2)"),
        ("simplify", "y = x*1 + x", "y = x + x; y = 2*x"),
        ("expand", "(2a - 1)*(a - 6)", "2*a*a - 2*a*6 - a + 6; 2*a^2 - 12*a - a + 6; 2*a^2 - 13*a + 6"),
        ("factor", "b^3 - 64", "b^3 - 4^3; (b - 4)*(b^2 + 4*b + 16)"),
        ("factor", "2x^2 + 9x + 9", "2*x^2 + 3*x + 6*x + 9; x*(2*x + 3) + 3*(2*x + 3); (x + 3)*(2*x + 3)"),
        ("solve", "3x + 4 = 10", "3*x + 4 - 4 = 10 - 4; 3*x = 6; x = 6/3; x = 2"),
        ("diff", "x^3 + 5x", "diff(x^3, x) + diff(5*x, x); 3*x^2 + diff(5*x, x); 3*x^2 + 5"),
    ] {
        let output = run(&format!("{command} --steps"), input).stdout;
        let lines = output.lines().filter_map(|line| Some(line.trim().split_once("    # ")?.0));
        assert_eq!(Vec::from_iter(lines).join("; "), expected);
    }
}

#[test]
fn the_quadratic_formula_has_the_numbers_put_in() {
    let output = run("solve --steps", "2x^2 + 3x = 4").stdout;
    assert!(output.contains("x = (-3 + sqrt(3^2 - 4*2*(-4)))/(2*2)    # Use the quadratic formula"), "{output}");
}

#[test]
fn only_a_line_that_a_rule_made_has_its_name() {
    assert_eq!(working("", "x + x"), ["2*x | "]);
    assert_eq!(working("", "cos(pi/6)"), ["sqrt(3)/2 | cos-30"]);
    for changed in ["--without trigonometry", "--rules tests/data/own.rules"] {
        assert_eq!(working(changed, "x + x"), ["2*x | like-terms"]);
    }
}

#[test]
fn a_long_formula_has_few_lines() {
    for (command, input) in [("expand", "(x + y + 1)^9*(x - 2)^10".into()), ("simplify", "(x + 1)*".repeat(300) + "x")]
    {
        assert!(run(&format!("{command} --steps"), input).stdout.lines().count() < 70);
    }
}

#[test]
fn a_users_rule_is_named_and_described() {
    let output = run("simplify --steps --rules tests/data/own.rules", "flip(flip(x))").stdout;
    assert_eq!(output, "  flip(flip(x))\n  x    # twice: Flipping twice restores.\nx\n");
}

#[test]
fn a_definition_that_makes_a_term_larger_is_still_shown() {
    assert_eq!(
        working("--rules tests/data/own.rules", "sq(x + 1) - x^2"),
        ["(x + 1)^2 - x^2 | sq", "2*x + 1 | expand-sum"]
    );
}

#[test]
fn rounding_is_the_last_step() {
    assert_eq!(working("--digits 3", "x/3.0 + x").last().unwrap(), "1.33*x | round");
}
