//! Adaptive integration in balls: the piece that is least well known is worked on until the sum is known well enough.

use std::collections::BTreeMap;

use super::gauss::{Gauss, size_round};
use super::growth::Beyond;
use super::identities::unfolded;
use super::tail::Tail;
use crate::error::Result;
use crate::eval::{self, Ball};
use crate::expr::{Expr, Rational};
use crate::work::Budget;
use crate::{Error, ErrorKind};

/// A tail is first bounded from so many halvings or doublings on: the first of these for which that can be done.
const TAIL_STARTS: [i32; 10] = [8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096];
const WORK_PER_TAIL: u64 = 10_000_000;

/// What a piece costs beside its ball arithmetic, and what each node of the integrand adds to that.
const WORK_PER_PIECE: u64 = 400;
const WORK_PER_NODE: u64 = 40;

/// A piece with no bound is given up when it is so many halvings narrower than its distance from zero.
const DEEPEST_SEARCH: i64 = 48;

const UNBOUNDED: i64 = i64::MAX;

/// A part of an integral, in a variable of its own.
pub struct Stretch {
    pub integrand: Expr,
    /// Without one, the stretch is from 0 to 1. With one, it is from 1 to that end: infinity, or a singular 0.
    pub tail: Option<Tail>,
}

pub enum Outcome {
    Value(Ball),
    /// The integrand has no bound near this place of the stretch with this index.
    Singular(usize, f64),
    /// No bound was found for the tail of the stretch with this index.
    Unbounded(usize),
}

struct Piece {
    stretch: usize,
    shape: Shape,
    value: Ball,
}

enum Shape {
    /// Known from the range of the integrand.
    Bounded([Rational; 2]),
    Summed([Rational; 2]),
    /// All that lies beyond so many halvings or doublings.
    Tail(i32),
}

struct Quadrature<'a> {
    stretches: &'a mut [Stretch],
    /// The integrands in the form that floats can bound.
    unfolded: Vec<Expr>,
    work_per_piece: u64,
    bits: usize,
    /// From few nodes to many.
    rules: Vec<Gauss>,
    budget: &'a Budget,
    /// By the power of two that bounds their error, and then by age.
    pieces: BTreeMap<(i64, usize), Piece>,
    made: usize,
    /// The size of the largest piece, as a power of two.
    scale: i64,
}

/// The sum of the stretches, to about `bits` bits of its largest piece.
pub fn integrate(stretches: &mut [Stretch], bits: usize, budget: &Budget) -> Result<Outcome> {
    let unfolded = Vec::from_iter(stretches.iter().map(|stretch| unfolded(&stretch.integrand)));
    let mut work_per_piece = WORK_PER_PIECE;
    unfolded[0].for_each(|_| work_per_piece += WORK_PER_NODE);
    let mut run = Quadrature {
        stretches,
        unfolded,
        work_per_piece,
        bits,
        rules: [8, 4, 2, 1].into_iter().map(|part| Gauss::new(bits / part + 12, budget)).collect::<Result<_>>()?,
        budget,
        pieces: BTreeMap::new(),
        made: 0,
        scale: i64::from(i32::MIN),
    };
    for stretch in 0..run.stretches.len() {
        if run.stretches[stretch].tail.is_none() {
            run.add_bounded(stretch, [Rational::ZERO, Rational::ONE])?;
        } else if !run.add_tail(stretch, 0, TAIL_STARTS)? {
            return Ok(Outcome::Unbounded(stretch));
        }
    }
    run.finish()
}

