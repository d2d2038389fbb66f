//! Algebra with roots: inverses, square and cube roots of sums, and radicands as powers of their roots.

use egg::Id;

use super::product::{Factor, Product, is_sum};
use super::{Ring, Worked};
use crate::engine::graph::node::{Head, Node};
use crate::expr::{Function, Rational};
use crate::poly::{Poly, Var};
use crate::work::Spent;

/// An inverse doubles in length with each root that it clears.
const MOST_ROOTS_CLEARED: usize = 3;

impl Ring<'_, '_> {
    /// A polynomial as `a + b*t`, where `t` is its outermost square root.
    fn split_at_root(&self, poly: &Poly) -> Option<(Poly, Poly, Var)> {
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
    fn reduced_product(&self, a: &Poly, b: &Poly) -> Worked<Poly> {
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

    fn conjugate(&self, poly: &Poly) -> Worked<Option<Poly>> {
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

    /// A nested square root of numbers, denested or as a multiple of an earlier one: `sqrt(2 - sqrt(2))` as
    /// `(sqrt(2) - 1)*sqrt(2 + sqrt(2))`. As an atom of its own it would never cancel.
    pub(super) fn by_like_root(&mut self, root: Id, radicand: &Product) -> Option<Product> {
        if !self.is_nested_root(root, radicand) {
            return None;
        }
        let mut known = vec![(Product::one(), Product::one())];
        for atom in 0..self.algebra.atoms.len() as Var {
            let Some((2, square)) = self.root_of(atom) else { continue };
            if self.graph.same(self.class_of(atom), root) {
                return None;
            }
            if self.is_nested_root(self.class_of(atom), square) {
                known.push((Product::of(Factor::Atom(atom), 1), square.clone()));
            }
        }
        known.into_iter().find_map(|(other, square)| {
            let scale = self.with_share_for(root, |ring| ring.root_of_ratio(radicand, &square)).ok()??;
            scale.times(&other).ok()
        })
    }

    fn is_nested_root(&self, root: Id, radicand: &Product) -> bool {
        let facts = self.graph.facts(root);
        self.graph.profile(root).is_constant() && facts.real && facts.range.is_positive() && radicand.sums().count() > 0
    }

    /// The positive square root of a quotient, if it denests.
    fn root_of_ratio(&mut self, top: &Product, bottom: &Product) -> Worked<Option<Product>> {
        let inverse = self.whole_power(bottom, -1)?;
        if top.divides() || inverse.divides() {
            return Ok(None);
        }
        let ratio = self.reduced_product(&self.multiplied_out(top)?, &self.multiplied_out(&inverse)?)?;
        let Some(root) = self.square_root(&ratio)? else { return Ok(None) };
        for root in [root.scale(&Rational::MINUS_ONE), root] {
            let written = self.write_terms(&root, &Product::one())?;
            if self.graph.facts(written).real && self.graph.facts(written).range.is_positive() {
                return self.factored(&root).map(Some);
            }
        }
        Ok(None)
    }

    /// `sqrt(5 + 2*sqrt(6))` as `sqrt(2) + sqrt(3)`, and `cbrt(7 + 5*sqrt(2))` as `1 + sqrt(2)`.
    pub fn denest(&mut self, node: &Node) -> Worked<()> {
        let (Head::Pow, &[base, exponent]) = (&node.head, &node.args[..]) else { return Ok(()) };
        let exponent = self.graph.value(exponent).ok_or(Spent)?;
        let (count, Some(index @ (2 | 3))) = (exponent.numerator(), exponent.denominator().to_i64()) else {
            return Err(Spent);
        };
        if index == 3 && !self.graph.profile(base).is_constant() {
            return Ok(());
        }
        if self.graph.mode().complex && !(self.graph.facts(base).real && self.graph.facts(base).range.low >= 0.0) {
            return Ok(());
        }
        let radicand = self.convert(base)?;
        let (each, poly) = self.expanded(&[radicand])?;
        if each == Product::one()
            && self.split_at_root(&poly).is_some()
            && let Some(root) = if index == 2 { self.square_root(&poly)? } else { self.cube_root(&poly)? }
        {
            let root = self.write_terms(&root, &Product::one())?;
            let root = if index == 2 { self.graph.build(Node::new(Head::Call(Function::Abs), [root])) } else { root };
            self.results.push(self.graph.raised(root, &count));
        }
        Ok(())
    }

    /// The cube root of `a + b`, whose terms have rational squares, if it is `x*a + y*b` with fractions `x` and `y`.
    ///
    /// With `n^3` for `a^2 - b^2`, the cube is right if `x*(4*a^2*x^2 - 3*n)` and `y*(4*a^2*x^2 - n)` are both 1.
    fn cube_root(&mut self, poly: &Poly) -> Worked<Option<Poly>> {
        let [a, b] = poly.terms() else { return Ok(None) };
        let [a, b] = [a, b].map(|(monomial, coefficient)| Poly::term(monomial.clone(), coefficient.clone()));
        let squares = self.reduced_product(&a, &a)?.as_constant().zip(self.reduced_product(&b, &b)?.as_constant());
        let Some((square, norm)) = squares.map(|(of_a, of_b)| (&of_a * &4.into(), &of_a - &of_b)) else {
            return Ok(None);
        };
        self.budget.spend(20 * norm.work())?;
        let Some(n) = norm.abs().root(3).map(|size| if norm.is_negative() { -&size } else { size }) else {
            return Ok(None);
        };
        let cubic = Poly::var_power(0, 3).scale(&square).sub(&Poly::var(0).scale(&(&n * &3.into()))).sub(&Poly::one());
        for (factor, _) in cubic.factor(&self.budget)?.factors {
            let ([(_, slope), (_, offset)], 1) = (factor.terms(), factor.degree_in(0)) else { continue };
            let x = -&(offset / slope);
            let divisor = &(&square * &(&x * &x)) - &n;
            if !divisor.is_zero() {
                let root = a.scale(&x).add(&b.scale(&divisor.recip()));
                return Ok(
                    (self.reduced_product(&self.reduced_product(&root, &root)?, &root)? == *poly).then_some(root)
                );
            }
        }
        Ok(None)
    }

    /// A polynomial whose square is this one. It may bring roots of numbers that were not there.
    fn square_root(&mut self, poly: &Poly) -> Worked<Option<Poly>> {
        self.budget.spend(20)?;
        if let Some(root) = self.plain_square_root(poly)? {
            return Ok(Some(root));
        }
        // If a + b*t is (x + y)^2, then x^2 and y^2 are (a +- d)/2, where d^2 is a^2 - (b*t)^2.
        let (Some((a, _, root)), Some(conjugate)) = (self.split_at_root(poly), self.conjugate(poly)?) else {
            return Ok(None);
        };
        let norm = self.reduced_product(poly, &conjugate)?;
        let is_simpler = |d: &Poly| {
            d.variables().iter().all(|atom| *atom != root && (norm.degree_in(*atom) > 0 || poly.degree_in(*atom) > 0))
        };
        let Some(d) = self.square_root(&norm)?.filter(is_simpler) else { return Ok(None) };
        let Some(x) = self.square_root(&a.add(&d).scale(&Rational::HALF))? else { return Ok(None) };
        let Some(y) = self.square_root(&a.sub(&d).scale(&Rational::HALF))? else { return Ok(None) };
        for candidate in [x.add(&y), x.sub(&y)] {
            if self.reduced_product(&candidate, &candidate)? == *poly {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// The root of a positive number times a square, or times the radicand of a known root.
    fn plain_square_root(&mut self, poly: &Poly) -> Worked<Option<Poly>> {
        let mut square = self.factored(poly)?;
        let mut root = Product::one();
        let odd = |product: &Product| product.only(|_, exponent| exponent % 2 != 0).factors;
        self.budget.spend(self.algebra.atoms.len() as u64)?;
        let radicand_weight = |power| self.graph.profile(self.graph.base_and_exponent(power).0).weight;
        let is_inner = |atom: Var| radicand_weight(self.class_of(atom)) < radicand_weight(self.subject);
        let fitting = (0..self.algebra.atoms.len() as Var).find_map(|atom| match self.root_of(atom)? {
            (2, radicand) if is_inner(atom) && !radicand.factors.is_empty() && radicand.factors == odd(&square) => {
                Some((atom, radicand))
            }
            _ => None,
        });
        if let Some((atom, radicand)) = fitting {
            (square, root) = (square.times(&radicand.pow(-1)?)?, Product::of(Factor::Atom(atom), 1));
        }
        if square.unit.is_zero() {
            return Ok(Some(Poly::zero()));
        }
        if square.unit.is_negative() || !odd(&square).is_empty() {
            return Ok(None);
        }
        let number = self.graph.number(square.unit.clone());
        let halved = Product {
            unit: Rational::ONE,
            factors: square.factors.iter().map(|(factor, exponent)| (*factor, exponent / 2)).collect(),
        };
        let root = root.times(&halved)?.times(&self.rational_power(number, &Rational::HALF)?)?;
        if root.divides() { Ok(None) } else { self.multiplied_out(&root).map(Some) }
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
        Ok(Some(lifted))
    }
}
