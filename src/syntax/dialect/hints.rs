//! Spellings that give away a programming language in a line that is read as plain infix.

use super::{C, Dialect, EXCEL, FORTRAN, MATHEMATICA, MATLAB, PYTHON, SYMPY};
use crate::syntax::build::{excerpt, name_length, number_length};
use crate::syntax::{Note, Reader, indexed};

/// The first such spelling, with the flag that reads it.
pub fn note(line: &str, reader: &Reader) -> Option<Note> {
    let line = line.split('#').next().unwrap_or(line);
    let mut at = 0;
    while let Some(rest) = line.get(at..).filter(|rest| !rest.is_empty()) {
        if matches!(rest.as_bytes(), [b' ' | b')' | b'^', ..] | [b'(' | b'*' | b'/' | b'+' | b'-', b' ' | b'(' | b'0'..=b'9' | b'a'..=b'z', ..])
        {
            at += 1;
            continue;
        }
        let (before, number, name) = (&line[..at], number_length(rest), name_length(rest));
        let found = match (number, name) {
            (0, 0) => sign(before, rest),
            (0, _) => word(before, rest.split_at(name), reader),
            _ => literal(rest.split_at(number)),
        };
        if let Some((length, dialect)) = found {
            let also = if rest[..length].ends_with(')') && name > 0 { " or fortran" } else { "" };
            let message = format!("if `{}` is code, --from {}{also} reads it", excerpt(&rest[..length]), dialect.name);
            return Some(Note { topic: "language", message });
        }
        at += number.max(name).max(rest.chars().next().map_or(1, char::len_utf8));
    }
    None
}

/// The length of a spelling, and its language.
type Found = Option<(usize, &'static Dialect)>;

fn sign(before: &str, rest: &str) -> Found {
    // Two words, or a long one: `7 % n` is a remainder, and `n ! m` a product.
    let is_prose = |text: &str| {
        let mut words = text.split_whitespace().take(2).map(|word| word.bytes().all(|byte| byte.is_ascii_alphabetic()));
        before.ends_with([' ', ';']) && words.all(|is_word| is_word) && text.trim().len() > 3
    };
    match rest.as_bytes() {
        [b'/', b'/' | b'*', ..] => Some((2, &C)),
        [b'+' | b'-' | b'*' | b'/', b'=', ..] => Some((2, &C)),
        [b'(', b'*', ..] => Some((2, &MATHEMATICA)),
        [b'.', b'.', b'.', ..] => Some((3, &MATLAB)),
        [b'%', ..] if before.trim_end().ends_with(';') || is_prose(&rest[1..]) => Some((rest.len(), &MATLAB)),
        [b'!', ..] if is_prose(&rest[1..]) => Some((rest.len(), &FORTRAN)),
        [b'&', after @ ..] if after.trim_ascii().is_empty() => Some((1, &FORTRAN)),
        [b'=', ..] if before.trim().is_empty() => Some((rest.len(), &EXCEL)),
        _ => None,
    }
}

fn word(before: &str, (name, after): (&str, &str), reader: &Reader) -> Found {
    let is_integral = crate::syntax::unknown::is_integral(name) && after.starts_with('(');
    if reader.is_variable(name) || reader.functions.contains(name) || is_integral {
        return None;
    }
    let is_own = |dialect: &Dialect| dialect.library.listed(name).is_some() && !super::is_whittles(name);
    let dialect = match after.as_bytes() {
        [b':', b':', ..] => &C,
        [b' ', ..] if before.trim().is_empty() && name == "function" && after.contains('(') => &MATLAB,
        [b' ', b'a'..=b'z' | b'A'..=b'Z', ..]
            if before.trim().is_empty() && matches!(name, "double" | "float" | "const") =>
        {
            &C
        }
        [b'(', ..] if name.len() > 2 && !super::is_whittles(name) => {
            match [&C, &FORTRAN, &MATLAB, &PYTHON, &SYMPY].into_iter().find(|dialect| is_own(dialect)) {
                Some(dialect) => dialect,
                None => return indexed::round(after).map(|index| (name.len() + index, &MATLAB)),
            }
        }
        // After a number, as in `2x(3)`, it is likelier a product.
        [b'(', ..] if !super::is_whittles(name) && !matches!(name, "f" | "g" | "h" | "e" | "i" | "pi") => {
            let index = indexed::round(after).filter(|_| !before.ends_with(|c: char| c.is_ascii_digit()));
            return index.map(|index| (name.len() + index, &MATLAB));
        }
        // A name in the index may be an argument.
        [b'[', ..] if !super::is_whittles(name) => {
            let index = &after[..indexed::square(after)?];
            let is_argument = index.contains(|c: char| c.is_ascii_alphabetic() && !('i'..='n').contains(&c));
            return is_argument.then_some((name.len() + index.len(), &MATHEMATICA));
        }
        _ if name.starts_with("M_") && C.library.constant(name).is_some() => &C,
        _ => return None,
    };
    Some((name.len(), dialect))
}

fn literal((number, after): (&str, &str)) -> Found {
    let is_real = number.contains(['.', 'e', 'E']);
    let suffix = &after[..name_length(after)];
    let dialect = match after.as_bytes() {
        [b'*', b'^', ..] | [b'`', ..] => &MATHEMATICA,
        [b'd' | b'D', b'0'..=b'9', ..] => &FORTRAN,
        [b'd' | b'D', b'+' | b'-', b'0'..=b'9', ..] if is_real || number == "1" => &FORTRAN,
        [b'_', b'a'..=b'z', ..] => &FORTRAN,
        [b'x' | b'X', digit, ..] if number == "0" && digit.is_ascii_hexdigit() => &C,
        _ if is_real && matches!(suffix, "f" | "F" | "L") => &C,
        _ if matches!(suffix, "j") => &PYTHON,
        _ => return None,
    };
    let whole = number.len() + after.len();
    Some((dialect.number_length(&[number, &after[..after.floor_char_boundary(32)]].concat()).min(whole), dialect))
}
