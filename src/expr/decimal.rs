//! Numbers in base ten: reading, rounding and spelling.

use std::fmt;

use dashu_int::UBig;
use num_bigint::BigInt;
use num_traits::{One, ToPrimitive};

use super::Rational;
use super::integer::{from_dashu, remove_factor, to_dashu};
use crate::error::Result;
use crate::limits;

/// A literal counts once in a formula's size for each so many digits: those of a double.
pub const DIGITS_PER_NODE: u64 = 17;

/// A decimal that ends: `digits` times ten to the `exponent`, with no zero at either end of `digits`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    pub negative: bool,
    pub digits: String,
    pub exponent: i64,
}

impl Decimal {
    /// Whether it is spelled with an exponent, which is when that is smaller or saves a row of zeros.
    pub fn is_scientific(&self) -> bool {
        let length = self.digits.len() as u64;
        match u64::try_from(self.exponent) {
            Ok(zeros) => (length + zeros).div_ceil(DIGITS_PER_NODE) > length.div_ceil(DIGITS_PER_NODE).max(1),
            Err(_) => self.magnitude() < -6,
        }
    }

    /// The power of ten of the first digit.
    pub fn magnitude(&self) -> i64 {
        self.digits.len() as i64 + self.exponent - 1
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, digits) = (if self.negative { "-" } else { "" }, self.digits.as_str());
        let zeros = |count: i64| "0".repeat(count as usize);
        match self.magnitude() {
            _ if digits.is_empty() => f.write_str("0"),
            magnitude if self.is_scientific() => {
                let point = if digits.len() > 1 { "." } else { "" };
                write!(f, "{sign}{}{point}{}e{magnitude}", &digits[..1], &digits[1..])
            }
            _ if self.exponent >= 0 => write!(f, "{sign}{digits}{}", zeros(self.exponent)),
            magnitude if magnitude < 0 => write!(f, "{sign}0.{}{digits}", zeros(-magnitude - 1)),
            magnitude => {
                let (whole, fraction) = digits.split_at(magnitude as usize + 1);
                write!(f, "{sign}{whole}.{fraction}")
            }
        }
    }
}

impl Rational {
    /// The value of ASCII `digits` times ten to the `exponent`.
    pub fn from_digits(digits: &str, exponent: i64) -> Result<Self> {
        let digits = digits.trim_start_matches('0');
        if digits.is_empty() {
            return Ok(Self::ZERO);
        }
        let length = digits.len() as u64;
        let written_out = if exponent < 0 { length.max(exponent.unsigned_abs()) } else { length + exponent as u64 };
        if written_out > limits::NUMBER_DIGITS {
            return Err(limits::number_too_long());
        }
        let whole = match digits.parse::<i64>() {
            Ok(small) => Self::from(small),
            Err(_) => BigInt::from(from_dashu(&digits.parse::<UBig>().expect("only digits"))).into(),
        };
        Ok(if exponent == 0 { whole } else { &whole * &Self::from(10).pow(exponent as i32) })
    }

    /// Whether the decimal expansion ends.
    pub fn terminates(&self) -> bool {
        self.decimal_places().is_some()
    }

    /// The size of the numerator and the denominator, if they fit two machine words each.
    fn as_wide(&self) -> Option<(u128, u128)> {
        let small = self.as_small().map(|(top, bottom)| (top.unsigned_abs().into(), bottom as u128));
        small.or_else(|| self.to_big().numer().magnitude().to_u128().zip(self.to_big().denom().to_u128()))
    }

    /// The digits of the decimal expansion as one number, if that fits two machine words.
    fn scaled_wide(&self, places: u64) -> Option<u128> {
        let (top, bottom) = self.as_wide()?;
        (10u128.checked_pow(u32::try_from(places).ok()?)? / bottom).checked_mul(top)
    }

    fn decimal_places(&self) -> Option<u64> {
        if let Some((_, bottom)) = self.as_wide() {
            let twos = bottom.trailing_zeros();
            let fives = if bottom >> twos == 1 {
                0
            } else if (bottom >> twos) % 5 == 0 {
                (bottom >> twos).ilog(5)
            } else {
                return None;
            };
            return (5u128.pow(fives) == bottom >> twos).then_some(twos.max(fives).into());
        }
        let mut bottom = self.to_big().denom().magnitude().clone();
        let twos = bottom.trailing_zeros().unwrap_or(0);
        bottom >>= twos;
        let fives = remove_factor(&mut bottom, 5);
        bottom.is_one().then_some(twos.max(fives))
    }

