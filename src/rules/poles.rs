//! Points at which a pattern may have no value. They are too few for ordinary samples to meet them.

use std::collections::BTreeSet;

use crate::eval::{self, sample::Sample};
use crate::expr::{Constant, Expr, Function, Name, Op, Rational};

const MOST_LITERALS: usize = 6;
/// What the other variables are while one is at a pole.
const BACKGROUNDS: [(i64, i64); 4] = [(1, 1), (2, 1), (-1, 1), (1, 2)];

/// Real points at which, as far as floats can tell, `from` has a value and some part of `to` blows up or vanishes.
pub fn suspects<'a>(from: &'a Expr, to: &'a Expr, names: &'a BTreeSet<Name>) -> impl Iterator<Item = Sample> + 'a {
    let mut partial = Vec::new();
    to.for_each(|part| {
        if matches!(part.op(), Op::Div | Op::Pow | Op::Call(_)) && !part.is_constant() {
            partial.push(part.clone());
        }
    });
    let values = if partial.is_empty() { Vec::new() } else { telling_values(to) };
    values.into_iter().flat_map(|value| points_with(value, names)).filter(move |point| {
        let at = |part: &Expr| eval::to_f64(&point.put_in(part), |_| None).abs();
        let is_critical = |part: &Expr| {
            let size = at(part);
            size.is_nan() || size > 1e12 || part.args().iter().any(|arg| (f64::MIN_POSITIVE..1e-12).contains(&at(arg)))
        };
        partial.iter().any(is_critical) && at(from).is_finite()
    })
}

/// The zeros of `q*x - p`, `q*x^2 - p` and `cos(q*x/p)` and their like, for the numbers that the pattern holds.
fn telling_values(pattern: &Expr) -> Vec<Expr> {
    let mut literals = BTreeSet::from([Rational::ONE]);
    pattern.for_each(|part| match part.op() {
        Op::Number(value) if !value.is_zero() && literals.len() < MOST_LITERALS => drop(literals.insert(value.abs())),
        _ => {}
    });
    let ratios: BTreeSet<Rational> = literals.iter().flat_map(|p| literals.iter().map(move |q| p / q)).collect();
    let mut values = vec![Expr::constant(Constant::E)];
    let angles: BTreeSet<Rational> =
        ratios.iter().flat_map(|ratio| [1, 2, 4].map(|parts| ratio * &Rational::new(1, parts))).collect();
    values.extend(ratios.iter().map(Expr::number));
    values.extend(ratios.iter().map(|ratio| Expr::call(Function::Sqrt, [Expr::number(ratio)])));
    values.extend(angles.iter().rev().map(multiple_of_pi));
    values.into_iter().flat_map(|value| [value.clone(), -value]).collect()
}

fn multiple_of_pi(turns: &Rational) -> Expr {
    let (number, pi) = (Expr::number(turns), Expr::constant(Constant::Pi));
    match number.args() {
        [top, bottom] => (top.clone() * pi / bottom.clone()).tidied(),
        _ => (number * pi).tidied(),
    }
}

/// Each variable in turn at the value, and then all of them.
fn points_with(value: Expr, names: &BTreeSet<Name>) -> Vec<Sample> {
    let backgrounds = BACKGROUNDS.map(|(top, bottom)| Expr::number(&Rational::new(top, bottom)));
    let point = |chosen: Option<&Name>, others: &Expr| {
        let value_of = |name| if Some(name) == chosen { value.clone() } else { others.clone() };
        Sample(names.iter().map(|name| (name.clone(), value_of(name))).collect())
    };
    let in_turn = names.iter().filter(|_| names.len() > 1);
    let in_turn = in_turn.flat_map(|name| backgrounds.iter().map(move |others| point(Some(name), others)));
    in_turn.chain([point(None, &value)]).collect()
}
