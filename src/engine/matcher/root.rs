//! Finds the matches of a rewrite at the top of one node.

use std::cell::Cell;
use std::ops::ControlFlow::{Break, Continue};

use egg::Id;

use super::pattern::Pattern;
use super::pool::{Fit, Members, Pool, Positions};
use super::program::{Action, Rewrite, Stage};
use super::sum::allows_shared_factor;
use super::{Bindings, Matcher};
use crate::engine::graph::Graph;
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::{Head, Node};
use crate::expr::Rational;

/// A node gives a built-in rule no more alternatives than this.
const MOST_ALTERNATIVES: usize = 6;

pub struct Match {
    pub bindings: Bindings,
    /// The operands that it replaces. Empty if it replaces the whole node.
    pub taken: Positions,
    /// What the rule's result is to be multiplied by.
    pub factor: Monomial,
}

impl<'p> Graph<'p> {
    /// The matches whose conditions hold. Among the operands of a chain, those of a shrinking rule are disjoint.
    pub fn matches(&mut self, rewrite: &'p Rewrite, form: Option<Id>, node: &Node) -> Vec<Match> {
        let law = self.program.laws.of(&node.head);
        let is_chain = law.commutative && law.associative && matches!(rewrite.from, Pattern::Node(..));
        let most = match (&rewrite.to, rewrite.stage) {
            (Action::Run(_), _) => 1,
            _ if is_chain && rewrite.shrinks => usize::MAX,
            (_, Stage::Eager | Stage::Unfold) => 1,
            (_, Stage::Own) => usize::MAX,
            _ => MOST_ALTERNATIVES,
        };
        let mut found = Vec::new();
        let mut record = |matcher: &mut Matcher, pool: Option<&Pool>| {
            if pool.is_some_and(Pool::is_overtaken) || !matcher.graph.conditions_hold(rewrite, &matcher.bindings) {
                return Continue(());
            }
            let (taken, factor) = match pool {
                Some(pool) => {
                    pool.taken
                        .iter()
                        .filter_map(|position| pool.members.consumed.get(*position))
                        .for_each(|cell| cell.set(true));
                    (pool.taken.clone(), pool.leftover.clone())
                }
                None => (Positions::new(), Monomial::number(Rational::ONE)),
            };
            found.push(Match { bindings: matcher.bindings.clone(), taken, factor });
            if found.len() < most { Continue(()) } else { Break(()) }
        };
        let mut matcher = Matcher { graph: self, rewrite, bindings: smallvec::smallvec![None; rewrite.holes.len()] };
        let _ = match &rewrite.from {
            Pattern::Hole(hole) => {
                form.map_or(Continue(()), |form| matcher.bind(*hole, form, &mut |matcher| record(matcher, None)))
            }
            Pattern::Node(head, _) if *head != node.head => Continue(()),
            Pattern::Node(head, patterns) if is_chain => {
                let mut members = Members::new(head, &node.args, patterns, Fit::Root);
                if rewrite.shrinks {
                    members.consumed = vec![Cell::new(false); node.args.len()];
                }
                let (pool, done) = (Pool::new(&members), &mut |matcher: &mut Matcher<'_, 'p>, pool: &Pool| {
                    record(matcher, Some(pool))
                });
                if *head == Head::Add && allows_shared_factor(patterns) {
                    matcher.terms(patterns, &pool, done)
                } else {
                    matcher.members(patterns, &pool, done)
                }
            }
            Pattern::Node(head, patterns) => {
                matcher.operands(head, patterns, &node.args, &mut |matcher| record(matcher, None))
            }
        };
        found
    }
}
