//! Splits a line such as `solve a*x = b for x` into its operation, its formula and its clause.

use crate::error::Result;
use crate::expr::{Function, Name};
use crate::session::Takes;
use crate::{Error, Operation, Request, syntax};

pub struct Entry<'a> {
    pub request: Request,
    pub formula: &'a str,
    /// As in `x=2, y=3`.
    pub values: Option<&'a str>,
}

impl<'a> Entry<'a> {
    pub fn read(line: &'a str) -> Result<Self> {
        let (operation, rest) = operation_of(line).unwrap_or((Operation::Simplify, line));
        let (rest, values) = if operation.takes(Takes::Values) { split_at_word(rest, " at ") } else { (rest, None) };
        let (formula, names) = match operation {
            Operation::Solve => split_off_unknowns(rest),
            _ if operation.takes(Takes::Variables) => split_at_word(rest, " for "),
            _ => (rest, None),
        };
        let names = names.iter().flat_map(|names| names.split(',')).map(name).collect::<Result<Vec<_>>>()?;
        Ok(Self { request: Request::new(operation).variables(names), formula, values })
    }
}

/// An operation alone works on `ans`. One that is no function may still be written as a call.
fn operation_of(line: &str) -> Option<(Operation, &str)> {
    let (word, rest) = line.split_at(line.find([' ', '\t', '(']).unwrap_or(line.len()));
    let operation = Operation::named(word).filter(|_| !rest.starts_with('(') || Function::named(word).is_none())?;
    let rest = if rest.starts_with('(') { inside_brackets(rest).unwrap_or(rest) } else { rest.trim_start() };
    Some((operation, if rest.is_empty() { super::workspace::LAST_RESULT } else { rest }))
}

/// What is between the first bracket and its partner, if that ends the text.
fn inside_brackets(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let depth = inside.chars().try_fold(0usize, |depth, c| match c {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth.map(|_| inside)
}

fn split_at_word<'a>(text: &'a str, word: &str) -> (&'a str, Option<&'a str>) {
    text.rsplit_once(word).map_or((text, None), |(formula, clause)| (formula, Some(clause)))
}

/// The unknowns come after `for`, or are the bare names that end the list, as in `solve(a*x = b, x)`.
fn split_off_unknowns(text: &str) -> (&str, Option<&str>) {
    let are_names = |at: &usize| text[at + 1..].split(',').all(|part| syntax::is_name(part.trim()));
    match split_at_word(text, " for ") {
        (_, None) => match text.rmatch_indices(',').map(|(at, _)| at).take_while(are_names).last() {
            Some(at) => (&text[..at], Some(&text[at + 1..])),
            None => (text, None),
        },
        split => split,
    }
}

fn name(text: &str) -> Result<Name> {
    crate::app::cli::options::name(text).map_err(|cause| Error::unsupported(format!("after `for`: {cause}")))
}
