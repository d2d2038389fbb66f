//! Cuts infix text into tokens.

use std::ops::Range;

use super::Reader;
use super::build::{excerpt, name_length, number_length};
use crate::error::{Error, Result};
use crate::expr::{Constant, Function, Relation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Slash,
    Percent,
    Caret,
    Bang,
    Bar,
    Open,
    Close,
    Comma,
    Relation(Relation),
    Define,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn span(&self) -> Range<usize> {
        self.start..self.end()
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::syntax(message, self.span())
    }

    pub fn quoted(&self) -> String {
        if self.kind == Kind::End { "the end of the line".into() } else { format!("`{}`", excerpt(self.text)) }
    }
}

pub struct Lexer<'a> {
    line: &'a str,
    position: usize,
    reader: &'a Reader,
}

impl<'a> Lexer<'a> {
    pub fn new(line: &'a str, reader: &'a Reader) -> Self {
        Self { line, position: 0, reader }
    }

    /// The tokens up to the end of the line or the first fault.
    pub fn tokens(mut self) -> impl Iterator<Item = Token<'a>> {
        std::iter::from_fn(move || self.next_token().ok().filter(|token| token.kind != Kind::End))
    }

    pub fn next_token(&mut self) -> Result<Token<'a>> {
        let rest = self.line[self.position..].trim_start();
        let start = self.line.len() - rest.len();
        let (kind, length) = match rest.as_bytes() {
            [] | [b'#', ..] => return Ok(Token { kind: Kind::End, text: "", start: self.position }),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, self.number(rest, start)?),
            [b'*', b'*', ..] => (Kind::Caret, 2),
            [b':', b'=', ..] => (Kind::Define, 2),
            [b'=', b'=', ..] => (Kind::Relation(Relation::Equal), 2),
            [b'!', b'=', b'=', ..] => (Kind::Bang, 1),
            [b'!', b'=', ..] => (Kind::Relation(Relation::NotEqual), 2),
            [b'<', b'=', ..] => (Kind::Relation(Relation::LessOrEqual), 2),
            [b'>', b'=', ..] => (Kind::Relation(Relation::GreaterOrEqual), 2),
            [b'=', ..] => (Kind::Relation(Relation::Equal), 1),
            [b'<', ..] => (Kind::Relation(Relation::Less), 1),
            [b'>', ..] => (Kind::Relation(Relation::Greater), 1),
            [b'+', ..] => (Kind::Plus, 1),
            [b'-', ..] => (Kind::Minus, 1),
            [b'*', ..] => (Kind::Times, 1),
            [b'/', ..] => (Kind::Slash, 1),
            [b'%', ..] => (Kind::Percent, 1),
            [b'^', ..] => (Kind::Caret, 1),
            [b'!', ..] => (Kind::Bang, 1),
            [b'|', ..] => (Kind::Bar, 1),
            [b'(', ..] => (Kind::Open, 1),
            [b')', ..] => (Kind::Close, 1),
            [b',', ..] => (Kind::Comma, 1),
            _ => match if self.reader.letters { self.lettered_name_length(rest) } else { name_length(rest) } {
                0 => return Err(stray_character(rest, start)),
                length => (Kind::Name, length),
            },
        };
        self.position = start + length;
        Ok(Token { kind, text: &rest[..length], start })
    }

    /// The length of the number that starts `rest`, unless its neighbours show that something else was meant.
    fn number(&self, rest: &str, start: usize) -> Result<usize> {
        let length = number_length(rest);
        let touches_name = self.line[..start].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let cause = match rest.as_bytes().get(length) {
            _ if touches_name && rest.starts_with('.') => return Err(stray_character(rest, start)),
            Some(b'.') if rest[..length].contains(['e', 'E']) => "the exponent of a number must be an integer",
            Some(b'.') => "a number has only one decimal point",
            Some(b'_') => "a number is written without `_`",
            _ => return Ok(length),
        };
        let tail = rest[length + 1..].bytes().take_while(u8::is_ascii_digit).count();
        Err(Error::syntax(cause, start..start + length + 1 + tail))
    }

    /// Under `--letters` a name is the longest known one, or else one letter with its subscript.
    fn lettered_name_length(&self, rest: &str) -> usize {
        let Some(letter) = rest.chars().next().filter(|c| c.is_alphabetic()) else { return name_length(rest) };
        let built_in = Function::ALL.iter().flat_map(|function| function.names().iter().copied());
        let given = self.reader.symbols.iter().chain(&self.reader.functions).map(|name| &**name);
        let names = built_in.chain(Constant::ALL.map(Constant::name)).map(|name| -> &str { name }).chain(given);
        let known = names.filter(|name| rest.starts_with(name)).map(str::len).max();
        let after = &rest[letter.len_utf8()..];
        let run = |text: &str, test: fn(char) -> bool| text.find(|c| !test(c)).unwrap_or(text.len());
        let subscript = match after.strip_prefix('_') {
            Some(index) => 1 + run(index, |c| c.is_ascii_digit()).max(run(index, char::is_alphabetic)),
            None => run(after, |c| c.is_ascii_digit()),
        };
        known.unwrap_or(0).max(letter.len_utf8() + subscript)
    }
}

fn stray_character(rest: &str, start: usize) -> Error {
    let character = rest.chars().next().unwrap_or_default();
    let message = match character {
        '[' | ']' | '{' | '}' => format!("unexpected `{character}`: only parentheses group"),
        _ if character.is_ascii_graphic() => format!("unexpected character `{character}`"),
        _ => format!("unexpected character `{}` (U+{:04X})", character.escape_debug(), u32::from(character)),
    };
    Error::syntax(message, start..start + character.len_utf8())
}
