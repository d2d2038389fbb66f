//! Cuts a language's code, with its comments blanked, into tokens.

use std::borrow::Cow;

use super::languages::COMMON_OPERATORS;
use super::{Dialect, Indices, Operator};
use crate::error::{Error, Result};
use crate::expr::Function;
use crate::syntax::build::name_length;
use crate::syntax::lexer::{Kind, Token, is_space};
use crate::syntax::{Reader, indexed, letters};

impl Dialect {
    /// The first token of `code` from `position` on.
    pub fn token<'a>(&self, code: &'a str, position: usize, reader: &Reader) -> Result<Token<'a>> {
        let rest = code[position..].trim_start_matches(is_space);
        let start = code.len() - rest.len();
        let fault = |message: String, length| Err(Error::syntax(message, start..start + length));
        let (kind, length) = match (rest.as_bytes(), self.operator(rest)) {
            ([] | [b';', ..], None) if rest.chars().all(|c| c == ';' || is_space(c)) => {
                return Ok(Token { kind: Kind::End, text: "", start: position });
            }
            ([b',', after @ ..], _) if self.has_matrices && after.trim_ascii_start().is_empty() => {
                return Ok(Token { kind: Kind::End, text: "", start: position });
            }
            (_, Some((Operator::Refused(reason), length))) => {
                return fault(format!("`{}` {reason}", &rest[..length]), length);
            }
            (_, Some((operator, length))) => (Kind::Operator(operator), length),
            ([b'.', b'0'..=b'9', ..], _)
                if code[..start].ends_with(|c: char| c.is_alphanumeric() || "`.".contains(c)) =>
            {
                return fault("unexpected `.`".into(), 1);
            }
            ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..], _) => (Kind::Number, self.number_length(rest)),
            ([b'(', ..], _) => (Kind::Open, 1),
            ([b')', ..], _) => (Kind::Close, 1),
            ([b',', ..], _) => (Kind::Comma, 1),
            ([b'[', ..], _) if self.juxtaposes => (Kind::Brace, 1),
            ([b']', ..], _) if self.juxtaposes => (Kind::EndBrace, 1),
            ([b'{', ..], _) if self.juxtaposes => (Kind::Fence(Function::Piecewise), 1),
            ([b'}', ..], _) if self.juxtaposes => (Kind::EndFence(Function::Piecewise), 1),
            ([b'[' | b'{', ..], _) => return fault("a list, a matrix or such an index cannot be read".into(), 1),
            ([b';', ..], _) => return fault("only one statement can be read at a time".into(), 1),
            _ => match self.name_length(rest, reader) {
                0 => {
                    let stray = rest.chars().next().unwrap_or_default();
                    let message = format!("under --from {}, `{}` cannot be read here", self.name, stray.escape_debug());
                    return fault(message, stray.len_utf8());
                }
                length if self.juxtaposes && rest[..length].contains('_') => {
                    return fault("a pattern cannot be read".into(), length);
                }
                length => (Kind::Name, length),
            },
        };
        Ok(Token { kind, text: &rest[..length], start })
    }

    /// The operator that starts `text`, and its length.
    pub(super) fn operator(&self, text: &str) -> Option<(Operator, usize)> {
        let starts = |sign: &str| {
            let Some((start, after)) = text.split_at_checked(sign.len()) else { return false };
            let is_whole = !(sign.ends_with(char::is_alphabetic) && after.starts_with(letters::is_in_name));
            is_whole && (start == sign || (self.ignores_case && start.eq_ignore_ascii_case(sign)))
        };
        let mut operators = self.operators.iter().chain(COMMON_OPERATORS);
        operators.find(|(sign, _)| starts(sign)).map(|(sign, operator)| (*operator, sign.len()))
    }

    /// The length of a name with its module, its members and its indices.
    fn name_length(&self, text: &str, reader: &Reader) -> usize {
        if self.has_cells {
            let length = text.find(|c| c != '$' && !letters::is_in_name(c)).unwrap_or(text.len());
            return if !text[..length].contains('$') || is_cell(&text[..length].replace('$', "")) { length } else { 0 };
        }
        let mut length = if text.starts_with('?') { 0 } else { name_length(text) };
        while self.juxtaposes
            && let Some((_, after)) = named_letter(&text[length..])
        {
            length = text.len() - after.trim_start_matches(letters::is_in_name).len();
        }
        while length > 0
            && let Some(more) = self.name_part(&text[..length], &text[length..], reader)
        {
            length += more;
        }
        length
    }

    fn name_part(&self, name: &str, after: &str, reader: &Reader) -> Option<usize> {
        let is_array = || {
            let name = self.spelled(name, reader);
            let is_function = self.library.listed(&name).is_some() || reader.functions.contains(&*name);
            reader.symbols.contains(&*name)
                || !(is_function || is_random(&name) || super::libraries::WITHOUT_COUNTERPART.has(&name))
        };
        match (after.as_bytes(), self.indices) {
            ([b':', b':', b'a'..=b'z', ..], _) if self.has_casts() => Some(2 + name_length(&after[2..])),
            ([b'.', ..], _) if self.has_members => indexed::member(after),
            ([b'-', b'>', ..], _) if self.has_casts() => indexed::member(after),
            ([b'[', ..], Indices::Square) => indexed::square(after),
            ([b'(' | b' ', ..], Indices::Round) => {
                let index = after.trim_start_matches(' ');
                let length = indexed::round(index).filter(|_| name.ends_with(')') || is_array())?;
                Some(after.len() - index.len() + length)
            }
            // Both `x[1]` and `x[[1]]`. With a name in it, the first would be a call.
            ([b'[', b'[', ..], _) if self.juxtaposes => indexed::square(after),
            ([b'[', ..], _) if self.juxtaposes => indexed::square(after).filter(|&length| {
                let is_literal =
                    after[1..length - 1].bytes().all(|byte| byte.is_ascii_digit() || b", ".contains(&byte));
                is_literal && (name.ends_with(']') || is_array())
            }),
            _ => None,
        }
    }

    /// The name that a token spells. Where case is ignored, that is in small letters unless the user has named it.
    pub fn spelled<'n>(&self, token: &'n str, reader: &Reader) -> Cow<'n, str> {
        if token.contains('\\') {
            return with_letters(&indexed::without_spaces(token)).into();
        }
        if !self.ignores_case {
            return if token.contains(' ') { indexed::without_spaces(token).into() } else { token.into() };
        }
        let name = token.replace([' ', '$'], "").to_ascii_lowercase();
        match reader.variables.iter().chain(&reader.symbols).filter(|known| known.eq_ignore_ascii_case(&name)).min() {
            Some(known) => known.to_string().into(),
            None if self.has_cells && is_cell(&name) && self.library.listed(&name).is_none() => {
                name.to_uppercase().into()
            }
            None => name.into(),
        }
    }
}

