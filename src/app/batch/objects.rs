//! JSON objects, one a line or in an array: finding the formula in each, and writing it again with its result.

use std::borrow::Cow;
use std::collections::{BTreeMap, VecDeque};
use std::io;

use serde_json::json;
use serde_json::value::RawValue;

use super::columns::{self, Columns};
use super::input::{Line, Source};
use super::rows::{self, Row};
use crate::app::reply::Reply;
use crate::error::Result;

/// Python writes these, although JSON has no such numbers.
const NON_FINITE: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

pub struct Object {
    /// As it was written.
    pub text: String,
    pub key: Option<String>,
    /// What makes the names of the added fields new.
    suffix: String,
    /// A field named `notes` is common, and must not rename `result`.
    notes_suffix: String,
    /// Whether another member of an array follows.
    has_comma: bool,
}

impl Object {
    fn new(text: String, names: &[String], has_comma: bool) -> Self {
        let (suffix, notes_suffix) = (columns::free_suffix(names), columns::suffix_beyond(&["notes"], names));
        Self { text, key: None, suffix, notes_suffix, has_comma }
    }

    pub fn written(&self, outcome: Option<&Result<Reply>>, notes: &[&str]) -> String {
        let comma = if self.has_comma { "," } else { "" };
        let added = match outcome {
            None => return format!("{}{comma}", self.text),
            Some(Ok(reply)) => vec![
                ("result", json!(reply.result)),
                ("steps", json!(Some(&reply.steps).filter(|steps| !steps.is_empty()))),
            ],
            Some(Err(error)) => vec![("error", json!(error.to_string()))],
        };
        let added = added.iter().filter(|(_, value)| !value.is_null());
        let added = added.map(|(name, value)| format!("\"{name}{}\":{value}", self.suffix));
        let notes = (!notes.is_empty()).then(|| format!("\"notes{}\":{}", self.notes_suffix, json!(notes)));
        let added = Vec::from_iter(added.chain(notes)).join(",");
        let old = self.text[..self.text.len() - 1].trim_end();
        format!("{old}{}{added}}}{comma}", if old == "{" { "" } else { "," })
    }
}

/// Follows JSON text a character at a time, to tell which are inside strings.
#[derive(Default)]
struct Strings {
    inside: bool,
    escaped: bool,
}

impl Strings {
    /// Whether the character is part of a string, its quotes included.
    fn holds(&mut self, character: char) -> bool {
        let was_inside = self.inside;
        self.inside ^= character == '"' && !self.escaped;
        self.escaped = self.inside && character == '\\' && !self.escaped;
        was_inside || self.inside
    }
}

/// The text as strict JSON, with `NaN` and its like as strings.
pub fn strict(text: &str) -> Cow<'_, str> {
    if !NON_FINITE.iter().any(|word| text.contains(word)) {
        return text.into();
    }
    let (mut strings, mut quoted, mut copied) = (Strings::default(), String::new(), 0);
    for (at, character) in text.char_indices() {
        if !strings.holds(character)
            && at >= copied
            && text[..at].ends_with([':', ',', '[', ' ', '\t'])
            && let Some(word) = NON_FINITE.iter().find(|word| text[at..].starts_with(**word))
        {
            quoted.extend([&text[copied..at], "\"", word, "\""]);
            copied = at + word.len();
        }
    }
    (quoted + &text[copied..]).into()
}

pub fn next_line(source: &mut Source, columns: &Columns) -> io::Result<Option<Line>> {
    let Some(line) = source.line()? else { return Ok(None) };
    rows::check_length(&line)?;
    let text = line.text.trim();
    Ok(Some(if text.is_empty() || text.starts_with('#') { rows::fixed(line) } else { row(line, columns, false) }))
}

