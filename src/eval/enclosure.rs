//! Bounds on the values that a formula has over a range, which may be endless. Where it has none, they say nothing.

use super::Interval;
use crate::expr::{Expr, Function, Op, Rational};
use crate::syntax::formulas::{argument, definition};

/// Holds every value that the formula has while its variables are in `range`.
pub fn enclosure(expr: &Expr, range: Interval) -> Interval {
    within(expr, &|_| Some(range))
}

fn within(expr: &Expr, range_of: &dyn Fn(&str) -> Option<Interval>) -> Interval {
    let minus_one = Rational::MINUS_ONE;
    expr.fold(|part, args: &[Interval]| match (part.op(), args) {
        (Op::Variable(name), _) => range_of(name).unwrap_or(Interval::ALL),
        (Op::Number(value), _) => Interval::of(value),
        (Op::Constant(constant), _) => constant.float().map_or(Interval::ALL, |value| Interval::around(value, value)),
        (Op::Neg, [a]) => a.negated(),
        (Op::Add, &[a, b]) => a.plus(b),
        (Op::Sub, &[a, b]) => a.plus(b.negated()),
        (Op::Mul, &[a, b]) => a.times(b),
        (Op::Div, &[a, b]) => a.times(b.power(Interval::of(&minus_one), Some(&minus_one))),
        (Op::Pow, &[base, exponent]) => base.power(exponent, part.args()[1].as_rational().as_ref()),
        (Op::Call(function), [_] | [_, _]) => of_call(*function, args),
        _ => Interval::ALL,
    })
}

fn of_call(function: Function, args: &[Interval]) -> Interval {
    let (of_size, limits) = function.domain().bounds();
    let allowed = limits.iter().filter(|_| !of_size).fold(args[0], |allowed, &(relation, limit)| {
        allowed.meet(Interval::related_to(relation, Interval::of(&limit.into())))
    });
    let shape = function.shape();
    match (function, definition(function)) {
        _ if allowed.is_empty() => Interval::ALL,
        (Function::Exp, _) => allowed.through(shape).meet(Interval::POSITIVE),
        (Function::Sin, _) => of_wave(allowed, f64::sin, f64::cos).meet(allowed.through(shape)),
        (Function::Cos, _) => of_wave(allowed, f64::cos, |angle| -angle.sin()).meet(allowed.through(shape)),
        (Function::Sign, _) => Interval { nonzero: allowed.nonzero, ..allowed.through(shape) },
        (_, Some(formula)) if shape.float().is_none() && function != Function::Atan2 => {
            within(formula, &|name| argument(name, args))
        }
        _ => allowed.through(shape),
    }
}

/// Within less than half a turn there is one crest or trough at most, and the slopes at the ends tell of it.
fn of_wave(angle: Interval, wave: fn(f64) -> f64, slope: fn(f64) -> f64) -> Interval {
    let [first, last] = [angle.low, angle.high].map(wave);
    let ends = Interval::around(first.min(last), first.max(last));
    match [angle.low, angle.high].map(slope) {
        _ if !(0.0..3.0).contains(&(angle.high - angle.low)) => Interval::ALL,
        [before, after] if before >= 0.0 && after <= 0.0 => Interval::between(ends.low, 1.0),
        [before, after] if before <= 0.0 && after >= 0.0 => Interval::between(-1.0, ends.high),
        _ => ends,
    }
}
