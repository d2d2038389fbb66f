//! Saturation: the order in which rules are tried, and on which forms.
//!
//! The search works from the leaves up and lightest form first, so that a spent budget leaves the most done.

use egg::Id;
use smallvec::SmallVec;

use super::effort::{Phase, Plan, Thoroughness};
use crate::engine::graph::features;
use crate::engine::graph::node::Node;
use crate::engine::graph::profile::{Profile, SYMBOL};
use crate::engine::graph::{Graph, REORDER};
use crate::engine::matcher::program::{Action, Rewrite, Stage};
use crate::limits::recurse;
use crate::rules::Procedure;

pub struct Saturation<'g, 'p> {
    pub(super) graph: &'g mut Graph<'p>,
    pub(super) plan: Plan,
    /// Tells the forms that this stage has come by.
    stamp: u32,
    only_shrinks: bool,
    thoroughness: Thoroughness,
    /// `@nest` is about to try all that `@gather` would.
    pub(super) nests: bool,
}

impl<'g, 'p> Saturation<'g, 'p> {
    pub fn new(graph: &'g mut Graph<'p>) -> Self {
        let plan = graph.plan;
        graph.progress.stages += 1;
        Self {
            stamp: graph.progress.stages,
            graph,
            plan,
            only_shrinks: false,
            thoroughness: Thoroughness::Everything,
            nests: false,
        }
    }

    /// A proof, or a user's rule, may need any form.
    pub(super) fn enter(&mut self, phase: Phase) {
        if self.graph.progress.goal.is_none() && !self.graph.program.needs_every_node {
            let least = if self.plan.wants_only_size { Thoroughness::Factoring } else { Thoroughness::Patterns };
            self.thoroughness = self.plan.thoroughness[phase as usize].max(least);
        }
    }

    /// Tells whether this stage comes to the representative of a class for the first time.
    pub(super) fn visit(&mut self, class: Id) -> bool {
        let form = self.graph.representative(class);
        std::mem::replace(&mut self.graph.state_mut(form).visited, self.stamp) != self.stamp
    }

    pub fn search(&mut self, root: Id) {
        self.search_all(&[root]);
    }

    pub fn search_all(&mut self, roots: &[Id]) {
        for reach in 0..=self.plan.reach {
            self.enter(if reach == 0 { Phase::Descent } else { Phase::Detours });
            self.settle_with_own_rules(roots, reach);
        }
    }

    /// A short search on one class that the result may no longer hold.
    pub fn search_alone(&mut self, class: Id) {
        self.graph.progress.pass = self.graph.progress.pass.max(1);
        self.improve(class, 0);
    }

    /// Tries the growing rules again on each class that the representatives reach, for a plan that wants heavy forms.
    pub fn reshape(&mut self, class: Id) {
        let form = self.graph.representative(class);
        if !self.is_settled(class) && self.visit(class) {
            self.for_open_args(form, Self::reshape);
            self.apply(Stage::Grow, form);
        }
    }

    fn settle_with_own_rules(&mut self, roots: &[Id], reach: u32) {
        while !self.graph.has_met_goal() {
            if self.graph.program.has_own_rules {
                self.fire_own_rules();
            } else if !self.start_round() {
                return;
            }
            let unions = self.graph.unions();
            self.graph.progress.pass += 1;
            roots.iter().for_each(|root| self.improve(*root, reach));
            if !self.graph.program.has_own_rules || self.graph.unions() == unions || !self.graph.afford(1) {
                return;
            }
        }
    }

    /// Counts a round, unless the limit forbids another.
    fn start_round(&mut self) -> bool {
        let progress = &mut self.graph.progress;
        let may_start = progress.limits.rounds.is_none_or(|most| progress.rounds < most);
        progress.rounds += usize::from(may_start);
        progress.was_cut_short |= !may_start;
        may_start
    }

    /// Tries the user's rules on every node, until nothing changes or half the budget is gone.
    fn fire_own_rules(&mut self) {
        let floor = self.graph.budget.left() / 2;
        if self.graph.program.theory.is_some() {
            self.shrink_down_to(floor);
        }
        self.sweep_down_to(floor);
    }

    /// Applies only those of the user's rules that shrink. Much work on it pays only where there are long chains.
    pub fn shrink(&mut self) {
        let has_long_chain =
            self.graph.egraph.nodes().iter().any(|node| node.args.len() > self.plan.longest_chain_kept);
        self.shrink_down_to(if has_long_chain { 0 } else { self.graph.budget.left() / 8 * 7 });
    }

    fn shrink_down_to(&mut self, floor: u64) {
        self.only_shrinks = true;
        self.sweep_down_to(floor);
        self.only_shrinks = false;
    }

