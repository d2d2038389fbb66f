//! Seeded exercises, each line of whose working is checked against the one before.

use fastrand::Rng;

use super::balance::sides;
use super::inverses::MAY_ADD;
use super::rewrite::members;
use crate::engine::Engine;
use crate::eval::{Comparison, Field, compare_at, sample};
use crate::expr::{Expr, Function, Rational};
use crate::ops;
use crate::rules::RuleSet;
use crate::syntax::parse;
use crate::work::Budget;

/// `N` is a whole number, `P` a positive one, `K` an exponent, `M` a single term and `L` a linear bracket.
const FORMULAS: &[&str] = &[
    "N/P + N/P - N/P",
    "N*L - N*L + M",
    "L*L - L^2",
    "M*M/M",
    "(M)^K*(M)^K",
    "(M/M)^K",
    "N/L - L/L",
    "L/(L*L) + N/L",
    "(N/x + N)/(N/y - N/x)",
    "M/L/(M/L)",
    "sqrt(P*M)",
    "sqrt(M)*sqrt(M)",
    "cbrt(P*M) - root(M*M, 4)",
    "sqrt(M/M)",
    "N/(N + sqrt(P))",
    "M/sqrt(M)",
    "N/cbrt(M)",
    "(M)^(K/2)",
    "(x^K)^(K/P)",
    "(N + sqrt(P))*(sqrt(P) - M)",
    "(M + M)/M",
    "L^3 - (M - L)",
    "0.5*L - 1.25*M",
];
const PRODUCTS: &[&str] =
    &["M*L*L", "L^2", "(M + M)*(M + M)", "(M)^2 - (M)^2", "(M)^3 + (M)^3", "L*(y + N)", "L*L*L", "L^2 - y^2"];
const EQUATIONS: &[&str] = &[
    "N*L + N = N*L",
    "L/P - N = x/P",
    "L*L = N",
    "L*L = 0",
    "N*x^2 + N*x = N",
    "N*L^2 = N",
    "N/L = N/L",
    "x/L + N = N/x",
    "sqrt(L) = L",
    "abs(L) + N = x",
    "2^L = 4^L",
    "log(L, 2) + log(L, 2) = K",
    "ln(L) = ln(L)",
    "x^3 = N*x",
];

fn drawn(rng: &mut Rng, pattern: &str) -> String {
    let part = |letter: char| match letter {
        'N' => format!("({})", rng.i8(1..7) * if rng.bool() { 1 } else { -1 }),
        'P' => rng.u8(2..19).to_string(),
        'K' => format!("({})", rng.i8(-2..5)),
        'M' => {
            let shape = ["(N*x)", "(N*x^K)", "(P*x^K*y^K)", "(P*y^2)", "N"][rng.usize(..5)];
            drawn(rng, shape)
        }
        'L' => {
            let shape = ["(x + N)", "(N*x + N)", "(N - x)"][rng.usize(..3)];
            drawn(rng, shape)
        }
        other => other.to_string(),
    };
    pattern.chars().map(part).collect()
}

fn exercises(patterns: &'static [&str], rounds: usize) -> impl Iterator<Item = Expr> {
    let mut rng = Rng::with_seed(15);
    patterns.iter().cycle().take(patterns.len() * rounds).map(move |pattern| parse(&drawn(&mut rng, pattern)).unwrap())
}

fn compare(a: &Expr, b: &Expr) -> Comparison {
    compare_at(a, b, &[], Field::Real, &Budget::new(10_000_000))
}

#[test]
fn each_line_has_the_value_of_the_one_before() {
    let engine = Engine::new(RuleSet::built_in());
    let called = |function, body: Expr| Expr::call(function, [body]);
    let expanded = |product| ops::simplify(&engine, &called(Function::Expand, product), false).unwrap().result;
    let lines = exercises(FORMULAS, 12)
        .chain(exercises(FORMULAS, 3).chain(exercises(PRODUCTS, 5)).map(|body| called(Function::Expand, body)))
        .chain(exercises(PRODUCTS, 10).map(|product| called(Function::Factor, expanded(product))));
    let values = ["0", "-2", "3", "-1/3", "1"].map(|value| parse(value).unwrap());
    let mut moves = 0;
    for line in lines {
        let Ok(found) = ops::simplify(&engine, &line, false) else { continue };
        let Ok(steps) = ops::steps(&engine, &line, &found.result) else { continue };
        assert_eq!(steps.last().unwrap().expr, found.result, "{line}");
        for (before, after) in steps.iter().zip(&steps[1..]) {
            assert!(!after.description.is_empty() && before.expr != after.expr, "{line}: {}", after.expr);
            moves += usize::from(after.rule.is_empty());
            for point in sample::thorough(&line.variables(), &values).take(25) {
                let [start, before, after] = [&steps[0], before, after].map(|step| point.put_in(&step.expr));
                let is_wrong = matches!(compare(&start, &after), Comparison::Differ | Comparison::RightUndefined);
                assert!(!is_wrong, "{line}: {before} is not {after}");
            }
        }
    }
    assert!(moves > 1000, "{moves}");
}

#[test]
fn each_equation_has_the_solutions_of_the_one_before() {
    let (engine, mut worked) = (Engine::new(RuleSet::built_in()), 0);
    for line in exercises(EQUATIONS, 10) {
        let Ok(solution) = ops::solve(&engine, &line, &[], false) else { continue };
        let Some(steps) = super::solving(&engine, &line, &"x".into(), &solution) else { continue };
        worked += 1;
        let roots = solution.cases.iter().flat_map(|case| &case.roots).map(|root| root.value());
        for value in roots.chain((-8..9).map(|halves| Expr::number(&Rational::new(halves, 2)))) {
            let holds = |cases: &Expr| {
                let mut all = members(cases).iter().map(|case| sides(case).unwrap());
                all.any(|(a, b)| compare(&a.with_value("x", &value), &b.with_value("x", &value)) == Comparison::Agree)
            };
            let is_verdict =
                |words: &str| ["This is", "No ", "Check", "The solution"].iter().any(|start| words.starts_with(start));
            let (is_root, mut may_add) = (holds(&line), false);
            for step in steps.iter().take_while(|step| !is_verdict(&step.description)) {
                may_add |= step.description.contains(MAY_ADD);
                assert!(holds(&step.expr) == is_root || (may_add && !is_root), "{line}: {} at {value}", step.expr);
            }
        }
    }
    assert!(worked > 120, "{worked}");
}
