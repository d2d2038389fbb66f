//! Algebra with roots: conjugates, inverses, and radicands as powers of their roots.

use super::product::{Factor, Product, is_sum};
use super::{Ring, Worked};
use crate::poly::{Poly, Var};
use crate::work::Spent;

/// An inverse doubles in length with each root that it clears.
const MOST_ROOTS_CLEARED: usize = 3;

impl Ring<'_, '_> {
    /// A polynomial as `a + b*t`, where `t` is its outermost square root.
    pub(super) fn split_at_root(&self, poly: &Poly) -> Option<(Poly, Poly, Var)> {
        let roots =
            poly.variables().into_iter().filter(|atom| self.root_of(*atom).is_some_and(|(index, _)| *index == 2));
        let root = roots.max_by_key(|atom| self.graph.profile(self.class_of(*atom)).weight)?;
        let coefficients = poly.coefficients_in(root);
        let part = |degree| {
            coefficients.iter().find(|(other, _)| *other == degree).map_or_else(Poly::zero, |(_, part)| part.clone())
        };
        (coefficients[0].0 == 1).then(|| (part(0), part(1), root))
    }

    /// A product with its roots reduced. It fails where a radicand brings a denominator.
    pub(super) fn reduced_product(&self, a: &Poly, b: &Poly) -> Worked<Poly> {
        let mut product = a.mul(b, &self.budget)?;
        // What is taken out along the way may hold roots too.
        loop {
            let (outside, poly) = self.with_roots_reduced(product)?;
            let outside = self.with_whole_roots(outside)?;
            if outside == Product::one() {
                return Ok(poly);
            } else if outside.divides() {
                return Err(Spent);
            }
            product = poly.mul(&self.multiplied_out(&outside)?, &self.budget)?;
        }
    }

    pub(super) fn conjugate(&self, poly: &Poly) -> Worked<Option<Poly>> {
        let Some((a, b, root)) = self.split_at_root(poly) else { return Ok(None) };
        Ok(Some(a.sub(&b.mul(&Poly::var(root), &self.budget)?)))
    }

    /// Finds `t*(x + t)` in `x*t + r`, where `t` is the root of `r`.
    pub(super) fn with_root_pulled_out(&self, poly: Poly) -> Worked<(Product, Poly)> {
        let is_root_of_sum = |atom: Var| {
            self.root_of(atom).is_some_and(|(_, radicand)| matches!(radicand.factors[..], [(Factor::Sum(_), 1)]))
        };
        if poly.terms().iter().any(|(monomial, _)| monomial.powers().iter().any(|(atom, _)| is_root_of_sum(*atom)))
            && let Some((a, b, root)) =
                self.split_at_root(&poly).filter(|(a, _, root)| !a.is_zero() && is_root_of_sum(*root))
            && let Some((_, radicand)) = self.root_of(root)
            && let Some(quotient) = a.div_exact(&self.multiplied_out(radicand)?, &self.budget)?
        {
            return Ok((Product::of(Factor::Atom(root), 1), b.add(&quotient.mul(&Poly::var(root), &self.budget)?)));
        }
        Ok((Product::one(), poly))
    }

    /// Finds `sqrt(a) - b` in `a - b^2`, which is its product with its conjugate.
    pub(super) fn with_norms_cancelled(&mut self, mut product: Product) -> Worked<Product> {
        for (sum, _) in product.clone().sums().filter(|(_, exponent)| *exponent < 0) {
            let poly = self.poly(sum);
            let has_root = poly
                .terms()
                .iter()
                .any(|(monomial, _)| monomial.powers().iter().any(|(atom, _)| self.root_of(*atom).is_some()));
            if !has_root || product.sums().all(|(_, exponent)| exponent < 0) {
                continue;
            }
            let Some(conjugate) = self.conjugate(&poly)? else { continue };
            let (outside, norm) = self.with_roots_reduced(poly.mul(&conjugate, &self.budget)?)?;
            let norm = self.factored(&norm)?.times(&outside)?;
            if norm.sums().next().is_none() {
                continue;
            }
            let option = product
                .times(&Product::of(Factor::Sum(sum), 1))?
                .times(&self.factored(&conjugate)?)?
                .times(&norm.pow(-1)?)?;
            // The conjugate may be zero, so all of the norm must cancel.
            if norm.factors.iter().all(|(factor, exponent)| *exponent < 0 || product.exponent(*factor) >= *exponent) {
                product = option;
            }
        }
        Ok(product)
    }

    /// The inverse of a sum of square roots of numbers, as another such sum.
    pub(super) fn rationalised_inverse(&mut self, poly: &Poly) -> Worked<Option<Product>> {
        let is_root_of_number = |atom: &Var| {
            self.root_of(*atom).is_some_and(|(index, radicand)| *index == 2 && radicand.factors.is_empty())
        };
        let mut powers = poly.terms().iter().flat_map(|(monomial, _)| monomial.powers());
        if !powers.all(|(atom, _)| is_root_of_number(atom)) || poly.variables().len() > MOST_ROOTS_CLEARED {
            return Ok(None);
        }
        let (mut top, mut bottom) = (Poly::one(), poly.clone());
        while let Some(conjugate) = self.conjugate(&bottom)? {
            (top, bottom) = (self.reduced_product(&top, &conjugate)?, self.reduced_product(&bottom, &conjugate)?);
        }
        let Some(norm) = bottom.as_constant().filter(|norm| !norm.is_zero()) else { return Ok(None) };
        self.factored(&top.scale(&norm.recip())).map(Some)
    }

    /// The product factored again with `x` as `sqrt(x)^2`, which finds `sqrt(x) - 1` in `x - 1`.
    pub(super) fn with_roots_lifted(&mut self, product: &Product) -> Worked<Option<Product>> {
        let polys: Vec<_> = product.sums().map(|(sum, exponent)| (self.poly(sum), exponent)).collect();
        let occurs = |atom: Var| polys.iter().any(|(poly, _)| poly.degree_in(atom) > 0);
        let mut powers = polys.iter().flat_map(|(poly, _)| poly.terms()).flat_map(|(monomial, _)| monomial.powers());
        let found = powers.find_map(|(root, _)| match self.root_of(*root)? {
            (index, Product { unit, factors }) if unit.is_one() => match factors[..] {
                [(Factor::Atom(radicand), 1)] if occurs(radicand) => {
                    Some((radicand, Product::of(Factor::Atom(*root), *index as i32)))
                }
                _ => None,
            },
            _ => None,
        });
        let Some((radicand, power)) = found else { return Ok(None) };
        let mut lifted = product.without(is_sum);
        for (poly, exponent) in polys {
            let (outside, poly) = self.substituted(&poly, radicand, 1, &power)?;
            lifted = lifted.times(&self.factored(&poly)?.times(&outside)?.pow(exponent)?)?;
        }
        Ok(Some(self.with_roots_lifted(&lifted)?.unwrap_or(lifted)))
    }
}
