//! Notations, in and out. Reading simplifies nothing, and what is printed reads back the same.

mod build;
mod infix;
mod lexer;
mod print;
mod sexp;
#[cfg(test)]
mod tests;
mod text;

use std::fmt;

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::expr::{Expr, Name};
use crate::limits;

/// A notation that can be read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum InputNotation {
    /// Infix: 3x + 5
    #[default]
    Text,
    /// S-expressions: (+ (* 3 x) 5)
    Sexp,
}

/// A notation that can be written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    /// Infix: 3*x + 5
    #[default]
    Text,
    /// S-expressions: (+ (* 3 x) 5)
    Sexp,
}

/// The settings that decide how a line is read.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    pub notation: InputNotation,
    /// Whether `xyz` is `x*y*z`.
    pub letters: bool,
    /// Names that are plain variables, even if they are built in.
    pub symbols: FxHashSet<Name>,
    /// Names that rules or definitions use as functions.
    pub functions: FxHashSet<Name>,
}

/// A line as it was read.
#[derive(Clone, Debug)]
pub struct Reading {
    pub expr: Expr,
    pub notes: Vec<Note>,
}

/// A remark that is no part of a result. A file gets only the first on each topic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub topic: &'static str,
    pub message: String,
}

/// What a text is: a pattern may hold `?a`, and there a name before `(` is always a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Formula,
    Pattern,
}

impl Reader {
    pub fn read(&self, line: &str) -> Result<Reading> {
        self.read_as(Role::Formula, line)
    }

    /// Whether the line holds nothing but space and a comment.
    pub fn is_blank(&self, line: &str) -> bool {
        let first = line.trim_start().chars().next();
        first.is_none_or(|first| first == '#' || (first == ';' && self.notation == InputNotation::Sexp))
    }

    fn read_as(&self, role: Role, line: &str) -> Result<Reading> {
        if line.len() > limits::LINE_BYTES {
            return Err(limits::line_too_long());
        }
        match self.notation {
            InputNotation::Text => infix::read(line, self, role),
            InputNotation::Sexp => Ok(Reading { expr: sexp::read(line, self, role)?, notes: Vec::new() }),
        }
    }
}

/// Reads a formula in infix notation, exactly as it is written.
///
/// ```
/// let formula = whittle::parse("3x**2 - (x/2) + 1")?;
/// assert_eq!(formula.to_string(), "3*x^2 - x/2 + 1");
///
/// let error = whittle::parse("12/(2 + 4").unwrap_err();
/// assert_eq!(error.span(), Some(3..4));
/// # Ok::<(), whittle::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Expr> {
    Ok(Reader::default().read(text)?.expr)
}

/// Reads one side of a rule, or its conditions, in infix notation.
pub fn parse_pattern(text: &str) -> Result<Expr> {
    Ok(Reader::default().read_as(Role::Pattern, text)?.expr)
}

/// Reads one side of a rule, or a condition, as an s-expression.
pub fn parse_sexp_pattern(text: &str) -> Result<Expr> {
    Ok(Reader { notation: InputNotation::Sexp, ..Reader::default() }.read_as(Role::Pattern, text)?.expr)
}

/// Whether the text could name a variable.
pub fn is_name(text: &str) -> bool {
    !text.is_empty() && !text.starts_with('?') && build::name_length(text) == text.len()
}

/// Writes a formula out. Fails only if its shared subterms would make the text too long.
pub fn print(expr: &Expr, notation: Notation) -> Result<String> {
    match notation {
        Notation::Text => print::print(expr, &text::Text),
        Notation::Sexp => print::print(expr, &sexp::Prefix),
    }
}

/// Infix notation that [`parse`] reads back. A formula of over 1 GiB shows as a remark in angle brackets.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // An `Err` here would make `to_string` panic.
        match print(self, Notation::Text) {
            Ok(text) => f.pad(&text),
            Err(error) => write!(f, "<{error}>"),
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
