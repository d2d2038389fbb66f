//! What may end a line: `for x`, which names the variables to work on, and `at x = 2`, which gives values.

use super::dialect::Scanner;
use super::{InputNotation, Reader, names_in};
use crate::expr::Name;

const WORDS: [&str; 2] = [" for ", " at "];

pub struct Clauses<'a> {
    /// The start of the line.
    pub formula: &'a str,
    pub variables: Vec<Name>,
    /// As in `x = 2, y = 3`.
    pub values: Option<&'a str>,
}

/// A quick test that most lines fail.
pub fn may_have_clauses(line: &str) -> bool {
    WORDS.iter().any(|word| line.contains(word))
}

impl Reader {
    /// The line's clauses, if it clearly has any. Otherwise `for` and `at` are variables.
    pub fn clauses<'a>(&self, line: &'a str) -> Option<Clauses<'a>> {
        let scanner = self.notation.dialect().map(|dialect| Scanner::of(dialect, line));
        let marks: &[char] = if self.notation == InputNotation::Sexp { &['#', ';'] } else { &['#'] };
        let code = scanner.as_ref().map_or(line, Scanner::code).split(marks).next()?;
        let mut code = code.trim_end_matches(|c: char| c == ';' || c.is_whitespace());
        let mut clauses = Clauses { formula: line, variables: Vec::new(), values: None };
        while let Some((start, word)) = self.last_word(code) {
            let tail = line.get(start + word.len()..code.len())?;
            let (head, is_valued) = tail.split_once('=').map_or((tail, false), |(name, _)| (name, true));
            match names_in(head) {
                Some(names) if is_valued && names.len() == 1 && clauses.values.is_none() => clauses.values = Some(tail),
                Some(names) if !is_valued && word == WORDS[0] && clauses.variables.is_empty() => {
                    clauses.variables = names
                }
                _ => break,
            }
            (code, clauses.formula) = (&code[..start], line.get(..start)?);
        }
        (clauses.formula.len() < line.len()).then_some(clauses)
    }

    /// The last of the words, if it follows a whole formula and is no variable.
    fn last_word(&self, code: &str) -> Option<(usize, &'static str)> {
        let (start, word) = WORDS.into_iter().filter_map(|word| Some((code.rfind(word)?, word))).max()?;
        let before = code[..start].trim_end();
        let is_in_brackets = before.matches(['(', '[', '{']).count() > before.matches([')', ']', '}']).count();
        let wants_more = before.ends_with(|c| "+-*/^=<>,:;×·÷−".contains(c)) && self.notation != InputNotation::Rpn;
        let is_variable = self.is_variable(word.trim())
            || before.split(|c: char| !c.is_alphabetic() && c != '_').any(|other| other == word.trim());
        (!(before.is_empty() || is_in_brackets || wants_more || is_variable)).then_some((start, word))
    }
}
