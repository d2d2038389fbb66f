//! Closed forms that the digits of a constant suggest. Each guess is then checked as any zero is.

use super::Solver;
use super::check::{Substitute, if_defined};
use crate::algebra::{product, radical};
use crate::error::Result;
use crate::eval;
use crate::expr::{Constant, Expr, Function, Rational};

const LARGEST_DENOMINATOR: i64 = 1000;
const LARGEST_VALUE: f64 = 1e9;

/// The simplest fraction that a float stands for, if one is simple.
fn nearby_fraction(value: f64) -> Option<Rational> {
    let fits = |bottom: &i64| {
        let top = value * *bottom as f64;
        (top - top.round()).abs() < 1e-9 + 1e-14 * top.abs()
    };
    let bottom = (1..=LARGEST_DENOMINATOR).find(fits).filter(|_| value.abs() < LARGEST_VALUE)?;
    Some(Rational::new((value * bottom as f64).round() as i64, bottom))
}

pub fn times_pi(count: &Rational) -> Expr {
    match count.is_zero() {
        true => Expr::integer(0),
        false => product(count, vec![(Expr::constant(Constant::Pi), false)], false),
    }
}

impl Solver<'_> {
    /// The fraction that a formula is, if it is seen to be one.
    pub(super) fn fraction(&self, value: &Substitute) -> Result<Option<Rational>> {
        if value.is_exact {
            let exact = if_defined(self.ring_of(&value.expr))?.and_then(|(_, value)| value.as_rational());
            if exact.is_some() {
                return Ok(exact);
            }
        }
        let Some(guess) = nearby_fraction(eval::to_f64(&value.expr, |_| None)) else { return Ok(None) };
        Ok(self.coincide(value, &Substitute::exact(Expr::number(&guess)))?.then_some(guess))
    }

    /// A fraction, or a simple function of one, that has the digits of a root and is a root too.
    pub(super) fn closed_form(&self, root: &Substitute, expr: &Expr) -> Result<Option<Expr>> {
        let value = eval::to_f64(&root.expr, |_| None);
        let number = |fraction: Rational| Expr::number_in(&fraction, self.decimals);
        let signed = |size: Expr| if value < 0.0 { -size } else { size };
        let of_size = |value: f64| nearby_fraction(value).filter(Rational::is_positive).map(number);
        let guesses = [
            nearby_fraction(value).map(number),
            nearby_fraction(value / std::f64::consts::PI).as_ref().map(times_pi),
            of_size(value * value).map(|square| signed(radical(square, &Rational::HALF))),
            nearby_fraction(value.abs().ln()).map(|power| signed(Expr::call(Function::Exp, [number(power)]))),
            of_size(value.exp()).map(|power| Expr::call(Function::Ln, [power])),
        ];
        for guess in guesses.into_iter().flatten().map(Substitute::exact) {
            if self.coincide(root, &guess)? && self.is_zero_at(expr, &guess)? {
                return Ok(Some(guess.expr));
            }
        }
        Ok(None)
    }
}
