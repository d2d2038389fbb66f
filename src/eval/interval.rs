//! Coarse bounds in floats. Over a wide range they keep the sign and the order of size that a ball loses.

use super::to_f64;
use crate::expr::{Expr, Function, Op, Shape};

/// More than the relative error of any one float operation.
const SLACK: f64 = 1e-14;

type Interval = [f64; 2];

/// Bounds on the values wherever the only variable is in `range`. There are none unless each is seen to exist.
pub fn bounds(expr: &Expr, range: Interval) -> Option<Interval> {
    let bounds = expr.try_fold(|node, args: &[Interval]| {
        let ends = match (node.op(), args) {
            (Op::Variable(_), _) => hull(&range),
            (Op::Number(_) | Op::Constant(_), _) => hull(&[to_f64(node, |_| None)]),
            (Op::Neg, &[[low, high]]) => Some([-high, -low]),
            (Op::Add, [a, b]) => hull(&[a[0] + b[0], a[1] + b[1]]),
            (Op::Sub, [a, b]) => hull(&[a[0] - b[1], a[1] - b[0]]),
            (Op::Mul, &[a, b]) => corners(a, b, |a, b| a * b),
            (Op::Div, &[a, b]) if b[0] > 0.0 || b[1] < 0.0 => corners(a, b, |a, b| a / b),
            (Op::Pow, &[base, exponent]) => match node.args()[1].as_rational().and_then(|count| count.to_i64()) {
                _ if base[0] > 0.0 => corners(base, exponent, f64::powf),
                Some(count @ 1..=1000) => {
                    hull(&[base[0], base[1], base[1].min(0.0)].map(|value| value.powf(count as f64)))
                }
                _ => None,
            },
            (Op::Call(function), &[argument]) => through(*function, argument),
            _ => None,
        };
        ends.ok_or(())
    });
    bounds.ok()
}

fn through(function: Function, [low, high]: Interval) -> Option<Interval> {
    match function.shape() {
        Shape::Rising(at) | Shape::Falling(at) | Shape::Stairs(at) => hull(&[at(low), at(high)]),
        Shape::Bowl(at) => hull(&[at(low), at(high), at(0f64.clamp(low, high))]),
        Shape::Wave(_) => Some([-1.0, 1.0]),
        _ => None,
    }
}

fn corners(a: Interval, b: Interval, operation: fn(f64, f64) -> f64) -> Option<Interval> {
    hull(&[(0, 0), (0, 1), (1, 0), (1, 1)].map(|(left, right)| operation(a[left], b[right])))
}

/// The values with room for their rounding. One that overflowed is still no less than half the largest float.
fn hull(values: &[f64]) -> Option<Interval> {
    let low = values.iter().copied().fold(f64::MAX / 2.0, f64::min);
    let high = values.iter().copied().fold(f64::MIN / 2.0, f64::max);
    let room = |end: f64| end.abs() * SLACK + f64::MIN_POSITIVE;
    (!values.iter().any(|value| value.is_nan())).then(|| [low - room(low), high + room(high)])
}
