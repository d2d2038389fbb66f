//! Which matches are applied in a round.
//!
//! Only a match that would add something counts. A growing rule with more than its share applies those on the oldest
//! classes, and then rests. A shrinking rule never rests, goes first, and goes on when the graph is full.

use std::cell::Cell;
use std::rc::Rc;

use egg::{Id, RewriteScheduler, SearchMatches};

use super::rewrite::{Direction, Rewrite, lookup};
use super::terms::{EGraph, Numbers, Term};
use crate::work::Budget;

/// How many matches a growing rule may apply in a round, until it has backed off.
const FIRST_SHARE: usize = 200;
/// What finding one match and looking up its right side costs.
const MATCH_WORK: u64 = 8;

pub struct Schedule {
    /// By the number that names a rewrite.
    turns: Vec<Turn>,
    most_nodes: usize,
    /// Whether some match of this round was put off.
    has_backlog: bool,
    budget: Rc<Budget>,
    is_full: Rc<Cell<bool>>,
}

struct Turn {
    top: Option<u32>,
    shrinks: bool,
    share: usize,
    rests_until: usize,
}

/// What one run may use.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub rounds: usize,
    pub nodes: usize,
    pub work: u64,
    /// Whether rules such as `?a => ?a*1` fire from the start, and not only once the others have nothing to add.
    /// They put each class inside itself, which multiplies the matches of every other rule.
    pub pads: bool,
}

impl Schedule {
    /// `is_full` is set once a match is dropped for want of room.
    pub fn new(directions: &[Direction], allowance: Allowance, budget: Rc<Budget>, is_full: Rc<Cell<bool>>) -> Self {
        let most_nodes = allowance.nodes;
        let turn = |&Direction { top, shrinks, .. }: &Direction| {
            let rests_until = if top.is_none() && !allowance.pads { usize::MAX } else { 0 };
            Turn { top, shrinks, share: if shrinks { most_nodes } else { FIRST_SHARE }, rests_until }
        };
        Self { turns: directions.iter().map(turn).collect(), most_nodes, has_backlog: false, budget, is_full }
    }
}

fn number(rewrite: &Rewrite) -> usize {
    rewrite.name.as_str()[1..].parse().expect("rewrites are numbered")
}

impl RewriteScheduler<Term, Numbers> for Schedule {
    fn can_stop(&mut self, round: usize) -> bool {
        // Those that only pad are woken last.
        let only_pads_rest = self.turns.iter().all(|turn| turn.rests_until <= round || turn.rests_until == usize::MAX);
        for turn in self.turns.iter_mut().filter(|turn| only_pads_rest || turn.rests_until != usize::MAX) {
            turn.rests_until = 0;
        }
        !std::mem::take(&mut self.has_backlog) || self.is_full.get()
    }

    fn search_rewrite<'a>(
        &mut self,
        round: usize,
        egraph: &EGraph,
        rewrite: &'a Rewrite,
    ) -> Vec<SearchMatches<'a, Term>> {
        let turn = &mut self.turns[number(rewrite)];
        if round < turn.rests_until || (self.is_full.get() && !turn.shrinks) {
            self.has_backlog = true;
            return Vec::new();
        }
        let mut classes: Vec<Id> = match turn.top {
            Some(top) => egraph.classes_for_op(&top).into_iter().flatten().collect(),
            None => egraph.classes().map(|class| class.id).collect(),
        };
        classes.sort_unstable();
        let right = rewrite.applier.get_pattern_ast().expect("a right side is a pattern");
        let (mut found, mut room) = (Vec::new(), turn.share);
        for class in classes {
            let most =
                usize::try_from(self.budget.left() / MATCH_WORK).unwrap_or(usize::MAX).min(100 * self.most_nodes);
            let matches = rewrite.searcher.search_eclass_with_limit(egraph, class, most);
            let count = matches.as_ref().map_or(0, |matches| matches.substs.len());
            if self.budget.spend(MATCH_WORK * count as u64 + egraph[class].len() as u64).is_err() {
                break;
            }
            self.is_full.set(self.is_full.get() || count >= most);
            let Some(mut matches) = matches else { continue };
            matches.substs.retain(|subst| lookup(egraph, right, right.root(), subst) != Some(class));
            let is_over = matches.substs.len() > room;
            matches.substs.truncate(room);
            room -= matches.substs.len();
            found.push(matches);
            if is_over {
                turn.share = turn.share.saturating_mul(2);
                turn.rests_until = if turn.shrinks { 0 } else { round + 2 };
                self.has_backlog = true;
                break;
            }
        }
        found
    }

    fn apply_rewrite(
        &mut self,
        _: usize,
        egraph: &mut EGraph,
        rewrite: &Rewrite,
        found: Vec<SearchMatches<Term>>,
    ) -> usize {
        let shrinks = self.turns[number(rewrite)].shrinks;
        let room = if shrinks { self.most_nodes + self.most_nodes / 4 } else { self.most_nodes };
        let mut applied = 0;
        for matches in &found {
            for subst in &matches.substs {
                if egraph.total_size() >= room || self.budget.spend(MATCH_WORK).is_err() {
                    self.is_full.set(true);
                    return applied;
                }
                applied += rewrite
                    .applier
                    .apply_one(egraph, matches.eclass, subst, matches.ast.as_deref(), rewrite.name)
                    .len();
            }
        }
        applied
    }
}
