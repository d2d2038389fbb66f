//! Adding products up, with roots reduced, and factoring the result.

use std::rc::Rc;

use super::product::{Factor, Product};
use super::{Ring, Worked};
use crate::expr::Rational;
use crate::poly::{Monomial, Poly, Var};
use crate::work::Spent;

/// Once its polynomials have taken so much memory, the ring leaves further sums as atoms.
const MOST_KEPT_BYTES: u64 = crate::limits::MEMORY_BYTES / 16;
/// About twelve digits.
const FITTED_BITS: u64 = 40;

impl Ring<'_, '_> {
    /// A sum, factored.
    pub(super) fn add(&mut self, terms: &[Product]) -> Worked<Product> {
        let (common, poly) = self.over_common_factor(terms)?;
        let (outside, poly) = self.with_roots_reduced(poly)?;
        let (root, poly) = self.with_root_pulled_out(poly)?;
        let factored = self.factored(&poly)?.times(&root)?;
        self.with_whole_roots(common.times(&outside)?.times(&factored)?)
    }

    pub(super) fn multiply(&self, factors: &[Product]) -> Worked<Product> {
        let product = factors.iter().try_fold(Product::one(), |product, factor| {
            self.budget.spend(product.unit.work() + product.factors.len() as u64 / 4)?;
            product.times(factor)
        });
        self.with_whole_roots(product?)
    }

    /// The lowest power of each factor among the terms, and the polynomial that remains.
    pub(super) fn over_common_factor(&self, terms: &[Product]) -> Worked<(Product, Poly)> {
        let terms = || terms.iter().filter(|term| !term.unit.is_zero());
        let mut powers: Vec<(Factor, i32)> = terms().flat_map(|term| term.factors.iter().copied()).collect();
        self.budget.spend(1 + powers.len() as u64)?;
        powers.sort_unstable();
        let count = terms().count();
        let lowest = powers.chunk_by(|a, b| a.0 == b.0).filter(|uses| uses[0].1 < 0 || uses.len() == count);
        let common = Product { unit: Rational::ONE, factors: lowest.map(|uses| uses[0]).collect() };
        let divisor = common.pow(-1)?;
        let mut total = Vec::with_capacity(count);
        for term in terms() {
            self.budget.spend(2 + divisor.factors.len() as u64)?;
            let term = term.times(&divisor)?;
            if term.sums().next().is_none() {
                total.push((atoms_of(&term), term.unit));
            } else {
                total.extend_from_slice(self.multiplied_out(&term)?.terms());
            }
        }
        self.budget.spend(total.iter().map(|(_, coefficient)| coefficient.work()).sum())?;
        Ok((common, Poly::from_terms(total)))
    }

    /// The product must have no negative exponent.
    pub(super) fn multiplied_out(&self, product: &Product) -> Worked<Poly> {
        let mut poly = Poly::term(atoms_of(product), product.unit.clone());
        for (sum, exponent) in product.sums() {
            let sum = self.poly(sum);
            poly = if exponent == 1 {
                poly.mul(&sum, &self.budget)?
            } else {
                poly.mul(&sum.pow(exponent as u32, &self.budget)?, &self.budget)?
            };
        }
        Ok(poly)
    }

    /// Replaces whole powers of roots by their radicands, which may bring denominators.
    pub(super) fn with_roots_reduced(&self, mut poly: Poly) -> Worked<(Product, Poly)> {
        let mut outside = Product::one();
        loop {
            let powers = poly.terms().iter().flat_map(|(monomial, _)| monomial.powers());
            let reducible =
                powers.filter(|(atom, degree)| self.root_of(*atom).is_some_and(|(index, _)| degree >= index));
            let Some((atom, (index, radicand))) =
                reducible.map(|(atom, _)| *atom).max().and_then(|atom| Some((atom, self.root_of(atom)?)))
            else {
                return Ok((outside, poly));
            };
            let (common, reduced) = self.substituted(&poly, atom, *index, radicand)?;
            (outside, poly) = (outside.times(&common)?, reduced);
        }
    }

