//! Identifiers for the user's names, each different from all others.

use std::collections::{BTreeMap, BTreeSet};

use super::Language;
use crate::expr::{Expr, Name, Op};
use crate::syntax::letters;

pub struct Names {
    /// By name, and by whether it is a function's: `f*f(x)` needs two identifiers.
    identifiers: BTreeMap<(Name, bool), Name>,
}

impl Names {
    pub fn new(expr: &Expr, language: &Language) -> Self {
        let mut used = BTreeSet::new();
        expr.for_each(|expr| {
            if let Op::Variable(name) | Op::Apply(name) = expr.op() {
                used.insert((name.clone(), !expr.args().is_empty()));
            }
        });
        let mut used = Vec::from_iter(used);
        // The names that can stay as they are choose first.
        used.sort_by_cached_key(|(name, _)| !name.is_ascii() || name.starts_with('_'));
        let (mut identifiers, mut taken) = (BTreeMap::new(), BTreeSet::new());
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
        Self { identifiers }
    }

    pub fn variable(&self, name: &Name) -> &Name {
        &self.identifiers[&(name.clone(), false)]
    }

    pub fn function(&self, name: &Name) -> &Name {
        &self.identifiers[&(name.clone(), true)]
    }
}

/// The name in ASCII, starting with a letter: those that start with `_` are for temporaries and for the language.
fn in_ascii(name: &str) -> String {
    let ascii: String = name.chars().map(letters::in_ascii).collect();
    if ascii.starts_with(|c: char| c.is_ascii_alphabetic()) { ascii } else { format!("v{ascii}") }
}
