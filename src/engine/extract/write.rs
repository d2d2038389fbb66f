//! Turns the choices that pricing made into an expression.

use super::number::viewed;
use super::prices::INFINITE;
use super::{Choice, Extractor, Form, INVERTED, NEGATED, PLAIN, View};
use crate::engine::graph::node::Head;
use crate::expr::{Expr, Op, order};
use crate::limits::recurse;

/// The expression without its leading minus sign, and whether it had one.
pub fn without_minus(expr: &Expr) -> (Expr, bool) {
    match expr.op() {
        Op::Neg => (expr.args()[0].clone(), true),
        Op::Number(value) if value.is_negative() => (Expr::number_in(&-value, expr.has_decimals()), true),
        _ => (expr.clone(), false),
    }
}

impl Extractor<'_, '_> {
    pub(super) fn write(&mut self, position: usize, view: View) -> Expr {
        match self.written.get(&(position, view)) {
            Some(Some(known)) => return known.clone(),
            None if !self.is_stuck
                && !self.graph.is_abandoned()
                && self.entries[position].best[view].price < INFINITE =>
            {
                self.written.insert((position, view), None)
            }
            _ => return self.stuck(),
        };
        let expr = recurse(|| match self.entries[position].best[view].choice {
            Choice::Minus => -self.write(position, view ^ NEGATED),
            Choice::OneOver { negative } => {
                Expr::integer(if negative { -1 } else { 1 })
                    / self.write(position, view ^ INVERTED ^ View::from(negative))
            }
            Choice::Rounded => self.rounded(&Op::Mul, &[(position, view)]),
            Choice::Form(index) => self.write_form(&self.entries[position].forms[index].clone(), view),
        });
        self.written.insert((position, view), Some(expr.clone()));
        expr
    }

    /// Gives up this attempt. What is returned only fills the gap until it is thrown away.
    pub(super) fn stuck(&mut self) -> Expr {
        self.is_stuck = true;
        Expr::integer(1)
    }

    fn write_form(&mut self, form: &Form, view: View) -> Expr {
        let graph = self.graph;
        match &graph.node(form.id).head {
            Head::Number(value) => self.number(&viewed(value, view)),
            Head::Add => self.write_sum(form, view),
            Head::Mul => self.write_product(form, view),
            Head::Pow => self.write_power(form, view),
            head => {
                if let Head::Apply(name) = head
                    && let Some(call) = graph.egraph.analysis.names.opaque(*name)
                {
                    return call.clone();
                }
                let first = self.call_layout(form, view).1;
                let (law, op) = (graph.program.laws.of(head), graph.op_of(head));
                let write = |(index, arg): (usize, &usize)| match if index == 0 { first } else { PLAIN } {
                    view if op.needs_exact(index) => self.write_exactly(*arg, view),
                    view => self.write(*arg, view),
                };
                let mut args: Vec<Expr> = form.args.iter().enumerate().map(write).collect();
                if law.commutative {
                    args.sort_by_cached_key(order::term_key);
                }
                // The user's operator takes two arguments, however many the flat node has.
                if law.associative && matches!(head, Head::Apply(_)) && args.len() > 2 {
                    return args
                        .into_iter()
                        .reduce(|left, right| Expr::new(op.clone(), [left, right]))
                        .expect("there are arguments");
                }
                Expr::new(op, args)
            }
        }
    }
}
