//! How much work a line gets, and how it is spent.
//!
//! Each number says what another value did to the test set of docs/performance.md: to the total size of the results,
//! which is some 15,100 symbols, and to the work, which is instructions or, for `Max`, time.

use crate::engine::graph::profile::SYMBOL;
use crate::engine::matcher::program::{Action, Rewrite};
use crate::rules::Procedure;
use Thoroughness::{Algebra, Everything, Factoring, Patterns};

/// How hard to look for a smaller form. Effort is counted in work, not time, so results are repeatable.
/// [`Session`](crate::Session) has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Effort {
    /// Only rules that shrink, and the cancelling of common factors.
    Fast,
    /// The balance that suits whole files.
    #[default]
    Normal,
    /// Up to about a second on a formula. Never larger than at normal effort.
    Max,
}

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    /// Whether rules that may make a term larger are tried. If not, cancelling is kept only where it shrinks.
    pub grows: bool,
    /// What is tried on the forms that each phase comes to, in the order of [`Phase`].
    pub thoroughness: [Thoroughness; 3],
    /// How many heavier forms in a row the search may go through.
    pub reach: u32,
    /// How many heavier forms of one class it tries in a pass.
    pub detours: usize,
    /// How much heavier those may be, in hundredths.
    pub slack: u32,
    pub forms_polished: usize,
    pub splits_offered: usize,
    /// A longer sum or product is given up once a rule has shrunk it.
    pub longest_chain_kept: usize,
    /// Rebuilding takes time in step with the graph, so a larger one waits until the end.
    pub largest_eager_rebuild: u64,
    /// A cost wants these forms even where they are heavy.
    pub wants_expansion: bool,
    pub wants_factors: bool,
    /// No cost cares for more than size, so forms that cannot be smaller are not made.
    pub wants_only_size: bool,
    pub base_work: u64,
    pub algebra_work_per_symbol: u64,
    pub work_per_symbol: u64,
}

#[derive(Clone, Copy, Debug)]
pub enum Phase {
    /// The first pass, which follows the lightest forms.
    Descent,
    /// The passes that go through heavier forms.
    Detours,
    /// The search on the new terms that other spellings bring.
    Polish,
}

/// Which of the rules that may make a term larger are tried. Each level has all that the one before has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Thoroughness {
    /// For parts of a term that has been through algebra as a whole. Most of it would only lead back to that term.
    Factoring,
    Patterns,
    /// All, but where only size counts, no factoring of a sum whose terms have nothing to do with each other.
    Algebra,
    Everything,
}

const NORMAL: Plan = Plan {
    grows: true,
    // Algebra in the detours too: no smaller, +6% work; in polishing: no smaller, +15%. No patterns in the detours: +22 symbols, -1%.
    thoroughness: [Algebra, Patterns, Factoring],
    // 0: +55 symbols, -4% work. 2: no smaller, +2%.
    reach: 1,
    // 1 saves under 1% of the work, and misses some identities of exp and cosh.
    detours: 2,
    // 110: +5 symbols, -4% work, and large formulas +1%. 200: -11 symbols, +20%.
    slack: 130,
    // 2: +79 symbols, -12% work. 8: -4 symbols, +2%.
    forms_polished: 4,
    // 2: no smaller, +3% work.
    splits_offered: 1,
    // From 2 to 100, size and work move by under 0.3%. It is there to keep long sums from multiplying.
    longest_chain_kept: 6,
    // 0: +8 symbols, -0.5% work.
    largest_eager_rebuild: 4_000,
    wants_expansion: false,
    wants_factors: false,
    wants_only_size: false,
    // 10,000: no larger, -1% work. So few lines need it that it can be generous.
    base_work: 60_000,
    // 40: +19 symbols, -2% work. 160: no smaller, +1%.
    algebra_work_per_symbol: 80,
    // 100: +2 symbols, -2% work, and large formulas +0.1%.
    work_per_symbol: 400,
};

