//! A user's rules on binary terms, saturated by egg's own runner.
//!
//! The flat graph matches quickly but not completely. Here the laws are rewrites like any other, so every grouping and
//! order of a term comes to be in the graph, and plain matching misses nothing. What is found goes back as [`Link`]s.

mod chain;
mod descent;
mod rewrite;
mod run;
mod schedule;
mod terms;

use std::fmt;

use egg::Symbol;
use rustc_hash::FxHashSet;

pub use descent::{Side, Task};

use crate::engine::graph::node::Names;
use crate::engine::matcher::laws::Laws;
use crate::expr::{Expr, Op};
use crate::rules::{BUILT_IN, Procedure, Right, Rule, Timing, holes};
use rewrite::Direction;
use terms::Vocabulary;

pub struct Theory {
    vocabulary: Vocabulary,
    /// Those that shrink come first.
    directions: Vec<Direction>,
    /// Whether every rule in force is here, and none has a condition that only the flat graph can prove.
    pub is_whole: bool,
    has_procedures: bool,
}

/// Two terms that were found equal.
pub struct Link {
    pub from: Expr,
    pub to: Expr,
    /// The label of the rule, if it took just one.
    pub rule: Option<Symbol>,
}

impl Theory {
    /// None if the user has added no pattern to the rules that the flat search is tuned to.
    pub fn compile(in_force: &[(usize, &Rule)], complex: bool) -> Option<Self> {
        let has_procedures = in_force.iter().any(|(_, rule)| matches!(rule.right, Right::Procedure(_)));
        let tuned = if has_procedures { built_in_names() } else { FxHashSet::default() };
        let is_own = |rule: &Rule| {
            let is_copy = rule.file.built_in || tuned.contains(&*rule.name);
            !is_copy && matches!((&rule.right, rule.timing), (Right::Pattern(_), Timing::Search | Timing::Eager))
        };
        if !in_force.iter().any(|(_, rule)| is_own(rule)) {
            return None;
        }
        let is_law = |rule: &Rule| Laws::default().absorb(rule, &mut Names::default());
        let mut vocabulary = Vocabulary::new(complex);
        for (position, rule) in in_force {
            if rule.right == Right::Procedure(Procedure::Fold) {
                vocabulary.folds(rule.left.op(), position.to_string().into());
            } else if is_law(rule) && holes(&rule.left).len() == 3 {
                vocabulary.associates(rule.left.op());
            }
        }
        let (mut directions, mut is_whole) = (Vec::<Direction>::new(), true);
        for (position, rule) in in_force {
            let is_law = is_law(rule);
            is_whole &= is_law || (is_own(rule) && rule.conditions.is_empty());
            let (Right::Pattern(right), true) = (&rule.right, is_law || is_own(rule)) else { continue };
            let backwards = (is_law || rule.both_ways).then_some([right, &rule.left]);
            for sides in [[&rule.left, right]].into_iter().chain(backwards) {
                let direction = Direction::new(&mut vocabulary, *position, sides, &rule.conditions, is_law);
                if !directions.iter().any(|known| known.repeats(&direction)) {
                    directions.push(direction);
                }
            }
        }
        directions.sort_by_key(|direction| !direction.shrinks);
        directions.iter_mut().enumerate().for_each(|(index, direction)| direction.number(index));
        Some(Self { vocabulary, directions, is_whole, has_procedures })
    }

    /// The rules that could ever fire on these terms, and the laws of the operators that those look for.
    fn bearing_on<'e>(&self, terms: impl Iterator<Item = &'e Expr>) -> Vec<&Direction> {
        let mut present = FxHashSet::default();
        terms.for_each(|term| present.extend(operators(term)));
        let can_fire = |direction: &Direction, present: &FxHashSet<Op>| direction.needs.is_subset(present);
        let mut known = 0;
        while std::mem::replace(&mut known, present.len()) != present.len() {
            for direction in &self.directions {
                if can_fire(direction, &present) {
                    present.extend(direction.gives.iter().cloned());
                }
            }
        }
        let live = || self.directions.iter().filter(|direction| can_fire(direction, &present));
        let sought: FxHashSet<&Op> = live().filter(|rule| !rule.is_law).flat_map(|rule| &rule.needs).collect();
        let has_rules = live().any(|rule| !rule.is_law);
        // Procedures keep sums and products in order at far less cost.
        let is_wanted =
            |law: &Direction| has_rules && (!self.has_procedures || law.needs.iter().all(|op| sought.contains(op)));
        live().filter(|direction| !direction.is_law || is_wanted(direction)).collect()
    }
}

impl fmt::Debug for Theory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Theory").finish_non_exhaustive()
    }
}

/// The operators of a term as the graph spells it.
fn operators(term: &Expr) -> FxHashSet<Op> {
    let mut found = FxHashSet::default();
    term.for_each(|part| match part.op() {
        Op::Sub => found.extend([Op::Add, Op::Neg]),
        Op::Div => found.extend([Op::Mul, Op::Div]),
        op => found.extend((!part.args().is_empty()).then(|| op.clone())),
    });
    found
}

/// By these an exported copy of the built-in rules is known.
fn built_in_names() -> FxHashSet<&'static str> {
    let statements = BUILT_IN.iter().flat_map(|(_, text)| text.lines()).filter(|line| !line.starts_with('#'));
    statements.filter_map(|line| line.split([' ', ':']).next()).collect()
}
