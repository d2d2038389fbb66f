//! Checks a whole rule set, on all cores.

use super::calculus;
use crate::rules::check::{self, Finding};
use crate::rules::{Rule, RuleSet};

/// Tests a rule at many points, in each direction.
pub fn check_rule(rule: &Rule) -> Finding {
    // A derivative rule promises less: it holds where each part is differentiable.
    calculus::check_rule(rule).unwrap_or_else(|| check::check(rule))
}

/// A finding for each rule, in order.
pub fn check_rules(rules: &RuleSet) -> Vec<Finding> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let rules = rules.rules();
    std::thread::scope(|scope| {
        let share = |first: usize| {
            scope.spawn(move || {
                rules.iter().skip(first).step_by(threads).map(|rule| check_rule(rule)).collect::<Vec<_>>()
            })
        };
        let workers: Vec<_> = (0..threads).map(share).collect();
        let mut shares: Vec<_> =
            workers.into_iter().map(|worker| worker.join().expect("checking does not panic").into_iter()).collect();
        (0..rules.len()).filter_map(|position| shares[position % threads].next()).collect()
    })
}
