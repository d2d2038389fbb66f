//! The integers of the inner loops: `IBig` holds two words without allocating.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign};

use super::Poly;
use crate::expr::Rational;
use crate::work::{Budget, Spent};

/// The residue of least size.
pub fn symmetric(value: IBig, modulus: &IBig) -> IBig {
    let residue = value % modulus;
    let twice = &residue << 1;
    match residue.sign() {
        Sign::Positive if twice > *modulus => residue - modulus,
        Sign::Negative if -twice > *modulus => residue + modulus,
        _ => residue,
    }
}

pub fn bits(value: &IBig) -> u64 {
    value.bit_len() as u64
}

/// What it costs to add up one product of integers of these lengths in bits.
pub fn product_work(a: u64, b: u64) -> u64 {
    let (short, long) = (a.min(b) / 64 + 1, a.max(b) / 64 + 1);
    if a + b < 128 { 1 } else { 3 + long * (short.min(6 * short.isqrt()) + 2) / 20 }
}

impl Poly {
    /// `primitive`, paid for. Unlike denominators multiply up, and the cost with them.
    pub(super) fn paid_primitive(&self, budget: &Budget) -> Result<(Rational, Self), Spent> {
        let longest = self.bits() / 64;
        budget.spend(2 + self.work() + longest * longest / 8)?;
        let mut denominator = Rational::ONE;
        for (_, coefficient) in self.terms.iter().filter(|term| !term.1.is_integer()) {
            budget.spend(2 * (denominator.work() + coefficient.work()))?;
            denominator = &denominator * &(&denominator * coefficient).denominator();
        }
        if !denominator.is_one() {
            budget.spend(4 * self.len() as u64 * denominator.work())?;
        }
        Ok(self.primitive())
    }
}
