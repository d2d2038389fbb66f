//! Exact division.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::field::{Field, RandomPoint};
use super::{Poly, Term, dense, occurrence};
use crate::expr::Rational;
use crate::limits::EXPANSION_TERMS;
use crate::work::{Budget, Spent};

/// How much longer than its dividend a quotient of vast degree may grow.
const SPARSE_GROWTH: usize = 1 << 16;

impl Poly {
    /// The quotient, if the divisor is not zero and leaves no remainder.
    pub fn div_exact(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>, Spent> {
        budget.spend(2)?;
        let (Some(lead), Some(tail)) = (divisor.terms.first(), divisor.terms.last()) else { return Ok(None) };
        let Some(last) = self.terms.last() else { return Ok(Some(Self::zero())) };
        let Some(lowest) = last.0.div(&tail.0).filter(|_| self.len() > 1 || divisor.len() == 1) else {
            return Ok(None);
        };
        let inverse = lead.1.recip();
        let divisor_work = divisor.work();
        let (mut checkpoint, mut is_screened) = (self.len().min(8) + self.len() / 8, false);
        let mut allows_fractions = false;
        let mut dividend = self.terms();
        let mut quotient: Vec<Term> = Vec::new();
        // For each term of the quotient, its next product with a term of the divisor, and the indices of both.
        let mut products = BinaryHeap::new();
        loop {
            let (monomial, mut coefficient) = match (dividend.split_first(), products.peek()) {
                (Some((term, rest)), next) if next.is_none_or(|(monomial, _, _)| term.0 >= *monomial) => {
                    dividend = rest;
                    term.clone()
                }
                (_, Some((monomial, _, _))) => (Clone::clone(monomial), Rational::ZERO),
                (_, None) => return Ok(Some(Self { terms: quotient })),
            };
            while let Some(mut next) = products.peek_mut().filter(|next| next.0 == monomial) {
                let (row, column): (usize, usize) = (next.1, next.2);
                coefficient = &coefficient - &(&quotient[row].1 * &divisor.terms[column].1);
                match divisor.terms.get(column + 1) {
                    Some(term) => *next = (quotient[row].0.mul(&term.0)?, row, column + 1),
                    None => drop(PeekMut::pop(next)),
                }
            }
            if coefficient.is_zero() {
                continue;
            }
            let Some(monomial) = monomial.div(&lead.0).filter(|monomial| *monomial >= lowest) else { return Ok(None) };
            if quotient.len() == checkpoint {
                if is_screened {
                    return Err(Spent);
                }
                let Some(most_terms) = self.screen_division(divisor, budget)? else { return Ok(None) };
                (checkpoint, is_screened) = (most_terms, true);
            }
            let heap_work = u64::from((products.len() + 1).ilog2()) / 2;
            let term_work = 2 * coefficient.work() + monomial.work() + heap_work;
            budget.spend(divisor_work + divisor.len() as u64 * term_work)?;
            if let Some(second) = divisor.terms.get(1) {
                products.push((monomial.mul(&second.0)?, quotient.len(), 1));
            }
            let coefficient = &coefficient * &inverse;
            if !allows_fractions && !coefficient.is_integer() {
                if self.has_integer_quotient_by(divisor, budget)? {
                    return Ok(None);
                }
                allows_fractions = true;
            }
            quotient.push((monomial, coefficient));
        }
    }

    /// The quotient by a known divisor.
    pub fn cofactor(&self, divisor: &Self, budget: &Budget) -> Result<Self, Spent> {
        Ok(self.div_exact(divisor, budget)?.expect("the divisor is known to divide"))
    }

    /// By Gauss's lemma, an integer polynomial over a primitive one has integer coefficients if it is a polynomial.
    fn has_integer_quotient_by(&self, divisor: &Self, budget: &Budget) -> Result<bool, Spent> {
        budget.spend(self.len() as u64 / 8)?;
        Ok(self.terms.iter().all(|term| term.1.is_integer()) && divisor.paid_primitive(budget)?.0.abs().is_one())
    }

    /// Looks at degrees and at a modular image before a division gets long.
    /// Gives the most terms that the quotient is allowed, or nothing if there is no quotient.
    fn screen_division(&self, divisor: &Self, budget: &Budget) -> Result<Option<usize>, Spent> {
        budget.spend(2 * (self.work() + divisor.work()))?;
        let (ours, theirs) = (self.occurrences(), divisor.occurrences());
        if theirs.iter().any(|their| occurrence::find(&ours, their.var).is_none_or(|our| our.degree < their.degree)) {
            return Ok(None);
        }
        if ours.iter().any(|our| our.degree as usize > dense::MAX_DEGREE) {
            return Ok(Some(self.len() + SPARSE_GROWTH));
        }
        // The image is worth having only where it is much cheaper than the division.
        let is_cheap = |degree: u32| degree as usize <= 16 * divisor.len();
        if let Some(main) = theirs.iter().min_by_key(|their| their.degree).filter(|main| is_cheap(main.degree)) {
            let (field, point) = (Field::large(budget), RandomPoint::new(0));
            let image = |poly: &Self| field.image(&poly.paid_primitive(budget)?.1, main.var, point);
            let (dividend, divisor) = (image(self)?, image(divisor)?);
            if !divisor.is_empty() && !field.remainder(dividend, &field.monic(divisor)?)?.is_empty() {
                return Ok(None);
            }
        }
        Ok(Some(self.len().max(EXPANSION_TERMS)))
    }
}
