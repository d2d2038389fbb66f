//! Tells formulas and assignments from the other statements of a program. All here works on a scanner's code.

use std::ops::Range;

use super::{Dialect, Operator};
use crate::expr::{Expr, Op};
use crate::syntax::build::{name_length, number_length};

impl Dialect {
    /// Each position outside all brackets where an operator, or else a character, starts, with that operator.
    fn outside_brackets<'c>(&'c self, code: &'c str) -> impl Iterator<Item = (usize, Option<Operator>)> + 'c {
        let (mut depth, mut taken) = (0_usize, 0);
        code.char_indices().filter_map(move |(at, character)| {
            let step = isize::from("([{".contains(character)) - isize::from(")]}".contains(character));
            depth = depth.saturating_add_signed(step);
            if depth > 0 || at < taken || !character.is_ascii_punctuation() {
                return None;
            }
            let operator = self.operator(&code[at..]);
            taken = at + operator.map_or(0, |(_, length)| length);
            Some((at, operator.map(|(operator, _)| operator)))
        })
    }

    /// Where the `=` of an assignment is.
    pub(super) fn assignment(&self, code: &str) -> Option<usize> {
        self.outside_brackets(code).find(|(_, operator)| *operator == Some(Operator::Assign)).map(|(at, _)| at)
    }

    /// The statements that `;` parts, or a comma between assignments. Together they are all of the code.
    pub fn statements(&self, code: &str) -> Vec<Range<usize>> {
        let last = code.trim_end_matches(|c: char| c == ';' || c.is_whitespace()).len();
        let (mut statements, mut start) = (Vec::new(), 0);
        let (last_sign, mut assigns) = (code.rfind('=').unwrap_or(0), false);
        for (at, operator) in self.outside_brackets(&code[..last]) {
            assigns |= operator == Some(Operator::Assign);
            let is_comma = self.has_matrices && assigns && at < last_sign && code[at..].starts_with(',');
            if operator.is_none() && (is_comma || code[at..].starts_with(';')) {
                if self.is_keyword_statement(&code[start..at]) {
                    break;
                }
                statements.push(start..at + 1);
                (start, assigns) = (at + 1, false);
            }
        }
        statements.push(start..code.len());
        statements
    }

    /// The word or sign that starts the code after any label, as keywords are listed, and what follows it.
    pub(super) fn first_word<'c>(&self, code: &'c str) -> (String, &'c str) {
        let code = &code[self.label_length(code)..].trim_start();
        let sign = code.chars().next().map_or(0, char::len_utf8);
        let (word, after) = code.split_at(name_length(code).max(sign));
        (if self.ignores_case { word.to_ascii_lowercase() } else { word.into() }, after)
    }

    /// Of the number before a Fortran statement.
    fn label_length(&self, code: &str) -> usize {
        let after = code.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
        let is_label = after.starts_with(' ') && after.trim_start().starts_with(char::is_alphabetic);
        if self.layout.flow == super::Flow::Columns && is_label { code.len() - after.len() } else { 0 }
    }

    /// Not every language reserves its keywords: `data(1) = 2` is an assignment.
    pub fn is_keyword_statement(&self, code: &str) -> bool {
        let (word, after) = self.first_word(code);
        let after = after.trim_start();
        let is_target = || {
            let index =
                self.outside_brackets(after).next().filter(|_| after.starts_with('(')).map_or(0, |(at, _)| at + 1);
            self.assignment(after).is_some_and(|at| after.get(index..at).is_some_and(|gap| gap.trim().is_empty()))
        };
        self.layout.keywords.has(&word) && !is_target()
    }

    /// Whether the code is a statement that is no assignment. `read` tries it as a formula.
    pub fn is_other_statement(&self, code: &str, read: impl FnOnce() -> Option<Expr>) -> bool {
        let code = code.trim();
        if self.layout.keywords.0.is_empty() {
            return false;
        }
        if self.is_keyword_statement(code) || (self.has_casts() && code.ends_with('{')) {
            return true;
        }
        if let Some(at) = self.assignment(code) {
            let value = self.library.unqualified(code[at + 1..].trim_start());
            // `sym(1)/3` is a number.
            let (call, argument) = value.split_at(name_length(value));
            let declares = self.layout.declarers.has(call) && argument.get(1..).is_none_or(|it| number_length(it) == 0);
            return declares || value.starts_with(['"', '\'']);
        }
        let (word, after) = self.first_word(code);
        let is_method = self.library.unqualified(code) == code && crate::syntax::indexed::member(after).is_some();
        let may_be_statement = self.is_integer_type(&word).is_some()
            || matches!(&*word, "static" | "inline" | "const")
            || (is_method && self.has_members)
            || code.ends_with(';')
            || code.ends_with("()")
            || code.contains("(\"")
            || code.contains("('");
        may_be_statement && read().is_none_or(|formula| matches!(formula.op(), Op::Apply(_) | Op::Variable(_)))
    }

    /// How much of a formula's start says nothing of its value: a label, a type, or a spreadsheet's `=`.
    pub fn lead_length(&self, code: &str) -> usize {
        let mut rest = code[self.label_length(code)..].trim_start();
        match self.assignment(code) {
            _ if self.has_cells => rest = rest.strip_prefix('=').unwrap_or(rest),
            Some(_) if self.has_casts() => loop {
                let after = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || c == ':');
                if after.len() == rest.len() || !after.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '_')
                {
                    break;
                }
                rest = after.trim_start();
            },
            Some(at) if self.is_integer_type(&self.first_word(code).0).is_some() => {
                rest = code[..at].rfind("::").map_or(rest, |colons| &code[colons + 2..]);
            }
            _ => {}
        }
        code.len() - rest.len()
    }
}
