//! Samples a formula in floats, and finds where it breaks off and where it is zero.

use super::{LARGEST, Range};
use crate::error::Result;
use crate::eval::to_f64;
use crate::expr::{Constant, Domain, Expr, Function, Op};
use crate::work::Budget;

pub type Point = [f64; 2];

const INTERVALS: u32 = 1000;
/// Enough to narrow an interval to neighbouring floats.
const HALVINGS: usize = 60;
/// A break is approached from each side to these shares of an interval, so that the curve runs off the plot at a pole.
const APPROACHES: [f64; 5] = [0.3, 1e-1, 1e-2, 1e-3, 1e-5];
/// Rounding may keep a denominator just off its double zero, and a break too many is too narrow to see.
const POLE_SLACK: f64 = 1e-6;
const WORK_PER_NODE: u64 = 4;

pub struct Curve<'a> {
    formula: &'a Expr,
    range: Range,
    /// Evenly spaced. The height is NaN where there is no value.
    samples: Vec<Point>,
    work_per_value: u64,
    budget: &'a Budget,
}

impl<'a> Curve<'a> {
    pub fn sample(formula: &'a Expr, range: Range, budget: &'a Budget) -> Result<Self> {
        let mut curve = Self { formula, range, samples: Vec::new(), work_per_value: 0, budget };
        formula.for_each(|_| curve.work_per_value += WORK_PER_NODE);
        let place = |index| range[0] + (range[1] - range[0]) * f64::from(index) / f64::from(INTERVALS);
        curve.samples = (0..=INTERVALS).map(|index| curve.at(place(index))).collect::<Result<_>>()?;
        Ok(curve)
    }

    fn at(&self, x: f64) -> Result<Point> {
        self.budget.spend(self.work_per_value)?;
        let y = to_f64(self.formula, |_| Some(x));
        Ok([x, if y.abs() < LARGEST { y } else { f64::NAN }])
    }

    fn step(&self) -> f64 {
        (self.range[1] - self.range[0]) / f64::from(INTERVALS)
    }

    /// The stretches between poles, jumps and gaps in the domain.
    pub fn pieces(&self) -> Result<Vec<Vec<Point>>> {
        let mut breaks = Vec::new();
        for denominator in denominators(self.formula) {
            breaks.extend(Curve::sample(&denominator, self.range, self.budget)?.zeros(POLE_SLACK)?);
        }
        let [low, high] = self.usual_heights();
        let least_jump = ((high - low) * 1e-3).max(low.abs().max(high.abs()) * 1e-9);
        for pair in self.samples.windows(2) {
            breaks.extend(self.jump(pair[0], pair[1], least_jump)?);
        }

        let mut points = self.samples.clone();
        for place in breaks {
            points.push([place, f64::NAN]);
            for x in APPROACHES.iter().flat_map(|share| [place - share * self.step(), place + share * self.step()]) {
                points.push(self.at(x)?);
            }
        }
        points.retain(|[x, _]| (self.range[0]..=self.range[1]).contains(x));
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        // A sample that all but hits a break may have fallen on its wrong side.
        points.dedup_by(|later, kept| {
            let is_same = later[0] - kept[0] < self.step() * 1e-6;
            if is_same && later[1].is_nan() {
                kept[1] = f64::NAN;
            }
            is_same
        });
        Ok(points.split(|[_, y]| y.is_nan()).filter(|piece| piece.len() > 1).map(<[Point]>::to_vec).collect())
    }

    /// Where the curve jumps or ends between two points. A rise that halving the interval cannot shrink is a jump.
    fn jump(&self, mut left: Point, mut right: Point, least: f64) -> Result<Option<f64>> {
        let gap = |a: Point, b: Point| match (a[1].is_nan(), b[1].is_nan()) {
            (true, true) => 0.0,
            (false, false) => (a[1] - b[1]).abs(),
            _ => f64::INFINITY,
        };
        let least = least.max(left[1].abs().max(right[1].abs()) * 1e-9);
        for _ in 0..HALVINGS {
            if gap(left, right) <= least {
                return Ok(None);
            }
            let middle = self.at(left[0].midpoint(right[0]))?;
            if gap(left, middle) > gap(middle, right) { right = middle } else { left = middle }
        }
        Ok(Some(left[0]))
    }

    /// The samples, without the values that stand alone and so are not drawn, as those of `x^x` below zero.
    pub fn joined_samples(&self) -> Vec<Point> {
        let has_value = |index: usize| self.samples.get(index).is_some_and(|[_, y]| !y.is_nan());
        let joined = |(index, &[x, y]): (usize, &Point)| {
            [x, if has_value(index.wrapping_sub(1)) || has_value(index + 1) { y } else { f64::NAN }]
        };
        self.samples.iter().enumerate().map(joined).collect()
    }

