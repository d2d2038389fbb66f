//! Reads `.json` rule files, whose patterns are egg's s-expressions.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::native::{read_name, read_tags};
use super::prefix::{read_any_conditions, read_right, read_side};
use super::{Contents, Rule, RuleFile};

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

pub fn read(path: &str, text: &str) -> Contents {
    let file = Arc::new(RuleFile { path: path.into(), description: String::new(), built_in: false });
    let mut contents = Contents::default();
    let entries: Vec<&RawValue> = serde_json::from_str(text).unwrap_or_else(|error| {
        contents.add(error.line(), Err(cause(&error)));
        Vec::new()
    });
    let (mut line, mut counted) = (1, 0);
    for raw in entries {
        let start = raw.get().as_ptr() as usize - text.as_ptr() as usize;
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        let entry = serde_json::from_str(raw.get()).map_err(|error| cause(&error));
        contents.add(line, entry.and_then(|entry| read_rule(entry, &file, line)));
    }
    contents
}

/// serde's message without its position, which would not be the file's.
fn cause(error: &serde_json::Error) -> String {
    error.to_string().split(" at line ").next().unwrap_or_default().into()
}

fn read_rule(entry: Entry, file: &Arc<RuleFile>, line: usize) -> Result<Rule, String> {
    let (complex, timing) = read_tags(entry.tags.iter().map(String::as_str))?;
    let written = match entry.conditions {
        None => Vec::new(),
        Some(Conditions::One(text)) => vec![text],
        Some(Conditions::Many(texts)) => texts,
    };
    let mut conditions = Vec::new();
    for text in written.iter().filter(|text| !text.trim().is_empty()) {
        conditions.extend(read_any_conditions(text)?);
    }
    Ok(Rule {
        name: read_name(&entry.name)?,
        description: entry.description,
        left: read_side(&entry.lhs, "lhs")?,
        right: read_right(&entry.rhs, "rhs")?,
        both_ways: false,
        conditions,
        complex: complex || entry.complex,
        timing,
        file: file.clone(),
        line,
        looks_prefix: false,
    })
}
