//! One run of egg on some terms, and what can be read from its graph.

use std::cell::Cell;
use std::rc::Rc;

use egg::{CostFunction, Extractor, FlatTerm, Id, RecExpr, Runner, StopReason, Symbol};

use super::rewrite::Direction;
use super::schedule::{Allowance, Schedule};
use super::terms::{EGraph, Numbers, Term, Vocabulary};
use super::{Link, Theory};
use crate::cost::Cost;
use crate::engine::graph::REORDER;
use crate::engine::search::limits::Extent;
use crate::expr::{Expr, Op};
use crate::limits::recurse;
use crate::work::Budget;

pub struct Run {
    egraph: EGraph,
    /// One for each side.
    roots: Vec<Id>,
    decimals: bool,
    rounds: usize,
    /// Whether no rule can add anything.
    pub is_saturated: bool,
}

impl Run {
    /// Each side is some terms that are known to be equal.
    pub fn new(theory: &Theory, sides: &[Vec<&Expr>], explains: bool) -> Self {
        let mut vocabulary = theory.vocabulary.clone();
        let mut spelled = |expr: &&Expr| vocabulary.spelled(expr);
        let terms: Vec<Vec<RecExpr<Term>>> = sides.iter().map(|side| side.iter().map(&mut spelled).collect()).collect();
        let mut egraph = EGraph::new(Numbers::new(vocabulary));
        if explains {
            egraph = egraph.with_explanations_enabled().without_explanation_length_optimization();
        }
        let add_side = |side: &Vec<RecExpr<Term>>| {
            let ids: Vec<Id> = side.iter().map(|term| egraph.add_expr_uncanonical(term)).collect();
            for other in &ids[1..] {
                egraph.union_trusted(ids[0], *other, *REORDER);
            }
            ids[0]
        };
        let roots = terms.iter().map(add_side).collect();
        let decimals = sides.iter().flatten().any(|expr| expr.has_decimals());
        Self { egraph, roots, decimals, rounds: 0, is_saturated: false }
    }

    /// A term as it would be written in a link.
    pub fn respelled(theory: &Theory, expr: &Expr) -> Expr {
        let mut run = Self::new(theory, &[vec![expr]], false);
        let term = run.egraph.analysis.vocabulary.spelled(expr);
        run.written(&term)
    }

    /// Goes on until two sides meet, nothing can be added, or a limit is reached.
    pub fn saturated(self, theory: &Theory, rules: &[&Direction], allowance: Allowance) -> Self {
        let (budget, is_full) = (Rc::new(Budget::new(allowance.work)), Rc::new(Cell::new(false)));
        let (roots, work) = (self.roots.clone(), budget.clone());
        let is_over =
            move |egraph: &EGraph| have_met(egraph, &roots) || egraph.analysis.clash.is_some() || work.is_spent();
        // egg times each round, and its real clock would first spend milliseconds on calibration.
        let runner = quanta::with_clock(&quanta::Clock::mock().0, || {
            Runner::<Term, Numbers>::new(Numbers::new(Vocabulary::default()))
                .with_egraph(self.egraph)
                .with_scheduler(Schedule::new(&theory.directions, allowance, budget.clone(), is_full.clone()))
                .with_iter_limit(allowance.rounds)
                .with_node_limit(usize::MAX)
                .with_hook(move |runner| if is_over(&runner.egraph) { Err(String::new()) } else { Ok(()) })
                .run(rules.iter().map(|rule| &rule.rewrite))
        });
        let has_settled = matches!(runner.stop_reason, Some(StopReason::Saturated));
        Self {
            // The round that finds a reason to stop does no work.
            rounds: runner.iterations.len() - usize::from(!has_settled),
            is_saturated: has_settled && !is_full.get() && !budget.is_spent(),
            egraph: runner.egraph,
            ..self
        }
    }

    pub fn extent(&self) -> Extent {
        Extent {
            rounds: self.rounds,
            classes: self.egraph.number_of_classes(),
            nodes: self.egraph.total_number_of_nodes(),
        }
    }

