//! One rule, as its file states it.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use super::{Condition, Procedure};
use crate::expr::{Expr, Name, Op};
use crate::syntax::{self, Notation};

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub description: String,
    pub left: Expr,
    pub right: Right,
    pub both_ways: bool,
    pub conditions: Vec<Condition>,
    /// Whether it also holds over the complex numbers.
    pub complex: bool,
    pub timing: Timing,
    pub file: Arc<RuleFile>,
    pub line: usize,
    /// It was read in infix notation, and would be another rule in prefix form.
    pub looks_prefix: bool,
}

#[derive(Debug)]
pub struct RuleFile {
    pub path: String,
    pub description: String,
    pub built_in: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Right {
    Pattern(Expr),
    Procedure(Procedure),
}

/// When a rule fires. All but `Search` are tags in a rule file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// As a term is built. The result takes the term's place in further matching.
    Eager,
    Search,
    /// After the search, to offer another spelling.
    Polish,
    /// As `Polish`, for spellings that a textbook would not print.
    Terse,
    /// As `Polish`, for spellings that only `readable` wants.
    Textbook,
    /// Only inside `@unfold`.
    Unfold,
}

impl Timing {
    pub const TAGS: [(&str, Self); 5] = [
        ("eager", Self::Eager),
        ("polish", Self::Polish),
        ("terse", Self::Terse),
        ("textbook", Self::Textbook),
        ("unfold", Self::Unfold),
    ];
}

impl RuleFile {
    /// The name that `--without` knows the file by.
    pub fn stem(&self) -> &str {
        std::path::Path::new(&self.path).file_stem().and_then(|stem| stem.to_str()).unwrap_or(&self.path)
    }
}

impl Rule {
    /// Each direction in which the rule fires, as what it matches and what it gives.
    pub fn directions(&self) -> Vec<(Expr, Right)> {
        let mut directions = vec![(self.left.clone(), self.right.clone())];
        if let (Right::Pattern(right), true) = (&self.right, self.both_ways) {
            directions.push((right.clone(), Right::Pattern(self.left.clone())));
        }
        directions
    }

    /// The left side, and the right unless it is a procedure.
    pub fn patterns(&self) -> impl Iterator<Item = &Expr> {
        let right = if let Right::Pattern(right) = &self.right { Some(right) } else { None };
        [&self.left].into_iter().chain(right)
    }

    /// The functions and operators on its sides that are not built in.
    pub fn own_functions(&self) -> BTreeSet<Name> {
        let mut names = BTreeSet::new();
        for side in self.patterns() {
            side.for_each(|part| {
                if let Op::Apply(name) = part.op() {
                    names.insert(name.clone());
                }
            });
        }
        names
    }

    pub fn tags(&self) -> Vec<&'static str> {
        let timing = Timing::TAGS.iter().find(|(_, timing)| *timing == self.timing).map(|(tag, _)| *tag);
        timing.into_iter().chain(self.complex.then_some("complex")).collect()
    }

    pub(super) fn with_built_ins(self) -> Self {
        let right = match self.right {
            Right::Pattern(right) => Right::Pattern(syntax::with_built_ins(&right)),
            procedure => procedure,
        };
        let conditions = self.conditions.iter().map(|condition| condition.map(syntax::with_built_ins)).collect();
        Self { left: syntax::with_built_ins(&self.left), right, conditions, ..self }
    }

    pub(super) fn validated(self) -> Result<Self, String> {
        match self.fault() {
            Some(fault) => Err(format!("rule `{}`: {fault}", self.name)),
            None => Ok(self),
        }
    }

    fn fault(&self) -> Option<String> {
        if self.both_ways && matches!(self.right, Right::Procedure(_)) {
            return Some("a procedure cannot run backwards; use `=>`".into());
        }
        if self.both_ways && self.timing == Timing::Eager {
            return Some("an eager rule would undo itself; use `=>`".into());
        }
        self.directions().iter().find_map(|(from, to)| self.direction_fault(from, to))
    }

    fn direction_fault(&self, from: &Expr, to: &Right) -> Option<String> {
        let to = match to {
            Right::Pattern(to) => Some(to),
            Right::Procedure(_) => None,
        };
        let uses = || to.into_iter().chain(self.conditions.iter().flat_map(Condition::operands));
        if let Some(fault) = uses().chain([from]).find_map(pattern_fault) {
            return Some(fault);
        }
        let bound = holes(from);
        let unbound = uses().flat_map(holes).find(|hole| !bound.contains(hole))?;
        Some(format!("{unbound} is not bound: it does not occur in `{from}`"))
    }
}

fn pattern_fault(pattern: &Expr) -> Option<String> {
    const LARGEST_PATTERN: usize = 500;
    if pattern.fold(|_, sizes: &[usize]| 1 + sizes.iter().sum::<usize>()) > LARGEST_PATTERN {
        return Some(format!("a pattern is larger than the limit of {LARGEST_PATTERN} symbols"));
    }
    pattern.any(|part| matches!(part.op(), Op::Relation(_) | Op::Define | Op::List)).then(|| {
        format!("`{pattern}` is not an expression; conditions follow `if`, and a comparison as a term needs brackets")
    })
}

pub fn is_hole(name: &str) -> bool {
    name.starts_with('?')
}

/// The pattern variables.
pub fn holes(pattern: &Expr) -> BTreeSet<Name> {
    pattern.variables().into_iter().filter(|name| is_hole(name)).collect()
}

impl fmt::Display for Rule {
    /// The rule without its name and tags.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only the prefix form can read a user's operators back.
        let is_prefix = self.own_functions().iter().any(|name| syntax::is_operator(name));
        let (notation, arrow) = if is_prefix { (Notation::Sexp, "==>") } else { (Notation::Text, "=>") };
        let side = |side: &Expr| syntax::print(side, notation).unwrap_or_else(|_| side.to_string());
        write!(f, "{} {} ", side(&self.left), if self.both_ways { "<=>" } else { arrow })?;
        match &self.right {
            Right::Pattern(right) => f.write_str(&side(right))?,
            Right::Procedure(procedure) => write!(f, "@{}", procedure.name())?,
        }
        for (index, condition) in self.conditions.iter().enumerate() {
            write!(f, "{} {condition}", if index == 0 { " if" } else { "," })?;
        }
        Ok(())
    }
}
