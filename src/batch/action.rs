//! What can be done to a line. The command line, the REPL and the web page all come through here.

use super::task::Answer;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::Expr;
use crate::operations;

#[derive(Clone, Debug)]
pub enum Action {
    Simplify,
}

/// What to work out beside the result. Each takes time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extras {
    pub conditions: bool,
    pub steps: bool,
}

impl Action {
    pub fn answer(&self, engine: &Engine, extras: Extras, line: &Expr) -> Result<Answer> {
        match self {
            Self::Simplify => simplify(engine, extras, line),
        }
    }
}

fn simplify(engine: &Engine, extras: Extras, line: &Expr) -> Result<Answer> {
    let found = operations::simplify(engine, line, extras.conditions)?;
    Ok(Answer {
        conditions: found.conditions.into_iter().map(Into::into).collect(),
        cost_before: Some(found.cost_before),
        cost_after: Some(found.cost_after),
        stop: Some(found.stop.name()),
        ..Answer::new(found.result)
    })
}
