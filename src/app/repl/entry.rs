//! Splits a line such as `solve a*x = b for x` into its request and its formula.

use crate::expr::Function;
use crate::{Operation, Request, Session, syntax};

pub struct Entry<'a> {
    pub request: Request,
    pub formula: &'a str,
}

impl<'a> Entry<'a> {
    pub fn read(line: &'a str, session: &Session) -> Self {
        let (operation, rest) = operation_of(line).unwrap_or((Operation::Simplify, line));
        let (request, formula) = session.with_clauses(&Request::new(operation), rest);
        match split_off_unknowns(formula).filter(|_| operation == Operation::Solve && !rest.contains(" for ")) {
            Some((formula, names)) => Self { request: request.variables(names.split(',').map(str::trim)), formula },
            None => Self { request, formula },
        }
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
pub fn inside_brackets(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let depth = inside.chars().try_fold(0usize, |depth, c| match c {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth.map(|_| inside)
}

/// The unknowns may be the bare names that end the list, as in `solve(a*x = b, x)`.
fn split_off_unknowns(text: &str) -> Option<(&str, &str)> {
    let are_names = |at: &usize| text[at + 1..].split(',').all(|part| syntax::is_name(part.trim()));
    let at = text.rmatch_indices(',').map(|(at, _)| at).take_while(are_names).last()?;
    Some((&text[..at], &text[at + 1..]))
}
