//! Remarks on a line that could have been meant another way.

use crate::expr::Function;
use crate::syntax::words::{self, Surroundings, Word};
use crate::syntax::{Note, unknown};

/// Only so many names on a line are suspected of being products.
const MOST_WORDS: usize = 32;

#[derive(Default)]
pub struct Notes {
    notes: Vec<Note>,
    /// A bit for each ASCII letter that is a name by itself.
    lone_letters: u64,
    words: Vec<Word>,
}

impl Notes {
    /// Only the first on a topic is kept.
    pub fn add(&mut self, topic: &'static str, message: impl FnOnce() -> String) {
        if !self.has(topic) {
            self.notes.push(Note { topic, message: message() });
        }
    }

    fn has(&self, topic: &str) -> bool {
        self.notes.iter().any(|note| note.topic == topic)
    }

    pub fn saw_letter(&mut self, letter: u8) {
        self.lone_letters |= bit(letter);
    }

    pub fn saw_word(&mut self, name: &str, word: impl FnOnce(String) -> Word) {
        // A name such as `x0` is a letter with an index.
        let has_letters = name.bytes().filter(u8::is_ascii_alphabetic).nth(1).is_some();
        if has_letters && self.words.len() < MOST_WORDS && name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            self.words.push(word(name.into()));
        }
    }

    /// A reading tells of the first that is like a built-in one. Only a session knows that any other has no meaning.
    pub fn saw_unknown_function(&mut self, name: &str) {
        if !self.has(unknown::TOPIC) && unknown::advice(name).is_some() {
            self.notes.push(unknown::note(name));
        }
    }

    pub fn finish(mut self, line: &str) -> Vec<Note> {
        let (words, lone_letters) = (std::mem::take(&mut self.words), self.lone_letters);
        if words.is_empty() {
            return self.notes;
        }
        let around = Surroundings {
            words: &words,
            is_lone_letter: &|letter| lone_letters & bit(letter) != 0,
            writes_times: line.split("**").any(|part| part.contains(['*', '·', '×'])),
        };
        for word @ Word { text, is_called, .. } in &words {
            let (stem, last) = text.split_at(text.len() - 1);
            if !is_called
                && matches!(last, "x" | "y" | "z")
                && Function::named(stem).is_some_and(|it| !it.entry().yields)
            {
                let advice = "--letters reads it so";
                self.add("near miss", || {
                    format!("`{text}` is read as one name; did you mean {stem}({last})? {advice}")
                });
            } else if !self.has("letters") && word.is_like_product(&around) {
                // `xsin(x)` is no slip for `asin(x)`.
                self.notes.retain(|note| !note.message.starts_with(&format!("`{text}`")));
                self.notes.push(words::note(text));
            }
        }
        self.notes
    }
}

fn bit(character: u8) -> u64 {
    if character.is_ascii_alphabetic() { 1 << (character - b'A') } else { 0 }
}
