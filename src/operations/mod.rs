//! What the commands do to a whole line: operations run innermost first, and then the engine.

mod calls;

pub use calls::resolve;

use crate::Error;
use crate::engine::{Engine, Stop};
use crate::error::Result;
use crate::expr::{Expr, Op};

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
                (resolved.expr.clone(), engine.cost.score(&resolved.expr), Stop::Saturated)
            } else {
                let outcome = engine.simplify(&resolved.expr)?;
                (outcome.result, outcome.after, outcome.stop)
            };
            let conditions =
                if wants_conditions { engine.conditions(&resolved.domain(), &result)? } else { Vec::new() };
            let cost_before = engine.cost.score(line).value();
            Ok(Simplification { result, conditions, cost_before, cost_after: after.value(), stop })
        }
    }
}
