//! Extraction for costs that pay for a repeated subterm once.
//!
//! The best choice is NP-hard to find. A greedy pass gives each class the node whose set of classes is cheapest, and a
//! local search then improves on that, or on any other start.

mod greedy;
mod local;
#[cfg(test)]
mod tests;

use smallvec::SmallVec;

use crate::work::Budget;

pub struct Node {
    /// At least 1, so that a cycle never looks free.
    pub cost: u64,
    pub args: SmallVec<[usize; 3]>,
}

/// An e-graph whose first class is its root.
pub struct Dag {
    pub classes: Vec<Vec<Node>>,
    /// Each class after those that it holds, cycles aside.
    pub order: Vec<usize>,
}

/// For each class, which of its nodes is taken.
pub type Picks = Vec<usize>;

/// Cycles can take a few sweeps to settle.
const MOST_SWEEPS: usize = 8;

impl Dag {
    /// What the local search makes of the greedy choice and of `start`, each with this much work. The cheaper is last.
    pub fn cheap_picks(&self, start: Picks, work: u64) -> Vec<Picks> {
        let starts = greedy::picks(self, &Budget::new(work)).into_iter().chain([start]);
        let mut found: Vec<Picks> =
            starts.filter_map(|start| local::improved(self, start, &Budget::new(work))).collect();
        found.sort_by_cached_key(|picks| std::cmp::Reverse(self.uses(picks).map(|uses| self.total(picks, &uses))));
        found.dedup();
        found
    }

    /// How many picked nodes lead to each class, the root counting for itself. None if the picks go round in a circle.
    pub fn uses(&self, picks: &[usize]) -> Option<Vec<u32>> {
        let (mut uses, mut is_open) = (vec![0; picks.len()], vec![false; picks.len()]);
        let mut pending = vec![(0, false)];
        while let Some((class, is_done)) = pending.pop() {
            if is_done {
                is_open[class] = false;
                continue;
            }
            uses[class] += 1;
            if is_open[class] {
                return None;
            } else if uses[class] == 1 {
                is_open[class] = true;
                pending.push((class, true));
                pending.extend(self.classes[class][picks[class]].args.iter().map(|arg| (*arg, false)));
            }
        }
        Some(uses)
    }

    fn total(&self, picks: &[usize], uses: &[u32]) -> u64 {
        (0..picks.len()).filter(|class| uses[*class] > 0).map(|class| self.classes[class][picks[class]].cost).sum()
    }
}
