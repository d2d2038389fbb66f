//! Applies one rewrite to one node.

use std::time::Instant;

use egg::{Id, Symbol};
use smallvec::SmallVec;

use super::pattern::Pattern;
use super::program::{Action, Rewrite, Stage};
use super::{Bindings, Match};
use crate::engine::graph::Graph;
use crate::engine::graph::node::{Args, Head, Node};
use crate::engine::procedures::fold_numbers;
use crate::expr::Rational;

/// Terms that equal the node, and are not yet merged with it.
pub type Results = SmallVec<[Id; 2]>;

impl<'p> Graph<'p> {
    /// What the first eager rule to fire makes of a node. `form` is the node's id, if it has been added.
    pub fn first_rewrite(&mut self, form: Option<Id>, node: &Node) -> Option<(Id, Symbol)> {
        for rewrite in self.candidates(Stage::Eager, node) {
            let results = self.results(rewrite, form, node);
            if let Some(result) = results.iter().find(|result| form.is_none_or(|form| !self.same(**result, form))) {
                return Some((*result, rewrite.label));
            }
        }
        None
    }

    #[inline]
    pub fn results(&mut self, rewrite: &'p Rewrite, form: Option<Id>, node: &Node) -> Results {
        if self.has_in_place(rewrite, node) && self.afford(1) { self.fire(rewrite, form, node) } else { Results::new() }
    }

    fn fire(&mut self, rewrite: &'p Rewrite, form: Option<Id>, node: &Node) -> Results {
        let start = self.stats.is_some().then(Instant::now);
        let results = match &rewrite.to {
            Action::Run(procedure) if rewrite.needs_no_matching || !self.matches(rewrite, form, node).is_empty() => {
                self.run(*procedure, form, node)
            }
            Action::Run(_) => Results::new(),
            Action::Build(to) => {
                let matches = self.matches(rewrite, form, node);
                for found in matches.iter().filter(|_| rewrite.computes) {
                    self.compute(to, &found.bindings, rewrite.label);
                }
                let are_disjoint = rewrite.shrinks && matches.iter().all(|found| !found.taken.is_empty());
                let at_once = if are_disjoint { matches.len().max(1) } else { 1 };
                let mut results = Results::new();
                for group in matches.chunks(at_once) {
                    if self.afford(node.args.len() as u64) {
                        results.push(self.replaced(node, to, group));
                    }
                }
                results
            }
        };
        if let (Some(stats), Some(start)) = (&mut self.stats, start) {
            stats[rewrite.rule].matches += results.len() as u64;
            stats[rewrite.rule].time += start.elapsed();
        }
        results
    }

    pub fn count_match(&mut self, rewrite: &Rewrite) {
        if let Some(stats) = &mut self.stats {
            stats[rewrite.rule].matches += 1;
        }
    }

    /// Joins each part of a right side that is arithmetic on matched numbers with its value.
    fn compute(&mut self, part: &Pattern, bindings: &Bindings, reason: Symbol) {
        part.args().iter().for_each(|arg| self.compute(arg, bindings, reason));
        if !part.args().is_empty()
            && !part.all_holes(&|_| false)
            && let Some(value) = self.exact(part, bindings)
        {
            let (written, number) = (self.instantiate(part, bindings), self.number(value));
            self.merge(written, number, reason);
        }
    }

    /// The node with each match replaced, and the other operands carried along.
    fn replaced(&mut self, node: &Node, to: &Pattern, matches: &[Match]) -> Id {
        let mut args = Args::new();
        let mut is_taken: SmallVec<[bool; 16]> = smallvec::smallvec![false; node.args.len()];
        for found in matches {
            let result = self.instantiate(to, &found.bindings);
            if found.taken.is_empty() {
                return result;
            }
            found.taken.iter().for_each(|position| is_taken[*position] = true);
            if !found.factor.coefficient.is_one() {
                args.push(self.number(found.factor.coefficient.clone()));
            }
            let first = args.len() - usize::from(!found.factor.coefficient.is_one());
            args.extend(found.factor.powers.iter().map(|(base, exponent)| self.raised(*base, exponent)));
            args.push(result);
            if node.head == Head::Add {
                let factors = args.drain(first..).collect();
                args.push(self.joined(Head::Mul, factors));
            }
        }
        args.extend(node.args.iter().zip(is_taken).filter(|(_, is_taken)| !is_taken).map(|(arg, _)| *arg));
        self.joined(node.head.clone(), args)
    }

    /// Unlike [`Graph::chain`], this keeps the node that is not yet flat, and with it the rule's own spelling.
    fn joined(&mut self, head: Head, args: Args) -> Id {
        if let [only] = args[..] { only } else { self.build(Node { head, args }) }
    }

    /// The value of a right side's arithmetic on short numbers, unless the steps to it must be kept.
    fn folded_at_once(&self, node: &Node) -> Option<Rational> {
        if self.keeps_history() || node.args.is_empty() || node.args.iter().any(|arg| self.value(*arg).is_none()) {
            return None;
        }
        let values: SmallVec<[Rational; 4]> = node.args.iter().filter_map(|arg| self.value(*arg).cloned()).collect();
        let value = fold_numbers(&node.head, &values, self.mode().complex, &self.budget)?;
        Some(value).filter(|value| value.bits() < 32 || self.mode().rounding.is_some())
    }

    pub fn instantiate(&mut self, pattern: &Pattern, bindings: &Bindings) -> Id {
        match pattern {
            Pattern::Hole(hole) => bindings[*hole].expect("rules are validated"),
            Pattern::Node(Head::Number(value), _) => self.number(value.clone()),
            Pattern::Node(head, args) => {
                let mut node = Node { head: head.clone(), args: Args::new() };
                for arg in args {
                    node.args.push(self.instantiate(arg, bindings));
                }
                match self.folded_at_once(&node) {
                    Some(value) => self.number(value),
                    None => self.build(node),
                }
            }
        }
    }
}
