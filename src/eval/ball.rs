//! Ball arithmetic: every result holds the true result for all numbers in the operands.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use dashu_int::ops::{BitTest, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::expr::Rational;
use crate::expr::integer::{to_integer, to_rational};

/// Digits of the middle that lie further than this below the radius say nothing, and are dropped.
const RADIUS_BITS: usize = 30;

/// The exponent of an exact zero: below any other, yet safe to add.
const ZERO_EXPONENT: i64 = i64::MIN / 4;

/// The numbers `(middle ± radius) * 2^exponent`. Results are rounded to `precision` bits.
#[derive(Clone, Debug)]
pub struct Ball {
    middle: IBig,
    radius: UBig,
    exponent: i64,
    precision: usize,
}

impl Ball {
    pub(super) fn new(middle: IBig, radius: UBig, exponent: i64, precision: usize) -> Self {
        if middle.is_zero() && radius.is_zero() {
            return Self { middle, radius, exponent: ZERO_EXPONENT, precision };
        }
        let excess = middle.bit_len().saturating_sub(precision).max(radius.bit_len().saturating_sub(RADIUS_BITS));
        let ball = Self { middle, radius, exponent, precision };
        if excess == 0 {
            return ball;
        }
        let exponent = exponent + excess as i64;
        let (middle, radius) = ball.in_units(exponent);
        Self { middle, radius, exponent, precision }
    }

    pub fn integer(value: i64, precision: usize) -> Self {
        Self::new(value.into(), UBig::ZERO, 0, precision)
    }

    pub fn rational(value: &Rational, precision: usize) -> Self {
        let parts = [value.numerator(), value.denominator()];
        let [top, bottom] = parts.map(|whole| Self::new(to_integer(&whole), UBig::ZERO, 0, precision));
        if value.is_integer() { top } else { top.divide(&bottom).expect("a denominator is not zero") }
    }

    /// The numbers up to `2^exponent` in size.
    pub fn around_zero(exponent: i64, precision: usize) -> Self {
        Self::new(IBig::ZERO, UBig::ONE, exponent, precision)
    }

    pub fn precision(&self) -> usize {
        self.precision
    }

    pub fn with_precision(self, precision: usize) -> Self {
        Self::new(self.middle, self.radius, self.exponent, precision)
    }

    /// The middle alone, taken as exact.
    pub fn centre(&self) -> Self {
        Self::new(self.middle.clone(), UBig::ZERO, self.exponent, self.precision)
    }

    /// The middle and radius as multiples of `2^exponent`.
    fn in_units(&self, exponent: i64) -> (IBig, UBig) {
        let shift = self.exponent.abs_diff(exponent) as usize;
        if exponent <= self.exponent {
            return (&self.middle << shift, &self.radius << shift);
        }
        let loses = |zeros: Option<usize>| u8::from(zeros.is_some_and(|zeros| zeros < shift));
        let lost = loses(self.middle.trailing_zeros()) + loses(self.radius.trailing_zeros());
        let (sign, size) = self.middle.clone().into_parts();
        (IBig::from_parts(sign, size >> shift), (&self.radius >> shift) + lost)
    }

    /// A power of two that no number in the ball reaches in size.
    pub fn top(&self) -> i64 {
        self.exponent + (self.size() + &self.radius).bit_len() as i64
    }

    /// A power of two that the radius does not reach.
    pub fn radius_top(&self) -> i64 {
        if self.radius.is_zero() { ZERO_EXPONENT } else { self.exponent + self.radius.bit_len() as i64 }
    }

    /// Whether every number in the ball is at least `2^exponent` in size.
    pub fn exceeds(&self, exponent: i64) -> bool {
        self.is_nonzero() && self.exponent + (self.size() - &self.radius).bit_len() as i64 > exponent
    }

    fn size(&self) -> UBig {
        (&self.middle).unsigned_abs()
    }

    pub fn is_nonzero(&self) -> bool {
        self.size() > self.radius
    }

    /// How the numbers in the ball compare with zero, if all do alike.
    pub fn sign(&self) -> Option<Ordering> {
        (self.radius.is_zero() || self.is_nonzero()).then(|| self.middle.cmp(&IBig::ZERO))
    }

