//! Rule files: reading them, and choosing which rules are in force.

mod built_in;
pub mod check;
mod condition;
mod contents;
mod json;
mod native;
mod poles;
mod prefix;
mod procedure;
mod rule;
mod slips;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use built_in::{BUILT_IN, Outline, Parity, Symbol, Top};
pub use condition::{Condition, Test};
pub use contents::Contents;
pub use procedure::Procedure;
pub use rule::{Right, Rule, RuleFile, Timing, holes, is_hole};
pub use slips::slips;

use crate::Error;
use crate::error::Result;
use crate::expr::Name;
use crate::syntax::text_file;

/// The rewrite rules that a [`Session`](crate::Session) works with.
///
/// ```
/// let mut rules = whittle::RuleSet::built_in();
/// rules.add_text("mine.rules", "twice: flip(flip(?a)) => ?a")?;
/// let simplified = whittle::Session::with_rules(rules).simplify("flip(flip(x)) + x")?;
/// assert_eq!(simplified.result.to_string(), "2*x");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RuleSet {
    rules: Vec<Listed>,
    notes: Vec<String>,
}

/// A rule of a set. A built-in one is read when it is first looked into.
#[derive(Clone, Debug)]
pub enum Listed {
    BuiltIn(&'static Outline),
    Own(Arc<Rule>),
}

impl Listed {
    pub fn outline(&self) -> Option<&'static Outline> {
        match self {
            Self::BuiltIn(outline) => Some(outline),
            Self::Own(_) => None,
        }
    }

    pub fn is_built_in(&self) -> bool {
        self.outline().is_some()
    }
}

impl std::fmt::Display for Listed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (**self).fmt(f)
    }
}

impl std::ops::Deref for Listed {
    type Target = Rule;

    fn deref(&self) -> &Rule {
        match self {
            Self::BuiltIn(outline) => outline.rule(),
            Self::Own(rule) => rule,
        }
    }
}

impl RuleSet {
    /// No rules, so that nothing is rewritten.
    pub fn empty() -> Self {
        Self { rules: Vec::new(), notes: Vec::new() }
    }

    /// The rules that whittle comes with.
    pub fn built_in() -> Self {
        Self { rules: built_in::OUTLINES.iter().map(Listed::BuiltIn).collect(), notes: Vec::new() }
    }

    /// Adds the rules of a file, or of every `.rules` and `.json` file in a folder.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let files = if path.is_dir() { rule_files_in(path)? } else { vec![path.to_owned()] };
        all_of(files.iter().map(|file| {
            let (name, (text, guessed)) = (file.display().to_string(), text_file::read_with_guess(file)?);
            let note = |line| {
                format!(
                    "{name}:{line} is not UTF-8, and is read as Windows-1252; if that is wrong, save the file as UTF-8"
                )
            };
            self.notes.extend(guessed.map(note));
            self.add_text(&name, &text)
        }))
    }

    /// Remarks on how the files were read.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// As [`RuleSet::load`] for each path, with the faults of all in one error.
    pub(crate) fn load_all(&mut self, paths: &[PathBuf]) -> Result<()> {
        all_of(paths.iter().map(|path| self.load(path)))
    }

    /// Adds the rules in `text`. The error has a line for each fault, and cites `file_name`. If that ends in `.json`, the text is read as JSON.
    pub fn add_text(&mut self, file_name: &str, text: &str) -> Result<(), Error> {
        let rules = Contents::read(file_name, text).into_rules(file_name)?;
        self.rules.extend(rules.into_iter().map(Arc::new).map(Listed::Own));
        Ok(())
    }

    /// Drops the rule of this name, or all rules of the file of this name.
    pub fn remove(&mut self, name: &str) -> Result<(), Error> {
        self.remove_all(&[name])
    }

    pub(crate) fn remove_all(&mut self, names: &[impl AsRef<str>]) -> Result<()> {
        let is_named = |rule: &Rule, name: &str| [&rule.name, rule.file.stem(), &rule.file.path].contains(&name);
        if let Some(name) =
            names.iter().map(AsRef::as_ref).find(|name| !self.rules.iter().any(|rule| is_named(rule, name)))
        {
            return Err(Error::file(format!("there is no rule or rule file named `{name}`")));
        }
        self.rules.retain(|rule| !names.iter().any(|name| is_named(rule, name.as_ref())));
        Ok(())
    }

    pub(crate) fn rules(&self) -> &[Listed] {
        &self.rules
    }

    /// Where the rules of this name stand. Two files may each have one.
    pub(crate) fn positions_of(&self, name: &str) -> Result<Vec<usize>> {
        let positions = Vec::from_iter((0..self.rules.len()).filter(|position| self.rules[*position].name == name));
        if !positions.is_empty() {
            return Ok(positions);
        }
        let nearest = self.rules.iter().map(|rule| (strsim::osa_distance(&rule.name, name), &rule.name)).min();
        let hint = nearest.filter(|(slips, _)| *slips <= 2).map(|(_, meant)| format!("; did you mean `{meant}`?"));
        Err(Error::file(format!("there is no rule named `{name}`{}", hint.unwrap_or_default())))
    }

    /// The functions that the rules use and that are not built in.
    pub(crate) fn own_functions(&self) -> BTreeSet<Name> {
        self.rules.iter().filter(|rule| !rule.is_built_in()).flat_map(|rule| rule.own_functions()).collect()
    }
}

fn all_of(outcomes: impl Iterator<Item = Result<()>>) -> Result<()> {
    let faults: Vec<String> = outcomes.filter_map(Result::err).map(|error| error.to_string()).collect();
    if faults.is_empty() { Ok(()) } else { Err(Error::file(faults.join("\n"))) }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn rule_files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|error| Error::file(format!("{}: {error}", folder.display())))?;
    files.retain(|file| has_extension(file, "rules") || has_extension(file, "json"));
    files.sort();
    if files.is_empty() {
        return Err(Error::file(format!("{}: the folder has no .rules or .json file", folder.display())));
    }
    Ok(files)
}
