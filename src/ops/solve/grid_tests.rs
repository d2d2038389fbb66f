//! Answers of every kind are held against the values of their lines, in floats, on a grid.

use fastrand::Rng;

use crate::engine::Engine;
use crate::eval;
use crate::expr::{Expr, Op, Relation};
use crate::ops::{Bound, Case, Solution, solve};
use crate::rules::RuleSet;
use crate::syntax::parse;

/// `L` is a linear term, and `K` a number.
const SHAPES: [&str; 16] = [
    "L*L - L",
    "L/L - L",
    "sqrt(L) - L",
    "abs(L) + abs(L) - L",
    "max(L, L) - min(L, K)",
    "ln(L) - L",
    "exp(L) - L",
    "atan(L) - L/4",
    "cos(L) - L",
    "sinh(x) + K*cosh(x) - K",
    "sin(L) - K/3",
    "tan(L) - K",
    "sin(L) + cos(L)",
    "sin(x) + K*cos(x) - K",
    "cos(2*x) + K*sin(x) - K",
    "sin(2*x)/(K + cos(x))",
];

fn formula(rng: &mut Rng, shape: &str) -> Expr {
    let filled = shape.chars().map(|letter| match letter {
        'K' => format!("({})", rng.i8(-2..=3)),
        'L' => format!("({}*x + ({}))", [1, 1, -1, 2, 3][rng.usize(..5)], rng.i8(-2..=3)),
        other => other.into(),
    });
    parse(&filled.collect::<String>()).unwrap()
}

/// No multiple of a simple number, and so no edge.
fn grid() -> impl Iterator<Item = f64> {
    (-200..200).map(|place| f64::from(place) / 25.0 + 0.001_234_567)
}

/// Each case with each count at which its conditions hold for this value of the unknown.
fn cases_at(solution: &Solution, x: f64) -> impl Iterator<Item = (&Case, f64)> {
    let all = solution.cases.iter().flat_map(|case| (-20..=20).map(move |count| (case, f64::from(count))));
    all.filter(move |(case, n)| {
        let mut tests = case.conditions.iter().filter(|test| matches!(test.op(), Op::Relation(_)));
        tests.all(|test| eval::to_f64(test, |name| Some(if name == "n" { *n } else { x })) == 1.0)
    })
}

#[test]
fn an_inequality_holds_just_in_its_intervals() {
    let (mut rng, engine) = (Rng::with_seed(20), Engine::new(RuleSet::built_in()));
    for shape in SHAPES.repeat(3) {
        let relation = [Relation::Less, Relation::GreaterOrEqual][rng.usize(..2)];
        let line = formula(&mut rng, shape).related(relation, Expr::integer(0));
        let solution = solve(&engine, &line, &[], false).unwrap_or_else(|error| panic!("{line}: {error}"));
        for x in grid() {
            let is_listed = cases_at(&solution, x).any(|(case, n)| {
                let at = |bound: &Bound| eval::to_f64(&bound.at.value(), |_| Some(n));
                let mut intervals = case.intervals.iter();
                !case.free.is_empty()
                    || intervals
                        .any(|it| it.from.iter().all(|low| at(low) < x) && it.to.iter().all(|high| x < at(high)))
            });
            assert_eq!(is_listed, eval::to_f64(&line, |_| Some(x)) == 1.0, "{line} at {x}");
        }
    }
}

#[test]
fn roots_are_roots_and_none_is_missed() {
    let (mut rng, engine) = (Rng::with_seed(21), Engine::new(RuleSet::built_in()));
    for shape in SHAPES.repeat(3) {
        let line = formula(&mut rng, shape);
        let solution = solve(&engine, &line, &[], false).unwrap_or_else(|error| panic!("{line}: {error}"));
        let value = |x: f64| eval::to_f64(&line, |_| Some(x));
        let roots = cases_at(&solution, 0.0)
            .flat_map(|(case, n)| case.roots.iter().map(move |root| eval::to_f64(&root.value(), |_| Some(n))));
        let roots = Vec::from_iter(roots);
        assert!(solution.searched.is_empty(), "{line}");
        assert!(roots.iter().all(|root| value(*root).abs() < 1e-7), "{line}: {roots:?}");
        for (low, high) in grid().zip(grid().skip(1)) {
            // At a pole the values grow towards the change of sign, and at a gap of one point there is no root either.
            let crosses =
                value(low) * value(high) < 0.0 && (value(low) - value(high)).abs() < 1.0 && !shape.contains(")/(");
            let is_free = cases_at(&solution, low).any(|(case, _)| !case.free.is_empty());
            assert!(!crosses || is_free || roots.iter().any(|root| (low..high).contains(root)), "{line} after {low}");
        }
    }
}
