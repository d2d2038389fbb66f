//! Costs, their comparison, and the e-graph as a picture.

pub mod common;

use common::{assert_prints, assert_says, run, run_in};
use serde_json::Value;

fn json_lines(arguments: &str, input: &str) -> Vec<Value> {
    run(arguments, input).stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn each_cost_has_its_own_winner() {
    assert_prints(&[
        ("simplify --cost expanded", "(x + 1)*(x - 1)", "x^2 - 1"),
        ("simplify --cost expanded", "sin((x + 1)^3)", "sin(x^3 + 3*x^2 + 3*x + 1)"),
        ("simplify --cost factored", "x^2 - 1", "(x - 1)*(x + 1)"),
        ("simplify --cost factored", "x^6 - 1", "(x - 1)*(x + 1)*(x^2 - x + 1)*(x^2 + x + 1)"),
        ("simplify --cost depth", "a + b + c + d", "a + b + (c + d)"),
        ("simplify --cost flops", "a/x + b/x + c/x", "(a + b + c)/x"),
        ("simplify --cost constants", "2.5*(1.2*x + 3.4)*y", "y*(3*x + 8.5)"),
        ("simplify --cost tests/data/no-powers.json", "x^3 + y^2", "x*x*x + y*y"),
    ]);
}

#[test]
fn trying_forms_that_lead_back_to_each_other_ends() {
    assert_prints(&[("simplify --cost depth", "x*1*ln(1 - y/x)", "x*ln(1 - y/x)")]);
}

#[test]
fn flops_pay_for_a_shared_subterm_once() {
    let cost = |input: &str| json_lines("simplify --json --cost flops", input)[0]["cost_before"].as_u64().unwrap();
    assert_eq!((cost("f(sin(x), sin(x))"), cost("f(sin(x), sin(y))")), (130, 180));
}

#[test]
fn a_cost_file_is_validated() {
    let folder = tempfile::tempdir().unwrap();
    for (text, message) in [
        (r#"{"weights": {"^": -1}}"#, "the weight of `^` is -1"),
        (r#"{"weights": {"2 x": 1}}"#, "`2 x` is not an operator"),
        ("{\n\"wieghts\": {}}", "c.json:2: unknown field `wieghts`"),
        (r#"{"weights": {"^": "a lot"}}"#, "invalid type"),
        (r#"{"weights": {"^": 1, "**": 2}}"#, "twice"),
        (r#"{"extends": "speed"}"#, "`extends` must name a built-in cost"),
        (r#"{"extends": "depth", "shared": true}"#, "`shared` has no meaning"),
    ] {
        std::fs::write(folder.path().join("c.json"), text).unwrap();
        let outcome = run_in(folder.path(), "simplify --cost c.json", "x");
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{text}: {outcome:?}");
    }
    assert_says(2, &[("simplify --cost cheap", "x", "there is no cost named `cheap`")]);
}

#[test]
fn compare_scores_each_winner_under_every_cost() {
    let table = "\
winner of  size  expanded  form
size          5      1005  (x + 1)^2
expanded      9         9  x^2 + 2*x + 1
input         7      2007  (x + 1)*(x + 1)
";
    assert_prints(&[("compare --cost size --cost expanded", "(x + 1)*(x + 1)", table)]);
}

#[test]
fn compare_adds_totals_for_a_file() {
    let lines = json_lines("compare --json --cost size --cost expanded", "(x + 1)*(x + 1)\nx + x\n");
    assert_eq!(lines[0]["winners"][1]["result"], "x^2 + 2*x + 1");
    let totals = &lines[2]["totals"];
    assert_eq!(
        (&totals["lines"], &totals["disagreements"], &totals["scores"]["size"]["size"]),
        (&2.into(), &1.into(), &8.into())
    );
    assert!(run("compare", "x^2 - 1\nx\n").stdout.contains("The costs disagree on 1 of 2 formulas"));
}

#[test]
fn forms_are_different_and_best_first() {
    assert_prints(&[("simplify --forms 2", "x^2 + 2*x + 1", "(x + 1)^2\nx^2 + 2*x + 1")]);
    let answer = &json_lines("compare --json --cost size --forms 4", "x^2 + 5*x + (x + 1)^2 + 2")[0];
    let sizes: Vec<u64> =
        answer["forms"].as_array().unwrap().iter().map(|form| form["scores"]["size"].as_u64().unwrap()).collect();
    assert!(sizes.len() == 4 && sizes.is_sorted(), "{answer}");
}

#[test]
fn the_graph_is_written_with_the_extracted_term_marked() {
    let folder = tempfile::tempdir().unwrap();
    let graph = |name: &str| {
        assert_eq!(run_in(folder.path(), &format!("simplify --graph {name}"), "x^2 + 2*x + 1").stdout, "(x + 1)^2\n");
        std::fs::read_to_string(folder.path().join(name)).unwrap()
    };
    let dot = graph("g.dot");
    assert!(dot.starts_with("digraph") && dot.matches("fillcolor").count() == 5, "{dot}");
    let json = graph("g.json");
    let read: egraph_serialize::EGraph = serde_json::from_str(&json).unwrap();
    let mut root: Vec<&str> = read[&read.root_eclasses[0]].nodes.iter().map(|node| read[node].op.as_str()).collect();
    root.sort_unstable();
    assert_eq!((root, json.matches(r#""extracted": true"#).count()), (vec!["+", "^"], 5));
}

/// Runs `simplify --json` under a cost file, and gives the result with its cost.
fn under(cost: &str, options: &str, input: &str) -> (String, f64) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("c.json"), cost).unwrap();
    let printed = run_in(folder.path(), &format!("simplify --json --cost c.json {options}"), input).stdout;
    let answer: Value = serde_json::from_str(&printed).unwrap();
    (answer["result"].as_str().unwrap().into(), answer["cost_after"].as_f64().unwrap())
}

#[test]
fn a_dear_operator_is_spelt_with_cheaper_ones() {
    let (dear_division, dear_product) = (r#"{"weights": {"/": 30, "*": 4}}"#, r#"{"weights": {"*": 30}}"#);
    for (cost, input, result) in [
        (dear_division, "a/(b + c)^2", "a*(b + c)^-2"),
        (dear_division, "a/b", "a*b^-1"),
        (dear_division, "x/3", "3^-1*x"),
        (dear_product, "a/(b*c)", "a/b/c"),
    ] {
        assert_eq!(under(cost, "", input).0, result);
    }
}

#[test]
fn a_cost_file_extends_a_built_in_cost_and_may_pay_for_a_repeat_once() {
    let repeats = "f(sin(x), sin(x))";
    assert_eq!(under(r#"{"extends": "flops", "weights": {"sin": 7}}"#, "", repeats).1, 87.0);
    assert_eq!(under(r#"{"extends": "flops", "shared": false}"#, "", repeats).1, 180.0);
    assert_eq!(under(r#"{"shared": true}"#, "", repeats).1, 3.0);
    assert_eq!(under(r#"{"extends": "readable", "weights": {"y": 5}}"#, "", "y*sqrt(8)").0, "2*sqrt(2)*y");
    assert_eq!(under(r#"{"extends": "depth", "default": 2}"#, "", "a + b + c + d").1, 6.0);
}

#[test]
fn flops_find_repeats_that_the_order_of_factors_hides() {
    assert_eq!(json_lines("simplify --json --cost flops", "f(a*b*c, b*d*a)")[0]["cost_after"], 92);
}

#[test]
fn no_row_beats_a_costs_own_winner_and_simplify_finds_it_too() {
    let formulas = "x*y/2 - z/8\n(x + 1)^3 - x^3\n1/x + 1/(x*y) + x^2*y^2\nsin(2*x)/cos(x) + 2*x^2 - 2\n";
    let compared = json_lines("compare --json", formulas);
    for (index, cost) in ["size", "depth", "flops", "expanded", "factored", "constants"].into_iter().enumerate() {
        for (line, alone) in compared.iter().zip(json_lines(&format!("simplify --json --cost {cost}"), formulas)) {
            let scores = line["winners"].as_array().unwrap().iter().map(|row| row["scores"][cost].as_u64());
            let scores = Vec::from_iter(scores);
            let own = scores[index + 1];
            assert_eq!((scores.iter().min(), alone["cost_after"].as_u64()), (Some(&own), own), "{cost}: {line}");
        }
    }
}

#[test]
fn the_graph_carries_the_costs_in_force() {
    let folder = tempfile::tempdir().unwrap();
    run_in(folder.path(), "simplify --cost flops --graph g.json", "sin(x) + y + z");
    let read = egraph_serialize::EGraph::from_json_file(folder.path().join("g.json")).unwrap();
    let cost = |op: &str| read.nodes.values().find(|node| node.op == op).unwrap().cost.into_inner();
    assert_eq!((cost("sin"), cost("+"), cost("x")), (50.0, 8.0, 0.0));
}
