//! The rule files that come with a request. Their names are only labels: nothing is read from disk.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::Session;
use crate::error::Result;
use crate::rules::{BUILT_IN, Contents, Rule, RuleSet, slips};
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

/// A finding for each line that cannot be read, for each rule that is not a built-in one as it stands, and for its slips.
pub fn check(built_in: &RuleSet, files: &Files) -> Result<Vec<Value>> {
    let (mut findings, budget) = (Vec::new(), Budget::new(u64::MAX));
    for (file, text) in files {
        let Contents { rules, faults, .. } = Contents::read(file, text);
        let finding = |line: usize, name: Option<&str>, verdict: &str, reason: Option<&str>| json!({"file": file, "line": line, "name": name, "verdict": verdict, "reason": reason});
        findings.extend(faults.iter().map(|(line, cause)| finding(*line, None, "unreadable", Some(cause))));
        let is_new = |rule: &Rule| !built_in.rules().iter().any(|known| is_same(known, rule));
        for (rule, warnings) in rules.iter().zip(slips(&rules)).filter(|(rule, _)| is_new(rule)) {
            budget.spend(WORK_PER_RULE)?;
            let (checked, name) = (Session::check_rule(rule), Some(&*rule.name));
            findings.push(finding(rule.line, name, checked.word(), checked.reason()));
            findings.extend(warnings.iter().map(|warning| finding(rule.line, name, "warning", Some(warning))));
        }
    }
    // A check that the time limit cut short may have passed over a counterexample.
    budget.spend(WORK_PER_RULE)?;
    Ok(findings)
}

fn is_same(a: &Rule, b: &Rule) -> bool {
    a.name == b.name && a.complex == b.complex && a.to_string() == b.to_string()
}
