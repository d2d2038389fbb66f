//! The e-graph of one line: its terms, and what is known of them.

pub mod analysis;
mod build;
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
use crate::expr::Rational;
use crate::limits;
use crate::work::{self, Budget, Spent};
use analysis::{Algebraic, Class, EGraph, Mode};
use conditions::Audit;
use domain::Restriction;
use facts::Facts;
use node::Node;
use profile::Profile;

/// A smaller input is loaded and extracted even when its time is over, so as to have a result.
const ALWAYS_FINISHED: u64 = 10_000;

/// So many integers around zero are remembered, since most lookups are for them.
const SMALL_NUMBERS: usize = 32;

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
    small_numbers: [Option<Id>; SMALL_NUMBERS],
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
    /// The last stage that came by to polish or reshape its class.
    pub visited: u32,
    /// A rule has shrunk it, and no other need look at it.
    pub retired: bool,
    /// It is a quotient whose top and bottom have been found to have a factor in common.
    pub cancels: bool,
    /// A `textbook` rule has offered it.
    pub is_textbook: bool,
    /// A user's rule has made it.
    pub is_own: bool,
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
            small_numbers: [None; SMALL_NUMBERS],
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

    pub fn has_met_goal(&self) -> bool {
        self.progress.goal.is_some_and(|[left, right]| self.same(left, right))
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub fn culprit(&self) -> Option<Symbol> {
        self.culprit
    }

    pub fn keeps_history(&self) -> bool {
        self.keeps_history
    }

    pub fn keep_every_form(&mut self, keeps: bool) {
        self.keeps_every_form = keeps;
    }

    /// The nodes so far are the input's.
    pub fn finish_loading(&mut self) {
        self.first_derived = self.egraph.nodes().len().into();
    }

    pub fn is_loading(&self) -> bool {
        self.first_derived == 0.into()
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
}
