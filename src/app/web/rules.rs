//! The rule files that come with a request. Their names are only labels: nothing is read from disk.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::Session;
use crate::error::Result;
use crate::rules::{BUILT_IN, Rule, RuleSet};
use crate::work::Budget;

/// Each file's text, by its name.
pub type Files = BTreeMap<String, String>;

/// Paid before each rule is checked, which is when the time limit is noticed.
const WORK_PER_RULE: u64 = 1 << 16;

/// The files take the place of the built-in ones of the same name, and the others are added.
pub fn edited(built_in: &Session, files: &Files) -> Result<Session> {
    if files.is_empty() {
        return Ok(built_in.clone());
    }
    let mut rules = built_in.rules().clone();
    let replaced: Vec<_> = BUILT_IN.iter().map(|(name, _)| name).filter(|name| files.contains_key(**name)).collect();
    rules.remove_all(&replaced)?;
    files.iter().try_for_each(|(name, text)| rules.add_text(name, text))?;
    Ok(Session::with_rules(rules))
}

/// A finding for each file that cannot be read, and for each rule that is not a built-in one as it stands.
pub fn check(built_in: &RuleSet, files: &Files) -> Result<Vec<Value>> {
    let (mut findings, budget) = (Vec::new(), Budget::new(u64::MAX));
    for (file, text) in files {
        let mut rules = RuleSet::empty();
        if let Err(error) = rules.add_text(file, text) {
            let message = error.to_string();
            let place = message.strip_prefix(&format!("{file}:")).and_then(|rest| rest.split_once(": "));
            let (line, reason) = place.map_or((None, &*message), |(line, cause)| (line.parse::<usize>().ok(), cause));
            findings.push(json!({"file": file, "line": line, "name": null, "verdict": "unreadable", "reason": reason}));
        }
        for rule in rules.rules().iter().filter(|rule| !built_in.rules().iter().any(|known| is_same(known, rule))) {
            budget.spend(WORK_PER_RULE)?;
            let finding = Session::check_rule(rule);
            let (verdict, reason) = (finding.word(), finding.reason());
            findings.push(
                json!({"file": file, "line": rule.line, "name": rule.name, "verdict": verdict, "reason": reason}),
            );
        }
    }
    // A check that the time limit cut short may have passed over a counterexample.
    budget.spend(WORK_PER_RULE)?;
    Ok(findings)
}

fn is_same(a: &Rule, b: &Rule) -> bool {
    a.name == b.name && a.complex == b.complex && a.to_string() == b.to_string()
}
