//! The real roots of a polynomial, isolated by Descartes' rule of signs and refined, all in exact arithmetic.

use std::f64::consts::LOG2_10;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::expr::Rational;
use crate::expr::integer::{to_integer, to_rational};
use crate::poly::integers::{bits, product_work};
use crate::work::{Budget, Spent};

/// The numbers between `start` and `start + 1`, over `2^scale`.
struct Interval {
    start: IBig,
    scale: usize,
}

/// The roots, ascending and correctly rounded. The coefficients come highest first; no root is repeated or rational.
pub fn rounded(coefficients: &[Rational], digits: u32, budget: &Budget) -> Result<Vec<Rational>, Spent> {
    let poly = integers(coefficients);
    let (degree, bound) = (poly.len() - 1, root_bound(&poly));
    let mut roots = Vec::new();
    for mirrored in [true, false] {
        // The roots of one sign, moved to between 0 and 1.
        let moved = |(place, value): (usize, &IBig)| {
            let scaled = value << (bound * (degree - place));
            if mirrored && place % 2 == 1 { -scaled } else { scaled }
        };
        let poly: Vec<IBig> = poly.iter().enumerate().map(moved).collect();
        for interval in isolate(&poly, budget)? {
            let size = refine(&poly, interval, bound, digits, budget)?;
            roots.push(if mirrored { -&size } else { size });
        }
    }
    roots.sort();
    Ok(roots)
}

pub fn integers(coefficients: &[Rational]) -> Vec<IBig> {
    let content = coefficients.iter().fold(coefficients[0].abs(), |content, value| content.gcd(value));
    coefficients.iter().map(|value| to_integer(&(value / &content))).collect()
}

/// A power of two that no root reaches in size, by Fujiwara's bound.
pub fn root_bound(poly: &[IBig]) -> usize {
    let excess =
        |(place, value): (usize, &IBig)| ((bits(value) + 1).saturating_sub(bits(&poly[0])) as usize).div_ceil(place);
    1 + poly.iter().enumerate().skip(1).map(excess).max().unwrap_or(0)
}

/// One interval for each root between 0 and 1.
fn isolate(poly: &[IBig], budget: &Budget) -> Result<Vec<Interval>, Spent> {
    let mut found = Vec::new();
    // Each interval comes with the polynomial whose roots between 0 and 1 are those in the interval.
    let mut pending = vec![(poly.to_vec(), Interval { start: IBig::ZERO, scale: 0 })];
    while let Some((poly, interval)) = pending.pop() {
        let length = poly.iter().map(bits).max().unwrap_or(0) + poly.len() as u64;
        budget.spend((poly.len() as u64).pow(2) * (1 + length / 2048))?;
        match sign_changes(&shifted(poly.iter().rev().cloned().collect())) {
            0 => {}
            1 => found.push(interval),
            _ => {
                let left: Vec<IBig> = poly.iter().enumerate().map(|(place, value)| value << place).collect();
                let (start, scale) = (interval.start << 1, interval.scale + 1);
                pending.push((shifted(left.clone()), Interval { start: &start + 1, scale }));
                pending.push((left, Interval { start, scale }));
            }
        }
    }
    Ok(found)
}

/// The polynomial at `x + 1`.
fn shifted(mut poly: Vec<IBig>) -> Vec<IBig> {
    for end in (1..poly.len()).rev() {
        for place in 1..=end {
            let (before, after) = poly.split_at_mut(place);
            after[0] += &before[place - 1];
        }
    }
    poly
}

fn sign_changes(poly: &[IBig]) -> usize {
    let signs = || poly.iter().filter(|value| !value.is_zero()).map(IBig::sign);
    signs().zip(signs().skip(1)).filter(|(a, b)| a != b).count()
}

/// The value at `point/2^scale`, times `2^(scale*degree)`.
fn value_at(poly: &[IBig], point: &IBig, scale: usize, budget: &Budget) -> Result<IBig, Spent> {
    budget.spend(poly.len() as u64 * product_work(bits(&poly[0]) + (poly.len() * scale) as u64 / 2, scale as u64))?;
    Ok(poly.iter().enumerate().fold(IBig::ZERO, |sum, (place, value)| sum * point + (value << (scale * place))))
}

/// The root in the interval, times `2^bound`. The secant picks a narrow part of the interval, and signs confirm it.
fn refine(poly: &[IBig], interval: Interval, bound: usize, digits: u32, budget: &Budget) -> Result<Rational, Spent> {
    let Interval { mut start, mut scale } = interval;
    let ends =
        |start: &IBig, scale| Ok([value_at(poly, start, scale, budget)?, value_at(poly, &(start + 1), scale, budget)?]);
    let mut values = ends(&start, scale)?;
    let (mut wanted, mut gain) = ((f64::from(digits) * LOG2_10) as usize + 8, 2);
    loop {
        if start.bit_len() >= wanted {
            let unit = Rational::from(2).pow(bound as i32 - scale as i32);
            budget.spend(40 * unit.work())?;
            let [low, high] = [&start, &(&start + 1)].map(|end| (&to_rational(end) * &unit).round_to_digits(digits));
            if low == high {
                return Ok(low);
            }
            wanted += 16;
        }
        gain = gain.min(wanted.saturating_sub(start.bit_len()).max(1));
        let [left, right] = [&values[0], &values[1]].map(|value| value.unsigned_abs());
        let part = if gain == 1 {
            IBig::from(value_at(poly, &((&start << 1) + 1), scale + 1, budget)?.sign() == values[0].sign())
        } else {
            ((&left << gain) / (left + right)).into()
        };
        let guess = (&start << gain) + part;
        let at_guess = ends(&guess, scale + gain)?;
        if at_guess[0].sign() == at_guess[1].sign() {
            gain = (gain / 2).max(1);
        } else {
            (start, scale, values, gain) = (guess, scale + gain, at_guess, 2 * gain);
        }
    }
}
