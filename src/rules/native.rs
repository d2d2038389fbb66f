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

/// The line of a rule, with all that reading it takes.
#[derive(Debug)]
pub(super) struct Statement<'t> {
    pub text: &'t str,
    file: Arc<RuleFile>,
    line: usize,
    /// The lines of the last comment, unless a blank line has come since.
    comment: &'t str,
    follows_comment: bool,
    uses_built_ins: bool,
}

pub fn read(path: &str, text: &str) -> Contents {
    let mut contents = Contents::default();
    for statement in statements(path, text, false) {
        let rule = statement.read();
        // Among s-expressions `;` starts a comment, but a rule's name may start with it too.
        if rule.is_ok() || !statement.text.starts_with(';') {
            contents.add(statement.line, rule);
        }
    }
    contents
}

pub(super) fn statements<'t>(
    path: &str,
    text: &'t str,
    built_in: bool,
) -> impl Iterator<Item = Statement<'t>> + use<'t> {
    let file = Arc::new(RuleFile { path: path.into(), description: heading(text), built_in });
    let (mut comment, mut follows_comment, mut uses_built_ins, mut end) = (0..0, false, false, 0);
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1).chain([text.len()]);
    ends.zip(1..).filter_map(move |(line_end, line)| {
        let start = std::mem::replace(&mut end, line_end);
        let whole = &text[start..end];
        let code = split_at(b'#', whole).map_or(whole, |(code, _)| code);
        let followed_comment = std::mem::take(&mut follows_comment);
        match code.trim() {
            "" if code.len() < whole.len() => {
                (comment, follows_comment) = (if followed_comment { comment.start } else { start }..end, true)
            }
            "" => comment = 0..0,
            USE_BUILT_INS => (comment, uses_built_ins) = (0..0, true),
            code => {
                let (file, comment) = (file.clone(), &text[comment.clone()]);
                return Some(Statement {
                    text: code,
                    file,
                    line,
                    comment,
                    follows_comment: followed_comment,
                    uses_built_ins,
                });
            }
        }
        None
    })
}

impl Statement<'_> {
    pub fn read(&self) -> Result<Rule, String> {
        let words = Vec::from_iter(self.comment.lines().map(|line| line.trim()[1..].trim())).join(" ");
        // A comment that ends in a colon heads a group of rules.
        let description = match words.strip_suffix(':') {
            Some(heading) => format!("{heading}."),
            None if self.follows_comment => words,
            None => String::new(),
        };
        let rule = read_rule(self.text, description, &self.file, self.line);
        if self.uses_built_ins { rule.map(Rule::with_built_ins) } else { rule }
    }
}

/// A comment at the top that stands apart from the first rule describes the file.
fn heading(text: &str) -> String {
    let first_paragraph = text.lines().map(str::trim).take_while(|line| !line.is_empty());
    let words: Option<Vec<&str>> = first_paragraph.map(|line| line.strip_prefix('#').map(str::trim)).collect();
    words.unwrap_or_default().join(" ")
}

fn read_rule(statement: &str, description: String, file: &Arc<RuleFile>, line: usize) -> Result<Rule, String> {
    let labelled = statement.split_once(':').filter(|_| !(statement.starts_with('(') && prefix::is_prefix(statement)));
    let (name, (complex, timing)) = match labelled {
        Some((label, _)) => read_label(label).and_then(|(name, tags)| Ok((read_name(name)?, tags)))?,
        // No name that is written has a colon.
        None => (format!("{}:{line}", file.stem()), (false, Timing::Search)),
    };
    let (Body { left, right, both_ways, conditions }, looks_prefix) = match labelled {
        Some((_, body)) if file.built_in => (read_infix(body)?, false),
        Some((_, body)) => read_either(body)?,
        None => (read_nameless(statement)?, false),
    };
    let file = file.clone();
    Ok(Rule { name, description, left, right, both_ways, conditions, complex, timing, file, line, looks_prefix })
}

pub(super) fn read_label(label: &str) -> Result<(&str, (bool, Timing)), String> {
    let (name, tags) = match split_at(b'[', label) {
        Some((name, tags)) => (name, tags.trim_end().strip_suffix(']').ok_or("the tags need a closing `]`")?),
        None => (label, ""),
    };
    Ok((name, read_tags(tags.split([',']).map(str::trim).filter(|tag| !tag.is_empty()))?))
}

/// As `split_once`, which takes several times as long on a short line.
pub(super) fn split_at(mark: u8, text: &str) -> Option<(&str, &str)> {
    memchr::memchr(mark, text.as_bytes()).map(|at| (&text[..at], &text[at + 1..]))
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
            None => {
                return Err(format!(
                    "there is no tag `{tag}`; there are complex, eager, polish, terse, textbook and unfold"
                ));
            }
            Some(_) if timing != Timing::Search => {
                return Err("a rule takes only one of eager, polish, terse, textbook and unfold".into());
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
