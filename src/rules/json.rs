//! Reads `.json` rule files, whose patterns are egg's s-expressions.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::native::{read_conditions, read_name, read_tags};
use super::{Condition, Procedure, Right, Rule, RuleFile};
use crate::error::Result;
use crate::syntax::parse_sexp_pattern;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: String,
    lhs: String,
    rhs: String,
    #[serde(rename = "if")]
    conditions: Option<Conditions>,
    #[serde(default)]
    complex: bool,
    #[serde(default)]
    description: String,
    #[serde(default)]
    tags: Vec<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "`if` takes a string or a list of strings")]
enum Conditions {
    One(String),
    Many(Vec<String>),
}

pub fn read(path: &str, text: &str) -> Result<Vec<Rule>> {
    let file = Arc::new(RuleFile { path: path.into(), description: String::new(), built_in: false });
    let entries: Vec<&RawValue> =
        serde_json::from_str(text).map_err(|error| file.error(error.line(), cause(&error)))?;
    let (mut line, mut counted) = (1, 0);
    let read_entry = |raw: &RawValue| {
        let start = raw.get().as_ptr() as usize - text.as_ptr() as usize;
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        let entry = serde_json::from_str(raw.get()).map_err(|error| file.error(line, cause(&error)))?;
        read_rule(entry, &file, line).map_err(|cause| file.error(line, cause))?.validated()
    };
    entries.into_iter().map(read_entry).collect()
}

/// serde's message without its position, which would not be the file's.
fn cause(error: &serde_json::Error) -> String {
    error.to_string().split(" at line ").next().unwrap_or_default().into()
}

fn read_rule(entry: Entry, file: &Arc<RuleFile>, line: usize) -> Result<Rule, String> {
    let side =
        |text: &str, what: &str| parse_sexp_pattern(text).map_err(|error| format!("cannot read {what}: {error}"));
    let (complex, timing) = read_tags(entry.tags.iter().map(String::as_str))?;
    let written = match entry.conditions {
        None => Vec::new(),
        Some(Conditions::One(text)) => vec![text],
        Some(Conditions::Many(texts)) => texts,
    };
    let mut conditions = Vec::new();
    for text in written.iter().filter(|text| !text.trim().is_empty()) {
        let as_sexp = parse_sexp_pattern(text).ok().and_then(|written| Condition::list(&written).ok());
        conditions.extend(as_sexp.map_or_else(|| read_conditions(text), Ok)?);
    }
    Ok(Rule {
        name: read_name(&entry.name)?,
        description: entry.description,
        left: side(&entry.lhs, "lhs")?,
        right: match entry.rhs.trim().strip_prefix('@') {
            Some(procedure) => Right::Procedure(Procedure::named(procedure)?),
            None => Right::Pattern(side(&entry.rhs, "rhs")?),
        },
        both_ways: false,
        conditions,
        complex: complex || entry.complex,
        timing,
        file: file.clone(),
        line,
    })
}