fn row(line: Line, columns: &Columns, has_comma: bool) -> Line {
    let text = line.text.trim();
    let (formula, object) = match serde_json::from_str::<BTreeMap<String, &RawValue>>(&strict(text)) {
        Ok(fields) => {
            let (names, values): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
            let found = columns.find(&names).and_then(|found| found.ok_or_else(|| columns.missing("field")));
            let key_in = |at: usize| formula_in(values[at].get()).map_err(|cause| format!("the key: {cause}"));
            let key = columns.find_key(&names, "field").and_then(|found| found.map(key_in).transpose());
            let object = Object { key: key.clone().unwrap_or_default(), ..Object::new(text.into(), &names, has_comma) };
            (key.and(found).and_then(|at| formula_in(values[at].get())), object)
        }
        Err(error) => {
            let cause = format!("the line is not a JSON object: {}", error.to_string().replace("line 1 ", ""));
            (Err(cause), Object::new(json!({ "input": line.text }).to_string(), &[], has_comma))
        }
    };
    let (text, fault) = match formula {
        Ok(formula) => {
            let fault = rows::spreadsheet_fault(&formula);
            (formula, fault)
        }
        Err(cause) => (text.into(), Some(rows::fault(cause))),
    };
    Line { text, fault, row: Some(Box::new(Row::Object(object))), ..line }
}

fn formula_in(value: &str) -> Result<String, String> {
    match value.as_bytes() {
        b"null" => Ok(String::new()),
        [b'"', ..] => {
            serde_json::from_str(value).map(|text: String| rows::on_one_line(&text)).map_err(|error| error.to_string())
        }
        [b'-' | b'0'..=b'9', ..] => Ok(value.into()),
        _ => Err("the formula is neither a string nor a number".into()),
    }
}

/// Cuts a JSON file into its objects, wherever its lines end. They may be in an array, or follow one another.
#[derive(Default)]
pub struct JsonRows {
    in_array: bool,
    /// The object that is being gathered.
    member: Option<Line>,
    /// How many brackets are open in it.
    depth: usize,
    strings: Strings,
    /// The line that is being cut, and how many of its bytes are used up.
    line: Option<(Line, usize)>,
    ready: VecDeque<Line>,
}

impl JsonRows {
    pub fn next(&mut self, source: &mut Source, columns: &Columns) -> io::Result<Option<Line>> {
        while self.ready.is_empty() {
            let (mut line, mut used) = match self.line.take() {
                Some(begun) => begun,
                None => match source.line()? {
                    Some(line) => rows::check_length(&line).map(|()| (line, 0))?,
                    None if self.in_array || self.member.is_some() => {
                        return Err(io::Error::other("the JSON ends before all its brackets are closed"));
                    }
                    None => return Ok(None),
                },
            };
            if used == 0 {
                used = line.text.len() - line.text.trim_start().len();
                self.member.iter_mut().for_each(|member| member.text.push(' '));
            }
            while let Some(character) = line.text[used..].chars().next().filter(|_| self.ready.is_empty()) {
                used += character.len_utf8();
                self.take(character, &mut line, columns)?;
            }
            if used < line.text.len() {
                self.line = Some((line, used));
            } else if self.strings.inside {
                return Err(io::Error::other(format!("line {}: a string is never closed", line.number)));
            } else if let Some(last) = self.ready.back_mut() {
                last.last_at_hand = line.last_at_hand;
            }
        }
        Ok(self.ready.pop_front())
    }

    fn take(&mut self, character: char, line: &mut Line, columns: &Columns) -> io::Result<()> {
        let is_structure = !self.strings.holds(character);
        let is_between = is_structure && self.depth == 0;
        match character {
            _ if is_between && character.is_whitespace() && self.member.is_none() => {}
            '[' if is_between && !self.in_array => {
                self.in_array = true;
                self.ready.push_back(rows::fixed(line.part("[")));
            }
            ',' | ']' if is_between && self.in_array => {
                self.ready.extend(self.member.take().map(|member| row(member, columns, character == ',')));
                self.in_array = character == ',';
                self.ready.extend((character == ']').then(|| rows::fixed(line.part("]"))));
            }
            _ if self.depth == 0 && !self.in_array && character != '{' => {
                let advice = "expected an array of objects; --format text reads a formula a line";
                return Err(io::Error::other(format!("line {}: {advice}", line.number)));
            }
            _ => {
                let member = self.member.get_or_insert_with(|| line.part(""));
                member.text.push(character);
                member.consumed += std::mem::take(&mut line.consumed);
                member.is_legacy |= line.is_legacy;
                rows::check_length(member)?;
                match character {
                    '{' | '[' if is_structure => self.depth += 1,
                    '}' | ']' if is_structure => self.depth = self.depth.saturating_sub(1),
                    _ => {}
                }
                if self.depth == 0 && !self.in_array {
                    self.ready.extend(self.member.take().map(|member| row(member, columns, false)));
                }
            }
        }
        Ok(())
    }
}
