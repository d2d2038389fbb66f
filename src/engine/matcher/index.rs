//! Finds the rewrites worth trying on a node.
//!
//! A built-in rule about some function or constant is read and compiled only once a graph holds that.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::laws::Laws;
use super::pattern::Pattern;
use super::rewrite::{Rewrite, Stage};
use crate::engine::graph::features::{self, Spread};
use crate::engine::graph::node::{Head, Names};
use crate::expr::Function;
use crate::rules::{self, Outline, Timing, Top};

const STAGES: [Stage; 8] =
    [Stage::Eager, Stage::Shrink, Stage::Grow, Stage::Own, Stage::Polish, Stage::Terse, Stage::Textbook, Stage::Unfold];
const HEADS: usize = 7 + Function::ALL.len();
const LONGEST_RUN: usize = 12;

#[derive(Debug)]
pub struct Index {
    compiled: Vec<Rewrite>,
    deferred: Vec<Deferred>,
    /// For each stage and kind of head, in the order of the rules.
    lists: Vec<Vec<Entry>>,
    lists_of_own_functions: FxHashMap<(Stage, u32), Vec<Entry>>,
}

#[derive(Debug)]
struct Deferred {
    position: usize,
    outline: &'static Outline,
    /// The features of the heads that a graph must hold.
    heads: u64,
    rewrite: OnceLock<Option<Box<Rewrite>>>,
}

#[derive(Clone, Debug)]
enum Entry {
    Compiled {
        needs: Spread,
        index: usize,
    },
    /// Neighbouring rules are mostly about the same functions, and are passed over together in a graph with none of them.
    Deferred {
        one_head_of: u64,
        indices: Vec<usize>,
    },
}

impl Index {
    pub fn with_room_for(rules: usize) -> Self {
        Self {
            compiled: Vec::with_capacity(rules / 4),
            deferred: Vec::with_capacity(rules),
            lists: vec![Vec::new(); STAGES.len() * HEADS],
            lists_of_own_functions: FxHashMap::default(),
        }
    }

    pub fn compiled(&self) -> &[Rewrite] {
        &self.compiled
    }

    pub fn add(&mut self, rewrite: Rewrite) {
        let entry = Entry::Compiled { needs: rewrite.needs.spread, index: self.compiled.len() };
        for stage in STAGES.into_iter().filter(|stage| rewrite.is_tried_in(*stage)) {
            match &rewrite.from {
                Pattern::Node(Head::Apply(name), _) => {
                    self.lists_of_own_functions.entry((stage, *name)).or_default().push(entry.clone())
                }
                Pattern::Node(head, _) => self.lists[slot(stage, head)].push(entry.clone()),
                Pattern::Hole(_) => {
                    self.lists[stage as usize * HEADS..][..HEADS].iter_mut().for_each(|list| list.push(entry.clone()))
                }
            }
        }
        self.compiled.push(rewrite);
    }

    /// `position` is the rule's in its set.
    pub fn defer(&mut self, position: usize, outline: &'static Outline) {
        let mut each = outline.symbols.iter().map(|symbol| features::of_head(&head_of(Top::Symbol(*symbol))));
        let (heads, last) = (each.clone().fold(0, |all, head| all | head), each.next_back().unwrap_or(0));
        let stages: &[Stage] = match outline.timing {
            Timing::Eager => &[Stage::Eager, Stage::Shrink],
            Timing::Search => &[Stage::Shrink, Stage::Grow],
            Timing::Polish => &[Stage::Polish],
            Timing::Terse => &[Stage::Terse],
            Timing::Textbook => &[Stage::Textbook],
            Timing::Unfold => &[Stage::Unfold],
        };
        for stage in stages {
            let list = &mut self.lists[slot(*stage, &head_of(outline.top))];
            match list.last_mut() {
                Some(Entry::Deferred { one_head_of, indices }) if indices.len() < LONGEST_RUN => {
                    *one_head_of |= last;
                    indices.push(self.deferred.len());
                }
                _ => list.push(Entry::Deferred { one_head_of: last, indices: vec![self.deferred.len()] }),
            }
        }
        self.deferred.push(Deferred { position, outline, heads, rewrite: OnceLock::new() });
    }

    #[inline(always)]
    pub fn candidates<'p>(
        &'p self,
        laws: &'p Laws,
        stage: Stage,
        head: &Head,
        heads: u64,
        operands: impl FnOnce() -> Spread,
    ) -> Candidates<'p> {
        let general = &self.lists[slot(stage, head)][..];
        let named = if let Head::Apply(name) = head { self.lists_of_own_functions.get(&(stage, *name)) } else { None };
        let (entries, later) = named.map_or((general, &[][..]), |named| (named, general));
        let operands = if entries.is_empty() { Spread::ALL } else { operands() };
        Candidates { index: self, laws, entries: entries.iter(), run: [].iter(), later, stage, heads, operands }
    }
}

