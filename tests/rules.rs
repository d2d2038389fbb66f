//! Rule files, and the commands for their authors.

pub mod common;

use common::{assert_prints, assert_says, run, run_in};

const OWN: &str = "simplify --rules tests/data/own.rules";
const THEORY: &str = "simplify --no-default-rules --rules tests/data/theory.rules";

fn with_file(name: &str, text: &str, arguments: &str, input: &str) -> common::Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    run_in(folder.path(), arguments, input)
}

#[test]
fn the_rule_files_do_the_work() {
    assert_prints(&[
        ("simplify --no-default-rules", "x*1 + 0", "x*1 + 0"),
        ("simplify --without trigonometry", "sin(x)^2 + cos(x)^2 + x - x", "sin(x)^2 + cos(x)^2"),
        ("simplify --without sin-of-asin", "sin(asin(x))", "sin(asin(x))"),
    ]);
    assert_says(
        2,
        &[
            ("simplify --without trig", "x", "no rule or rule file named `trig`"),
            ("simplify --rules nowhere", "x", "nowhere"),
        ],
    );
}

#[test]
fn a_users_rule_matches_as_its_author_would_expect() {
    assert_prints(&[
        (OWN, "p + up(x) + q + down(x) - p - q", "level(x)"),
        (OWN, "3*y*up(x) + z + 3*y*down(x)", "3*y*level(x) + z"),
        (OWN, "up(x) + down(y)", "down(y) + up(x)"),
        (OWN, "relu(flip(flip(x^2)))", "x^2"),
        (OWN, "relu(x)", "relu(x)"),
        (OWN, "2*half(x)", "whole(x)"),
        (OWN, "y*root2(x)^2", "x*y"),
        (OWN, "a*rise(x)/(b*run(x))", "a*slope(x)/b"),
        (OWN, "tag(x*y/(3*z))", "pairs(x*y, 3*z)"),
        (OWN, "linear(2*x) - 2*linear(x)", "0"),
        (OWN, "sq(x + 1) - x^2", "2*x + 1"),
        (OWN, "far(x)", "x"),
        (OWN, "rate(y^2, x) + rate(x*y, x)", "rate(x*y, x)"),
        ("simplify --rules tests/data/egg.json", "p + up(flip(flip(x))) + down(x) - p + relu(y^2)", "y^2 + level(x)"),
    ]);
}

#[test]
fn a_users_operator_has_the_laws_that_its_rules_state() {
    assert_prints(&[
        (THEORY, "and(and(p, or(q, p)), and(not(not(p)), p))", "p"),
        (THEORY, "and(and(c, a), and(b, and(a, c)))", "and(and(a, b), c)"),
        (THEORY, "then(then(a, b), then(undo(b), c))", "then(then(a, skip), c)"),
        (THEORY, "then(undo(b), b)", "then(undo(b), b)"),
    ]);
}

#[test]
fn a_bad_rule_file_is_refused_with_file_line_and_cause() {
    for (name, text, message) in [
        ("a.rules", "ok: f(?a) => ?a\nloose: f(?a) => ?b", "a.rules:2: rule `loose`: ?b is not bound"),
        ("a.rules", "one-way: f(?a, ?b) <=> ?a", "?b is not bound"),
        ("a.rules", "\n\nf(?a) => ?a", "a.rules:3: expected `name: left => right`"),
        ("a.rules", "r: f(?a) -> ?a", "expected `=>` or `<=>`"),
        ("a.rules", "r: f(?a => ?a", "cannot read the left side"),
        ("a.rules", "r: f(?a) => @magic", "no procedure @magic"),
        ("a.rules", "r: f(?a) => ?a if prime(?a)", "not a condition"),
        ("a.rules", "r [fast]: f(?a) => ?a", "no tag `fast`"),
        ("a.rules", "r: f(?a) => ?a\nr: g(?a) => ?a", "a.rules:2: an earlier rule is also named `r`"),
        (
            "a.json",
            "[\n{\"name\": \"a\", \"lhs\": \"?a\", \"rhs\": \"?a\"},\n{\"name\": \"b\", \"lhs\": \"(f ?a)\"}]",
            "a.json:3: missing field `rhs`",
        ),
    ] {
        let outcome = with_file(name, text, &format!("simplify --rules {name}"), "x");
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{text}: {outcome:?}");
    }
}