impl Quadrature<'_> {
    fn finish(mut self) -> Result<Outcome> {
        while let Some(worst) = self.pieces.last_entry().filter(|worst| worst.key().0 > self.scale - self.bits as i64) {
            let ((error, _), Piece { stretch, shape, .. }) = worst.remove_entry();
            let ends = match shape {
                Shape::Tail(start) if self.add_tail(stretch, start, [start + start / 4])? => continue,
                Shape::Tail(_) => return Ok(Outcome::Unbounded(stretch)),
                Shape::Bounded(ends) if self.try_sum(stretch, &ends, error)? => continue,
                Shape::Bounded(ends) | Shape::Summed(ends) => ends,
            };
            let [middle, half] = self.middle_and_half(stretch, &ends);
            if error == UNBOUNDED && half.top() < middle.top() - DEEPEST_SEARCH {
                return Ok(Outcome::Singular(stretch, ends[0].to_f64()));
            }
            let middle = &(&ends[0] + &ends[1]) * &Rational::HALF;
            let [low, high] = ends;
            self.add_bounded(stretch, [middle.clone(), high])?;
            self.add_bounded(stretch, [low, middle])?;
        }
        let zero = Ball::integer(0, self.bits + 64);
        Ok(Outcome::Value(self.pieces.values().fold(zero, |sum, piece| sum + &piece.value)))
    }

    fn add(&mut self, stretch: usize, shape: Shape, value: Ball, error: i64) {
        if value.exceeds(value.top() - 3) {
            self.scale = self.scale.max(value.top());
        }
        self.made += 1;
        self.pieces.insert((error, self.made), Piece { stretch, shape, value });
    }

    /// A narrow piece gets more precision: near a singular point, digits cancel.
    fn middle_and_half(&self, stretch: usize, [low, high]: &[Rational; 2]) -> [Ball; 2] {
        let narrowness = match &self.stretches[stretch].tail {
            Some(tail) if !tail.cancels() => (high / &(high - low)).bits(),
            _ => low.bits().max(high.bits()),
        };
        let precision = self.bits + 64 + 2 * narrowness as usize;
        [high + low, high - low].map(|twice| Ball::rational(&twice, precision).scaled(-1))
    }

    /// Numbers too large to work with are no fault of the integral.
    fn unless_too_large<T>(&self, outcome: Result<Option<T>>) -> Result<Option<T>> {
        let is_too_large = |error: &Error| error.kind() == ErrorKind::Limit && !self.budget.is_spent();
        outcome.or_else(|error| if is_too_large(&error) { Ok(None) } else { Err(error) })
    }

    /// The integrand's values on a piece, by the better of balls and floats.
    fn range(&self, stretch: usize, ends: &[Rational; 2]) -> Result<Option<Ball>> {
        let [middle, half] = self.middle_and_half(stretch, ends);
        self.budget.spend(self.work_per_piece + ends[0].work() + ends[1].work())?;
        let place = &middle + half.either_way();
        let fine = self.unless_too_large(eval::values_on(&self.stretches[stretch].integrand, &place, self.budget))?;
        let bounds = eval::bounds(&self.unfolded[stretch], [ends[0].to_f64(), ends[1].to_f64()]);
        let size = bounds.map(|bounds| bounds.abs().high.max(f64::MIN_POSITIVE)).filter(|size| size.is_finite());
        let coarse = size.map(|size| Ball::around_zero(size.log2() as i64 + 2, middle.precision()));
        Ok(fine.into_iter().chain(coarse).min_by_key(Ball::radius_top))
    }

    fn add_bounded(&mut self, stretch: usize, ends: [Rational; 2]) -> Result<()> {
        let [_, half] = self.middle_and_half(stretch, &ends);
        let value = self.range(stretch, &ends)?.map(|range| (range * &half).scaled(1));
        let error = value.as_ref().map_or(UNBOUNDED, Ball::radius_top);
        self.add(stretch, Shape::Bounded(ends), value.unwrap_or(half.spread()), error);
        Ok(())
    }

    /// Sums a piece by Gauss's rule, if that tells much more than is known.
    fn try_sum(&mut self, stretch: usize, ends: &[Rational; 2], known: i64) -> Result<bool> {
        self.budget.spend(self.work_per_piece)?;
        let ([middle, half], integrand) = (self.middle_and_half(stretch, ends), &self.stretches[stretch].integrand);
        let Some(size) = self.unless_too_large(size_round(integrand, &middle, &half, self.budget))? else {
            return Ok(false);
        };
        let is_enough = |rule: &&Gauss| size - rule.bits as i64 <= self.scale - self.bits as i64;
        let enough = self.rules.iter().find(is_enough);
        let rule = enough.unwrap_or(&self.rules[self.rules.len() - 1]);
        let error = size - rule.bits as i64;
        if enough.is_none() && error > known - self.bits as i64 / 2 {
            return Ok(false);
        }
        let sum_at = |precision| {
            let [middle, half] = [&middle, &half].map(|ball| ball.clone().with_precision(precision));
            rule.sum(integrand, &middle, &half, self.budget)
        };
        let quick = sum_at(rule.bits + 32).ok().flatten().filter(|sum| sum.radius_top() <= error);
        let Some(sum) = quick.map_or_else(|| sum_at(middle.precision()), |sum| Ok(Some(sum)))? else {
            return Ok(false);
        };
        self.add(stretch, Shape::Summed(ends.clone()), sum + Ball::around_zero(error, middle.precision()), error);
        Ok(true)
    }

    /// Replaces the tail from `old_start` on by pieces and a later tail, if one of those can be bounded.
    fn add_tail(&mut self, stretch: usize, old_start: i32, starts: impl IntoIterator<Item = i32>) -> Result<bool> {
        let (tail, precision) = (self.stretches[stretch].tail.as_mut().expect("it has a tail"), self.bits + 64);
        let found = self.budget.share(WORK_PER_TAIL + self.budget.left() / 16, |budget| {
            starts.into_iter().find_map(|start| Some((start, tail.integral(&Beyond { start, precision, budget })?)))
        });
        self.budget.spend(1)?;
        let Some((start, value)) = found else { return Ok(false) };
        let side = tail.side();
        for step in old_start..start {
            let mut ends = [step, step + 1].map(|steps| Rational::from(2).pow(side * steps));
            ends.sort();
            self.add_bounded(stretch, ends)?;
        }
        let error = value.radius_top();
        self.add(stretch, Shape::Tail(start), value, error);
        Ok(true)
    }
}
