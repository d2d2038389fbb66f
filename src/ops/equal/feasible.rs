//! Finds that nothing meets a case, by Fourier and Motzkin's elimination with each monomial as an unknown of its own.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::tower::{Halt, Kind, Step, Tower};
use crate::eval::{self, Ball};
use crate::expr::Rational;
use crate::poly::{Monomial, Poly, Var};

/// With more inequalities than this, the case is taken to be possible.
const MOST_ROWS: usize = 300;

/// A polynomial that is not negative, and whether it is even positive.
type Row = (Poly, bool);

impl Tower<'_> {
    /// Halts with [`Halt::Empty`] if the facts are seen to contradict each other.
    pub fn check_facts(&self) -> Step<()> {
        let (mut rows, mut zeros) = (Vec::new(), Vec::new());
        for (poly, sign) in &self.facts {
            let poly = self.reduced(poly.clone())?;
            match sign {
                Ordering::Greater => rows.push((poly, true)),
                Ordering::Less => rows.push((poly.neg(), true)),
                Ordering::Equal => zeros.extend(Some(poly).filter(|poly| !poly.is_zero())),
            }
        }
        // A relation may show only in a square, as that of a cosine does.
        for (poly, _) in &rows {
            let square = self.times(poly, poly)?;
            for zero in &zeros {
                square.div_exact(zero, self.budget)?.map_or(Ok(()), |_| Err(Halt::Empty))?;
            }
            if square.is_zero() {
                return Err(Halt::Empty);
            }
        }
        let stated = rows.len();
        rows.extend(zeros.into_iter().flat_map(|zero| [(zero.neg(), false), (zero, false)]));
        let mut monomials: BTreeSet<Monomial> =
            rows.iter().flat_map(|(poly, _)| poly.terms()).map(|(monomial, _)| monomial.clone()).collect();
        let is_related = |(var, _): &(Var, u32)| self.atom(*var).relation.is_some();
        if monomials.iter().any(|monomial| monomial.total_degree() > 1 || monomial.powers().iter().any(is_related)) {
            let atoms: Vec<_> = monomials.iter().flat_map(Monomial::powers).map(|(var, _)| (*var, 1)).collect();
            monomials.extend(atoms.into_iter().map(|atom| Monomial::from_powers([atom])).chain([Monomial::one()]));
            for (first, second) in (0..stated).flat_map(|first| (0..=first).map(move |second| (first, second))) {
                let product = self.times(&rows[first].0, &rows[second].0)?;
                if product.terms().iter().all(|(monomial, _)| monomials.contains(monomial)) {
                    rows.push((product, true));
                }
            }
        }
        rows.extend(monomials.iter().filter(|monomial| !monomial.is_one()).flat_map(|monomial| self.bounds(monomial)));
        self.eliminate(rows)
    }

    /// What holds of a monomial in every case.
    fn bounds(&self, monomial: &Monomial) -> Vec<Row> {
        let (poly, powers) = (Poly::term(monomial.clone(), Rational::ONE), monomial.powers());
        let between = |[low, high]: [Rational; 2]| {
            vec![(poly.sub(&Poly::constant(low)), false), (Poly::constant(high).sub(&poly), false)]
        };
        if self.is_constant(&poly) {
            let ball = eval::values_on(&self.write_poly(&poly), &Ball::integer(0, 64), self.budget).ok().flatten();
            let is_moderate = |ball: &Ball| ball.top().abs() < 1000 && ball.radius_top() > -1000;
            return ball.filter(is_moderate).map_or_else(Vec::new, |ball| between(ball.bounds()));
        }
        let is_wave = powers.iter().all(|(var, _)| matches!(self.atom(*var).kind, Kind::Sine(..) | Kind::Cosine));
        let mut rows = if is_wave { between([Rational::MINUS_ONE, Rational::ONE]) } else { Vec::new() };
        if powers.iter().all(|(var, exponent)| exponent % 2 == 0 || self.is_positive(*var)) {
            rows.push((poly, powers.iter().all(|(var, _)| self.is_positive(*var))));
        }
        rows
    }

    fn eliminate(&self, mut rows: Vec<Row>) -> Step<()> {
        let leading = |(poly, _): &Row| poly.terms()[0].clone();
        while rows.len() <= MOST_ROWS {
            let is_false = |(poly, is_strict): &Row| {
                poly.as_constant().is_some_and(|value| value.is_negative() || (value.is_zero() && *is_strict))
            };
            if rows.iter().any(is_false) {
                return Err(Halt::Empty);
            }
            rows.retain(|(poly, _)| poly.as_constant().is_none());
            for row in &mut rows {
                self.budget.spend(2 * row.0.work())?;
                row.0 = row.0.scale(&leading(row).1.abs().recip());
            }
            rows.sort();
            rows.dedup();
            let Some(highest) = rows.iter().map(|row| leading(row).0).max() else { break };
            let (with, without): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| leading(row).0 == highest);
            let (lower, upper): (Vec<_>, Vec<_>) = with.into_iter().partition(|row| leading(row).1.is_positive());
            rows = without;
            let pairs = lower.iter().flat_map(|a| upper.iter().map(move |b| (a.0.add(&b.0), a.1 || b.1)));
            rows.extend(pairs.take(MOST_ROWS + 1));
        }
        Ok(())
    }
}
