//! What `equal` proves, and the near misses that it must not.

pub mod common;

#[test]
fn identities_are_proved_and_near_misses_are_not() {
    let rows = include_str!("data/identities.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let mut report = String::new();
    for row in rows {
        let fields = Vec::from_iter(row.split(" | "));
        let run = common::run(&format!("equal {}", fields.get(2).unwrap_or(&"")), fields[1]);
        let verdicts = if fields[0] == "open" { &["false", "unknown"] } else { &fields[..1] };
        if !verdicts.iter().any(|verdict| run.stdout.starts_with(verdict)) {
            report += &format!("\n{row}\n  got {run:?}");
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn simplify_knows_the_cheap_ones() {
    common::assert_prints(&[
        ("simplify", "abs(x - abs(x)) - (abs(x) - x)", "0"),
        ("simplify", "abs(abs(x + 1) + x + 1) - abs(x + 1)", "x + 1"),
        ("simplify", "max(x, y) - min(x, y) - abs(x - y)", "0"),
        ("simplify", "max(x, -x) - abs(x)", "0"),
        ("simplify", "(1 - x)^a/(1 - x)", "(1 - x)^(a - 1)"),
        ("simplify", "(cosh(x) - 1)/(cosh(x) + sinh(x)) - (1 - exp(-x))^2/2", "0"),
        ("simplify", "(85 + 62*sqrt(7))^(1/3)", "2*sqrt(7) + 1"),
        ("simplify", "cbrt(9*sqrt(3) - 11*sqrt(2))", "sqrt(3) - sqrt(2)"),
        ("simplify", "cbrt(7 - 5*sqrt(2))", "1 - sqrt(2)"),
        ("simplify", "cbrt(1 + sqrt(2))", "cbrt(1 + sqrt(2))"),
    ]);
}
