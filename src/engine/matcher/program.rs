//! A rule set compiled for matching: its laws, and its rewrites indexed by timing and operator.

use egg::Symbol;

use super::index::{Candidates, Index};
use super::laws::Laws;
use super::pattern::Pattern;
pub use super::rewrite::{Action, Rewrite, Stage};
use crate::engine::graph::features::{self, Spread};
use crate::engine::graph::node::{Head, Names};
use crate::engine::theory::Theory;
use crate::expr::Constant;
use crate::rules::{self, Listed, Procedure, Rule, RuleSet};

#[derive(Debug)]
pub struct Program {
    /// The names that the rules use. A line's own names are numbered after them.
    pub names: Names,
    pub laws: Laws,
    index: Index,
    pub has_own_rules: bool,
    pub needs_every_node: bool,
    /// The user's patterns again, for the search on binary terms.
    pub theory: Option<Theory>,
}

impl Program {
    pub fn compile(rules: &RuleSet, complex: bool) -> Self {
        let in_force = Vec::from_iter(rules.rules().iter().enumerate().filter(|(_, rule)| is_in_force(rule, complex)));
        let needs_every_node = !rules.rules().iter().all(Listed::is_built_in);
        let read = || Vec::from_iter(in_force.iter().map(|(position, rule)| (*position, &***rule)));
        let theory = needs_every_node.then(|| Theory::compile(&read(), complex)).flatten();
        let (mut names, mut laws, mut firing) = (Names::default(), Laws::default(), in_force);
        firing.retain(|(_, rule)| !laws.absorb_listed(rule, &mut names));
        let mut index = Index::with_room_for(firing.len());
        // Under other laws a rule may have several rewrites.
        let may_defer = laws.are_of_a_ring();
        for (position, rule) in firing {
            match rule.outline().filter(|outline| may_defer && !outline.symbols.is_empty()) {
                Some(outline) => index.defer(position, outline),
                None => Rewrite::all_of(position, rule, &laws, &mut names, theory.is_some())
                    .into_iter()
                    .for_each(|rewrite| index.add(rewrite)),
            }
        }
        let has_own_rules = index.compiled().iter().any(|rewrite| rewrite.stage == Stage::Own);
        Self { names, laws, index, has_own_rules, needs_every_node, theory }
    }

    /// A program that sorts and flattens as this one does, and rewrites nothing.
    pub fn laws_only(&self) -> Self {
        Self { laws: self.laws.without_parity(), ..Self::compile(&RuleSet::empty(), false) }
    }

    /// A rule over this program's names, compiled under its laws.
    pub fn rewrites_for(&self, rule: &Rule) -> Vec<Rewrite> {
        Rewrite::all_of(0, rule, &self.laws, &mut self.names.clone(), false)
    }

    /// The label of a rule that calls this procedure on sums, products or powers.
    pub fn label_of(&self, procedure: Procedure) -> Option<Symbol> {
        self.index
            .compiled()
            .iter()
            .find(|rewrite| matches!(rewrite.to, Action::Run(called) if called == procedure))
            .map(|rewrite| rewrite.label)
    }

    /// Whether some `unfold` rule is about this function. `heads` are the features of the graph's heads.
    pub fn unfolds(&self, head: &Head, heads: u64) -> bool {
        let is_about_it =
            |rewrite: &Rewrite| matches!(rewrite.from.leading_call(), Some(Pattern::Node(called, _)) if called == head);
        matches!(head, Head::Call(_) | Head::Apply(_))
            && (self.candidates(Stage::Unfold, head, heads, || Spread::ALL).next().is_some()
                || self.candidates(Stage::Unfold, &Head::Pow, heads, || Spread::ALL).any(is_about_it))
    }

    /// The rewrites of a stage that might match a node with this head and such operands, in a graph with such heads.
    #[inline]
    pub fn candidates(
        &self,
        stage: Stage,
        head: &Head,
        heads: u64,
        operands: impl FnOnce() -> Spread,
    ) -> Candidates<'_> {
        self.index.candidates(&self.laws, stage, head, heads | features::of_head(head), operands)
    }
}

/// Calls of operations are opaque in the graph, and `i` makes a line complex, so rules about them could never match.
fn is_in_force(rule: &Listed, complex: bool) -> bool {
    let (holds_if_complex, has_operations, has_i) = match rule.outline() {
        Some(outline) => {
            (outline.complex, outline.has_operations(), outline.symbols.contains(&rules::Symbol::Constant(Constant::I)))
        }
        None if rule.both_ways => (rule.complex, false, false),
        None => (rule.complex, rule.left.has_operations(), rule.left.has_imaginary_unit()),
    };
    !has_operations && if complex { holds_if_complex } else { !has_i }
}
