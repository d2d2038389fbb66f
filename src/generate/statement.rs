//! Cuts a grammar file into statements, and reads each.

use super::grammar::{Alternative, Check, Count, Place, Production, Step};
use super::template::{self, Names, Parsed, Template, required, split};
use crate::error::Result;
use crate::expr::Name;

/// A line, with the lines that continue it.
pub struct Statement {
    pub form: Form,
    /// What stands before the `->`, `=` or `:`.
    pub head: String,
    pub body: String,
    /// The comment at its end.
    pub remark: String,
    pub place: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Production,
    Parameter,
    Setting,
}

pub fn statements(file: &Name, text: &str) -> Result<Vec<Statement>> {
    let mut all: Vec<Statement> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        let place = Place { file: file.clone(), line: index + 1 };
        let (code, remark) = line.split_once('#').unwrap_or((line, ""));
        match (headed(code.trim()), all.last_mut()) {
            _ if code.trim().is_empty() => {}
            (Some((form, head, body)), _) => {
                all.push(Statement { form, head: head.into(), body: body.into(), remark: remark.trim().into(), place });
            }
            (None, Some(last)) if code.starts_with([' ', '\t', '|']) => {
                last.body.extend([" ", code.trim()]);
                last.remark += remark.trim();
            }
            _ => {
                return Err(place.fault(
                    "expected `Symbol -> ...` with a capital letter, `@parameter = ...` or a setting such as `task: ...`",
                ));
            }
        }
    }
    Ok(all)
}

fn headed(code: &str) -> Option<(Form, &str, &str)> {
    let unmarked = code.strip_prefix('@');
    let name = Some(template::word(unmarked.unwrap_or(code))).filter(|name| !name.is_empty())?;
    let rest = unmarked.unwrap_or(code)[name.len()..].trim_start();
    let (form, body) = match (unmarked, rest.strip_prefix("->").or(rest.strip_prefix('→'))) {
        (Some(_), _) => (Form::Parameter, rest.strip_prefix('=')?),
        (None, Some(body)) => (Form::Production, template::symbol(name).and(Some(body))?),
        (None, None) => (Form::Setting, rest.strip_prefix(':')?),
    };
    Some((form, name, body.trim()))
}

impl Statement {
    pub fn production(&self, names: &impl Names) -> Parsed<Production> {
        template::check_brackets(&self.body)?;
        // A comma may also join the equations of a system.
        let is_count = |text: &str| !text.contains(['=', '<', '>', '|']);
        let (choices, count) = match split(&self.body, ",")[..] {
            [_, .., last] if is_count(last) => (&self.body[..self.body.len() - last.len() - 1], count(last, names)?),
            _ => (&*self.body, Count::Once),
        };
        let alternative = |text| {
            let (guard, body) = template::guard(text, names)?;
            Ok(Alternative { guard, body: template::template(body, names)?, height: u32::MAX })
        };
        let alternatives = split(choices, "|").into_iter().map(alternative).collect::<Parsed<_>>()?;
        Ok(Production { name: self.head.as_str().into(), alternatives, count, place: self.place.clone() })
    }

    pub fn check(&self, names: &impl Names) -> Parsed<Check> {
        let (condition, text) = self.conditional(names)?;
        let (subject, range) = match split(text, " in ")[..] {
            [subject, range] => (subject, Some(template::range(range, names)?)),
            _ if text.contains(['=', '<', '>']) => (text, None),
            _ => return Err("a check is a comparison, or `VALUE in RANGE`".into()),
        };
        let subject = required(subject, names)?;
        Ok(Check { condition, subject, range, text: text.trim().into(), place: self.place.clone() })
    }

    pub fn step(&self, names: &impl Names) -> Parsed<Step> {
        let (condition, text) = self.conditional(names)?;
        Ok(Step { condition, formula: required(text, names)?, words: self.remark.clone(), place: self.place.clone() })
    }

    fn conditional(&self, names: &impl Names) -> Parsed<(Option<Template>, &str)> {
        template::check_brackets(&self.body)?;
        let (guard, rest) = template::guard(&self.body, names)?;
        if guard.weight.is_some() {
            Err(format!("a {} takes no weight", self.head))
        } else {
            Ok((guard.condition, rest))
        }
    }
}

fn count(text: &str, names: &impl Names) -> Parsed<Count> {
    if split(text, "..").len() > 1 {
        template::range(text, names).map(Count::Within)
    } else {
        required(text, names).map(Count::Exactly)
    }
}
