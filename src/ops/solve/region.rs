//! Sets of real numbers that are made of finitely many intervals and points.

use std::cmp::Ordering;

use crate::Error;
use crate::engine::Engine;
use crate::error::Result;
use crate::eval;
use crate::expr::{Expr, Relation};
use crate::work::Budget;

const WORK_PER_CUT: u64 = 200;

/// The line is cut at some constants, and each cut and each gap is in the set or not.
/// No cut is needless, so two sets are the same just if their cuts and flags are.
#[derive(Clone, Debug)]
pub struct Region {
    /// Ascending.
    pub cuts: Vec<Expr>,
    /// For the gap before the first cut, that cut, the next gap, and so on.
    pub holds: Vec<bool>,
}

/// The real numbers, with the means to put constants in order.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub engine: &'a Engine,
    pub budget: &'a Budget,
}

impl Region {
    pub fn all_or_none(holds: bool) -> Self {
        Self { cuts: Vec::new(), holds: vec![holds] }
    }

    /// The numbers that compare so with a constant.
    pub fn beside(relation: Relation, bound: Expr) -> Self {
        let holds = [Ordering::Less, Ordering::Equal, Ordering::Greater].map(|order| relation.admits(order));
        Self { cuts: vec![bound], holds: holds.into() }
    }

    pub fn is_empty(&self) -> bool {
        !self.holds.contains(&true)
    }

    /// Adds a cut beyond the others, unless nothing changes there.
    pub(super) fn push(&mut self, cut: &Expr, at: bool, after: bool) {
        if at != after || self.holds.last() != Some(&at) {
            self.cuts.push(cut.clone());
            self.holds.extend([at, after]);
        }
    }
}

impl Line<'_> {
    /// The proved order of two real constants.
    pub fn order(&self, a: &Expr, b: &Expr) -> Result<Ordering> {
        self.budget.spend(WORK_PER_CUT)?;
        if let Some((a, b)) = a.as_rational().zip(b.as_rational()) {
            return Ok(a.cmp(&b));
        }
        let difference = a.clone() - b.clone();
        let sign = match eval::proved_sign(&difference, self.budget) {
            None => eval::proved_sign(&self.engine.simplify(&difference)?.result, self.budget),
            sign => sign,
        };
        sign.ok_or_else(|| Error::unsupported(format!("{a:.60} and {b:.60} cannot be put in order")))
    }

    /// The numbers for which `rule` holds, given whether they are in each set.
    pub fn combined(&self, a: &Region, b: &Region, rule: fn(bool, bool) -> bool) -> Result<Region> {
        let mut region = Region::all_or_none(rule(a.holds[0], b.holds[0]));
        let (mut passed_a, mut passed_b) = (0, 0);
        loop {
            self.budget.spend(WORK_PER_CUT)?;
            let (cut, order) = match (a.cuts.get(passed_a), b.cuts.get(passed_b)) {
                (None, None) => return Ok(region),
                (Some(cut), None) => (cut, Ordering::Less),
                (None, Some(cut)) => (cut, Ordering::Greater),
                (Some(one), Some(other)) => {
                    self.order(one, other).map(|order| (if order.is_le() { one } else { other }, order))?
                }
            };
            let (step_a, step_b) = (usize::from(order.is_le()), usize::from(order.is_ge()));
            let at = rule(a.holds[2 * passed_a + step_a], b.holds[2 * passed_b + step_b]);
            (passed_a, passed_b) = (passed_a + step_a, passed_b + step_b);
            region.push(cut, at, rule(a.holds[2 * passed_a], b.holds[2 * passed_b]));
        }
    }

    pub fn union(&self, regions: &[Region]) -> Result<Region> {
        regions.iter().try_fold(Region::all_or_none(false), |all, next| self.combined(&all, next, |a, b| a || b))
    }

    pub fn intersection(&self, regions: &[Region]) -> Result<Region> {
        regions.iter().try_fold(Region::all_or_none(true), |all, next| self.combined(&all, next, |a, b| a && b))
    }
}
