//! The polynomial procedures: the forms of a class that are worth proposing.

use egg::Id;

use super::product::{Factor, Product, is_dividing_sum, is_multiplying_sum, is_sum};
use super::{Ring, Worked};
use crate::engine::graph::features;
use crate::engine::graph::node::{Args, Head, Node};
use crate::engine::graph::profile::SYMBOL;
use crate::expr::Rational;
use crate::poly::{Monomial, Poly};
use crate::work::Spent;

impl Ring<'_, '_> {
    pub fn factor(&mut self, node: &Node) -> Worked<()> {
        let product = self.convert(self.subject)?;
        if self.has_fractions(node, &product) { Ok(()) } else { self.in_lowest_terms(node, &product) }
    }

    pub fn together(&mut self, node: &Node) -> Worked<()> {
        let product = self.convert(self.subject)?;
        if self.has_fractions(node, &product) { self.in_lowest_terms(node, &product) } else { Ok(()) }
    }

    /// Gives, in place of equal forms, the factors of which one must vanish for the class to.
    pub fn factors_above_the_line(&mut self) -> Worked<()> {
        let product = self.convert(self.subject)?;
        let factors = product.factors.iter().filter(|(_, exponent)| *exponent > 0);
        self.results = factors.map(|(factor, _)| self.write(&Product::of(*factor, 1))).collect::<Worked<_>>()?;
        Ok(())
    }

    /// The product with each of its operands factored, and nothing cancelled yet.
    pub fn factor_operands(&mut self, node: &Node) -> Worked<()> {
        if node.head != Head::Mul {
            return Ok(());
        }
        let mut args = Args::new();
        for operand in self.convert_all(&node.args)? {
            let written = self.write(&operand)?;
            // Opened here, since the class may have a lighter form that hides the factors.
            let is_product = self.graph.node(written).head == Head::Mul;
            args.extend(if is_product { self.graph.node(written).args.clone() } else { smallvec::smallvec![written] });
        }
        self.results.push(self.graph.offer(Node { head: Head::Mul, args }));
        Ok(())
    }

    fn has_fractions(&self, node: &Node, product: &Product) -> bool {
        product.divides() || self.graph.features_below(node) & features::DIVISOR != 0
    }

    pub fn cancel(&mut self, node: &Node) -> Worked<()> {
        let root_of_product = features::ROOT | features::PRODUCT;
        let is_defined = |arg: &Id| self.graph.definition(self.graph.base_and_exponent(*arg).0, false).is_some();
        let hides_factors = self.graph.has_bracket(node)
            || self.graph.features_below(node) & root_of_product == root_of_product
            || (self.graph.program.has_own_rules && node.args.iter().any(is_defined));
        if !hides_factors {
            return Ok(());
        }
        let product = self.convert(self.subject)?;
        if self.is_as_written(node, &product)? {
            return Ok(());
        }
        if node.head == Head::Mul {
            let operands = self.convert_all(&node.args)?;
            let divides = |factor: Factor| operands.iter().any(|operand| operand.exponent(factor) < 0);
            let mut above = operands.iter().flat_map(|operand| &operand.factors).filter(|(_, exponent)| *exponent > 0);
            self.graph.state_mut(self.subject).cancels = above.any(|(factor, _)| divides(*factor));
        }
        self.in_lowest_terms(node, &product)
    }

    /// Whether each operand is one irreducible factor, at its own weight, and none has cancelled or could be merged.
    fn is_as_written(&mut self, node: &Node, product: &Product) -> Worked<bool> {
        let operands = if node.head == Head::Mul { node.args.clone() } else { smallvec::smallvec![self.subject] };
        let mut count = 0;
        for operand in operands {
            let (base, exponent) = self.graph.base_and_exponent(operand);
            let converted = self.convert(base)?;
            let is_flat =
                || self.graph.shape(base).head != Head::Add || !self.graph.has_bracket(self.graph.shape(base));
            if converted.factors.len() > 1
                || !exponent.is_integer()
                || !converted.unit.abs().is_one() && self.graph.value(base).is_none()
                || !is_flat()
            {
                return Ok(false);
            }
            count += converted.factors.len();
        }
        let has_root = |sum: u32| self.poly(sum).variables().iter().any(|atom| self.root_of(*atom).is_some());
        let is_lone = |(index, (sum, _)): (usize, (u32, i32))| index == 0 && !has_root(sum);
        Ok(count == product.factors.len() && product.sums().enumerate().all(is_lone) && !self.graph.plan.wants_factors)
    }

