//! Remembers the answers to recent lines, so that a formula that comes again is worked on once.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::Answer;
use crate::error::Result;

/// Roughly what each of the two generations may hold.
const GENERATION_BYTES: usize = 16 << 20;
/// What an answer takes for itself, and for each byte that it prints as.
const ANSWER_BYTES: usize = 600;
const BYTES_PER_PRINTED: usize = 48;

/// A line that is not met again within a generation is forgotten.
#[derive(Default)]
pub struct Repeats {
    young: FxHashMap<Box<str>, Arc<Slot>>,
    old: FxHashMap<Box<str>, Arc<Slot>>,
    young_bytes: Arc<AtomicUsize>,
}

/// The answer to one text. Whoever comes second waits for the first.
pub struct Slot {
    answer: OnceLock<Result<Answer>>,
    bytes: AtomicUsize,
    /// That of the generation in which it was made.
    total: Arc<AtomicUsize>,
}

impl Repeats {
    pub fn slot(&mut self, line: &str) -> Arc<Slot> {
        if let Some(slot) = self.young.get(line) {
            return slot.clone();
        }
        if self.young_bytes.load(Ordering::Relaxed) > GENERATION_BYTES {
            *self = Self { old: std::mem::take(&mut self.young), ..Self::default() };
        }
        let (text, slot) = self.old.remove_entry(line).unwrap_or_else(|| {
            let slot = Slot { answer: OnceLock::new(), bytes: 0.into(), total: self.young_bytes.clone() };
            (line.into(), Arc::new(slot))
        });
        self.young_bytes.fetch_add(ANSWER_BYTES + line.len() + slot.bytes.load(Ordering::Relaxed), Ordering::Relaxed);
        self.young.insert(text, slot.clone());
        slot
    }
}

impl Slot {
    pub fn answer(&self, ask: impl FnOnce() -> Result<Answer>) -> Result<&Answer> {
        self.answer.get_or_init(ask).as_ref().map_err(Clone::clone)
    }

    /// Notes how long the answer is in print, which tells what it holds.
    pub fn weigh(&self, printed: usize) {
        let bytes = printed.saturating_mul(BYTES_PER_PRINTED);
        if self.bytes.swap(bytes, Ordering::Relaxed) == 0 {
            self.total.fetch_add(bytes, Ordering::Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_that_keeps_coming_outlives_those_that_do_not() {
        let mut repeats = Repeats::default();
        let (often, once) = (repeats.slot("often"), repeats.slot("once"));
        for index in 0..100 {
            repeats.slot(&index.to_string()).weigh(GENERATION_BYTES / BYTES_PER_PRINTED / 10);
            assert!(Arc::ptr_eq(&repeats.slot("often"), &often));
            assert!(repeats.young.len() + repeats.old.len() < 30);
        }
        assert!(!Arc::ptr_eq(&repeats.slot("once"), &once));
    }
}