    /// The decimal expansion, if it ends.
    pub fn to_decimal(&self) -> Option<Decimal> {
        let places = self.decimal_places()?;
        let mut digits = self.scaled_wide(places).map_or_else(
            || {
                let big = self.to_big();
                let scale = UBig::from(10u8).pow(places as usize) / to_dashu(big.denom().magnitude());
                (to_dashu(big.numer().magnitude()) * scale).to_string()
            },
            |scaled| scaled.to_string(),
        );
        let length = digits.trim_end_matches('0').len();
        let exponent = if length == 0 { 0 } else { (digits.len() - length) as i64 - places as i64 };
        digits.truncate(length);
        Some(Decimal { negative: self.is_negative(), digits, exponent })
    }

    /// What the literal counts for in a formula's size.
    pub fn literal_size(&self) -> u64 {
        if self.to_i64().is_some_and(|small| small.unsigned_abs() < 10u64.pow(DIGITS_PER_NODE as u32)) {
            return 1;
        }
        if !self.is_integer()
            && let Some(digits) = self.decimal_places().and_then(|places| self.scaled_wide(places))
        {
            return u64::from(digits.ilog10() + 1).div_ceil(DIGITS_PER_NODE);
        }
        // Spelling out a huge number only to count its digits would take seconds.
        if self.bits() > 100_000 {
            return (self.bits() * 30_103 / 100_000).div_ceil(DIGITS_PER_NODE);
        }
        self.to_decimal().map_or(1, |decimal| (decimal.digits.len() as u64).div_ceil(DIGITS_PER_NODE).max(1))
    }

    /// Rounded to so many significant digits; halves go away from zero.
    pub fn round_to_digits(&self, digits: u32) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        }
        let scaled = self.decimal_places().and_then(|places| self.scaled_wide(places));
        if scaled.is_some_and(|scaled| scaled.ilog10() < digits) {
            return self.clone();
        }
        let big = self.to_big();
        let (top, bottom) = (to_dashu(big.numer().magnitude()), to_dashu(big.denom().magnitude()));
        let ten_to = |power: i64| UBig::from(10u8).pow(power.max(0) as usize);
        // The bit lengths give the magnitude to within one; start low and step up.
        let low = ((big.numer().bits() as f64 - big.denom().bits() as f64 - 1.0) * std::f64::consts::LOG10_2).floor();
        let mut shift = i64::from(digits) - low as i64;
        let ceiling = ten_to(digits.into());
        loop {
            let (top, bottom) = (&top * ten_to(shift), &bottom * ten_to(-shift));
            if &top / &bottom < ceiling {
                let rounded = (top * 2u8 + &bottom) / (bottom * 2u8);
                let size =
                    Self::ratio(from_dashu(&(rounded * ten_to(-shift))).into(), from_dashu(&ten_to(shift)).into());
                return if self.is_negative() { -&size } else { size };
            }
            shift -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_are_spelled_briefly() {
        let cases = [
            ("0", 0, "0"),
            ("1200", 0, "1200"),
            ("1", 20, "1e20"),
            ("125", -2, "1.25"),
            ("1", -4, "0.0001"),
            ("15", -11, "1.5e-10"),
        ];
        for (digits, exponent, text) in cases {
            assert_eq!(Rational::from_digits(digits, exponent).unwrap().to_decimal().unwrap().to_string(), text);
        }
        assert_eq!(Rational::new(1, 3).to_decimal(), None);
    }

    #[test]
    fn rounding_counts_significant_digits() {
        for (top, bottom, digits, text) in
            [(2, 3, 3, "0.667"), (-9995, 10, 3, "-1000"), (12345, 1, 2, "12000"), (1, 800, 2, "0.0013")]
        {
            assert_eq!(Rational::new(top, bottom).round_to_digits(digits).to_decimal().unwrap().to_string(), text);
        }
    }
}
