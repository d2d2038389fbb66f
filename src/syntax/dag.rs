//! A formula as a graph in which equal subterms are one node.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::expr::{Expr, Op};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    /// Positions in the list of nodes.
    pub args: SmallVec<[usize; 2]>,
}

/// Each node comes after its arguments, and the whole formula is last.
pub fn nodes(expr: &Expr) -> Vec<Node> {
    let (mut nodes, mut positions) = (Vec::new(), FxHashMap::default());
    expr.fold(|expr, args| {
        *positions.entry(Node { op: expr.op().clone(), args: args.into() }).or_insert_with_key(|node| {
            nodes.push(node.clone());
            nodes.len() - 1
        })
    });
    nodes
}
