//! Matching among the operands of an operator that commutes and associates.

use std::cell::{Cell, OnceCell};
use std::ops::ControlFlow::Continue;

use egg::Id;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::pattern::Pattern;
use super::program::Stage;
use super::{Flow, Matcher};
use crate::engine::graph::Graph;
use crate::engine::graph::features;
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::{Args, Head};
use crate::expr::Rational;

/// Above this many operands, those with a given argument are looked up and not searched for.
const INDEXED_FROM: usize = 32;

pub type Positions = SmallVec<[usize; 4]>;
pub type Done<'n, M> = &'n mut dyn FnMut(&mut M, &Pool) -> Flow;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    /// The pattern must account for every operand.
    Exact,
    /// At the top of a rule: other operands are carried along.
    Root,
    /// In one term of a sum: other factors must be shared by the other terms.
    Term,
}

pub struct Members<'m> {
    pub head: &'m Head,
    pub ids: &'m [Id],
    pub patterns: &'m [Pattern],
    pub fit: Fit,
    /// Taken by an earlier, disjoint match. Empty unless such matches are being collected.
    pub consumed: Vec<Cell<bool>>,
    /// All before this are consumed.
    first_open: Cell<usize>,
    by_argument: OnceCell<FxHashMap<Id, Positions>>,
}

/// The operands that a match in progress has not yet taken.
pub struct Pool<'m> {
    pub members: &'m Members<'m>,
    pub taken: Positions,
    /// What remains of factors that were taken in part.
    pub leftover: Monomial,
    /// The hole that will take whatever remains in the end.
    absorber: Option<usize>,
}

impl<'m> Members<'m> {
    pub fn new(head: &'m Head, ids: &'m [Id], patterns: &'m [Pattern], fit: Fit) -> Self {
        Self { head, ids, patterns, fit, consumed: Vec::new(), first_open: Cell::new(0), by_argument: OnceCell::new() }
    }

    pub fn is_consumed(&self, position: usize) -> bool {
        self.consumed.get(position).is_some_and(Cell::get)
    }

    fn first_open(&self) -> usize {
        while self.is_consumed(self.first_open.get()) {
            self.first_open.update(|position| position + 1);
        }
        self.first_open.get()
    }

    fn with_argument(&self, graph: &Graph, argument: Id) -> &[usize] {
        let index = self.by_argument.get_or_init(|| {
            let mut index: FxHashMap<Id, Positions> = FxHashMap::default();
            graph.afford(4 * self.ids.len() as u64);
            for (position, member) in self.ids.iter().enumerate() {
                for (base, _) in graph.monomial(*member).powers {
                    graph
                        .shape(base)
                        .args
                        .iter()
                        .for_each(|arg| index.entry(graph.representative(*arg)).or_default().push(position));
                }
            }
            index
        });
        index.get(&graph.representative(argument)).map_or(&[], |positions| positions)
    }
}

// The derived clone copies the positions one by one.
impl Clone for Pool<'_> {
    fn clone(&self) -> Self {
        Self { taken: Positions::from_slice(&self.taken), leftover: self.leftover.clone(), ..*self }
    }
}

impl<'m> Pool<'m> {
    pub fn new(members: &'m Members<'m>) -> Self {
        Self { members, taken: Positions::new(), leftover: Monomial::number(Rational::ONE), absorber: None }
    }

    pub fn is_free(&self, position: usize) -> bool {
        !self.members.is_consumed(position) && !self.taken.contains(&position)
    }

    /// Whether a match that was just recorded took something that this one holds.
    pub fn is_overtaken(&self) -> bool {
        self.taken.iter().any(|position| self.members.is_consumed(*position))
    }

    pub fn free(&self) -> impl Iterator<Item = (usize, Id)> {
        self.members.ids.iter().copied().enumerate().filter(|(position, _)| self.is_free(*position))
    }

    pub fn without(&self, position: usize) -> Self {
        let mut pool = self.clone();
        pool.taken.push(position);
        pool
    }

    fn has_leftover(&self) -> bool {
        !self.leftover.coefficient.is_one() || !self.leftover.powers.is_empty()
    }
}

impl Matcher<'_, '_> {
    pub(super) fn members(&mut self, patterns: &[Pattern], pool: &Pool, done: Done<Self>) -> Flow {
        let Some((pattern, later)) = patterns.split_first() else { return self.finish(pool, done) };
        let mut go_on = |matcher: &mut Self, pool: &Pool| matcher.members(later, pool, done);
        match pattern {
            Pattern::Hole(hole) => self.hole(*hole, later.is_empty(), pool, &mut go_on),
            _ if *pool.members.head == Head::Mul => self.factor(pattern, pool, &mut go_on),
            _ => self.each_candidate(pattern, pool, &mut |matcher, position, member| {
                matcher.term(pattern, member, &mut |matcher| go_on(matcher, &pool.without(position)))
            }),
        }
    }

