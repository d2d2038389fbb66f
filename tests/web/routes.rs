use serde_json::{Value, json};

use crate::server::Server;

/// Each row is a question, a place in the reply, and what must be there.
#[track_caller]
fn assert_replies(route: &str, rows: &[(Value, &str, Value)]) {
    let server = Server::start();
    for (question, place, expected) in rows {
        let reply = server.ask(route, question);
        assert_eq!(reply.pointer(place), Some(expected), "{question} gave {reply}");
    }
}

#[test]
fn every_operation_answers() {
    let result = |question, expected: &str| (question, "/result/text", json!(expected));
    assert_replies(
        "answer",
        &[
            result(json!({"formula": "x + x"}), "2*x"),
            result(json!({"formula": "x + x", "operation": "none"}), "x + x"),
            result(json!({"formula": "x + x = 2x", "operation": "equal"}), "true"),
            result(json!({"formula": "abs(phi)", "assume": "phi < 0"}), "-phi"),
            result(json!({"formula": "(x + 1)^2", "operation": "expand"}), "x^2 + 2*x + 1"),
            result(json!({"formula": "(x + 1)^2", "cost": "expanded"}), "x^2 + 2*x + 1"),
            result(json!({"formula": "x^2 + 2x + 1", "operation": "factor"}), "(x + 1)^2"),
            result(json!({"formula": "x*y", "operation": "diff", "for": "y"}), "x"),
            result(json!({"formula": "x^2 = 4", "operation": "solve"}), "x = -2, x = 2"),
            result(json!({"formula": "x^2", "operation": "eval", "at": "x=3"}), "9"),
            result(json!({"formula": "abs(x)", "assume": "x > 0"}), "x"),
            (json!({"formula": "1/2x"}), "/reading/text", json!("1/2*x")),
            (json!({"formula": "x/x"}), "/conditions/0/latex", json!(r"x \neq 0")),
            (json!({"formula": "x^2 = 4", "operation": "solve"}), "/result/latex", json!(r"x = -2,\ x = 2")),
            (json!({"formula": "x + x", "steps": true}), "/steps/1/result/text", json!("2*x")),
            (json!({"formula": "π + (x"}), "/span", json!([4, 5])),
            (json!({"formula": "1/0"}), "/reading/text", json!("1/0")),
        ],
    );
}

#[test]
fn every_control_has_its_field() {
    let result = |question, expected: &str| (question, "/result/text", json!(expected));
    assert_replies(
        "answer",
        &[
            result(json!({"formula": "xy/y", "letters": true}), "x"),
            result(json!({"formula": r"\frac{2x}{2}", "from": "latex"}), "x"),
            result(json!({"formula": "log(100)", "log10": true}), "2"),
            result(json!({"formula": "i*i", "symbols": "e, i"}), "i^2"),
            result(json!({"formula": "pi", "operation": "eval", "digits": 3}), "3.14"),
            result(json!({"formula": "x + x", "effort": "fast"}), "2*x"),
            (json!({"formula": "x", "effort": "huge"}), "/error", json!("effort: expected one of fast, normal, max")),
            (json!({"formula": "x", "digits": 0}), "/error", json!("digits: expected a number from 1 to 1000")),
        ],
    );
}

#[test]
fn messages_name_controls_and_not_flags() {
    let server = Server::start();
    let rows = [
        (r"\frac{1}{2}", "simplify", "“Input: latex”"),
        ("sinx", "simplify", "“Letters”"),
        ("phi + 1", "simplify", "“Symbols: phi”"),
        ("x^2 = -1", "solve", "“Complex”"),
        ("a*b", "diff", "“For”"),
        ("x + 1", "eval", "“At: x=...”"),
    ];
    for (formula, operation, control) in rows {
        let reply = server.ask("answer", &json!({"formula": formula, "operation": operation}));
        let messages = format!("{} {}", reply["error"], reply["notes"]);
        assert!(messages.contains(control) && !messages.contains("--"), "{formula}: {messages}");
    }
}

