//! What each rule did, for its author.

use std::time::Duration;

#[derive(Clone, Copy, Debug, Default)]
pub struct RuleStats {
    pub matches: u64,
    /// Spent in matching and applying it, the eager rules that it set off included.
    pub time: Duration,
    /// The results whose derivation has a step by it.
    pub uses: u64,
}

impl std::ops::AddAssign for RuleStats {
    fn add_assign(&mut self, other: Self) {
        self.matches += other.matches;
        self.time += other.time;
        self.uses += other.uses;
    }
}
