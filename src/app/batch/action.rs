//! What can be done to a line. The command line, the REPL and the web page all come through here.

use std::sync::Arc;

use super::answers;
use super::calculus;
use super::comparison::Comparison;
use super::task::{Answer, Step};
use crate::engine::Engine;
use crate::error::{Error, ErrorKind, Result};
use crate::expr::{Expr, Function, Name, Op};
use crate::session::definitions::Definitions;
use crate::syntax::{self, Note};
use crate::{ops, ops::solve};

#[derive(Clone, Debug)]
pub enum Action {
    Simplify,
    Expand,
    Factor,
    Equal,
    /// By each of these variables, or else by the default one.
    Diff(Vec<Name>),
    Eval,
    Compare(Arc<Comparison>),
    /// For these unknowns; with none, the solver chooses.
    Solve(Vec<Name>),
}

/// What to work out beside the result. Each takes time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extras {
    pub conditions: bool,
    pub steps: bool,
}

impl Action {
    /// No definitions yet, read in the way that suits this action.
    pub fn definitions(&self, engine: &Engine) -> Definitions {
        let mut definitions = Definitions::new(engine);
        definitions.equations_define = !matches!(self, Self::Equal | Self::Solve(_));
        definitions.equations_ask = matches!(self, Self::Diff(_));
        if let Self::Diff(variables) | Self::Solve(variables) = self {
            definitions.unknowns.clone_from(variables);
        }
        definitions
    }

    pub fn answer(&self, engine: &Engine, extras: Extras, line: &Expr) -> Result<Answer> {
        match self {
            _ if *line.op() == Op::Define => calculus::definition(self, engine, line),
            Self::Diff(variables) => calculus::diff(engine, extras, line, variables),
            Self::Eval => calculus::eval(engine, extras, line).map_err(|error| match error.kind() {
                ErrorKind::Limit => error,
                _ => with_remark(error, syntax::run_together(line)),
            }),
            Self::Compare(comparison) => comparison.answer(engine, line),
            Self::Simplify => simplify(engine, extras, line),
            Self::Expand => simplify(engine, extras, &ops::called_on(Function::Expand, line)),
            Self::Factor => simplify(engine, extras, &ops::called_on(Function::Factor, line)),
            Self::Equal => ops::equal(engine, line).map(answers::verdict),
            Self::Solve(unknowns) => solve::solve(engine, line, unknowns, extras.steps)
                .map(answers::solution)
                .map_err(|error| with_remark(error, syntax::hiding_variable(line, unknowns))),
        }
    }
}

/// A line that fails has no notes, so one that may explain the failure goes into the error.
fn with_remark(error: Error, note: Option<Note>) -> Error {
    match note {
        Some(note) => Error::new(error.kind(), format!("{error}; {}", note.message)),
        None => error,
    }
}

fn simplify(engine: &Engine, extras: Extras, line: &Expr) -> Result<Answer> {
    let found = ops::simplify(engine, line, extras.conditions)?;
    Ok(Answer {
        conditions: found.conditions.into_iter().map(Into::into).collect(),
        cost_before: Some(found.cost_before),
        cost_after: Some(found.cost_after),
        stop: Some(found.stop.name()),
        steps: extras.steps.then(|| steps(engine, line, &found.result)).transpose()?,
        ..Answer::new(found.result)
    })
}

fn steps(engine: &Engine, line: &Expr, result: &Expr) -> Result<Vec<Step>> {
    if let Some(working) = answers::steps(ops::working_for(engine, line)?) {
        return Ok(working);
    }
    Ok(ops::steps(engine, line, result)?.into_iter().map(Step::from).collect())
}
