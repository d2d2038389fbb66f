//! Arithmetic modulo a prime below 2^31, and the points at which images are taken.

use dashu_int::IBig;

use super::{Monomial, Var};
use crate::expr::Rational;
use crate::work::{Budget, Spent};

/// The largest primes below 2^31, so that small problems never search for one.
const LARGE_PRIMES: [u64; 8] = [
    2_147_483_647,
    2_147_483_629,
    2_147_483_587,
    2_147_483_579,
    2_147_483_563,
    2_147_483_549,
    2_147_483_543,
    2_147_483_497,
];
const PRODUCTS_IN_A_UNIT: usize = 10;

/// The integers modulo an odd prime, and the budget that pays for work in them.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub prime: u64,
    pub budget: &'a Budget,
    reciprocal: u64,
}

impl<'a> Field<'a> {
    pub fn new(prime: u64, budget: &'a Budget) -> Self {
        Self { prime, budget, reciprocal: u64::MAX / prime }
    }

    pub fn large(budget: &'a Budget) -> Self {
        Self::new(LARGE_PRIMES[0], budget)
    }

    /// Moves from a large prime to the next one below it.
    pub fn advance(&mut self) -> Result<(), Spent> {
        if let Some(&prime) = LARGE_PRIMES.iter().find(|&&prime| prime < self.prime) {
            *self = Self::new(prime, self.budget);
            return Ok(());
        }
        loop {
            self.pay(150)?;
            *self = Self::new(self.prime - 2, self.budget);
            if self.is_prime() {
                return Ok(());
            }
        }
    }

    /// Miller and Rabin's test, with bases that leave no exception below 2^32.
    fn is_prime(self) -> bool {
        let twos = (self.prime - 1).trailing_zeros();
        [2, 7, 61].into_iter().all(|base| {
            let first = self.pow(base, (self.prime - 1) >> twos);
            let squares = std::iter::successors(Some(first), |&value| Some(self.mul(value, value)));
            first == 1 || squares.take(twos as usize).any(|value| value == self.prime - 1)
        })
    }

    /// Pays for one step that makes this many modular products.
    pub fn pay(self, products: usize) -> Result<(), Spent> {
        self.budget.spend(1 + (products / PRODUCTS_IN_A_UNIT) as u64)
    }

    /// Barrett's reduction: two products instead of a division.
    pub fn reduce(self, value: u64) -> u64 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let rest = value - quotient * self.prime;
        rest.min(rest.wrapping_sub(self.prime))
    }

    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    pub fn neg(self, value: u64) -> u64 {
        if value == 0 { 0 } else { self.prime - value }
    }

    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.neg(b))
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(a * b)
    }

    pub fn mul_add(self, a: u64, b: u64, addend: u64) -> u64 {
        self.reduce(a * b + addend)
    }

    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        let Some(top) = exponent.checked_ilog2() else { return 1 };
        (0..top).rev().fold(base, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `value` is not zero.
    pub fn inverse(self, value: u64) -> Result<u64, Spent> {
        self.pay(2 * self.prime.ilog2() as usize)?;
        let (mut a, mut b, mut x, mut y) = (self.prime as u32, value as u32, 0i64, 1i64);
        while b > 1 {
            (a, b, x, y) = (b, a % b, y, x - i64::from(a / b) * y);
        }
        Ok(if y < 0 { y + self.prime as i64 } else { y } as u64)
    }

    /// `value` is an integer.
    pub fn residue(self, value: &Rational) -> u64 {
        let size = value.to_i64().map(|small| self.reduce(small.unsigned_abs())).unwrap_or_else(|| {
            let big = value.to_big();
            big.numer().iter_u32_digits().rev().fold(0, |high, digit| self.reduce(high << 32 | u64::from(digit)))
        });
        if value.is_negative() { self.neg(size) } else { size }
    }

    pub fn integer_residue(self, value: &IBig) -> u64 {
        let rest: i64 = value % self.prime as i64;
        rest.rem_euclid(self.prime as i64) as u64
    }

    /// The value at `point` of the powers of those variables that `is_chosen`.
    pub fn monomial_value(self, monomial: &Monomial, point: RandomPoint, is_chosen: impl Fn(Var) -> bool) -> u64 {
        monomial.powers().iter().filter(|power| is_chosen(power.0)).fold(1, |product, &(var, exponent)| {
            self.mul(product, self.pow(self.reduce(point.coordinate(var)), exponent.into()))
        })
    }
}

/// A positive pseudo-random integer for every variable.
#[derive(Clone, Copy)]
pub struct RandomPoint {
    seed: u64,
    pub bits: u32,
}

impl RandomPoint {
    pub fn new(seed: u64) -> Self {
        Self::with_bits(seed, 30)
    }

    pub fn with_bits(seed: u64, bits: u32) -> Self {
        Self { seed: scramble(seed), bits }
    }

    /// A point that has nothing to do with this one, or with that of another salt.
    pub fn derive(self, salt: u64) -> Self {
        Self::new(self.seed ^ scramble(salt))
    }

    pub fn coordinate(self, var: Var) -> u64 {
        2 + (scramble(self.seed ^ u64::from(var)) >> (64 - self.bits))
    }
}

fn scramble(value: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = value.wrapping_add(GOLDEN_RATIO).wrapping_mul(GOLDEN_RATIO);
    (mixed ^ mixed >> 29).wrapping_mul(GOLDEN_RATIO)
}
