//! Irrational numbers that are known exactly, so that `sin(pi)`, `sqrt(2)^2`, `ln(e)` and `log(8, 2)` come out exact.

use crate::expr::Rational;

/// A number that is proved irrational.
#[derive(Clone, PartialEq, Eq)]
pub enum Unit {
    Pi,
    /// Of a positive fraction that is not a square.
    Sqrt(Rational),
    /// Of a fraction other than zero.
    Exp(Rational),
    /// Of a positive fraction other than one.
    Ln(Rational),
}

/// A fraction times an irrational unit, or times one.
#[derive(Clone)]
pub struct Multiple {
    pub factor: Rational,
    pub unit: Option<Unit>,
}

impl From<Rational> for Multiple {
    fn from(factor: Rational) -> Self {
        Self { factor, unit: None }
    }
}

impl From<Unit> for Multiple {
    fn from(unit: Unit) -> Self {
        Self { factor: Rational::ONE, unit: Some(unit) }
    }
}

impl Multiple {
    pub fn sqrt(square: &Rational) -> Self {
        square.root(2).map_or_else(|| Unit::Sqrt(square.clone()).into(), Self::from)
    }

    pub fn exp(exponent: &Rational) -> Self {
        if exponent.is_zero() { Rational::ONE.into() } else { Unit::Exp(exponent.clone()).into() }
    }

    pub fn bits(&self) -> u64 {
        match &self.unit {
            Some(Unit::Sqrt(inner) | Unit::Exp(inner) | Unit::Ln(inner)) => self.factor.bits().max(inner.bits()),
            _ => self.factor.bits(),
        }
    }

    pub fn scaled(&self, by: &Rational) -> Self {
        Self { factor: &self.factor * by, unit: self.unit.clone().filter(|_| !by.is_zero()) }
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        Some(other.scaled(&(&self.ratio(other)? + &Rational::ONE)))
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let units = match (&self.unit, &other.unit) {
            (None, _) => return Some(other.scaled(&self.factor)),
            (_, None) => return Some(self.scaled(&other.factor)),
            (Some(Unit::Sqrt(a)), Some(Unit::Sqrt(b))) => Self::sqrt(&(a * b)),
            (Some(Unit::Exp(a)), Some(Unit::Exp(b))) => Self::exp(&(a + b)),
            _ => return None,
        };
        Some(units.scaled(&(&self.factor * &other.factor)))
    }

    /// The quotient by a number other than zero.
    pub fn over(&self, other: &Self) -> Option<Self> {
        let unit = match &other.unit {
            None => None,
            Some(Unit::Sqrt(square)) => Some(Unit::Sqrt(square.recip())),
            Some(Unit::Exp(exponent)) => Some(Unit::Exp(-exponent)),
            Some(Unit::Pi | Unit::Ln(_)) => return self.ratio(other).map(Self::from),
        };
        self.times(&Self { factor: other.factor.recip(), unit })
    }

    /// The quotient by a number other than zero, if it is seen to be a fraction.
    fn ratio(&self, other: &Self) -> Option<Rational> {
        let units = match (&self.unit, &other.unit) {
            (a, b) if a == b => Rational::ONE,
            (Some(Unit::Sqrt(a)), Some(Unit::Sqrt(b))) => (a / b).root(2)?,
            (Some(Unit::Ln(a)), Some(Unit::Ln(b))) => logarithm(a, b)?,
            _ => return None,
        };
        Some(&units * &(&self.factor / &other.factor))
    }
}

/// The power of a positive base, if it is a fraction of at most about so many bits.
pub fn exact_power(base: &Rational, exponent: &Rational, most_bits: u64) -> Option<Rational> {
    let (count, index) = exponent.as_small()?;
    let root = match index {
        1 => base.clone(),
        _ if index as u64 >= base.bits() => return None,
        _ => base.root(index as u32)?,
    };
    let count = i32::try_from(count).ok()?;
    (root.bits() * u64::from(count.unsigned_abs()) <= most_bits).then(|| root.pow(count))
}

/// Floats propose a simple fraction, and exact arithmetic checks it.
fn logarithm(value: &Rational, base: &Rational) -> Option<Rational> {
    const DENOMINATOR: i64 = 5040;
    let estimate = rough_log2(value) / rough_log2(base) * DENOMINATOR as f64;
    let guess =
        ((estimate - estimate.round()).abs() < 1e-4).then(|| Rational::new(estimate.round() as i64, DENOMINATOR))?;
    (exact_power(base, &guess, 2 * value.bits())? == *value).then_some(guess)
}

fn rough_log2(value: &Rational) -> f64 {
    let of_whole = |whole: &num_bigint::BigInt| {
        let dropped = whole.bits().saturating_sub(62);
        Rational::from(whole >> dropped).to_f64().log2() + dropped as f64
    };
    of_whole(value.to_big().numer()) - of_whole(value.to_big().denom())
}
