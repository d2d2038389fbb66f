//! From products back to terms of the graph, in their lightest grouping.

use std::rc::Rc;

use egg::Id;

use super::arithmetic::with_power_replaced;
use super::product::{Factor, Product};
use super::{Ring, Worked};
use crate::engine::graph::node::{Args, Head};
use crate::engine::graph::profile::{SYMBOL, number_weight};
use crate::engine::procedures::exponent_weight;
use crate::expr::Rational;
use crate::poly::{Monomial, Poly};

/// In a line of decimals, coefficients with more bits than this are not scaled up to whole numbers.
const LONGEST_WHOLE_COEFFICIENT: u64 = 10;

impl Ring<'_, '_> {
    /// Adds the product as a result, unless it is far heavier than what there is.
    pub(super) fn propose(&mut self, product: &Product) -> Worked<()> {
        if self.graph.plan.wants_factors {
            let result = self.write(product)?;
            self.results.push(result);
        }
        let regrouped = self.regrouped(product)?;
        let lightest = self.with_radicands_merged(regrouped)?;
        if self.is_light(self.weight(&lightest)) {
            let result = self.write(&lightest)?;
            self.results.push(result);
        }
        Ok(())
    }

    pub(super) fn is_light(&self, weight: u32) -> bool {
        weight <= self.graph.plan.heaviest_proposal(self.graph.profile(self.subject).weight)
    }

    /// Multiplies out some of the factors where that is lighter: `(x - 1)*(x + 1)`.
    pub(super) fn regrouped(&mut self, product: &Product) -> Worked<Product> {
        let mut best = product.clone();
        while best.sums().nth(1).is_some() {
            let sums: Vec<(u32, i32)> = best.sums().collect();
            self.budget.spend((sums.len() * sums.len()) as u64)?;
            let pairs = sums.iter().enumerate().flat_map(|(index, a)| sums[..index].iter().map(move |b| [*a, *b]));
            let mut groups: Vec<Vec<(u32, i32)>> = pairs.filter(|[a, b]| a.1 == b.1).map(Vec::from).collect();
            let with_exponent =
                |wanted: i32| sums.iter().copied().filter(|(_, exponent)| *exponent == wanted).collect::<Vec<_>>();
            groups.extend([1, -1].map(with_exponent).into_iter().filter(|group| group.len() > 2));
            let mut options = Vec::new();
            for group in groups {
                options.extend(self.with_group_multiplied(&best, &group)?);
            }
            let weight = self.weight(&best);
            match options.into_iter().map(|option| (self.weight(&option), option)).min_by_key(|(weight, _)| *weight) {
                Some((lighter, option)) if lighter < weight => best = option,
                _ => break,
            }
        }
        Ok(best)
    }

    fn with_group_multiplied(&mut self, product: &Product, group: &[(u32, i32)]) -> Worked<Option<Product>> {
        let polys: Vec<_> = group.iter().map(|(sum, _)| self.poly(*sum)).collect();
        // Terms can only meet where the factors have atoms in common.
        if polys.len() == 2 && !polys[0].variables().iter().any(|atom| polys[1].degree_in(*atom) > 0) {
            return Ok(None);
        }
        // Nor do fitted coefficients cancel, unless the factors differ only in signs.
        let is_like_first =
            |poly: &Rc<Poly>| poly.terms().iter().zip(polys[0].terms()).all(|(a, b)| a.1.has_size_of(&b.1));
        if polys.iter().any(|poly| self.is_fitted(poly)) && !polys.iter().all(is_like_first) {
            return Ok(None);
        }
        let merged = polys.iter().try_fold(Poly::one(), |merged, poly| merged.mul(poly, &self.budget))?;
        let (outside, merged) = self.with_roots_reduced(merged)?;
        let (unit, merged) = merged.primitive();
        let merged = self.whole(merged)?.times(&outside)?.times(&Product::number(unit))?.pow(group[0].1)?;
        product.without(|factor, _| group.iter().any(|(sum, _)| factor == Factor::Sum(*sum))).times(&merged).map(Some)
    }