    /// The heights of the samples, less the highest and the lowest twentieth.
    fn usual_heights(&self) -> Range {
        let mut heights: Vec<f64> = self.samples.iter().map(|[_, y]| *y).filter(|y| !y.is_nan()).collect();
        heights.sort_by(f64::total_cmp);
        let dropped = heights.len() / 20;
        if heights.is_empty() { [0.0; 2] } else { [heights[dropped], heights[heights.len() - 1 - dropped]] }
    }

    /// The places where the curve crosses or touches the axis. Stretches that lie along it are not among them.
    /// A dip that ends within `slack` times the height of its sides counts as touching.
    pub fn zeros(&self, slack: f64) -> Result<Vec<f64>> {
        let mut zeros = Vec::new();
        for (index, &[x, y]) in self.samples.iter().enumerate() {
            let (before, after) = (self.samples[index.saturating_sub(1)], self.samples.get(index + 1).copied());
            let after = after.unwrap_or([x, y]);
            let is_dip = (index == 0 || y.abs() < before[1].abs()) && y.abs() <= after[1].abs();
            if y == 0.0 {
                let is_alone = [before, after].iter().all(|other| other[0] == x || other[1] != 0.0);
                zeros.extend(is_alone.then_some(x));
            } else if y.signum() * after[1].signum() < 0.0 && after[1] != 0.0 {
                zeros.extend(self.crossing([x, y], after)?);
            } else if is_dip && y.signum() == before[1].signum() {
                zeros.extend(self.touching(before[0], after[0], slack * before[1].abs())?);
            }
        }
        let mut defined = Vec::new();
        for zero in zeros {
            // The search ends beside a hole, as that of sin(x)^2/x, and only the round number is in it.
            let scale = 10f64.powf(7.0 - self.step().log10().round());
            if !self.at((zero * scale).round() / scale)?[1].is_nan() {
                defined.push(zero);
            }
        }
        Ok(defined)
    }

    /// A change of sign is a root if the values shrink towards it, as they do not at a pole or a jump.
    fn crossing(&self, mut left: Point, mut right: Point) -> Result<Option<f64>> {
        let first_gap = (left[1] - right[1]).abs();
        for _ in 0..HALVINGS {
            let middle = self.at(left[0].midpoint(right[0]))?;
            if middle[1].signum() == left[1].signum() { left = middle } else { right = middle }
        }
        Ok(((left[1] - right[1]).abs() < first_gap * 1e-2).then_some(left[0]))
    }

    /// The bottom of a dip is a root if its height is no more than a few floats to the side make of it.
    fn touching(&self, mut left: f64, mut right: f64, low_enough: f64) -> Result<Option<f64>> {
        for _ in 0..2 * HALVINGS {
            let third = (right - left) / 3.0;
            let is_left_lower = self.at(left + third)?[1].abs() < self.at(right - third)?[1].abs();
            if is_left_lower { right -= third } else { left += third }
        }
        let aside = 16.0 * f64::EPSILON * left.abs().max(self.step());
        let height = self.at(left)?[1].abs();
        let beside = self.at(left - aside)?[1].abs().min(self.at(left + aside)?[1].abs());
        Ok((height <= low_enough || 2.0 * height <= beside).then_some(left))
    }
}

/// The expressions at whose zeros the formula has no value.
pub fn denominators(formula: &Expr) -> Vec<Expr> {
    let mut found = Vec::new();
    formula.for_each(|part| match (part.op(), part.args()) {
        (Op::Div, [_, bottom]) => found.push(bottom.clone()),
        (Op::Pow, [base, exponent]) if !exponent.is_constant() || to_f64(exponent, |_| None) < 0.0 => {
            found.push(base.clone())
        }
        (Op::Call(function), [.., last]) => match function.domain() {
            Domain::Positive | Domain::NonZero => found.push(part.args()[0].clone()),
            Domain::AwayFromZerosOf(other) => found.push(Expr::call(other, [last.clone()])),
            _ if matches!(function, Function::Gamma | Function::Polygamma) => {
                // Zero at 0, -1, -2 and so on.
                let capped = Expr::call(Function::Min, [last.clone(), Expr::integer(1) / Expr::integer(2)]);
                found.push(Expr::call(Function::Sin, [Expr::constant(Constant::Pi) * capped]));
            }
            _ => {}
        },
        _ => {}
    });
    let mut seen = rustc_hash::FxHashSet::default();
    found.retain(|part| !part.is_constant() && seen.insert(part.clone()));
    found
}