    /// Calls `attempt` with each free operand that could hold the pattern.
    pub(super) fn each_candidate(
        &mut self,
        pattern: &Pattern,
        pool: &Pool,
        attempt: &mut dyn FnMut(&mut Self, usize, Id) -> Flow,
    ) -> Flow {
        let call = pattern.leading_call();
        let needs = match call {
            Some(Pattern::Node(head, _)) if self.rewrite.stage != Stage::Own => features::of_head(head),
            _ => 0,
        };
        let bound = |arg: &Pattern| if let Pattern::Hole(hole) = arg { self.bindings[*hole] } else { None };
        let argument =
            call.filter(|_| pool.members.ids.len() > INDEXED_FROM).and_then(|call| call.args().iter().find_map(bound));
        let listed = argument.map(|argument| pool.members.with_argument(self.graph, argument));
        for index in listed.map_or(pool.members.first_open()..pool.members.ids.len(), |listed| 0..listed.len()) {
            let position = listed.map_or(index, |listed| listed[index]);
            let member = pool.members.ids[position];
            if pool.is_overtaken() {
                break;
            }
            self.step()?;
            if pool.is_free(position) && (needs == 0 || self.graph.class(member).features & needs != 0) {
                attempt(self, position, member)?;
            }
        }
        Continue(())
    }

    fn hole(&mut self, hole: usize, is_last: bool, pool: &Pool, done: Done<Self>) -> Flow {
        if let Some(bound) = self.bindings[hole] {
            return self.known(bound, pool, done);
        }
        let kind = &self.rewrite.holes[hole];
        if kind.must_be_number && *pool.members.head == Head::Mul {
            return self.coefficient_hole(hole, pool, done);
        }
        let occurs_again_here =
            !is_last && pool.members.patterns.iter().filter(|other| **other == Pattern::Hole(hole)).count() > 1;
        if pool.absorber.is_none() && !kind.must_be_number && !occurs_again_here {
            done(self, &Pool { absorber: Some(hole), ..pool.clone() })?;
            if is_last && (pool.members.fit == Fit::Exact || pool.free().nth(1).is_none()) {
                return Continue(());
            }
        }
        self.each_candidate(&Pattern::Hole(hole), pool, &mut |matcher, position, member| {
            matcher.bind(hole, member, &mut |matcher| done(matcher, &pool.without(position)))
        })
    }

    /// Takes a term that a hole already stands for: one operand, or each of its own operands.
    fn known(&mut self, term: Id, pool: &Pool, done: Done<Self>) -> Flow {
        self.graph.afford(pool.members.ids.len() as u64 / 4);
        let mut pool = pool.clone();
        let whole = pool.free().any(|(_, member)| self.graph.same(member, term));
        for part in if whole { smallvec::smallvec![term] } else { self.graph.operands(pool.members.head, term) } {
            let Some((position, _)) = pool.free().find(|(_, member)| self.graph.same(*member, part)) else {
                let is_implied =
                    *pool.members.head == Head::Mul && self.graph.value(term).is_some_and(Rational::is_one);
                return if is_implied { done(self, &pool) } else { Continue(()) };
            };
            pool.taken.push(position);
        }
        done(self, &pool)
    }

    fn finish(&mut self, pool: &Pool, done: Done<Self>) -> Flow {
        let members = pool.members;
        let is_used_up = || pool.free().next().is_none() && !pool.has_leftover();
        let Some(absorber) = pool.absorber else {
            return if members.fit != Fit::Exact || is_used_up() { done(self, pool) } else { Continue(()) };
        };
        let may_be_one =
            *members.head == Head::Mul && members.patterns.iter().any(|pattern| !matches!(pattern, Pattern::Hole(_)));
        if is_used_up() && !may_be_one {
            return Continue(());
        }
        self.graph.afford(members.ids.len() as u64 / 4);
        let mut emptied = Pool::new(members);
        emptied.taken = pool.taken.iter().copied().chain(pool.free().map(|(position, _)| position)).collect();
        let build = |graph: &mut Graph| {
            let rest: Args = pool.free().map(|(_, member)| member).collect();
            if pool.has_leftover() {
                graph.product_with(&pool.leftover, rest)
            } else {
                graph.chain(members.head.clone(), rest)
            }
        };
        self.bind_built(absorber, build, &mut |matcher| done(matcher, &emptied))
    }
}
