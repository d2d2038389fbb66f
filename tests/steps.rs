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

#[test]
fn working_reads_like_a_teachers() {
    let cases: &[(&str, &[&str])] = &[
        ("x + 1", &[]),
        ("2 + x + 6 + x", &["x + x + 8 | add-numbers", "2*x + 8 | like-terms"]),
        (
            "2*(x + 3) + 4*x - 6",
            &["2*x + 4*x + 6 - 6 | distribute-number", "2*x + 4*x | add-numbers", "6*x | like-terms"],
        ),
        ("sqrt(8) + sqrt(18)", &["2*sqrt(2) + 3*sqrt(2) | reduce-radical", "5*sqrt(2) | like-terms"]),
        (
            "x/2 + (x + 1)/3",
            &["x/2 + x/3 + 1/3 | distribute-number", "5*x/6 + 1/3 | like-terms", "(5*x + 2)/6 | gather"],
        ),
        ("y = x*1 + x", &["y = x + x | times-one", "y = 2*x | like-terms"]),
    ];
    for (input, expected) in cases {
        assert_eq!(working("", input), *expected);
    }
}

#[test]
fn a_cancellation_shows_the_factored_fraction_first() {
    assert_eq!(working("", "(x^2 - 1)/(x - 1)"), ["(x - 1)*(x + 1)/(x - 1) | factor", "x + 1 | cancel"]);
    assert_eq!(
        working("", "(x^2 - 5x + 6)/(x^2 - 4)"),
        ["(x - 2)*(x - 3)/((x - 2)*(x + 2)) | factor", "(x - 3)/(x + 2) | cancel"]
    );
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
