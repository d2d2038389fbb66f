//! The page's controls, which stand in for the command line's flags in every message.

use clap::ValueEnum;

use crate::error::Result;
use crate::session::Takes;
use crate::{Effort, Error, InputNotation, Operation};

/// Each flag that has a control, the control's label, and what an operation must take for the page to offer it.
const CONTROLS: [(&str, &str, Option<Takes>); 11] = [
    ("for", "For", Some(Takes::Variables)),
    ("at", "At", Some(Takes::Values)),
    ("from", "Input", None),
    ("letters", "Letters", None),
    ("complex", "Complex", None),
    ("assume", "Assume", None),
    ("cost", "Cost", None),
    ("effort", "Effort", None),
    ("digits", "Digits", None),
    ("symbols", "Symbols", None),
    ("log10", "Base 10", None),
];

/// The names that a field takes.
pub fn choices<T: ValueEnum>() -> Vec<String> {
    T::value_variants().iter().filter_map(T::to_possible_value).map(|value| value.get_name().into()).collect()
}

pub fn chosen<T: ValueEnum>(field: &str, name: &Option<String>) -> Result<Option<T>> {
    let unknown = |_| Error::unsupported(format!("{field}: expected one of {}", choices::<T>().join(", ")));
    name.as_deref().map(|name| T::from_str(name, true).map_err(unknown)).transpose()
}

/// The message with `--letters` as “Letters” and `--from latex` as “Input: latex”, which the page makes into buttons.
/// Advice after a semicolon is dropped if the page has no control to follow it with.
pub fn without_flags(message: &str, operation: Operation) -> String {
    let (mut written, mut rest) = (String::new(), message);
    while let Some(start) = next_flag(message, rest) {
        written += &rest[..start];
        let (flag, after) = split_word(&rest[start + "--".len()..], |c| c.is_ascii_alphanumeric() || c == '-');
        let (value, after) = split_value(flag, &written, after);
        let is_offered = |needs: Option<Takes>| needs.is_none_or(|what| operation.takes(what));
        rest = after;
        match (CONTROLS.iter().find(|(name, _, needs)| *name == flag && is_offered(*needs)), written.rfind("; ")) {
            (Some((_, label, _)), _) if value.is_empty() => written += &format!("“{label}”"),
            (Some((_, label, _)), _) => written += &format!("“{label}: {value}”"),
            (None, Some(advice)) => {
                written.truncate(advice);
                rest = rest.find("; ").map_or("", |end| &rest[end..]);
            }
            (None, None) => written += "an option of the command line",
        }
    }
    written + rest
}

/// Where a flag starts in `rest`, which ends the message. What stands between backticks was typed, and is no flag.
fn next_flag(message: &str, rest: &str) -> Option<usize> {
    rest.match_indices("--").map(|(at, _)| at).find(|at| {
        let (before, after) = message.split_at(message.len() - rest.len() + at);
        let starts_word = before.is_empty() || before.ends_with([' ', '(']);
        let is_quoted = before.matches('`').count() % 2 == 1 && after.contains('`');
        starts_word && !is_quoted && split_word(&after[2..], |c| c.is_ascii_lowercase()).0.len() > 1
    })
}

/// The word after a flag, if it is the flag's value, and what follows. A placeholder such as `N` is no value to show.
fn split_value<'a>(flag: &str, before: &str, text: &'a str) -> (&'a str, &'a str) {
    let (word, after) = split_word(text.strip_prefix(' ').unwrap_or(""), |c| !" ,;".contains(c));
    let is_value = match flag {
        _ if word.is_empty() => false,
        "from" => InputNotation::from_str(word, false).is_ok(),
        "effort" => Effort::from_str(word, false).is_ok(),
        "symbols" => before.split([' ', '`']).any(|named| named == word),
        _ if word.bytes().all(|byte| byte.is_ascii_uppercase()) => return ("", after),
        _ => word.contains('=') || word.bytes().all(|byte| byte.is_ascii_digit()),
    };
    if is_value { (word, after) } else { ("", text) }
}

fn split_word(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}

#[cfg(test)]
mod tests {
    use super::{CONTROLS, Operation, without_flags};

    #[test]
    fn a_flag_becomes_its_control_or_goes() {
        let rows = [
            ("with --letters it is a product", "with “Letters” it is a product"),
            ("LaTeX is read with --from latex", "LaTeX is read with “Input: latex”"),
            (
                "`e` is a constant; --symbols e makes it a variable",
                "`e` is a constant; “Symbols: e” makes it a variable",
            ),
            ("--symbols makes the name an array", "“Symbols” makes the name an array"),
            ("kept exact; --digits N rounds them", "kept exact; “Digits” rounds them"),
            ("too much work; --effort max allows more", "too much work; “Effort: max” allows more"),
            ("choose one, with --for", "choose one, with “For”"),
            ("x has no value; give it one with --at x=...", "x has no value"),
            ("too big; --new-flag 3 helps; or use --assume", "too big; or use “Assume”"),
            ("this needs --new-flag", "this needs an option of the command line"),
            ("`1 --from` and a--bc and --x stay", "`1 --from` and a--bc and --x stay"),
        ];
        for (message, shown) in rows {
            assert_eq!(without_flags(message, Operation::Solve), shown);
        }
    }

    #[test]
    fn the_page_has_every_control() {
        for (flag, label, _) in CONTROLS {
            let is_its_line = |line: &str| line.contains(&format!("name=\"{flag}\"")) && line.contains(label);
            assert!(include_str!("assets/index.html").lines().any(is_its_line), "{flag}");
        }
    }
}
