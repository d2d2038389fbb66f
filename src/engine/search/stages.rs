//! The engine's stages apart, for benchmarks.

use super::Runner;
use crate::engine::Engine;
use crate::engine::matcher::program::Stage;
use crate::expr::Expr;
use crate::work::Budget;

impl Engine {
    pub fn saturated<'a>(&'a self, expr: &Expr) -> impl Fn() -> usize + use<'a> {
        let mut runner = Runner::load(self, expr, false).expect("the formula has a value");
        runner.solve(&[]).expect("the formula has a value");
        move || runner.candidates(&self.cost, &mut runner.extractor(&self.cost), false).len()
    }

    pub fn matcher<'a>(&'a self, sum: &Expr) -> impl FnMut() -> usize + use<'a> {
        let Runner { mut graph, root, .. } = Runner::load(self, sum, false).expect("the formula has a value");
        let node = graph.shape(root).clone();
        move || {
            graph.budget = Budget::new(u64::MAX);
            let rewrites = graph.candidates(Stage::Shrink, &node);
            rewrites.map(|rewrite| graph.matches(rewrite, Some(root), &node).len()).sum()
        }
    }
}
