//! Input that is huge, deep or made to explode ends with an answer or a named error.

pub mod common;

use common::{assert_prints, run, run_in};

#[test]
fn a_long_sum_cancels() {
    let names: Vec<String> = (0..20_000).map(|index| format!("x{index}")).collect();
    let line = format!("{} + y - {}", names.join(" + "), names.iter().rev().cloned().collect::<Vec<_>>().join(" - "));
    assert_prints(&[("simplify", &line, "y")]);
}

#[test]
fn identities_are_found_among_thousands_of_terms() {
    let squares =
        |function: &str| (0..1000).map(|index| format!("k*{function}(x{index})^2")).collect::<Vec<_>>().join(" + ");
    assert_prints(&[("simplify", &format!("{} + {}", squares("sin"), squares("cos")), "1000*k")]);
}

#[test]
fn thousands_of_logarithms_join() {
    let names: Vec<String> = (0..3000).map(|index| format!("x{index}")).collect();
    let sum = names.iter().map(|name| format!("ln({name})")).collect::<Vec<_>>().join(" + ");
    assert_prints(&[("simplify", &sum, &format!("ln({})", names.join("*")))]);
}

#[test]
fn nesting_up_to_the_limit_is_simplified() {
    let nested = |open: &str, close: &str, depth: usize| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    for (open, close, depth) in [
        ("sin(", ")", 9_999),
        ("(", " + 1)*y", 9_000),
        ("1/(1 + ", ")", 4_000),
        ("x^(", ")", 4_000),
        ("sqrt(2 + ", ")", 4_000),
    ] {
        for arguments in ["simplify --json", "simplify --cost depth", "simplify --cost size --steps"] {
            let outcome = run(arguments, nested(open, close, depth));
            assert_eq!(outcome.status, 0, "{arguments} on {open}: {:.300}", outcome.stderr);
        }
    }
    assert_prints(&[("simplify", &nested("-(", ")", 4_000), "x"), ("simplify", &nested("ln(exp(", "))", 4_000), "x")]);
}

#[test]
fn huge_numbers_and_degrees_stay_as_they_are() {
    let unchanged = [
        "9^9^387420489",
        "factorial(1000000000)",
        "2^1e30",
        "x^1000000000 - 1",
        "(x + y + 1)^1000000",
        "sqrt(2^521 - 1)",
        "(x^1000000000 - 1)/(x - 1)",
    ];
    assert_prints(&unchanged.map(|text| ("simplify", text, text)));
    assert_prints(&[
        ("simplify", "9^9^9^9 - 9^9^9^9", "0"),
        ("simplify", "x^4000000000*x^4000000000/x", "x^7999999999"),
    ]);
}

#[test]
fn rules_that_loop_or_explode_end_with_the_best_form_so_far() {
    let folder = tempfile::tempdir().unwrap();
    for rule in [
        "grow: f(?a) => f(f(?a))",
        "count: f(?a) => f(?a + 1)",
        "any: ?a => g(?a, ?a)",
        "fork: f(?a) <=> g(f(?a), f(?a + ?a))",
        "grow [eager]: f(?a) => f(f(?a))",
        "double [eager]: f(?a) => f(?a*?a + 1)",
        "there [eager]: f(?a) => g(?a)\nback [eager]: g(?a) => f(?a)",
        "wide: ?a + ?b => f(?a)*?b - f(?a)*?b + ?a + ?b",
        "self [unfold]: sin(?a) => sin(2*?a) + f(?a)",
    ] {
        std::fs::write(folder.path().join("wild.rules"), rule).unwrap();
        let outcome = run_in(folder.path(), "simplify --json --rules wild.rules", "f(x) + 0 + y*sin(x)*cos(x)\n");
        let answer: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
        assert!(answer["cost_after"].as_u64().unwrap() <= answer["cost_before"].as_u64().unwrap(), "{rule}: {answer}");
    }
}
