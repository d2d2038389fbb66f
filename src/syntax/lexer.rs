//! Cuts infix text into tokens.

use std::ops::Range;

use super::build::{self, excerpt, name_length, number_length};
use super::dialect::{MATHEMATICA, Operator};
use super::unknown::NO_INTEGRATION;
use super::{InputNotation, Reader, indexed, latex_lexer, letters, names, yielding};
use crate::error::{Error, Result};
use crate::expr::{Constant, Function, Relation};

/// What may stand before a name in a formula pasted from Python.
const MODULES: [&str; 5] = ["np", "numpy", "math", "sp", "sympy"];

/// The comma of a call is looked for only so far, which keeps many of them from taking quadratic time.
const LONGEST_FIRST_ARGUMENT: usize = 1024;

pub const LIMIT_SPELLING: &str = "a limit is written as in limit(sin(x)/x, x, 0)";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Slash,
    Percent,
    Degree,
    Caret,
    Bang,
    Bar,
    Open,
    Close,
    Comma,
    Relation(Relation),
    Define,
    Superscript,
    End,
    /// Only in a programming language, where every operator is one.
    Operator(Operator),
    // These come only on a line that may have cases.
    Question,
    Colon,
    And,
    Or,
    Not,
    // The rest come only from LaTeX.
    Brace,
    EndBrace,
    /// The left of two brackets that stand for a function, as in `\lfloor x \rfloor`.
    Fence(Function),
    EndFence(Function),
    Fraction,
    Binomial,
    Subscript,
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

    pub fn is_radical(&self) -> bool {
        matches!(self.text, "√" | "∛" | "\\sqrt")
    }

    pub fn quoted(&self) -> String {
        if self.kind == Kind::End { "the end of the line".into() } else { format!("`{}`", excerpt(self.text)) }
    }
}

