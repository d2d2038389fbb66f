//! The prime factors of a fraction: trial division, then Pollard's rho, then elliptic curves.

mod curves;
mod powers;

use std::collections::BTreeMap;

use dashu_int::UBig;
use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};

pub use powers::{LONGEST_FACTORED, as_power, highest_power, prime_powers, product};

use crate::expr::Rational;
use crate::expr::integer::{small_primes, to_integer, to_rational, trial_division};
use crate::work::{Budget, Spent};

/// What trial division leaves is prime if it is below this.
const SURELY_PRIME: u32 = 1_000_000;
/// The first thirteen primes as witnesses decide every number of up to 81 bits.
const DECIDING_WITNESSES: usize = 13;
const DECIDED_BITS: usize = 81;
const FURTHER_WITNESSES: usize = 32;
const STEPS_PER_GCD: u64 = 64;
const QUICK_WORK: u64 = 50_000;
const RHO_WORK: u64 = 1_000_000;

/// Ascending factors with their exponents, which are negative for the denominator.
pub type Factors = Vec<(Rational, i64)>;

/// The primes of a positive fraction.
pub fn factors(value: &Rational, budget: &Budget) -> Result<Factors, Spent> {
    factors_by(value, budget, |rest| divisor(rest, budget))
}

/// As [`factors`], but a part that is hard to split is left whole.
pub fn quick_factors(value: &Rational, budget: &Budget) -> Result<Factors, Spent> {
    factors_by(value, budget, |rest| Ok(budget.share(QUICK_WORK, |budget| divisor(rest, budget)).unwrap_or(None)))
}

fn factors_by(
    value: &Rational,
    budget: &Budget,
    divisor: impl Fn(&UBig) -> Result<Option<UBig>, Spent>,
) -> Result<Factors, Spent> {
    let mut found = BTreeMap::new();
    for (part, sign) in [(value.numerator(), 1), (value.denominator(), -1)] {
        let primes_tried = (small_primes().len() as u64).min(part.bits().pow(2) / 4);
        budget.spend(primes_tried * (1 + part.bits() / 256))?;
        let (small, rest) = trial_division(&part);
        found.extend(small.into_iter().map(|(prime, times)| (prime, sign * times)));
        let mut pending = vec![to_integer(&rest).unsigned_abs()];
        while let Some(rest) = pending.pop().filter(|rest| !rest.is_one()) {
            match if rest < UBig::from(SURELY_PRIME) { None } else { divisor(&rest)? } {
                Some(divisor) => pending.extend([&rest / &divisor, divisor]),
                None => *found.entry(to_rational(&rest.into())).or_default() += sign,
            }
        }
    }
    Ok(found.into_iter().collect())
}

/// A proper divisor of a number that has no small one, unless it is prime.
fn divisor(number: &UBig, budget: &Budget) -> Result<Option<UBig>, Spent> {
    // Past two words, every residue is allocated.
    let words = number.bit_len().div_ceil(64) as u64;
    let product_work = if words <= 2 { 1 } else { 5 + words * words / 6 };
    for index in [2, 3, 5] {
        budget.spend(20 * product_work)?;
        let root = number.nth_root(index);
        if root.pow(index) == *number {
            return Ok(Some(root));
        }
    }
    let ring = ConstDivisor::new(number.clone());
    if is_prime(number, &ring, product_work, budget)? {
        return Ok(None);
    }
    match budget.share(RHO_WORK, |budget| rho(number, &ring, product_work, budget)) {
        Ok(divisor) => Ok(Some(divisor)),
        Err(Spent) => curves::divisor(number, &ring, product_work, budget).map(Some),
    }
}

/// Pollard's rho method, which is the quickest way to a short divisor.
fn rho(number: &UBig, ring: &ConstDivisor, product_work: u64, budget: &Budget) -> Result<UBig, Spent> {
    let mut shift = 0u32;
    loop {
        shift += 1;
        // A batch can catch every prime at once; the next walk then looks after each step.
        let steps = if shift.is_multiple_of(2) { 1 } else { STEPS_PER_GCD };
        let (increment, mut slow, mut fast) = (ring.reduce(shift), ring.reduce(2u32), ring.reduce(2u32));
        let common = loop {
            budget.spend((3 * steps + 10) * product_work)?;
            let mut gaps = ring.reduce(1u32);
            for _ in 0..steps {
                slow = slow.sqr() + &increment;
                fast = (fast.sqr() + &increment).sqr() + &increment;
                gaps *= &slow - &fast;
            }
            let common = gaps.residue().gcd(number);
            if !common.is_one() {
                break common;
            }
        };
        if common != *number {
            return Ok(common);
        }
    }
}

/// The Miller-Rabin test.
fn is_prime(number: &UBig, ring: &ConstDivisor, product_work: u64, budget: &Budget) -> Result<bool, Spent> {
    let even = number - UBig::ONE;
    let twos = even.trailing_zeros().unwrap_or(0);
    let (odd, one, minus_one) = (&even >> twos, ring.reduce(1u32), ring.reduce(even.clone()));
    let small = small_primes()[..DECIDING_WITNESSES].iter().map(|prime| UBig::from(*prime));
    // Composites are known that pass for any fixed witnesses, so the others depend on the number.
    let scattered = std::iter::successors(Some(number.nth_root(2)), |last| Some((last.sqr() + UBig::ONE) % number));
    let further = if number.bit_len() > DECIDED_BITS { FURTHER_WITNESSES } else { 0 };
    for witness in small.chain(scattered.take(further)).filter(|witness| !witness.is_zero()) {
        budget.spend(number.bit_len() as u64 * product_work)?;
        let power = ring.reduce(witness).pow(&odd);
        let mut squares = std::iter::successors(Some(power.clone()), |power| Some(power.sqr())).take(twos);
        if power != one && !squares.any(|square| square == minus_one) {
            return Ok(false);
        }
    }
    Ok(true)
}
