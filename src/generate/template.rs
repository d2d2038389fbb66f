//! The right side of a production: a formula's text, with holes.

use crate::expr::Name;

const MOST_NESTED_BRACKETS: usize = 50;

/// What is wrong with a line; the caller knows which line it is.
pub type Parsed<T> = Result<T, String>;

pub type Template = Vec<Piece>;

pub enum Piece {
    Text(String),
    /// `Term`, by its index among the productions.
    Symbol(usize),
    /// `@degree`
    Parameter(Name),
    /// `$inner`
    Part(Name),
    /// `{inner = ...}`
    Naming(Name, Template),
    /// `{1..9 except 5}`
    Draw(Range, Vec<Template>),
    /// `{expand(...)}`
    Calculation(Template),
}

pub enum Range {
    /// All that a parameter may be.
    Of(Name),
    Between(Template, Template),
}

/// `[3 if $n > 1]`; either half may be missing.
#[derive(Default)]
pub struct Guard {
    pub weight: Option<Template>,
    pub condition: Option<Template>,
}

/// The names that a template may use.
pub trait Names {
    fn symbol(&self, name: &str) -> Parsed<usize>;
    fn parameter(&self, name: &str) -> Parsed<Name>;
}

pub fn template(text: &str, names: &impl Names) -> Parsed<Template> {
    let (mut pieces, mut rest) = (Vec::new(), text.trim());
    while let Some(first) = rest.chars().next() {
        let (piece, length) = match first {
            '{' => {
                let end = closing(rest);
                (braced(&rest[1..end], names)?, end + 1)
            }
            '@' | '$' => match word(&rest[1..]) {
                "" => return Err(format!("a name must follow {first}")),
                name if first == '@' => (Piece::Parameter(names.parameter(name)?), 1 + name.len()),
                name => (Piece::Part(name.into()), 1 + name.len()),
            },
            '[' => return Err("a weight or condition in [ ] must come first".into()),
            _ if rest.starts_with("..") => return Err("a range goes in braces, as in {1..9}".into()),
            _ => match (symbol(rest), word(rest)) {
                (Some(name), _) => (Piece::Symbol(names.symbol(name)?), name.len()),
                (None, "") => (Piece::Text(first.into()), first.len_utf8()),
                (None, word) => (Piece::Text(word.into()), word.len()),
            },
        };
        match (pieces.last_mut(), piece) {
            (Some(Piece::Text(text)), Piece::Text(more)) => text.push_str(&more),
            (_, piece) => pieces.push(piece),
        }
        rest = &rest[length..];
    }
    Ok(pieces)
}

/// A template that may not be left out.
pub fn required(text: &str, names: &impl Names) -> Parsed<Template> {
    if text.trim().is_empty() { Err("a number or formula is missing".into()) } else { template(text, names) }
}

fn braced(inside: &str, names: &impl Names) -> Parsed<Piece> {
    let inside = inside.trim();
    let name = word(inside);
    if let Some(body) = inside[name.len()..].trim_start().strip_prefix('=').filter(|_| !name.is_empty()) {
        return Ok(Piece::Naming(name.into(), required(body, names)?));
    }
    let (bounds, exceptions) = match split(inside, " except ")[..] {
        [bounds, exceptions] => (bounds, split(exceptions, ",")),
        _ => (inside, Vec::new()),
    };
    if exceptions.is_empty() && parameter(bounds).is_none() && split(bounds, "..").len() == 1 {
        return required(inside, names).map(Piece::Calculation);
    }
    let exceptions = exceptions.into_iter().map(|text| required(text, names)).collect::<Parsed<_>>()?;
    Ok(Piece::Draw(range(bounds, names)?, exceptions))
}

pub fn range(text: &str, names: &impl Names) -> Parsed<Range> {
    match (parameter(text), &split(text, "..")[..]) {
        (Some(name), _) => names.parameter(name).map(Range::Of),
        (_, [low, high]) => Ok(Range::Between(required(low, names)?, required(high, names)?)),
        _ => Err(format!("`{:.40}` is not a range; write LOW..HIGH or @parameter", text.trim())),
    }
}

