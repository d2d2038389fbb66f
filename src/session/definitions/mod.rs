//! Names and functions that earlier lines have defined.
//!
//! A definition is kept as it is written and looked up when it is used, so it may use a name that is defined later.

mod expansion;
mod substitution;

use std::borrow::Cow;
use std::sync::Arc;

use rpds::{RedBlackTreeMapSync, RedBlackTreeSetSync};
use rustc_hash::FxHashSet;

use crate::Error;
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Name, Op, Relation};
use crate::syntax::{self, InputNotation, Note, Reader, Reading};

/// The longest name of a function that is looked for at the end of a run of letters.
const LONGEST_SUFFIX: usize = 64;

const DEFINING_SIGNS: [&str; 3] = [":=", "≔", r"\coloneq"];

/// The definitions in force. A clone is a snapshot, and both cloning and defining are cheap however many there are.
#[derive(Clone)]
pub struct Definitions {
    /// For the operations that must be carried out before a value can be put in.
    engine: Arc<Engine>,
    known: RedBlackTreeMapSync<Name, Definition>,
    /// Every name that a definition has used. No other can close a circle.
    used: RedBlackTreeSetSync<Name>,
    /// Whether `f(x) = ...` defines a new name. Where equations are the input, it does not.
    pub equations_define: bool,
    /// Whether such a line is also a formula to work on, as it is for `diff`. Then `f` need not be new.
    pub equations_ask: bool,
    /// The names that a command works on, which stay variables even if they are defined.
    pub unknowns: Vec<Name>,
    /// The notes on the values that were given, for each line that uses one.
    value_notes: Vec<(Name, Note)>,
}

#[derive(Clone)]
struct Definition {
    /// None for a value.
    parameters: Vec<Name>,
    body: Expr,
}

impl Definition {
    fn uses(&self) -> Vec<Name> {
        let mut names = Vec::new();
        self.body.for_each(|part| match part.op() {
            Op::Variable(name) if !self.parameters.contains(name) => names.push(name.clone()),
            Op::Apply(name) => names.push(name.clone()),
            _ => {}
        });
        names
    }
}

impl Definitions {
    pub fn new(engine: &Engine) -> Self {
        Self {
            engine: Arc::new(engine.clone()),
            known: RedBlackTreeMapSync::new_sync(),
            used: RedBlackTreeSetSync::new_sync(),
            equations_define: true,
            equations_ask: false,
            unknowns: Vec::new(),
            value_notes: Vec::new(),
        }
    }

    /// Reads a line and writes out the definitions that it uses. A line that defines comes back as `left := body`.
    pub fn read(&self, reader: &Reader, line: &str) -> Result<Reading> {
        let reading = self.read_as_written(reader, line)?;
        if let (Op::Define, [left, body]) = (reading.expr.op(), reading.expr.args()) {
            self.clone().define(left, body)?;
            return Ok(reading);
        }
        Ok(Reading { expr: self.expand(&reading.expr)?, ..reading })
    }

    /// The definitions for the lines after this one, if it changes them. For most lines this only scans the bytes.
    pub fn after(&self, reader: &Reader, line: &str) -> Option<Self> {
        if !DEFINING_SIGNS.iter().any(|sign| line.contains(sign)) && self.head_of_equation(line).is_none() {
            return None;
        }
        let written = self.read_plainly(reader, line, Op::Define).ok()?.expr;
        let (Op::Define, [left, body]) = (written.op(), written.args()) else { return None };
        let mut after = self.clone();
        after.define(left, body).ok().map(|()| after)
    }

    /// Takes `x = 2`, or several such joined by commas, in infix notation.
    pub fn give_values(&mut self, reader: &Reader, text: &str) -> Result<()> {
        let mut reader = Reader { notation: InputNotation::Text, ..self.taught(reader, text).into_owned() };
        let names = text.split(',').filter_map(|member| member.split_once('='));
        reader.variables.extend(names.map(|(name, _)| Name::from(name.trim())));
        let Reading { expr: written, notes } = reader.read(text)?;
        for member in if *written.op() == Op::List { written.args() } else { std::slice::from_ref(&written) } {
            match (member.op(), member.args()) {
                (Op::Relation(Relation::Equal), [left, value]) if left.as_variable().is_some() => {
                    self.define(left, value)?;
                    let name = left.as_variable().filter(|_| !matches!(value.op(), Op::Number(_)));
                    self.value_notes.extend(notes.iter().filter_map(|note| Some((name?.clone(), note.clone()))));
                }
                _ => return Err(Error::unsupported("expected a variable and its value, as in x=2")),
            }
        }
        Ok(())
    }

