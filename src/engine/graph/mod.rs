//! The e-graph of one line. Terms enter through [`Graph::build`], which flattens them and fires the eager rules.

pub mod analysis;
mod conditions;
pub mod domain;
pub mod facts;
pub mod features;
mod load;
pub mod monomial;
pub mod node;
pub mod profile;

use egg::{Id, Symbol};

use crate::engine::algebra::Algebra;
use crate::engine::explain::Snapshots;
use crate::engine::matcher::program::Program;
use crate::engine::search::Progress;
use crate::engine::search::effort::{Effort, Plan};
use crate::engine::search::stats::RuleStats;
use crate::error::Result;
use crate::expr::{Constant, Rational};
use crate::limits::{self, recurse};
use crate::work::{self, Budget, Spent};
use analysis::{Algebraic, Class, EGraph, Mode};
use conditions::Audit;
use domain::Restriction;
use facts::Facts;
use node::{Args, Head, Node};
use profile::{Profile, SYMBOL};

/// What adding a node costs, beside a unit for each argument.
const NODE_WORK: u64 = 24;

/// What a node takes, with its class, its places in tables that double as they grow, and its entry in an extractor.
const NODE_BYTES: u64 = 2000;
const ARGUMENT_BYTES: u64 = 48;

/// A smaller input is loaded and extracted even when its time is over, so as to have a result.
const ALWAYS_FINISHED: u64 = 10_000;

const DEEPEST_UNRECORDED: u32 = 24;

/// The reason given for unions that only sort and flatten.
pub static REORDER: std::sync::LazyLock<Symbol> = std::sync::LazyLock::new(|| "reorder".into());

pub struct Graph<'p> {
    pub egraph: EGraph,
    pub program: &'p Program,
    pub plan: Plan,
    pub budget: Budget,
    /// Classes as quotients of polynomials: as they stand, and unfolded.
    pub algebras: [Option<Box<Algebra>>; 2],
    pub progress: Progress,
    pub snapshots: Snapshots,
    pub stats: Option<Vec<RuleStats>>,
    /// By node id.
    states: Vec<FormState>,
    /// What the input needs in order to have a value.
    restrictions: Vec<Restriction>,
    /// Set while lost restrictions are being looked for.
    audit: Option<Audit>,
    /// Set while polishing, when a form that an eager rule undoes is the very point.
    keeps_every_form: bool,
    /// Explanations and the user's rules need even the nodes that an eager rule has replaced.
    keeps_history: bool,
    /// How many eager rules are at work, one within another.
    depth: u32,
    input_size: u64,
    /// Nodes from this id on were not made by loading the input.
    first_derived: Id,
    /// How many unions have joined two classes.
    unions: u64,
    /// Whether egg's table of nodes is out of date, so that it may fail to find one.
    is_stale: bool,
    /// The rule whose union first gave a contradiction.
    culprit: Option<Symbol>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct FormState {
    pub weight: u32,
    /// Flat, sorted, and left alone by the eager rules. Built-in patterns match only such forms.
    pub normal: bool,
    /// A bit for each stage whose rules have been tried.
    pub tried: u8,
    /// A rule has shrunk it, and no other need look at it.
    pub retired: bool,
}

impl<'p> Graph<'p> {
    pub fn new(program: &'p Program, mode: Mode, explains: bool, input_size: u64, work: u64) -> Self {
        let egraph = EGraph::new(Algebraic::new(mode, program.names.clone()));
        Self {
            egraph: if explains { egraph.with_explanations_enabled() } else { egraph },
            program,
            plan: Effort::Fast.plans()[0],
            budget: Budget::new(work),
            states: Vec::with_capacity(64),
            restrictions: Vec::new(),
            algebras: [None, None],
            keeps_every_form: false,
            keeps_history: explains || program.needs_every_node,
            depth: 0,
            first_derived: 0.into(),
            unions: 0,
            is_stale: false,
            culprit: None,
            audit: None,
            input_size,
            progress: Progress::default(),
            snapshots: Snapshots::default(),
            stats: None,
        }
    }

    pub fn mode(&self) -> Mode {
        self.egraph.analysis.mode
    }

