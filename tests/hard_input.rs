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

fn assert_fails(arguments: &str, line: &str, reason: &str) {
    let outcome = run(arguments, line);
    assert!(outcome.status == 1 && outcome.stderr.contains(reason), "{arguments}: {:.300}", outcome.stderr);
}

#[test]
fn an_expansion_too_large_for_memory_is_refused() {
    let binomials: Vec<String> = (0..23).map(|index| format!("(a{index} + b{index})")).collect();
    assert_fails("expand", &binomials.join("*"), "memory");
}

#[test]
fn towers_and_nested_calls_are_read_once() {
    let tower = ["x"; 200].join("^");
    assert_prints(&[("expand", &tower, &tower), ("factor", &tower, &tower)]);
    let nested = format!("{}x{}", "abs(y + ".repeat(12), ")".repeat(12));
    assert_eq!(run("expand", nested).status, 0);
}

#[test]
fn a_long_polynomial_is_evaluated() {
    let terms: Vec<String> = (0..20_000).map(|power| format!("x^{power}")).collect();
    assert_prints(&[("eval --digits 5 --at x=0.25", &terms.join(" + "), "1.3333")]);
}

#[test]
fn high_derivatives_come_out_cancelled() {
    let body = "sin(x)*exp(x^2)/(1 + x)";
    for line in [format!("diff({body}, x, 6)"), format!("{}{body}{}", "diff(".repeat(6), ", x)".repeat(6))] {
        let result = run("simplify", line).stdout;
        assert!(result.contains("(x + 1)^7") && result.len() < 500, "{result:.600}");
    }
    // The tangent number: the 15th derivative at zero.
    assert_prints(&[("eval --at x=0", "diff(tan(x), x, 15)", "1903757312")]);
}

#[test]
fn a_number_with_two_long_primes_is_factored() {
    assert_prints(&[("factor", "2^128 + 1", "59649589127497217*5704689200685129054721")]);
    assert!(run("factor", "factorial(50)").stdout.starts_with("2^47*3^22*"));
}

#[test]
fn a_timeout_reaches_many_small_operations() {
    let calls: Vec<String> = (1..20_000).map(|shift| format!("degree((x + {shift})^9)")).collect();
    assert_fails("simplify --timeout 1ms", &calls.join(" + "), "timeout");
}
