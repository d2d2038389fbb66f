//! Matches patterns modulo the laws of their operators.
//!
//! The search backtracks by continuations: each method calls `next` once for every way in which it matches.

mod index;
pub mod laws;
mod needs;
pub mod pattern;
mod pool;
mod product;
pub mod program;
pub mod proving;
mod rewrite;
pub mod rewriting;
mod root;
mod sum;

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};

use egg::Id;
use smallvec::SmallVec;

pub use root::Match;

use super::graph::Graph;
use super::graph::node::{Args, Head, Node};
use super::graph::profile::Profile;
use crate::expr::Rational;
use pattern::Pattern;
use pool::{Fit, Members, Pool};
use program::{Rewrite, Stage};

/// What each hole stands for.
pub type Bindings = SmallVec<[Option<Id>; 6]>;

/// `Break` ends the whole search.
type Flow = ControlFlow<()>;
type Next<'n, M> = &'n mut dyn FnMut(&mut M) -> Flow;

pub struct Matcher<'g, 'p> {
    graph: &'g mut Graph<'p>,
    rewrite: &'p Rewrite,
    bindings: Bindings,
}

impl Matcher<'_, '_> {
    fn step(&self) -> Flow {
        if self.graph.afford(1) { Continue(()) } else { Break(()) }
    }

    fn bind(&mut self, hole: usize, id: Id, next: Next<Self>) -> Flow {
        match self.bindings[hole] {
            Some(bound) if self.graph.same(bound, id) => next(self),
            Some(_) => Continue(()),
            None if !self.graph.may_stand_for(&self.rewrite.holes[hole], id) => Continue(()),
            None => {
                self.bindings[hole] = Some(id);
                let flow = next(self);
                self.bindings[hole] = None;
                flow
            }
        }
    }

    /// Whether a pattern is arithmetic on holes that are bound, and on just the variables of a class.
    fn is_computable(&self, pattern: &Pattern, class: Id) -> bool {
        let variables = Cell::new(0);
        let is_bound = |hole: usize| {
            self.bindings[hole]
                .inspect(|id| variables.set(variables.get() | self.graph.profile(*id).variables))
                .is_some()
        };
        pattern.all_holes(&is_bound)
            && self.graph.profile(class).variables == variables.get()
            && pattern.is_polynomial()
    }

    /// Binds a hole to a term that the graph may not hold yet, unless nothing will read it.
    fn bind_built(&mut self, hole: usize, build: impl FnOnce(&mut Graph) -> Id, next: Next<Self>) -> Flow {
        if self.rewrite.holes[hole].unused {
            return next(self);
        }
        let id = build(self.graph);
        self.bind(hole, id, next)
    }

    fn term(&mut self, pattern: &Pattern, class: Id, next: Next<Self>) -> Flow {
        self.step()?;
        let (head, args) = match pattern {
            Pattern::Hole(hole) => return self.bind(*hole, class, next),
            Pattern::Node(Head::Number(value), _) => {
                return if self.graph.value(class) == Some(value) { next(self) } else { Continue(()) };
            }
            Pattern::Node(head, args) => (head, args),
        };
        // With its holes bound, `2*?a` or `-?a` is a term like any other, in whatever form the graph keeps it.
        if matches!(head, Head::Add | Head::Mul | Head::Pow) && self.is_computable(pattern, class) {
            let expected = self.graph.instantiate(pattern, &self.bindings);
            if self.graph.same(expected, class) {
                return next(self);
            }
        }
        let forms = self.forms(class, head);
        for operands in &forms {
            self.operands(head, args, operands, next)?;
        }
        if forms.is_empty() { self.implied(head, args, class, next) } else { Continue(()) }
    }

    /// The operands of each form of a class that has this head and that the rewrite may see.
    fn forms(&self, class: Id, head: &Head) -> SmallVec<[Args; 2]> {
        let graph = &*self.graph;
        let mut found = SmallVec::new();
        let mut consider = |node: &Node| {
            if node.head == *head {
                found.push(Args::from_slice(&node.args));
            }
        };
        match self.rewrite.stage {
            Stage::Eager => consider(graph.shape(class)),
            Stage::Own => {
                graph.afford(graph.egraph[class].len() as u64 / 4);
                graph.egraph[class].iter().for_each(consider);
            }
            _ => {
                let normal = graph.class(class).forms.iter().filter(|form| graph.state(**form).normal);
                normal.for_each(|form| consider(graph.node(*form)));
            }
        }
        found
    }

