//! Puts the graph to the [DAG extractor](super::dag), and prints the forms that it picks.

use super::dag::{self, Dag};
use super::{Choice, Entry, Extractor, Form};
use crate::cost::{Cost, Liberties};
use crate::engine::graph::Graph;
use crate::engine::graph::node::{Head, Node};
use crate::expr::{Constant, Expr, Function, Op, Rational};

/// The work of one search: so much, and so much more for each class, up to a limit.
const WORK: [u64; 3] = [20_000, 2_000, 20_000_000];

impl Graph<'_> {
    /// The formula bracketed so that much of it repeats, if the cost gains by that and the laws allow it.
    pub fn regrouped(&self, cost: &Cost, formula: Expr, decimals: bool) -> Expr {
        self.reshaped(cost, formula, decimals, Cost::regrouped)
    }

    /// As [`Graph::regrouped`], with the work that a whole function is worth.
    pub fn descended(&self, cost: &Cost, formula: Expr) -> Expr {
        self.reshaped(cost, formula, true, Cost::descended)
    }

    fn reshaped(
        &self,
        cost: &Cost,
        formula: Expr,
        decimals: bool,
        method: fn(&Cost, &Expr, Liberties) -> Expr,
    ) -> Expr {
        let laws = &self.program.laws;
        let is_odd =
            |function| Some(laws.of(&Head::Call(function))).filter(|law| law.odd || law.even).map(|law| law.odd);
        let may_regroup = cost.is_shared() && !cost.is_textbook() && laws.are_of_a_ring();
        if may_regroup { method(cost, &formula, Liberties { decimals, is_odd: &is_odd }) } else { formula }
    }
}

impl Extractor<'_, '_> {
    /// Forms that are cheap if a repeated subterm is paid for once. The classes stay held to the last, which is the cheapest.
    pub fn shared_forms(&mut self) -> Vec<Expr> {
        // A weight is at least a thousandth, which this leaves room below for the size to break ties.
        let node = |form: &Form| dag::Node {
            cost: (self.own_weight(self.graph.node(form.id)) << 8) + 1 + form.args.len() as u64,
            args: form.args.clone(),
        };
        let nodes = |entry: &Entry| match entry.forms[..] {
            [] => vec![dag::Node { cost: 1, args: Default::default() }],
            _ => entry.forms.iter().map(node).collect(),
        };
        let dag = Dag { classes: self.entries.iter().map(nodes).collect(), order: self.order.clone() };
        let cheapest_alone = |entry: &Entry| {
            let forms = entry.best.iter().filter_map(|best| match best.choice {
                Choice::Form(form) => Some((best.price, form)),
                _ => None,
            });
            forms.min().map_or(0, |(_, form)| form)
        };
        let work = (WORK[0] + WORK[1] * self.len() as u64).min(WORK[2]);
        let mut forms = Vec::new();
        for picks in dag.cheap_picks(self.entries.iter().map(cheapest_alone).collect(), work) {
            let uses = dag.uses(&picks).expect("the picks form no cycle");
            for ((entry, pick), uses) in self.entries.iter_mut().zip(picks).zip(uses) {
                (entry.forced, entry.is_repeated) = ((uses > 0).then_some(pick), uses > 1);
            }
            self.sweep();
            forms.extend(self.best());
        }
        forms
    }

    /// What a node adds to the cost of its arguments, in thousandths.
    ///
    /// The graph has no quotients, so a negative power pays what a division costs more than a product.
    pub fn own_weight(&self, node: &Node) -> u64 {
        let (graph, cost) = (self.graph, self.prices.cost);
        let (of, links) = (|op: Op| cost.weight(&op), (node.args.len() as u64).saturating_sub(1));
        let dividing = of(Op::Div).saturating_sub(of(Op::Mul));
        match &node.head {
            Head::Add => links * of(Op::Add),
            Head::Mul if node.args.iter().any(|arg| graph.value(*arg).and_then(Rational::to_i64) == Some(-1)) => {
                links.saturating_sub(1) * of(Op::Mul) + of(Op::Neg)
            }
            Head::Mul => links * of(Op::Mul),
            Head::Number(value) => of(Op::Number(value.clone())) + if self.is_literal(value) { 0 } else { dividing },
            Head::Pow if graph.shape(node.args[0]).head == Head::Constant(Constant::E) => of(Op::Call(Function::Exp)),
            Head::Pow => graph.value(node.args[1]).map_or(cost.power_weight(None), |exponent| {
                let top = exponent.numerator().abs();
                let raising = if top.is_one() { 0 } else { cost.power_weight(Some(&top)) };
                let weight = match exponent.denominator().to_i64() {
                    Some(1) => raising,
                    Some(2) => raising + of(Op::Call(Function::Sqrt)),
                    _ => cost.power_weight(None),
                };
                weight + if exponent.is_negative() { dividing } else { 0 }
            }),
            head if graph.program.laws.of(head).associative => links.max(1) * of(graph.op_of(head)),
            head => of(graph.op_of(head)),
        }
    }
}
