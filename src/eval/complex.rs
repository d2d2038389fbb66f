//! Complex numbers: arithmetic, powers and logarithms. A real number is one whose imaginary part is exactly zero.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::Field;
use super::evaluator::{Evaluator, Failure, Outcome};
use super::multiple::exact_power;
use super::real::{Real, division_by_zero};
use crate::Error;
use crate::expr::{Function, Rational};

/// Larger powers go through the logarithm.
const MOST_FACTORS: u64 = 1 << 20;

pub const CUT_DOUBT: Failure = Failure::Doubt("an argument is on a branch cut");

#[derive(Clone)]
pub struct Complex<'a> {
    pub real: Real<'a>,
    pub imaginary: Real<'a>,
}

impl<'a> From<Real<'a>> for Complex<'a> {
    fn from(real: Real<'a>) -> Self {
        Self { imaginary: real.evaluator.integer(0), real }
    }
}

impl<'a> Complex<'a> {
    pub fn evaluator(&self) -> &'a Evaluator<'a> {
        self.real.evaluator
    }

    pub fn parts(&self) -> [&Real<'a>; 2] {
        [&self.real, &self.imaginary]
    }

    pub fn map(&self, function: impl Fn(&Real<'a>) -> Real<'a>) -> Self {
        Self { real: function(&self.real), imaginary: function(&self.imaginary) }
    }

    pub fn try_map(&self, function: impl Fn(&Real<'a>) -> Outcome<Real<'a>>) -> Outcome<Self> {
        Ok(Self { real: function(&self.real)?, imaginary: function(&self.imaginary)? })
    }

    pub fn is_real(&self) -> bool {
        self.imaginary.is_zero()
    }

    /// Whether it is known to be exactly zero.
    pub fn is_zero(&self) -> bool {
        self.real.is_zero() && self.imaginary.is_zero()
    }

    /// Whether it is proved not to be zero.
    pub fn is_nonzero(&self) -> bool {
        self.parts().iter().any(|part| part.sign().is_some_and(Ordering::is_ne))
    }

    pub fn plus(&self, whole: i64) -> Self {
        Self { real: &self.real + self.evaluator().integer(whole), imaginary: self.imaginary.clone() }
    }

    pub fn times(&self, factor: &Real<'a>) -> Self {
        self.map(|part| part * factor)
    }

    pub fn times_i(&self) -> Self {
        Self { real: -&self.imaginary, imaginary: self.real.clone() }
    }

    pub fn over_i(&self) -> Self {
        -&self.times_i()
    }

    fn norm(&self) -> Real<'a> {
        &self.real * &self.real + &self.imaginary * &self.imaginary
    }

    pub fn abs(&self) -> Outcome<Real<'a>> {
        match self.parts() {
            [part, zero] | [zero, part] if zero.is_zero() => Ok(part.abs()),
            [real, imaginary] if !self.is_nonzero() => {
                Ok(self.evaluator().inexact(real.ball().either_way() + imaginary.ball().either_way()))
            }
            _ => self.norm().sqrt(),
        }
    }

    pub fn divide(&self, divisor: &Self) -> Outcome<Self> {
        if divisor.is_real() {
            return self.try_map(|part| part.divide(&divisor.real));
        }
        let (conjugate, norm) = (Self { real: divisor.real.clone(), imaginary: -&divisor.imaginary }, divisor.norm());
        (self * conjugate).try_map(|part| part.divide(&norm))
    }

    pub fn recip(&self) -> Outcome<Self> {
        Self::from(self.evaluator().integer(1)).divide(self)
    }

    pub fn sqrt(&self) -> Outcome<Self> {
        if self.is_real() {
            let root = Self::from(self.real.abs().sqrt()?);
            return Ok(if self.real.is_negative() { root.times_i() } else { root });
        }
        // The larger part comes first, where nothing cancels.
        let leftward = self.real.is_negative();
        let larger = (self.abs()? + if leftward { -&self.real } else { self.real.clone() }).half().sqrt()?;
        let smaller = self.imaginary.divide(&larger)?.half();
        if !leftward {
            return Ok(Self { real: larger, imaginary: smaller });
        }
        let root = Self { real: smaller, imaginary: larger };
        Ok(if self.imaginary.sign().ok_or(CUT_DOUBT)?.is_lt() { -&root } else { root })
    }

    pub fn exp(&self) -> Outcome<Self> {
        let size = self.real.exp()?;
        if self.is_real() {
            return Ok(size.into());
        }
        Ok(Self { real: self.imaginary.cos()?, imaginary: self.imaginary.sin()? }.times(&size))
    }

    pub fn ln(&self) -> Outcome<Self> {
        if self.is_zero() {
            return Err(Function::Ln.domain_error().into());
        }
        let real = if self.is_real() { self.real.abs().ln()? } else { self.norm().ln()?.half() };
        Ok(Self { real, imaginary: self.angle()? })
    }

