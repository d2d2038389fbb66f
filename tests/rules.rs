//! Rule files, and the commands for their authors.

pub mod common;

use common::{assert_prints, assert_says, run, run_in};

const OWN: &str = "simplify --rules tests/data/own.rules";
const THEORY: &str = "simplify --no-default-rules --rules tests/data/theory.rules";

fn with_file(name: &str, text: impl AsRef<[u8]>, arguments: &str, input: &str) -> common::Run {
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
        (OWN, "up(x) + down(y)", "up(x) + down(y)"),
        (OWN, "relu(flip(flip(x^2)))", "x^2"),
        (OWN, "relu(x)", "relu(x)"),
        (OWN, "2*half(x)", "whole(x)"),
        (OWN, "y*root2(x)^2", "x*y"),
        (OWN, "a*rise(x)/(b*run(x))", "a*slope(x)/b"),
        (OWN, "tag(x*y/(3*z))", "pairs(x*y, 3*z)"),
        (OWN, "linear(2*x) - 2*linear(x)", "0"),
        (OWN, "sq(x + 1) - x^2", "2*x + 1"),
        (OWN, "area(x)/width(x)", "3*x"),
        (OWN, "acos(x) - pi/2", "-asin(x)"),
        (OWN, "acos(x) + 1", "acos(x) + 1"),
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
        ("r: tan(?a + ?b) => (tan(?a) + tan(?b))/(1 - tan(?a)*tan(?b))", "at ?a = pi/2"),
        ("r: ?a + 7 => (?a^2 - 49)/(?a - 7)", "at ?a = 7,"),
        ("r: ?a*?b => ?a*?b*(?b^2 - 5)/(?b^2 - 5)", "?b = sqrt(5)"),
        ("r: sin(3*?a) => tan(3*?a)*cos(3*?a)", "is undefined"),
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

#[test]
fn any_symbol_is_an_operator_and_a_comparison_is_a_term() {
    for formula in
        ["(-> (& p (~ q)) (| p (bit-and q r)))", "(if (< a (+ b 1)) (= a b) (<=> a b))", "(= (< a b) (>= a b))"]
    {
        let postfix = run("convert --from sexp --to rpn", formula).stdout;
        assert_prints(&[
            ("convert --from sexp --to sexp", formula, formula),
            ("convert --from rpn --to sexp", postfix.trim(), formula),
        ]);
    }
    assert_prints(&[
        ("convert --from sexp", "(-> (& p (~ q)) (~ (| p q)))", "(p & ~q) -> ~(p | q)"),
        ("convert --from sexp", "(= (+ (<< a 1) (++ a b)) (< a (+ b 1)))", "(a << 1) + `++`(a, b) = (a < b + 1)"),
    ]);
}

#[test]
fn rules_are_read_in_prefix_form() {
    let rules = "; From another tool: these.\n(& ?a ?b) <=> (& ?b ?a)\n(& ?a (| ?a ?b)) ==> ?a ; why: absorbed\n\
        (=> ?a ?a) ==> true\n(if true ?a ?b) ==> ?a\n(<= ?a ?a) ==> true\n(clip ?a) ==> ?a if (> ?a 0)\n\
        twice: (~ (~ ?a)) ==> ?a\nnever: (?a < ?a) => false";
    for (options, formula, result) in [
        ("", "(~ (~ (& (| q r) q)))", "q"),
        ("", "(if (=> p p) (if (<= x x) a b) c)", "a"),
        ("", "(<= x x)", "true"),
        ("", "(f (clip 2) (clip x) (< y y))", "f(2, clip(x), false)"),
        ("--without a:4", "(=> p p)", "p => p"),
        ("--from text", "if(x <= x, (y < y), b)", "false"),
    ] {
        let from = if options.contains("--from") { "" } else { "--from sexp" };
        let outcome = with_file("a.rules", rules, &format!("simplify --rules a.rules {from} {options}"), formula);
        assert_eq!(outcome.stdout.trim(), result, "{outcome:?}");
    }
}

#[test]
fn all_faults_of_a_file_are_reported_at_once() {
    let json = "[{\"name\": \"a\"},\n{\"name\": \"b\", \"lhs\": \"?a\", \"rhs\": \"?a\"},\n7,\n{\"name\": \"c\", \"lhs\": \"(\", \"rhs\": \"1\"}]";
    for (name, text) in [("a.rules", "a: f(?a) => ?b\nb: f(?a) => ?a\n(& ?a ==> ?a\nb: g(?a) => ?a"), ("a.json", json)]
    {
        let message = with_file(name, text, &format!("rules check {name}"), "").stderr;
        assert_eq!([1, 2, 3, 4].map(|line| message.contains(&format!("{name}:{line}:"))), [true, false, true, true]);
    }
}

#[test]
fn a_guess_at_a_files_encoding_gets_a_note() {
    let outcome = with_file("a.rules", b"\nr: f(?a) => caf\xe9", "simplify --rules a.rules", "f(x)");
    assert!(outcome.stdout == "café\n" && outcome.stderr.contains("a.rules:2 is not UTF-8"), "{outcome:?}");
}

#[test]
fn check_warns_of_slips() {
    for (rules, warning) in [
        ("r: sin(x)^2 + cos(x)^2 => 1", "?x would stand for any term"),
        ("r: f(?top) => top", "?top would stand"),
        ("r: sinn(-?a) => -sinn(?a)", "did you mean `sin`?"),
        ("a: swap(A) => B\nb: swap(B) => A\nc: swop(C) => C", "did you mean `swap`?"),
        ("r: neg(neg(?a)) => ?a", "neg(a) is not read as -a"),
        ("r: (+ ?a ?b) <=> (+ ?b ?a)", "it is read as ?a*?b <=> ?b*?a"),
    ] {
        let outcome = with_file("a.rules", rules, "rules check a.rules", "");
        assert!(outcome.status == 0 && outcome.stdout.contains(warning), "{rules}: {outcome:?}");
    }
    let meant = with_file("a.rules", "a: dot(Eye, ?a) => ?a\nb: not(true) => false", "rules check a.rules", "");
    assert!(!meant.stdout.contains("warning"), "{meant:?}");
}

#[test]
fn why_tells_what_became_of_a_rule() {
    let rules = "pair: up(?a) + down(?a) => level(?a)\nlong: f(?a) => g(?a, ?a, ?a)\n\
        both: k(?n) => 0 if integer(?n), ?n > 5\n(& ?a ?b) <=> (& ?b ?a)";
    for (arguments, told) in [
        ("abs-drops abs(x)", "that needs x >= 0"),
        ("abs-drops abs(x) --assume x>1", "the result rests on it"),
        ("pair 'p + up(x) + down(x)'", "It matches up(x) + down(x), with ?a as x.\nIt fired"),
        ("pair 'up(x) + down(y)'", "It needs x where that has y"),
        ("pair 'up(x) + dawn(x)'", "It needs down(x) where that has dawn(x)"),
        ("pair sin(x)", "no term is anything like"),
        ("pair up(i)", "not tagged `complex`"),
        ("long f(x) --cost size", "lost on cost: under `size`, g(x, x, x) costs 4 and f(x) costs 2"),
        ("both k(1/2)", "integer(?n) was not proved"),
        ("both k(3)", "that needs 3 > 5"),
        ("a:4 --from sexp '(& p q)'", "states a law"),
    ] {
        let outcome = with_file("a.rules", rules, &format!("rules why --rules a.rules {arguments}"), "");
        assert!(outcome.status == 0 && outcome.stdout.contains(told), "{arguments}: {outcome:?}");
    }
    assert!(run("rules why abs-drops --json", "abs(x)").stdout.contains("that needs x >= 0"));
    assert_says(2, &[("rules why abs-drop x", "", "did you mean `abs-drops`?")]);
}

#[test]
fn the_example_theories_work_and_have_no_slips() {
    let sets = "simplify --no-default-rules --rules examples/sets.rules";
    let regex = "simplify --no-default-rules --rules examples/regex.rules";
    let bits = "simplify --from sexp --rules examples/bits.rules";
    assert_prints(&[
        (sets, "union(without(A, B), meet(B, A))", "A"),
        (regex, "or(seq(a, seq(star(a), b)), seq(Empty, b))", "seq(star(a), b)"),
        (regex, "star(seq(star(star(a)), star(or(a, Empty))))", "star(a)"),
        (bits, "(xor (xor x y) x)", "y"),
        (bits, "(+ (xor x y) (* 2 (& y x)) (~ x) 1)", "y"),
    ]);
    let checked = run("rules check examples", "");
    assert!(checked.status == 0 && !checked.stdout.contains("warning"), "{checked:?}");
}
