//! A proof in which each line follows from the last by one rule, laws included.

use std::collections::VecDeque;

use egg::Symbol;
use rustc_hash::FxHashMap;

use super::run::Run;
use super::{Task, Theory};
use crate::expr::Expr;

/// A term, the rule that led to it, and whether that ran backwards.
pub type Line = (Expr, Symbol, bool);

impl Theory {
    /// The lines after the first side, up to the second, if the search on binary terms alone brings them together.
    pub fn chain(&self, task: Task) -> Option<Vec<Line>> {
        let [start, end] = [0, 1].map(|side| Run::respelled(self, &task.sides[side].input));
        let links = self.explore(task)?.links;
        let mut neighbours: FxHashMap<&Expr, Vec<(&Expr, Symbol, bool)>> = FxHashMap::default();
        for (link, rule) in links.iter().filter_map(|link| Some((link, link.rule?))) {
            neighbours.entry(&link.to).or_default().push((&link.from, rule, false));
            neighbours.entry(&link.from).or_default().push((&link.to, rule, true));
        }
        // Searching from the end leaves each term with the step to take from it.
        let (mut onward, mut pending) = (FxHashMap::default(), VecDeque::from([&end]));
        while let Some(later) = pending.pop_front() {
            for (earlier, rule, is_backward) in neighbours.remove(later).unwrap_or_default() {
                onward.entry(earlier).or_insert((later, rule, is_backward));
                pending.push_back(earlier);
            }
        }
        let (mut lines, mut term) = (Vec::new(), &start);
        while *term != end {
            let (later, rule, is_backward) = *onward.get(term)?;
            lines.push((later.clone(), rule, is_backward));
            term = later;
        }
        Some(lines)
    }
}
