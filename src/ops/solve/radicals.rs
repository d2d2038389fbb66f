//! Clearing a root or an absolute value out of a polynomial.

use super::{Candidate, Solver, equals_zero};
use crate::Error;
use crate::algebra::Ring;
use crate::error::Result;
use crate::expr::{Rational, Relation};
use crate::poly::{Poly, Var};

const HIGHEST_INDEX: u32 = 12;

impl Solver<'_> {
    pub(super) fn without_radical(&mut self, ring: &Ring, factor: &Poly, var: Var) -> Result<Vec<Candidate>> {
        let radical = ring.write_poly(&Poly::var(var));
        let too_high = || Error::unsupported(format!("cannot clear {radical:.60}: the root's index is above 12"));
        let cleared = norm(ring, factor, var)?.ok_or_else(too_high)?;
        let is_square = ring.atom(var).period().is_some_and(|(period, _)| period == 2);
        let is_odd = ring.atom(var).period().is_some_and(|(period, _)| period % 2 == 1);
        // Once `a^2 = (b*t)^2` and `t >= 0`, `a + b*t` is zero just where `a` and `b` are not of one sign.
        let condition = match &factor.coefficients_in(var)[..] {
            [(1, b), (0, a)] if is_square && !ring.complex => Some(match b.as_constant() {
                Some(b) => (ring.write_poly(&a.scale(&-&b.recip())), Relation::GreaterOrEqual),
                None => (ring.write_poly(&a.neg()) * ring.write_poly(b), Relation::GreaterOrEqual),
            }),
            // An odd power loses no sign.
            [(1, _), (0, _)] if is_odd && !ring.complex => None,
            _ => Some((ring.write_poly(factor), Relation::Equal)),
        };
        let cleared = if ring.leads_with_minus(&cleared) { cleared.neg() } else { cleared };
        let words = format!("isolate {radical} and {}", if is_square { "square" } else { "raise to its index" });
        self.note(&words, || equals_zero(ring.write_poly(&cleared)));
        let candidates = self.deeper(|solver| solver.zeros(ring, &cleared))?;
        let checked = |mut candidate: Candidate| {
            candidate.conditions.extend(condition.clone());
            Candidate { multiplicity: None, ..candidate }
        };
        Ok(candidates.into_iter().map(checked).collect())
    }
}

/// The product of a polynomial's values at all the conjugates of an atom, without denominators.
/// There is none if the atom has no relation, or one of too high a degree.
pub fn norm(ring: &Ring, poly: &Poly, var: Var) -> Result<Option<Poly>> {
    let Some((period, value)) = ring.atom(var).period().filter(|(period, _)| *period <= HIGHEST_INDEX) else {
        return Ok(None);
    };
    // It is the determinant of multiplying by the polynomial, on the atom's powers below its period.
    let (size, budget) = (period as usize, ring.budget);
    let mut rows = vec![vec![Poly::zero(); size]; size];
    for (exponent, coefficient) in poly.coefficients_in(var) {
        for (shift, row) in rows.iter_mut().enumerate() {
            let column = shift + exponent as usize;
            let scale = match (column >= size, shift) {
                (true, _) => &value.top,
                (false, 0) => &Poly::one(),
                (false, _) => &value.bottom,
            };
            row[column % size] = coefficient.mul(scale, budget)?;
        }
    }
    // Bareiss's elimination, in which every division is exact. The sign is of no account.
    let mut previous = Poly::constant(Rational::ONE);
    for column in 0..size {
        let Some(place) = rows.iter().position(|row| !row[column].is_zero()) else { return Ok(Some(Poly::zero())) };
        let pivot = rows.swap_remove(place);
        for row in &mut rows {
            for later in column + 1..size {
                let minor = row[later].mul(&pivot[column], budget)?.sub(&row[column].mul(&pivot[later], budget)?);
                row[later] = minor.cofactor(&previous, budget)?;
            }
        }
        previous = pivot[column].clone();
    }
    Ok(Some(ring.quotient(previous, Poly::one())?.top))
}
