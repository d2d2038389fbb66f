//! Whole terms that are added only so that an explanation reads well.

use egg::Id;
use rustc_hash::FxHashMap;

use super::LARGEST_EXPLAINED;
use crate::engine::algebra;
use crate::engine::graph::Graph;
use crate::engine::graph::features;
use crate::engine::matcher::program::{Action, Rewrite};
use crate::limits::recurse;
use crate::rules::Procedure;
use crate::work::Budget;

/// The work left for adding them.
pub struct Snapshots(Budget);

impl Default for Snapshots {
    fn default() -> Self {
        Self(Budget::new(1_000_000))
    }
}

impl Graph<'_> {
    /// Merges a form with what a rule made of it, by way of the terms that a reader needs to see in between.
    pub fn merge_explained(&mut self, rewrite: &Rewrite, form: Id, result: Id) {
        let Action::Run(procedure) = rewrite.to else { return self.merge(form, result, rewrite.label) };
        if self.same(form, result) {
            return;
        }
        let program = self.program;
        // Procedures see through the functions that the user's rules define.
        let classes =
            self.egraph.classes().filter(|_| program.has_own_rules).map(|class| self.representative(class.id));
        let definitions = classes.filter_map(|class| Some((class, self.definition(class, false)?))).collect();
        let mut from = self.snapshot_form(form, &definitions, &mut Vec::new());
        // A cancellation shows the factored fraction first.
        if let (Procedure::Cancel, Some(label)) = (procedure, program.label_of(Procedure::Factor)) {
            let node = self.node(form).clone();
            if let Some(&factored) = algebra::run(self, Some(form), |ring| ring.factor_operands(&node)).first() {
                let factored = self.snapshot(factored);
                self.unite(from, factored, label);
                from = factored;
            }
        }
        let only_collects = procedure == Procedure::Factor && self.class(result).features & features::SUM == 0;
        let label = program.label_of(Procedure::Collect).filter(|_| only_collects).unwrap_or(rewrite.label);
        let result = self.snapshot(result);
        self.unite(from, result, label);
    }

    /// A form as a whole term, with each argument as it is best known now.
    ///
    /// A node's own arguments are those it was made with, and a step from those would seem to go backwards.
    pub fn snapshot(&mut self, form: Id) -> Id {
        self.snapshot_form(form, &FxHashMap::default(), &mut Vec::new())
    }

    /// A class as a whole term, by the forms chosen for it and for what it holds, or else by representatives.
    pub fn snapshot_of(&mut self, class: Id, chosen: &FxHashMap<Id, Id>, open: &mut Vec<Id>) -> Id {
        let class = self.representative(class);
        let visits = open.iter().filter(|other| **other == class).count();
        if visits > 1 || open.len() as u64 > LARGEST_EXPLAINED {
            return class;
        }
        open.push(class);
        let form = chosen.get(&class).filter(|_| visits == 0).copied().unwrap_or(class);
        let term = recurse(|| self.snapshot_form(form, chosen, open));
        open.pop();
        term
    }

    fn snapshot_form(&mut self, form: Id, chosen: &FxHashMap<Id, Id>, open: &mut Vec<Id>) -> Id {
        let mut node = self.node(form).clone();
        if !self.explains() || self.snapshots.0.spend(1).is_err() {
            return form;
        }
        node.args = node.args.iter().map(|arg| self.snapshot_of(*arg, chosen, open)).collect();
        self.alias(form, node)
    }
}
