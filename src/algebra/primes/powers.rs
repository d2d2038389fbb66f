//! Numbers as powers of primes, which is how a root or an exponential of a number is cut into independent atoms.

use num_integer::Integer;

use super::Factors;
use crate::expr::Rational;
use crate::expr::integer::trial_division;

/// Longer numbers are not searched for factors.
pub const LONGEST_FACTORED: u64 = 1 << 15;

/// A positive number as powers of small primes and of what is left, which is only tested for being a low power.
pub fn prime_powers(number: &Rational) -> Factors {
    let mut powers = whole_prime_powers(&number.numerator());
    powers.extend(whole_prime_powers(&number.denominator()).into_iter().map(|(prime, count)| (prime, -count)));
    powers
}

fn whole_prime_powers(number: &Rational) -> Factors {
    if number.bits() > LONGEST_FACTORED {
        return vec![(number.clone(), 1)];
    }
    let (mut powers, mut rest) = trial_division(number);
    let mut count = 1;
    for index in [2, 3, 5] {
        while rest.bits() >= 20
            && let Some(root) = rest.root(index)
        {
            (rest, count) = (root, count * i64::from(index));
        }
    }
    if !rest.is_one() {
        powers.push((rest, count));
    }
    powers
}

/// The product of the primes, each with its exponent changed.
pub fn product(powers: &[(Rational, i64)], exponent: impl Fn(i64) -> i64) -> Rational {
    powers.iter().fold(Rational::ONE, |product, (prime, count)| &product * &prime.pow(exponent(*count) as i32))
}

/// A positive number other than 1 as the highest power of a number above 1.
pub fn as_power(number: &Rational) -> (Rational, i64) {
    highest_power(number, &prime_powers(number))
}

/// As [`as_power`], from factors that are known already.
pub fn highest_power(number: &Rational, powers: &[(Rational, i64)]) -> (Rational, i64) {
    let size = powers.iter().fold(0, |common: i64, (_, count)| common.gcd(count)).max(1);
    let common = if *number < Rational::ONE { -size } else { size };
    (product(powers, |count| count / common), common)
}
