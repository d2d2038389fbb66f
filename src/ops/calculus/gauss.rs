//! Gauss-Legendre quadrature, with a proved bound on its error.

use std::f64::consts::PI;

use crate::error::Result;
use crate::eval::{self, Ball};
use crate::expr::{Expr, Function, Op, Rational, Relation};
use crate::work::Budget;

/// The bits that each node gains, for a function with no singularity in the ellipse whose half axes add up to
/// `sqrt(8)` half widths.
const BITS_PER_NODE: usize = 3;

/// The half sides of a box round that ellipse, in tenths of the half width.
const BOX: [i64; 2] = [16, 13];

pub struct Gauss {
    /// The positive nodes, with their weights.
    nodes: Vec<(Ball, Ball)>,
    pub bits: usize,
}

impl Gauss {
    /// A rule whose error is at most two to the power `-bits` of the integrand's size in the box, times the width.
    pub fn new(bits: usize, budget: &Budget) -> Result<Self> {
        let count = (bits.div_ceil(BITS_PER_NODE) + 2).next_multiple_of(2);
        let node = |index| Self::node(count, index, bits + 32, budget);
        Ok(Self { nodes: (0..count / 2).map(node).collect::<Result<_>>()?, bits })
    }

    /// A root of the Legendre polynomial by Newton's method, which doubles the digits at each turn.
    fn node(count: usize, index: usize, precision: usize, budget: &Budget) -> Result<(Ball, Ball)> {
        let guess = (PI * (index as f64 + 0.75) / (count as f64 + 0.5)).cos();
        let mut x = Ball::integer((guess * (1u64 << 60) as f64) as i64, 64).scaled(-60);
        let mut precisions: Vec<_> =
            std::iter::successors(Some(precision), |&bits| (bits > 96).then_some(bits / 2 + 24)).collect();
        precisions.extend([96; 3]);
        let mut weight = Ball::integer(0, precision);
        for bits in precisions.into_iter().rev().chain([precision]) {
            let words = bits as u64 / 64 + 1;
            budget.spend(count as u64 * (30 + words * words.isqrt() / 2))?;
            x = x.with_precision(bits);
            let whole = |value: usize| Ball::integer(value as i64, bits);
            // Only middles are kept: the recurrence is stable, but its radii would grow with every turn.
            let over =
                |top: Ball, bottom: &Ball| top.centre().divide(&bottom.centre()).expect("it is not zero").centre();
            let (mut before, mut value) = (whole(1), x.clone());
            for degree in 2..=count {
                let next = over(&x * &value * whole(2 * degree - 1) - &before * whole(degree - 1), &whole(degree));
                before = std::mem::replace(&mut value, next);
            }
            let gap = whole(1) - &x * &x;
            let slope = over((before - &x * &value) * whole(count), &gap);
            weight = over(whole(2), &(gap * &slope * &slope));
            x = (x - over(value, &slope)).centre();
        }
        Ok((x, weight))
    }

    pub fn sum(&self, integrand: &Expr, middle: &Ball, half: &Ball, budget: &Budget) -> Result<Option<Ball>> {
        let mut sum = Ball::integer(0, middle.precision());
        for (node, weight) in &self.nodes {
            let offset = (half * node).with_precision(middle.precision());
            for place in [middle - &offset, middle + &offset] {
                let Some(value) = eval::values_on(integrand, &place, budget)? else { return Ok(None) };
                sum = sum + value * weight;
            }
        }
        Ok(Some(sum * half))
    }
}

/// A power of two that bounds the width of a piece times the integrand's size in the box round it,
/// if the integrand is seen to be smooth there.
pub fn size_round(integrand: &Expr, middle: &Ball, half: &Ball, budget: &Budget) -> Result<Option<i64>> {
    let Some(smooth) = smooth_form(integrand, &(middle + half.either_way()), budget)? else { return Ok(None) };
    let [across, up] = BOX.map(|tenths| (half * Ball::rational(&Rational::new(tenths, 10), 64)).either_way());
    Ok(eval::size_within(&smooth, &(middle + across), &up, budget)?.map(|size| size + half.top()))
}

/// The formula whose principal values continue the integrand's values on `range`, unless it has a corner or a jump there.
fn smooth_form(integrand: &Expr, range: &Ball, budget: &Budget) -> Result<Option<Expr>> {
    let sign = |part: &Expr| eval::values_on(part, range, budget)?.and_then(|value| value.sign()).ok_or(None);
    let holds = |difference: &Expr, relation: Relation| sign(difference).map(|sign| relation.admits(sign));
    let smooth = integrand.with_cases_decided(holds).and_then(|integrand| {
        integrand.try_fold(|node, args: &[Expr]| {
            Ok(match (node.op(), args) {
                (Op::Call(Function::Abs), [argument]) => Expr::integer(sign(argument)? as i64) * argument.clone(),
                (Op::Call(Function::Sign), [argument]) => Expr::integer(sign(argument)? as i64),
                (Op::Call(Function::Floor), _) if !node.is_constant() => {
                    let step =
                        eval::values_on(node, range, budget)?.filter(|step| step.radius_top() < -8).ok_or(None)?;
                    Expr::number(&step.bounds()[0].round())
                }
                // An odd root of a negative number is real, which the principal one is not.
                (Op::Pow, [base, exponent])
                    if !exponent.as_rational().is_some_and(|count| count.is_integer()) && sign(base)?.is_lt() =>
                {
                    let sign = eval::values_on(&Expr::integer(-1).pow(exponent.clone()), range, budget)?;
                    Expr::integer(sign.and_then(|sign| sign.sign()).ok_or(None)? as i64)
                        * (-base.clone()).pow(exponent.clone())
                }
                _ => node.with_args(args),
            })
        })
    });
    smooth.map(Some).or_else(|failure: Option<crate::Error>| failure.map_or(Ok(None), Err))
}
