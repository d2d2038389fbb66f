//! The working that an algorithm shows for `--steps`.

use crate::engine::Step;
use crate::expr::Expr;

/// Formulas, each with the words that lead to it. By default nothing is kept.
#[derive(Clone, Debug, Default)]
pub struct Working(Option<Vec<Step>>);

impl From<Vec<Step>> for Working {
    fn from(steps: Vec<Step>) -> Self {
        Self(Some(steps))
    }
}

impl Working {
    pub fn new(is_wanted: bool) -> Self {
        Self(is_wanted.then(Vec::new))
    }

    pub fn is_wanted(&self) -> bool {
        self.0.is_some()
    }

    pub fn note(&mut self, words: impl Into<String>, formula: impl FnOnce() -> Expr) {
        if let Some(lines) = &mut self.0 {
            lines.push(Step::new(formula(), "", &words.into()));
        }
    }

    /// As [`Working::note`], unless the formula is that of the line before.
    pub fn note_change(&mut self, words: &str, formula: impl FnOnce() -> Expr) {
        if let Some(lines) = &mut self.0 {
            let formula = formula();
            lines.extend(lines.last().is_none_or(|last| last.expr != formula).then(|| Step::new(formula, "", words)));
        }
    }

    pub fn into_steps(self) -> Option<Vec<Step>> {
        self.0
    }
}