    /// The middle, as an integer and the power of two that it counts.
    pub(super) fn middle(&self) -> (&IBig, i64) {
        (&self.middle, self.exponent)
    }

    /// The ball moved so that its middle is zero.
    pub fn spread(&self) -> Self {
        Self::new(IBig::ZERO, self.radius.clone(), self.exponent, self.precision)
    }

    /// The least ball around zero that holds this one.
    pub fn either_way(&self) -> Self {
        Self::new(IBig::ZERO, self.size() + &self.radius, self.exponent, self.precision)
    }

    /// The lower and the upper end.
    pub fn ends(&self) -> [Self; 2] {
        [&self.middle - &self.radius, &self.middle + &self.radius]
            .map(|end| Self::new(end, UBig::ZERO, self.exponent, self.precision + 2))
            .map(|end| Self { precision: self.precision, ..end })
    }

    /// The ends as fractions. The caller bounds [`Ball::top`] both ways: they are about that many bits long.
    pub fn bounds(&self) -> [Rational; 2] {
        let exponent = if self.exponent == ZERO_EXPONENT { 0 } else { self.exponent };
        [&self.middle - &self.radius, &self.middle + &self.radius].map(|end| {
            &to_rational(&(end << exponent.max(0) as usize)) / &to_rational(&(IBig::ONE << (-exponent).max(0) as usize))
        })
    }

    /// A ball that holds both, and all between them.
    pub fn hull(&self, other: &Self) -> Self {
        (self + other + (self - other).either_way()).scaled(-1)
    }

    /// The ball times `2^exponent`.
    pub fn scaled(self, exponent: i64) -> Self {
        Self::new(self.middle, self.radius, self.exponent + exponent, self.precision)
    }

    /// The quotient, unless the divisor may be zero.
    pub fn divide(&self, divisor: &Self) -> Option<Self> {
        if !divisor.is_nonzero() {
            return None;
        }
        let precision = self.precision.max(divisor.precision);
        let (top, bottom) = (self.size(), divisor.size());
        let shift = (precision + bottom.bit_len() + 1).saturating_sub(top.bit_len());
        let error = (top * &divisor.radius + &bottom * &self.radius) << shift;
        let radius = error / (&bottom * (&bottom - &divisor.radius)) + 2u8;
        let middle = (&self.middle << shift) / &divisor.middle;
        Some(Self::new(middle, radius, self.exponent - divisor.exponent - shift as i64, precision))
    }

    /// The square root, if the ball is positive.
    pub fn sqrt(&self) -> Option<Self> {
        if self.sign() != Some(Ordering::Greater) {
            return None;
        }
        let exponent = (self.top() - 2 * self.precision as i64 - 4).div_euclid(2);
        let (middle, radius) = self.in_units(2 * exponent);
        let root = middle.unsigned_abs().sqrt();
        // |sqrt(x) - sqrt(m)| is |x - m| / (sqrt(x) + sqrt(m)).
        let radius = radius / &root + 2u8;
        Some(Self::new(root.into(), radius, exponent, self.precision))
    }
}

impl Add for &Ball {
    type Output = Ball;

    fn add(self, other: Self) -> Ball {
        let precision = self.precision.max(other.precision);
        let finest_kept = self.top().max(other.top()) - precision as i64 - 4;
        let exponent = self.exponent.min(other.exponent).max(finest_kept);
        let ((a, a_radius), (b, b_radius)) = (self.in_units(exponent), other.in_units(exponent));
        Ball::new(a + b, a_radius + b_radius, exponent, precision)
    }
}

impl Mul for &Ball {
    type Output = Ball;

    fn mul(self, other: Self) -> Ball {
        let radius = (self.size() + &self.radius) * &other.radius + other.size() * &self.radius;
        let precision = self.precision.max(other.precision);
        Ball::new(&self.middle * &other.middle, radius, self.exponent + other.exponent, precision)
    }
}

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball { middle: -&self.middle, radius: self.radius.clone(), ..*self }
    }
}

impl Sub for &Ball {
    type Output = Ball;

    fn sub(self, other: Self) -> Ball {
        self.add(other.neg())
    }
}

by_value_too!(Ball: Add add, Sub sub, Mul mul);