pub struct Candidates<'p> {
    index: &'p Index,
    laws: &'p Laws,
    entries: std::slice::Iter<'p, Entry>,
    /// What is left of the last entry's deferred rules.
    run: std::slice::Iter<'p, usize>,
    later: &'p [Entry],
    stage: Stage,
    heads: u64,
    operands: Spread,
}

impl<'p> Candidates<'p> {
    fn next_in_run(&mut self) -> Option<&'p Rewrite> {
        let (laws, heads) = (self.laws, self.heads);
        let rules = self.run.by_ref().map(|index| &self.index.deferred[*index]);
        rules
            .filter(|rule| rule.heads & !heads == 0)
            .filter_map(|rule| rule.rewrite(laws))
            .find(|rewrite| self.operands.covers(rewrite.needs.spread) && rewrite.is_tried_in(self.stage))
    }
}

impl<'p> Iterator for Candidates<'p> {
    type Item = &'p Rewrite;

    #[inline]
    fn next(&mut self) -> Option<&'p Rewrite> {
        let (heads, operands) = (self.heads, self.operands);
        let may_match = |entry: &&Entry| match entry {
            Entry::Compiled { needs, .. } => operands.covers(*needs),
            Entry::Deferred { one_head_of, .. } => one_head_of & heads != 0,
        };
        loop {
            if self.run.len() > 0
                && let Some(rewrite) = self.next_in_run()
            {
                return Some(rewrite);
            }
            match self.entries.find(may_match) {
                Some(Entry::Compiled { index, .. }) if self.index.compiled[*index].needs.allow_heads(heads) => {
                    return Some(&self.index.compiled[*index]);
                }
                Some(Entry::Compiled { .. }) => {}
                Some(Entry::Deferred { indices, .. }) => self.run = indices.iter(),
                None if self.later.is_empty() => return None,
                None => self.entries = std::mem::take(&mut self.later).iter(),
            }
        }
    }
}

impl Deferred {
    fn rewrite(&self, laws: &Laws) -> Option<&Rewrite> {
        let compile = || Rewrite::all_of(self.position, self.outline.rule(), laws, &mut Names::default(), false);
        self.rewrite.get_or_init(|| compile().pop().map(Box::new)).as_deref()
    }
}

fn head_of(top: Top) -> Head {
    match top {
        Top::Symbol(rules::Symbol::Function(function)) => Head::Call(function),
        Top::Symbol(rules::Symbol::Constant(constant)) => Head::Constant(constant),
        Top::Power => Head::Pow,
        Top::Product => Head::Mul,
        Top::Sum => Head::Add,
    }
}

#[inline]
fn slot(stage: Stage, head: &Head) -> usize {
    stage as usize * HEADS
        + match head {
            Head::Number(_) => 0,
            Head::Variable(_) => 1,
            Head::Constant(_) => 2,
            Head::Add => 3,
            Head::Mul => 4,
            Head::Pow => 5,
            Head::Apply(_) => 6,
            Head::Call(function) => 7 + *function as usize,
        }
}

#[cfg(test)]
mod tests {
    use super::super::program::Program;
    use super::*;
    use crate::rules::RuleSet;

    #[test]
    fn outlines_agree_with_the_rules() {
        let (rules, mut laws) = (RuleSet::built_in(), Laws::default());
        let program = Program::compile(&rules, false);
        for rule in rules.rules() {
            let outline = rule.outline().unwrap();
            assert_eq!((outline.complex, outline.timing), (rule.complex, rule.timing), "{}", rule.name);
            assert_eq!(outline.has_operations(), rule.left.has_operations(), "{}", rule.name);
            let mut names = Names::default();
            if outline.has_operations() || laws.absorb(rule, &mut names) || outline.symbols.is_empty() {
                continue;
            }
            let [rewrite] = &Rewrite::all_of(0, rule, &program.laws, &mut names, false)[..] else {
                panic!("{} must have one rewrite", rule.name)
            };
            assert!(matches!(&rewrite.from, Pattern::Node(head, _) if *head == head_of(outline.top)), "{}", rule.name);
            for symbol in &outline.symbols {
                assert!(holds(&rewrite.from, &head_of(Top::Symbol(*symbol))), "{}", rule.name);
            }
            assert_eq!(names.number(&"fresh".into()), 0, "{} must use no name", rule.name);
        }
        assert_eq!(laws, program.laws);
    }

    fn holds(pattern: &Pattern, wanted: &Head) -> bool {
        matches!(pattern, Pattern::Node(head, args) if head == wanted || args.iter().any(|arg| holds(arg, wanted)))
    }
}
