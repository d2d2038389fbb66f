//! Remarks on a line that could have been meant another way.

use crate::expr::Function;
use crate::syntax::Note;
use crate::syntax::build::excerpt;

/// Only so many names on a line are suspected of being products.
const MOST_WORDS: usize = 32;

#[derive(Default)]
pub struct Notes {
    notes: Vec<Note>,
    /// A bit for each ASCII letter that is a name by itself.
    lone_letters: u64,
    /// The names that are several ASCII letters.
    words: Vec<String>,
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

    pub fn saw_variable(&mut self, name: &str) {
        match name.as_bytes() {
            bytes if !bytes.iter().all(u8::is_ascii_alphabetic) => {}
            [letter] => self.lone_letters |= bit(*letter),
            _ if self.words.len() < MOST_WORDS => self.words.push(name.into()),
            _ => {}
        }
    }

    pub fn saw_unknown_function(&mut self, name: &str) {
        if !(3..16).contains(&name.len()) || self.has("near miss") {
            return;
        }
        let lower = name.to_ascii_lowercase();
        let known = Function::ALL.iter().flat_map(|function| function.names());
        let near = known.filter(|known| known.len() > 2 && known.len().abs_diff(name.len()) <= 1);
        let near = near.filter(|known| strsim::osa_distance(known, &lower) == 1);
        // Of several, the one that has the same letters, as `sin` for `sni`, or else the first.
        if let Some(meant) = near.min_by_key(|known| lower.chars().filter(|&c| !known.contains(c)).count()) {
            self.add("near miss", || format!("`{name}` is an unknown function; did you mean `{meant}`?"));
        }
    }

    pub fn finish(mut self) -> Vec<Note> {
        for word in std::mem::take(&mut self.words) {
            let (stem, last) = word.split_at(word.len() - 1);
            if matches!(last, "x" | "y" | "z") && Function::named(stem).is_some() {
                self.add("near miss", || format!("`{word}` is read as one name; did you mean {stem}({last})?"));
            } else if word.bytes().all(|letter| self.lone_letters & bit(letter) != 0) {
                let word = excerpt(&word);
                self.add("letters", || format!("`{word}` is read as one name; with --letters it is a product"));
            }
        }
        self.notes
    }
}

fn bit(letter: u8) -> u64 {
    1 << (letter - b'A')
}