    pub fn input_size(&self) -> u64 {
        self.input_size
    }

    pub fn restrictions(&self) -> &[Restriction] {
        &self.restrictions
    }

    pub fn unions(&self) -> u64 {
        self.unions
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub fn culprit(&self) -> Option<Symbol> {
        self.culprit
    }

    pub fn keep_every_form(&mut self, keeps: bool) {
        self.keeps_every_form = keeps;
    }

    /// The nodes so far are the input's.
    pub fn finish_loading(&mut self) {
        self.first_derived = self.egraph.nodes().len().into();
    }

    pub fn is_loaded(&self, form: Id) -> bool {
        form < self.first_derived
    }

    /// Pays for work, and tells whether it may be done.
    pub fn afford(&self, units: u64) -> bool {
        self.budget.spend(units).is_ok() && !self.egraph.analysis.contradiction
    }

    /// Whether a large input has run out of time, so that even loading and extracting stop. Asked at each of their steps.
    pub fn is_abandoned(&self) -> bool {
        self.input_size > ALWAYS_FINISHED && work::proceed(4).is_err()
    }

    pub fn check_limits(&self) -> Result<()> {
        if self.budget.is_full() {
            return Err(limits::too_much_memory());
        }
        if self.is_abandoned() { Err(Spent.into()) } else { Ok(()) }
    }

    pub fn class(&self, id: Id) -> &Class {
        self.egraph.analysis.class(id)
    }

    pub fn class_mut(&mut self, id: Id) -> &mut Class {
        self.egraph.analysis.class_mut(id)
    }

    pub fn facts(&self, id: Id) -> &Facts {
        &self.class(id).facts
    }

    pub fn profile(&self, id: Id) -> &Profile {
        &self.class(id).profile
    }

    pub fn value(&self, id: Id) -> Option<&Rational> {
        self.facts(id).value.as_ref()
    }

    pub fn representative(&self, id: Id) -> Id {
        self.class(id).representative
    }

    pub fn same(&self, a: Id, b: Id) -> bool {
        a == b || self.representative(a) == self.representative(b)
    }

    /// The node that was added under this id.
    pub fn node(&self, form: Id) -> &Node {
        self.egraph.id_to_node(form)
    }

    /// The representative node of a class.
    pub fn shape(&self, id: Id) -> &Node {
        &self.class(id).shape
    }

    pub fn state(&self, form: Id) -> FormState {
        self.states.get(usize::from(form)).copied().unwrap_or_default()
    }

    pub fn state_mut(&mut self, form: Id) -> &mut FormState {
        let index = usize::from(form);
        if index >= self.states.len() {
            self.states.resize(index + 1, FormState::default());
        }
        &mut self.states[index]
    }

    /// Lets every rule try every form again, with a new plan's larger allowances.
    pub fn forget_attempts(&mut self) {
        self.states.iter_mut().for_each(|state| state.tried = 0);
        self.algebras = [None, None];
    }

    pub fn number(&mut self, value: Rational) -> Id {
        self.build(Node::new(Head::Number(value), []))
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
            let (id, is_new) = self.insert(node.clone());
            if is_new {
                let replacement = self.replacement(Some(id), &node);
                self.settle(id, &node, replacement);
            }
            return id;
        }
        if let Some(known) = self.egraph.lookup(&mut node.clone()) {
            self.afford(2 + node.args.len() as u64);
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

    fn is_worth_keeping(&self, node: &Node, normal: Id, reason: Symbol) -> bool {
        if reason == *REORDER {
            // Flattening loses only the other forms of the operands that it opens.
            return node.args.iter().any(|arg| self.shape(*arg).head == node.head && self.class(*arg).forms.len() > 1);
        }
        let lightest = self.profile(normal).weight;
        lightest > SYMBOL && !is_plainly_larger(Profile::of(&self.egraph, node).weight, lightest)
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
                    | self.value(node.args[1]).map_or(0, features::of_exponent)
            }
            _ => 0,
        };
        if matches!(node.head, Head::Call(_)) && self.first_derived == 0.into() {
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
        self.state_mut(form).weight = Profile::of(&self.egraph, self.node(form)).weight;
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
