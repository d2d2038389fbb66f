//! Sparse polynomials in many variables over the rationals, with gcd and complete factoring.
//!
//! Randomness is seeded and affects only speed: every gcd and every factor is verified by exact division.

mod dense;
mod divide;
mod factor;
mod field;
mod gcd;
mod groebner;
mod hensel;
pub mod integers;
mod interpolate;
mod irreducible;
mod modular_factor;
mod monomial;
mod multiply;
mod occurrence;
mod special;
#[cfg(test)]
mod tests;
mod univariate;

use std::cmp::{Ordering, Reverse};

pub use factor::Factored;
pub use groebner::Ideal;
pub use monomial::{Monomial, Var};

use crate::expr::Rational;

type Term = (Monomial, Rational);

/// A sum of terms with distinct monomials and non-zero coefficients, in descending order.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Poly {
    terms: Vec<Term>,
}

impl Poly {
    pub fn zero() -> Self {
        Self { terms: Vec::new() }
    }

    pub fn one() -> Self {
        Self::constant(Rational::ONE)
    }

    pub fn constant(value: Rational) -> Self {
        Self::term(Monomial::one(), value)
    }

    pub fn var(var: Var) -> Self {
        Self::var_power(var, 1)
    }

    pub fn var_power(var: Var, exponent: u32) -> Self {
        Self::term(Monomial::one().with(var, exponent), Rational::ONE)
    }

    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        if coefficient.is_zero() { Self::zero() } else { Self { terms: vec![(monomial, coefficient)] } }
    }

    /// The sum of any terms.
    pub fn from_terms(mut terms: Vec<Term>) -> Self {
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let is_like = next.0 == kept.0;
            if is_like {
                kept.1 = &kept.1 + &next.1;
            }
            is_like
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms }
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        self.is_constant().then(|| self.terms.first().map_or(Rational::ZERO, |term| term.1.clone()))
    }

    /// The variables that occur, ascending.
    pub fn variables(&self) -> Vec<Var> {
        let mut variables: Vec<Var> = self.terms.iter().flat_map(|term| term.0.powers()).map(|power| power.0).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    pub fn degree_in(&self, var: Var) -> u32 {
        self.terms.iter().map(|term| term.0.degree_in(var)).max().unwrap_or(0)
    }

    /// The non-zero coefficients of the powers of `var`, by descending exponent.
    pub fn coefficients_in(&self, var: Var) -> Vec<(u32, Self)> {
        let mut ranked: Vec<_> = self.terms.iter().map(|term| (term.0.degree_in(var), term)).collect();
        ranked.sort_by_key(|&(exponent, _)| Reverse(exponent));
        let coefficient = |group: &[(u32, &Term)]| Self {
            terms: group.iter().map(|(_, term)| (term.0.without(var), term.1.clone())).collect(),
        };
        ranked.chunk_by(|a, b| a.0 == b.0).map(|group| (group[0].0, coefficient(group))).collect()
    }

    pub fn neg(&self) -> Self {
        self.map_coefficients(|coefficient| -coefficient)
    }

    pub fn scale(&self, factor: &Rational) -> Self {
        match factor.to_i64() {
            Some(0) => Self::zero(),
            Some(1) => self.clone(),
            Some(-1) => self.neg(),
            _ => self.map_coefficients(|coefficient| coefficient * factor),
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        self.merge(other, Rational::clone)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.merge(other, |coefficient| -coefficient)
    }

    pub fn derivative(&self, var: Var) -> Self {
        let lowered = self.terms.iter().filter_map(|(monomial, coefficient)| {
            let degree = monomial.degree_in(var);
            let lower = |other, exponent| exponent - u32::from(other == var);
            (degree > 0).then(|| (monomial.map_exponents(lower), coefficient * &i64::from(degree).into()))
        });
        Self { terms: lowered.collect() }
    }

    /// The signed content, and the part with coprime integer coefficients and a positive leading term.
    /// Both are zero for zero.
    pub fn primitive(&self) -> (Rational, Self) {
        let Some((_, leading)) = self.terms.first() else { return (Rational::ZERO, Self::zero()) };
        let mut content = leading.abs();
        for (_, coefficient) in &self.terms[1..] {
            if !(content.is_one() && coefficient.is_integer()) {
                content = content.gcd(coefficient);
            }
        }
        let content = if leading.is_negative() { -&content } else { content };
        let part = self.scale(&content.recip());
        (content, part)
    }

    /// About how much memory the terms take.
    pub fn bytes(&self) -> u64 {
        let beyond = |(monomial, coefficient): &Term| 8 * monomial.powers().len() as u64 + coefficient.bits() / 8;
        self.terms.iter().map(|term| size_of::<Term>() as u64 + beyond(term)).sum()
    }

    fn is_constant(&self) -> bool {
        self.terms.first().is_none_or(|term| term.0.is_one())
    }

    /// What one pass over the terms costs, in the units of a work budget.
    pub fn work(&self) -> u64 {
        self.terms.iter().map(|(monomial, coefficient)| monomial.work() + coefficient.work()).sum()
    }

    /// The length of the longest coefficient.
    fn bits(&self) -> u64 {
        self.terms.iter().map(|term| term.1.bits()).max().unwrap_or(0)
    }

    fn leading_coefficient_in(&self, var: Var) -> Self {
        let degree = self.degree_in(var);
        let leading = self.terms.iter().filter(|term| term.0.degree_in(var) == degree);
        Self { terms: leading.map(|term| (term.0.without(var), term.1.clone())).collect() }
    }

    /// Divides out the largest monomial that divides every term, and returns it.
    fn take_monomial_content(&mut self) -> Monomial {
        let mut monomials = self.terms.iter().rev().map(|term| &term.0);
        let mut content = monomials.next().cloned().unwrap_or_default();
        for monomial in monomials {
            content = content.gcd(monomial);
            if content.is_one() {
                return content;
            }
        }
        for (monomial, _) in &mut self.terms {
            *monomial = monomial.div(&content).expect("the content divides every term");
        }
        content
    }

    /// `change` must keep the order of the monomials.
    fn map_exponents(&self, change: impl Fn(Var, u32) -> u32) -> Self {
        Self { terms: self.terms.iter().map(|term| (term.0.map_exponents(&change), term.1.clone())).collect() }
    }

    /// `change` must not give zero.
    fn map_coefficients(&self, change: impl Fn(&Rational) -> Rational) -> Self {
        Self { terms: self.terms.iter().map(|term| (term.0.clone(), change(&term.1))).collect() }
    }

    fn merge(&self, other: &Self, signed: impl Fn(&Rational) -> Rational) -> Self {
        let mut terms = Vec::with_capacity(self.len() + other.len());
        let mut ours = self.terms();
        for (monomial, coefficient) in other.terms() {
            let mut sum = signed(coefficient);
            while let Some((term, rest)) = ours.split_first() {
                match term.0.cmp(monomial) {
                    Ordering::Greater => terms.push(term.clone()),
                    Ordering::Equal => sum = &sum + &term.1,
                    Ordering::Less => break,
                }
                ours = rest;
            }
            if !sum.is_zero() {
                terms.push((monomial.clone(), sum));
            }
        }
        terms.extend_from_slice(ours);
        Self { terms }
    }
}
