//! Dense polynomials in one variable modulo a prime.

use smallvec::{SmallVec, smallvec};

use super::field::{Field, RandomPoint};
use super::{Poly, Var};
use crate::work::Spent;

/// Coefficients by ascending power. The last is not zero.
pub type Dense = SmallVec<[u64; 12]>;

/// No dense form is longer than this.
pub const MAX_DEGREE: usize = 1 << 20;
/// Below this length, scaling a dividend is cheaper than inverting the divisor's leading coefficient.
const SHORT: usize = 12;

pub fn trimmed(mut poly: Dense) -> Dense {
    trim(&mut poly);
    poly
}

fn trim(poly: &mut Dense) {
    poly.truncate(poly.iter().rposition(|&coefficient| coefficient != 0).map_or(0, |last| last + 1));
}

impl Field<'_> {
    /// A polynomial with integer coefficients, with every variable but `main` set to `point`.
    pub fn image(self, poly: &Poly, main: Var, point: RandomPoint) -> Result<Dense, Spent> {
        self.budget.spend(1 + poly.work())?;
        let mut image = Dense::new();
        for (monomial, coefficient) in poly.terms() {
            let degree = monomial.degree_in(main) as usize;
            if degree > MAX_DEGREE {
                return Err(Spent);
            }
            if degree >= image.len() {
                self.pay(degree - image.len())?;
                image.resize(degree + 1, 0);
            }
            let value = self.monomial_value(monomial, point, |var| var != main);
            image[degree] = self.mul_add(self.residue(coefficient), value, image[degree]);
        }
        Ok(trimmed(image))
    }

    pub fn value(self, poly: &[u64], at: u64) -> u64 {
        poly.iter().rev().fold(0, |value, &coefficient| self.mul_add(value, at, coefficient))
    }

    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        self.reduce(a.iter().zip(b).map(|(&a, &b)| self.mul(a, b)).sum())
    }

    /// Adds `factor * poly` to the start of `sum`, unpaid and untrimmed.
    fn accumulate(self, sum: &mut [u64], poly: &[u64], factor: u64) {
        for (sum, &coefficient) in sum.iter_mut().zip(poly) {
            *sum = self.mul_add(coefficient, factor, *sum);
        }
    }

    pub fn add_product(self, sum: &mut Dense, a: &[u64], b: &[u64]) -> Result<(), Spent> {
        self.pay(a.len() * b.len())?;
        if sum.len() + 1 < a.len() + b.len() {
            sum.resize(a.len() + b.len() - 1, 0);
        }
        for (shift, &factor) in b.iter().enumerate().filter(|&(_, &factor)| factor != 0) {
            self.accumulate(&mut sum[shift..], a, factor);
        }
        trim(sum);
        Ok(())
    }

    pub fn product(self, a: &[u64], b: &[u64]) -> Result<Dense, Spent> {
        let mut product = Dense::new();
        self.add_product(&mut product, a, b)?;
        Ok(product)
    }

    pub fn difference(self, mut a: Dense, b: &[u64]) -> Result<Dense, Spent> {
        self.add_product(&mut a, b, &[self.neg(1)])?;
        Ok(a)
    }

    pub fn monic(self, poly: Dense) -> Result<Dense, Spent> {
        match poly.last() {
            None | Some(1) => Ok(poly),
            Some(&lead) => self.product(&poly, &[self.inverse(lead)?]),
        }
    }

    pub fn derivative(self, poly: &[u64]) -> Dense {
        trimmed(poly.iter().zip(0..).skip(1).map(|(&coefficient, degree)| self.mul(coefficient, degree)).collect())
    }

    /// Divides in place: the remainder is left below the degree of `monic`, and the quotient from there on.
    fn long_division(self, poly: &mut [u64], monic: &[u64]) -> Result<(), Spent> {
        let degree = monic.len() - 1;
        self.pay(poly.len().saturating_sub(degree) * monic.len())?;
        for top in (degree..poly.len()).rev() {
            let factor = self.neg(poly[top]);
            if factor != 0 {
                self.accumulate(&mut poly[top - degree..top], monic, factor);
            }
        }
        Ok(())
    }

    pub fn remainder(self, mut poly: Dense, monic: &[u64]) -> Result<Dense, Spent> {
        self.long_division(&mut poly, monic)?;
        poly.truncate(monic.len() - 1);
        Ok(trimmed(poly))
    }

    pub fn quotient(self, poly: &[u64], monic: &[u64]) -> Result<Dense, Spent> {
        let mut poly = Dense::from_slice(poly);
        self.long_division(&mut poly, monic)?;
        Ok(Dense::from_slice(poly.get(monic.len() - 1..).unwrap_or_default()))
    }

    pub fn product_modulo(self, a: &[u64], b: &[u64], monic: &[u64]) -> Result<Dense, Spent> {
        self.remainder(self.product(a, b)?, monic)
    }

    /// The exponent is positive.
    pub fn power_modulo(self, base: &[u64], exponent: u64, monic: &[u64]) -> Result<Dense, Spent> {
        let mut power = self.remainder(Dense::from_slice(base), monic)?;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.product_modulo(&power, &power, monic)?;
            if exponent >> bit & 1 == 1 {
                power = self.product_modulo(&power, base, monic)?;
            }
        }
        Ok(power)
    }

    /// Some greatest common divisor: it need not be monic.
    pub fn gcd(self, mut a: Dense, mut b: Dense) -> Result<Dense, Spent> {
        while let Some(&lead) = b.last() {
            if b.len() == 1 {
                return Ok(smallvec![1]);
            }
            if a.len() > SHORT {
                b = self.monic(b)?;
                a = self.remainder(a, &b)?;
            } else {
                self.pay(3 * a.len() * (a.len() + 1).saturating_sub(b.len()))?;
                while let Some(shift) = a.len().checked_sub(b.len()) {
                    let factor = self.neg(a[a.len() - 1]);
                    a.iter_mut().for_each(|coefficient| *coefficient = self.mul(*coefficient, lead));
                    self.accumulate(&mut a[shift..], &b, factor);
                    trim(&mut a);
                }
            }
            std::mem::swap(&mut a, &mut b);
        }
        Ok(a)
    }

    pub fn is_square_free(self, poly: &Dense) -> Result<bool, Spent> {
        Ok(self.gcd(poly.clone(), self.derivative(poly))?.len() == 1)
    }

    /// The inverse modulo `monic`, if the two are coprime.
    pub fn inverse_modulo(self, poly: Dense, monic: &Dense) -> Result<Option<Dense>, Spent> {
        // Each of `a` and `b` is `poly` times its multiplier.
        let (mut a, mut b) = (monic.clone(), self.remainder(poly, monic)?);
        let (mut a_multiplier, mut b_multiplier): (Dense, Dense) = (smallvec![], smallvec![1]);
        while let Some(&lead) = b.last() {
            let scale = [self.inverse(lead)?];
            (b, b_multiplier) = (self.product(&b, &scale)?, self.product(&b_multiplier, &scale)?);
            if b.len() == 1 {
                return Ok(Some(b_multiplier));
            }
            let next = self.difference(a_multiplier, &self.product(&self.quotient(&a, &b)?, &b_multiplier)?)?;
            let remainder = self.remainder(a, &b)?;
            (a, b, a_multiplier, b_multiplier) = (b, remainder, b_multiplier, next);
        }
        Ok(None)
    }

    /// The numerators of the partial fractions of `1 / poly` over its monic factors, if those are coprime.
    pub fn partial_fractions(self, poly: &[u64], factors: &[Dense]) -> Result<Option<Vec<Dense>>, Spent> {
        factors.iter().map(|factor| self.inverse_modulo(self.quotient(poly, factor)?, factor)).collect()
    }
}
