//! MATLAB's `G = [a; b]` and `M = reshape([a, b, c, d], [2, 2])`, as one assignment for each element.

use super::Dialect;
use crate::syntax::build::name_length;
use crate::syntax::indexed::parted;

impl Dialect {
    /// `G(1) = a` and so on, numbered down the columns. `code` is `text` without its comments.
    pub(super) fn elements(&self, text: &str, code: &str) -> Option<Vec<String>> {
        let (name, rest) = code.split_at(name_length(code));
        let value = rest.trim_start().strip_prefix('=')?.trim_matches([' ', ';']);
        let (matrix, size) = match value.strip_prefix("reshape(").and_then(|call| call.strip_suffix(')')) {
            Some(arguments) => {
                let matrix = parted(arguments, ',')[0];
                let sides = arguments[matrix.len()..].split([',', '[', ']', ' ']).filter(|side| !side.is_empty());
                let size = sides.map(|side| side.parse().ok()).try_fold(1usize, |all, side| all.checked_mul(side?))?;
                (matrix.trim(), Some(size))
            }
            None => (value, None),
        };
        let inside = matrix.strip_prefix('[')?.strip_suffix(']')?;
        let rows = Vec::from_iter(parted(inside, ';').into_iter().map(|row| parted(row, ',')));
        // A line break would start a row, and an element that uses the matrix would see those before it changed.
        let is_plain = text.lines().rev().skip(1).all(|line| line.contains("..."))
            && !inside.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
            && rows.iter().all(|row| row.len() == rows[0].len() && row.iter().all(|element| is_one(element)))
            && size.is_none_or(|size| size == rows.len() * rows[0].len());
        let elements = (0..rows[0].len()).flat_map(|column| rows.iter().map(move |row| row[column]));
        is_plain.then(|| elements.zip(1..).map(|(element, place)| format!("{name}({place}) = {element}")).collect())
    }
}

/// In a matrix, `a -b` and `a (b)` are two elements.
fn is_one(element: &str) -> bool {
    let mut words = parted(element, ' ');
    words.retain(|word| !word.is_empty());
    let ends_value = |word: &str| word.ends_with(|c: char| c.is_alphanumeric() || "_.)".contains(c));
    let starts_value = |word: &str| word.starts_with('(') || (word.len() > 1 && word.starts_with(['+', '-']));
    !words.is_empty()
        && !element.contains(['\t', '['])
        && !words.windows(2).any(|pair| ends_value(pair[0]) && starts_value(pair[1]))
}
