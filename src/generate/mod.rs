//! Exercises from grammar files. A problem is drawn at random, tidied, and kept only if the engine finds it fit.

mod calculate;
mod draw;
mod grammar;
mod load;
mod measure;
mod random;
mod statement;
mod template;
#[cfg(test)]
mod tests;
mod vet;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

pub use grammar::{Grammar, IRRATIONAL, whole_range};
pub use load::{KINDS, Source};

use crate::error::Result;
use crate::work::Budget;
use crate::{Expr, Session, Step};
use draw::{Draw, Drawn, Failure};
use random::Random;

/// The work, in pieces of templates, for one draw and for the search for one more problem.
const DRAW_WORK: u64 = 100_000;
const SEARCH_WORK: u64 = 3_000_000;
/// What any draw costs, which bounds their number.
const DRAW_PRICE: u64 = 100;
const REPEAT: &str = "the problem was drawn before";

pub struct Problem {
    pub formula: Expr,
    /// The grammar's own working.
    pub steps: Vec<Step>,
}

pub struct Sheet {
    pub problems: Vec<Problem>,
    /// If there are fewer problems than were asked for, why the search for the next one failed.
    pub shortfall: Option<String>,
}

pub struct Generator<'a> {
    grammar: &'a Grammar,
    session: &'a Session,
    wants_steps: bool,
    search_work: u64,
}

impl<'a> Generator<'a> {
    pub fn new(grammar: &'a Grammar, session: &'a Session, wants_steps: bool) -> Self {
        Self { grammar, session, wants_steps, search_work: SEARCH_WORK }
    }

    /// A longer sheet from the same seed starts with the problems of a shorter one.
    pub fn sheet(&self, seed: u64, count: usize) -> Result<Sheet> {
        let (mut random, mut seen, mut problems) = (Random::new(seed), FxHashSet::default(), Vec::new());
        while problems.len() < count {
            match self.search(&mut random, &mut seen) {
                Ok(problem) => problems.push(problem),
                Err(Failure::Miss(reason)) => return Ok(Sheet { problems, shortfall: Some(reason) }),
                Err(Failure::Fault(error)) => return Err(error),
            }
        }
        Ok(Sheet { problems, shortfall: None })
    }

    fn search(&self, random: &mut Random, seen: &mut FxHashSet<String>) -> Drawn<Problem> {
        let (budget, mut misses) = (Budget::new(self.search_work), BTreeMap::<String, u32>::new());
        while budget.spend(DRAW_PRICE).is_ok() {
            let for_steps = Budget::new(DRAW_WORK);
            let outcome = budget.share(DRAW_WORK, |budget| {
                let mut draw = Draw::new(self.grammar, self.session, budget, random.clone());
                let outcome = draw.vetted_problem(seen);
                *random = draw.random.clone();
                let (formula, solved) = outcome?;
                // The working must not decide which problems are drawn: it has its own budget, and cannot miss.
                draw.budget = &for_steps;
                let steps = if self.wants_steps { draw.steps(&solved).map_err(Failure::Fault)? } else { Vec::new() };
                Ok(Problem { formula, steps })
            });
            match outcome {
                Err(Failure::Miss(reason)) => *misses.entry(reason).or_default() += 1,
                found => return found,
            }
        }
        let draws: u32 = misses.values().sum();
        let commonest = misses.into_iter().max_by_key(|(_, times)| *times).map(|(reason, _)| reason);
        Err(Failure::Miss(format!(
            "{draws} draws in a row failed, most often because {}",
            commonest.unwrap_or_default()
        )))
    }
}
