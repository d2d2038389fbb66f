//! The roots of a polynomial that are not real, by Weierstrass's iteration on a grid that grows finer.

use std::f64::consts::{LOG2_10, TAU};

use dashu_int::IBig;

use super::real_roots::{integers, root_bound};
use crate::eval::Approximation;
use crate::expr::Rational;
use crate::expr::integer::to_rational;
use crate::poly::integers::{bits, product_work};
use crate::work::{Budget, Spent};

const FIRST_SCALE: usize = 64;

/// A complex number with integer parts.
#[derive(Clone)]
struct Gaussian(IBig, IBig);

impl Gaussian {
    fn times(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0 - &self.1 * &other.1, &self.0 * &other.1 + &self.1 * &other.0)
    }

    fn minus(&self, other: &Self) -> Self {
        Self(&self.0 - &other.0, &self.1 - &other.1)
    }

    /// Each part is less than 1 off.
    fn over(&self, other: &Self) -> Option<Self> {
        let conjugate = Self(other.0.clone(), -&other.1);
        let (top, norm) = (self.times(&conjugate), other.times(&conjugate).0);
        (!norm.is_zero()).then(|| Self(top.0 / &norm, top.1 / &norm))
    }

    fn bits(&self) -> u64 {
        bits(&self.0).max(bits(&self.1))
    }
}

/// The `count` roots that are not real, to so many digits of their size. No root is repeated or zero.
pub fn non_real(
    coefficients: &[Rational],
    count: usize,
    digits: u32,
    budget: &Budget,
) -> Result<Vec<Approximation>, Spent> {
    let poly = integers(coefficients);
    let degree = poly.len() - 1;
    let mut scale = FIRST_SCALE;
    let on_circle = |place: usize| {
        let (sin, cos) = (TAU * place as f64 / degree as f64 + 0.4).sin_cos();
        let [real, imaginary] =
            [cos, sin].map(|part| IBig::from((part * 65536.0) as i64) << (root_bound(&poly) + scale - 17));
        Gaussian(real, imaginary)
    };
    let mut points: Vec<Gaussian> = (0..degree).map(on_circle).collect();
    // With corrections below 4 in each part, every root is within this many bits of a point.
    let error_bits = u64::from(degree.ilog2()) + 4;
    let wanted = (f64::from(digits) * LOG2_10) as u64 + error_bits;
    loop {
        let is_settled = settle(&poly, &mut points, scale, budget)?;
        let is_apart =
            |(place, a): (usize, &Gaussian)| points[..place].iter().all(|b| a.minus(b).bits() > error_bits + 3);
        let off_axis: Vec<&Gaussian> = points.iter().filter(|point| bits(&point.1) > error_bits + 64).collect();
        if is_settled
            && off_axis.len() == count
            && points.iter().enumerate().all(is_apart)
            && points.iter().all(|point| point.bits() > wanted)
        {
            let unit = Rational::from(2).pow(-(scale as i32));
            let part = |part: &IBig| {
                if bits(part) > error_bits {
                    (&to_rational(part) * &unit).round_to_digits(digits)
                } else {
                    Rational::ZERO
                }
            };
            return Ok(off_axis
                .iter()
                .map(|point| Approximation { real: part(&point.0), imaginary: part(&point.1) })
                .collect());
        }
        // The offsets part points that have fallen together.
        for (place, point) in points.iter_mut().enumerate() {
            *point = Gaussian((&point.0 << scale) + place, (&point.1 << scale) + place * place);
        }
        scale *= 2;
    }
}

/// Moves the points, which are over `2^scale`, towards the roots. Tells whether they have come to rest.
fn settle(poly: &[IBig], points: &mut [Gaussian], scale: usize, budget: &Budget) -> Result<bool, Spent> {
    let degree = points.len();
    for _ in 0..50 + 10 * degree {
        let length = points.iter().map(Gaussian::bits).max().unwrap_or(0);
        budget.spend(10 * (degree as u64).pow(2) * product_work(degree as u64 * length / 2, length))?;
        let mut corrections = Vec::new();
        for (place, point) in points.iter().enumerate() {
            let value = poly.iter().enumerate().fold(Gaussian(IBig::ZERO, IBig::ZERO), |sum, (power, coefficient)| {
                let Gaussian(real, imaginary) = sum.times(point);
                Gaussian(real + (coefficient << (scale * power)), imaginary)
            });
            let others = points.iter().enumerate().filter(|(other, _)| *other != place);
            let gaps =
                others.fold(Gaussian(poly[0].clone(), IBig::ZERO), |gaps, (_, other)| gaps.times(&point.minus(other)));
            let Some(correction) = value.over(&gaps) else { return Ok(false) };
            corrections.push(correction);
        }
        if corrections.iter().all(|correction| correction.bits() <= 2) {
            return Ok(true);
        }
        points.iter_mut().zip(&corrections).for_each(|(point, correction)| *point = point.minus(correction));
    }
    Ok(false)
}
