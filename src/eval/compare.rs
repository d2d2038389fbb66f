//! Quick questions about values: the sign of one, and whether two agree.

use std::cmp::Ordering;

use super::complex::Complex;
use super::evaluator::{Evaluator, Failure, Outcome};
use super::{Field, Point};
use crate::ErrorKind;
use crate::expr::Expr;
use crate::work::Budget;

/// A little over 30 digits.
const AGREEING_BITS: i64 = 102;

/// How two expressions compare at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Both are defined, and equal exactly or to 30 digits. This is evidence, not proof.
    Agree,
    /// Both are defined, and proved different.
    Differ,
    LeftUndefined,
    /// The left is defined, and the right is proved not to be.
    RightUndefined,
    Undecided,
}

/// The proved sign of a real constant. There is none if it is undefined or too close to call.
pub fn sign(expr: &Expr, budget: &Budget) -> Option<Ordering> {
    settle(&[64, 256, 1024], Field::Real, budget, |evaluator| Ok(evaluator.evaluate_at(expr, &[])?.real.sign()))
}

/// Whether a real constant is known not to be a fraction.
pub fn is_irrational(expr: &Expr, budget: &Budget) -> bool {
    let unit =
        |evaluator: &Evaluator| Ok(evaluator.evaluate_at(expr, &[])?.real.known().map(|known| known.unit.is_some()));
    settle(&[64], Field::Real, budget, unit) == Some(true)
}

/// The cause, if a constant is proved to have no value.
pub fn why_undefined(expr: &Expr, field: Field, budget: &Budget) -> Option<crate::Error> {
    match (Evaluator { precision: 128, field, budget }).evaluate_at(expr, &[]) {
        Err(Failure::Certain(error)) if error.kind() == ErrorKind::Undefined => Some(error),
        _ => None,
    }
}

pub fn compare_at(left: &Expr, right: &Expr, point: &Point, field: Field, budget: &Budget) -> Comparison {
    let is_undefined =
        |failure: &Failure| matches!(failure, Failure::Certain(error) if error.kind() == ErrorKind::Undefined);
    let comparison = settle(&[128, 320, 1024], field, budget, |evaluator| {
        let left = match evaluator.evaluate_at(left, point) {
            Err(failure) if is_undefined(&failure) => return Ok(Some(Comparison::LeftUndefined)),
            outcome => outcome?,
        };
        match evaluator.evaluate_at(right, point) {
            Err(failure) if is_undefined(&failure) => Ok(Some(Comparison::RightUndefined)),
            outcome => Ok(compare(&left, &outcome?)),
        }
    });
    comparison.unwrap_or(Comparison::Undecided)
}

/// The first answer that a pass at one of these precisions gives.
fn settle<T>(
    precisions: &[usize],
    field: Field,
    budget: &Budget,
    question: impl for<'a> Fn(&'a Evaluator<'a>) -> Outcome<Option<T>>,
) -> Option<T> {
    for &precision in precisions {
        match question(&Evaluator { precision, field, budget }) {
            Ok(Some(answer)) => return Some(answer),
            Ok(None) | Err(Failure::Doubt(_)) => {}
            Err(Failure::Certain(_)) => break,
        }
    }
    None
}

fn compare<'a>(left: &Complex<'a>, right: &Complex<'a>) -> Option<Comparison> {
    let difference = left - right;
    if difference.is_nonzero() {
        return Some(Comparison::Differ);
    }
    let gap = difference.real.ball().top().max(difference.imaginary.ball().top());
    let is_beyond_gap = |value: &Complex| value.parts().iter().any(|part| part.ball().exceeds(gap + AGREEING_BITS));
    // Zero has no significant digits, so there decimal places count, and twice as many.
    let both_vanish = !left.is_nonzero() && !right.is_nonzero() && gap < -2 * AGREEING_BITS;
    (difference.is_zero() || is_beyond_gap(left) || both_vanish).then_some(Comparison::Agree)
}
