//! Checks a whole rule set, on all cores.

use crate::eval::Field;
use crate::ops::calculus;
use crate::rules::check::{self, Finding};
use crate::rules::{Rule, RuleSet};

/// Tests a rule at many points, in each direction.
pub fn check_rule(rule: &Rule) -> Finding {
    if !calculus::is_derivative_rule(rule) {
        return check::check(rule);
    }
    // A derivative rule promises less: it holds where each part is differentiable.
    let mut verdict = Finding::Sound;
    for field in [Field::Real].into_iter().chain(rule.complex.then_some(Field::Complex)) {
        match calculus::check_rule(rule, field) {
            calculus::Verdict::Fails(fault) => return Finding::Faulty(fault),
            calculus::Verdict::Untested => {
                verdict = Finding::Untested("it has an unknown function, or one with values only at integers".into())
            }
            calculus::Verdict::Holds => {}
        }
    }
    verdict
}

/// A verdict for each rule, in order.
pub fn check_rules(rules: &RuleSet) -> Vec<Finding> {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    let rules = rules.rules();
    std::thread::scope(|scope| {
        let share = |first: usize| {
            scope.spawn(move || rules.iter().skip(first).step_by(threads).map(check_rule).collect::<Vec<_>>())
        };
        let workers: Vec<_> = (0..threads).map(share).collect();
        let mut shares: Vec<_> =
            workers.into_iter().map(|worker| worker.join().expect("checking does not panic").into_iter()).collect();
        (0..rules.len()).filter_map(|position| shares[position % threads].next()).collect()
    })
}
