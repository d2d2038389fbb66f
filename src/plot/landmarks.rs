//! The places of note that the solver can find, before anything is sampled.

use super::coordinate;
use super::curve::{Point, denominators};
use crate::engine::Engine;
use crate::expr::{Expr, Function, Name, Op};
use crate::{eval, ops};

/// Of the edges of domains, and of the pairs of curves, so many are solved.
const MOST_SOLVED: usize = 4;

pub struct Landmarks {
    /// For each formula, all its real roots, if the solver can list them.
    pub roots: Vec<Option<Vec<f64>>>,
    /// Poles, and the ends of square roots.
    pub edges: Vec<f64>,
    /// For each formula, where its slope is zero, likewise.
    pub turns: Vec<Option<Vec<f64>>>,
    /// Where two curves meet.
    pub crossings: Vec<Point>,
}

impl Landmarks {
    pub fn find(engine: &Engine, formulas: &[Expr], variable: &Name) -> Self {
        let zeros = |formula: &Expr| zeros(engine, formula, variable);
        let slope = |formula: &Expr| {
            let call = Expr::call(Function::Diff, [formula.clone(), Expr::variable(variable.clone())]);
            Some(ops::resolve(engine, &call).ok()?.expr)
        };
        let edges = formulas.iter().flat_map(|formula| [denominators(formula), radicands(formula)].concat());
        let pairs = formulas.iter().enumerate().flat_map(|(at, a)| formulas[..at].iter().map(move |b| (a, b)));
        let crossings = pairs.take(MOST_SOLVED).flat_map(|(a, b)| {
            let places = zeros(&(a.clone() - b.clone())).into_iter().flatten();
            places.map(move |x| [x, eval::to_f64(a, |_| Some(x))])
        });
        Self {
            roots: formulas.iter().map(zeros).collect(),
            edges: edges.take(MOST_SOLVED).filter_map(|edge| zeros(&edge)).flatten().collect(),
            turns: formulas.iter().map(|formula| zeros(&slope(formula)?)).collect(),
            crossings: crossings.filter(|[_, y]| y.is_finite()).collect(),
        }
    }

    /// Where a curve meets the axis or another curve.
    pub fn meetings(&self) -> impl Iterator<Item = f64> {
        self.roots.iter().flatten().flatten().copied().chain(self.crossings.iter().map(|[x, _]| *x))
    }
}

/// All the real zeros, if the solver can list them.
fn zeros(engine: &Engine, formula: &Expr, variable: &Name) -> Option<Vec<f64>> {
    let solution = ops::solve(engine, formula, std::slice::from_ref(variable), false).ok()?;
    solution.searched.is_empty().then_some(())?;
    let roots = solution.cases.iter().flat_map(|case| &case.roots);
    roots.map(|root| coordinate(&root.approx()?)).collect()
}

fn radicands(formula: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    formula.for_each(|part| {
        if *part.op() == Op::Call(Function::Sqrt) && !part.is_constant() {
            found.push(part.args()[0].clone());
        }
    });
    found
}