    /// The polynomial with `value` for each `power`th power of an atom.
    pub(super) fn substituted(&self, poly: &Poly, atom: Var, power: u32, value: &Product) -> Worked<(Product, Poly)> {
        self.budget.spend(4 * poly.len() as u64)?;
        let replace = |(monomial, coefficient): &(Monomial, Rational)| {
            let term = Product::of_term(monomial, coefficient.clone())?;
            with_power_replaced(&term, atom, term.exponent(Factor::Atom(atom)) / power as i32, power, value)
        };
        self.over_common_factor(&poly.terms().iter().map(replace).collect::<Worked<Vec<_>>>()?)
    }

    /// Leaves each root with an exponent smaller than its index.
    pub(super) fn with_whole_roots(&self, mut product: Product) -> Worked<Product> {
        loop {
            let excess = product.atoms().find_map(|(atom, exponent)| {
                let (index, radicand) = self.root_of(atom)?;
                Some((atom, whole_times(exponent.into(), (*index).into(), radicand) as i32, *index, radicand))
                    .filter(|(_, times, ..)| *times != 0)
            });
            let Some((atom, times, index, radicand)) = excess else { return Ok(product) };
            self.budget.spend(4)?;
            product = with_power_replaced(&product, atom, times, index, radicand)?;
        }
    }

    pub(super) fn factored(&mut self, poly: &Poly) -> Worked<Product> {
        if poly.len() < 2 {
            return self.whole(poly.clone());
        }
        if self.is_fitted(poly) {
            let leading = &poly.terms()[0].1;
            return self.whole(poly.scale(&leading.recip()))?.times(&Product::number(leading.clone()));
        }
        // A polynomial that is too hard to factor is still worth having whole.
        let (unit, factors) = match self.budget.share(self.budget.left() * 3 / 4, |budget| poly.factor(budget)) {
            Ok(factored) => (factored.unit, factored.factors),
            Err(_) => {
                let (unit, primitive) = poly.primitive();
                (unit, vec![(primitive, 1)])
            }
        };
        factors.into_iter().try_fold(Product::number(unit), |product, (factor, count)| {
            product.times(&self.whole(factor)?.pow(count as i32)?)
        })
    }

    /// Whether it has long coefficients that will be rounded. Such a polynomial has factors only by a rare chance.
    pub(super) fn is_fitted(&self, poly: &Poly) -> bool {
        self.graph.mode().rounding.is_some()
            && poly.terms().iter().any(|(_, coefficient)| !coefficient.is_integer() && coefficient.bits() > FITTED_BITS)
    }

    /// A polynomial as one factor.
    pub(super) fn whole(&mut self, poly: Poly) -> Worked<Product> {
        match poly.terms() {
            [] => return Ok(Product::number(Rational::ZERO)),
            [(monomial, coefficient)] => return Product::of_term(monomial, coefficient.clone()),
            _ => {}
        }
        let algebra = &mut *self.algebra;
        algebra.bytes += poly.bytes();
        if algebra.bytes > MOST_KEPT_BYTES {
            return Err(Spent);
        }
        let sum = *algebra.sum_of.entry(Rc::new(poly)).or_insert_with_key(|poly| {
            algebra.sums.push(poly.clone());
            algebra.sums.len() as u32 - 1
        });
        Ok(Product::of(Factor::Sum(sum), 1))
    }
}

/// The product with `value` put `times` over for the `power`th power of an atom.
pub fn with_power_replaced(product: &Product, atom: Var, times: i32, power: u32, value: &Product) -> Worked<Product> {
    if times == 0 {
        return Ok(product.clone());
    }
    product.times(&Product::of(Factor::Atom(atom), power as i32).pow(-times)?)?.times(&value.pow(times)?)
}

/// How many whole powers of its radicand a power of a root holds. Roots of numbers are cleared from denominators.
pub fn whole_times(exponent: i64, index: i64, radicand: &Product) -> i64 {
    if radicand.factors.is_empty() { exponent.div_euclid(index) } else { exponent / index }
}

fn atoms_of(product: &Product) -> Monomial {
    Monomial::from_powers(product.atoms().map(|(atom, exponent)| (atom, exponent as u32)))
}
