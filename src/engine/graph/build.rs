//! Terms enter the graph through [`Graph::build`], which flattens them and fires the eager rules, and classes merge.

use egg::{Id, Symbol};

use super::node::{Args, Head, Node};
use super::profile::{Profile, SYMBOL};
use super::{Graph, REORDER, SMALL_NUMBERS, features};
use crate::expr::{Constant, Rational};
use crate::limits::recurse;

/// What adding a node costs, beside a unit for each argument.
const NODE_WORK: u64 = 24;

/// What a node takes, with its class, its places in tables that double as they grow, and its entry in an extractor.
const NODE_BYTES: u64 = 2000;
const ARGUMENT_BYTES: u64 = 48;

const DEEPEST_UNRECORDED: u32 = 24;

impl Graph<'_> {
    pub fn number(&mut self, value: Rational) -> Id {
        let slot =
            value.to_i64().and_then(|value| usize::try_from(value.saturating_add(SMALL_NUMBERS as i64 / 2)).ok());
        let slot = slot.filter(|slot| *slot < SMALL_NUMBERS && !self.keeps_history);
        if let Some(known) = slot.and_then(|slot| self.small_numbers[slot]) {
            self.afford(2);
            return known;
        }
        let id = self.build(Node::new(Head::Number(value), []));
        slot.into_iter().for_each(|slot| self.small_numbers[slot] = Some(id));
        id
    }

    pub fn constant(&mut self, constant: Constant) -> Id {
        self.build(Node::new(Head::Constant(constant), []))
    }

    pub fn power(&mut self, base: Id, exponent: Id) -> Id {
        self.build(Node::new(Head::Pow, [base, exponent]))
    }

    /// Adds a node's normal form, and the node as it stands if that is worth keeping.
    pub fn build(&mut self, mut node: Node) -> Id {
        self.arrange(&mut node);
        // Rules that go round in a circle are caught only by meeting a node again, so deep down every node is added.
        if self.keeps_history || self.keeps_every_form || self.depth > DEEPEST_UNRECORDED {
            if !self.keeps_history
                && let Some(known) = self.known(&mut node)
            {
                return known;
            }
            let (id, is_new) = self.insert(node.clone());
            if is_new {
                let replacement = self.replacement(Some(id), &node);
                self.settle(id, &node, replacement);
            }
            return id;
        }
        if let Some(known) = self.known(&mut node) {
            return known;
        }
        let replacement = self.replacement(None, &node);
        if let Some((normal, reason)) = replacement
            && !self.is_worth_keeping(&node, normal, reason)
        {
            return normal;
        }
        let (id, is_new) = self.insert(node.clone());
        match replacement {
            _ if is_new => self.settle(id, &node, replacement),
            Some((normal, reason)) => self.merge(id, normal, reason),
            None => {}
        }
        id
    }

    /// The class of an arranged node, if the graph has it.
    fn known(&self, node: &mut Node) -> Option<Id> {
        let known = self.egraph.lookup(&mut *node);
        match known {
            Some(_) => drop(self.afford(2 + node.args.len() as u64)),
            // The lookup has put in egg's names for the arguments.
            None => node.args.iter_mut().for_each(|arg| *arg = self.representative(*arg)),
        }
        known
    }

    fn is_worth_keeping(&self, node: &Node, normal: Id, reason: Symbol) -> bool {
        if reason == *REORDER {
            // Flattening loses only the other forms of the operands that it opens.
            return node.args.iter().any(|arg| self.shape(*arg).head == node.head && self.class(*arg).forms.len() > 1);
        }
        let lightest = self.profile(normal).weight;
        lightest > SYMBOL && !is_plainly_larger(Profile::weight_of(&self.egraph, node), lightest)
    }

    /// Joins operands with an operator, adding no more than the flat node. One operand is returned as it is.
    pub fn chain(&mut self, head: Head, args: Args) -> Id {
        match args[..] {
            [] => self.number(if head == Head::Add { Rational::ZERO } else { Rational::ONE }),
            [only] => only,
            _ => {
                let node = Node { head, args };
                self.build(self.flattened(&node).unwrap_or(node))
            }
        }
    }

    /// Adds a node only for the extractor's sake. The caller must merge it into a class.
    pub fn offer(&mut self, mut node: Node) -> Id {
        if let [only] = node.args[..] {
            return only;
        }
        self.arrange(&mut node);
        self.insert(node).0
    }

    /// Names each argument by its representative, and sorts them where the operator allows.
    pub fn arrange(&self, node: &mut Node) {
        node.args.iter_mut().for_each(|arg| *arg = self.representative(*arg));
        if node.args.len() > 1 && self.program.laws.of(&node.head).commutative {
            node.args.sort_unstable();
        }
    }

    pub fn explains(&self) -> bool {
        self.egraph.are_explanations_enabled()
    }

    /// An id for `node`, which is `form` with other names for its arguments. Only explanations tell the two apart.
    pub fn alias(&mut self, form: Id, node: Node) -> Id {
        let classes = self.egraph.number_of_classes();
        let id = self.egraph.add_uncanonical(node);
        if self.egraph.number_of_classes() > classes {
            self.class_mut(id).forms.clear();
        }
        let known = self.egraph.find(id);
        self.egraph.analysis.note_alias(id, known);
        if !self.same(form, id) {
            self.egraph.union_trusted(form, id, *REORDER);
        }
        id
    }

    fn insert(&mut self, node: Node) -> (Id, bool) {
        let work = node.args.len() as u64 + if let Head::Number(value) = &node.head { value.bits() / 32 } else { 0 };
        let bytes = NODE_BYTES + ARGUMENT_BYTES * work;
        let classes = self.egraph.number_of_classes();
        let id = self.egraph.add_uncanonical(node);
        let is_new = self.egraph.number_of_classes() > classes;
        if !is_new && self.explains() {
            let known = self.egraph.find(id);
            self.egraph.analysis.note_alias(id, known);
        }
        self.afford(work + if is_new { NODE_WORK } else { 2 });
        if is_new {
            // A full budget is spent too, which ends the search.
            self.budget.keep(bytes).ok();
            self.state_mut(id).weight = self.profile(id).weight;
            if self.progress.limits.nodes.is_some_and(|most| self.egraph.nodes().len() >= most) {
                self.afford(u64::MAX);
            }
        }
        (id, is_new)
    }

    /// The node with the operands of nested uses of its operator spliced in, if there are any.
    pub fn flattened(&self, node: &Node) -> Option<Node> {
        let opens = |arg: &Id| self.shape(*arg).head == node.head;
        if !self.program.laws.of(&node.head).associative || !node.args.iter().any(opens) {
            return None;
        }
        let mut args = Args::new();
        for arg in &node.args {
            let members = if opens(arg) { &self.shape(*arg).args[..] } else { std::slice::from_ref(arg) };
            if !self.afford(members.len() as u64) {
                return None;
            }
            args.extend_from_slice(members);
        }
        Some(Node { head: node.head.clone(), args })
    }

    /// The normal form of a node that is not flat, or on which an eager rule fires.
    fn replacement(&mut self, form: Option<Id>, node: &Node) -> Option<(Id, Symbol)> {
        self.depth += 1;
        let mut find = || match self.flattened(node) {
            Some(flat) => Some((self.build(flat), *REORDER)),
            None => self.first_rewrite(form, node),
        };
        let replacement = if node.args.is_empty() { find() } else { recurse(find) };
        self.depth -= 1;
        replacement
    }

    fn settle(&mut self, id: Id, node: &Node, replacement: Option<(Id, Symbol)>) {
        match replacement {
            Some((normal, reason)) if self.class(normal).has_normal_form && !self.class(id).is_used => {
                self.supersede(id, normal, reason)
            }
            // Rules that go round in a circle end here. A form that its replacement holds must stay a choice.
            circular => {
                self.mark_normal(id, node);
                if let Some((other, reason)) = circular {
                    self.merge(id, other, reason);
                }
            }
        }
    }

    pub fn mark_normal(&mut self, form: Id, node: &Node) {
        let carried = match node.head {
            Head::Mul => self.features_below(node) & features::CARRIED,
            Head::Pow => {
                (self.class(node.args[0]).features & features::CARRIED)
                    | self.value(node.args[1]).map_or(features::SYMBOLIC_POWER, features::of_exponent)
            }
            _ => 0,
        };
        if matches!(node.head, Head::Call(_)) && self.is_loading() {
            self.class_mut(node.args[0]).is_argument = true;
        }
        self.state_mut(form).normal = true;
        let class = self.class_mut(form);
        class.has_normal_form = true;
        class.features |= features::of_head(&node.head) | carried;
    }

    pub fn features_below(&self, node: &Node) -> u64 {
        node.args.iter().fold(0, |all, arg| all | self.class(*arg).features)
    }

    /// Whether an argument is a sum, or a product or power with one.
    pub fn has_bracket(&self, node: &Node) -> bool {
        self.features_below(node) & features::SUM != 0
    }

    /// Merges a form with the normal form that takes its place. It stays on offer unless it is plainly larger.
    pub fn supersede(&mut self, form: Id, normal: Id, reason: Symbol) {
        self.state_mut(form).normal = false;
        let is_larger =
            is_plainly_larger(self.state(form).weight, self.profile(normal).weight) && !self.keeps_every_form;
        self.merge(form, normal, reason);
        if is_larger && self.representative(form) != form {
            self.class_mut(form).forms.retain(|other| *other != form);
        }
    }

    /// As [`Graph::supersede`], for a form that was normal until its arguments improved.
    pub fn replace_normal_form(&mut self, form: Id, normal: Id, reason: Symbol) {
        self.state_mut(form).weight = Profile::weight_of(&self.egraph, self.node(form));
        if self.representative(form) == form {
            self.class_mut(form).has_normal_form = false;
        }
        self.supersede(form, normal, reason);
    }

    /// Records that two terms are equal, and why.
    pub fn merge(&mut self, from: Id, to: Id, reason: Symbol) {
        let is_explained = self.explains() && !self.same(from, to);
        let (from, to) = if is_explained { (self.snapshot(from), self.snapshot(to)) } else { (from, to) };
        self.unite(from, to, reason);
    }

    /// As [`Graph::merge`], for terms that are just as an explanation should show them.
    pub fn unite(&mut self, from: Id, to: Id, reason: Symbol) {
        if self.same(from, to) {
            return;
        }
        self.is_stale |= self.class(to).is_used && self.class(from).is_used;
        self.egraph.union_trusted(from, to, reason);
        self.unions += 1;
        if self.egraph.analysis.contradiction {
            self.culprit.get_or_insert(reason);
        }
    }

    /// Lets egg restore congruence and carry new facts upwards.
    pub fn rebuild(&mut self) {
        self.afford(self.egraph.number_of_classes() as u64);
        // egg times each rebuild, and its real clock would first spend milliseconds on calibration.
        quanta::with_clock(&quanta::Clock::mock().0, || self.egraph.rebuild());
        self.is_stale = false;
    }
}

/// Weights are estimates, so a form is given up only if it is heavier by more than their error.
fn is_plainly_larger(weight: u32, other: u32) -> bool {
    weight >= other.saturating_add(2 * SYMBOL - SYMBOL / 4)
}