    /// Takes whole powers of a radicand back under its root: `sqrt(a)/a^2` is `a^(-3/2)`.
    fn with_radicands_merged(&mut self, mut product: Product) -> Worked<Product> {
        for (atom, _) in product.clone().atoms() {
            let Some((index, radicand)) = self.root_of(atom).cloned() else { continue };
            let radicand = self.regrouped(&radicand)?;
            let Some((factor, exponent)) = radicand.factors.last() else { continue };
            let times = product.exponent(*factor) / exponent;
            if times == 0 {
                continue;
            }
            let merged = with_power_replaced(&product, atom, -times, index, &radicand)?;
            // Nothing may come to divide that is not known to be non-zero.
            let is_nonzero = self.graph.facts(self.class_of(atom)).range.nonzero;
            let is_defined = is_nonzero
                || merged.factors.iter().all(|(factor, exponent)| *exponent > 0 || product.exponent(*factor) < 0);
            if is_defined && self.weight(&merged) <= self.weight(&product) {
                product = merged;
            }
        }
        Ok(product)
    }

    pub(super) fn weight(&self, product: &Product) -> u32 {
        let factors = product.factors.iter().map(|(factor, exponent)| {
            let base = match factor {
                Factor::Atom(atom) => self.atom_weight(*atom),
                Factor::Sum(sum) => self.poly_weight(&self.algebra.sums[*sum as usize]),
            };
            base.saturating_add(exponent_weight(&i64::from(*exponent).into()) + SYMBOL)
        });
        factors.fold(self.unit_weight(&product.unit, product.factors.is_empty()), u32::saturating_add) - SYMBOL
    }

    pub(super) fn poly_weight(&self, poly: &Poly) -> u32 {
        let term = |(monomial, coefficient): &(Monomial, Rational)| {
            let powers = monomial.powers().iter().map(|(atom, degree)| {
                self.atom_weight(*atom).saturating_add(if *degree > 1 { 3 * SYMBOL } else { SYMBOL })
            });
            powers.fold(self.unit_weight(coefficient, monomial.powers().is_empty()), u32::saturating_add)
        };
        poly.terms().iter().map(term).fold(0, u32::saturating_add).saturating_sub(SYMBOL)
    }

    fn atom_weight(&self, atom: u32) -> u32 {
        self.graph.profile(self.class_of(atom)).weight
    }

    fn unit_weight(&self, unit: &Rational, is_alone: bool) -> u32 {
        match unit.as_small() {
            Some((1 | -1, 1)) if !is_alone => 0,
            Some((1 | -1, _)) if !is_alone => 2 * SYMBOL,
            _ => SYMBOL + number_weight(unit, self.graph.mode()),
        }
    }

    pub(super) fn write(&mut self, product: &Product) -> Worked<Id> {
        let mut coefficient = product.unit.clone();
        let mut factors = Args::new();
        for (factor, exponent) in &product.factors {
            let base = match factor {
                Factor::Atom(atom) => self.class_of(*atom),
                Factor::Sum(sum) => {
                    let poly = self.poly(*sum);
                    // A number times one sum is distributed anyway.
                    let is_alone = product.factors.len() == 1 && *exponent == 1 && !self.graph.plan.wants_factors;
                    let scale = if is_alone { coefficient.recip() } else { self.decimal_scale(&poly, *exponent) };
                    coefficient = &coefficient * &scale.pow(*exponent);
                    self.write_terms(&poly, &Product::number(scale.recip()))?
                }
            };
            factors.push(self.graph.raised(base, &i64::from(*exponent).into()));
        }
        Ok(self.graph.times(coefficient, factors))
    }

    /// What to divide a polynomial by, so that a line of decimals is not answered in huge whole numbers.
    fn decimal_scale(&self, poly: &Poly, exponent: i32) -> Rational {
        let mode = self.graph.mode();
        let leading = poly.terms()[0].1.abs();
        if !mode.decimals
            || exponent.abs() > 16
            || poly.terms().iter().all(|(_, coefficient)| coefficient.bits() <= LONGEST_WHOLE_COEFFICIENT)
        {
            Rational::ONE
        } else if mode.rounding.is_some() {
            leading
        } else {
            Rational::from(10).pow((leading.bits() * 3 / 10) as i32)
        }
    }

    /// The polynomial, with each term multiplied by `each`.
    pub(super) fn write_terms(&mut self, poly: &Poly, each: &Product) -> Worked<Id> {
        let terms = self.terms_of(poly, each)?;
        Ok(self.graph.chain(Head::Add, terms))
    }

    pub(super) fn terms_of(&mut self, poly: &Poly, each: &Product) -> Worked<Args> {
        poly.terms()
            .iter()
            .map(|(monomial, coefficient)| self.write(&Product::of_term(monomial, coefficient.clone())?.times(each)?))
            .collect()
    }
}
