//! Zeros that the relations do not show: among algebraic numbers, among logarithms, and among angles.

use std::collections::{BTreeMap, BTreeSet};

use super::tower::{I, Kind, PI, Quotient, Step, Tower};
use crate::eval::{self, Ball};
use crate::expr::Rational;
use crate::limits::recurse;
use crate::poly::{Monomial, Poly, Var};

/// No algebraic number is worked out to more bits.
const MOST_BITS: u64 = 200_000;

/// The coefficients of a polynomial in the atoms that are not `inner`, each with its monomial.
fn grouped(poly: &Poly, is_inner: impl Fn(Var) -> bool) -> Vec<(Monomial, Poly)> {
    let mut groups = BTreeMap::<Monomial, Vec<_>>::new();
    for (monomial, coefficient) in poly.terms() {
        let (inner, outer): (Vec<_>, Vec<_>) = monomial.powers().iter().copied().partition(|(var, _)| is_inner(*var));
        groups
            .entry(Monomial::from_powers(outer))
            .or_default()
            .push((Monomial::from_powers(inner), coefficient.clone()));
    }
    groups.into_iter().map(|(outer, terms)| (outer, Poly::from_terms(terms))).collect()
}

impl Tower<'_> {
    /// Whether a polynomial is proved zero.
    pub fn vanishes(&mut self, poly: &Poly) -> Step<bool> {
        let poly = self.reduced(poly.clone())?;
        let sizes = self.conjugate_sizes();
        let mut rest = Poly::zero();
        for (outer, number) in grouped(&poly, |var| sizes[var as usize].is_some()) {
            if !self.is_algebraic_zero(&number.primitive().1, &sizes)? {
                rest = rest.add(&number.mul(&Poly::term(outer, Rational::ONE), self.budget)?);
            }
        }
        let is_inverse = |var| var == PI || matches!(self.atom(var).kind, Kind::Ln(_) | Kind::Atan(_));
        for (_, sum) in grouped(&rest, is_inverse) {
            if !recurse(|| self.inverses_cancel(&sum))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// For each atom that is an algebraic integer, a power of two that none of its conjugates exceeds.
    fn conjugate_sizes(&self) -> Vec<Option<u64>> {
        let mut sizes = Vec::new();
        for (var, atom) in self.atoms.iter().enumerate() {
            sizes.push(match &atom.kind {
                _ if var as Var == I => Some(0),
                Kind::Chord(_) => Some(1),
                Kind::Root(radicand, index) => {
                    conjugate_size(radicand, &sizes).map(|size| size.div_ceil((*index).into()))
                }
                _ => None,
            });
        }
        sizes
    }

    /// The conjugates of an algebraic integer multiply to a whole number. So unless it is zero, it is no smaller than
    /// one over the product of the others.
    fn is_algebraic_zero(&self, number: &Poly, sizes: &[Option<u64>]) -> Step<bool> {
        let (Some(size), 2..) = (conjugate_size(number, sizes), number.len()) else { return Ok(false) };
        let (written, margin) = (self.write_poly(number), size.saturating_add(64));
        let is_below = |bits: u64| {
            bits.saturating_add(margin) <= MOST_BITS
                && {
                    let origin = Ball::integer(0, (bits + bits / 8 + 2 * margin) as usize);
                    matches!(eval::size_within(&written, &origin, &origin, self.budget), Ok(Some(top)) if top < -(bits as i64))
                }
        };
        Ok(is_below(32) && is_below(self.degree(number)?.saturating_mul(size)))
    }

    /// No less than the degree of the field that the atoms of an algebraic number generate.
    fn degree(&self, number: &Poly) -> Step<u64> {
        let (mut pending, mut seen, mut degree) = (number.variables(), BTreeSet::new(), 1u64);
        while let Some(var) = pending.pop() {
            if seen.insert(var) {
                let Some((power, value)) = &self.atom(var).relation else { return Ok(u64::MAX) };
                degree = degree.saturating_mul((*power).into());
                pending.extend(self.reduced(value.clone())?.variables());
            }
        }
        Ok(degree)
    }

    /// Whether a sum of multiples of logarithms, arc tangents and pi is zero.
    fn inverses_cancel(&mut self, sum: &Poly) -> Step<bool> {
        let (mut logarithms, mut angles, mut half_turns) = (Vec::new(), Vec::new(), Rational::ZERO);
        for (monomial, count) in sum.terms() {
            let &[(var, 1)] = monomial.powers() else { return Ok(false) };
            match &self.atom(var).kind {
                Kind::Ln(argument) => logarithms.push((argument.clone(), count.clone())),
                Kind::Atan(_) => angles.push((var, count.clone())),
                _ => half_turns = count.clone(),
            }
        }
        if let Some(common) = make_whole(&mut angles) {
            if !self.angles_cancel(&angles, &(&half_turns / &common))? {
                return Ok(false);
            }
        } else if !half_turns.is_zero() {
            return Ok(false);
        }
        if make_whole(&mut logarithms).is_none() {
            return Ok(true);
        }
        let mut product = Quotient::from(Rational::ONE);
        for (argument, count) in logarithms {
            product = self.mul(&product, &self.whole_power(&argument.into(), &count)?)?;
        }
        let gap = product.top.sub(&product.bottom);
        Ok(self.vanishes(&gap)? || self.sign_of_poly(&gap)?.is_eq())
    }
}

/// Divides the multiples by their greatest common divisor, and gives that.
fn make_whole<T>(multiples: &mut [(T, Rational)]) -> Option<Rational> {
    let common = multiples.iter().map(|(_, count)| count.abs()).reduce(|a, b| a.gcd(&b))?;
    multiples.iter_mut().for_each(|(_, count)| *count = &*count / &common);
    Some(common)
}

/// As [`Tower::conjugate_sizes`], for a polynomial. There is none unless it is an algebraic integer by its form.
fn conjugate_size(poly: &Poly, sizes: &[Option<u64>]) -> Option<u64> {
    let mut largest = 0;
    for (monomial, coefficient) in poly.terms() {
        let own = coefficient.is_integer().then(|| coefficient.bits())?;
        let size = monomial.powers().iter().try_fold(own, |size, &(var, exponent)| {
            size.checked_add(sizes.get(var as usize).copied()??.checked_mul(exponent.into())?)
        })?;
        largest = largest.max(size);
    }
    largest.checked_add(poly.len().next_power_of_two().ilog2().into())
}