    /// Defines a name, or a function whose arguments are different names. An earlier definition is replaced.
    pub fn define(&mut self, left: &Expr, body: &Expr) -> Result<()> {
        let (Op::Variable(name) | Op::Apply(name)) = left.op() else {
            return Err(Error::unsupported(format!("`{left}` is not a name that can be given a value")));
        };
        let parameters = left.args().iter().filter_map(Expr::as_variable).cloned().collect();
        let definition = Definition { parameters, body: body.clone() };
        let uses = definition.uses();
        if uses.contains(name) || (self.used.contains(name) && self.leads_to(name, uses.clone())) {
            return Err(Error::undefined(format!("the definition of {name} is circular: it depends on {name}")));
        }
        uses.into_iter().for_each(|used| self.used.insert_mut(used));
        self.known.insert_mut(name.clone(), definition);
        Ok(())
    }

    /// Whether there was such a definition.
    pub fn forget(&mut self, name: &str) -> bool {
        self.known.remove_mut(name)
    }

    /// Takes over the definitions of another, in place of its own.
    pub fn adopt(&mut self, other: &Self) {
        (self.known, self.used) = (other.known.clone(), other.used.clone());
    }

    /// Each name with its definition as `left := body`, in alphabetical order.
    pub fn list(&self) -> impl Iterator<Item = (&Name, Expr)> {
        self.known.iter().map(|(name, Definition { parameters, body })| {
            let head = if parameters.is_empty() { Op::Variable(name.clone()) } else { Op::Apply(name.clone()) };
            let left = Expr::new(head, parameters.iter().cloned().map(Expr::variable));
            (name, Expr::new(Op::Define, [left, body.clone()]))
        })
    }

    fn leads_to(&self, target: &Name, mut pending: Vec<Name>) -> bool {
        let mut seen = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if name == *target {
                return true;
            }
            if let Some(definition) = self.known.get(&name).filter(|_| seen.insert(name.clone())) {
                pending.extend(definition.uses());
            }
        }
        false
    }

    pub fn read_as_written(&self, reader: &Reader, line: &str) -> Result<Reading> {
        let equation = if self.equations_ask { Op::Relation(Relation::Equal) } else { Op::Define };
        let Reading { expr, mut notes } = self.read_plainly(reader, line, equation)?;
        let of_values = self.value_notes.iter().filter(|(name, _)| expr.mentions(name)).map(|(_, note)| note.clone());
        for note in syntax::hiding_variable(&expr, &self.unknowns).into_iter().chain(of_values) {
            if notes.iter().all(|other| other.topic != note.topic) {
                notes.push(note);
            }
        }
        Ok(Reading { expr, notes })
    }

    /// The sides of an equation that defines are joined by `sign`.
    fn read_plainly(&self, reader: &Reader, line: &str, sign: Op) -> Result<Reading> {
        let reader = self.taught(reader, line);
        match self.read_defining_equation(&reader, line) {
            Some(Reading { expr, notes }) => Ok(Reading { expr: Expr::new(sign, expr.args().iter().cloned()), notes }),
            None => reader.read(line),
        }
    }

    /// The reader, told of the unknowns and the defined names on this line.
    fn taught<'r>(&self, reader: &'r Reader, line: &str) -> Cow<'r, Reader> {
        let mut reader = Cow::Borrowed(reader);
        for name in self.unknowns.iter().filter(|name| syntax::is_doubtful(name) && line.contains(&***name)) {
            reader.to_mut().variables.insert(name.clone());
        }
        let definition = line.contains(":=").then(|| line.trim_start());
        for word in line.split(|c: char| !c.is_alphanumeric() && c != '_').take_while(|_| !self.known.is_empty()) {
            // With `--letters`, or after a number, the name is only the end of the word.
            for (start, _) in word.char_indices().rev().take(LONGEST_SUFFIX) {
                match self.known.get_key_value(&word[start..]) {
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
        let (head, _) = line.split_once('=').filter(|_| self.equations_define)?;
        head.trim_end().ends_with([')', '(']).then_some(head)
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
        let is_new = if self.known.contains_key(name) { self.equations_ask } else { !reader.functions.contains(name) };
        // In `a(b) = b*a` the name is a variable.
        (is_new && !reading.expr.mentions(name)).then_some(reading)
    }
}

/// The name and the parameters, if the line is like `f(x, y) = ...`.
pub fn function_given(line: &Expr) -> Option<(&Name, Vec<Name>)> {
    let (Op::Relation(Relation::Equal), [left, _]) = (line.op(), line.args()) else { return None };
    let Op::Apply(name) = left.op() else { return None };
    let parameters: Vec<Name> = left.args().iter().map(|arg| arg.as_variable().cloned()).collect::<Option<_>>()?;
    (left.variables().len() == parameters.len()).then_some((name, parameters))
}
