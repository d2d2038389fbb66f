//! Reverse Polish notation, in and out: `3 x * 5 +`. A count after a name, as in `f:2`, says how many values it takes.

use std::borrow::Cow;
use std::ops::Range;

use super::build::{self, Builder, excerpt, name_length};
use super::print::{Layout, Page};
use super::{Reader, Role, aliases, operators};
use crate::error::{Error, Result};
use crate::expr::{Expr, Function, Op};
use crate::limits;

pub fn read(line: &str, reader: &Reader, role: Role) -> Result<Expr> {
    let text = &line[..line.find('#').unwrap_or(line.len())];
    let mut machine = Machine { builder: Builder::new(reader, role), stack: Vec::new() };
    let (mut rest, mut span) = (text.trim_start(), 0..0);
    while let Some(word) = rest.split(char::is_whitespace).next().filter(|word| !word.is_empty()) {
        span = text.len() - rest.len()..text.len() - rest.len() + word.len();
        machine.step(word, &span).map_err(|error| error.at(span.clone()))?;
        rest = rest[word.len()..].trim_start();
    }
    match machine.stack.len() {
        0 => Err(Error::syntax("there is no formula", span)),
        1 => Ok(machine.stack.remove(0).expr),
        left => Err(Error::syntax(format!("{left} values are left over: an operator is missing"), span)),
    }
}

struct Machine<'a> {
    builder: Builder<'a>,
    stack: Vec<Value>,
}

struct Value {
    expr: Expr,
    /// A sum or product that goes on is no deeper for it.
    nesting: usize,
    /// A comparison can be a term only if it has a count, as in `a b <:2`.
    is_counted: bool,
}

impl Machine<'_> {
    fn step(&mut self, word: &str, span: &Range<usize>) -> Result<()> {
        let fault = |message: String| Error::syntax(message, span.clone());
        let counted = word.rsplit_once(':').filter(|(name, _)| !name.is_empty());
        let counted = counted.and_then(|(name, count)| Some((name, count.parse().ok()?)));
        let (head, count) = match counted {
            Some(counted) => counted,
            None if self.builder.is_value(word) => (word, 0),
            None => (word, usual_count(word)),
        };
        if count == 0 {
            self.stack.push(Value { expr: self.builder.atom(head)?, nesting: 0, is_counted: false });
            return Ok(());
        }
        let Some(first) = self.stack.len().checked_sub(count) else {
            let (head, given) = (excerpt(head), self.stack.len());
            return Err(fault(format!("`{head}` takes {count} from the stack, which holds {given}")));
        };
        let values = self.stack.split_off(first);
        let is_misplaced = |value: &Value| match value.expr.op() {
            Op::Relation(_) => !matches!(head, "," | "piecewise" | "&&" | "||") && !value.is_counted,
            op => matches!(op, Op::Define | Op::List),
        };
        if values.iter().any(is_misplaced) {
            return Err(fault("a comparison, a list or a definition belongs at the top of a line".into()));
        }
        let goes_on = matches!(
            (head, values[0].expr.op()),
            ("+" | "-", Op::Add | Op::Sub | Op::Mul | Op::Div) | ("*" | "/", Op::Mul | Op::Div)
        );
        let depths = values.iter().enumerate().map(|(at, value)| value.nesting + usize::from(at > 0 || !goes_on));
        let nesting = depths.max().unwrap_or(0);
        if nesting > limits::NESTING {
            return Err(limits::nested_too_deep());
        }
        let args = values
            .into_iter()
            .map(|value| if head == "," { value.expr } else { operators::as_term(value.expr) })
            .collect();
        let expr = match head {
            _ if counted.is_some() && aliases::least_arguments(head).is_some() => build::own_call(head, args),
            "neg" => self.builder.apply("-", args),
            _ => self.builder.apply(head, args),
        }?;
        self.stack.push(Value { expr, nesting, is_counted: counted.is_some() });
        Ok(())
    }
}

/// How many values a word takes when it has no count.
fn usual_count(word: &str) -> usize {
    match word {
        "!" => 1,
        "+" | "-" | "*" | "/" | "^" | "**" | "%" | "=" | "==" | "!=" | "<" | "<=" | ">" | ">=" | ":=" | "," => 2,
        _ if name_length(word) < word.len() => 0,
        _ => match build::built_in(word) {
            Some(Function::Min | Function::Max) => 2,
            Some(Function::Log) => 1,
            Some(function) => *function.arity().start(),
            None => aliases::least_arguments(word).unwrap_or(0),
        },
    }
}

/// The word for a name or an operator that takes so many values.
pub fn word(head: &str, count: usize) -> Cow<'_, str> {
    if count == usual_count(head) { head.into() } else { format!("{head}:{count}").into() }
}

pub struct Postfix;

impl Layout for Postfix {
    type Place = ();

    fn lay_out<'a>(&self, expr: &'a Expr, (): (), page: &mut Page<'a, ()>) {
        for arg in expr.args() {
            page.part(arg, ()).text(" ");
        }
        match expr.op() {
            Op::Number(value) => page.number(value),
            Op::Neg => page.text("neg"),
            Op::Apply(name) => page.display(format_args!("{name}:{}", expr.args().len())),
            op => page.display(word(build::head(op), expr.args().len())),
        };
    }
}
