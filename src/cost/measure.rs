//! The cost of an expression as it is printed.

use rustc_hash::FxHashSet;

use super::{Cost, Kind, Style, UNIT, marking};
use crate::expr::{Expr, Function, Op};

/// Under `expanded` and `factored`, what one fault of shape costs beside the size.
const FAULT: u64 = 1000;

/// A cost, with what breaks ties: under `readable` the price of the faults, and otherwise the size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    thousandths: u64,
    pub tie: u64,
}

impl Score {
    pub fn of_thousandths(thousandths: u64) -> Self {
        Self { thousandths, tie: 0 }
    }

    pub fn value(self) -> f64 {
        self.thousandths as f64 / UNIT as f64
    }
}

fn total(parts: &[u64]) -> u64 {
    parts.iter().copied().fold(0, u64::saturating_add)
}

impl Cost {
    pub(crate) fn score(&self, expr: &Expr) -> Score {
        self.score_in(expr, if self.kind == Kind::Readable { Style::of(expr) } else { Style::default() })
    }

    /// The score as the result for an input of this style. It is never less than the form's own.
    pub(crate) fn score_in(&self, expr: &Expr, style: Style) -> Score {
        let size = expr.size();
        let weight = match self.kind {
            Kind::Depth => expr.fold(|part, depths| self.weight(part.op()) + depths.iter().max().unwrap_or(&0)),
            _ if self.is_shared => self.each_subterm_once(expr),
            _ if self.is_uniform() => size.saturating_mul(UNIT),
            _ => self.weighed(expr),
        };
        let faults = match self.kind {
            Kind::Readable => marking::price(expr, style),
            Kind::Expanded => brackets_to_open(expr).saturating_mul(FAULT),
            Kind::Factored => excess_degree(expr).saturating_mul(FAULT),
            _ => 0,
        };
        let thousandths = faults.saturating_mul(UNIT).saturating_add(weight);
        Score { thousandths, tie: if self.kind == Kind::Readable { faults } else { size } }
    }

    fn own_weight(&self, expr: &Expr) -> u64 {
        match expr.op() {
            Op::Pow => self.power_weight(expr.args()[1].as_rational().as_ref()),
            op if self.kind == Kind::Constants => self.weight(op),
            op => self.weight(op).saturating_mul(op.size()),
        }
    }

    fn weighed(&self, expr: &Expr) -> u64 {
        expr.fold(|expr, args| {
            let has_exponent =
                matches!(expr.op(), Op::Pow | Op::Call(Function::Root)) && expr.args()[1].as_rational().is_some();
            let counted = if has_exponent && self.kind == Kind::Constants { &args[..1] } else { args };
            total(counted).saturating_add(self.own_weight(expr))
        })
    }

    fn each_subterm_once(&self, expr: &Expr) -> u64 {
        let mut seen = FxHashSet::default();
        let mut sum: u64 = 0;
        expr.for_each(|part| {
            if seen.insert(part.clone()) {
                sum = sum.saturating_add(self.own_weight(part));
            }
        });
        sum
    }
}

/// The sums that are multiplied, divided, negated, subtracted or raised to a whole power.
fn brackets_to_open(expr: &Expr) -> u64 {
    expr.fold(|expr, faults| {
        let opened = match (expr.op(), expr.args()) {
            (Op::Mul | Op::Neg, all) => all,
            (Op::Div, [top, _]) => std::slice::from_ref(top),
            (Op::Sub, [_, subtracted]) => std::slice::from_ref(subtracted),
            (Op::Pow, [base, exponent])
                if exponent.as_rational().is_some_and(|power| power.is_integer() && power.is_positive()) =>
            {
                std::slice::from_ref(base)
            }
            _ => &[],
        };
        total(faults).saturating_add(opened.iter().filter(|arg| matches!(arg.op(), Op::Add | Op::Sub)).count() as u64)
    })
}

/// By how much the degrees of the sums exceed 1, in all. Every factoring lowers this.
fn excess_degree(expr: &Expr) -> u64 {
    #[derive(Clone, Copy)]
    struct Part {
        degree: u64,
        excess: u64,
        /// A sum that is not yet counted, since it may go on.
        is_open: bool,
    }
    let closed = |part: &Part| part.excess.saturating_add(if part.is_open { part.degree.saturating_sub(1) } else { 0 });
    closed(&expr.fold(|expr, parts: &[Part]| {
        let is_open = matches!(expr.op(), Op::Add | Op::Sub);
        let degrees = parts.iter().map(|part| part.degree);
        let degree = match expr.op() {
            _ if expr.is_constant() => 0,
            Op::Add | Op::Sub | Op::Neg => degrees.max().unwrap_or(0),
            Op::Mul | Op::Div => degrees.fold(0, u64::saturating_add),
            Op::Pow => expr.args()[1]
                .as_rational()
                .and_then(|power| power.to_i64())
                .map_or(1, |power| parts[0].degree.saturating_mul(power.unsigned_abs())),
            _ => 1,
        };
        let excess =
            parts.iter().map(|part| if is_open { part.excess } else { closed(part) }).fold(0, u64::saturating_add);
        Part { degree, excess, is_open }
    }))
}