#[derive(Clone)]
pub struct Lexer<'a> {
    line: &'a str,
    position: usize,
    reader: &'a Reader,
    /// How many calls such as `Sin[x]` are open, and whether the last token was the name of one.
    square_calls: usize,
    before_square_call: bool,
    has_choice: bool,
    names_cases: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(line: &'a str, reader: &'a Reader) -> Self {
        let formula = if reader.notation == InputNotation::Latex { latex_lexer::formula(line) } else { 0..line.len() };
        let code = &line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())];
        // A pattern has `?` too, but no colon.
        let has_choice = memchr::memrchr(b':', code.as_bytes()).is_some_and(|colon| code[..colon].contains('?'));
        let names_cases = memchr::memchr3(b'w', b'W', b'{', code.as_bytes()).is_some()
            && ["iecewise", "IECEWISE", "{cases}"].iter().any(|word| code.contains(word));
        Self {
            line: &line[..formula.end],
            position: formula.start,
            square_calls: 0,
            before_square_call: false,
            reader,
            has_choice,
            names_cases,
        }
    }

    pub fn may_have_cases(&self) -> bool {
        self.has_choice || self.names_cases
    }

    /// The tokens up to the end of the line or the first fault.
    pub fn tokens(mut self) -> impl Iterator<Item = Token<'a>> {
        std::iter::from_fn(move || self.next_token().ok().filter(|token| token.kind != Kind::End))
    }

    pub fn next_token(&mut self) -> Result<Token<'a>> {
        let token = match self.reader.notation {
            InputNotation::Latex => latex_lexer::token(self.line, self.position, self.names_cases)?,
            notation => match notation.dialect() {
                Some(dialect) => dialect.token(self.line, self.position, self.reader)?,
                None => self.text_token()?,
            },
        };
        if self.reader.notation == InputNotation::Text {
            self.before_square_call =
                matches!(token.kind, Kind::Name) && self.starts_square_call(&self.line[token.start..]);
            self.square_calls += usize::from(matches!(token.kind, Kind::Brace));
            self.square_calls -= usize::from(matches!(token.kind, Kind::EndBrace));
        }
        self.position = token.end();
        Ok(token)
    }

    fn text_token(&self) -> Result<Token<'a>> {
        let mut rest = self.line[self.position..].trim_ascii_start();
        if !rest.as_bytes().first().is_some_and(u8::is_ascii_graphic) {
            rest = rest.trim_start_matches(is_space);
        }
        let start = self.line.len() - rest.len();
        let end = Token { kind: Kind::End, text: "", start: self.position };
        let (kind, length) = match rest.as_bytes() {
            [] | [b'#', ..] => return Ok(end),
            [b';', ..] if rest.trim_start_matches(|c| c == ';' || is_space(c)).bytes().take(1).all(|c| c == b'#') => {
                return Ok(end);
            }
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, self.number(rest, start)?),
            [b'?', ..] if self.has_choice => (Kind::Question, 1),
            [b':', ..] if self.has_choice && !rest.starts_with(":=") => (Kind::Colon, 1),
            [b'&', b'&', ..] if self.may_have_cases() => (Kind::And, 2),
            [b'&', ..] if self.may_have_cases() => (Kind::And, 1),
            [b'~', ..] if self.may_have_cases() => (Kind::Not, 1),
            [b'.', b'*', ..] => (Kind::Times, 2),
            [b'.', b'/', ..] => (Kind::Slash, 2),
            [b'.', b'^', ..] => (Kind::Caret, 2),
            [b'[', ..] if self.before_square_call => (Kind::Brace, 1),
            [b']', ..] if self.square_calls > 0 => (Kind::EndBrace, 1),
            _ if self.starts_square_call(rest) => (Kind::Name, name_length(rest)),
            _ => match symbol(rest) {
                Some(symbol) => symbol,
                None => return self.name(rest, start),
            },
        };
        Ok(Token { kind, text: &rest[..length], start })
    }

    fn starts_square_call(&self, text: &str) -> bool {
        if !text.as_bytes().first().is_some_and(u8::is_ascii_uppercase) {
            return false;
        }
        let (name, after) = text.split_at(name_length(text));
        name.len() > 1
            && after.starts_with('[')
            && MATHEMATICA.library.listed(name).is_some()
            && !self.reader.is_variable(name)
    }

    /// The length of the index that follows a name.
    fn index_length(&self, name: &str, after: &str) -> Option<usize> {
        if !after.starts_with('[') && !self.reader.has_round_indices {
            return None;
        }
        let is_function = || build::any_built_in(name).is_some() || self.reader.functions.contains(name);
        let round = || indexed::round(after).filter(|_| self.reader.has_round_indices && !is_function());
        indexed::square(after).or_else(round).filter(|_| !build::is_reserved(name) && !name.starts_with('?'))
    }

    fn name(&self, rest: &'a str, start: usize) -> Result<Token<'a>> {
        let is_member = |member: &&str| member.starts_with(|c: char| c.is_ascii_alphabetic());
        let has_point = rest.as_bytes().get(name_length(rest)) == Some(&b'.');
        let member = MODULES
            .iter()
            .take_while(|_| has_point)
            .find_map(|module| rest.strip_prefix(module)?.strip_prefix('.').filter(is_member));
        let text = member.unwrap_or(rest);
        match if self.reader.letters && member.is_none() { self.lettered_name_length(text) } else { name_length(text) }
        {
            0 => Err(stray_character(rest, start)),
            mut length => {
                while let Some(index) = self.index_length(&text[..length], &text[length..]) {
                    length += index;
                }
                let name = match &text[..length] {
                    // SymPy's names for the constants.
                    "E" if member.is_some() => "e",
                    "I" if member.is_some() => "i",
                    name => name,
                };
                Ok(Token { kind: Kind::Name, text: name, start: start + rest.len() - text.len() })
            }
        }
    }

    /// The length of the number that starts `rest`, unless its neighbours show that something else was meant.
    fn number(&self, rest: &str, start: usize) -> Result<usize> {
        let mut length = number_length(rest);
        // A program that sets the minus sign properly does so in `1e−5` too.
        if let Some(tail) = rest[length..].strip_prefix(['e', 'E']).and_then(|tail| tail.strip_prefix('−'))
            && let digits @ 1.. = tail.bytes().take_while(u8::is_ascii_digit).count()
            && !rest[..length].contains(['e', 'E'])
        {
            length += "e−".len() + digits;
        }
        // In `x.^2.*y` the second point belongs to an operator too.
        let is_elementwise = |text: &str| matches!(text.as_bytes(), [b'.', b'*' | b'/' | b'^', ..]);
        let before = self.line[..start].trim_end_matches([' ', '-']);
        if rest.get(length - 1..).is_some_and(is_elementwise)
            && before.get(before.len().saturating_sub(2)..).is_some_and(is_elementwise)
        {
            return Ok(length - 1);
        }
        let touches_name = self.line[..start].ends_with(|c: char| c.is_alphanumeric() || c == '_');
        let cause = match rest.as_bytes().get(length) {
            _ if touches_name && rest.starts_with('.') => return Err(stray_character(rest, start)),
            Some(b'.') if is_elementwise(&rest[length..]) => return Ok(length),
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
        let starts_word = !self.line[..self.line.len() - rest.len()].ends_with(char::is_alphabetic);
        if starts_word && names::gives_way(&rest[..name_length(rest)]) {
            return name_length(rest);
        }
        // Such a name is whole only where it is called, and `re(x + 1)` may well be a product.
        let (word, after) = rest.split_at(if starts_word { name_length(rest) } else { 0 });
        let is_free = || match yielding::over_variable(word) {
            Some(_) => after.bytes().take(LONGEST_FIRST_ARGUMENT).any(|byte| byte == b','),
            None => yielding::function(word).is_some(),
        };
        if word.len() > 2 && after.starts_with('(') && is_free() {
            return word.len();
        }
        let firm = Function::ALL.iter().filter(|function| !function.entry().yields);
        let built_in = firm.flat_map(|function| function.names().iter().copied());
        let given = self.reader.symbols.iter().chain(&self.reader.functions).map(|name| &**name);
        let names = built_in.chain(Constant::ALL.map(Constant::name)).map(|name| -> &str { name }).chain(given);
        let is_call_in_any_case = |name: &str| {
            let (start, after) = rest.split_at_checked(name.len()).unwrap_or_default();
            start.eq_ignore_ascii_case(name) && after.starts_with('(') && Function::named(name).is_some()
        };
        let known = names.filter(|name| rest.starts_with(name) || is_call_in_any_case(name)).map(str::len).max();
        let after = &rest[letter.len_utf8()..];
        let run = |text: &str, test: fn(char) -> bool| text.find(|c| !test(c)).unwrap_or(text.len());
        let subscript = match after.strip_prefix('_') {
            Some(index) => {
                1 + run(index, |c| c.is_ascii_digit()).max(run(index, |c| c.is_alphabetic() && letters::is_in_name(c)))
            }
            None => run(after, |c| c.is_ascii_digit() || letters::subscript_digit(c).is_some()),
        };
        known.unwrap_or(0).max(letter.len_utf8() + subscript)
    }
}

/// Space, or a character of no width that came along with pasted text.
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{2060}'..='\u{2062}' | '\u{feff}')
}