    fn in_lowest_terms(&mut self, node: &Node, product: &Product) -> Worked<()> {
        if let Some(lifted) = self.with_roots_lifted(product)? {
            self.propose(&lifted)?;
        }
        // One flat, irreducible polynomial is what the node is already.
        let is_one_sum =
            matches!(product.factors[..], [(Factor::Sum(sum), 1)] if self.poly(sum).len() == node.args.len());
        let is_unchanged =
            is_one_sum && node.head == Head::Add && !self.graph.has_bracket(node) && !self.graph.plan.wants_factors;
        if is_unchanged { Ok(()) } else { self.propose(product) }
    }

    /// Multiplies out, but merges fractions only where they have the same denominator.
    pub fn expand(&mut self, node: &Node) -> Worked<()> {
        if !self.graph.has_bracket(node) {
            return Ok(());
        }
        let mut terms =
            if node.head == Head::Add { self.convert_all(&node.args)? } else { vec![self.convert(self.subject)?] };
        let denominator = |term: &Product| term.only(is_dividing_sum).factors;
        terms.sort_by_key(denominator);
        let wanted = self.graph.plan.wants_expansion;
        let (mut polynomials, mut fractions, mut weight) = (Vec::new(), Vec::new(), 0u32);
        for group in terms.chunk_by(|a, b| denominator(a) == denominator(b)) {
            if denominator(&group[0]).is_empty() || wanted {
                let (each, poly) = self.expanded(group)?;
                weight = weight.saturating_add(self.expanded_weight(&poly, &each)?);
                polynomials.push((each, poly));
            } else if terms.len() == 1 {
                return Ok(());
            } else {
                let fraction = if let [only] = group { only.clone() } else { self.add(group)? };
                weight = weight.saturating_add(self.weight(&fraction)).saturating_add(SYMBOL);
                fractions.push(fraction);
            }
        }
        if self.is_light(weight) || wanted {
            let mut args = fractions.iter().map(|fraction| self.write(fraction)).collect::<Worked<Args>>()?;
            for (each, poly) in polynomials {
                args.extend(self.terms_of(&poly, &each)?);
            }
            self.results.push(self.graph.chain(Head::Add, args));
        }
        Ok(())
    }

    /// A sum of products as one polynomial, and what each of its terms is still to be multiplied by.
    pub(super) fn expanded(&mut self, terms: &[Product]) -> Worked<(Product, Poly)> {
        let (common, poly) = self.over_common_factor(terms)?;
        let multiplies = |_, exponent: i32| exponent > 0;
        let poly = poly.mul(&self.multiplied_out(&common.only(multiplies))?, &self.budget)?;
        let (outside, poly) = self.with_roots_reduced(poly)?;
        let poly = poly.mul(&self.multiplied_out(&outside.only(multiplies))?, &self.budget)?;
        Ok((common.without(multiplies).times(&outside.without(multiplies))?, poly))
    }

    fn expanded_weight(&self, poly: &Poly, each: &Product) -> Worked<u32> {
        if each.factors.is_empty() {
            return Ok(self.poly_weight(poly));
        }
        poly.terms().iter().try_fold(0, |total: u32, (monomial, coefficient)| {
            Ok(total
                .saturating_add(self.weight(&Product::of_term(monomial, coefficient.clone())?.times(each)?))
                .saturating_add(SYMBOL))
        })
    }

