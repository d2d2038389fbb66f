//! What a rule file holds: its rules, and all its faults.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Rule, has_extension, json, native};
use crate::Error;
use crate::error::Result;

/// More than this, and it is hardly a rule file.
const MOST_FAULTS_SHOWN: usize = 100;

#[derive(Default)]
pub struct Contents {
    pub rules: Vec<Rule>,
    /// Each with its line, in order.
    pub faults: Vec<(usize, String)>,
    names: BTreeSet<String>,
}

impl Contents {
    /// Reads a user's file: as JSON, if its name ends in `.json`.
    pub fn read(path: &str, text: &str) -> Self {
        if has_extension(Path::new(path), "json") { json::read(path, text) } else { native::read(path, text) }
    }

    pub(super) fn add(&mut self, line: usize, rule: Result<Rule, String>) {
        match rule.and_then(Rule::validated) {
            Ok(rule) if !self.names.insert(rule.name.clone()) => {
                self.faults.push((line, format!("an earlier rule is also named `{}`", rule.name)));
            }
            Ok(rule) => self.rules.push(rule),
            Err(cause) => self.faults.push((line, cause)),
        }
    }

    /// The rules, or one error with a line for each fault.
    pub(super) fn into_rules(self, path: &str) -> Result<Vec<Rule>> {
        let shown = self.faults.iter().take(MOST_FAULTS_SHOWN);
        let mut lines: Vec<String> = shown.map(|(line, cause)| format!("{path}:{line}: {cause}")).collect();
        if self.faults.len() > lines.len() {
            lines.push(format!("{path}: and {} more", self.faults.len() - lines.len()));
        }
        if lines.is_empty() { Ok(self.rules) } else { Err(Error::file(lines.join("\n"))) }
    }
}
