//! Exact fractions of any size, kept in machine words while they fit.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::integer::{self, gcd_u64};

/// A fraction in lowest terms. Dividing by zero panics, so callers test first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

/// A value is `Big` only if it does not fit `Small`, whose numerator is never `i64::MIN`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64, std::num::NonZeroI64),
    Big(Arc<Big>),
}

#[derive(Eq)]
struct Big(BigRational);

// The library's own comparison and hash run Euclid's algorithm, to allow for fractions that are not in lowest terms.
impl PartialEq for Big {
    fn eq(&self, other: &Self) -> bool {
        (self.0.numer(), self.0.denom()) == (other.0.numer(), other.0.denom())
    }
}

impl std::hash::Hash for Big {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (self.0.numer(), self.0.denom()).hash(state);
    }
}

impl Rational {
    pub const ZERO: Self = Self::small(0, 1);
    pub const ONE: Self = Self::small(1, 1);
    pub const MINUS_ONE: Self = Self::small(-1, 1);
    pub const HALF: Self = Self::small(1, 2);

    const fn small(top: i64, bottom: i64) -> Self {
        Self(Repr::Small(top, std::num::NonZeroI64::new(bottom).expect("a denominator is not zero")))
    }

    pub fn new(top: i64, bottom: i64) -> Self {
        &Self::from(top) / &Self::from(bottom)
    }

    pub fn ratio(top: BigInt, bottom: BigInt) -> Self {
        assert!(!bottom.is_zero(), "a denominator is not zero");
        let common = integer::gcd(&top, &bottom) * bottom.signum();
        if common.is_one() { Self::reduced(top, bottom) } else { Self::reduced(top / &common, bottom / &common) }
    }

    fn reduced(top: BigInt, bottom: BigInt) -> Self {
        match (top.to_i64(), bottom.to_i64()) {
            (Some(top), Some(bottom)) if top != i64::MIN => Self::small(top, bottom),
            _ => Self(Repr::Big(Arc::new(Big(BigRational::new_raw(top, bottom))))),
        }
    }

    #[inline]
    fn reduced_wide(top: i128, bottom: i128) -> Self {
        match (i64::try_from(top), i64::try_from(bottom)) {
            (Ok(top), Ok(bottom)) if top != i64::MIN => Self::small(top, bottom),
            _ => Self::big(top, bottom),
        }
    }

    #[inline(never)]
    fn big(top: i128, bottom: i128) -> Self {
        Self(Repr::Big(Arc::new(Big(BigRational::new_raw(top.into(), bottom.into())))))
    }