    /// Goes over the nodes in the order of their making, round after round, while more than `floor` is left of the budget.
    fn sweep_down_to(&mut self, floor: u64) {
        let has_theory = self.graph.program.theory.is_some();
        // A theory's condition may add a term for the next round to settle, and join nothing yet.
        let growth = |graph: &Graph| (graph.unions(), if has_theory { graph.egraph.nodes().len() } else { 0 });
        let mut before = None;
        while before.replace(growth(self.graph)) != Some(growth(self.graph)) && self.start_round() {
            // New nodes wait for the next round, so that a growing rule cannot keep this one going.
            let end = if has_theory && !self.only_shrinks { self.graph.egraph.nodes().len() } else { usize::MAX };
            let mut index = 0;
            while index < self.graph.egraph.nodes().len().min(end) {
                if self.graph.has_met_goal() {
                    return;
                }
                if self.graph.budget.left() <= floor || !self.graph.afford(1) {
                    self.graph.progress.was_cut_short = true;
                    return;
                }
                let form = Id::from(index);
                let state = self.graph.state(form);
                if state.weight > 0 && !state.retired {
                    self.apply(Stage::Own, form);
                }
                index += 1;
            }
            self.graph.rebuild();
        }
    }

    /// Looks for lighter forms of a class. `reach` is how many heavier forms in a row it may go through.
    pub(super) fn improve(&mut self, class: Id, reach: u32) {
        if self.graph.class(class).visited >= self.graph.progress.pass || self.is_settled(class) {
            return;
        }
        self.graph.class_mut(class).visited = self.graph.progress.pass;
        let mut seen: SmallVec<[Id; 8]> = SmallVec::new();
        let mut detours = 0;
        while self.graph.afford(2) && !self.is_settled(class) {
            let representative = self.graph.representative(class);
            let (form, reach_below) = if !seen.contains(&representative) {
                (representative, reach)
            } else if reach > 0
                && detours < self.plan.detours
                && let Some(form) = self.lightest_unseen(class, &seen)
            {
                detours += 1;
                (form, reach - 1)
            } else {
                return;
            };
            seen.push(form);
            self.for_open_args(form, |this, arg| this.improve(arg, reach_below));
            if self.is_current(form) {
                self.explore(form);
            }
        }
    }

    /// Goes down into the arguments of a form that are not settled.
    pub(super) fn for_open_args(&mut self, form: Id, mut work: impl FnMut(&mut Self, Id)) {
        for position in 0..self.graph.node(form).args.len() {
            let arg = self.graph.node(form).args[position];
            if !self.is_settled(arg) {
                recurse(|| work(self, arg));
            }
        }
    }

    /// Nothing can beat a lone symbol, or a constant that will be printed as one.
    pub(super) fn is_settled(&self, class: Id) -> bool {
        let class = self.graph.class(class);
        class.facts.value.is_some()
            || class.profile.weight <= SYMBOL
            || (class.profile.is_constant() && self.graph.mode().rounding.is_some() && class.facts.range.nonzero)
    }

    fn lightest_unseen(&self, class: Id, seen: &[Id]) -> Option<Id> {
        let class = self.graph.class(class);
        let limit = self.plan.heaviest_detour(class.profile.weight);
        let forms = class.forms.iter().map(|form| (self.graph.state(*form), *form));
        let open = forms
            .filter(|(state, form)| state.normal && !state.retired && state.weight <= limit && !seen.contains(form));
        open.min_by_key(|(state, form)| (state.weight, *form)).map(|(_, form)| form)
    }

    /// Brings a form up to date with the best forms of its arguments. Tells whether it still is a normal form.
    fn is_current(&mut self, form: Id) -> bool {
        let graph = &mut *self.graph;
        if graph.is_stale() && graph.egraph.number_of_classes() as u64 <= self.plan.largest_eager_rebuild {
            graph.rebuild();
        }
        let mut node = graph.node(form).clone();
        graph.arrange(&mut node);
        let weight = Profile::weight_of(&graph.egraph, &node);
        if weight < graph.state(form).weight || node != *graph.node(form) {
            let replacement = match graph.flattened(&node) {
                Some(flat) => Some((graph.build(flat), *REORDER)),
                None if !is_sorted_alike(graph, form, &node) => Some((graph.build(node.clone()), *REORDER)),
                None => graph.first_rewrite(Some(form), &node),
            };
            if let Some((normal, reason)) = replacement.filter(|(normal, _)| !graph.same(*normal, form)) {
                graph.replace_normal_form(form, normal, reason);
                return false;
            }
        }
        if weight < graph.state(form).weight {
            graph.state_mut(form).tried = 0;
        }
        graph.state_mut(form).weight = weight;
        graph.mark_normal(form, &node);
        if weight < graph.profile(form).weight && !graph.egraph.analysis.leads_to(&node, form) {
            let profile = Profile::of(&graph.egraph, &node);
            let class = graph.class_mut(form);
            (class.representative, class.profile, class.shape) = (form, profile, node);
        }
        true
    }

