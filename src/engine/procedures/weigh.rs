//! Estimates the printed size of terms that are not built yet.

use crate::engine::graph::Graph;
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::profile::{SYMBOL, number_weight};
use crate::expr::Rational;

/// What raising to this exponent adds, its sign aside.
pub fn exponent_weight(exponent: &Rational) -> u32 {
    SYMBOL
        * match exponent.as_small().map(|(top, bottom)| (top.abs(), bottom)) {
            Some((1, 1)) => 0,
            Some((1, 2 | 3)) => 1,
            Some((1, _) | (_, 1)) => 2,
            Some((_, 2 | 3)) => 3,
            _ => 4,
        }
}

/// What stands beside a coefficient.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Company {
    /// Nothing, or only divisors, so that even a coefficient of 1 is printed.
    Alone,
    Factors,
}

impl Company {
    pub fn of(term: &Monomial) -> Self {
        if term.powers.iter().any(|(_, exponent)| exponent.is_positive()) { Self::Factors } else { Self::Alone }
    }
}

impl Graph<'_> {
    /// The weight of a term, with the operator that joins it to the next.
    pub fn term_weight(&self, term: &Monomial) -> u32 {
        self.powers_weight(term).saturating_add(self.coefficient_weight(
            &term.coefficient,
            &Rational::ONE,
            Company::of(term),
        ))
    }

    pub fn powers_weight(&self, term: &Monomial) -> u32 {
        let weights = term
            .powers
            .iter()
            .map(|(base, exponent)| self.profile(*base).weight.saturating_add(exponent_weight(exponent) + SYMBOL));
        weights.fold(0, u32::saturating_add)
    }

    /// The weight of `coefficient/scale` with its operator. `scale` is positive.
    pub fn coefficient_weight(&self, coefficient: &Rational, scale: &Rational, company: Company) -> u32 {
        let (mode, has_factors) = (self.mode(), company == Company::Factors);
        if coefficient.has_size_of(scale) {
            return if has_factors { 0 } else { 2 * SYMBOL };
        }
        if mode.rounding.is_some() || coefficient.is_zero() {
            return 2 * SYMBOL;
        }
        let number = if scale.is_one() { coefficient.abs() } else { &coefficient.abs() / scale };
        let as_divisor = if has_factors { number_weight(&number.recip(), mode) } else { u32::MAX };
        SYMBOL + number_weight(&number, mode).min(as_divisor)
    }

    /// The number whose removal from some terms leaves them lightest. `outside` prices the number itself.
    pub fn best_scale(&self, terms: &[(&Rational, Company)], outside: impl Fn(&Rational) -> u32) -> (Rational, u32) {
        const MOST_TRIED: usize = 6;
        let mut scales: smallvec::SmallVec<[Rational; 8]> = smallvec::smallvec![Rational::ONE];
        if !self.mode().decimals {
            scales.push(terms.iter().fold(Rational::ZERO, |common, (coefficient, _)| common.gcd(coefficient)));
        }
        for (coefficient, _) in terms.iter().filter(|(_, company)| *company == Company::Factors) {
            if scales.len() < MOST_TRIED && !scales.iter().any(|scale| scale.has_size_of(coefficient)) {
                scales.push(coefficient.abs());
            }
        }
        scales.dedup();
        let weighed = scales.into_iter().filter(|scale| !scale.is_zero()).map(|scale| {
            self.afford(terms.len() as u64 * if self.mode().rounding.is_some() { 1 } else { scale.work() });
            let weight = outside(&scale) + self.scaled_weight(terms, &scale);
            (scale, weight)
        });
        weighed.min_by_key(|(_, weight)| *weight).expect("1 is always tried")
    }

    pub fn scaled_weight(&self, terms: &[(&Rational, Company)], scale: &Rational) -> u32 {
        terms.iter().map(|(coefficient, company)| self.coefficient_weight(coefficient, scale, *company)).sum()
    }
}
