//! From a line and a request to the answer, with all the remarks on the way.

use std::ops::Range;

use super::definitions::{Context, function_given};
use super::{Answer, Input, Operation, derivative, dispatch};
use crate::error::Result;
use crate::expr::{Expr, Name, Op};
use crate::syntax::{self, unknown};
use crate::{Error, ErrorKind, InputNotation, Reading};

/// Only so many unknown functions on a line get a note.
const MOST_UNKNOWN_FUNCTIONS: usize = 8;

impl Context<'_> {
    pub(super) fn answer(&self, input: Input) -> Result<Answer> {
        let Input::Text(line) = input else { return self.answer_formula(input) };
        let (request, formula) = self.asked(line);
        Context { request: &request, ..*self }.answer_formula(formula.into()).map_err(|error| {
            let is_after_word = |span: Range<usize>| formula.get(..span.start).is_some_and(syntax::may_have_clauses);
            match error.span().is_some_and(is_after_word) && self.reader.notation == InputNotation::Text {
                true => error.adding("a line may end in `for x` or in `at x = 2`"),
                false => error,
            }
        })
    }

    fn answer_formula(&self, input: Input) -> Result<Answer> {
        let (definitions, point) = self.valued()?;
        let (context, operation) = (Context { definitions: &definitions, ..*self }, self.request.operation);
        if operation == Operation::Equal && self.request.marks() {
            return context.mark(input);
        }
        let plain = context.read(input);
        if operation == Operation::Convert
            && let Some(structure) = context.as_structure(input, &plain)
        {
            return Ok(structure);
        }
        let Reading { expr, mut notes } = plain?;
        let is_rewritten = matches!(operation, Operation::Simplify | Operation::Compare);
        let expr = if is_rewritten { self.reader.as_rules_see(expr) } else { expr };
        notes.extend(context.check_clauses(&expr, &point)?);
        // A derivative is taken first, and then gets its values.
        let is_postponed = operation == Operation::Diff && !point.is_empty();
        let line = if is_postponed { context.written_out_around(&expr, &point) } else { context.written_out(&expr) }?;
        let unknown = context.unknown_functions(&line)?;
        let answer = match is_postponed {
            true => derivative::answer(&self.engine.for_line(&line), self.request, &line, &point),
            false => dispatch::answer(self.engine, self.request, &line),
        };
        let mut answer = answer.map_err(|error| blaming(&unknown, error))?;
        for name in unknown {
            // The reading may have had more to say of it.
            if notes.iter().all(|note| !note.message.contains(&format!("`{name}`"))) {
                notes.push(unknown::note(&name));
            }
        }
        answer.notes.splice(..0, notes);
        Ok(answer)
    }

    /// The functions that the line works with, and that no rule or definition knows. An integral is an error.
    fn unknown_functions(&self, line: &Expr) -> Result<Vec<Name>> {
        let mut names = Vec::new();
        if self.request.operation == Operation::Convert || *line.op() == Op::Define {
            return Ok(names);
        }
        let given = function_given(line).map(|(name, _)| name).filter(|_| self.request.operation != Operation::Solve);
        line.try_fold(|part, _: &[()]| match part.op() {
            Op::Apply(name) if !self.reader.functions.contains(name) && Some(name) != given => {
                // `int(x)` may cut off a fraction.
                let has_variable = part.args().get(1).is_some_and(|second| second.as_variable().is_some());
                if unknown::is_integral(name) && (has_variable || name.len() > "int".len()) {
                    return Err(Error::unsupported(unknown::NO_INTEGRATION));
                }
                let is_new = names.len() < MOST_UNKNOWN_FUNCTIONS && !names.contains(name) && syntax::is_name(name);
                names.extend(is_new.then(|| name.clone()));
                Ok(())
            }
            _ => Ok(()),
        })?;
        Ok(names)
    }
}

/// A line that fails has no notes, so an unknown function, which may well be the cause, goes into the error.
fn blaming(functions: &[Name], error: Error) -> Error {
    let message = error.to_string();
    let is_named = |name: &&Name| message.contains(&format!("function {name} is unknown"));
    let remark = match functions.iter().find(is_named) {
        _ if error.kind() != ErrorKind::Unsupported => None,
        Some(name) => unknown::advice(name),
        None => functions.first().map(|name| {
            let advice = unknown::advice(name).map_or(String::new(), |advice| format!("; {advice}"));
            format!("the function {name} is unknown{advice}")
        }),
    };
    remark.map_or(error.clone(), |remark| error.adding(&remark))
}
