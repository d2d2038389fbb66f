//! The real functions that all others are made from, with their exact values.

use super::Ball;
use super::evaluator::{Evaluator, Failure, Outcome};
use super::multiple::{Multiple, Unit, exact_power};
use super::real::Real;
use super::transcendental::LARGEST_EXPONENT;
use crate::Error;
use crate::expr::Rational;

/// Angles are reduced up to two to this power.
const LARGEST_ANGLE: i64 = 1 << 15;

pub const DOMAIN_DOUBT: Failure = Failure::Doubt("an argument is within its function's domain");

/// The functions that are summed as series.
#[derive(Clone, Copy)]
enum Series {
    Exp,
    Ln,
    Sin,
    Cos,
    Atan,
}

impl Series {
    fn at(self, x: &Ball) -> Option<Ball> {
        match self {
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Atan => x.atan(),
        }
    }

    /// How many products take as long, as measured.
    fn products(self, precision: u64) -> u64 {
        match self {
            Self::Exp => 50 + 4 * precision.isqrt(),
            Self::Ln => 100 + precision / 3,
            Self::Sin | Self::Cos => 100 + precision / 12,
            Self::Atan => 200 + precision,
        }
    }
}

impl<'a> Evaluator<'a> {
    /// This multiple of pi.
    pub fn half_turns(&'a self, count: &Rational) -> Outcome<Real<'a>> {
        self.budget.spend(u64::from(self.precision.ilog2()).pow(2) / 8 * self.product_work())?;
        Ok(self.number(Some(Unit::Pi.into()), || Ok(Ball::pi(self.precision)))? * self.exact(count.clone()))
    }

    fn sine_of_half_turns(&'a self, count: &Rational) -> Outcome<Real<'a>> {
        let whole = count.round();
        let rest = if whole.has_even_numerator() { count - &whole } else { &whole - count };
        let square = match rest.abs().as_small() {
            Some((0, 1)) => Rational::ZERO,
            Some((1, 6)) => Rational::new(1, 4),
            Some((1, 4)) => Rational::HALF,
            Some((1, 3)) => Rational::new(3, 4),
            Some((1, 2)) => Rational::ONE,
            _ => return self.half_turns(&rest)?.series(None, Series::Sin),
        };
        Ok(self.exact(square).sqrt()? * self.integer(rest.sign() as i64))
    }
}

impl<'a> Real<'a> {
    fn series(&self, known: Option<Multiple>, function: Series) -> Outcome<Self> {
        self.evaluator.number(known, || {
            self.evaluator
                .budget
                .spend(function.products(self.evaluator.precision as u64) * self.evaluator.product_work())?;
            function.at(&self.ball()).ok_or(DOMAIN_DOUBT)
        })
    }

    /// The caller has ruled out a negative number.
    pub fn sqrt(&self) -> Outcome<Self> {
        self.evaluator.budget.spend(3 * self.evaluator.product_work())?;
        self.evaluator.number(self.fraction().map(Multiple::sqrt), || self.ball().sqrt().ok_or(DOMAIN_DOUBT))
    }

    pub fn exp(&self) -> Outcome<Self> {
        if !self.is_negative() && self.ball().top() > LARGEST_EXPONENT {
            return Err(self.too_large(LARGEST_EXPONENT - 1));
        }
        let known = self.known().and_then(|Multiple { factor, unit }| match unit {
            None => Some(Multiple::exp(&factor)),
            Some(Unit::Ln(base)) => exact_power(&base, &factor, self.evaluator.exact_bits()).map(Multiple::from),
            Some(_) => None,
        });
        self.series(known, Series::Exp)
    }

    /// The caller has ruled out zero and negative numbers.
    pub fn ln(&self) -> Outcome<Self> {
        let known = self.known().and_then(|Multiple { factor, unit }| match unit {
            None if factor.is_one() => Some(Rational::ZERO.into()),
            None => Some(Unit::Ln(factor).into()),
            Some(Unit::Exp(exponent)) if factor.is_one() => Some(exponent.into()),
            Some(_) => None,
        });
        self.series(known, Series::Ln)
    }

    pub fn sin(&self) -> Outcome<Self> {
        self.wave(&Rational::ZERO, Series::Sin)
    }

    pub fn cos(&self) -> Outcome<Self> {
        self.wave(&Rational::HALF, Series::Cos)
    }

    /// The `function` is the sine, so many half turns ahead.
    fn wave(&self, ahead: &Rational, function: Series) -> Outcome<Self> {
        match self.known() {
            _ if self.is_zero() => self.evaluator.sine_of_half_turns(ahead),
            Some(Multiple { factor, unit: Some(Unit::Pi) }) => self.evaluator.sine_of_half_turns(&(&factor + ahead)),
            _ if self.ball().exceeds(LARGEST_ANGLE) => {
                Err(Error::limit("an angle is larger than the limit of 2^32768").into())
            }
            _ => self.series(None, function),
        }
    }

    pub fn atan(&self) -> Outcome<Self> {
        let square = self.known().and_then(|known| known.times(&known)).filter(|square| square.unit.is_none());
        let parts = match square.and_then(|square| square.factor.as_small()) {
            Some((0, 1)) => return Ok(self.clone()),
            Some((1, 3)) => 6,
            Some((1, 1)) => 4,
            Some((3, 1)) => 3,
            _ => return self.series(None, Series::Atan),
        };
        self.evaluator.half_turns(&Rational::new(self.sign().ok_or(DOMAIN_DOUBT)? as i64, parts))
    }

    /// The hyperbolic sine and cosine.
    pub fn sinh_cosh(&self) -> Outcome<(Self, Self)> {
        if self.is_negative() {
            return (-self).sinh_cosh().map(|(sinh, cosh)| (-&sinh, cosh));
        }
        let rising = self.exp()?;
        let falling = self.evaluator.integer(1).divide(&rising)?;
        Ok((self.near_zero().unwrap_or_else(|| (&rising - &falling).half()), (rising + falling).half()))
    }

    /// For a tiny number, the value of an odd function with slope one, whose formula would cancel to nothing.
    pub fn near_zero(&self) -> Option<Self> {
        if self.is_zero() {
            return Some(self.clone());
        }
        let ball = self.ball();
        ball.is_tiny().then(|| self.evaluator.inexact(ball.nearly_itself()))
    }
}
