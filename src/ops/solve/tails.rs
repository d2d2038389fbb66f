//! Proofs that a smooth formula has no root from some number on.

use super::isolate::{HIGHEST_ORDER, Isolator, Place};
use super::period::circular;
use crate::algebra::signed_terms;
use crate::error::Result;
use crate::eval::{self, Interval};
use crate::expr::{Constant, Expr, Rational, Relation};

/// How often the start of a tail moves four times as far out.
const TAILS_TRIED: i32 = 32;
const MOST_TERMS: usize = 8;

/// All that lies beyond a place in one direction.
fn tail(start: &Place, direction: &Rational) -> Interval {
    let relation = if direction.is_positive() { Relation::GreaterOrEqual } else { Relation::LessOrEqual };
    Interval::related_to(relation, start.bounds())
}

/// The further arguments of a limit at the end of a tail.
fn far(direction: &Rational) -> [Expr; 2] {
    let infinity = Expr::constant(Constant::Infinity);
    [if direction.is_positive() { infinity } else { -infinity }, Expr::number(&-direction)]
}

/// The first of ever further places that passes a test.
fn first_from(
    start: &Rational,
    direction: &Rational,
    mut passes: impl FnMut(&Place) -> Result<bool>,
) -> Result<Option<Rational>> {
    for turn in 0..TAILS_TRIED {
        let place = Place::at(start + &(direction * &(&Rational::from(4).pow(turn) - &Rational::ONE)));
        if passes(&place)? {
            return Ok(Some(place.rounded));
        }
    }
    Ok(None)
}

impl Isolator<'_> {
    /// A number from `start` on, beyond which there is proved to be no root in this direction.
    pub fn end_of_roots(&mut self, start: &Rational, direction: &Rational) -> Result<Option<Rational>> {
        for orders in [0, 1, 2] {
            if let Some(end) = first_from(start, direction, |at| self.has_no_root_beyond(at, direction, orders))? {
                return Ok(Some(end));
            }
        }
        // The derivatives of a wave only grow longer.
        let has_wave = self.derivative(0)?.is_some_and(|expr| expr.any(|part| circular(part).is_some()));
        match self.by_largest_term(start, direction)? {
            None if !has_wave => {
                first_from(start, direction, |at| self.has_no_root_beyond(at, direction, HIGHEST_ORDER))
            }
            end => Ok(end),
        }
    }

    /// Under a derivative with no root, the one before has none if it leads away from zero, or never gets there.
    fn has_no_root_beyond(&mut self, start: &Place, direction: &Rational, orders: usize) -> Result<bool> {
        let Some(top) = self.first_nonzero(orders, tail(start, direction))? else { return Ok(false) };
        for order in (0..top).rev() {
            let (Some(here), Some(slope)) = (self.sign(order, start, 0)?, self.sign(order + 1, start, 0)?) else {
                return Ok(false);
            };
            let leads_away = here == if direction.is_positive() { slope } else { slope.reverse() };
            if here.is_eq()
                || (!leads_away && self.sign_of_limit(order, far(direction))?.is_none_or(|end| end == here.reverse()))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A sum of exponentials is no simpler for being differentiated, but over its largest term the others die away.
    fn by_largest_term(&mut self, start: &Rational, direction: &Rational) -> Result<Option<Rational>> {
        let (terms, solver) = (Vec::from_iter(signed_terms(&self.derivative(0)?.expect("it was given"))), self.solver);
        for largest in terms.iter().filter(|_| terms.len() <= MOST_TERMS) {
            let share = |term: &Expr| Ok(Isolator::new(solver, &solver.plainly(&(term.clone() / largest.clone()))?));
            let mut shares = terms.iter().map(share).collect::<Result<Vec<_>>>()?;
            let end = first_from(start, direction, |at| {
                if !eval::enclosure(largest, tail(at, direction)).nonzero {
                    return Ok(false);
                }
                let add =
                    |sum: Interval, share: &mut Isolator| share.values_beyond(at, direction).map(|it| sum.plus(it));
                Ok(shares.iter_mut().try_fold(Interval::between(0.0, 0.0), add)?.nonzero)
            })?;
            if end.is_some() {
                return Ok(end);
            }
        }
        Ok(None)
    }

    /// Bounds on a tail. A monotonic formula stays between its first value and its limit.
    fn values_beyond(&mut self, start: &Place, direction: &Rational) -> Result<Interval> {
        let (expr, tail) = (self.derivative(0)?.expect("it was given"), tail(start, direction));
        let bounds = eval::enclosure(&expr, tail);
        if bounds.abs().high.is_finite() || !self.is_nonzero_on(1, tail)? {
            return Ok(bounds);
        }
        let limit = self.limit(0, far(direction))?.filter(|limit| !limit.has_infinity());
        let ends = |limit| [&expr, &limit].map(|end| eval::enclosure(end, start.bounds()));
        Ok(limit
            .map(ends)
            .map_or(bounds, |[first, last]| Interval::between(first.low.min(last.low), first.high.max(last.high))))
    }
}