    /// The numerator and the positive denominator, if they fit machine words.
    pub fn as_small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Repr::Small(top, bottom) => Some((top, bottom.get())),
            Repr::Big(_) => None,
        }
    }

    pub fn to_big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Repr::Small(top, bottom) => Cow::Owned(BigRational::new_raw((*top).into(), bottom.get().into())),
            Repr::Big(big) => Cow::Borrowed(&big.0),
        }
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        self.as_small().and_then(|(top, bottom)| (bottom == 1).then_some(top))
    }

    /// A float within two units in the last place; infinite or zero when out of range.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(top, bottom) => *top as f64 / bottom.get() as f64,
            Repr::Big(big) => big.0.to_f64().unwrap_or(f64::NAN),
        }
    }

    pub fn numerator(&self) -> Self {
        self.as_small().map_or_else(|| self.to_big().numer().clone().into(), |(top, _)| top.into())
    }

    pub fn denominator(&self) -> Self {
        self.as_small().map_or_else(|| self.to_big().denom().clone().into(), |(_, bottom)| bottom.into())
    }

    pub fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    pub fn is_one(&self) -> bool {
        self.to_i64() == Some(1)
    }

    pub fn is_integer(&self) -> bool {
        self.as_small().map_or_else(|| self.to_big().denom().is_one(), |(_, bottom)| bottom == 1)
    }

    pub fn has_even_numerator(&self) -> bool {
        self.as_small().map_or_else(|| self.to_big().numer().is_even(), |(top, _)| top % 2 == 0)
    }

    pub fn has_even_denominator(&self) -> bool {
        self.as_small().map_or_else(|| self.to_big().denom().is_even(), |(_, bottom)| bottom % 2 == 0)
    }

    /// How the value compares with zero.
    pub fn sign(&self) -> Ordering {
        match &self.0 {
            Repr::Small(top, _) => top.cmp(&0),
            Repr::Big(big) => big.0.numer().sign().cmp(&num_bigint::Sign::NoSign),
        }
    }

    pub fn is_negative(&self) -> bool {
        self.sign().is_lt()
    }

    pub fn is_positive(&self) -> bool {
        self.sign().is_gt()
    }

    /// The length in bits of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(top, bottom) => u64::from(64 - (top.abs() | bottom.get()).leading_zeros()),
            Repr::Big(big) => big.0.numer().bits().max(big.0.denom().bits()),
        }
    }

    /// What one sum or product with this value costs, in the units of a work budget.
    #[inline]
    pub fn work(&self) -> u64 {
        match self.0 {
            Repr::Small(..) => 1,
            Repr::Big(_) => {
                let words = self.bits() / 64 + 1;
                if self.is_integer() { 6 + words * words.isqrt() / 4 } else { 30 + 8 * words + words * words / 8 }
            }
        }
    }

    /// Whether the two differ at most in their sign.
    pub fn has_size_of(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Small(a, b), Repr::Small(c, d)) => (a.abs(), b) == (c.abs(), d),
            (Repr::Big(a), Repr::Big(b)) => {
                (a.0.numer().magnitude(), a.0.denom()) == (b.0.numer().magnitude(), b.0.denom())
            }
            _ => false,
        }
    }

    #[inline]
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn recip(&self) -> Self {
        match &self.0 {
            Repr::Small(top, bottom) => Self::small(bottom.get() * top.signum(), top.abs()),
            Repr::Big(big) => Self::reduced(big.0.denom() * big.0.numer().signum(), big.0.numer().abs()),
        }
    }

    pub fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(top, bottom) => top.div_euclid(bottom.get()).into(),
            Repr::Big(big) => big.0.numer().div_floor(big.0.denom()).into(),
        }
    }

    /// The nearest integer; halves go away from zero.
    pub fn round(&self) -> Self {
        let size = (&self.abs() + &Self::HALF).floor();
        if self.is_negative() { -&size } else { size }
    }

    /// The caller bounds the exponent: the result has about `bits() * exponent` bits.
    pub fn pow(&self, exponent: i32) -> Self {
        let base = if exponent < 0 { self.recip() } else { self.clone() };
        let count = exponent.unsigned_abs();
        let small = base.as_small().and_then(|(top, bottom)| top.checked_pow(count).zip(bottom.checked_pow(count)));
        if let Some((top, bottom)) = small {
            return Self::reduced_wide(top.into(), bottom.into());
        }
        let big = base.to_big();
        Self::reduced(big.numer().pow(count), big.denom().pow(count))
    }

    /// The real root of this index, if it is rational.
    pub fn root(&self, index: u32) -> Option<Self> {
        if self.is_negative() && index.is_multiple_of(2) {
            return None;
        }
        let exact = |value: &BigInt| Some(value.nth_root(index)).filter(|root| root.pow(index) == *value);
        let big = self.to_big();
        Some(Self::reduced(exact(big.numer())?, exact(big.denom())?))
    }

    /// The largest fraction of which both are whole multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Some((a, b)), Some((c, d))) = (self.as_small(), other.as_small()) {
            let bottom = i128::from(b / gcd_u64(b as u64, d as u64) as i64) * i128::from(d);
            return Self::reduced_wide(gcd_u64(a.unsigned_abs(), c.unsigned_abs()).into(), bottom);
        }
        let (a, b) = (self.to_big(), other.to_big());
        Self::reduced(integer::gcd(a.numer(), b.numer()), a.denom() / integer::gcd(a.denom(), b.denom()) * b.denom())
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::reduced_wide(value.into(), 1)
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        Self::reduced(value, BigInt::one())
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: Self) -> Rational {
        self.on_words(other, i64::checked_add).unwrap_or_else(|| self.sum(other))
    }
}

impl Mul for &Rational {
    type Output = Rational;

    #[inline]
    fn mul(self, other: Self) -> Rational {
        self.on_words(other, i64::checked_mul).unwrap_or_else(|| self.product(other))
    }
}

impl Rational {
    /// Most arithmetic is on small integers, and is done in line.
    #[inline]
    fn on_words(&self, other: &Self, operation: fn(i64, i64) -> Option<i64>) -> Option<Self> {
        operation(self.to_i64()?, other.to_i64()?)
            .filter(|result| *result != i64::MIN)
            .map(|result| Self::small(result, 1))
    }

