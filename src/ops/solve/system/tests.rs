//! Systems built from known solutions must give exactly those back.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::engine::Engine;
use crate::eval;
use crate::expr::Expr;
use crate::ops::solve;
use crate::rules::RuleSet;
use crate::syntax::parse;

const NAMES: [&str; 3] = ["x", "y", "z"];

/// A product in `t`, and its real roots. Some are repeated, irrational or without a closed form.
fn product(rng: &mut Rng, most_degree: usize) -> (String, Vec<f64>) {
    let kinds: [(&str, usize, &[f64]); 6] = [
        ("t", 1, &[0.0]),
        ("2*t - 1", 1, &[0.5]),
        ("t^2", 2, &[0.0]),
        ("t^2 - 3", 2, &[-1.732_050_807_568_877, 1.732_050_807_568_877]),
        ("t^2 + 1", 2, &[]),
        ("t^5 - t - 1", 5, &[1.167_303_978_261_419]),
    ];
    let (mut text, mut roots, mut degree) = (String::from("1"), Vec::new(), 0);
    while degree == 0 || (degree < most_degree && rng.bool()) {
        let ((factor, more, own), shift) = (kinds[rng.usize(..kinds.len())], rng.i8(-2..=2));
        if degree + more <= most_degree {
            text += &format!("*({})", factor.replace('t', &format!("(t - ({shift}))")));
            roots.extend(own.iter().map(|root| root + f64::from(shift)));
            degree += more;
        }
    }
    (text, roots)
}

/// Each unknown plus a multiple of the one before is a root of a product. Adding multiples of equations hides that.
fn system(rng: &mut Rng, count: usize) -> (Vec<String>, Vec<Vec<f64>>) {
    let (mut equations, mut points) = (Vec::<String>::new(), vec![Vec::new()]);
    for place in 0..count {
        let (text, roots) = product(rng, if place == 0 { 11 - 3 * count } else { 2 });
        let slope = if place == 0 { 0 } else { rng.i8(-2..=2) };
        let equation = text.replace('t', &format!("({} + ({slope})*{})", NAMES[place], NAMES[place.max(1) - 1]));
        equations.push(match equations.last() {
            Some(last) => format!("{equation} + ({} + {})*({last})", NAMES[rng.usize(..count)], rng.u8(..3)),
            None => equation,
        });
        let extended = |point: &Vec<f64>| {
            let offset = f64::from(slope) * point.last().unwrap_or(&0.0);
            Vec::from_iter(roots.iter().map(|root| [&point[..], &[root - offset]].concat()))
        };
        points = points.iter().flat_map(extended).collect();
    }
    equations[0] = format!("{} - 2*({})", equations[0], equations[count - 1]);
    (equations, points)
}

fn rounded(point: &[f64]) -> Vec<i64> {
    point.iter().map(|value| (value * 1e7).round() as i64).collect()
}

#[test]
fn systems_give_their_solutions_back_in_order() {
    let (engine, mut rng) = (Engine::new(RuleSet::built_in()), Rng::with_seed(20));
    for turn in 0..60 {
        let (mut equations, mut points) = system(&mut rng, 2 + turn % 2);
        // A pole takes solutions away, and an equation that follows from the others does not.
        if turn % 3 == 0 {
            equations[0] = format!("({})/(x - y)", equations[0]);
            points.retain(|point| (point[0] - point[1]).abs() > 1e-9);
        } else if turn % 5 == 0 {
            equations.push(format!("x*({}) + ({})", equations[0], equations[1]));
        }
        let line = equations.join(", ");
        let solution = solve(&engine, &parse(&line).unwrap(), &[], false).unwrap_or_else(|it| panic!("{line}: {it}"));
        assert!(solution.open_cases.is_empty(), "{line}");
        let number = |value: Expr| eval::to_f64(&value, |_| None);
        let found = solution.cases.iter().map(|case| {
            assert!(case.free.is_empty() && case.conditions.is_empty(), "{line}");
            rounded(&Vec::from_iter(case.roots.iter().map(|root| number(root.value()))))
        });
        let known: BTreeSet<_> = points.iter().map(|point| rounded(point)).collect();
        assert_eq!(Vec::from_iter(found), Vec::from_iter(known), "{line}");
    }
}
