//! Integer algorithms that `num-bigint` lacks, or has only in quadratic time.

use dashu_int::ops::Gcd;
use dashu_int::{UBig, Word};
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use smallvec::SmallVec;

pub fn to_dashu(value: &BigUint) -> UBig {
    #[cfg(target_pointer_width = "64")]
    let words: SmallVec<[Word; 8]> = value.iter_u64_digits().collect();
    #[cfg(not(target_pointer_width = "64"))]
    let words: SmallVec<[Word; 8]> = value.iter_u32_digits().map(Word::from).collect();
    UBig::from_words(&words)
}

pub fn from_dashu(value: &UBig) -> BigUint {
    u128::try_from(value).map_or_else(|_| BigUint::from_bytes_le(&value.to_le_bytes()), BigUint::from)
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
    from_dashu(&to_dashu(a).gcd(to_dashu(b))).into()
}

pub fn gcd_u64(a: u64, b: u64) -> u64 {
    if a == 1 || b == 1 { 1 } else { num_integer::gcd(a, b) }
}

/// The primes below a thousand: as far as trial division goes.
pub fn small_primes() -> &'static [u32] {
    static PRIMES: std::sync::LazyLock<Vec<u32>> =
        std::sync::LazyLock::new(|| (2..1000u32).filter(|n| (2..=n.isqrt()).all(|divisor| n % divisor != 0)).collect());
    &PRIMES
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
