//! Adaptive integration in balls: the piece that is least well known is worked on until the sum is known well enough.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::gauss::{Gauss, size_round};
use super::identities::unfolded;
use crate::error::Result;
use crate::eval::{self, Ball};
use crate::expr::{Expr, Rational};
use crate::work::Budget;
use crate::{Error, ErrorKind};

/// Towards an open end, the pieces are bounded over so many halvings or doublings at least. Only the rest is estimated.
const HORIZON: i32 = 100;

/// The rest of a tail is taken to be at most two to this power times a sample of its next piece.
/// An integrand that passed the test of convergence shrinks fast enough for that.
const TAIL_BITS: i64 = 10;

/// A piece with no bound is given up when it is so many halvings narrower than its distance from zero.
const DEEPEST_SEARCH: i64 = 48;

const UNBOUNDED: i64 = i64::MAX;

/// A part of an integral, in a variable of its own.
pub struct Stretch {
    pub integrand: Expr,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    /// From 0 to 1.
    Closed,
    /// From 0 to 1, where 0 may be singular.
    OpenAtZero,
    /// From 1 on.
    Endless,
}

pub enum Outcome {
    Value(Ball),
    /// The integrand has no bound near this place of the stretch with this index.
    Singular(usize, f64),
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
    /// All that lies beyond two to this power.
    Tail(i32),
}

struct Quadrature<'a> {
    stretches: &'a [Stretch],
    /// The integrands in the form that floats can bound.
    unfolded: Vec<Expr>,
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
pub fn integrate(stretches: &[Stretch], bits: usize, budget: &Budget) -> Result<Outcome> {
    let mut run = Quadrature {
        stretches,
        unfolded: stretches.iter().map(|stretch| unfolded(&stretch.integrand)).collect(),
        bits,
        rules: [8, 4, 2, 1].into_iter().map(|part| Gauss::new(bits / part + 12, budget)).collect::<Result<_>>()?,
        budget,
        pieces: BTreeMap::new(),
        made: 0,
        scale: i64::from(i32::MIN),
    };
    for (index, stretch) in stretches.iter().enumerate() {
        if stretch.span == Span::Closed {
            run.add_bounded(index, [Rational::ZERO, Rational::ONE])?;
        } else {
            run.add_tail(index, 0, HORIZON)?;
        }
    }
    run.finish()
}

impl Quadrature<'_> {
    fn finish(mut self) -> Result<Outcome> {
        while let Some(worst) = self.pieces.last_entry().filter(|worst| worst.key().0 > self.scale - self.bits as i64) {
            let ((error, _), Piece { stretch, shape, .. }) = worst.remove_entry();
            let ends = match shape {
                Shape::Tail(power) => {
                    self.add_tail(stretch, power, 1)?;
                    continue;
                }
                Shape::Bounded(ends) if self.try_sum(stretch, &ends, error)? => continue,
                Shape::Bounded(ends) | Shape::Summed(ends) => ends,
            };
            let [middle, half] = self.middle_and_half(&ends);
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
    fn middle_and_half(&self, [low, high]: &[Rational; 2]) -> [Ball; 2] {
        let precision = self.bits + 64 + 2 * low.bits().max(high.bits()) as usize;
        [high + low, high - low].map(|twice| Ball::rational(&twice, precision).scaled(-1))
    }

    /// Numbers too large to work with are no fault of the integral.
    fn unless_too_large<T>(&self, outcome: Result<Option<T>>) -> Result<Option<T>> {
        let is_too_large = |error: &Error| error.kind() == ErrorKind::Limit && !self.budget.is_spent();
        outcome.or_else(|error| if is_too_large(&error) { Ok(None) } else { Err(error) })
    }

    /// The integrand's values on a piece, by the better of balls and floats.
    fn range(&self, stretch: usize, ends: &[Rational; 2]) -> Result<Option<Ball>> {
        let [middle, half] = self.middle_and_half(ends);
        self.budget.spend(100 + ends[0].work() + ends[1].work())?;
        let place = &middle + half.either_way();
        let fine = self.unless_too_large(eval::values_on(&self.stretches[stretch].integrand, &place, self.budget))?;
        let bounds = eval::bounds(&self.unfolded[stretch], [ends[0].to_f64(), ends[1].to_f64()]);
        let size = bounds.map(|[low, high]| high.max(-low)).filter(|size| size.is_finite());
        let coarse = size.map(|size| Ball::around_zero(size.log2() as i64 + 2, middle.precision()));
        Ok(fine.into_iter().chain(coarse).min_by_key(Ball::radius_top))
    }

    fn add_bounded(&mut self, stretch: usize, ends: [Rational; 2]) -> Result<()> {
        let [_, half] = self.middle_and_half(&ends);
        let value = self.range(stretch, &ends)?.map(|range| (range * &half).scaled(1));
        let error = value.as_ref().map_or(UNBOUNDED, Ball::radius_top);
        self.add(stretch, Shape::Bounded(ends), value.unwrap_or(half.spread()), error);
        Ok(())
    }

    /// Sums a piece by Gauss's rule, if that tells much more than is known.
    fn try_sum(&mut self, stretch: usize, ends: &[Rational; 2], known: i64) -> Result<bool> {
        let ([middle, half], integrand) = (self.middle_and_half(ends), &self.stretches[stretch].integrand);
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

    /// Cuts so many pieces off the tail that starts at two to this power.
    fn add_tail(&mut self, stretch: usize, mut power: i32, pieces: i32) -> Result<()> {
        let step = if self.stretches[stretch].span == Span::Endless { 1 } else { -1 };
        let piece_from =
            |power: i32| [power.min(power + step), power.max(power + step)].map(|end| Rational::from(2).pow(end));
        for _ in 0..pieces {
            self.add_bounded(stretch, piece_from(power))?;
            power += step;
        }
        let [start, _] = piece_from(power);
        let mut size = i64::MIN;
        let mut vanishes = true;
        for eighths in [8, 11, 13] {
            let place = &start * &Rational::new(eighths, 8);
            let sample = self.range(stretch, &[place.clone(), place])?;
            vanishes &= sample.as_ref().and_then(Ball::sign).is_some_and(Ordering::is_eq);
            size = size.max(sample.map_or(UNBOUNDED, |value| value.top() + i64::from(power) + TAIL_BITS));
        }
        let value = if vanishes || size == UNBOUNDED {
            Ball::integer(0, self.bits)
        } else {
            Ball::around_zero(size, self.bits)
        };
        self.add(stretch, Shape::Tail(power), value, size);
        Ok(())
    }
}
