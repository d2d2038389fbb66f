//! A constant to a given number of correct digits.

use std::f64::consts::{LOG2_10, LOG10_2};

use super::Field;
use super::evaluator::{Evaluator, Failure};
use super::real::Real;
use crate::error::Result;
use crate::expr::{Constant, Expr, Rational};
use crate::work::Budget;
use crate::{Error, limits};

/// The bits, beyond those that the digits need, that are tried before a question is given up.
const SPARE_BITS: usize = 1 << 13;

/// The same, while large numbers cancel and nothing at all is known of the value.
const SPARE_BITS_FOR_CANCELLING: usize = 1 << 17;

/// A number whose parts are decimals that end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Approximation {
    pub real: Rational,
    pub imaginary: Rational,
}

impl Approximation {
    /// `a + b*i`, without the parts that are zero.
    pub fn to_expr(&self) -> Expr {
        let decimal = |value: &Rational| Expr::decimal(value.clone());
        let times_i = |factor: &Rational| match (factor.to_i64(), Expr::constant(Constant::I)) {
            (Some(1), i) => i,
            (Some(-1), i) => -i,
            (_, i) => decimal(factor) * i,
        };
        match (&self.real, &self.imaginary) {
            (real, imaginary) if imaginary.is_zero() => decimal(real),
            (real, imaginary) if real.is_zero() => times_i(imaginary),
            (real, imaginary) if imaginary.is_negative() => decimal(real) - times_i(&-imaginary),
            (real, imaginary) => decimal(real) + times_i(imaginary),
        }
    }
}

/// The value of a constant, each part correctly rounded to so many significant digits.
/// A value that cannot be told from halfway between two roundings is taken to be halfway.
pub fn to_digits(expr: &Expr, digits: u32, field: Field, budget: &Budget) -> Result<Approximation> {
    if u64::from(digits) > limits::NUMBER_DIGITS {
        return Err(limits::number_too_long());
    }
    let digits = digits.max(1);
    let needed = (f64::from(digits) * LOG2_10) as usize + 40;
    let mut precision = needed.max(64);
    loop {
        let evaluator = Evaluator { precision, field, budget };
        let is_last = precision >= needed + SPARE_BITS;
        match evaluator.evaluate_at(expr, &[]) {
            Ok(value) => {
                let may_cancel = precision < needed + SPARE_BITS_FOR_CANCELLING
                    && value.parts().iter().any(|part| part.sign().is_none() && part.ball().top() > 0);
                let [real, imaginary] = value.parts().map(|part| round(part, digits, is_last && !may_cancel));
                if let (Some(real), Some(imaginary)) = (real?, imaginary?) {
                    return Ok(Approximation { real, imaginary });
                }
            }
            Err(Failure::Certain(error)) => return Err(error),
            Err(Failure::Doubt(question)) if is_last => {
                return Err(Error::unsupported(format!("could not decide whether {question}")));
            }
            Err(Failure::Doubt(_)) => {}
        }
        precision *= 2;
    }
}

/// The rounded value, or `None` if it takes more precision and this pass is not the last.
fn round(value: &Real, digits: u32, is_last: bool) -> Result<Option<Rational>> {
    let ball = value.ball();
    if value.sign().is_none() {
        return if is_last { Err(not_told_from_zero(ball.top())) } else { Ok(None) };
    }
    if value.is_zero() {
        return Ok(Some(Rational::ZERO));
    }
    if ball.top().unsigned_abs() as f64 * LOG10_2 > limits::NUMBER_DIGITS as f64 {
        return Err(limits::number_too_long());
    }
    let words = (ball.top().unsigned_abs() + ball.precision() as u64) / 64 + 1;
    value.evaluator.budget.spend(200 + 4 * words * words.isqrt() + (ball.precision() as u64 / 64).pow(2) / 2)?;
    if let Some(exact) = value.fraction() {
        return Ok(Some(exact.round_to_digits(digits)));
    }
    let [low, high] = ball.bounds().map(|end| end.round_to_digits(digits));
    let accurate_bits = (ball.top() - ball.radius_top()) as f64;
    match low == high {
        true => Ok(Some(low)),
        false if !is_last => Ok(None),
        false if accurate_bits > f64::from(digits + 100) * LOG2_10 => {
            Ok(Some(if low.is_negative() { low } else { high }))
        }
        false => Err(too_much_cancels()),
    }
}

fn not_told_from_zero(top: i64) -> Error {
    match (-top as f64 * LOG10_2) as i64 {
        zeros @ 1.. => Error::unsupported(format!(
            "the value, or a part of it, is smaller than 1e-{zeros} but could not be proved zero"
        )),
        _ => too_much_cancels(),
    }
}

fn too_much_cancels() -> Error {
    Error::limit("the value needs more working precision than the limit allows")
}
