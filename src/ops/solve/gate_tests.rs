//! At sampled values of a parameter, every root satisfies its equation, and none is missed on a grid.

use std::cmp::Ordering;

use fastrand::Rng;

use crate::ErrorKind;
use crate::engine::Engine;
use crate::eval::{self, Comparison, Field};
use crate::expr::{Expr, Op, Rational};
use crate::ops::{Solution, solve};
use crate::rules::RuleSet;
use crate::syntax::parse;
use crate::work::Budget;

/// `L` is a linear term, and `K` a number or the parameter.
const SHAPES: [&str; 16] = [
    "sqrt(L) - L",
    "sqrt(L) + sqrt(L) - K",
    "abs(L) - L",
    "abs(L) + abs(L) - K",
    "abs(x + K) - abs(x) - K",
    "abs(L)/L - K",
    "x + K*sqrt(x) - K",
    "L/L - L",
    "1/(1/L + K) - K",
    "L*ln(L)",
    "L*sqrt(L)",
    "ln(L) + ln(L) - ln(L)",
    "exp(2*x) + K*exp(x) + K",
    "log(K, L) - K",
    "a^L - K",
    "asin(L)*(x^2 - K)",
];

fn equation(rng: &mut Rng) -> Expr {
    let constant = |rng: &mut Rng| if rng.u8(..3) == 0 { "a".into() } else { format!("({})", rng.i8(-2..=3)) };
    let filled = SHAPES[rng.usize(..SHAPES.len())].chars().map(|letter| match letter {
        'K' => constant(rng),
        'L' => format!("({}*x + {})", ["1", "1", "-1", "2", "a"][rng.usize(..5)], constant(rng)),
        other => other.into(),
    });
    parse(&filled.collect::<String>()).unwrap()
}

/// The sign of a constant, if it has a value.
fn sign(expr: &Expr) -> Option<Ordering> {
    let budget = Budget::new(10_000_000);
    match eval::compare_at(expr, &Expr::integer(0), &[], Field::Real, &budget) {
        Comparison::LeftUndefined => None,
        Comparison::Differ => eval::sign(expr, &budget),
        // Only at the edge of a domain is a value undecided, and a root may lie there.
        _ => Some(Ordering::Equal),
    }
}

fn holds(condition: &Expr) -> bool {
    match (condition.op(), condition.args()) {
        (Op::Relation(relation), [left, right]) => {
            sign(&(left.clone() - right.clone())).is_some_and(|sign| relation.admits(sign))
        }
        (_, operands) => sign(&operands[0]).is_some(),
    }
}

fn check(equation: &Expr, solution: &Solution, fact: Option<&Expr>, a: &Expr) {
    let at = |expr: &Expr, x: &Expr| expr.with_value("x", x).with_value("a", a);
    let value = |x: &Expr| sign(&at(equation, x)).filter(|_| fact.is_none_or(|fact| holds(&at(fact, x))));
    let cases_at = |x: Expr| {
        solution.cases.iter().filter(move |case| case.conditions.iter().all(|condition| holds(&at(condition, &x))))
    };
    if solution.open_cases.iter().any(|case| holds(&case.with_value("a", a))) {
        return;
    }
    let mut roots = Vec::new();
    for root in cases_at(Expr::integer(0)).flat_map(|case| &case.roots) {
        let root = root.exact.as_ref().expect("these shapes have closed forms").with_value("a", a);
        assert_eq!(value(&root), Some(Ordering::Equal), "{equation}: {root} is no root at a = {a}");
        roots.push(eval::to_f64(&root, |_| None));
    }
    let is_listed = |low: f64, high: f64| roots.iter().any(|root| (low - 1e-9..high + 1e-9).contains(root));
    let mut before = None;
    for quarters in -20..=20 {
        let (x, place) = (Expr::number(&Rational::new(quarters, 4)), quarters as f64 / 4.0);
        let (here, is_free) = (value(&x), cases_at(x.clone()).any(|case| case.roots.is_empty()));
        if here == Some(Ordering::Equal) {
            assert!(is_free || is_listed(place, place), "{equation}: {x} is missed at a = {a}");
        } else if fact.is_none_or(|fact| holds(&at(fact, &x))) {
            assert!(!is_free, "{equation}: {x} is no root at a = {a}");
        }
        if here.is_some_and(|sign| sign.is_ne() && before == Some(sign.reverse())) && !is_listed(place - 0.25, place) {
            let crosses = crosses_zero(&equation.with_value("a", a), place - 0.25, place);
            assert!(!crosses, "{equation}: a root just below {x} is missed at a = {a}");
        }
        before = here;
    }
}

/// Whether a change of sign is at a root, and not at a pole, a leap or a gap.
fn crosses_zero(expr: &Expr, mut low: f64, mut high: f64) -> bool {
    let value = |x: f64| eval::to_f64(expr, |_| Some(x));
    for _ in 0..40 {
        let middle = low + (high - low) * 0.49;
        *(if value(middle) * value(low) > 0.0 { &mut low } else { &mut high }) = middle;
    }
    // A gap of one point, as in `x^2/x`, is at a simple fraction here.
    let nearest = Expr::number(&Rational::new((low * 840.0).round() as i64, 840));
    value(low).abs() < 1e-8 && value(high).abs() < 1e-8 && sign(&expr.with_value("x", &nearest)).is_some()
}

#[test]
fn roots_satisfy_their_equations_and_none_is_missed() {
    const COUNT: usize = 150;
    let mut rng = Rng::with_seed(13);
    let plain = Engine::new(RuleSet::built_in());
    let mut solved = 0;
    for turn in 0..COUNT {
        let (equation, mut engine) = (equation(&mut rng), plain.clone());
        let fact = [None, None, Some("x > 0"), Some("x <= 1")][turn % 4].map(|fact| parse(fact).unwrap());
        fact.iter().for_each(|fact| engine.assume(fact).unwrap());
        match solve(&engine, &equation, &["x".into()], false) {
            Ok(solution) => {
                solved += 1;
                for a in ["0", "1", "-1", "2", "-3/2", "1/4"] {
                    check(&equation, &solution, fact.as_ref(), &parse(a).unwrap());
                }
            }
            Err(error) => assert_ne!(error.kind(), ErrorKind::Limit, "{equation}: {error}"),
        }
    }
    assert!(solved > COUNT * 3 / 4, "only {solved} were solved");
}
