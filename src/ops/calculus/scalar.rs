//! The coefficients and exponents of a series: fractions while they last, and simplified formulas after that.

use std::cmp::Ordering;

use super::asymptotics::{Asymptotics, undecided};
use crate::error::Result;
use crate::eval::{self, Comparison, sample};
use crate::expr::{Expr, Rational};

const WORK_PER_SIMPLIFICATION: u64 = 4000;
const WORK_PER_SYMBOL: u64 = 200;

#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Fraction(Rational),
    Formula(Expr),
}

impl Scalar {
    pub const ZERO: Self = Self::Fraction(Rational::ZERO);
    pub const ONE: Self = Self::Fraction(Rational::ONE);

    pub fn ratio(top: i64, bottom: i64) -> Self {
        Self::Fraction(Rational::new(top, bottom))
    }

    pub fn expr(&self) -> Expr {
        match self {
            Self::Fraction(value) => Expr::number(value),
            Self::Formula(expr) => expr.clone(),
        }
    }

    pub fn fraction(&self) -> Option<&Rational> {
        match self {
            Self::Fraction(value) => Some(value),
            Self::Formula(_) => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }
}

impl Asymptotics {
    pub fn scalar(&mut self, expr: &Expr) -> Result<Scalar> {
        if let Some(value) = expr.as_rational() {
            return Ok(Scalar::Fraction(value));
        }
        if expr.as_variable().is_some() {
            return Ok(Scalar::Formula(expr.clone()));
        }
        if let Some(known) = self.scalars.get(expr) {
            return Ok(known.clone());
        }
        let symbols = expr.fold(|_, sizes: &[u64]| sizes.iter().fold(1, |sum, size| size.saturating_add(sum)));
        self.budget.spend(WORK_PER_SYMBOL.saturating_mul(symbols).saturating_add(WORK_PER_SIMPLIFICATION))?;
        let simplified = self.engine.simplify(expr)?.result;
        // The engine leaves `2^100` as it is, since that is shorter.
        let scalar = simplified.product_value().map_or(Scalar::Formula(simplified), Scalar::Fraction);
        self.scalars.insert(expr.clone(), scalar.clone());
        Ok(scalar)
    }

    /// The sum of the products, simplified once.
    pub fn dot(&mut self, products: &[[&Scalar; 2]]) -> Result<Scalar> {
        let mut fraction = Rational::ZERO;
        let mut formulas = Vec::new();
        for product in products {
            match *product {
                [Scalar::Fraction(a), Scalar::Fraction(b)] => {
                    self.budget.spend(4 + a.work() + b.work() + fraction.work())?;
                    fraction = &fraction + &(a * b);
                }
                [a, b] if a.is_zero() || b.is_zero() => {}
                [one, other] | [other, one] if *one == Scalar::ONE => formulas.push(other.expr()),
                [a, b] => formulas.push(a.expr() * b.expr()),
            }
        }
        match formulas.into_iter().reduce(|sum, term| sum + term) {
            None => Ok(Scalar::Fraction(fraction)),
            Some(sum) if fraction.is_zero() => self.scalar(&sum),
            Some(sum) => self.scalar(&(sum + Expr::number(&fraction))),
        }
    }

    pub fn plus(&mut self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        self.dot(&[[a, &Scalar::ONE], [b, &Scalar::ONE]])
    }

    pub fn minus(&mut self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        self.dot(&[[a, &Scalar::ONE], [b, &Scalar::ratio(-1, 1)]])
    }

    pub fn times(&mut self, a: &Scalar, b: &Scalar) -> Result<Scalar> {
        self.dot(&[[a, b]])
    }

    pub fn compare(&mut self, a: &Scalar, b: &Scalar) -> Result<Ordering> {
        match (a, b) {
            (Scalar::Fraction(a), Scalar::Fraction(b)) => Ok(a.cmp(b)),
            _ if a == b => Ok(Ordering::Equal),
            _ => self.fixed_sign(&(a.expr() - b.expr())),
        }
    }

    /// Shows that a formula without the growing variable is not zero, or notes that as a condition on its parameters.
    pub fn require_fixed_nonzero(&mut self, expr: &Expr) -> Result<()> {
        match self.fixed_sign(expr) {
            Ok(Ordering::Equal) => return Err(undecided("a part of the formula vanishes")),
            Ok(_) => return Ok(()),
            Err(error) if self.swings(expr) => return Err(error),
            Err(_) => {}
        }
        let compare = |value| eval::compare_at(&value, &Expr::integer(0), &[], self.engine.field(), &self.budget);
        let found: Vec<_> = sample::ordinary(&expr.variables()).map(|point| compare(point.put_in(expr))).collect();
        if found.contains(&Comparison::Agree) || !found.contains(&Comparison::Differ) {
            return Err(undecided(format!("{expr} may be zero")));
        }
        self.provisos.push(expr.clone());
        Ok(())
    }
}
