//! How much work a line gets, and how it is spent.

use crate::engine::graph::profile::SYMBOL;
use crate::engine::matcher::program::{Action, Rewrite, Stage};
use crate::rules::Procedure;

/// How hard to look for a smaller form. Effort is counted in work, not time, so results are repeatable.
/// [`Session`](crate::Session) has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Effort {
    /// Only rules that shrink.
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
    pub base_work: u64,
    pub algebra_work_per_symbol: u64,
    pub work_per_symbol: u64,
}

const NORMAL: Plan = Plan {
    grows: true,
    reach: 1,
    detours: 2,
    slack: 130,
    forms_polished: 4,
    splits_offered: 2,
    longest_chain_kept: 6,
    largest_eager_rebuild: 4_000,
    wants_expansion: false,
    wants_factors: false,
    base_work: 60_000,
    algebra_work_per_symbol: 80,
    work_per_symbol: 400,
};
const FAST: Plan = Plan {
    grows: false,
    reach: 0,
    forms_polished: 0,
    base_work: 20_000,
    work_per_symbol: 100,
    algebra_work_per_symbol: 12,
    ..NORMAL
};
/// For going on from a winner, whose gains lie close by.
pub const SEQUEL: Plan = Plan { reach: 0, forms_polished: 2, ..NORMAL };
const WIDE: Plan = Plan {
    reach: 2,
    detours: 4,
    slack: 200,
    forms_polished: 8,
    base_work: 2_000_000,
    algebra_work_per_symbol: 800,
    ..NORMAL
};
const WIDEST: Plan = Plan {
    reach: 4,
    detours: 12,
    slack: 400,
    forms_polished: 24,
    base_work: 7_000_000,
    algebra_work_per_symbol: 8_000,
    ..NORMAL
};

impl Effort {
    /// The rounds of saturation. Each goes on from the graph that the last one left.
    pub(in crate::engine) fn plans(self) -> &'static [Plan] {
        match self {
            Self::Fast => &[FAST],
            Self::Normal => &[NORMAL],
            Self::Max => &[NORMAL, WIDE, WIDEST],
        }
    }
}

impl Plan {
    /// The budget of one stage, for an input of this size. Past a few thousand symbols it grows more slowly.
    pub fn work(&self, size: u64) -> u64 {
        self.base_work * if self.wants_expansion || self.wants_factors { 20 } else { 1 }
            + self.work_per_symbol * (size.min(4_000) + size.saturating_sub(4_000) / 8)
    }

    pub fn heaviest_detour(&self, lightest: u32) -> u32 {
        (lightest / 100).saturating_mul(self.slack).saturating_add(lightest % 100 * self.slack / 100 + 4 * SYMBOL)
    }

    pub fn allows(&self, rewrite: &Rewrite) -> bool {
        use Procedure::{Cancel, Factor, Open, Together, Unfold};
        self.grows
            || rewrite.stage != Stage::Grow
            || matches!(rewrite.to, Action::Run(Factor | Together | Cancel | Unfold | Open))
    }

    /// The heaviest form that a procedure may add to a class.
    pub fn heaviest_proposal(&self, lightest: u32) -> u32 {
        if self.grows { self.heaviest_polished(lightest) } else { lightest - SYMBOL }
    }

    pub fn algebra_work(&self, weight: u32) -> u64 {
        let allowance = if self.wants_expansion || self.wants_factors { 100 } else { 1 };
        allowance * self.algebra_work_per_symbol * u64::from(weight / SYMBOL + 20)
    }

    pub fn heaviest_polished(&self, lightest: u32) -> u32 {
        self.heaviest_detour(lightest).saturating_add(lightest / 4)
    }
}

/// The budget for loading, which the eager rules need only if they loop or the numbers are huge.
pub fn loading_work(size: u64) -> u64 {
    1_000_000 + 600 * size
}
