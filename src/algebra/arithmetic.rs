//! Sums, products and quotients in lowest terms, with the atoms' relations applied.

use std::collections::{BTreeMap, BTreeSet};

use super::{Form, Fraction, Ring};
use crate::error::Result;
use crate::expr::Rational;
use crate::poly::{Poly, Var};
use crate::{Error, limits};

impl Ring<'_> {
    pub fn sum(&self, parts: impl IntoIterator<Item = Fraction>) -> Result<Fraction> {
        let mut by_denominator = BTreeMap::<Poly, Vec<_>>::new();
        for part in parts {
            self.budget.spend(1 + part.top.work())?;
            by_denominator.entry(part.bottom).or_default().extend_from_slice(part.top.terms());
        }
        let mut groups = by_denominator.into_iter().map(|(bottom, terms)| (Poly::from_terms(terms), bottom));
        let (mut top, mut bottom) = groups.next().unwrap_or((Poly::zero(), Poly::one()));
        for (other_top, other_bottom) in groups {
            let (ours, theirs) = self.without_common_factor(bottom.clone(), other_bottom)?;
            top = top.mul(&theirs, self.budget)?.add(&other_top.mul(&ours, self.budget)?);
            bottom = bottom.mul(&theirs, self.budget)?;
        }
        self.quotient(top, bottom)
    }

    pub fn product(&self, mut factors: Vec<Fraction>) -> Result<Fraction> {
        if factors.len() > 2 && !factors.iter().any(Fraction::is_zero) {
            // Factors with no variable in common multiply their lengths, so too long a product shows in advance.
            let mut seen = BTreeSet::new();
            let unrelated = factors.iter().filter(|factor| factor.top.variables().iter().all(|var| seen.insert(*var)));
            let (terms, powers) = unrelated.fold((1.0, 0.0), |(terms, powers), Fraction { top, .. }| {
                let own: usize = top.terms().iter().map(|term| term.0.powers().len()).sum();
                (terms * top.len() as f64, powers + own as f64 / top.len() as f64)
            });
            if terms > limits::EXPANSION_TERMS as f64 {
                return Err(limits::expansion_too_large());
            }
            if !self.budget.has_room_for(Poly::working_bytes(terms, powers, 0.0)) {
                return Err(limits::too_much_memory());
            }
        }
        // Pair by pair, or a long product of names would take quadratic time.
        while factors.len() > 1 {
            let paired = factors
                .chunks(2)
                .map(|pair| pair.get(1).map_or_else(|| Ok(pair[0].clone()), |b| self.mul(&pair[0], b)));
            factors = paired.collect::<Result<_>>()?;
        }
        Ok(factors.pop().unwrap_or_else(|| Rational::ONE.into()))
    }

    pub fn sub(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.sum([a.clone(), b.neg()])
    }

    pub fn mul(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.quotient(a.top.checked_mul(&b.top, self.budget)?, a.bottom.checked_mul(&b.bottom, self.budget)?)
    }

    pub fn div(&self, a: &Fraction, b: &Fraction) -> Result<Fraction> {
        self.mul(a, &Fraction { top: b.bottom.clone(), bottom: b.top.clone() })
    }

    pub fn pow(&self, base: &Fraction, exponent: u32) -> Result<Fraction> {
        // Relations keep a power of `1 + sqrt(2)` short, but only if they are applied on the way.
        let has_relations = || base.top.variables().iter().any(|var| self.atom(*var).relation.is_some());
        if exponent > 16 && base.top.len() > 1 && has_relations() && self.is_constant(&base.top) {
            let half = self.pow(base, exponent / 2)?;
            let even = self.mul(&half, &half)?;
            return if exponent.is_multiple_of(2) { Ok(even) } else { self.mul(&even, base) };
        }
        self.quotient(base.top.checked_pow(exponent, self.budget)?, base.bottom.checked_pow(exponent, self.budget)?)
    }

    pub fn is_constant(&self, poly: &Poly) -> bool {
        poly.variables().iter().all(|var| self.atom(*var).is_constant())
    }

    pub fn quotient(&self, mut top: Poly, mut bottom: Poly) -> Result<Fraction> {
        if let [(monomial, _)] = bottom.clone().terms() {
            for &(var, exponent) in monomial.powers().iter().filter(|(var, _)| self.is_root_of_number(*var)) {
                let period = self.atom(var).period().map_or(1, |(period, _)| period);
                let complement = Poly::var_power(var, period - exponent % period);
                (top, bottom) = (top.mul(&complement, self.budget)?, bottom.mul(&complement, self.budget)?);
            }
        }
        // A relation brings in only earlier atoms, so one pass from the last atom down applies them all.
        let mut end = Var::MAX;
        while let Some(var) = self.last_related_var([&top, &bottom], end) {
            let stays_below = self.form == Form::Expanded && !self.is_root_of_number(var);
            let (reduced, divisor) = self.reduce(top, var, if stays_below { bottom.degree_in(var) } else { 0 })?;
            let (below, multiplier) = if stays_below { (bottom, Poly::one()) } else { self.reduce(bottom, var, 0)? };
            (top, bottom) = (reduced.mul(&multiplier, self.budget)?, below.mul(&divisor, self.budget)?);
            end = var;
        }
        match bottom.as_constant() {
            Some(value) if value.is_zero() => Err(Error::undefined("division by zero")),
            Some(value) if value.is_one() => Ok(Fraction { top, bottom }),
            _ => {
                let (top, bottom) = self.without_common_factor(top, bottom)?;
                let (content, bottom) = bottom.primitive();
                Ok(Fraction { top: top.scale(&content.recip()), bottom })
            }
        }
    }

    pub fn without_common_factor(&self, a: Poly, b: Poly) -> Result<(Poly, Poly)> {
        if b.as_constant().is_some() {
            return Ok((a, b));
        }
        let common = a.gcd(&b, self.budget)?;
        if common.as_constant().is_some() {
            return Ok((a, b));
        }
        Ok((a.cofactor(&common, self.budget)?, b.cofactor(&common, self.budget)?))
    }

    pub(super) fn is_root_of_number(&self, var: Var) -> bool {
        self.atom(var).period().is_some_and(|(_, value)| value.as_rational().is_some())
    }

    fn last_related_var(&self, polys: [&Poly; 2], end: Var) -> Option<Var> {
        let powers = polys.into_iter().flat_map(Poly::terms).flat_map(|(monomial, _)| monomial.powers());
        powers.map(|(var, _)| *var).filter(|var| *var < end && self.atom(*var).relation.is_some()).max()
    }

    /// Lowers the powers of `var` beyond the first `spared` by its relation. Gives a numerator and a denominator.
    pub(super) fn reduce(&self, poly: Poly, var: Var, spared: u32) -> Result<(Poly, Poly)> {
        let (period, value) = self.atom(var).period().expect("the atom has a relation");
        let turns = |exponent: u32| exponent.saturating_sub(spared) / period;
        let most = turns(poly.degree_in(var));
        if most == 0 {
            return Ok((poly, Poly::constant(Rational::ONE)));
        }
        let mut terms = Vec::new();
        for (exponent, coefficient) in poly.coefficients_in(var) {
            let turns = turns(exponent);
            let factors = [
                Poly::var_power(var, exponent - turns * period),
                value.top.checked_pow(turns, self.budget)?,
                value.bottom.checked_pow(most - turns, self.budget)?,
            ];
            let part = factors.iter().try_fold(coefficient, |part, factor| part.checked_mul(factor, self.budget))?;
            terms.extend_from_slice(part.terms());
        }
        Ok((Poly::from_terms(terms), value.bottom.checked_pow(most, self.budget)?))
    }
}