    /// The two different numbers that came out equal, if any did.
    pub fn clash(&self) -> Option<Link> {
        let [from, to] = self.egraph.analysis.clash.as_ref()?.each_ref().map(Expr::number);
        Some(Link { from, to, rule: self.egraph.analysis.suspect })
    }

    /// The way from one side to the other, if they have met.
    pub fn meeting(&mut self) -> Option<Vec<Link>> {
        have_met(&self.egraph, &self.roots).then(|| self.way(self.roots[0], self.roots[1]))
    }

    /// The cheapest term of each side.
    pub fn cheapest(&self, cost: &Cost) -> Vec<RecExpr<Term>> {
        let extractor = Extractor::new(&self.egraph, Weights { cost, vocabulary: &self.egraph.analysis.vocabulary });
        self.roots.iter().map(|root| extractor.find_best(*root).1).collect()
    }

    pub fn written(&self, term: &RecExpr<Term>) -> Expr {
        let mut parts: Vec<Expr> = Vec::with_capacity(term.len());
        for node in term.iter() {
            let args = node.args.iter().map(|arg| parts[usize::from(*arg)].clone()).collect();
            parts.push(self.egraph.analysis.vocabulary.written(node, args, self.decimals));
        }
        parts.pop().expect("a term has a top")
    }

    /// The way from a side to a term of its class.
    pub fn way_to(&mut self, side: usize, term: &RecExpr<Term>) -> Vec<Link> {
        let end = self.egraph.add_expr_uncanonical(term);
        self.way(self.roots[side], end)
    }

    /// A link for each rule on the way, if the graph keeps explanations.
    fn way(&mut self, start: Id, end: Id) -> Vec<Link> {
        if !self.egraph.are_explanations_enabled() {
            return Vec::new();
        }
        let mut explanation = self.egraph.explain_id_equivalence(start, end);
        let link = |pair: &[FlatTerm<Term>]| {
            let (rule, is_backward) = rule_in(&pair[1]).filter(|(rule, _)| *rule != *REORDER)?;
            let [from, to] =
                [is_backward, !is_backward].map(|is_later| self.written_flat(&pair[usize::from(is_later)]));
            Some(Link { from, to, rule: Some(rule) })
        };
        explanation.make_flat_explanation().windows(2).filter_map(link).collect()
    }

    fn written_flat(&self, term: &FlatTerm<Term>) -> Expr {
        let args = term.children.iter().map(|child| recurse(|| self.written_flat(child))).collect();
        self.egraph.analysis.vocabulary.written(&term.node, args, self.decimals)
    }
}

fn have_met(egraph: &EGraph, roots: &[Id]) -> bool {
    matches!(roots, [left, right] if egraph.find(*left) == egraph.find(*right))
}

/// The rule that led to a term, and whether it ran backwards.
fn rule_in(term: &FlatTerm<Term>) -> Option<(Symbol, bool)> {
    let own = term.forward_rule.or(term.backward_rule).map(|rule| (rule, term.forward_rule.is_none()));
    own.or_else(|| term.children.iter().find_map(|child| recurse(|| rule_in(child))))
}

/// Only a guide: the flat extractor has the last word on how a term is printed and what it costs.
struct Weights<'a> {
    cost: &'a Cost,
    vocabulary: &'a Vocabulary,
}

impl CostFunction<Term> for Weights<'_> {
    type Cost = u64;

    fn cost<C: FnMut(Id) -> u64>(&mut self, term: &Term, mut costs: C) -> u64 {
        let op = self.vocabulary.op(term);
        // These mostly merge with the `+` or `*` above them. No weight is zero, or a cycle could be cheapest.
        let own = 1 + self.cost.weight(op) / if matches!(op, Op::Neg | Op::Div) { 2 } else { 1 };
        term.args.iter().fold(own, |total, arg| total.saturating_add(costs(*arg)))
    }
}
