//! The working that an algorithm shows for `--steps`.

use crate::expr::Expr;

/// Formulas, each with the words that lead to it. By default nothing is kept.
#[derive(Default)]
pub struct Working(Option<Vec<(Expr, String)>>);

impl Working {
    pub fn new(is_wanted: bool) -> Self {
        Self(is_wanted.then(Vec::new))
    }

    pub fn is_wanted(&self) -> bool {
        self.0.is_some()
    }

    pub fn note(&mut self, words: impl Into<String>, formula: impl FnOnce() -> Expr) {
        if let Some(lines) = &mut self.0 {
            lines.push((formula(), words.into()));
        }
    }

    pub fn into_lines(self) -> Option<Vec<(Expr, String)>> {
        self.0
    }
}
