//! Brackets sums and products so that they are as shallow as they can be.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::expr::{Expr, Op};
use crate::limits::recurse;

pub fn balanced(expr: &Expr) -> Expr {
    with_depth(expr).0
}

fn with_depth(expr: &Expr) -> (Expr, u32) {
    recurse(|| match expr.op() {
        Op::Add | Op::Sub => joined(expr.terms(), Op::Add, Op::Sub),
        Op::Mul | Op::Div => joined(expr.factors(), Op::Mul, Op::Div),
        _ => {
            let (args, depths): (Vec<Expr>, Vec<u32>) = expr.args().iter().map(with_depth).unzip();
            (expr.with_args(&args), 1 + depths.into_iter().max().unwrap_or(0))
        }
    })
}

/// Joins the two shallowest members until one is left. The first member is never inverted, so neither is that.
fn joined(members: Vec<(&Expr, bool)>, forward: Op, inverse: Op) -> (Expr, u32) {
    let mut queue = BinaryHeap::new();
    let mut parts = Vec::new();
    for (position, (member, is_inverted)) in members.into_iter().enumerate() {
        let (part, depth) = with_depth(member);
        queue.push(Reverse((depth, position)));
        parts.push((part, is_inverted));
    }
    loop {
        let Reverse((depth, a)) = queue.pop().expect("a chain has members");
        let Some(Reverse((other_depth, b))) = queue.pop() else { return (parts.swap_remove(a).0, depth) };
        let (first, second) = if (parts[a].1, a) < (parts[b].1, b) { (a, b) } else { (b, a) };
        let op = if parts[first].1 == parts[second].1 { &forward } else { &inverse };
        parts[first].0 = Expr::new(op.clone(), [parts[first].0.clone(), parts[second].0.clone()]);
        queue.push(Reverse((depth.max(other_depth) + 1, first)));
    }
}
