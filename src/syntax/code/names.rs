//! Identifiers for the user's names and for temporaries, each different from all others.

use std::collections::{BTreeMap, BTreeSet};

use super::Language;
use crate::expr::{Expr, Name, Op};
use crate::syntax::letters;

pub struct Names {
    /// By name, and by whether it is a function's: `f*f(x)` needs two identifiers.
    identifiers: BTreeMap<(Name, bool), Name>,
    taken: BTreeSet<Name>,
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
        let is_reserved = |name: &str| language.reserved.split(' ').any(|word| word == name);
        let mut used = Vec::from_iter(used);
        // The names that can stay as they are choose first.
        used.sort_by_cached_key(|(name, _)| is_reserved(name) || in_ascii(name) != **name);
        let mut names = Self { identifiers: BTreeMap::new(), taken: BTreeSet::new(), temporaries: 0 };
        for key in used {
            let mut identifier = in_ascii(&key.0);
            while is_reserved(&identifier) || !names.taken.insert(identifier.as_str().into()) {
                identifier.push('_');
            }
            names.identifiers.insert(key, identifier.into());
        }
        names
    }

    pub fn variable(&self, name: &Name) -> &Name {
        &self.identifiers[&(name.clone(), false)]
    }

    pub fn function(&self, name: &Name) -> &Name {
        &self.identifiers[&(name.clone(), true)]
    }

    pub fn temporary(&mut self) -> Name {
        loop {
            let name = Name::from(format!("t{}", self.temporaries));
            self.temporaries += 1;
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }
}

/// The name in ASCII, starting with a letter: each language keeps some that start with `_` for itself.
fn in_ascii(name: &str) -> String {
    let spelled = |character: char| match letters::greek(character.encode_utf8(&mut [0; 4])) {
        _ if character.is_ascii_alphanumeric() || character == '_' => character.to_string(),
        Some((name, _)) => name.into(),
        None => letters::subscript_digit(character)
            .map_or_else(|| format!("u{:04x}", u32::from(character)), |digit| digit.to_string()),
    };
    let ascii: String = name.chars().map(spelled).collect();
    if ascii.starts_with(|c: char| c.is_ascii_alphabetic()) { ascii } else { format!("v{ascii}") }
}