    fn sum(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        if let (Some((a, b)), Some((c, d))) = (self.as_small(), other.as_small()) {
            // Only a factor of both denominators can cancel.
            let common = gcd_u64(b as u64, d as u64) as i64;
            let top = i128::from(a) * i128::from(d / common) + i128::from(c) * i128::from(b / common);
            if common == 1 {
                return Self::reduced_wide(top, i128::from(b) * i128::from(d));
            }
            let cancels = gcd_u64((top % i128::from(common)).unsigned_abs() as u64, common as u64) as i64;
            return Self::reduced_wide(top / i128::from(cancels), i128::from(b / common) * i128::from(d / cancels));
        }
        let (a, b) = (self.to_big(), other.to_big());
        if a.denom() == b.denom() {
            return Self::ratio(a.numer() + b.numer(), a.denom().clone());
        }
        let common = integer::gcd(a.denom(), b.denom());
        let (a_part, b_part) = (divided(a.denom(), &common), divided(b.denom(), &common));
        let top = a.numer() * &*b_part + b.numer() * &*a_part;
        let cancels = integer::gcd(&top, &common);
        Self::reduced(divided(&top, &cancels).into_owned(), &*a_part * &*divided(b.denom(), &cancels))
    }

    fn product(&self, other: &Self) -> Self {
        match (self.to_i64(), other.to_i64()) {
            (Some(1), _) => return other.clone(),
            (_, Some(1)) => return self.clone(),
            (Some(-1), _) => return -other,
            (_, Some(-1)) => return -self,
            _ => {}
        }
        if let (Some((a, b)), Some((c, d))) = (self.as_small(), other.as_small()) {
            let first = gcd_u64(a.unsigned_abs(), d as u64) as i64;
            let second = gcd_u64(c.unsigned_abs(), b as u64) as i64;
            let top = i128::from(a / first) * i128::from(c / second);
            return Self::reduced_wide(top, i128::from(b / second) * i128::from(d / first));
        }
        let (a, b) = (self.to_big(), other.to_big());
        if a.denom().is_one() && b.denom().is_one() {
            return (a.numer() * b.numer()).into();
        }
        let (first, second) = (integer::gcd(a.numer(), b.denom()), integer::gcd(b.numer(), a.denom()));
        let top = &*divided(a.numer(), &first) * &*divided(b.numer(), &second);
        Self::reduced(top, &*divided(a.denom(), &second) * &*divided(b.denom(), &first))
    }
}

/// `divisor` is positive.
fn divided<'a>(value: &'a BigInt, divisor: &BigInt) -> Cow<'a, BigInt> {
    match (value.to_i128(), divisor.to_i128()) {
        (_, Some(1)) => Cow::Borrowed(value),
        // Products of a few fitted constants are this short, and the general division allocates several times.
        (Some(value), Some(divisor)) => Cow::Owned((value / divisor).into()),
        _ => Cow::Owned(value / divisor),
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Repr::Small(top, bottom) => Rational(Repr::Small(-top, *bottom)),
            Repr::Big(big) => big.negated(),
        }
    }
}

impl Big {
    #[inline(never)]
    fn negated(&self) -> Rational {
        Rational::reduced(-self.0.numer(), self.0.denom().clone())
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        Add::add(self, &other.neg())
    }
}

impl Div for &Rational {
    type Output = Rational;

    fn div(self, other: Self) -> Rational {
        Mul::mul(self, &other.recip())
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some((a, b)), Some((c, d))) = (self.as_small(), other.as_small()) {
            return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
        }
        let (a, b) = (self.to_big(), other.to_big());
        (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_big().fmt(f)
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn machine_words_agree_with_big_fractions() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut pick = || Rational::new(rng.i64(..) >> rng.u32(..64), (rng.i64(1..) >> rng.u32(..63)).max(1));
        for _ in 0..5000 {
            let (a, b) = (pick(), &pick() * &pick());
            let (x, y) = (a.to_big().into_owned(), b.to_big().into_owned());
            for (found, wanted) in [(&a + &b, &x + &y), (&a - &b, &x - &y), (&a * &b, &x * &y), (a.floor(), x.floor())]
            {
                assert_eq!(found, Rational::reduced(wanted.numer().clone(), wanted.denom().clone()));
            }
            assert_eq!(a.cmp(&b), x.cmp(&y));
        }
    }
}
