//! What the benchmarks in `benches/` measure. This is no part of the API.

use crate::app::batch::task::Task;
use crate::app::batch::{self, Format};
use crate::engine::Engine;
use crate::poly::Poly;
use crate::work::Budget;
use crate::{Expr, Operation, Request, RuleSet, Session};

/// From the text of a file to that of its results, on this thread.
pub fn file_simplifier() -> impl Fn(&str) -> Vec<u8> {
    let task = Task::new(Session::new(), Request::new(Operation::Simplify).conditions(false));
    move |text| batch::output_for(text.as_bytes(), Format::Text, crate::InputNotation::Text, task.clone())
}

/// The gcd of two products of powers of linear forms in three variables, which share one of their two factors.
pub fn gcd(degree: u32) -> impl Fn() -> usize {
    let budget = || Budget::new(u64::MAX);
    let power = |step: i64| {
        let linear =
            (0..3).fold(Poly::one(), |sum, var| sum.add(&Poly::var(var).scale(&(1 + step * i64::from(var)).into())));
        linear.pow(degree, &budget()).expect("the budget is endless")
    };
    let [a, b] = [2, 3].map(|step| power(1).mul(&power(step), &budget()).expect("the budget is endless"));
    move || a.gcd(&b, &budget()).expect("the budget is endless").len()
}

/// The engine's stages, one at a time.
pub struct Stages(Engine);

impl Stages {
    /// With the built-in rules.
    pub fn built_in() -> Self {
        Self(Engine::new(RuleSet::built_in()))
    }

    /// Saturates at once, and gives a function that extracts.
    pub fn saturated<'a>(&'a self, expr: &Expr) -> impl Fn() -> usize + use<'a> {
        self.0.saturated(expr)
    }

    /// Loads a sum at once, and gives a function that counts the matches of the shrinking rules in it.
    pub fn matcher<'a>(&'a self, sum: &Expr) -> impl FnMut() -> usize + use<'a> {
        self.0.matcher(sum)
    }
}
