//! S-expressions, in and out, as egg writes them: `(+ (* 3 x) 5)`.

use std::ops::Range;

use symbolic_expressions::Sexp;

use super::build::{self, Builder};
use super::print::{Layout, Page};
use super::{Reader, Role, aliases, indexed, operators};
use crate::error::{Error, Result};
use crate::expr::{Expr, Op};
use crate::limits;

/// The library recurses, in parsing and in dropping, with frames well below this size.
const STACK_PER_LEVEL: usize = 4 << 10;
/// A sum or product of more members is written as one list, so that it reads back within the nesting limit.
const LONGEST_NESTED_CHAIN: usize = 100;

pub fn read(line: &str, reader: &Reader, role: Role) -> Result<Expr> {
    // The library knows no comments and does not end an atom at a tab.
    let text = &line[..line.find([';', '#']).unwrap_or(line.len())];
    let stack = (checked_depth(text)? + 32) * STACK_PER_LEVEL;
    stacker::maybe_grow(stack, stack, || {
        let tree = symbolic_expressions::parser::parse_str(&text.trim().replace(char::is_whitespace, " "))
            .map_err(|_| Error::syntax("this is not an s-expression", 0..text.len()))?;
        let tokens = Tokens { text, position: 0 };
        Converter { builder: Builder::new(reader, role), tokens, defined: None }.expr(&tree, Level::Line)
    })
}

/// The spans of the brackets and atoms, which the library's tree does not keep.
struct Tokens<'a> {
    text: &'a str,
    position: usize,
}

impl Iterator for Tokens<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let rest = self.text[self.position..].trim_start();
        let start = self.text.len() - rest.len();
        let length = rest.find(|c: char| c == '(' || c == ')' || c.is_whitespace()).map_or(rest.len(), |at| at.max(1));
        self.position = start + length;
        (length > 0).then_some(start..self.position)
    }
}

/// The depth of `text`, if it is exactly one s-expression within the limit. The library checks neither.
fn checked_depth(text: &str) -> Result<usize> {
    let (mut open, mut deepest, mut empty) = (Vec::new(), 0, true);
    for span in (Tokens { text, position: 0 }) {
        match &text[span.clone()] {
            ")" if open.is_empty() => return Err(Error::syntax("this parenthesis was never opened", span)),
            ")" => drop(open.pop()),
            _ if open.is_empty() && !empty => return Err(Error::syntax("text follows the s-expression", span)),
            "(" if open.len() == limits::NESTING => return Err(limits::nested_too_deep().at(span)),
            "(" => open.push(span),
            atom if atom.contains('"') => return Err(Error::syntax("a formula holds no quoted text", span)),
            _ => {}
        }
        (deepest, empty) = (deepest.max(open.len()), false);
    }
    match open.pop() {
        Some(span) => Err(Error::syntax("this parenthesis is never closed", span)),
        None if empty => Err(Error::syntax("there is no formula", 0..0)),
        None => Ok(deepest),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Line,
    ListMember,
    Value,
}

/// Walks the tree and the tokens in step.
struct Converter<'a> {
    builder: Builder<'a>,
    tokens: Tokens<'a>,
    /// The function that the line defines.
    defined: Option<String>,
}

impl Converter<'_> {
    fn next_span(&mut self) -> Range<usize> {
        self.tokens.next().unwrap_or_default()
    }

    fn expr(&mut self, tree: &Sexp, level: Level) -> Result<Expr> {
        let first = self.next_span();
        let items = match tree {
            Sexp::String(atom) => {
                let name = atom.contains('{').then(|| atom.replace('{', "(").replace('}', ")"));
                let name = name.filter(|name| indexed(name).is_some());
                return self.builder.atom(name.as_ref().unwrap_or(atom)).map_err(|error| error.at(first));
            }
            Sexp::List(items) => items.as_slice(),
            Sexp::Empty => &[],
        };
        let head_span = self.next_span();
        let [Sexp::String(head), rest @ ..] = items else {
            return Err(Error::syntax("a list must start with an operator or a function", head_span));
        };
        let inner = if head == "," { Level::ListMember } else { Level::Value };
        if let (":=", [Sexp::List(left), ..]) = (head.as_str(), rest) {
            self.defined = left.first().and_then(|name| name.string().ok()).cloned();
        }
        let args = limits::recurse(|| rest.iter().map(|item| self.expr(item, inner)).collect::<Result<_>>())?;
        self.next_span();
        let is_defined = self.defined.as_ref() == Some(head) && aliases::least_arguments(head).is_some();
        let expr = if is_defined { build::own_call(head, args) } else { self.builder.apply(head, args) };
        let expr = expr.map_err(|error| error.at(head_span.clone()))?;
        match (expr.op(), level) {
            (Op::Relation(_), Level::Value) => Ok(operators::as_term(expr)),
            (Op::Define | Op::List, Level::Value | Level::ListMember) => {
                Err(Error::syntax(format!("`{head}` belongs at the top of a line"), head_span))
            }
            _ => Ok(expr),
        }
    }
}

pub struct Prefix;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Place {
    #[default]
    Alone,
    /// The left argument of the same operator, in a chain that is known to be short.
    InShortChain,
    /// The left argument of the same operator, whose list it shares.
    InLongChain,
}

impl Layout for Prefix {
    type Place = Place;

    fn lay_out<'a>(&self, expr: &'a Expr, place: Place, page: &mut Page<'a, Place>) {
        match expr.op() {
            Op::Number(value) => page.number(value),
            // An atom holds no parentheses, so `q(1)` is `q{1}`.
            Op::Variable(name) if name.contains('(') => page.display(name.replace('(', "{").replace(')', "}")),
            Op::Variable(_) | Op::Constant(_) => page.text(build::head(expr.op())),
            Op::Add | Op::Mul => chain(build::head(expr.op()), expr, place, page),
            op => page.text("(").text(build::head(op)).text(" ").parts(expr.args(), " ", Place::Alone).text(")"),
        };
    }
}

fn chain<'a, 'p>(
    head: &'a str,
    expr: &'a Expr,
    place: Place,
    page: &'p mut Page<'a, Place>,
) -> &'p mut Page<'a, Place> {
    let next_link = |link: &&'a Expr| link.args().first().filter(|left| left.op() == expr.op());
    let chain = match place {
        Place::Alone => match std::iter::successors(Some(expr), next_link).nth(LONGEST_NESTED_CHAIN - 1) {
            Some(_) => Place::InLongChain,
            None => Place::InShortChain,
        },
        known => known,
    };
    let left = if next_link(&expr).is_some() { chain } else { Place::Alone };
    if place == Place::InLongChain {
        page.part(&expr.args()[0], left).text(" ").part(&expr.args()[1], Place::Alone)
    } else {
        page.text("(").text(head).text(" ").part(&expr.args()[0], left);
        page.text(" ").part(&expr.args()[1], Place::Alone).text(")")
    }
}