#[test]
fn a_line_holds_one_answer_with_its_conditions() {
    let server = Server::start();
    let rows: &[(&str, &str, &[&str])] = &[
        ("x^2 = 4", "solve", &["x = -2", "x = 2"]),
        ("x + y = 3, x - y = 1", "solve", &["x = 2, y = 1"]),
        ("x^2 = a", "solve", &["x = -sqrt(a) if a >= 0", "x = sqrt(a) if a >= 0"]),
        ("x^2 + y^2 = 1, x + y = 1", "solve", &["x = 0, y = 1", "x = 1, y = 0"]),
        ("x^2 < 4", "solve", &["-2 < x < 2"]),
        ("sin(x) = 1/2", "solve", &["x = pi/6 + 2*pi*n if integer(n)", "x = 5*pi/6 + 2*pi*n if integer(n)"]),
        ("x", "compare", &["readable, size, depth, flops, expanded, factored, constants: x"]),
    ];
    for (formula, operation, expected) in rows {
        let reply = server.ask("answer", &json!({"formula": formula, "operation": operation}));
        let lines = reply["lines"].as_array().unwrap().iter().map(|line| line["text"].as_str().unwrap());
        assert_eq!(&Vec::from_iter(lines), expected);
    }
}

#[test]
fn calculus_is_set_as_in_a_book() {
    let server = Server::start();
    let rows = [
        ("diff(x^3, x)", "ddx(x3)"),
        ("diff(y, x, 2)", "d2dx2(y)"),
        ("diff(z, x, 2, y)", "∂3∂y∂x2(z)"),
        ("diff(y, x)*x", "ddx(y)⋅x"),
        ("limit(x, x, 0, left)", "limx→0−x"),
        ("sum(k, k, 1, 9) + 1", "∑k=19k+1"),
    ];
    for (formula, expected) in rows {
        let reply = server.ask("answer", &json!({"formula": formula, "operation": "none"}));
        let tags = reply["reading"]["parts"][0]["mathml"].as_str().unwrap().split('<');
        assert_eq!(String::from_iter(tags.filter_map(|tag| Some(tag.split_once('>')?.1))), expected);
    }
}

#[test]
fn rules_hold_for_their_own_request_only() {
    let square = "sin(x)^2 + cos(x)^2";
    assert_replies(
        "answer",
        &[
            (json!({"formula": "k(x)", "rules": {"my.rules": "r: k(?a) => ?a"}}), "/result/text", json!("x")),
            (json!({"formula": "sin(0)", "rules": {"trigonometry.rules": ""}}), "/result/text", json!("sin(0)")),
            (json!({"formula": square}), "/result/text", json!("1")),
        ],
    );
}

#[test]
fn changed_rules_are_checked() {
    let own = |text: &str| json!({"rules": {"my.rules": text}});
    let signs = include_str!("../../rules/signs.rules").to_owned() + "\nwrong: abs(?a) => ?a\n";
    assert_replies(
        "check",
        &[
            (own("r: ?a + ?a => 2*?a"), "/findings/0/verdict", json!("sound")),
            (own("r: sqrt(?a^2) => ?a"), "/findings/0/verdict", json!("faulty")),
            (own("\nr: ?a +"), "/findings/0/verdict", json!("unreadable")),
            (own("\nr: ?a +"), "/findings/0/line", json!(2)),
            (json!({"rules": {"signs.rules": signs}}), "/findings/0/name", json!("wrong")),
        ],
    );
}

#[test]
fn costs_and_plots_are_of_the_formula_or_its_derivative() {
    assert_replies(
        "costs",
        &[
            (json!({"formula": "(x + 1)^2"}), "/rows/4/form/text", json!("x^2 + 2*x + 1")),
            (json!({"formula": "(x + 1)^2"}), "/rows/7/scores/1", json!(5)),
        ],
    );
    assert_replies(
        "plot",
        &[
            (json!({"formula": "x^2 - 4"}), "/roots/1/value", json!(2.0)),
            (json!({"formula": "x^2 - 4", "operation": "diff"}), "/formula/text", json!("2*x")),
            (json!({"formula": "x^2 - 4", "range": [-1, 1]}), "/roots", json!([])),
            (json!({"formula": "x^2 + 1, x - 1"}), "/roots/0/curve", json!(1)),
            (json!({"formula": "x^2 + 1, x - 1"}), "/curves/1/text", json!("x - 1")),
            (json!({"formula": "x^2 at x = 3", "operation": "diff"}), "/formula/text", json!("2*x")),
            (json!({"formula": "a*x at a = 2"}), "/formula/text", json!("2*x")),
        ],
    );
}
