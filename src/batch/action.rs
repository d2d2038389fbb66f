//! What can be done to a line. The command line, the REPL and the web page all come through here.

use super::answers;
use super::task::Answer;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Function};
use crate::operations;

#[derive(Clone, Debug)]
pub enum Action {
    Simplify,
    Expand,
    Factor,
    Equal,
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
            Self::Expand => simplify(engine, extras, &operations::called_on(Function::Expand, line)),
            Self::Factor => simplify(engine, extras, &operations::called_on(Function::Factor, line)),
            Self::Equal => operations::equal(engine, line).map(answers::verdict),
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
        steps: if extras.steps { answers::steps(operations::working_for(engine, line)?) } else { None },
        ..Answer::new(found.result)
    })
}
