//! Identifiers for the user's names, each different from all others.

use std::collections::{BTreeMap, BTreeSet};

use super::frames::RESULTS_IN_C;
use super::{Language, Routine};
use crate::expr::{Expr, Name, Op, Target};
use crate::syntax::letters;

pub struct Names {
    /// By name, and by whether it is a function's: `f*f(x)` needs two identifiers.
    /// In a whole function, which calls none of the user's, the results take that place: `x = x + 1` needs two too.
    identifiers: BTreeMap<(Name, bool), Name>,
    taken: BTreeSet<String>,
    temporaries: usize,
}

impl Names {
    pub fn new(expr: &Expr, language: &Language) -> Self {
        let mut used = BTreeSet::new();
        expr.for_each(|expr| {
            if let Op::Variable(name) | Op::Apply(name) = expr.op() {
                used.insert((name.clone(), !expr.args().is_empty()));
            }
        });
        Self::choose(Vec::from_iter(used), BTreeSet::new(), language)
    }

    pub fn of_function(routine: &Routine, language: &Language) -> Self {
        let arguments = routine.arguments.iter().map(|name| (name.clone(), false));
        let used = arguments.chain(routine.results.iter().map(|(name, _)| (name.clone(), true)));
        let own = [routine.name].into_iter().chain((language.target == Target::C).then_some(RESULTS_IN_C));
        Self::choose(used.collect(), own.map(String::from).collect(), language)
    }

    fn choose(mut used: Vec<(Name, bool)>, mut taken: BTreeSet<String>, language: &Language) -> Self {
        // The names that can stay as they are choose first.
        used.sort_by_cached_key(|(name, _)| !name.is_ascii() || name.starts_with('_'));
        let mut identifiers = BTreeMap::new();
        for key in used {
            let mut identifier = in_ascii(&key.0);
            // As `y0` takes `y0_`, that must move on too, even on a line that holds only one of them.
            if (language.reserves)(identifier.trim_end_matches('_')) {
                identifier.push('_');
            }
            while !taken.insert(identifier.clone()) {
                identifier.push('_');
            }
            identifiers.insert(key, identifier.into());
        }
        Self { identifiers, taken, temporaries: 0 }
    }

    pub fn variable(&self, name: &Name) -> &Name {
        &self.identifiers[&(name.clone(), false)]
    }

    pub fn result(&self, name: &Name) -> &Name {
        self.function(name)
    }

    /// A name that nothing else in the function has.
    pub fn temporary(&mut self) -> Name {
        loop {
            let name = format!("t{}", self.temporaries);
            self.temporaries += 1;
            if !self.taken.contains(&name) {
                return name.into();
            }
        }
    }

    pub fn function(&self, name: &Name) -> &Name {
        &self.identifiers[&(name.clone(), true)]
    }
}

/// The name in ASCII, starting with a letter: those that start with `_` are for temporaries and for the language.
fn in_ascii(name: &str) -> String {
    if let Some((array, index)) = crate::syntax::indexed(name) {
        return in_ascii(array) + index;
    }
    let ascii: String = name.chars().map(letters::in_ascii).collect();
    if ascii.starts_with(|c: char| c.is_ascii_alphabetic()) { ascii } else { format!("v{ascii}") }
}
