//! Saturation under a user's rules, and `prove`.

pub mod common;

use common::{assert_prints, assert_says, run, run_in};
use serde_json::Value;

const GROUP: &str = "--no-default-rules --rules tests/data/group.rules";
const RING: &str = "--no-default-rules --rules tests/data/ring.rules";
const COUNTING: &str = "--rules tests/data/counting.rules";

fn record(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&run(&format!("{arguments} --json"), input).stdout).unwrap()
}

#[test]
fn prove_uses_the_rules_in_force_and_nothing_else() {
    let (group, ring) = (&*format!("prove {GROUP}"), &*format!("prove {RING}"));
    assert_prints(&[
        ("prove", "x*y = y*x", "true"),
        ("prove", "(x + y)^3 - y^3 = x*(x^2 + 3*x*y + 3*y^2)", "true"),
        ("prove", "x = x + 1", "unknown"),
        ("prove --no-default-rules", "x*y = y*x", "unknown"),
        ("prove --no-default-rules", "1 + 1 = 2", "unknown"),
        ("prove --without trigonometry", "sin(x)^2 + cos(x)^2 = 1", "unknown"),
        (group, "then(back(then(a, b)), a) = back(b)", "true"),
        (group, "then(a, b) = then(b, a)", "unknown"),
        (ring, "(a + b)*(c + d) = d*b + c*a + b*c + a*d", "true"),
        (ring, "a+b+c+d+f+g+h+j+k+l+m+n+p - n-a-p-b-c-m-d-l-f-k-h-j = g", "true"),
    ]);
    assert_says(1, &[("prove", "x + 1", "prove needs one equation"), ("prove", "1/0 = 1/0", "zero")]);
}

#[test]
fn a_proof_is_a_chain_of_rules_from_one_side_to_the_other() {
    let steps = record(&format!("prove --steps {GROUP}"), "then(back(then(a, b)), a) = back(b)")["steps"].clone();
    let column = |name: &str| Vec::from_iter(steps.as_array().unwrap().iter().map(|step| step[name].as_str().unwrap()));
    assert_eq!(column("rule"), ["", "back-of-two", "groups", "back-first", "stay-last"]);
    assert_eq!([column("result")[0], column("result")[4]], ["then(back(then(a, b)), a)", "back(b)"]);
}

#[test]
fn simplify_finds_what_follows_only_through_larger_terms() {
    assert_prints(&[
        (&format!("simplify {GROUP}"), "then(b, then(back(then(a, b)), a))", "stay"),
        (&format!("simplify {RING}"), "(a + b)^2 - a^2 - b^2", "2*a*b"),
    ]);
}

#[test]
fn stop_is_budget_while_a_rule_could_add_something() {
    assert_eq!(record(&format!("simplify {RING}"), "a*(b + c)")["stop"], "saturated");
    let few_nodes = record(&format!("simplify {RING} --nodes 60"), "(a + b + c)^2*(a + d)");
    assert!(few_nodes["stop"] == "budget" && few_nodes["nodes"].as_u64() < Some(120), "{few_nodes}");
    let few_rounds = record(&format!("prove {RING} --iterations 1"), "(a + b)^2 = a^2 + 2*a*b + b^2");
    assert_eq!([&few_rounds["result"], &few_rounds["stop"]], ["unknown", "budget"]);
    assert!(few_rounds["rounds"] == 1 && few_rounds["classes"].as_u64() > Some(0));
}

#[test]
fn a_growing_rule_does_not_starve_a_shrinking_one() {
    let folder = tempfile::tempdir().unwrap();
    let rules = "grow: f(?a) => f(pair(f(?a), f(g(?a))))\npad: ?a => same(?a)\npeel: wrap(?a) => inner(?a)\ndrop: inner(?a) => ?a";
    std::fs::write(folder.path().join("a.rules"), rules).unwrap();
    let arguments = "simplify --no-default-rules --rules a.rules --effort fast --json";
    let output = run_in(folder.path(), arguments, "f(wrap(wrap(wrap(x))))").stdout;
    assert!(output.contains(r#""result":"f(x)""#) && output.contains(r#""stop":"budget""#), "{output}");
}

#[test]
fn a_product_that_does_not_commute_keeps_its_order() {
    let ordered = "simplify --without mul-commutes";
    assert_prints(&[
        (ordered, "A*B - B*A", "A*B - B*A"),
        (ordered, "A*B + A*B", "2*A*B"),
        (ordered, "B*A*A*A*B", "B*A^3*B"),
        (ordered, "A*B/A", "A*B/A"),
        (ordered, "1*B/A*C", "B/A*C"),
        (ordered, "A*B/(A*B)*C/(C*D)", "A*B/(A*B)*C/(C*D)"),
        (ordered, "(A + B)*(A - B) + B^2", "(A + B)*(A - B) + B^2"),
        ("prove --without mul-commutes", "(A*B)^2 = A^2*B^2", "unknown"),
        ("prove --without mul-commutes", "C/(A*B) = C/A/B", "unknown"),
        ("prove --without mul-commutes", "(A + B)^2 = A^2 + 2*A*B + B^2", "unknown"),
        ("prove --without add-commutes", "a + b - a = b", "unknown"),
    ]);
}

#[test]
fn right_sides_compute_and_rules_settle_conditions() {
    let (with, alone) = (&*format!("simplify {COUNTING}"), &*format!("simplify --no-default-rules {COUNTING}"));
    assert_prints(&[
        (with, "sum_to(30)", "465"),
        (with, "period(4, 6)*x", "12*x"),
        (alone, "previous(previous(7))", "5"),
        (alone, "shape(A)", "square"),
        (alone, "shape(B)", "oblong"),
        (alone, "shape(C)", "shape(C)"),
        (with, "kind(x)", "symbolic"),
        (with, "kind(1/2)", "broken"),
        (with, "kind(3)", "kind(3)"),
        (with, "parity(3)", "uneven"),
        (with, "parity(n)", "parity(n)"),
    ]);
}
