//! Indexed variables: `x[0]`, `X[:,0]`, `q(1)`, `body.mass`. Each is one variable, named as it is typed, less spaces.

use super::build::name_length;
use crate::expr::Name;

/// The end of an index is looked for only so far, which keeps many open brackets from taking quadratic time.
const LONGEST_INDEX: usize = 128;

/// The array and all that follows it, as `X` and `[:,0]`, if this is the name of an indexed variable.
pub fn indexed(name: &str) -> Option<(&str, &str)> {
    let (array, index) = name.split_at(name_length(name));
    let mut rest = index;
    while let Some(length) = square(rest).or_else(|| round(rest)).or_else(|| member(rest)) {
        rest = &rest[length..];
    }
    (!array.is_empty() && !array.starts_with('?') && !index.is_empty() && rest.is_empty()).then_some((array, index))
}

/// The length of the index like `[0]`, `[:, 0]` or `[i + 1]` that starts `text`.
pub fn square(text: &str) -> Option<usize> {
    let mut depth = 1;
    let end = text.strip_prefix('[')?.bytes().take(LONGEST_INDEX).position(|byte| {
        depth += i32::from(byte == b'[') - i32::from(byte == b']');
        depth == 0
    })?;
    let inside = &text[1..=end];
    let is_plain = inside.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_:,+-* []".contains(&byte));
    let has_effect = ["++", "--"].iter().any(|step| without_spaces(inside).contains(step));
    (is_plain && !has_effect && !inside.trim().is_empty() && !parts_words(inside)).then_some(end + 2)
}

/// The length of the index like `(1)` or `(2, :)` that starts `text`. With a name in it, it might be an argument.
pub fn round(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('(')?;
    let end = inside.bytes().take(LONGEST_INDEX).position(|byte| byte == b')')?;
    let is_place = |place: &str| {
        let place = place.trim_matches(' ');
        !place.is_empty() && place.bytes().all(|byte| byte.is_ascii_digit() || byte == b':')
    };
    inside[..end].split(',').all(is_place).then_some(end + 2)
}

/// The length of the `.mass` or `->mass` that starts `text`.
pub fn member(text: &str) -> Option<usize> {
    let name = text.strip_prefix('.').or_else(|| text.strip_prefix("->"))?;
    let length = name.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    (length > 0 && !name.as_bytes()[0].is_ascii_digit()).then_some(text.len() - name.len() + length)
}

/// The names in a list such as `x, X[:, 0]`, if it holds nothing else.
pub fn names_in(list: &str) -> Option<Vec<Name>> {
    let name = |text: &str| {
        let name = if indexed(text).is_some() { without_spaces(text) } else { text.into() };
        super::is_name(&name).then(|| name.into())
    };
    parted(list, ',').into_iter().map(str::trim).map(name).collect()
}

/// The pieces between the marks that stand outside all brackets.
pub fn parted(text: &str, mark: char) -> Vec<&str> {
    let mut depth = 0;
    let parts = text.split(|c: char| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        c == mark && depth == 0
    });
    parts.collect()
}

pub fn without_spaces(name: &str) -> String {
    name.replace(' ', "")
}

/// Whether leaving out the spaces would run two words together.
fn parts_words(index: &str) -> bool {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let words = || index.split_whitespace();
    words().zip(words().skip(1)).any(|(left, right)| left.ends_with(is_word) && right.starts_with(is_word))
}

/// Whether two names that differ may be one element, as `x[i]` and `x[1]` may, or `x[0 + 1]` and `x[1]`.
pub fn may_coincide(name: &str, other: &str) -> bool {
    let is_plain = |index: &str| {
        let places = index.split('.').next().unwrap_or_default().split(['[', ']', '(', ')', ',']);
        let is_number = |place: &str| place.parse::<u64>().is_ok_and(|number| number.to_string() == place);
        index.starts_with("->") || places.filter(|place| !place.is_empty()).all(is_number)
    };
    let same_array = indexed(name).zip(indexed(other)).filter(|(a, b)| a.0 == b.0 && a.1 != b.1);
    same_array.is_some_and(|((_, a), (_, b))| !is_plain(a) || !is_plain(b))
}
