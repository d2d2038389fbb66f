//! Cuts LaTeX into the tokens of infix notation, and a few of its own.

use std::borrow::Cow;
use std::ops::Range;

use super::build::{self, excerpt};
use super::letters;
use super::lexer::{self, Kind, Token};
use super::unknown::NO_INTEGRATION;
use crate::error::{Error, Result};
use crate::expr::{Function, Relation};

/// Commands that only space or size what follows.
const UNSEEN: &str = "left right big Big bigl bigr Bigl Bigr bigg Bigg biggl biggr quad qquad displaystyle textstyle \
                      boxed , ; : ! ( ) [ ]";
/// Commands whose argument is one name.
const FONTS: [&str; 5] = ["operatorname", "mathrm", "mathit", "text", "textrm"];
const DEGREES: [&str; 2] = ["^\\circ", "^{\\circ}"];
const CASES: &str = "{cases}";
/// The end of a name in braces is looked for only so far, which keeps many open braces from taking quadratic time.
const LONGEST_NAME: usize = 256;
/// The longest name of a built-in function.
const LONGEST_FUNCTION: usize = 10;

/// Where the formula is in the line: inside any `$` and `\boxed{}` around all of it, and before a full stop.
pub fn formula(line: &str) -> Range<usize> {
    let mut start = line.trim_start_matches(|c: char| c.is_whitespace() || c == '$');
    start = ["\\[", "\\("].iter().find_map(|open| start.strip_prefix(open)).unwrap_or(start).trim_start();
    let text = without_punctuation(start);
    let text =
        ["\\]", "\\)", "\\\\"].iter().find_map(|close| text.strip_suffix(close)).map_or(text, without_punctuation);
    let offset = line.len() - start.len();
    match text.strip_prefix("\\boxed") {
        Some(boxed) if group_length(boxed, usize::MAX) == Some(boxed.len()) => {
            offset + "\\boxed{".len()..offset + text.len() - 1
        }
        _ => offset..offset + text.len(),
    }
}

fn without_punctuation(text: &str) -> &str {
    let trimmed = text.trim_end_matches(|c: char| c.is_whitespace() || matches!(c, '$' | '.' | ';'));
    // `\;` is a command.
    if trimmed.ends_with('\\') && !trimmed.ends_with("\\\\") { text } else { trimmed }
}

/// The first token of `line` from `position` on. Only cases have rows and columns.
pub fn token(line: &str, mut position: usize, has_cases: bool) -> Result<Token<'_>> {
    loop {
        let is_blank = |c: char| c.is_whitespace() || matches!(c, '$' | '~') || (c == '&' && !has_cases);
        let rest = line[position..].trim_start_matches(is_blank);
        let start = line.len() - rest.len();
        let fault = |message: String, length: usize| Err(Error::syntax(message, start..start + length));
        let (kind, length) = match rest.as_bytes() {
            [] | [b'#', ..] => return Ok(Token { kind: Kind::End, text: "", start: position }),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => match number_length(rest) {
                length if rest[length..].starts_with('.') => {
                    return fault("a number has only one decimal point".into(), length + 1);
                }
                length => (Kind::Number, length),
            },
            [b'{', b',', b'}', ..] => (Kind::Comma, 3),
            // The comma then touches the digits on both sides, as that of `10,080` does.
            [b',', b'\\', b'!', ..] => (Kind::Comma, rest.len() - rest[3..].trim_start().len()),
            [b'{', ..] => (Kind::Brace, 1),
            [b'}', ..] => (Kind::EndBrace, 1),
            [b'[', ..] => (Kind::Open, 1),
            [b']', ..] => (Kind::Close, 1),
            [b'_', ..] => (Kind::Subscript, 1),
            [b'&', ..] => (Kind::Colon, 1),
            [b'^', ..] if let Some(degree) = DEGREES.iter().find(|&sign| rest.starts_with(sign)) => {
                (Kind::Degree, degree.len())
            }
            [b'%', ..] => return Err(lexer::stray_character(rest, start)),
            [b'\\', ..] => {
                let (name, after) = command(rest);
                let length = rest.len() - after.len();
                match name {
                    "left" if after.starts_with('|') => (Kind::Fence(Function::Abs), length + 1),
                    "right" if after.starts_with('|') => (Kind::EndFence(Function::Abs), length + 1),
                    "begin" if after.starts_with(CASES) => (Kind::Fence(Function::Piecewise), length + CASES.len()),
                    "end" if after.starts_with(CASES) => (Kind::EndFence(Function::Piecewise), length + CASES.len()),
                    "\\" if has_cases => (Kind::Comma, length),
                    "land" | "wedge" if has_cases => (Kind::And, length),
                    "lor" | "vee" if has_cases => (Kind::Or, length),
                    "binom" | "dbinom" | "tbinom" => (Kind::Binomial, length),
                    "frac" if is_derivative(after) => return fault("write a derivative as diff(f, x)".into(), length),
                    "int" => return fault(format!("the command \\int is not supported: {NO_INTEGRATION}"), length),
                    _ if is_unseen(name) => {
                        position = start + length;
                        continue;
                    }
                    _ if FONTS.contains(&name) => match group_length(after, LONGEST_NAME) {
                        Some(group) => (Kind::Name, with_subscript(rest, length + group)),
                        None => return fault(format!("\\{name} takes a name in braces"), length),
                    },
                    _ if build::built_in(name).is_some() && name != "gamma" => (Kind::Name, length),
                    _ if name == "infty" || letters::greek(name).is_some() => {
                        (Kind::Name, with_subscript(rest, length))
                    }
                    _ => match operator(name) {
                        Some(kind) => (kind, length),
                        None => return fault(format!("the command \\{} is not supported", excerpt(name)), length),
                    },
                }
            }
            _ => match (lexer::symbol(rest), rest.chars().next().filter(|&c| letters::is_in_name(c))) {
                (Some(symbol), _) => symbol,
                (None, Some(letter)) => {
                    (Kind::Name, function_length(rest).unwrap_or_else(|| with_subscript(rest, letter.len_utf8())))
                }
                (None, None) => return Err(lexer::stray_character(rest, start)),
            },
        };
        return Ok(Token { kind, text: &rest[..length], start });
    }
}