/// The Greek letter that Mathematica writes as `\[Alpha]`, if that starts `text`, and what follows it.
fn named_letter(text: &str) -> Option<(&'static str, &str)> {
    let name = text.strip_prefix("\\[")?;
    let (name, after) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    let in_latex =
        name.strip_prefix("Capital").map_or_else(|| name.replace("Curly", "var").to_lowercase(), String::from);
    let letter = if name == "Pi" { "Pi" } else { letters::greek(&in_latex)?.1 };
    Some((letter, after.strip_prefix(']')?))
}

fn with_letters(mut name: &str) -> String {
    let mut spelled = String::new();
    while let Some(first) = name.chars().next() {
        let (letter, after) = named_letter(name).unwrap_or_else(|| name.split_at(first.len_utf8()));
        spelled += letter;
        name = after;
    }
    spelled
}

pub fn is_random(function: &str) -> bool {
    let start = |length| function.get(..length).unwrap_or_default();
    start(6).eq_ignore_ascii_case("random")
        || ["rand", "randn", "randi", "randint", "randperm", "randbetween", "rand_r"].contains(&function)
}

fn is_cell(name: &str) -> bool {
    let column = name.trim_end_matches(|c: char| c.is_ascii_digit());
    (1..=3).contains(&column.len())
        && column.len() < name.len()
        && column.bytes().all(|byte| byte.is_ascii_alphabetic())
}
