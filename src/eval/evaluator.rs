//! One evaluation of an expression, at one precision.

use super::complex::Complex;
use super::{Field, Point, functions};
use crate::Error;
use crate::expr::{Constant, Expr, Function, Op, Rational, Relation};
use crate::work::{Budget, Spent};

/// Why a pass gave no value.
pub enum Failure {
    /// More precision may help. The text completes "could not decide whether ...".
    Doubt(&'static str),
    Certain(Error),
}

pub type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Certain(error)
    }
}

impl From<Spent> for Failure {
    fn from(spent: Spent) -> Self {
        Self::Certain(spent.into())
    }
}

/// What all the numbers of one evaluation share.
pub struct Evaluator<'a> {
    /// In bits.
    pub precision: usize,
    pub field: Field,
    pub budget: &'a Budget,
}

impl<'a> Evaluator<'a> {
    /// The length up to which fractions are kept exact.
    pub fn exact_bits(&self) -> u64 {
        16 * self.precision as u64
    }

    /// What a product of two balls costs.
    pub fn product_work(&self) -> u64 {
        let words = self.precision as u64 / 64 + 1;
        12 + words * words.isqrt() / 4
    }

    /// Pays for work that cannot fail. The budget stays spent, so the next subterm or turn of a loop notices.
    pub fn charge(&self, units: u64) {
        self.budget.spend(units).ok();
    }

    pub fn evaluate_at(&'a self, expr: &Expr, point: &Point) -> Outcome<Complex<'a>> {
        self.evaluate(expr, |name| {
            let (_, value) = point.iter().find(|(bound, _)| **bound == *name)?;
            Some(Complex { real: self.exact(value.real.clone()), imaginary: self.exact(value.imaginary.clone()) })
        })
    }

    pub fn evaluate(&'a self, expr: &Expr, value_of: impl Fn(&str) -> Option<Complex<'a>>) -> Outcome<Complex<'a>> {
        if !expr.has_cases() {
            return self.without_cases(expr, &value_of);
        }
        let holds = |difference: &Expr, relation: Relation| match self.without_cases(difference, &value_of)? {
            gap if matches!(relation, Relation::Equal | Relation::NotEqual) && gap.is_nonzero() => {
                Ok(relation == Relation::NotEqual)
            }
            gap => {
                let sign = functions::real(Function::Piecewise, &gap)?.sign();
                sign.map(|sign| relation.admits(sign)).ok_or(Failure::Doubt("a value is on the border of two cases"))
            }
        };
        self.without_cases(&expr.with_cases_decided(holds)?, &value_of)
    }

    fn without_cases(&'a self, expr: &Expr, value_of: &impl Fn(&str) -> Option<Complex<'a>>) -> Outcome<Complex<'a>> {
        expr.try_fold(|expr, args: &[Complex<'a>]| {
            self.budget.spend(4)?;
            let value = match (expr.op(), args) {
                (Op::Number(value), _) => self.exact(value.clone()).into(),
                (Op::Variable(name), _) => {
                    value_of(name).ok_or_else(|| Error::unsupported(format!("the variable {name} has no value")))?
                }
                (Op::Constant(constant), _) => self.constant(*constant)?,
                (Op::Neg, [a]) => -a,
                (Op::Add, [a, b]) => a + b,
                (Op::Sub, [a, b]) => a - b,
                (Op::Mul, [a, b]) => a * b,
                (Op::Div, [a, b]) => a.divide(b)?,
                (Op::Pow, [a, b]) => a.power(b)?,
                (Op::Call(function), _) => functions::call(*function, args)?,
                (Op::Apply(name), _) => {
                    return Err(Error::unsupported(format!("the function {name} is unknown")).into());
                }
                _ => return Err(Error::unsupported("a relation, definition or list has no numeric value").into()),
            };
            if self.field == Field::Real && !value.is_real() {
                return Err(Error::unsupported("an imaginary number has no real value").into());
            }
            Ok(Complex { real: value.real.in_range()?, imaginary: value.imaginary.in_range()? })
        })
    }

    fn constant(&'a self, constant: Constant) -> Outcome<Complex<'a>> {
        Ok(match constant {
            Constant::Pi => self.half_turns(&Rational::ONE)?.into(),
            Constant::E => self.integer(1).exp()?.into(),
            Constant::Phi => (self.integer(5).sqrt()? + self.integer(1)).half().into(),
            Constant::I => Complex::from(self.integer(1)).times_i(),
            Constant::Infinity => return Err(Error::unsupported("inf has no numeric value").into()),
        })
    }
}
