//! Writes a formula's graph for Graphviz.

use super::{build, dag};
use crate::expr::{Expr, Op};

pub fn print(expr: &Expr) -> String {
    let mut graph = String::from("digraph { ordering=out; ");
    for (position, node) in dag::nodes(expr).iter().enumerate() {
        let label = match &node.op {
            Op::Number(_) => Expr::new(node.op.clone(), []).to_string(),
            op => build::head(op).replace('\\', "\\\\").replace('"', "\\\""),
        };
        let shape = if node.args.is_empty() { ", shape=box" } else { "" };
        graph += &format!("n{position} [label=\"{label}\"{shape}]; ");
        graph.extend(node.args.iter().map(|arg| format!("n{position} -> n{arg}; ")));
    }
    graph + "}"
}