/// Its results total 16,900 symbols, for 38% of the work.
const FAST: Plan = Plan {
    grows: false,
    reach: 0,
    forms_polished: 0,
    // 2,000: the same work, and large formulas +1%.
    base_work: 20_000,
    // 25: under 1% less work, and large formulas +14%.
    work_per_symbol: 100,
    // 3: +428 symbols, -3% work. 80: -34 symbols, +4%.
    algebra_work_per_symbol: 12,
    ..NORMAL
};

/// For going on from a winner, whose gains lie close by. With no sequels: +65 symbols, -7% work.
pub const SEQUEL: Plan = Plan {
    // 1: no smaller.
    reach: 0,
    // 4: no smaller, +3% work.
    forms_polished: 2,
    // With the two of `NORMAL`: no smaller, +3% work.
    base_work: 20_000,
    work_per_symbol: 100,
    ..NORMAL
};

/// For a winner that only has a number to spare.
pub const RESCALING: Plan = Plan { thoroughness: [Factoring; 3], ..SEQUEL };

/// It takes 62 symbols off the results of `NORMAL`, in some seven times the time.
const WIDE: Plan = Plan {
    // That of `NORMAL`: +18 symbols, -60% time.
    thoroughness: [Everything; 3],
    // 1: +3 symbols, -20% time.
    splits_offered: 2,
    // 200: +13 symbols, -35% time.
    slack: 400,
    // 2,000,000: +3 symbols, -12% time.
    base_work: 7_000_000,
    // With 2, 4, 8 and 800, each in turn, neither size nor time moved. They are for the rare formula that needs them.
    reach: 4,
    detours: 12,
    forms_polished: 24,
    algebra_work_per_symbol: 8_000,
    ..NORMAL
};

impl Effort {
    /// The rounds of saturation. Each goes on from the graph that the last one left.
    pub(in crate::engine) fn plans(self) -> &'static [Plan] {
        match self {
            Self::Fast => &[FAST],
            Self::Normal => &[NORMAL],
            Self::Max => &[NORMAL, WIDE],
        }
    }
}

impl Plan {
    /// The budget of one stage, for an input of this size. Past a few thousand symbols it grows more slowly.
    pub fn work(&self, size: u64) -> u64 {
        self.base_work * if self.wants_expansion || self.wants_factors { 20 } else { 1 }
            + self.work_per_symbol * (size.min(4_000) + size.saturating_sub(4_000) / 8)
    }

    /// With an allowance of two symbols in place of four: +4 symbols, -3% work, and large formulas +1%.
    pub fn heaviest_detour(&self, lightest: u32) -> u32 {
        (lightest / 100).saturating_mul(self.slack).saturating_add(lightest % 100 * self.slack / 100 + 4 * SYMBOL)
    }

    /// Whether a rewrite that may make a term larger is tried.
    pub fn allows(&self, rewrite: &Rewrite, thoroughness: Thoroughness) -> bool {
        use Procedure::{Cancel, Denest, Divide, Factor, Open, Together, Unfold};
        match rewrite.to {
            _ if !self.grows => matches!(rewrite.to, Action::Run(Factor | Together | Cancel | Unfold | Open)),
            Action::Run(Factor | Denest | Open) => true,
            Action::Build(_) | Action::Run(Divide) => thoroughness >= Patterns,
            Action::Run(_) => thoroughness >= Algebra,
        }
    }

    /// The heaviest form that a procedure may add to a class.
    pub fn heaviest_proposal(&self, lightest: u32) -> u32 {
        if self.grows { self.heaviest_polished(lightest) } else { lightest - SYMBOL }
    }

    pub fn algebra_work(&self, weight: u32) -> u64 {
        let allowance = if self.wants_expansion || self.wants_factors { 100 } else { 1 };
        allowance * self.algebra_work_per_symbol * u64::from(weight / SYMBOL + 20)
    }

    /// With a quarter in place of an eighth: -2 symbols, +3% work.
    pub fn heaviest_polished(&self, lightest: u32) -> u32 {
        self.heaviest_detour(lightest).saturating_add(lightest / 8)
    }
}

/// The budget for loading, which the eager rules need only if they loop or the numbers are huge.
pub fn loading_work(size: u64) -> u64 {
    1_000_000 + 600 * size
}
