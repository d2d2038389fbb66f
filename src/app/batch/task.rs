//! From one line of text to its reply, with no input or output.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use serde::{Serialize, Serializer};

use crate::error::{Error, Result};
use crate::expr::Expr;
use crate::ops::solve::Solution;
use crate::session::definitions::Definitions;
use crate::syntax::{Notation, Note, Part, Printer, Reader};
use crate::work;

/// What a command does to one formula.
pub type Operation = Arc<dyn Fn(&Expr) -> Result<Answer> + Send + Sync>;

/// Everything that decides the reply to a line.
#[derive(Clone)]
pub struct Task {
    pub reader: Reader,
    /// Without them, a definition is a line like any other.
    pub definitions: Option<Definitions>,
    pub operation: Operation,
    pub notation: Notation,
    /// Whether code names its repeated subterms.
    pub cse: bool,
    pub timeout: Option<Duration>,
}

/// A formula, which is printed in the notation asked for, or words, which are printed as they are.
#[derive(Clone, Debug)]
pub enum Content {
    Formula(Expr),
    Words(String),
    /// Formulas among words.
    Phrase(Vec<Content>),
}

/// What an operation found. Start from [`Answer::new`] and fill in what applies.
#[derive(Clone, Serialize)]
pub struct Answer<T = Content> {
    pub result: T,
    /// What the result puts into words, if it is a solution: each notation has its own way to print that.
    #[serde(skip)]
    pub solution: Option<Arc<Solution>>,
    pub conditions: Vec<T>,
    #[serde(serialize_with = "plain_number")]
    pub cost_before: Option<f64>,
    #[serde(serialize_with = "plain_number")]
    pub cost_after: Option<f64>,
    /// Why the search ended.
    pub stop: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<Vec<Step<T>>>,
    /// Other forms of the result, printed below it.
    #[serde(skip)]
    pub alternatives: Vec<T>,
    #[serde(skip)]
    pub notes: Vec<Note>,
    /// Further fields for `--json`.
    #[serde(flatten)]
    pub extra: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Step<T = Content> {
    pub result: T,
    /// The name of what led here; empty for the starting point.
    pub rule: String,
    pub description: String,
}

/// An answer with its formulas printed.
pub type Reply = Answer<String>;

const TIMED_OUT: &str = "timeout";

impl Task {
    /// Never panics: a fault in the operation is this line's error. No two lines of a run have one `ordinal`.
    pub fn reply(&self, line: &str, ordinal: usize) -> Result<Reply> {
        let (reply, timed_out) = guarded(self.timeout, || self.unguarded_reply(line, ordinal))?;
        Ok(if timed_out { Reply { stop: Some(TIMED_OUT), ..reply } } else { reply })
    }

    /// The task for the lines after this one, if this one is a definition.
    pub fn after(&self, line: &str) -> Option<Self> {
        let definitions = self.definitions.as_ref()?.after(&self.reader, line)?;
        Some(Self { definitions: Some(definitions), ..self.clone() })
    }

    fn unguarded_reply(&self, line: &str, ordinal: usize) -> Result<Reply> {
        let reading = match &self.definitions {
            Some(definitions) => definitions.read(&self.reader, line)?,
            None => self.reader.read(line)?,
        };
        let mut answer = (self.operation)(&reading.expr)?;
        answer.notes.splice(..0, reading.notes);
        answer.printed(&Printer::new(self.notation).for_reader(&self.reader).sharing(self.cse).on_line(ordinal))
    }
}

/// Runs `work` so that a panic is an error. Also tells whether the timeout cut it short.
pub fn guarded<T>(timeout: Option<Duration>, work: impl FnOnce() -> Result<T>) -> Result<(T, bool)> {
    let (outcome, timed_out) = work::with_timeout(timeout, || panic::catch_unwind(AssertUnwindSafe(work)));
    match outcome.unwrap_or_else(|payload| Err(internal_error(&*payload))) {
        // Whatever went wrong afterwards may be only for want of time.
        Err(_) if timed_out => Err(Error::limit("the timeout was reached")),
        outcome => outcome.map(|value| (value, timed_out)),
    }
}

fn internal_error(payload: &(dyn std::any::Any + Send)) -> Error {
    let cause = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    let first_line = cause.and_then(|cause| cause.lines().next()).unwrap_or("no cause given");
    Error::unsupported(format!("internal error, which is a bug in whittle: {first_line}"))
}

impl Answer {
    pub fn new(result: impl Into<Content>) -> Self {
        Self {
            result: result.into(),
            solution: None,
            conditions: Vec::new(),
            cost_before: None,
            cost_after: None,
            stop: None,
            steps: None,
            alternatives: Vec::new(),
            notes: Vec::new(),
            extra: serde_json::Map::new(),
        }
    }

    pub fn printed(self, printer: &Printer) -> Result<Reply> {
        let print = |content: Content| match content {
            Content::Formula(expr) => printer.formula(&expr),
            Content::Words(words) => Ok(words),
            phrase => printer.sentence(&phrase.parts()),
        };
        let print_condition = |content| match content {
            Content::Formula(expr) => printer.condition(&expr),
            other => print(other),
        };
        let print_step = |Step { result, rule, description }| Ok(Step { result: print(result)?, rule, description });
        Ok(Reply {
            result: match &self.solution {
                Some(solution) => super::solution::print(solution, printer)?,
                None => print(self.result)?,
            },
            solution: self.solution,
            conditions: self.conditions.into_iter().map(print_condition).collect::<Result<_>>()?,
            cost_before: self.cost_before,
            cost_after: self.cost_after,
            stop: self.stop,
            steps: self.steps.map(|steps| steps.into_iter().map(print_step).collect::<Result<_>>()).transpose()?,
            alternatives: self.alternatives.into_iter().map(print).collect::<Result<_>>()?,
            notes: self.notes,
            extra: self.extra,
        })
    }
}

impl Content {
    pub fn parts(&self) -> Vec<Part<'_>> {
        match self {
            Self::Formula(expr) => vec![Part::Formula(expr)],
            Self::Words(words) => vec![Part::Words(words)],
            Self::Phrase(parts) => parts.iter().flat_map(Self::parts).collect(),
        }
    }
}

impl Reply {
    /// Whether the timeout cut the work short, so that another run may give another result.
    pub fn timed_out(&self) -> bool {
        self.stop == Some(TIMED_OUT)
    }
}

impl From<crate::engine::Step> for Step {
    fn from(step: crate::engine::Step) -> Self {
        Self { result: step.expr.into(), rule: step.rule, description: step.description }
    }
}

impl From<Expr> for Content {
    fn from(expr: Expr) -> Self {
        Self::Formula(expr)
    }
}

impl From<String> for Content {
    fn from(words: String) -> Self {
        Self::Words(words)
    }
}

impl From<&str> for Content {
    fn from(words: &str) -> Self {
        Self::Words(words.into())
    }
}

/// Writes a whole cost as `7`, not `7.0`.
fn plain_number<S: Serializer>(cost: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match *cost {
        Some(cost) if cost == (cost as u64) as f64 => serializer.serialize_u64(cost as u64),
        other => other.serialize(serializer),
    }
}
