//! Reads a line in the light of the definitions and of the operation that is asked for.

use std::borrow::Cow;

use super::clauses::with_subs;
use super::{Definitions, function_given};
use crate::Error;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Name, Op, Relation};
use crate::session::{Input, Operation, Request, Takes};
use crate::syntax::{self, Reader, Reading};

/// The longest name of a function that is looked for at the end of a run of letters.
const LONGEST_SUFFIX: usize = 64;

pub(super) fn has_defining_sign(line: &str) -> bool {
    [":=", "≔", r"\coloneq"].iter().any(|sign| line.contains(sign))
}

pub struct Context<'a> {
    pub definitions: &'a Definitions,
    /// For the operations that must be carried out before a value can be put in.
    pub engine: &'a Engine,
    pub reader: &'a Reader,
    /// The variables that it works on stay variables, even if they are defined.
    pub request: &'a Request,
}

impl Context<'_> {
    /// Whether `f(x) = ...` is a formula to work on as well as a definition. Then `f` need not be new.
    pub(super) fn equations_ask(&self) -> bool {
        self.request.operation == Operation::Diff
    }

    /// The line with the definitions that it uses written out. One that defines is only checked.
    pub fn written_out(&self, line: &Expr) -> Result<Expr> {
        match (line.op(), line.args()) {
            (Op::Define, _) if self.request.operation == Operation::Convert => Ok(line.clone()),
            (Op::Define, [left, body]) => self.definitions.clone().define(left, body).map(|()| line.clone()),
            _ => self.expand(line),
        }
    }

    /// The definitions for the lines after this one, if it changes them. For most lines this only scans the bytes.
    pub fn after(&self, line: &str) -> Option<Definitions> {
        if !has_defining_sign(line) && self.head_of_equation(line).is_none() {
            return None;
        }
        let written = self.read_plainly(line, Op::Define).ok()?.expr;
        let (Op::Define, [left, body]) = (written.op(), written.args()) else { return None };
        let mut after = self.definitions.clone();
        after.define(left, body).ok().map(|()| after)
    }

    /// Takes `x = 2`, or several such joined by commas, in infix notation. Also gives the names.
    pub fn with_values(&self, text: &str) -> Result<(Definitions, Vec<Name>)> {
        let (mut definitions, mut given) = (self.definitions.clone(), Vec::new());
        let mut reader = self.taught(text).for_options();
        let names = text.split(',').filter_map(|member| member.split_once('='));
        reader.variables.extend(names.map(|(name, _)| Name::from(name.trim())));
        let Reading { expr: written, notes } = reader.read(text)?;
        for member in if *written.op() == Op::List { written.args() } else { std::slice::from_ref(&written) } {
            match (member.op(), member.args()) {
                (Op::Relation(Relation::Equal), [left, value]) if left.as_variable().is_some() => {
                    definitions.define(left, value)?;
                    given.extend(left.as_variable().cloned());
                    let name = left.as_variable().filter(|_| !matches!(value.op(), Op::Number(_)));
                    definitions.value_notes.extend(notes.iter().filter_map(|note| Some((name?.clone(), note.clone()))));
                }
                _ => return Err(Error::unsupported("expected a variable and its value, as in x=2")),
            }
        }
        Ok((definitions, given))
    }

    /// The line as it is written. One that defines comes back as `left := body`.
    pub fn read(&self, input: Input) -> Result<Reading> {
        let equation = if self.equations_ask() { Op::Relation(Relation::Equal) } else { Op::Define };
        let Reading { expr, mut notes } = match input {
            Input::Text(line) => self.read_plainly(line, equation)?,
            Input::Expr(expr) => {
                expr.check_nesting()?;
                let expr = syntax::taken_over(expr, |name| self.reader.functions.contains(name));
                Reading { expr, notes: Vec::new() }
            }
        };
        let of_values =
            self.definitions.value_notes.iter().filter(|(name, _)| expr.mentions(name)).map(|(_, note)| note.clone());
        for note in syntax::hiding_variable(&expr, &self.request.variables).into_iter().chain(of_values) {
            if notes.iter().all(|other| other.topic != note.topic) {
                notes.push(note);
            }
        }
        Ok(Reading { expr, notes })
    }

    /// The sides of an equation that defines are joined by `sign`.
    fn read_plainly(&self, line: &str, sign: Op) -> Result<Reading> {
        let Some((request, formula)) = self.split(line) else { return self.read_formula(line, sign) };
        let context = Context { request: &request, ..*self };
        let (definitions, point) = context.valued()?;
        let Reading { expr, notes } = Context { definitions: &definitions, ..context }.read_formula(formula, sign)?;
        Ok(Reading { expr: with_subs(&expr, &point), notes })
    }

    fn read_formula(&self, line: &str, sign: Op) -> Result<Reading> {
        // `f(x) = x^2 at x = 2` asks for a value.
        let sign = if self.request.values.is_some() { Op::Relation(Relation::Equal) } else { sign };
        let reader = self.taught(line);
        match self.read_defining_equation(&reader, line) {
            Some(Reading { expr, notes }) => Ok(Reading { expr: Expr::new(sign, expr.args().iter().cloned()), notes }),
            None if self.request.operation == Operation::Solve => {
                reader.read(line).or_else(|error| reader.read_comparisons(line).ok_or(error))
            }
            None => reader.read(line),
        }
    }

    /// The reader, told of the unknowns and the defined names on this line.
    pub(super) fn taught(&self, line: &str) -> Cow<'_, Reader> {
        let mut reader = Cow::Borrowed(self.reader);
        for name in self.request.variables.iter().filter(|name| syntax::is_doubtful(name) && line.contains(&***name)) {
            reader.to_mut().variables.insert(name.clone());
        }
        if self.reader.ignores_case() {
            reader
                .to_mut()
                .variables
                .extend(self.request.variables.iter().chain(self.definitions.known.keys()).cloned());
        }
        let definition = line.contains(":=").then(|| line.trim_start());
        for word in
            line.split(|c: char| !c.is_alphanumeric() && c != '_').take_while(|_| !self.definitions.known.is_empty())
        {
            // With `--letters`, or after a number, the name is only the end of the word.
            for (start, _) in word.char_indices().rev().take(LONGEST_SUFFIX) {
                match self.definitions.known.get_key_value(&word[start..]) {
                    Some((name, function)) if !function.parameters.is_empty() => {
                        reader.to_mut().functions.insert(name.clone());
                    }
                    // A constant before a bracket multiplies, unless the line defines it anew.
                    Some((name, value))
                        if value.body.is_constant() && !definition.is_some_and(|line| line.starts_with(word)) =>
                    {
                        reader.to_mut().symbols.insert(name.clone());
                    }
                    Some((name, _)) if syntax::is_doubtful(name) => {
                        reader.to_mut().variables.insert(name.clone());
                    }
                    _ => {}
                }
            }
        }
        reader
    }

    /// What stands before `=`, if it may be a call: in prefix notation that is only the opening bracket.
    fn head_of_equation<'l>(&self, line: &'l str) -> Option<&'l str> {
        let (head, _) = line.split_once('=').filter(|_| !self.request.operation.takes(Takes::Equations))?;
        // In a program, `y(k) = ...` sets one member of an array.
        (head.trim_end().ends_with([')', '(']) && self.reader.notation.dialect().is_none()).then_some(head)
    }

    /// The line, if it is `p(x, y) = ...` and `p` is new.
    fn read_defining_equation(&self, reader: &Reader, line: &str) -> Option<Reading> {
        let head = self.head_of_equation(line)?;
        let mut eager = reader.clone();
        eager
            .functions
            .extend(head.split('(').next().map(str::trim).filter(|name| syntax::is_name(name)).map(Name::from));
        let reading = eager.read(line).ok()?;
        let name = function_given(&reading.expr)?.0;
        let is_new = if self.definitions.known.contains_key(name) {
            self.equations_ask()
        } else {
            !reader.functions.contains(name)
        };
        // In `a(b) = b*a` the name is a variable.
        (is_new && !reading.expr.mentions(name)).then_some(reading)
    }
}
