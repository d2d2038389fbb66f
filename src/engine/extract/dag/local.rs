//! Improves a choice one class at a time, counting uses so that a trial costs only what it changes.

use super::{Dag, MOST_SWEEPS, Picks};
use crate::work::Budget;

#[derive(Clone)]
struct Search<'a> {
    dag: &'a Dag,
    budget: &'a Budget,
    /// Those of the classes in use form no cycle, nor do those of the others that are `usable`.
    picks: Picks,
    uses: Vec<u32>,
    usable: Vec<bool>,
    total: u64,
}

/// None if the start goes round in a circle.
pub fn improved(dag: &Dag, picks: Picks, budget: &Budget) -> Option<Picks> {
    let uses = dag.uses(&picks)?;
    let mut best =
        Search { dag, budget, total: dag.total(&picks, &uses), usable: vec![false; picks.len()], picks, uses };
    best.descend(None);
    // A subterm that pays only once it is shared is a loss at its first use. So each loss is tried, the least first.
    loop {
        let before = best.total;
        for (_, class, node) in best.losses() {
            if budget.spend(best.picks.len() as u64).is_err() {
                break;
            }
            let mut trial = best.clone();
            if trial.uses[class] > 0 && trial.try_pick(class, node, u64::MAX) {
                trial.descend(Some(class));
                if trial.total < best.total {
                    trial.descend(None);
                    best = trial;
                }
            }
        }
        if best.total == before {
            return Some(best.picks);
        }
    }
}

impl Search<'_> {
    /// The other nodes of the classes in use.
    fn moves(&self) -> Vec<(usize, usize)> {
        let in_use = self.dag.order.iter().filter(|class| self.uses[**class] > 0);
        let nodes = in_use.flat_map(|class| (0..self.dag.classes[*class].len()).map(move |node| (*class, node)));
        nodes.filter(|(class, node)| self.picks[*class] != *node).collect()
    }

    /// Each move with the total that it leads to, lowest first.
    fn losses(&mut self) -> Vec<(u64, usize, usize)> {
        let mut losses = Vec::new();
        for (class, node) in self.moves() {
            if self.is_usable(class, node) {
                let old = self.pick(class, node);
                losses.push((self.total, class, node));
                self.pick(class, old);
            }
        }
        losses.sort_unstable();
        losses
    }

    /// Makes every move that gains, but for those of one class.
    fn descend(&mut self, fixed: Option<usize>) {
        loop {
            self.complete();
            let before = self.total;
            for (class, node) in self.moves() {
                if Some(class) != fixed && self.uses[class] > 0 && !self.budget.is_spent() {
                    self.try_pick(class, node, self.total);
                }
            }
            if self.total == before {
                return;
            }
        }
    }

    /// Gives each class that is not in use the node that would add least, were it to be.
    fn complete(&mut self) {
        let mut added: Vec<u64> = self.uses.iter().map(|uses| if *uses > 0 { 0 } else { u64::MAX }).collect();
        for _ in 0..MOST_SWEEPS {
            let mut has_changed = false;
            for &class in self.dag.order.iter().filter(|class| self.uses[**class] == 0) {
                for (index, node) in self.dag.classes[class].iter().enumerate() {
                    let cost = node.args.iter().map(|arg| added[*arg]).fold(node.cost, u64::saturating_add);
                    if cost < added[class] {
                        (added[class], self.picks[class], has_changed) = (cost, index, true);
                    }
                }
            }
            if self.budget.spend(added.len() as u64).is_err() || !has_changed {
                break;
            }
        }
        self.usable = added.into_iter().map(|cost| cost < u64::MAX).collect();
    }

    fn is_usable(&self, class: usize, node: usize) -> bool {
        self.dag.classes[class][node].args.iter().all(|arg| self.usable[*arg])
    }

    /// Makes a move if the total is then below the bound, and no cycle comes of it.
    fn try_pick(&mut self, class: usize, node: usize, bound: u64) -> bool {
        if !self.is_usable(class, node) {
            return false;
        }
        let old = self.pick(class, node);
        let is_kept = self.total < bound
            && self.budget.spend(self.picks.len() as u64 / 4).is_ok()
            && self.dag.uses(&self.picks).is_some();
        if !is_kept {
            self.pick(class, old);
        }
        is_kept
    }

    /// Tells which node the class had.
    fn pick(&mut self, class: usize, node: usize) -> usize {
        let old = std::mem::replace(&mut self.picks[class], node);
        self.count(class, node, true);
        self.count(class, old, false);
        old
    }

    /// Counts a node in or out, and with it each class whose first or last use that is.
    fn count(&mut self, class: usize, node: usize, is_in: bool) {
        let mut pending = smallvec::SmallVec::<[_; 16]>::from_slice(&[&self.dag.classes[class][node]]);
        while let Some(node) = pending.pop() {
            _ = self.budget.spend(1);
            self.total = if is_in { self.total + node.cost } else { self.total - node.cost };
            for &arg in &node.args {
                self.uses[arg] = if is_in { self.uses[arg] + 1 } else { self.uses[arg] - 1 };
                if self.uses[arg] == u32::from(is_in) {
                    pending.push(&self.dag.classes[arg][self.picks[arg]]);
                }
            }
        }
    }
}
