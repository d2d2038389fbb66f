//! Decides the conditions of rules. A condition holds only when it is proved.

use std::cmp::Ordering;

use egg::Id;

use super::Bindings;
use super::pattern::{Hole, Pattern};
use super::program::Rewrite;
use crate::engine::graph::Graph;
use crate::engine::graph::facts::Facts;
use crate::engine::graph::node::Head;
use crate::engine::procedures::fold_numbers;
use crate::eval::{self, Interval};
use crate::expr::{Domain, Rational, Relation};
use crate::rules::{Condition, Test};

/// The most that may be spent on one question about a constant.
pub const CONSTANT_WORK: u64 = 20_000;

impl Graph<'_> {
    /// Whether the tests on a hole alone leave it open that it stands for a class.
    pub(super) fn may_stand_for(&self, hole: &Hole, id: Id) -> bool {
        hole.tests.iter().all(|test| match self.value(id) {
            Some(value) => test.admits(value) && *test != Test::Variable,
            None if matches!(test, Test::Integer | Test::Even | Test::Odd) => self.facts(id).integer,
            None => !hole.must_be_number,
        })
    }

    pub fn conditions_hold(&mut self, rewrite: &Rewrite, bindings: &Bindings) -> bool {
        rewrite.conditions.iter().all(|condition| match condition {
            Condition::Compare(relation, sides) if rewrite.computes => self
                .order_of_classes(sides, bindings)
                .map_or_else(|| self.compares(*relation, sides, bindings), |order| relation.admits(order)),
            _ => self.holds(condition, bindings),
        })
    }

    /// How two operands compare, if rules have made them one class or two numbers.
    fn order_of_classes(&mut self, sides: &[Pattern; 2], bindings: &Bindings) -> Option<Ordering> {
        let [left, right] = sides.each_ref().map(|side| self.safely_built(side, bindings));
        if self.same(left?, right?) { Some(Ordering::Equal) } else { Some(self.value(left?)?.cmp(self.value(right?)?)) }
    }

    /// A test of a term's form fails unless it passes. A test of its value must be proved to.
    fn fails(&mut self, condition: &Condition<Pattern>, bindings: &Bindings) -> bool {
        let (test, operand) = match condition {
            Condition::Test(test, [operand]) if !test.is_of_form() => (test, operand),
            _ => return !self.holds(condition, bindings),
        };
        let id = self.safely_built(operand, bindings);
        match (self.exact(operand, bindings).or_else(|| self.value(id?).cloned()), test) {
            (Some(value), _) => !test.admits(&value),
            (None, Test::Even | Test::Odd) => id.and_then(|id| self.parity(id)) == Some(*test == Test::Even),
            (None, _) => false,
        }
    }

    fn holds(&mut self, condition: &Condition<Pattern>, bindings: &Bindings) -> bool {
        match condition {
            Condition::Not(condition) => self.fails(condition, bindings),
            Condition::Compare(relation, sides) => self.compares(*relation, sides, bindings),
            Condition::Test(test, [operand]) => match self.exact(operand, bindings) {
                Some(value) if !matches!(test, Test::Rounded | Test::Variable | Test::Angle) => test.admits(&value),
                _ => self.safely_built(operand, bindings).is_some_and(|id| self.passes(*test, id)),
            },
            Condition::Free(operands) => {
                match operands.each_ref().map(|operand| self.safely_built(operand, bindings)) {
                    [Some(term), Some(variable)] => self.profile(term).is_free_of(self.profile(variable)),
                    _ => false,
                }
            }
        }
    }

    /// An operand that may have no value must stay out of the graph, or facts would be drawn from it.
    fn safely_built(&mut self, operand: &Pattern, bindings: &Bindings) -> Option<Id> {
        operand.is_safe_to_build().then(|| self.instantiate(operand, bindings))
    }

    pub fn exact(&self, operand: &Pattern, bindings: &Bindings) -> Option<Rational> {
        match operand {
            Pattern::Hole(hole) => self.value(bindings[*hole]?).cloned(),
            Pattern::Node(Head::Number(value), _) => Some(value.clone()),
            Pattern::Node(head, args) => {
                let values: Option<Vec<Rational>> = args.iter().map(|arg| self.exact(arg, bindings)).collect();
                fold_numbers(head, &values?, self.mode().complex, &self.budget)
            }
        }
    }

    fn operand_facts(&mut self, operand: &Pattern, bindings: &Bindings) -> Facts {
        if let Some(value) = self.exact(operand, bindings) {
            return Facts::of(&Head::Number(value), &[], false);
        }
        match (self.safely_built(operand, bindings), operand) {
            (Some(id), _) => self.sharpened_facts(id),
            (None, Pattern::Node(head, args)) => {
                let args: Vec<Facts> = args.iter().map(|arg| self.operand_facts(arg, bindings)).collect();
                // What is known of a term presumes that it has a value.
                if !is_defined(head, &args, self.mode().complex) {
                    return Facts::complex(false);
                }
                Facts::of(head, &args.iter().collect::<Vec<_>>(), self.mode().complex)
            }
            (None, Pattern::Hole(_)) => unreachable!("a hole is safe to build"),
        }
    }

    fn compares(&mut self, relation: Relation, [left, right]: &[Pattern; 2], bindings: &Bindings) -> bool {
        if let Some((left, right)) =
            self.exact(left, bindings).and_then(|left| Some((left, self.exact(right, bindings)?)))
        {
            return relation.admits(left.cmp(&right));
        }
        let proves = |facts: &Facts| (facts.real || relation == Relation::NotEqual) && facts.range.proves(relation);
        let (a, b) = (self.operand_facts(left, bindings), self.operand_facts(right, bindings));
        if b.range.is_zero() {
            return proves(&a);
        }
        if a.real && b.real && a.range.plus(b.range.negated()).proves(relation) {
            return true;
        }
        let minus_right = Pattern::Node(Head::Mul, vec![Pattern::number(Rational::MINUS_ONE), right.clone()]);
        proves(&self.operand_facts(&Pattern::Node(Head::Add, vec![left.clone(), minus_right]), bindings))
    }

    /// The facts of a class, with a constant's sign worked out to more digits if floats could not settle it.
    pub fn sharpened_facts(&mut self, id: Id) -> Facts {
        let facts = self.facts(id);
        if self.profile(id).is_constant() && facts.real && !facts.range.nonzero && facts.value.is_none() {
            let written = self.written(id);
            let range = match self.budget.share(CONSTANT_WORK, |budget| eval::sign(&written?, budget)) {
                Some(sign) if sign.is_gt() => Interval::POSITIVE,
                Some(sign) if sign.is_lt() => Interval::POSITIVE.negated(),
                _ => Interval::ALL,
            };
            self.class_mut(id).facts.learn(&Facts::real_in(range));
        }
        self.facts(id).clone()
    }

    fn passes(&mut self, test: Test, id: Id) -> bool {
        match test {
            Test::Integer => self.facts(id).integer,
            Test::Even => self.parity(id) == Some(false),
            Test::Odd => self.parity(id) == Some(true),
            Test::Constant => self.profile(id).is_constant(),
            Test::Rounded => self.mode().rounding.is_some() && self.profile(id).is_constant() && self.facts(id).real,
            Test::Variable => matches!(self.shape(id).head, Head::Variable(_)),
            Test::Real => self.facts(id).real,
            Test::Angle => {
                let id = if self.profile(id).negative { self.scaled_terms(id, &Rational::MINUS_ONE) } else { id };
                self.class(id).is_argument
            }
            _ => self.value(id).is_some_and(|value| test.admits(value)),
        }
    }

    /// Whether an integer is odd, where its coefficients tell.
    fn parity(&self, id: Id) -> Option<bool> {
        self.operands(&Head::Add, id).iter().try_fold(false, |odd, term| {
            let (coefficient, factors) = self.split_coefficient(*term);
            let is_whole = coefficient.is_integer() && factors.iter().all(|factor| self.facts(*factor).integer);
            let is_even = coefficient.has_even_numerator();
            (is_whole && (is_even || factors.is_empty())).then_some(odd == is_even)
        })
    }
}

fn is_defined(head: &Head, args: &[Facts], complex: bool) -> bool {
    let is_positive = |facts: &Facts| facts.real && facts.range.is_positive();
    match (head, args) {
        (Head::Pow, [base, exponent]) => {
            let is_real_power = exponent.integer || (base.real && base.range.low >= 0.0);
            is_real_power && (base.range.nonzero || is_positive(exponent))
        }
        (Head::Call(function), [only]) => {
            function.domain_at(0, complex) == Domain::All
                || (function.domain() == Domain::Positive && is_positive(only))
        }
        (Head::Call(_) | Head::Apply(_), _) => false,
        _ => true,
    }
}
