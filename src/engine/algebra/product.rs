//! A number times whole powers of atoms and of polynomials.

use smallvec::SmallVec;

use super::Worked;
use crate::expr::Rational;
use crate::poly::{Monomial, Var};
use crate::work::Spent;

/// Higher powers of a number would take long to work out, and are of no use.
const LONGEST_UNIT: u64 = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Factor {
    Atom(Var),
    Sum(u32),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Product {
    pub unit: Rational,
    /// Sorted, with no exponent zero.
    pub factors: SmallVec<[(Factor, i32); 4]>,
}

// The derived clone copies the factors one by one.
impl Clone for Product {
    fn clone(&self) -> Self {
        Self { unit: self.unit.clone(), factors: SmallVec::from_slice(&self.factors) }
    }
}

/// An exponent that can safely be negated.
fn checked(exponent: i64) -> Worked<i32> {
    i32::try_from(exponent).ok().filter(|exponent| *exponent > i32::MIN).ok_or(Spent)
}

impl Product {
    pub fn number(unit: Rational) -> Self {
        Self { unit, factors: SmallVec::new() }
    }

    pub fn one() -> Self {
        Self::number(Rational::ONE)
    }

    pub fn of(factor: Factor, exponent: i32) -> Self {
        Self {
            unit: Rational::ONE,
            factors: SmallVec::from_buf_and_len([(factor, exponent); 4], usize::from(exponent != 0)),
        }
    }

    pub fn of_term(monomial: &Monomial, unit: Rational) -> Worked<Self> {
        let factors =
            monomial.powers().iter().map(|(atom, degree)| Ok((Factor::Atom(*atom), checked((*degree).into())?)));
        Ok(Self { unit, factors: factors.collect::<Worked<_>>()? })
    }

    pub fn exponent(&self, factor: Factor) -> i32 {
        self.factors.binary_search_by_key(&factor, |(known, _)| *known).map_or(0, |position| self.factors[position].1)
    }

    pub fn times(&self, other: &Self) -> Worked<Self> {
        if self.unit.is_zero() || other.unit.is_zero() {
            return Ok(Self::number(Rational::ZERO));
        }
        let mut factors = SmallVec::<[_; 4]>::from_slice(&self.factors);
        for (factor, exponent) in &other.factors {
            match factors.binary_search_by_key(factor, |(known, _)| *known) {
                Ok(position) => factors[position].1 = checked(i64::from(factors[position].1) + i64::from(*exponent))?,
                Err(position) => factors.insert(position, (*factor, *exponent)),
            }
        }
        factors.retain(|(_, exponent)| *exponent != 0);
        Ok(Self { unit: if other.unit.is_one() { self.unit.clone() } else { &self.unit * &other.unit }, factors })
    }

    pub fn pow(&self, power: i32) -> Worked<Self> {
        if power == 1 {
            return Ok(self.clone());
        }
        let is_too_long =
            !self.unit.abs().is_one() && self.unit.bits() * u64::from(power.unsigned_abs()) > LONGEST_UNIT;
        if is_too_long || (self.unit.is_zero() && power < 0) {
            return Err(Spent);
        }
        let mut factors = SmallVec::from_slice(if power == 0 { &[] } else { &self.factors });
        for (_, exponent) in &mut factors {
            *exponent = checked(i64::from(*exponent) * i64::from(power))?;
        }
        Ok(Self { unit: if self.unit.is_one() { Rational::ONE } else { self.unit.pow(power) }, factors })
    }

    /// The factors that pass a test, without the number.
    pub fn only(&self, keep: impl Fn(Factor, i32) -> bool) -> Self {
        Self {
            unit: Rational::ONE,
            factors: self.factors.iter().copied().filter(|(factor, exponent)| keep(*factor, *exponent)).collect(),
        }
    }

    /// The product without the factors that pass a test.
    pub fn without(&self, drop: impl Fn(Factor, i32) -> bool) -> Self {
        Self { unit: self.unit.clone(), ..self.only(|factor, exponent| !drop(factor, exponent)) }
    }

    pub fn sums(&self) -> impl Iterator<Item = (u32, i32)> {
        self.factors.iter().filter_map(|(factor, exponent)| match factor {
            Factor::Sum(sum) => Some((*sum, *exponent)),
            Factor::Atom(_) => None,
        })
    }

    pub fn atoms(&self) -> impl Iterator<Item = (Var, i32)> {
        self.factors.iter().filter_map(|(factor, exponent)| match factor {
            Factor::Atom(atom) => Some((*atom, *exponent)),
            Factor::Sum(_) => None,
        })
    }

    pub fn divides(&self) -> bool {
        self.factors.iter().any(|(_, exponent)| *exponent < 0)
    }
}

pub fn is_sum(factor: Factor, _: i32) -> bool {
    matches!(factor, Factor::Sum(_))
}

pub fn is_dividing_sum(factor: Factor, exponent: i32) -> bool {
    is_sum(factor, exponent) && exponent < 0
}

pub fn is_multiplying_sum(factor: Factor, exponent: i32) -> bool {
    is_sum(factor, exponent) && exponent > 0
}