    /// `(2*x + 3)/(x + 1)` as `2 + 1/(x + 1)`.
    pub fn divide(&mut self) -> Worked<()> {
        const LONGEST_QUOTIENT: usize = 4;
        let product = self.convert(self.subject)?;
        let (dividend, divisor) = (product.only(is_multiplying_sum), product.only(is_dividing_sum));
        if dividend.factors.is_empty() || divisor.factors.is_empty() {
            return Ok(());
        }
        let (mut remainder, by) = (self.multiplied_out(&dividend)?, self.multiplied_out(&divisor.pow(-1)?)?);
        let (lead, lead_coefficient) = &by.terms()[0];
        let over_lead = |(monomial, coefficient): &(Monomial, Rational)| {
            Some(Poly::term(monomial.div(lead)?, coefficient / lead_coefficient))
        };
        let mut quotient = Poly::zero();
        while let Some(term) = remainder.terms().iter().find_map(over_lead) {
            remainder = remainder.sub(&term.mul(&by, &self.budget)?);
            quotient = quotient.add(&term);
            if quotient.len() > LONGEST_QUOTIENT {
                return Ok(());
            }
        }
        if quotient.is_zero() {
            return Ok(());
        }
        let fraction = self.factored(&remainder)?.times(&divisor)?;
        let (fraction, outside) = (self.regrouped(&fraction)?, product.without(is_sum));
        if self.poly_weight(&quotient).saturating_add(self.weight(&fraction)).saturating_add(3 * SYMBOL)
            < self.weight(&product.only(is_sum))
        {
            let parts = smallvec::smallvec![self.write_terms(&quotient, &Product::one())?, self.write(&fraction)?];
            let mut factors: Args = smallvec::smallvec![self.graph.chain(Head::Add, parts)];
            if outside != Product::one() {
                factors.push(self.write(&outside)?);
            }
            self.results.push(self.graph.chain(Head::Mul, factors));
        }
        Ok(())
    }

    /// Whether a term is a number times one power, which could lead a square.
    fn has_lone_power(&self, sum: &Node) -> bool {
        sum.args.iter().any(|term| {
            matches!(self.graph.split_coefficient(*term).1[..], [only] if self.graph.shape(only).head == Head::Pow)
        })
    }

    /// `x^2 + 2*x*y + y^2 + z` as `(x + y)^2 + z`.
    pub fn complete_square(&mut self, node: &Node) -> Worked<()> {
        if node.head != Head::Add || node.args.len() < 3 || self.graph.has_bracket(node) || !self.has_lone_power(node) {
            return Ok(());
        }
        let terms = self.convert_all(&node.args)?;
        if terms.iter().any(Product::divides) {
            return Ok(());
        }
        let (each, poly) = self.expanded(&terms)?;
        let mut best = (self.poly_weight(&poly), None);
        for atom in poly.variables().into_iter().filter(|_| each == Product::one()) {
            self.budget.spend(poly.len() as u64)?;
            if !poly.degree_in(atom).is_multiple_of(2) {
                continue;
            }
            let coefficients = poly.coefficients_in(atom);
            let (degree, leading) = &coefficients[0];
            let middle = coefficients.iter().find(|(other, _)| *other == degree / 2);
            let (Some(scale), Some((half, middle))) = (leading.as_constant(), middle) else { continue };
            let root = Poly::term(Monomial::from_powers([(atom, *half)]), Rational::ONE)
                .add(&middle.scale(&(&scale * &2.into()).recip()));
            let rest = poly.sub(&root.mul(&root, &self.budget)?.scale(&scale));
            let (content, root) = root.primitive();
            let square = self.whole(root)?.pow(2)?.times(&Product::number(&scale * &content.pow(2)))?;
            let weight = self.weight(&square).saturating_add(self.poly_weight(&rest)).saturating_add(SYMBOL);
            if weight < best.0 && !rest.is_zero() {
                best = (weight, Some((square, rest)));
            }
        }
        let (square, rest) = best.1.ok_or(Spent)?;
        let parts = [self.write(&square)?, self.write_terms(&rest, &Product::one())?];
        self.results.push(self.graph.offer(Node::new(Head::Add, parts)));
        Ok(())
    }
}
