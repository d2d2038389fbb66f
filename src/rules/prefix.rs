//! A rule as Ruler and Enumo write it: `(& ?a ?b) ==> (& ?b ?a)`.

use super::native::{Body, read_conditions};
use super::{Condition, Procedure, Right};
use crate::expr::Expr;
use crate::syntax::{as_term, parse_sexp_pattern};

const ARROWS: [(&str, bool); 4] = [("==>", false), ("=>", false), ("<=>", true), ("<==>", true)];

/// Whether the text starts with one s-expression and an arrow.
pub fn is_prefix(text: &str) -> bool {
    arrow(first_item(text).1).is_some()
}

pub fn read_body(text: &str) -> Result<Body, String> {
    let (left, rest) = first_item(text.split(';').next().unwrap_or(text));
    let Some((both_ways, rest)) = arrow(rest) else {
        read_side(left, "the left side")?;
        return Err("expected one s-expression and then `==>` or `<=>`; in infix notation the arrow is `=>`".into());
    };
    let (right, rest) = first_item(rest);
    let (left, right) = (read_side(left, "the left side")?, read_right(right, "the right side")?);
    let conditions = match first_item(rest) {
        ("", _) => Vec::new(),
        ("if", conditions) => read_any_conditions(conditions)?,
        (stray, _) => return Err(format!("`{}` follows the right side", crate::syntax::excerpt(stray))),
    };
    Ok(Body { left, right, both_ways, conditions })
}

pub fn read_side(text: &str, what: &str) -> Result<Expr, String> {
    parse_sexp_pattern(text).map(as_term).map_err(|error| format!("cannot read {what}: {error}"))
}

pub fn read_right(text: &str, what: &str) -> Result<Right, String> {
    match text.trim().strip_prefix('@') {
        Some(procedure) => Procedure::named(procedure).map(Right::Procedure),
        None => read_side(text, what).map(Right::Pattern),
    }
}

/// Conditions as an s-expression, or else in infix notation.
pub fn read_any_conditions(text: &str) -> Result<Vec<Condition>, String> {
    match parse_sexp_pattern(text).map(|written| Condition::list(&written)) {
        Ok(Ok(conditions)) => Ok(conditions),
        Ok(Err(fault)) => read_conditions(text).map_err(|_| fault),
        Err(_) => read_conditions(text),
    }
}

/// Whether the arrow that starts `text` points both ways, and what follows it.
fn arrow(text: &str) -> Option<(bool, &str)> {
    ARROWS.iter().find_map(|(arrow, both_ways)| Some((*both_ways, text.trim_start().strip_prefix(arrow)?)))
}

/// The first word or bracket, and the rest. Inside a bracket, `=>` and `if` are operators like any other.
fn first_item(text: &str) -> (&str, &str) {
    let (text, mut depth) = (text.trim_start(), 0);
    let end = if text.starts_with('(') {
        let closes_all = |c: char| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            depth == 0
        };
        text.find(closes_all).map(|at| at + 1)
    } else {
        text.find(|c: char| c == '(' || c.is_whitespace())
    };
    text.split_at(end.unwrap_or(text.len()))
}
