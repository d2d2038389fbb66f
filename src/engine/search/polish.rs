//! Polishing: once the search is over, the light forms of each class are given their other spellings.

use egg::Id;
use smallvec::SmallVec;

use super::effort::Phase;
use super::saturate::Saturation;
use crate::engine::graph::REORDER;
use crate::engine::graph::node::Head;
use crate::engine::matcher::program::Stage;
use crate::rules::Procedure;

impl Saturation<'_, '_> {
    /// Offers other spellings of the light forms of a class, and of all that they hold.
    pub fn polish(&mut self, stage: Stage, root: Id) {
        if self.plan.forms_polished > 0 {
            self.enter(Phase::Polish);
            self.nests = stage == Stage::Terse && self.graph.program.label_of(Procedure::Nest).is_some();
            self.polish_class(stage, root);
        }
    }

    fn polish_class(&mut self, stage: Stage, class: Id) {
        if self.is_settled(class) || !self.visit(class) {
            return;
        }
        self.improve(class, 0);
        self.visit(class);
        let weight = self.graph.profile(class).weight;
        let mut forms: SmallVec<[Id; 8]> = SmallVec::from_slice(&self.graph.class(class).forms);
        forms.retain(|form| self.graph.state(*form).weight <= self.plan.heaviest_polished(weight));
        forms.sort_by_key(|form| (self.graph.state(*form).weight, *form));
        forms.truncate(self.plan.forms_polished);
        let originals = forms.len();
        let mut index = 0;
        while index < forms.len() && self.graph.afford(2) {
            let form = forms[index];
            let state = self.graph.state(form);
            // The spellings of a product combine: a number can move in, and powers can be grouped as well.
            let combines = index >= originals
                && index < originals + self.plan.forms_polished
                && self.graph.node(form).head == Head::Mul;
            if state.normal || combines {
                let known = Id::from(self.graph.egraph.nodes().len());
                self.graph.keep_every_form(true);
                if stage == Stage::Terse {
                    self.apply_once(Stage::Polish, form);
                }
                self.apply_once(stage, form);
                self.graph.keep_every_form(false);
                self.graph.class(class).forms.iter().filter(|form| **form >= known).for_each(|form| forms.push(*form));
            }
            index += 1;
        }
        for form in forms {
            self.for_open_args(form, |this, arg| this.polish_class(stage, arg));
        }
        if stage == Stage::Textbook {
            self.fold_new_numbers(class);
        }
    }

    /// Works out the forms with an operand that has just turned out to be a number.
    fn fold_new_numbers(&mut self, class: Id) {
        let graph = &mut *self.graph;
        for form in graph.class(class).forms.clone() {
            let mut node = graph.node(form).clone();
            let is_new_number = |arg: &Id| {
                graph
                    .value(*arg)
                    .is_some_and(|value| value.is_zero() || !matches!(graph.node(*arg).head, Head::Number(_)))
            };
            if node.args.iter().any(is_new_number) {
                graph.arrange(&mut node);
                let (folded, reason) =
                    graph.first_rewrite(Some(form), &node).unwrap_or_else(|| (graph.build(node), *REORDER));
                graph.merge(form, folded, reason);
            }
        }
    }
}
