//! Reads `.rules` files.

use std::sync::Arc;

use super::{Condition, Contents, Procedure, Right, Rule, RuleFile, Timing, prefix};
use crate::expr::Expr;
use crate::syntax::parse_pattern;

/// Below this line, names such as `erf` mean the built-in functions. Above it a rule takes them over.
pub const USE_BUILT_INS: &str = "use built-in functions";

/// A rule without its name and tags.
#[derive(PartialEq)]
pub(super) struct Body {
    pub left: Expr,
    pub right: Right,
    pub both_ways: bool,
    pub conditions: Vec<Condition>,
}

pub fn read(path: &str, text: &str, built_in: bool) -> Contents {
    let file = Arc::new(RuleFile { path: path.into(), description: heading(text), built_in });
    let mut contents = Contents::default();
    let mut comment: Vec<&str> = Vec::new();
    let (mut comment_is_used, mut uses_built_ins) = (false, false);
    for (index, line) in text.lines().map(str::trim).enumerate() {
        if line.is_empty() {
            comment.clear();
        } else if let Some(words) = line.strip_prefix('#') {
            if std::mem::take(&mut comment_is_used) {
                comment.clear();
            }
            comment.push(words.trim());
        } else if line.split('#').next().map(str::trim_end) == Some(USE_BUILT_INS) {
            uses_built_ins = true;
            comment.clear();
        } else {
            let statement = line.split('#').next().unwrap_or(line);
            let words = comment.join(" ");
            // A comment that ends in a colon heads a group of rules.
            let description = match words.strip_suffix(':') {
                Some(heading) => format!("{heading}."),
                None if comment_is_used => String::new(),
                None => words,
            };
            let rule = read_rule(statement, description, &file, index + 1);
            let rule = if uses_built_ins { rule.map(Rule::with_built_ins) } else { rule };
            // Among s-expressions `;` starts a comment, but a rule's name may start with it too.
            if rule.is_ok() || !line.starts_with(';') {
                contents.add(index + 1, rule);
            }
            comment_is_used = true;
        }
    }
    contents
}

/// A comment at the top that stands apart from the first rule describes the file.
fn heading(text: &str) -> String {
    let first_paragraph = text.lines().map(str::trim).take_while(|line| !line.is_empty());
    let words: Option<Vec<&str>> = first_paragraph.map(|line| line.strip_prefix('#').map(str::trim)).collect();
    words.unwrap_or_default().join(" ")
}

fn read_rule(statement: &str, description: String, file: &Arc<RuleFile>, line: usize) -> Result<Rule, String> {
    let labelled = statement.split_once(':').filter(|_| !(statement.starts_with('(') && prefix::is_prefix(statement)));
    let (name, tags) = match labelled {
        Some((label, _)) => read_label(label)?,
        // No name that is written has a colon.
        None => (format!("{}:{line}", file.stem()), ""),
    };
    let (complex, timing) = read_tags(tags.split(',').map(str::trim).filter(|tag| !tag.is_empty()))?;
    let (Body { left, right, both_ways, conditions }, looks_prefix) = match labelled {
        Some((_, body)) if file.built_in => (read_infix(body)?, false),
        Some((_, body)) => read_either(body)?,
        None => (read_nameless(statement)?, false),
    };
    let file = file.clone();
    Ok(Rule { name, description, left, right, both_ways, conditions, complex, timing, file, line, looks_prefix })
}

fn read_label(label: &str) -> Result<(String, &str), String> {
    let (name, tags) = match label.split_once('[') {
        Some((name, tags)) => (name, tags.trim_end().strip_suffix(']').ok_or("the tags need a closing `]`")?),
        None => (label, ""),
    };
    Ok((read_name(name)?, tags))
}

fn read_nameless(text: &str) -> Result<Body, String> {
    let is_meant_so = || text.contains("==>") || (text.starts_with('(') && read_infix(text).is_err());
    let no_name = "expected `name: left => right`, but there is no colon";
    prefix::read_body(text).map_err(|cause| if is_meant_so() { cause } else { no_name.into() })
}

/// Infix notation comes first. The flag tells that the prefix form gives another rule, as for `(+ ?a ?b)`.
fn read_either(text: &str) -> Result<(Body, bool), String> {
    match (read_infix(text), prefix::read_body(text)) {
        (Ok(infix), prefix) => {
            let is_other = prefix.is_ok_and(|prefix| prefix != infix && text.contains('('));
            Ok((infix, is_other))
        }
        (Err(cause), Err(_)) if !text.contains("==>") => Err(cause),
        (Err(_), prefix) => Ok((prefix?, false)),
    }
}

fn read_infix(text: &str) -> Result<Body, String> {
    let (sides, conditions) = split_at_if(text);
    let (left, right, both_ways) = match (sides.split_once("<=>"), sides.split_once("=>")) {
        (Some((left, right)), _) => (left, right, true),
        (None, Some((left, right))) => (left, right, false),
        (None, None) => return Err("expected `=>` or `<=>` between the two sides".into()),
    };
    Ok(Body {
        left: read_side(left, "the left side")?,
        right: match right.trim().strip_prefix('@') {
            Some(procedure) => Right::Procedure(Procedure::named(procedure)?),
            None => Right::Pattern(read_side(right, "the right side")?),
        },
        both_ways,
        conditions: conditions.map_or(Ok(Vec::new()), read_conditions)?,
    })
}

pub(super) fn read_name(name: &str) -> Result<String, String> {
    match name.trim() {
        "" => Err("the rule has no name".into()),
        name => Ok(name.into()),
    }
}

pub(super) fn read_tags<'a>(tags: impl Iterator<Item = &'a str>) -> Result<(bool, Timing), String> {
    let (mut complex, mut timing) = (false, Timing::Search);
    for tag in tags {
        match Timing::TAGS.iter().find(|(known, _)| *known == tag) {
            None if tag == "complex" => complex = true,
            None => return Err(format!("there is no tag `{tag}`; there are complex, eager, polish, terse and unfold")),
            Some(_) if timing != Timing::Search => {
                return Err("a rule takes only one of eager, polish, terse and unfold".into());
            }
            Some((_, tagged)) => timing = *tagged,
        }
    }
    Ok((complex, timing))
}

pub(super) fn read_conditions(text: &str) -> Result<Vec<Condition>, String> {
    Condition::read(text, &|text| read_side(text, "the condition"))
}

fn read_side(text: &str, what: &str) -> Result<Expr, String> {
    parse_pattern(text.trim()).map_err(|error| format!("cannot read {what}: {error}"))
}

fn split_at_if(body: &str) -> (&str, Option<&str>) {
    let in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '?';
    let word = body
        .match_indices("if")
        .find(|(at, _)| !body[..*at].ends_with(in_name) && !body[at + 2..].starts_with(in_name));
    word.map_or((body, None), |(at, _)| (&body[..at], Some(&body[at + 2..])))
}
