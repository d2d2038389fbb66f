//! Square and cube roots of sums that hold roots themselves.

use egg::Id;

use super::product::{Factor, Product};
use super::{Ring, Worked};
use crate::engine::graph::node::{Head, Node};
use crate::expr::{Function, Rational};
use crate::poly::{Poly, Var};
use crate::work::Spent;

impl Ring<'_, '_> {
    /// A nested root of numbers, denested or as a multiple of an earlier one: `sqrt(2 - sqrt(2))` as
    /// `(sqrt(2) - 1)*sqrt(2 + sqrt(2))`. As an atom of its own it would never cancel.
    pub(super) fn by_like_root(&mut self, root: Id, index: u32, radicand: &Product) -> Option<Product> {
        if index > 3 || !self.is_nested_root(root, radicand) {
            return None;
        }
        let mut known = vec![(Product::one(), Product::one())];
        for atom in 0..self.algebra.atoms.len() as Var {
            let Some((_, power)) = self.root_of(atom).filter(|(other, _)| *other == index) else { continue };
            if self.graph.same(self.class_of(atom), root) {
                return None;
            }
            if self.is_nested_root(self.class_of(atom), power) {
                known.push((Product::of(Factor::Atom(atom), 1), power.clone()));
            }
        }
        known.into_iter().find_map(|(other, power)| {
            let scale = self.with_share_for(root, |ring| ring.root_of_ratio(index, radicand, &power)).ok()??;
            scale.times(&other).ok()
        })
    }

    fn is_nested_root(&self, root: Id, radicand: &Product) -> bool {
        let facts = self.graph.facts(root);
        self.graph.profile(root).is_constant() && facts.real && facts.range.is_positive() && radicand.sums().count() > 0
    }

    /// The positive root of a quotient, if it denests.
    fn root_of_ratio(&mut self, index: u32, top: &Product, bottom: &Product) -> Worked<Option<Product>> {
        let inverse = self.whole_power(bottom, -1)?;
        if top.divides() || inverse.divides() {
            return Ok(None);
        }
        let ratio = self.reduced_product(&self.multiplied_out(top)?, &self.multiplied_out(&inverse)?)?;
        let Some(root) = self.unnested_root(index, &ratio)? else { return Ok(None) };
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
            && let Some(root) = self.unnested_root(index as u32, &poly)?
        {
            let root = self.write_terms(&root, &Product::one())?;
            let root = if index == 2 { self.graph.build(Node::new(Head::Call(Function::Abs), [root])) } else { root };
            self.results.push(self.graph.raised(root, &count));
        }
        Ok(())
    }

    fn unnested_root(&mut self, index: u32, poly: &Poly) -> Worked<Option<Poly>> {
        if index == 2 { self.square_root(poly) } else { self.cube_root(poly) }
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
}