    /// In (-pi, pi].
    pub fn angle(&self) -> Outcome<Real<'a>> {
        if self.real.is_positive() {
            return self.imaginary.divide(&self.real)?.atan();
        }
        match self.imaginary.sign().ok_or(CUT_DOUBT)? {
            Ordering::Equal if self.real.is_negative() => self.evaluator().half_turns(&Rational::ONE),
            Ordering::Equal => Err(CUT_DOUBT),
            side => {
                let upright = self.evaluator().half_turns(&Rational::new(side as i64, 2))?;
                Ok(upright - self.real.divide(&self.imaginary)?.atan()?)
            }
        }
    }

    /// The power as the evaluator's field reads it: over the reals, an odd root of a negative number is negative.
    pub fn power(&self, exponent: &Self) -> Outcome<Self> {
        let evaluator = self.evaluator();
        if self.is_zero() {
            return self.power_of_zero(exponent);
        }
        let fraction = exponent.real.fraction().filter(|_| exponent.is_real());
        let small = fraction.and_then(Rational::as_small).filter(|(count, _)| count.unsigned_abs() <= MOST_FACTORS);
        if !self.is_nonzero() && !matches!(small, Some((1.., 1))) {
            return Err(Failure::Doubt("the base of a power is zero"));
        }
        if evaluator.field == Field::Real && self.real.is_negative() {
            return self.real_power_of_negative(exponent);
        }
        let base = self.real.fraction().filter(|base| self.is_real() && base.is_positive());
        match (base.zip(fraction).and_then(|(base, power)| exact_power(base, power, evaluator.exact_bits())), small) {
            (Some(exact), _) => Ok(evaluator.exact(exact).into()),
            (_, Some((count, 1))) => self.whole_power(count),
            (_, Some((count, 2))) => self.sqrt()?.whole_power(count),
            _ => (exponent * self.ln()?).exp(),
        }
    }

    fn power_of_zero(&self, exponent: &Self) -> Outcome<Self> {
        match exponent.real.sign().ok_or(Failure::Doubt("a power of zero has a positive exponent"))? {
            Ordering::Greater => Ok(self.clone()),
            Ordering::Less => Err(division_by_zero()),
            Ordering::Equal if exponent.is_real() => Err(Error::undefined("0^0 is undefined").into()),
            Ordering::Equal => Err(Error::undefined("an imaginary power of 0 is undefined").into()),
        }
    }

    fn real_power_of_negative(&self, exponent: &Self) -> Outcome<Self> {
        const DOUBT: Failure =
            Failure::Doubt("a power of a negative number is undefined: its exponent must have an odd denominator");
        let known = exponent.real.known().ok_or(DOUBT)?;
        if known.unit.is_some() || known.factor.has_even_denominator() {
            let message = "a power of a negative number is undefined here: \
                           its exponent must be an integer or a fraction with an odd denominator";
            return Err(Error::undefined(message).into());
        }
        let size = (-self).power(exponent)?;
        Ok(if known.factor.has_even_numerator() { size } else { -&size })
    }

    /// The caller keeps the count within about a million.
    pub fn whole_power(&self, count: i64) -> Outcome<Self> {
        let Some(first_bit) = count.unsigned_abs().checked_ilog2() else {
            return Ok(self.evaluator().integer(1).into());
        };
        let mut power = self.clone();
        for bit in (0..first_bit).rev() {
            self.evaluator().budget.spend(1)?;
            power = &power * &power;
            if count.unsigned_abs() >> bit & 1 == 1 {
                power = power * self;
            }
        }
        if count < 0 { power.recip() } else { Ok(power) }
    }
}

impl<'a> Add for &Complex<'a> {
    type Output = Complex<'a>;

    fn add(self, other: Self) -> Complex<'a> {
        Complex { real: &self.real + &other.real, imaginary: &self.imaginary + &other.imaginary }
    }
}

impl<'a> Sub for &Complex<'a> {
    type Output = Complex<'a>;

    fn sub(self, other: Self) -> Complex<'a> {
        Complex { real: &self.real - &other.real, imaginary: &self.imaginary - &other.imaginary }
    }
}

impl<'a> Mul for &Complex<'a> {
    type Output = Complex<'a>;

    fn mul(self, other: Self) -> Complex<'a> {
        let along = self.times(&other.real);
        if other.is_real() { along } else { along.add(self.times_i().times(&other.imaginary)) }
    }
}

impl<'a> Neg for &Complex<'a> {
    type Output = Complex<'a>;

    fn neg(self) -> Complex<'a> {
        self.map(|part| -part)
    }
}

by_value_too!(Complex<'a>: Add add, Sub sub, Mul mul);
