//! Tries one small change after another on a whole formula, and keeps each that makes it cheaper.
//!
//! An extractor cannot see such gains, since they show only once the products are bracketed to repeat.

use super::pairs::Order;
use super::pool::Pool;
use super::{Liberties, angles, write};
use crate::cost::{Cost, Score};
use crate::expr::{Expr, Function};
use crate::work::Budget;

const WORK: u64 = 20_000_000;
/// What it takes to regroup and score one subterm.
const WORK_PER_SUBTERM: u64 = 100;

struct Descent<'a> {
    cost: &'a Cost,
    liberties: Liberties<'a>,
    budget: Budget,
    best: Expr,
    score: Score,
}

impl Cost {
    /// As [`Cost::regrouped`], with far more work.
    pub(crate) fn descended(&self, formula: &Expr, liberties: Liberties) -> Expr {
        let (best, budget) = (self.regrouped(formula, liberties), Budget::new(WORK));
        let mut descent = Descent { cost: self, liberties, budget, score: self.score(&best), best };
        descent.offer(&descent.best.clone(), &[Order::Commonest, Order::WholeChains]);
        while descent.takes_angles_apart() || descent.moves_factors(true) || descent.moves_factors(false) {}
        descent.best
    }
}

impl Descent<'_> {
    /// Whether the form is the best yet, once it is regrouped.
    fn offer(&mut self, form: &Expr, orders: &[Order]) -> bool {
        let before = self.score;
        for (opens_repeats, order) in orders.iter().flat_map(|order| [(false, *order), (true, *order)]) {
            if self.budget.spend(WORK_PER_SUBTERM * form.subterm_count()).is_err() {
                break;
            }
            let form = self.cost.regrouped_by(form, opens_repeats, order, self.liberties);
            let score = self.cost.score(&form);
            if score.value() < self.score.value() {
                (self.best, self.score) = (form, score);
            }
        }
        self.score < before
    }

    fn takes_angles_apart(&mut self) -> bool {
        // Without the rules of trigonometry, a sine is just a name.
        if (self.liberties.is_odd)(Function::Sin).is_none() {
            return false;
        }
        let (start, mut has_gained) = (self.best.clone(), false);
        for form in angles::taken_apart(&start) {
            has_gained |= self.offer(&form, &[Order::Commonest]);
            if self.budget.is_spent() {
                return false;
            }
        }
        has_gained
    }

    /// Goes once through the moves. After a gain it goes on from the same place in the new list of them.
    fn moves_factors(&mut self, opens_repeats: bool) -> bool {
        let (mut next, mut has_gained) = (0, false);
        loop {
            let (pool, root) = Pool::of(&self.best, opens_repeats, self.liberties);
            let gain = pool.moves().into_iter().skip(next).position(|change| {
                let mut changed = pool.clone();
                changed.make(change);
                self.offer(&write::written(&changed, root, self.cost), &[Order::WholeChains]) || self.budget.is_spent()
            });
            match gain {
                Some(_) if self.budget.is_spent() => return false,
                Some(skipped) => (next, has_gained) = (next + skipped, true),
                None => return has_gained,
            }
        }
    }
}