/// The kind and length of the operator, bracket or sign that starts `rest`.
pub fn symbol(rest: &str) -> Option<(Kind, usize)> {
    let first = rest.chars().next()?;
    let kind = match (first, &rest.as_bytes()[first.len_utf8()..]) {
        ('a'..='z', _) => return None,
        ('*', [b'*', ..]) => return Some((Kind::Caret, 2)),
        (':', [b'=', ..]) => return Some((Kind::Define, 2)),
        ('=', [b'=', ..]) => return Some((Kind::Relation(Relation::Equal), 2)),
        ('!', [b'=', b'=', ..]) => Kind::Bang,
        ('!', [b'=', ..]) => return Some((Kind::Relation(Relation::NotEqual), 2)),
        ('<', [b'=', ..]) => return Some((Kind::Relation(Relation::LessOrEqual), 2)),
        ('>', [b'=', ..]) => return Some((Kind::Relation(Relation::GreaterOrEqual), 2)),
        ('=', _) => Kind::Relation(Relation::Equal),
        ('≠', _) => Kind::Relation(Relation::NotEqual),
        ('<', _) => Kind::Relation(Relation::Less),
        ('≤', _) => Kind::Relation(Relation::LessOrEqual),
        ('>', _) => Kind::Relation(Relation::Greater),
        ('≥', _) => Kind::Relation(Relation::GreaterOrEqual),
        ('+', _) => Kind::Plus,
        ('-' | '−' | '‐' | '‑' | '‒' | '–' | '—', _) => Kind::Minus,
        ('*' | '×' | '·' | '⋅' | '∙' | '•' | '∗', _) => Kind::Times,
        ('/' | '÷' | '∕' | '⁄', _) => Kind::Slash,
        ('%', _) => Kind::Percent,
        ('°', _) => Kind::Degree,
        ('^' | 'ˆ', _) => Kind::Caret,
        ('!', _) => Kind::Bang,
        ('|', _) => Kind::Bar,
        ('(', _) => Kind::Open,
        (')', _) => Kind::Close,
        (',', _) => Kind::Comma,
        ('π' | '∞' | '√' | '∛', _) => Kind::Name,
        _ if first.is_ascii() || letters::lowered(first).is_none() => return None,
        _ => return Some((Kind::Superscript, rest.find(|c| letters::lowered(c).is_none()).unwrap_or(rest.len()))),
    };
    Some((kind, first.len_utf8()))
}

pub fn stray_character(rest: &str, start: usize) -> Error {
    let character = rest.chars().next().unwrap_or_default();
    let message = match character {
        '\\' => "unexpected `\\`: LaTeX is read with --from latex".into(),
        '[' | ']' | '{' | '}' => format!("unexpected `{character}`: only parentheses group"),
        '\'' | '′' => format!("unexpected character `{character}`: a derivative is written diff(f, x) or d/dx(f)"),
        ';' => "unexpected character `;`: the members of a list are joined by commas".into(),
        '∫' => format!("unexpected `∫`: {NO_INTEGRATION}"),
        '∑' => "unexpected `∑`: a sum is written as in sum(k^2, k, 1, 10)".into(),
        '→' => format!("unexpected `→`: {LIMIT_SPELLING}"),
        _ if character.is_ascii_graphic() => format!("unexpected character `{character}`"),
        _ => format!("unexpected character `{}` (U+{:04X})", character.escape_debug(), u32::from(character)),
    };
    Error::syntax(message, start..start + character.len_utf8())
}