    fn explore(&mut self, form: Id) {
        let before = self.graph.profile(form).weight;
        self.apply_once(Stage::Shrink, form);
        // A lighter form is on its way, and growing this one too would only double the work.
        if self.graph.profile(form).weight >= before && (self.plan.grows || self.may_cancel(form)) {
            self.apply_once(Stage::Grow, form);
        }
    }

    /// Whether two operands have a variable in common, and one holds a bracket or a call.
    fn may_cancel(&self, form: Id) -> bool {
        let (graph, node) = (&*self.graph, self.graph.node(form));
        let mut seen = 0;
        let shares = node.args.iter().map(|arg| graph.profile(*arg).variables).any(|variables| {
            let before = seen;
            seen |= variables;
            before & variables != 0
        });
        shares && graph.features_below(node) & (features::SUM | features::CALLS) != 0
    }

    /// Whether a node is a sum or product of terms in different variables, none with a bracket.
    fn is_read_once(&self, form: Id) -> bool {
        let (graph, mut seen) = (&*self.graph, 0);
        graph.node(form).args.iter().map(|arg| graph.class(*arg)).all(|operand| {
            let (variables, before) = (operand.profile.variables, seen);
            seen |= variables;
            let is_apart = if variables == 0 { operand.facts.value.is_some() } else { before & variables == 0 };
            is_apart && operand.features & features::SUM == 0
        })
    }

    fn is_tried(&self, rewrite: &Rewrite, form: Id) -> bool {
        use Procedure::{Factor, Gather, Together};
        match (rewrite.stage, &rewrite.to) {
            _ if self.only_shrinks => rewrite.shrinks,
            (Stage::Polish, Action::Run(Gather)) => !self.nests,
            (Stage::Grow, Action::Run(Factor | Together))
                if self.thoroughness < Thoroughness::Everything
                    && self.plan.wants_only_size
                    && self.is_read_once(form) =>
            {
                false
            }
            // A shrinking rule may have led the first pass away from what was typed.
            (Stage::Grow, _) if self.thoroughness == Thoroughness::Patterns && self.graph.is_loaded(form) => {
                self.plan.allows(rewrite, Thoroughness::Algebra)
            }
            (Stage::Grow, _) => self.plan.allows(rewrite, self.thoroughness),
            _ => true,
        }
    }

    pub(super) fn apply_once(&mut self, stage: Stage, form: Id) {
        let bit = 1 << stage as u8;
        if self.graph.state(form).tried & bit == 0 {
            self.graph.state_mut(form).tried |= bit;
            self.apply(stage, form);
        }
    }

    fn apply(&mut self, stage: Stage, form: Id) {
        let mut copy = None;
        for rewrite in self.graph.candidates(stage, self.graph.node(form)) {
            if !self.is_tried(rewrite, form) {
                continue;
            }
            let node = copy.get_or_insert_with(|| self.graph.node(form).clone());
            let is_long_chain = node.args.len() > self.plan.longest_chain_kept;
            let results = self.graph.results(rewrite, Some(form), node);
            if results.is_empty() {
                continue;
            }
            for result in &results {
                self.graph.state_mut(*result).is_textbook |= stage == Stage::Textbook;
                if stage == Stage::Own && !self.graph.same(form, *result) {
                    self.graph.state_mut(self.graph.representative(*result)).is_own = true;
                    self.graph.progress.last_own_rule = Some(rewrite.label);
                }
                if self.graph.explains() {
                    self.graph.merge_explained(rewrite, form, *result);
                } else {
                    self.graph.merge(form, *result, rewrite.label);
                }
            }
            // Otherwise k rules that each shrink a long sum would make 2^k sums.
            if rewrite.shrinks && is_long_chain {
                self.graph.state_mut(form).retired = true;
                return;
            }
            if stage != Stage::Own && self.is_settled(form) {
                return;
            }
        }
    }
}

/// Whether the arguments stand in the same order of classes, so that egg knows the two nodes as one.
fn is_sorted_alike(graph: &Graph, form: Id, node: &Node) -> bool {
    graph.node(form).args.iter().zip(&node.args).all(|(old, new)| graph.same(*old, *new))
}
