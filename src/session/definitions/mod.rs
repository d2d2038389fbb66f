//! Names and functions that earlier lines have defined.
//!
//! A definition is kept as it is written and looked up when it is used, so it may use a name that is defined later.

mod clauses;
mod expansion;
mod reading;
mod substitution;

use rpds::{RedBlackTreeMapSync, RedBlackTreeSetSync};
use rustc_hash::FxHashSet;

use crate::Error;
use crate::error::Result;
use crate::expr::{Expr, Name, Op, Relation};
use crate::syntax::Note;
pub use clauses::Point;
pub use expansion::at_point;
pub use reading::Context;

/// The definitions in force. A clone is a snapshot, and both cloning and defining are cheap however many there are.
#[derive(Clone, Debug, Default)]
pub struct Definitions {
    known: RedBlackTreeMapSync<Name, Definition>,
    /// Every name that a definition has used. No other can close a circle.
    used: RedBlackTreeSetSync<Name>,
    /// The notes on the values that were given, for each line that uses one.
    value_notes: Vec<(Name, Note)>,
}

#[derive(Clone, Debug)]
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
            _ => names.extend(part.free_name().map(Name::from)),
        });
        names
    }
}

impl Definitions {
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

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.known.keys()
    }

    /// Each as `left := body`, in alphabetical order.
    pub fn list(&self) -> impl Iterator<Item = Expr> {
        self.known.iter().map(|(name, Definition { parameters, body })| {
            let head = if parameters.is_empty() { Op::Variable(name.clone()) } else { Op::Apply(name.clone()) };
            let left = Expr::new(head, parameters.iter().cloned().map(Expr::variable));
            Expr::new(Op::Define, [left, body.clone()])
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
}

/// The name and the parameters, if the line is like `f(x, y) = ...`.
pub fn function_given(line: &Expr) -> Option<(&Name, Vec<Name>)> {
    let (Op::Relation(Relation::Equal), [left, _]) = (line.op(), line.args()) else { return None };
    let Op::Apply(name) = left.op() else { return None };
    let parameters: Vec<Name> = left.args().iter().map(|arg| arg.as_variable().cloned()).collect::<Option<_>>()?;
    (left.variables().len() == parameters.len()).then_some((name, parameters))
}
