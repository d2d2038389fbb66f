//! The coefficients and exponents of a series: fractions while they last, and simplified formulas after that.

use std::cmp::Ordering;

use super::asymptotics::{Asymptotics, undecided};
use crate::error::Result;
use crate::eval::{self, Comparison, Field};
use crate::expr::{Expr, Function, Op, Rational};

const WORK_PER_SIMPLIFICATION: u64 = 4000;
const WORK_PER_SYMBOL: u64 = 200;
const WORK_PER_SIGN: u64 = 200_000;

/// Values for parameters, in sevenths, at which a formula that is not zero in general should not be zero.
const SAMPLES: [i64; 6] = [3, -4, 11, -13, 26, 61];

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
        let scalar = fraction_in(&simplified).map_or(Scalar::Formula(simplified), Scalar::Fraction);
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

    /// The proved sign of a formula that does not hold the growing variable.
    pub fn fixed_sign(&mut self, expr: &Expr) -> Result<Ordering> {
        let expr = self.scalar(expr)?.expr();
        let sign = match expr.as_rational() {
            Some(value) => Some(value.sign()),
            None if expr.is_constant() => self.budget.share(WORK_PER_SIGN, |budget| eval::sign(&expr, budget)),
            None => self.scalar(&Expr::call(Function::Sign, [expr.clone()]))?.fraction().map(Rational::sign),
        };
        sign.ok_or_else(|| match () {
            () if self.swings(&expr) => undecided("a part of the formula keeps swinging"),
            () if expr.is_constant() => undecided(format!("the sign of {expr} could not be told")),
            () => undecided(format!("it depends on the sign of {expr}, which --assume can give")),
        })
    }

    /// Shows that a formula without the growing variable is not zero, or notes that as a condition on its parameters.
    pub fn require_fixed_nonzero(&mut self, expr: &Expr) -> Result<()> {
        match self.fixed_sign(expr) {
            Ok(Ordering::Equal) => return Err(undecided("a part of the formula vanishes")),
            Ok(_) => return Ok(()),
            Err(error) if self.swings(expr) => return Err(error),
            Err(_) => {}
        }
        let field = if self.engine.complex { Field::Complex } else { Field::Real };
        let compare = |turn: usize| {
            let value = |index: usize| Rational::new(SAMPLES[turn] * (2 * index as i64 + 3) + index as i64, 21);
            let names = expr.variables().into_iter().enumerate();
            let point: Vec<_> = names.map(|(index, name)| (name, value(index).into())).collect();
            eval::compare_at(expr, &Expr::integer(0), &point, field, &self.budget)
        };
        let found: Vec<_> = (0..SAMPLES.len()).map(compare).collect();
        if found.contains(&Comparison::Agree) || !found.contains(&Comparison::Differ) {
            return Err(undecided(format!("{expr} may be zero")));
        }
        self.provisos.push(expr.clone());
        Ok(())
    }
}

/// The value of a formula of numbers and small whole powers.
fn fraction_in(expr: &Expr) -> Option<Rational> {
    const LONGEST_POWER: u64 = 100_000;
    let value = expr.try_fold(|node, args: &[Rational]| match (node.op(), args) {
        (Op::Number(value), _) => Ok(value.clone()),
        (Op::Neg, [a]) => Ok(-a),
        (Op::Mul, [a, b]) => Ok(a * b),
        (Op::Div, [a, b]) if !b.is_zero() => Ok(a / b),
        (Op::Pow, [a, b]) if !a.is_zero() => {
            let short = b.to_i64().filter(|count| count.unsigned_abs().saturating_mul(a.bits().max(1)) < LONGEST_POWER);
            short.map(|count| a.pow(count as i32)).ok_or(())
        }
        _ => Err(()),
    });
    value.ok()
}
