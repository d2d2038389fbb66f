//! Whether an answer is near enough to the key: a number is, or each coefficient of a formula.

use rustc_hash::FxHashMap;

use super::Marker;
use crate::algebra::{Form, Ring};
use crate::eval::{self, Approximation, Field};
use crate::expr::{Expr, Op, Rational};
use crate::ops::resolve;

const DIGITS: u32 = 60;

impl Marker<'_> {
    pub(super) fn is_near(&self, key: &Expr, answer: &Expr, tolerance: &Rational) -> bool {
        let (Some(key), Some(answer)) = (self.coefficients(key), self.coefficients(answer)) else { return false };
        let size = |real: &Rational, imaginary: &Rational| &(real * real) + &(imaginary * imaginary);
        let is_near = |(term, wanted): (&Vec<_>, &Expr)| {
            let (wanted, given) = (self.digits(wanted)?, self.digits(answer.get(term)?)?);
            let error = size(&(&wanted.real - &given.real), &(&wanted.imaginary - &given.imaginary));
            Some(error <= &size(&wanted.real, &wanted.imaginary) * &(tolerance * tolerance))
        };
        key.len() == answer.len() && key.iter().all(|term| is_near(term) == Some(true))
    }

    fn digits(&self, constant: &Expr) -> Option<Approximation> {
        let exact = constant.as_rational().map(|real| Approximation { real, imaginary: Rational::ZERO });
        let approximate = |field| eval::to_digits(constant, DIGITS, field, &self.budget).ok();
        exact.or_else(|| approximate(self.engine.exact_for(constant).field())).or_else(|| approximate(Field::Complex))
    }

    /// For each term of the formula multiplied out, its factors that vary, and the constant that they are multiplied by.
    fn coefficients(&self, formula: &Expr) -> Option<FxHashMap<Vec<(String, bool)>, Expr>> {
        let formula = resolve(self.engine, formula).ok()?.expr;
        if formula.is_constant() {
            return Some([(Vec::new(), formula)].into_iter().collect());
        }
        let engine = self.engine.exact_for(&formula);
        let (ring, value) = Ring::of(&engine, Form::Expanded, &formula, &self.budget).ok()?;
        let expanded = ring.paid_write(&value).ok()?;
        let mut coefficients = FxHashMap::<_, Expr>::default();
        for (term, is_taken_away) in expanded.terms() {
            let (mut varying, mut constant) = (Vec::new(), Expr::integer(if is_taken_away { -1 } else { 1 }));
            let mut factors = term.factors();
            while let Some((factor, divides)) = factors.pop() {
                match factor.op() {
                    _ if factor.is_constant() && divides => constant = constant / factor.clone(),
                    _ if factor.is_constant() => constant = constant * factor.clone(),
                    Op::Neg => {
                        constant = -constant;
                        factors
                            .extend(factor.args()[0].factors().into_iter().map(|(it, below)| (it, below != divides)));
                    }
                    _ => varying.push((factor.to_string(), divides)),
                }
            }
            varying.sort();
            let sum = coefficients.remove(&varying).into_iter().fold(constant, |sum, more| sum + more);
            coefficients.insert(varying, sum);
        }
        Some(coefficients)
    }
}