#[test]
fn a_rule_that_equates_different_numbers_is_reported_and_not_believed() {
    let outcome = with_file("a.rules", "one: f(?a) => 1\ntwo: f(?a) => 2", "simplify --rules a.rules", "f(x)");
    assert!(outcome.status == 1 && outcome.stdout.contains("`two` (a.rules:2)"), "{outcome:?}");
}

#[test]
fn the_built_in_rules_are_sound() {
    // The one untested is the derivative of the factorial, which has values only at integers.
    let outcome = run("rules check", "");
    assert!(outcome.status == 0 && outcome.stdout.contains(" 0 faulty, 1 could not be tested"), "{}", outcome.stdout);
}

#[test]
fn check_names_a_faulty_rule_with_its_counterexample() {
    for (rule, message) in [
        ("r: sqrt(?a^2) => ?a", "r is faulty: at ?a = -1, sqrt(?a^2) is 1 but ?a is -1"),
        ("r: ln(?a*?b) => ln(?a) + ln(?b)", "ln(?a) + ln(?b) is undefined"),
        ("r: ?a/?a <=> ?a - ?a + 1", "at ?a = 0"),
        ("r: cot(?a) => 1/tan(?a)", "at ?a = pi/2"),
        ("r [complex]: sqrt(?a^2) => abs(?a)", "over the complex numbers"),
        ("r: (-1)^?n => 1 if integer(?n)", "at ?n = 1"),
        ("r: ?a => ?a + 1e-20", "r is faulty"),
    ] {
        let outcome = with_file("a.rules", rule, "rules check a.rules", "");
        assert!(outcome.status == 1 && outcome.stdout.contains(message), "{rule}: {outcome:?}");
    }
    let outcome = with_file("a.rules", "a: f(?a) => ?a\nb: abs(?a) => ?a if ?a > 0", "rules check a.rules", "");
    assert_eq!(
        outcome.stdout,
        "a.rules:1: a is untested: the function f is unknown\n1 sound at every point tried, 0 faulty, 1 could not be tested\n"
    );
}

#[test]
fn exported_rules_work_as_the_built_in_ones_and_edits_are_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_in(folder.path(), "rules export mine", "").status, 0);
    let formulas = include_str!("../examples/formulas.txt");
    assert_eq!(run_in(folder.path(), "simplify --no-default-rules --rules mine", formulas), run("simplify", formulas));
    std::fs::write(folder.path().join("mine/powers.rules"), "# edited").unwrap();
    assert!(run_in(folder.path(), "rules export mine", "").stderr.contains("--force"));
    assert_eq!(std::fs::read_to_string(folder.path().join("mine/powers.rules")).unwrap(), "# edited");
}

#[test]
fn every_built_in_file_is_embedded_and_every_rule_described() {
    let listed = run("rules list --json", "").stdout;
    assert!(!listed.contains(r#""description":"""#));
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/rules")).unwrap() {
        assert!(listed.contains(entry.unwrap().file_name().to_str().unwrap()));
    }
}

#[test]
fn a_comment_describes_one_rule_unless_it_ends_in_a_colon() {
    let text = "# One.\na: f(?a) => ?a\nb: g(?a) => ?a\n# Both:\nc: h(?a) => ?a\nd: k(?a) => ?a\n";
    let listed = with_file("a.rules", text, "rules list --json --no-default-rules --rules a.rules", "").stdout;
    let description = |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()["description"].clone();
    assert_eq!(listed.lines().map(description).collect::<Vec<_>>(), ["One.", "", "Both.", "Both."]);
}

#[test]
fn the_rule_reference_is_up_to_date() {
    let is_current = run("rules list --markdown", "").stdout == include_str!("../docs/rule-reference.md");
    assert!(is_current, "run: cargo run -- rules list --markdown > docs/rule-reference.md");
}

#[test]
fn stats_count_matches_and_the_results_that_used_a_rule() {
    let output = run("rules stats --json --rules tests/data/own.rules", "flip(flip(x))\nflip(flip(y)) + 1\nz\n").stdout;
    let rule = |name: &str| {
        output
            .lines()
            .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap())
            .find(|rule| rule["name"] == name)
            .unwrap()
    };
    assert_eq!((rule("twice")["results"].as_u64(), rule("pair")["matches"].as_u64()), (Some(2), Some(0)));
    assert!(rule("twice")["matches"].as_u64() >= Some(2) && rule("add-commutes")["law"] == true);
}
