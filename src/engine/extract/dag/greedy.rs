//! From the leaves up, each class takes the node whose classes cost least as a set.

use super::{Dag, MOST_SWEEPS, Node, Picks};
use crate::work::Budget;

struct CostSet {
    total: u64,
    /// Each class with the cost of its node, in order.
    members: Vec<(usize, u64)>,
    /// When it was last made cheaper, in classes visited.
    changed: usize,
}

/// None if the work runs out: the sets can take the square of the graph's size.
pub fn picks(dag: &Dag, budget: &Budget) -> Option<Picks> {
    let mut sets: Vec<Option<CostSet>> = dag.classes.iter().map(|_| None).collect();
    let (mut picks, length) = (vec![0; sets.len()], dag.order.len());
    for (now, &class) in dag.order.iter().cycle().take(MOST_SWEEPS * length).enumerate() {
        for (index, node) in dag.classes[class].iter().enumerate() {
            let has_changed = |arg: &usize| sets[*arg].as_ref().is_some_and(|set| set.changed + length >= now);
            if now >= length && !node.args.iter().any(has_changed) {
                continue;
            }
            let Some(members) = united(class, node, &sets) else { continue };
            budget.spend(members.len() as u64).ok()?;
            let total = members.iter().map(|(_, cost)| cost).sum();
            if sets[class].as_ref().is_none_or(|best| total < best.total) {
                (sets[class], picks[class]) = (Some(CostSet { total, members, changed: now }), index);
            }
        }
    }
    sets[0].is_some().then_some(picks)
}

/// None if an argument has no set yet, or leads back to the class.
fn united(class: usize, node: &Node, sets: &[Option<CostSet>]) -> Option<Vec<(usize, u64)>> {
    let mut members = Vec::new();
    for arg in &node.args {
        members.extend_from_slice(&sets[*arg].as_ref()?.members);
    }
    // The stable sort merges runs that are in order already.
    members.sort();
    members.dedup_by_key(|(member, _)| *member);
    let place = members.binary_search_by_key(&class, |(member, _)| *member).err()?;
    members.insert(place, (class, node.cost));
    Some(members)
}
