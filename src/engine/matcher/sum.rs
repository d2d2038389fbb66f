//! Matching the terms of a sum under a factor that they share: `3*y*sin(x)^2 + 3*y*cos(x)^2`.

use std::ops::ControlFlow::Continue;

use super::pattern::Pattern;
use super::pool::{Done, Fit, Members, Pool};
use super::{Flow, Matcher};
use crate::engine::graph::monomial::Monomial;
use crate::engine::graph::node::Head;
use crate::expr::Rational;

/// Whether the terms can be matched under a shared factor. A bare hole would leave that factor undecided.
pub fn allows_shared_factor(patterns: &[Pattern]) -> bool {
    patterns
        .iter()
        .all(|pattern| !matches!(pattern, Pattern::Hole(_)) && !pattern.as_number().is_some_and(Rational::is_zero))
}

impl Matcher<'_, '_> {
    /// The shared factor is the pool's leftover, which the first term sets.
    pub(super) fn terms(&mut self, patterns: &[Pattern], pool: &Pool, done: Done<Self>) -> Flow {
        let Some((pattern, later)) = patterns.split_first() else { return done(self, pool) };
        self.each_candidate(pattern, pool, &mut |matcher, position, term| {
            let factors = matcher.graph.operands(&Head::Mul, term);
            let members = Members::new(&Head::Mul, &factors, pattern.factors(), Fit::Term);
            matcher.members(pattern.factors(), &Pool::new(&members), &mut |matcher, unmatched| {
                let shared = matcher.remainder(unmatched);
                if !pool.taken.is_empty() && shared != pool.leftover {
                    return Continue(());
                }
                let mut pool = pool.without(position);
                pool.leftover = shared;
                matcher.terms(later, &pool, done)
            })
        })
    }

    fn remainder(&self, pool: &Pool) -> Monomial {
        self.graph.afford(2 + pool.members.ids.len() as u64);
        let mut remainder = pool.leftover.clone();
        pool.free().for_each(|(_, factor)| remainder.include(self.graph, factor));
        remainder.powers.sort_unstable_by_key(|(base, _)| *base);
        remainder
    }
}
