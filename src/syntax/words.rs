//! Names such as `xy` and `xlnx`, which were likely meant as products. `mass`, `alpha`, `dx` and `x0` were not.

use super::build::excerpt;
use super::{Note, letters};
use crate::expr::{Expr, Name};

const UNKNOWNS: &[u8] = b"xyz";
/// The functions that people run together with their neighbours. The longer of two comes first.
const RUN_IN: [&str; 16] = [
    "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh", "sqrt", "sin", "cos", "tan", "cot", "sec", "csc", "exp",
    "log", "ln",
];

/// A name of several ASCII letters and digits, with what stands beside it.
pub struct Word {
    pub text: String,
    /// As in `3xy`.
    pub touches_number: bool,
    pub is_raised: bool,
    pub is_called: bool,
}

/// What the rest of a line tells of its words.
pub struct Surroundings<'a> {
    pub words: &'a [Word],
    pub is_lone_letter: &'a dyn Fn(u8) -> bool,
    /// Someone who writes `*` once is unlikely to leave it out between letters.
    pub writes_times: bool,
}

impl Word {
    pub fn is_like_product(&self, around: &Surroundings) -> bool {
        let (text, is_lone) = (self.text.as_bytes(), around.is_lone_letter);
        if letters::greek(&self.text).is_some() {
            return false;
        }
        if self.holds_function() || text.iter().all(|&letter| is_lone(letter)) {
            return true;
        }
        // A differential, or a component of a velocity.
        if !is_unspoken(&self.text) || matches!(text, [b'd', _] | [b'v', b'x'..=b'z']) {
            return false;
        }
        let is_textbook = text.is_sorted() && text.iter().all(|letter| b"abcxyz".contains(letter));
        let is_shared = |letter: &u8| {
            let has_it = |other: &Word| other.text.len() == 2 && other.text.as_bytes().contains(letter);
            is_lone(*letter) || around.words.iter().any(|other| other.text != self.text && has_it(other))
        };
        let is_small_pair = text.len() == 2 && text.iter().all(u8::is_ascii_lowercase);
        self.touches_number
            || is_textbook
            || text.iter().all(|letter| UNKNOWNS.contains(letter))
            || matches!(text, [b'k' | b'm', b'x'])
            || (self.is_raised && text.ends_with(b"e") && self.text != "Re")
            || (is_small_pair
                && !around.writes_times
                && !self.is_called
                && (self.is_raised || text.iter().any(is_shared)))
    }

    /// `xlnx`, `sinxcosx`, `sin2x`, `pir`, and `xsin` before a bracket.
    fn holds_function(&self) -> bool {
        if matches!(self.text.as_bytes(), [b'p', b'i', b'r' | b'x'..=b'z'] | [b'x'..=b'z', b'p', b'i']) {
            return true;
        }
        let (mut rest, mut functions, mut has_argument) = (&*self.text, 0, false);
        while let Some(&first) = rest.as_bytes().first() {
            if let Some(after) = RUN_IN.iter().find_map(|function| rest.strip_prefix(function)) {
                (rest, functions, has_argument) = (after, functions + 1, false);
                continue;
            }
            let is_coefficient = rest.len() == self.text.len() && first.is_ascii_alphabetic();
            has_argument = UNKNOWNS.contains(&first);
            if !(has_argument || is_coefficient || first.is_ascii_digit()) {
                return false;
            }
            rest = &rest[1..];
        }
        let ends_in_function = RUN_IN.iter().any(|function| self.text.ends_with(function));
        functions > 0 && (has_argument || (self.is_called && ends_in_function))
    }
}

/// Whether these are a few letters that make no word, as `mc`, `mgh` and `nRT` do not.
fn is_unspoken(name: &str) -> bool {
    let is_few = (2..=4).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphabetic());
    let has_vowel = |letters: &str| letters.contains(['a', 'e', 'i', 'o', 'u']);
    is_few && (name.len() == 2 || !has_vowel(name.strip_prefix('a').unwrap_or(name).trim_end_matches("ye")))
}

pub fn note(word: &str) -> Note {
    Note {
        topic: "letters",
        message: format!("`{}` is read as one name; with --letters it is a product", excerpt(word)),
    }
}

/// The note for a line that has a name of a few letters that make no word.
pub fn run_together(line: &Expr) -> Option<Note> {
    line.variables().iter().find(|name| is_unspoken(name) && letters::greek(name).is_none()).map(|word| note(word))
}

/// The note for a line that lacks one of these variables, but has a name that it may be a letter of.
pub fn hiding_variable<'n>(line: &Expr, wanted: impl IntoIterator<Item = &'n Name>) -> Option<Note> {
    let mut wanted = wanted.into_iter().filter(|name| name.len() == 1).peekable();
    wanted.peek()?;
    let names = line.variables();
    let words = names.iter().filter(|name| (name.len() == 3 || is_unspoken(name)) && letters::greek(name).is_none());
    let words = Vec::from_iter(words.filter(|name| name.bytes().all(|byte| byte.is_ascii_alphabetic())));
    let mut missing = wanted.filter(|&name| !names.contains(name));
    missing.find_map(|letter| words.iter().find(|word| word.contains(&**letter))).map(|word| note(word))
}