    /// Matches all the operands of one node.
    fn operands(&mut self, head: &Head, patterns: &[Pattern], operands: &[Id], next: Next<Self>) -> Flow {
        let law = self.graph.program.laws.of(head);
        match (patterns, operands) {
            _ if law.commutative && law.associative => {
                let members = Members::new(head, operands, patterns, Fit::Exact);
                self.members(patterns, &Pool::new(&members), &mut |matcher, _| next(matcher))
            }
            _ if law.associative => self.runs(head, patterns, operands, next),
            (_, &[first, second]) if law.commutative => {
                self.in_order(patterns, operands, next)?;
                self.in_order(patterns, &[second, first], next)
            }
            ([Pattern::Hole(hole), wanted], &[base, exponent]) if *head == Head::Pow => {
                self.in_order(patterns, operands, next)?;
                match self.whole_multiple(wanted, exponent) {
                    Some(times) => self.bind_built(*hole, |graph| graph.raised(base, &times), next),
                    None => Continue(()),
                }
            }
            _ => self.in_order(patterns, operands, next),
        }
    }

    /// `?a^2` finds `x^6`, as the square of `x^3`.
    fn whole_multiple(&self, wanted: &Pattern, exponent: Id) -> Option<Rational> {
        let wanted =
            wanted.as_number().filter(|wanted| wanted.is_integer() && !wanted.is_zero() && !wanted.is_one())?;
        Some(self.graph.value(exponent)? / wanted).filter(|times| times.is_integer() && *times > Rational::ONE)
    }

    fn in_order(&mut self, patterns: &[Pattern], operands: &[Id], next: Next<Self>) -> Flow {
        match (patterns, operands) {
            ([], []) => next(self),
            ([pattern, patterns @ ..], [operand, operands @ ..]) if patterns.len() == operands.len() => {
                self.term(pattern, *operand, &mut |matcher| matcher.in_order(patterns, operands, next))
            }
            _ => Continue(()),
        }
    }

    /// For an operator that only associates: a hole takes any run of neighbouring operands.
    fn runs(&mut self, head: &Head, patterns: &[Pattern], operands: &[Id], next: Next<Self>) -> Flow {
        let Some((pattern, patterns)) = patterns.split_first() else {
            return if operands.is_empty() { next(self) } else { Continue(()) };
        };
        let room = operands.len().saturating_sub(patterns.len());
        let shortest = if patterns.is_empty() { room.max(1) } else { 1 };
        let longest = if matches!(pattern, Pattern::Hole(_)) { room } else { room.min(1) };
        for length in shortest..=longest {
            let (run, operands) = operands.split_at(length);
            let run = self.graph.chain(head.clone(), run.into());
            self.term(pattern, run, &mut |matcher| matcher.runs(head, patterns, operands, next))?;
        }
        Continue(())
    }

    /// Finds a product or a power in a term that is not written as one: `x` is `1*x` and `x^1`.
    fn implied(&mut self, head: &Head, patterns: &[Pattern], class: Id, next: Next<Self>) -> Flow {
        let law = self.graph.program.laws.of(head);
        match (head, patterns) {
            (Head::Mul, [Pattern::Node(Head::Number(scale), _), Pattern::Hole(hole)])
                if self.graph.shape(class).head == Head::Add =>
            {
                if !self.sum_is_multiple_of(class, scale) {
                    return Continue(());
                }
                self.bind_built(*hole, |graph| graph.scaled_terms(class, &scale.recip()), next)
            }
            (Head::Mul, _) if law.commutative && law.associative => self.operands(head, patterns, &[class], next),
            (Head::Pow, [Pattern::Hole(base), _]) if self.bindings[*base].is_none() => Continue(()),
            (Head::Pow, [base, Pattern::Hole(exponent)]) => self.term(base, class, &mut |matcher| {
                matcher.bind_built(*exponent, |graph| graph.number(Rational::ONE), next)
            }),
            _ => Continue(()),
        }
    }

    fn sum_is_multiple_of(&self, sum: Id, scale: &Rational) -> bool {
        let node = self.graph.shape(sum);
        let divisible = |term: &Id| product::shows_in(&scale.abs(), &self.graph.coefficient(*term));
        (scale.is_positive() || (scale.is_negative() && Profile::of_leader(&self.graph.egraph, node).negative))
            && (scale.abs().is_one() || node.args.iter().all(divisible))
    }
}
