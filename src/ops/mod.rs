//! What the commands do to a whole line: operations run innermost first, and then the engine.

pub mod calculus;
mod calls;
mod division;
mod equal;
mod evaluate;
mod forms;
mod polynomial;
#[cfg(test)]
mod polynomial_tests;
pub mod primes;
mod rounding;
mod rule_check;
pub mod solve;
mod steps;
mod working;

pub use calls::resolve;
pub use equal::{Verdict, equal};
pub use evaluate::{evaluate, evaluation_steps};
pub use forms::{expand, factor};
pub use polynomial::working_for;
pub use rule_check::{check_rule, check_rules};
pub use solve::{Case, Root, Solution, solve};
pub use steps::steps;
pub use working::Working;

use crate::Error;
use crate::engine::{Effort, Engine, Stop};
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op};
use crate::work::Budget;

#[derive(Clone, Debug)]
pub struct Simplification {
    pub result: Expr,
    pub conditions: Vec<Expr>,
    pub cost_before: f64,
    pub cost_after: f64,
    pub stop: Stop,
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
            })
        }
        _ => {
            let resolved = resolve(engine, line)?;
            let (result, after, stop) = if calls::fixes_form(line) {
                let result = rounding::as_asked(engine, line, &resolved.expr)?;
                (result.clone(), engine.cost.score(&result), Stop::Saturated)
            } else if calls::is_infinite_limit(line, &resolved.expr) {
                (resolved.expr.clone(), engine.cost.score(&resolved.expr), Stop::Saturated)
            } else {
                let outcome = engine.simplify(&resolved.expr)?;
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
            Ok(Simplification { result, conditions, cost_before, cost_after: after.value(), stop })
        }
    }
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

/// The work that one operation may do: about one, five or thirty seconds' worth.
pub fn budget(effort: Effort) -> Budget {
    Budget::new(match effort {
        Effort::Fast => 40_000_000,
        Effort::Normal => 200_000_000,
        Effort::Max => 1_200_000_000,
    })
}

/// The variable that is named, else the only one, else `x`.
pub fn main_variable(exprs: &[Expr], named: Option<&Expr>) -> Result<Name> {
    if let Some(named) = named {
        return named
            .as_variable()
            .cloned()
            .ok_or_else(|| Error::unsupported(format!("{named:.60} is not a variable")));
    }
    let mut names: std::collections::BTreeSet<Name> = exprs.iter().flat_map(Expr::variables).collect();
    match names.len() {
        1 => Ok(names.pop_first().expect("there is one")),
        count if count == 0 || names.contains("x") => Ok("x".into()),
        _ => Err(Error::unsupported("there are several variables and none is x, so name the one that is meant")),
    }
}
