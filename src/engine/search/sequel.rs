//! Starts afresh from a winner, until that gains nothing.
//!
//! The search follows the lightest forms, and the late stages only offer spellings. So a winner may hold forms that no
//! rule has looked at, and in a new graph those are where the search begins.

use super::effort::SEQUEL;
use super::{Runner, Scored};
use crate::ErrorKind;
use crate::cost::{Cost, Kind};
use crate::engine::Engine;
use crate::engine::extract::{Extractor, Scope};
use crate::engine::graph::node::Head;
use crate::engine::matcher::program::Stage;
use crate::error::Result;
use crate::expr::Expr;

/// A smaller winner has no gain left in it, and a larger one would take too long.
const SIZES: std::ops::RangeInclusive<u64> = 13..=2_000;
const MOST_SEQUELS: usize = 6;

impl Runner<'_> {
    pub(super) fn carried_on(&self, cost: &Cost, mut winner: Scored) -> Result<Scored> {
        let (graph, limits) = (&self.graph, self.engine.limits);
        // A user's rules are saturated in full, and a user's limits are for one graph.
        let is_built_in = !graph.program.has_own_rules && limits.rounds.is_none() && limits.nodes.is_none();
        let mut start =
            (is_built_in && graph.plan.grows && !graph.explains()).then(|| self.sequel(cost, &winner)).flatten();
        for _ in 0..MOST_SEQUELS {
            let Some(form) = start.take() else { break };
            let engine = Engine { complex: graph.mode().complex, ..self.engine.clone() };
            let searched = Runner::load(&engine, &form, false).and_then(|mut runner| {
                let found = runner.winners(&[SEQUEL], std::slice::from_ref(cost), |_, _, winner| Ok(winner))?.remove(0);
                Ok((runner.sequel(cost, &found), self.scored(cost, found.1)))
            });
            match searched {
                Ok((next, found)) if found.0 < winner.0 => (start, winner) = (next, found),
                Err(error) if error.kind() == ErrorKind::Undefined => return Err(error),
                _ => {}
            }
        }
        Ok(winner)
    }

    /// What to start from, if the winner may be unfinished: itself, but with no constant rounded.
    fn sequel(&self, cost: &Cost, (score, winner): &Scored) -> Option<Expr> {
        if *winner == self.input || !SIZES.contains(&winner.size()) || self.graph.is_abandoned() {
            return None;
        }
        let rounding = self.graph.mode().rounding;
        let mut extractor =
            Extractor::new(&self.graph, cost, Scope { only_representatives: false, rounding }, self.root);
        let exact = extractor.best_unrounded()?;
        let is_done_with = |form| {
            let (graph, node) = (&self.graph, self.graph.node(form));
            let was_searched =
                graph.representative(form) == form && graph.state(form).tried & 1 << Stage::Grow as u8 != 0;
            // Another spelling of a monomial or of a call leads nowhere.
            was_searched || (node.head != Head::Add && !graph.has_bracket(node))
        };
        let has_faults = *cost.kind() == Kind::Readable && score.tie > 0;
        let is_finished = cost.is_additive()
            && !has_faults
            && !self.graph.progress.was_cut_short
            && extractor.written_forms().all(is_done_with);
        (!is_finished).then(|| if rounding.is_some() { exact } else { winner.clone() })
    }
}
