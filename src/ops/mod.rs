//! What the commands do to a whole line: operations run innermost first, and then the engine.
//!
//! The folders here take arguments whose calls are carried out already, and use nothing from the files beside this one.

pub mod answers;
pub mod calculus;
mod calls;
mod cases;
mod common;
mod equal;
mod evaluate;
mod polynomial;
mod prove;
mod ranges;
mod rounding;
mod rule_check;
mod school;
pub mod solve;
mod steps;
#[cfg(test)]
mod tests;

pub use calls::{advising_effort, resolve};
pub use common::{Working, budget};
pub use equal::{Verdict, equal};
pub use evaluate::{evaluate, evaluation_steps};
pub use prove::prove;
pub use rule_check::{check_rule, check_rules};
pub use school::tidying;
pub use solve::{Bound, Case, Interval, Root, Solution};
pub use steps::{steps, working_for};

use crate::Error;
use crate::engine::{Engine, Extent, Stop};
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op};

#[derive(Clone, Debug)]
pub struct Simplification {
    pub result: Expr,
    pub conditions: Vec<Expr>,
    pub cost_before: f64,
    pub cost_after: f64,
    pub stop: Stop,
    pub extent: Extent,
}

/// Simplifies an expression, or each side of a relation, or each member of a list.
pub fn simplify(engine: &Engine, line: &Expr, wants_conditions: bool) -> Result<Simplification> {
    match line.op() {
        Op::Define => Err(Error::unsupported("a definition cannot be simplified")),
        Op::Relation(_) | Op::List => {
            let parts =
                line.args().iter().map(|part| simplify(engine, part, wants_conditions)).collect::<Result<Vec<_>>>()?;
            let mut conditions: Vec<Expr> = parts.iter().flat_map(|part| part.conditions.iter().cloned()).collect();
            let mut seen = rustc_hash::FxHashSet::default();
            conditions.retain(|condition| seen.insert(condition.clone()));
            Ok(Simplification {
                result: line.with_args(&parts.iter().map(|part| part.result.clone()).collect::<Vec<_>>()),
                conditions,
                cost_before: parts.iter().map(|part| part.cost_before).sum(),
                cost_after: parts.iter().map(|part| part.cost_after).sum(),
                stop: if parts.iter().any(|part| part.stop == Stop::Budget) { Stop::Budget } else { Stop::Saturated },
                extent: parts.iter().map(|part| part.extent).fold(Extent::default(), Extent::largest),
            })
        }
        _ => {
            let resolved = resolve(engine, line)?;
            let mut extent = Extent::default();
            let (result, after, stop) = if calls::fixes_form(line) {
                let result = rounding::as_asked(engine, line, &resolved.expr)?;
                (result.clone(), engine.cost.score(&result), Stop::Saturated)
            } else if calls::is_infinite_limit(line, &resolved.expr) {
                (resolved.expr.clone(), engine.cost.score(&resolved.expr), Stop::Saturated)
            } else {
                let outcome = cases::simplify(engine, &resolved.expr)?;
                extent = outcome.extent;
                (outcome.result, outcome.after, outcome.stop)
            };
            // An infinite limit is no term for the engine, but what it took for granted still counts.
            let finite = |expr: &Expr| if expr.has_infinity() { Expr::integer(0) } else { expr.clone() };
            let conditions = if wants_conditions {
                engine.conditions(&resolved.domain_of(finite(&resolved.expr)), &finite(&result))?
            } else {
                Vec::new()
            };
            let cost_before = engine.cost.score(line).value();
            Ok(Simplification { result, conditions, cost_before, cost_after: after.value(), stop, extent })
        }
    }
}

/// Solves an equation, a system joined by commas, or inequalities. An expression alone is set to zero.
pub fn solve(engine: &Engine, line: &Expr, unknowns: &[Name], shows_steps: bool) -> Result<Solution> {
    let exact = engine.exact_for(line);
    if solve::has_inequality(line) {
        let carried_out = |side: &Expr| resolve(&exact, side).map(|resolved| [resolved.domain(), resolved.expr]);
        return solve::with_inequalities(engine, line, unknowns, shows_steps, carried_out);
    }
    let (mut differences, mut domains) = (Vec::new(), Vec::new());
    for equation in if *line.op() == Op::List { line.args() } else { std::slice::from_ref(line) } {
        let resolved = resolve(&exact, &solve::difference(equation)?)?;
        domains.push(resolved.domain());
        differences.push(resolved.expr);
    }
    let problem = solve::Problem { line, differences: &differences, domains: &domains };
    let mut solution = solve::solution(engine, problem, unknowns, shows_steps)?;
    if shows_steps && unknowns.len() <= 1 {
        let unknown = unknowns.first().cloned().or_else(|| common::main_variable(&differences, None).ok());
        if let Some(steps) = unknown.and_then(|unknown| school::solving(engine, line, &unknown, &solution)) {
            solution.working = steps.into();
        }
    }
    Ok(solution)
}

/// The formula of a `name = formula` line, or else the line.
pub fn formula_of(line: &Expr) -> &Expr {
    match (line.op(), line.args()) {
        (Op::Relation(_), [name, formula]) if name.as_variable().is_some() => formula,
        _ => line,
    }
}

/// The line with a call around its expression, or around each side of a relation and each member of a list.
pub fn called_on(function: Function, line: &Expr) -> Expr {
    match line.op() {
        Op::Define => line.clone(),
        Op::Relation(_) | Op::List => {
            line.with_args(&line.args().iter().map(|part| called_on(function, part)).collect::<Vec<_>>())
        }
        _ => Expr::call(function, [line.clone()]),
    }
}