pub fn is_unseen(command: &str) -> bool {
    command == " " || UNSEEN.split(' ').any(|unseen| unseen == command)
}

pub fn operator(command: &str) -> Option<Kind> {
    Some(match command {
        "cdot" | "times" | "ast" => Kind::Times,
        "div" => Kind::Slash,
        "bmod" | "mod" | "%" => Kind::Percent,
        "frac" | "dfrac" | "tfrac" | "cfrac" => Kind::Fraction,
        "{" => Kind::Open,
        "}" => Kind::Close,
        "vert" => Kind::Bar,
        "lvert" => Kind::Fence(Function::Abs),
        "rvert" => Kind::EndFence(Function::Abs),
        "lfloor" => Kind::Fence(Function::Floor),
        "rfloor" => Kind::EndFence(Function::Floor),
        "lceil" => Kind::Fence(Function::Ceil),
        "rceil" => Kind::EndFence(Function::Ceil),
        "le" | "leq" | "leqslant" => Kind::Relation(Relation::LessOrEqual),
        "ge" | "geq" | "geqslant" => Kind::Relation(Relation::GreaterOrEqual),
        "ne" | "neq" => Kind::Relation(Relation::NotEqual),
        "lt" => Kind::Relation(Relation::Less),
        "gt" => Kind::Relation(Relation::Greater),
        "coloneqq" => Kind::Define,
        _ => return None,
    })
}

/// The name of the command that starts `text`, and what follows it.
pub fn command(text: &str) -> (&str, &str) {
    let rest = &text[1..];
    let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    rest.split_at(letters.max(rest.chars().next().map_or(0, char::len_utf8)))
}

/// `4.5e33`, `4.5e-3` and `1e-5` are numbers, but `2e-1` may well be twice `e`, less one.
fn number_length(text: &str) -> usize {
    let number = &text[..build::number_length(text)];
    match number.split_once('e') {
        Some((whole, exponent)) if matches!(exponent.as_bytes(), [b'+' | b'-', b'1'..=b'9', ..]) => {
            if whole == "1" || whole.contains('.') { number.len() } else { whole.len() }
        }
        _ => number.len(),
    }
}

fn is_derivative(fraction: &str) -> bool {
    let below = ["{dy}{d", "{df}{d"].iter().find_map(|start| fraction.strip_prefix(start));
    below.is_some_and(|variable| variable.starts_with(|c: char| c.is_alphabetic() || c == '\\'))
}

/// The length of a function's name that was typed without its backslash.
fn function_length(text: &str) -> Option<usize> {
    let letters = text.bytes().take(LONGEST_FUNCTION).take_while(u8::is_ascii_alphabetic).count();
    (2..=letters)
        .rev()
        .find(|&length| Function::named(&text[..length]).is_some_and(|function| !function.entry().yields))
}

/// The length of the group in braces that starts `text`.
pub fn group_length(text: &str, longest: usize) -> Option<usize> {
    let mut depth = 1;
    let end = text.strip_prefix('{')?.bytes().take(longest).position(|byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    });
    end.map(|end| end + 2)
}

/// The length of a name's first part, together with the subscript after it.
fn with_subscript(text: &str, length: usize) -> usize {
    let Some(subscript) = text[length..].strip_prefix('_') else { return length };
    let unbraced = || match subscript.chars().next()? {
        '\\' => {
            let after = command(subscript).1;
            let font = FONTS.contains(&command(subscript).0);
            Some(subscript.len() - after.len() + group_length(after, LONGEST_NAME).filter(|_| font).unwrap_or(0))
        }
        '0'..='9' => Some(subscript.bytes().take_while(u8::is_ascii_digit).count()),
        letter => letter.is_alphabetic().then_some(letter.len_utf8()),
    };
    group_length(subscript, LONGEST_NAME).or_else(unbraced).map_or(length, |subscript| length + 1 + subscript)
}

/// The name that a token spells: `\alpha_{\mathrm{max}}` is `alpha_max`.
pub fn name(token: &str) -> Cow<'_, str> {
    if !token.contains(['\\', '{']) {
        return token.into();
    }
    let (mut name, mut rest) = (String::new(), token);
    while let Some(character) = rest.chars().next() {
        let (part, after) = if character == '\\' { command(rest) } else { rest.split_at(character.len_utf8()) };
        match part {
            "{" | "}" | " " => {}
            "infty" => name += "inf",
            _ if FONTS.contains(&part) => {}
            _ => name += part,
        }
        rest = after;
    }
    name.into()
}
