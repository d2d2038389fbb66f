//! The engine's stages apart, for benchmarks.

use super::Engine;
use super::line::Line;
use super::program::Stage;
use crate::expr::Expr;
use crate::work::Budget;

impl Engine {
    pub fn saturated<'a>(&'a self, expr: &Expr) -> impl Fn() -> usize + use<'a> {
        let mut line = Line::load(self, expr, false).expect("the formula has a value");
        line.solve(&[]).expect("the formula has a value");
        move || line.candidates(&self.cost, false).len()
    }

    pub fn matcher<'a>(&'a self, sum: &Expr) -> impl FnMut() -> usize + use<'a> {
        let Line { mut graph, root, .. } = Line::load(self, sum, false).expect("the formula has a value");
        let node = graph.shape(root).clone();
        move || {
            graph.budget = Budget::new(u64::MAX);
            let rewrites = graph.program.candidates(Stage::Shrink, &node.head, graph.marks_below(&node));
            rewrites.map(|rewrite| graph.matches(rewrite, Some(root), &node).len()).sum()
        }
    }
}
