//! The values of expressions: exact while that is cheap, and otherwise enclosed in balls that are proved to hold them.
//!
//! An [`Evaluator`] makes one pass, at one precision. What it cannot tell at that precision is a
//! [`Failure::Doubt`], never a guess, and the caller tries again with more.

/// Given the operators on two references, adds those that take a value on either side.
macro_rules! by_value_too {
    ($type:ty: $($operator:ident $method:ident),*) => {$(
        impl<'a> std::ops::$operator<&$type> for $type {
            type Output = $type;

            fn $method(self, other: &$type) -> $type {
                (&self).$method(other)
            }
        }

        impl<'a> std::ops::$operator<$type> for &$type {
            type Output = $type;

            fn $method(self, other: $type) -> $type {
                self.$method(&other)
            }
        }

        impl<'a> std::ops::$operator<$type> for $type {
            type Output = $type;

            fn $method(self, other: $type) -> $type {
                (&self).$method(&other)
            }
        }
    )*};
}

mod ball;
mod compare;
mod complex;
mod constant;
mod digits;
mod elementary;
mod enclosure;
mod error_function;
mod evaluator;
mod float;
mod functions;
mod gamma;
mod interval;
mod multiple;
mod real;
pub mod sample;
#[cfg(test)]
mod tests;
mod transcendental;

pub use ball::Ball;
pub use compare::{Comparison, compare_at, is_irrational, sign, why_undefined};
pub use constant::{compare_with_zero, proved_sign};
pub use digits::{Approximation, to_digits};
pub use enclosure::enclosure;
use evaluator::{Evaluator, Failure};
pub use float::to_f64;
pub use interval::{Interval, bounds};

use crate::error::Result;
use crate::expr::{Expr, Name, Rational};
use crate::work::Budget;

/// The digits shown where none are asked for.
pub const DEFAULT_DIGITS: u32 = 15;

/// The numbers that an expression is read over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Real,
    /// With principal branches.
    Complex,
}

/// The exact value of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub real: Rational,
    pub imaginary: Rational,
}

impl From<Rational> for Value {
    fn from(real: Rational) -> Self {
        Self { real, imaginary: Rational::ZERO }
    }
}

/// Values for variables.
pub type Point = [(Name, Value)];

/// A ball that holds the real value of an expression in one variable all over `range`, worked at the precision of `range`.
/// There is none if the range is too wide, or its precision too low, to show that `expr` is defined all over it.
pub fn values_on(expr: &Expr, range: &Ball, budget: &Budget) -> Result<Option<Ball>> {
    let evaluator = Evaluator { precision: range.precision(), field: Field::Real, budget };
    let value = evaluator.evaluate(expr, |_| Some(evaluator.inexact(range.clone()).into()));
    unless_in_doubt(value.map(|value| value.real.ball().into_owned()))
}

/// A power of two that the principal values of an expression in one variable stay below, all over a box of complex
/// numbers. There is none if a pole or a branch cut may be in the box.
pub fn size_within(expr: &Expr, real: &Ball, imaginary: &Ball, budget: &Budget) -> Result<Option<i64>> {
    let evaluator = Evaluator { precision: real.precision(), field: Field::Complex, budget };
    let place =
        complex::Complex { real: evaluator.inexact(real.clone()), imaginary: evaluator.inexact(imaginary.clone()) };
    let value = evaluator.evaluate(expr, |_| Some(place.clone()));
    unless_in_doubt(value.map(|value| value.real.ball().top().max(value.imaginary.ball().top()) + 1))
}

fn unless_in_doubt<T>(outcome: Result<T, Failure>) -> Result<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Failure::Doubt(_)) => Ok(None),
        Err(Failure::Certain(error)) => Err(error),
    }
}