/// The guard that starts the text, if any does, and the rest.
pub fn guard<'a>(text: &'a str, names: &impl Names) -> Parsed<(Guard, &'a str)> {
    let text = text.trim();
    if !text.starts_with('[') {
        return Ok((Guard::default(), text));
    }
    let end = closing(text);
    let inside = format!(" {}", &text[1..end]);
    let (weight, condition) = inside.split_once(" if ").map_or((&*inside, None), |(a, b)| (a, Some(b)));
    let guard = Guard {
        weight: (!weight.trim().is_empty()).then(|| template(weight, names)).transpose()?,
        condition: condition.map(|condition| required(condition, names)).transpose()?,
    };
    Ok((guard, &text[end + 1..]))
}

/// The other functions here rely on this having passed.
pub fn check_brackets(text: &str) -> Parsed<()> {
    let mut open = Vec::new();
    for character in text.chars() {
        if let Some(kind) = "([{".find(character) {
            open.push(kind);
        } else if ")]}".find(character).is_some_and(|kind| open.pop() != Some(kind)) {
            return Err(format!("this {character} closes no bracket of its kind"));
        }
        if open.len() > MOST_NESTED_BRACKETS {
            return Err(format!("brackets are nested more than {MOST_NESTED_BRACKETS} deep"));
        }
    }
    open.pop().map_or(Ok(()), |kind| Err(format!("a {} is never closed", &"([{"[kind..=kind])))
}

/// The places that are outside all brackets, counting the last closing one.
fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    text.char_indices().filter_map(move |(at, character)| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        (depth == 0).then_some(at)
    })
}

fn closing(text: &str) -> usize {
    outside_brackets(text).next().expect("the brackets were checked")
}

/// Splits at each separator that is outside all brackets.
pub fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for at in outside_brackets(text) {
        if at >= start && text[at..].starts_with(separator) {
            parts.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    parts.push(&text[start..]);
    parts
}

/// The name that starts the text, or nothing.
pub fn word(text: &str) -> &str {
    let is_outside =
        |(at, c): &(usize, char)| !(c.is_ascii_alphabetic() || *at > 0 && (c.is_ascii_digit() || *c == '_'));
    &text[..text.char_indices().find(is_outside).map_or(text.len(), |(at, _)| at)]
}

/// The `Term` or `common.Term` that starts the text.
pub fn symbol(text: &str) -> Option<&str> {
    let is_capital = |name: &&str| name.starts_with(|first: char| first.is_ascii_uppercase());
    let first = Some(word(text)).filter(|first| !first.is_empty())?;
    match text[first.len()..].strip_prefix('.').map(word).filter(is_capital) {
        Some(second) => Some(&text[..first.len() + 1 + second.len()]),
        None => Some(first).filter(is_capital),
    }
}

/// The name, if the text is `@name` and no more.
pub fn parameter(text: &str) -> Option<&str> {
    text.trim().strip_prefix('@').filter(|name| !name.is_empty() && word(name) == *name)
}

/// Visits every piece, also those within others.
pub fn visit<'a>(template: &'a [Piece], visitor: &mut impl FnMut(&'a Piece)) {
    for piece in template {
        visitor(piece);
        match piece {
            Piece::Naming(_, inner) | Piece::Calculation(inner) => visit(inner, visitor),
            Piece::Draw(range, exceptions) => range.ends().chain(exceptions).for_each(|inner| visit(inner, visitor)),
            _ => {}
        }
    }
}

impl Range {
    pub fn ends(&self) -> impl Iterator<Item = &Template> {
        let ends = match self {
            Self::Of(_) => None,
            Self::Between(low, high) => Some([low, high]),
        };
        ends.into_iter().flatten()
    }
}

impl Guard {
    pub fn templates(&self) -> impl Iterator<Item = &Template> {
        self.weight.iter().chain(&self.condition)
    }
}
