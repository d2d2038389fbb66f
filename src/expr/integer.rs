//! Integer algorithms that `num-bigint` lacks, or has only in quadratic time.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig, Word};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive, Zero};
use smallvec::SmallVec;

use super::Rational;

pub fn to_dashu(value: &BigUint) -> UBig {
    if let Some(short) = value.to_u128() {
        return short.into();
    }
    #[cfg(target_pointer_width = "64")]
    let words: SmallVec<[Word; 8]> = value.iter_u64_digits().collect();
    #[cfg(not(target_pointer_width = "64"))]
    let words: SmallVec<[Word; 8]> = value.iter_u32_digits().map(Word::from).collect();
    UBig::from_words(&words)
}

pub fn from_dashu(value: &UBig) -> BigUint {
    u128::try_from(value).map_or_else(|_| BigUint::from_bytes_le(&value.to_le_bytes()), BigUint::from)
}

/// `value` is an integer.
pub fn to_integer(value: &Rational) -> IBig {
    value.to_i64().map(IBig::from).unwrap_or_else(|| {
        let size = IBig::from(to_dashu(value.to_big().numer().magnitude()));
        if value.is_negative() { -size } else { size }
    })
}

pub fn to_rational(value: &IBig) -> Rational {
    i64::try_from(value).map(Rational::from).unwrap_or_else(|_| {
        let size = BigInt::from(from_dashu(&value.unsigned_abs()));
        Rational::from(if value.sign() == Sign::Negative { -size } else { size })
    })
}

/// The greatest common divisor, never negative.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    if a.is_zero() || b.is_one() {
        return b.clone().into();
    }
    if b.is_zero() || a.is_one() {
        return a.clone().into();
    }
    let (long, short) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    if let Some(short) = short.to_u64() {
        let step = |rest: u64, word: u64| ((u128::from(rest) << 64 | u128::from(word)) % u128::from(short)) as u64;
        return gcd_u64(long.iter_u64_digits().rev().fold(0, step), short).into();
    }
    from_dashu(&to_dashu(a).gcd(to_dashu(b))).into()
}

pub fn gcd_u64(a: u64, b: u64) -> u64 {
    // One division spares the binary algorithm its many steps on numbers of unlike length.
    match (a.min(b), a.max(b)) {
        (0, long) => long,
        (1, _) => 1,
        (short, long) => num_integer::gcd(long % short, short),
    }
}

/// The primes below a thousand: as far as trial division goes.
pub fn small_primes() -> &'static [u32] {
    static PRIMES: std::sync::LazyLock<Vec<u32>> =
        std::sync::LazyLock::new(|| (2..1000u32).filter(|n| (2..=n.isqrt()).all(|divisor| n % divisor != 0)).collect());
    &PRIMES
}

/// The small primes of a positive integer with their exponents, and what is left: 1, a prime, or a product of large ones.
pub fn trial_division(whole: &Rational) -> (Vec<(Rational, i64)>, Rational) {
    let mut powers = Vec::new();
    let mut note = |prime: u32, count: u64| powers.extend((count > 0).then(|| (i64::from(prime).into(), count as i64)));
    let Some(mut small) = whole.to_i64() else {
        let mut big = whole.to_big().numer().magnitude().clone();
        small_primes().iter().for_each(|prime| note(*prime, remove_factor(&mut big, *prime)));
        return (powers, BigInt::from(big).into());
    };
    for (prime, divisor) in small_primes().iter().map(|prime| (*prime, i64::from(*prime))) {
        if divisor * divisor > small {
            break;
        }
        note(prime, std::iter::from_fn(|| (small % divisor == 0).then(|| small /= divisor)).count() as u64);
    }
    (powers, small.into())
}

/// Divides `prime` out of a non-zero `value`, and counts how often it went.
pub fn remove_factor(value: &mut BigUint, prime: u32) -> u64 {
    if !(&*value % prime).is_zero() {
        return 0;
    }
    let mut rest = to_dashu(value);
    let count = rest.remove(&UBig::from(prime)).unwrap_or(0);
    *value = from_dashu(&rest);
    count as u64
}
