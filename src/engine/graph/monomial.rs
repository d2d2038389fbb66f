//! A term seen as a number times powers.

use egg::Id;
use smallvec::SmallVec;

use super::Graph;
use super::analysis::Class;
use super::node::{Args, Head};
use crate::expr::{Function, Rational};

pub type Powers = SmallVec<[(Id, Rational); 4]>;

/// A factor whose exponent is not a number counts as a base of its own.
#[derive(Debug, PartialEq)]
pub struct Monomial {
    pub coefficient: Rational,
    pub powers: Powers,
}

// The derived clone is slow even where there is nothing to copy.
impl Clone for Monomial {
    fn clone(&self) -> Self {
        let mut powers = Powers::new();
        self.powers.iter().for_each(|power| powers.push(power.clone()));
        Self { coefficient: self.coefficient.clone(), powers }
    }
}

impl Monomial {
    pub fn number(coefficient: Rational) -> Self {
        Self { coefficient, powers: Powers::new() }
    }

    pub fn exponent_of(&self, base: Id) -> Option<&Rational> {
        self.powers.iter().find(|(known, _)| *known == base).map(|(_, exponent)| exponent)
    }

    /// The powers of `divisor` taken out; the coefficient stays. None if a base occurs twice, as it can without `@collect`.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let lowered = |(base, exponent): &(Id, Rational)| {
            (*base, divisor.exponent_of(*base).map_or_else(|| exponent.clone(), |part| exponent - part))
        };
        let repeats = |(base, _): &(Id, Rational)| self.powers.iter().filter(|(other, _)| other == base).count() > 1;
        let powers = self.powers.iter().map(lowered).filter(|(_, exponent)| !exponent.is_zero()).collect();
        (!divisor.powers.iter().any(repeats)).then(|| Self { coefficient: self.coefficient.clone(), powers })
    }

    pub fn times(mut self, other: &Self) -> Self {
        self.coefficient = &self.coefficient * &other.coefficient;
        for (base, exponent) in &other.powers {
            match self.powers.iter_mut().find(|(known, _)| known == base) {
                Some((_, total)) => *total = &*total + exponent,
                None => self.powers.push((*base, exponent.clone())),
            }
        }
        self.powers.retain(|(_, exponent)| !exponent.is_zero());
        self
    }

    pub fn include(&mut self, graph: &Graph, factor: Id) {
        match graph.value(factor) {
            Some(value) => self.coefficient = &self.coefficient * value,
            None => self.powers.push(graph.base_and_exponent(factor)),
        }
    }
}

impl Graph<'_> {
    /// The operands of a class that is a use of `head`, or else the class alone.
    pub fn operands(&self, head: &Head, id: Id) -> Args {
        let shape = self.shape(id);
        if shape.head == *head { Args::from_slice(&shape.args) } else { smallvec::smallvec![id] }
    }

    /// For `hypot`, or a call that the user's rules define by arithmetic, that form of it.
    /// Where algebra `unfolds` the built-in functions, their own definitions come before a user's.
    pub fn definition(&self, id: Id, unfolds: bool) -> Option<Id> {
        let class = self.class(id);
        let must_be_own = match class.shape.head {
            Head::Apply(_) | Head::Call(Function::Hypot) => false,
            Head::Call(_) if self.program.has_own_rules && !unfolds => true,
            _ => return None,
        };
        let is_arithmetic =
            |form: &Id| self.state(*form).normal && matches!(self.node(*form).head, Head::Add | Head::Mul | Head::Pow);
        class.forms.iter().copied().filter(is_arithmetic).find(|form| !must_be_own || self.state(*form).is_own)
    }

    pub fn base_and_exponent(&self, factor: Id) -> (Id, Rational) {
        let Class { representative, shape: node, .. } = self.class(factor);
        if node.head == Head::Pow
            && let Some(exponent) = self.value(node.args[1])
        {
            return (self.representative(node.args[0]), exponent.clone());
        }
        (*representative, Rational::ONE)
    }

    pub fn monomial(&self, id: Id) -> Monomial {
        let shape = self.shape(id);
        self.monomial_of(if shape.head == Head::Mul { &shape.args } else { std::slice::from_ref(&id) })
    }

    pub fn monomial_of(&self, factors: &[Id]) -> Monomial {
        let mut monomial = Monomial::number(Rational::ONE);
        factors.iter().for_each(|factor| monomial.include(self, *factor));
        monomial
    }

    /// A term's number, and its other factors by their representatives.
    pub fn split_coefficient(&self, term: Id) -> (Rational, Args) {
        let mut coefficient = Rational::ONE;
        let mut factors = self.operands(&Head::Mul, term);
        factors.retain(|factor| {
            let class = self.class(*factor);
            *factor = class.representative;
            let Some(value) = &class.facts.value else { return true };
            coefficient = if coefficient.is_one() { value.clone() } else { &coefficient * value };
            false
        });
        (coefficient, factors)
    }

    pub fn coefficient(&self, term: Id) -> Rational {
        let shape = self.shape(term);
        let factors = if shape.head == Head::Mul { &shape.args } else { std::slice::from_ref(&term) };
        factors.iter().filter_map(|factor| self.value(*factor)).fold(Rational::ONE, |product, value| &product * value)
    }

    pub fn raised(&mut self, base: Id, exponent: &Rational) -> Id {
        if exponent.is_one() {
            return base;
        }
        let exponent = self.number(exponent.clone());
        self.power(base, exponent)
    }

    pub fn times(&mut self, coefficient: Rational, mut factors: Args) -> Id {
        if coefficient.is_zero() {
            return self.number(coefficient);
        }
        if !coefficient.is_one() {
            factors.insert(0, self.number(coefficient));
        }
        self.chain(Head::Mul, factors)
    }

    /// A number times a term, folded into its coefficient.
    pub fn scaled(&mut self, term: Id, scale: &Rational) -> Id {
        if scale.is_one() {
            return term;
        }
        let (coefficient, factors) = self.split_coefficient(term);
        self.afford(coefficient.work() + scale.work());
        self.times(&coefficient * scale, factors)
    }

    /// A number times a sum, term by term.
    pub fn scaled_terms(&mut self, sum: Id, scale: &Rational) -> Id {
        let terms = self.operands(&Head::Add, sum).into_iter().map(|term| self.scaled(term, scale)).collect();
        self.chain(Head::Add, terms)
    }

    pub fn product_of(&mut self, monomial: &Monomial) -> Id {
        self.product_with(monomial, Args::new())
    }

    pub fn product_with(&mut self, monomial: &Monomial, mut factors: Args) -> Id {
        let powers = monomial.powers.iter().filter(|(_, exponent)| !exponent.is_zero());
        factors.extend(powers.map(|(base, exponent)| self.raised(*base, exponent)));
        self.times(monomial.coefficient.clone(), factors)
    }
}
