//! Makes a part of the pair of members that most chains hold, over and over.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::pool::{Part, Signed};

/// Pairs grow as the square of a chain's length, so a longer chain is left out.
const LONGEST_CHAIN: usize = 100;
const MOST_PAIRS: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Pair {
    is_sum: bool,
    members: [usize; 2],
    signs_differ: bool,
}

impl Pair {
    fn of(is_sum: bool, a: Signed, b: Signed) -> Self {
        Self { is_sum, members: [a.0.min(b.0), a.0.max(b.0)], signs_differ: a.1 != b.1 }
    }

    /// Takes the pair out of a chain once, and tells whether it was negated there.
    fn take_from(self, chain: &mut Vec<Signed>) -> Option<bool> {
        [false, true].into_iter().find(|&sign| {
            let find = |wanted: Signed, but: Option<usize>| {
                (0..chain.len()).find(|index| chain[*index] == wanted && Some(*index) != but)
            };
            let Some(first) = find((self.members[0], sign), None) else { return false };
            let Some(second) = find((self.members[1], sign != self.signs_differ), Some(first)) else { return false };
            chain.remove(first.max(second));
            chain.remove(first.min(second));
            true
        })
    }
}

fn chain_of(part: &mut Part) -> Option<(bool, &mut Vec<Signed>)> {
    match part {
        Part::Sum(terms) => Some((true, terms)),
        Part::Product(factors) => Some((false, factors)),
        _ => None,
    }
}

/// Which pairs are made first.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Commonest,
    /// Those that are all of some chain, and so must be worked out in any case.
    WholeChains,
}

pub fn share(parts: &mut Vec<Part>, order: Order) {
    let goes_first = |parts: &[Part], chains: &[usize]| {
        let is_pair = |chain: &usize| matches!(&parts[*chain], Part::Sum(all) | Part::Product(all) if all.len() == 2);
        order == Order::WholeChains && chains.len() > 1 && chains.iter().any(is_pair)
    };
    // A chain is listed for a pair at least as often as it holds it, so a count is checked only when it is the highest.
    let mut holders: FxHashMap<Pair, Vec<usize>> = FxHashMap::default();
    let mut room = MOST_PAIRS;
    for (position, part) in parts.iter_mut().enumerate() {
        let Some((is_sum, chain)) = chain_of(part).filter(|(_, chain)| chain.len() <= LONGEST_CHAIN) else { continue };
        let Some(left) = room.checked_sub(chain.len() * chain.len() / 2) else { break };
        room = left;
        for (index, member) in chain.iter().enumerate() {
            for other in &chain[..index] {
                holders.entry(Pair::of(is_sum, *member, *other)).or_default().push(position);
            }
        }
    }
    let mut queue: BinaryHeap<_> =
        holders.iter().map(|(pair, chains)| (goes_first(parts, chains), chains.len(), Reverse(*pair))).collect();
    while let Some((is_first, claimed @ 2.., Reverse(pair))) = queue.pop() {
        let mut chains = holders[&pair].clone();
        chains.sort_unstable();
        chains.dedup();
        let occurrences = |position: &usize| {
            let mut rest = chain_of(&mut parts[*position]).map(|(_, chain)| chain.clone()).unwrap_or_default();
            std::iter::from_fn(|| pair.take_from(&mut rest)).count()
        };
        let count = chains.iter().map(occurrences).sum();
        if count < claimed {
            queue.push((is_first && count > 1, count, Reverse(pair)));
            continue;
        }
        let (shared, mut new_pairs) = (parts.len(), Vec::new());
        for position in chains {
            let Some((_, chain)) = chain_of(&mut parts[position]) else { continue };
            while let Some(sign) = pair.take_from(chain) {
                for other in chain.iter() {
                    let new = Pair::of(pair.is_sum, (shared, sign), *other);
                    holders.entry(new).or_default().push(position);
                    new_pairs.push(new);
                }
                chain.push((shared, sign));
            }
        }
        let members = vec![(pair.members[0], false), (pair.members[1], pair.signs_differ)];
        parts.push(if pair.is_sum { Part::Sum(members) } else { Part::Product(members) });
        new_pairs.sort_unstable();
        new_pairs.dedup();
        queue.extend(
            new_pairs.into_iter().map(|new| (goes_first(parts, &holders[&new]), holders[&new].len(), Reverse(new))),
        );
    }
}
