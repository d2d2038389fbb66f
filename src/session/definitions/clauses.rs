//! What `for x` and `at x = 2` at the end of a line mean. The first is `--for`, and the second `--at`, for that line.

use std::borrow::Cow;

use super::reading::has_defining_sign;
use super::{Context, Definitions};
use crate::Error;
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op};
use crate::session::{Operation, Request, Takes};
use crate::syntax::{self, Note};

/// Names with their values, none of which holds one of the names.
pub type Point = Vec<(Name, Expr)>;

impl<'a> Context<'a> {
    /// The request with what the line's clauses add to it, and the line without them.
    pub(super) fn split<'l>(&self, line: &'l str) -> Option<(Request, &'l str)> {
        let clauses = syntax::may_have_clauses(line).then(|| self.taught(line).clauses(line))??;
        let mut request = self.request.clone();
        request.values = clauses.values.map(Into::into);
        match request.operation.takes(Takes::Variables) {
            _ if clauses.variables.is_empty() => {}
            true => request = request.variables(clauses.variables),
            false => request.has_idle_variables = true,
        }
        Some((request, clauses.formula))
    }

    /// As [`Context::split`], but a line that is only written down keeps its clauses.
    pub fn asked<'l>(&self, line: &'l str) -> (Cow<'a, Request>, &'l str) {
        let split =
            self.split(line).filter(|_| self.request.operation != Operation::Convert && !has_defining_sign(line));
        split.map_or((Cow::Borrowed(self.request), line), |(request, formula)| (Cow::Owned(request), formula))
    }

    /// The definitions with the values of the request among them, and those values.
    pub fn valued(&self) -> Result<(Cow<'a, Definitions>, Point)> {
        let Some(text) = &self.request.values else { return Ok((Cow::Borrowed(self.definitions), Vec::new())) };
        let read = || {
            let (definitions, names) = self.with_values(text)?;
            let context = Context { definitions: &definitions, request: &Request::new(Operation::Eval), ..*self };
            let value = |name: Name| Ok((name.clone(), context.expand(&Expr::variable(name))?));
            let point = names.into_iter().map(value).collect::<Result<_>>()?;
            Ok((Cow::Owned(definitions), point))
        };
        read().map_err(|error: Error| error.within("after `at`"))
    }

    /// The line with its definitions written out, but for the names of the point.
    pub fn written_out_around(&self, line: &Expr, point: &Point) -> Result<Expr> {
        let mut definitions = self.definitions.clone();
        point.iter().for_each(|(name, _)| _ = definitions.forget(name));
        Context { definitions: &definitions, ..*self }.written_out(line)
    }

    /// The notes on clauses that have no effect. It is an error if they leave nothing to solve for.
    pub fn check_clauses(&self, line: &Expr, point: &Point) -> Result<Vec<Note>> {
        let mut notes = Vec::new();
        if self.request.has_idle_variables {
            let message = "`for` has no effect here: it names the variable of diff and solve".into();
            notes.push(Note { topic: "for", message });
        }
        let Some((first, _)) = point.first() else { return Ok(notes) };
        let names = self.written_out_around(line, point)?.variables();
        let is_given = |name: &Name| point.iter().any(|(given, _)| given == name);
        if !names.iter().any(is_given) {
            notes.push(Note { topic: "at", message: format!("`at` has no effect here: the formula has no {first}") });
        } else if self.request.operation == Operation::Solve
            && (self.request.variables.iter().any(is_given)
                || (names.iter().all(is_given) && point.iter().all(|(_, value)| value.is_constant())))
        {
            return Err(Error::unsupported("`at` gives the unknown a value, so there is nothing to solve for"));
        }
        Ok(notes)
    }
}

/// A line and its `at` as one formula.
pub(super) fn with_subs(line: &Expr, point: &Point) -> Expr {
    let is_named = |left: &Expr| left.as_variable().is_some_and(|left| point.iter().all(|(name, _)| name != left));
    match (line.op(), line.args()) {
        (Op::Define, [left, body]) => line.with_args(&[left.clone(), with_subs(body, point)]),
        (Op::Relation(_), [left, body]) if is_named(left) => line.with_args(&[left.clone(), with_subs(body, point)]),
        (Op::Relation(_) | Op::List, parts) => {
            line.with_args(&Vec::from_iter(parts.iter().map(|part| with_subs(part, point))))
        }
        _ if line.is_constant() => line.clone(),
        _ => point.iter().fold(line.clone(), |body, (name, value)| {
            Expr::call(Function::Subs, [body, Expr::variable(name.clone()), value.clone()])
        }),
    }
}
