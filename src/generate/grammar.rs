//! A kind of problem, as its grammar file states it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::RangeInclusive;

use super::template::{Guard, Piece, Range, Template, visit};
use crate::Error;
use crate::Operation;
use crate::error::Result;
use crate::expr::Name;

/// No drawn number, weight or count is larger, so that their sums cannot overflow.
pub const LARGEST_NUMBER: i64 = 1_000_000_000;
pub const MOST_DEPTH: u32 = 200;
pub const MOST_NODES: u32 = 2000;
/// The parameter that lifts the check for rational roots.
pub const IRRATIONAL: &str = "irrational";
/// The parts that checks and steps have without naming them.
pub const PROBLEM: &str = "problem";
pub const ANSWER: &str = "answer";
pub const ROOTS: &str = "roots";

pub struct Grammar {
    pub name: String,
    pub description: String,
    pub instruction: String,
    /// What answers a problem.
    pub task: Operation,
    pub parameters: BTreeMap<Name, Parameter>,
    /// Also those of the grammars that it uses.
    pub productions: Vec<Production>,
    pub start: usize,
    pub checks: Vec<Check>,
    pub steps: Vec<Step>,
    pub most_nodes: u32,
    pub most_depth: u32,
}

pub struct Parameter {
    pub range: RangeInclusive<i64>,
    pub description: String,
}

pub struct Production {
    pub name: Name,
    pub alternatives: Vec<Alternative>,
    pub count: Count,
    pub place: Place,
}

pub struct Alternative {
    pub guard: Guard,
    pub body: Template,
    /// The fewest levels of productions in which it can end, this one included.
    pub height: u32,
}

pub enum Count {
    Once,
    Exactly(Template),
    Within(Range),
}

pub struct Check {
    pub condition: Option<Template>,
    /// A comparison, or else what must lie in `range`.
    pub subject: Template,
    pub range: Option<Range>,
    pub text: String,
    pub place: Place,
}

pub struct Step {
    pub condition: Option<Template>,
    pub formula: Template,
    pub words: String,
    pub place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: Name,
    pub line: usize,
}

impl Place {
    pub fn fault(&self, cause: impl fmt::Display) -> Error {
        Error::file(format!("{self}: {cause}"))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

/// Reads `3` or `-9..9`.
pub fn whole_range(text: &str) -> Result<RangeInclusive<i64>, String> {
    let (low, high) = text.split_once("..").unwrap_or((text, text));
    let number = |text: &str| text.trim().parse().ok().filter(|n| (-LARGEST_NUMBER..=LARGEST_NUMBER).contains(n));
    match number(low).zip(number(high)) {
        Some((low, high)) if low <= high => Ok(low..=high),
        Some((low, high)) => Err(format!("the range is empty; write {high}..{low}")),
        None => Err("expected a whole number such as 3 or a range such as -9..9, at most 1,000,000,000 in size".into()),
    }
}

impl Grammar {
    pub fn set(&mut self, name: &str, range: RangeInclusive<i64>) -> Result<()> {
        let Some(parameter) = self.parameters.get_mut(name) else {
            let known = Vec::from_iter(self.parameters.keys().map(|name| &**name)).join(", ");
            let known = if known.is_empty() { "none" } else { &known };
            return Err(Error::unsupported(format!("{} has no parameter `{name}`; it has {known}", self.name)));
        };
        parameter.range = range;
        Ok(())
    }

    /// Gives each alternative its height, and refuses a grammar that cannot end within its depth.
    pub(super) fn measure_heights(&mut self) -> Result<()> {
        let mut heights = vec![u32::MAX; self.productions.len()];
        let mut is_settled = false;
        for _ in 0..=MOST_DEPTH {
            let before = heights.clone();
            for (index, production) in self.productions.iter_mut().enumerate() {
                for alternative in &mut production.alternatives {
                    let mut below = 0;
                    visit(&alternative.body, &mut |piece| {
                        if let Piece::Symbol(symbol) = piece {
                            below = below.max(heights[*symbol]);
                        }
                    });
                    alternative.height = below.saturating_add(1);
                    heights[index] =
                        heights[index].min(if production.count.may_be_zero() { 1 } else { alternative.height });
                }
            }
            is_settled = heights == before;
            if is_settled {
                break;
            }
        }
        if let Some(endless) = heights.iter().rposition(|&height| height == u32::MAX).filter(|_| is_settled) {
            let Production { name, place, .. } = &self.productions[endless];
            return Err(place.fault(format!("{name} never ends: each of its alternatives leads into a loop")));
        }
        if heights[self.start] > self.most_depth || !is_settled {
            let Production { name, place, .. } = &self.productions[self.start];
            return Err(place.fault(format!("{name} cannot end within the limit `depth: {}`", self.most_depth)));
        }
        Ok(())
    }

    /// Refuses a `$part` that nothing names.
    pub(super) fn check_parts(&self) -> Result<()> {
        let mut named = BTreeSet::from([PROBLEM, if self.task == Operation::Solve { ROOTS } else { ANSWER }]);
        let mut used = Vec::new();
        for (template, place) in self.templates() {
            visit(template, &mut |piece| match piece {
                Piece::Naming(name, _) => _ = named.insert(name),
                Piece::Part(name) => used.push((name, place)),
                _ => {}
            });
        }
        // A grammar that is used may have productions that this one never reaches.
        let own_file = &self.productions[self.start].place.file;
        match used.into_iter().find(|(name, place)| place.file == *own_file && !named.contains(&***name)) {
            Some((name, place)) => {
                Err(place.fault(format!("no part is named ${name}; name one with {{{name} = ...}}")))
            }
            None => Ok(()),
        }
    }

    fn templates(&self) -> Vec<(&Template, &Place)> {
        let mut all = Vec::new();
        for Production { alternatives, place, .. } in &self.productions {
            let templates = alternatives.iter().flat_map(|one| one.guard.templates().chain([&one.body]));
            all.extend(templates.map(|template| (template, place)));
        }
        for Check { condition, subject, place, .. } in &self.checks {
            all.extend(condition.iter().chain([subject]).map(|template| (template, place)));
        }
        for Step { condition, formula, place, .. } in &self.steps {
            all.extend(condition.iter().chain([formula]).map(|template| (template, place)));
        }
        all
    }
}

impl Count {
    pub fn may_be_zero(&self) -> bool {
        let (Self::Exactly(least) | Self::Within(Range::Between(least, _))) = self else { return false };
        matches!(&least[..], [Piece::Text(text)] if text == "0")
    }
}

impl Check {
    pub fn needs_answer(&self) -> bool {
        let mut needs = false;
        for template in self.condition.iter().chain([&self.subject]).chain(self.range.iter().flat_map(Range::ends)) {
            visit(template, &mut |piece| {
                needs |= matches!(piece, Piece::Part(name) if [ANSWER, ROOTS].contains(&&**name))
            });
        }
        needs
    }
}
