//! Identifiers for the user's names, each different from all others.

use std::collections::{BTreeMap, BTreeSet};

use super::frames::RESULTS_IN_C;
use super::{Language, Routine};
use crate::error::{Error, Result};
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
    pub fn new(expr: &Expr, language: &Language) -> Result<Self> {
        let mut used = BTreeSet::new();
        expr.for_each(|expr| {
            if let Op::Variable(name) | Op::Apply(name) = expr.op() {
                used.insert((name.clone(), !expr.args().is_empty()));
            }
        });
        // Another line may hold only one of the two, so neither can be given another name.
        let mut spellings = BTreeMap::new();
        for (name, _) in used.iter().filter(|_| language.identifiers.ignores_case) {
            if let Some(other) = spellings.insert(language.identifiers.key(name), name).filter(|other| *other != name) {
                let cause =
                    format!("{other} and {name} are one name in {}; rename one, or use --function", language.name);
                return Err(Error::unsupported(cause));
            }
        }
        Ok(Self::choose(Vec::from_iter(used), BTreeSet::new(), language, in_ascii))
    }

    pub fn of_function(routine: &Routine, language: &Language) -> Self {
        let arguments = routine.arguments.iter().map(|name| (name.clone(), false));
        let used = arguments.chain(routine.results.iter().map(|(name, _)| (name.clone(), true)));
        let own = [routine.name].into_iter().chain((language.target == Target::C).then_some(RESULTS_IN_C));
        Self::choose(used.collect(), own.map(|name| language.identifiers.key(name)).collect(), language, unindexed)
    }

    fn choose(
        mut used: Vec<(Name, bool)>,
        mut taken: BTreeSet<String>,
        language: &Language,
        spelled: fn(&str) -> String,
    ) -> Self {
        // The names that can stay as they are choose first.
        used.sort_by_cached_key(|(name, _)| spelled(name) != **name || name.len() > language.identifiers.longest);
        let mut identifiers = BTreeMap::new();
        for key in used {
            let mut identifier = spelled(&key.0);
            // As `y0` takes `y0_`, that must move on too, even on a line that holds only one of them.
            if (language.reserves)(identifier.trim_end_matches('_')) {
                identifier.push('_');
            }
            while identifier.len() > language.identifiers.longest
                || !taken.insert(language.identifiers.key(&identifier))
            {
                identifier.push('_');
                if identifier.len() > language.identifiers.longest {
                    identifier = shortened(&identifier, language.identifiers.longest);
                }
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

/// Its start, and a hash of the whole, so that it is the same on every line.
fn shortened(identifier: &str, longest: usize) -> String {
    let hash = identifier.bytes().fold(0u32, |hash, byte| hash.wrapping_mul(16_777_619) ^ u32::from(byte));
    format!("{}_{hash:08x}", &identifier[..longest - 12])
}

/// An argument or a result is no element of an array, so `x[0]` is `x_0`.
fn unindexed(name: &str) -> String {
    let words = name.split(|c: char| c.is_ascii() && !letters::is_in_name(c)).filter(|word| !word.is_empty());
    in_ascii(&Vec::from_iter(words).join("_"))
}

/// The name in ASCII, starting with a letter: those that start with `_` are for temporaries and for the language.
fn in_ascii(name: &str) -> String {
    if let Some((array, index)) = crate::syntax::indexed(name) {
        return in_ascii(array) + index;
    }
    let ascii: String = name.chars().map(letters::in_ascii).collect();
    if ascii.starts_with(|c: char| c.is_ascii_alphabetic()) { ascii } else { format!("v{ascii}") }
}
