//! Factorial, gamma, binomial and polygamma, by Stirling's series far enough to the right.

use dashu_int::UBig;
use num_bigint::BigInt;

use super::Ball;
use super::complex::Complex;
use super::evaluator::{Evaluator, Failure, Outcome};
use super::functions::{real, sin, undefined};
use super::real::Real;
use super::transcendental::LARGEST_EXPONENT;
use crate::Error;
use crate::expr::{Function, Rational};

const HIGHEST_ORDER: i64 = 10_000;

/// Polygamma walks to the right one step at a time, from at most two to this power.
const FURTHEST_LEFT: i64 = 20;

pub fn factorial<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    let x = real(Function::Factorial, z)?;
    if x.is_positive() && x.ball().exceeds(LARGEST_EXPONENT) {
        return Err(x.too_large(LARGEST_EXPONENT));
    }
    if x.is_negative() || x.whole()?.is_none() {
        return Err(Function::Factorial.domain_error().into());
    }
    gamma(&z.plus(1))
}

pub fn gamma<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    let evaluator = z.evaluator();
    if is_pole(z) {
        return Err(Function::Gamma.domain_error().into());
    }
    let is_short = |n: &i64| n.saturating_mul(n.ilog2().into()) as u64 <= evaluator.exact_bits();
    if let Some(n) = z.real.fraction().and_then(Rational::to_i64).filter(|n| z.is_real() && is_short(n)) {
        evaluator.budget.spend(n as u64 * (2 + n as u64 / 256))?;
        return Ok(evaluator.exact((1..n).product::<BigInt>().into()).into());
    }
    let pi = evaluator.half_turns(&Rational::ONE)?;
    if z.real.is_negative() {
        return Complex::from(pi.clone()).divide(&(sin(&z.times(&pi))? * gamma(&(-z).plus(1))?));
    }
    let steps = steps_to_the_right(z, 0)?;
    let mut product = Complex::from(evaluator.integer(1));
    for step in 0..steps {
        evaluator.budget.spend(1)?;
        product = product * z.plus(step).map(Real::approximate);
    }
    let w = z.plus(steps).map(Real::approximate);
    let half = Complex::from(evaluator.exact(Rational::HALF));
    let logarithm = (&w - half) * w.ln()? - &w + stirling_tail(&w, -1)?;
    logarithm.exp()?.times(&(&pi + &pi).sqrt()?).divide(&product)
}

/// A polynomial in `n` for a whole `k`, and otherwise a quotient of gammas, which a pole below the line makes zero.
pub fn binomial<'a>(n: &Complex<'a>, k: &Complex<'a>) -> Outcome<Complex<'a>> {
    let evaluator = n.evaluator();
    let (rest, has_pole) = (n - k, is_pole(&n.plus(1)));
    if is_pole(&k.plus(1)) || (is_pole(&rest.plus(1)) && !has_pole) {
        return Ok(evaluator.integer(0).into());
    }
    let count = |z: &Complex| z.real.fraction().and_then(Rational::to_i64).filter(|_| z.is_real());
    let count = count(k).into_iter().chain(count(&rest).filter(|_| !has_pole)).min();
    // Past that, the gammas are quicker. They are no use at their poles.
    if let Some(count) = count.filter(|count| *count <= 4 * evaluator.precision as i64 || has_pole) {
        let mut product = Complex::from(evaluator.integer(1));
        for step in 0..count {
            evaluator.budget.spend(1)?;
            product = (n.plus(-step) * product).divide(&evaluator.integer(step + 1).into())?;
        }
        return Ok(product);
    }
    if has_pole && real(Function::Binomial, k).map_or(Ok(true), |k| k.whole().map(|whole| whole.is_none()))? {
        return Err(undefined(Function::Binomial, "below a negative integer there must be an integer"));
    }
    if has_pole {
        return Err(Failure::Doubt("a value is an integer"));
    }
    gamma(&n.plus(1))?.divide(&(gamma(&k.plus(1))? * gamma(&rest.plus(1))?))
}

pub fn polygamma<'a>(order: &Complex<'a>, z: &Complex<'a>) -> Outcome<Complex<'a>> {
    let evaluator = z.evaluator();
    let order = real(Function::Polygamma, order)?.whole()?.filter(|order| !order.is_negative());
    let order = order.ok_or_else(|| undefined(Function::Polygamma, "its order must be a non-negative integer"))?;
    let order = order.to_i64().filter(|order| *order <= HIGHEST_ORDER);
    let order = order.ok_or_else(|| Error::limit("the order of polygamma is above the limit of 10,000"))?;
    if is_pole(z) {
        return Err(undefined(Function::Polygamma, "its argument must be other than zero or a negative integer"));
    }
    let steps = steps_to_the_right(z, order)?;
    let w = z.plus(steps).map(Real::approximate);
    let mut powers = w.whole_power(-order - 1)?.map(Real::half);
    for step in 0..steps {
        evaluator.budget.spend(1)?;
        powers = powers + z.plus(step).map(Real::approximate).whole_power(-order - 1)?;
    }
    let integral =
        if order == 0 { -&w.ln()? } else { w.whole_power(-order)?.divide(&evaluator.integer(order).into())? };
    let size = (integral + powers + stirling_tail(&w, order)?) * gamma(&evaluator.integer(order + 1).into())?;
    Ok(if order % 2 == 0 { -&size } else { size })
}

fn is_pole(z: &Complex) -> bool {
    z.is_real() && z.real.fraction().is_some_and(|x| x.is_integer() && !x.is_positive())
}

/// How far `z` is from where the series gives the evaluator's precision.
fn steps_to_the_right(z: &Complex, order: i64) -> Outcome<i64> {
    let precision = z.evaluator().precision;
    let short_by = Ball::integer(precision as i64 / 2 + 4 * order, precision) - &*z.real.ball();
    match short_by.sign() {
        Some(sign) if sign.is_le() => Ok(0),
        _ if short_by.exceeds(FURTHEST_LEFT) => {
            Err(Error::limit("gamma or polygamma needs over a million steps").into())
        }
        _ if short_by.top() > FURTHEST_LEFT + 1 => Err(Failure::Doubt("an argument is at a pole")),
        _ => Ok((short_by + Ball::integer(1, precision)).bounds()[1].to_f64() as i64),
    }
}

/// The sum over k of `B(2k) (2k + order - 1)! / ((2k)! order! w^(2k + order))`, with order -1 for the logarithm of gamma.
///
/// By the Euler-Maclaurin formula, what is left out is no larger than the last term taken at the real part of `w`.
fn stirling_tail<'a>(w: &Complex<'a>, order: i64) -> Outcome<Complex<'a>> {
    let evaluator = w.evaluator();
    if !w.real.is_positive() {
        return Err(Failure::Doubt("an argument is at a pole"));
    }
    let count = evaluator.precision / 9 + 2;
    let inverse_square = w.whole_power(-2)?;
    let mut power = w.whole_power(-order)?;
    let mut sum = Complex::from(evaluator.integer(0));
    let mut factorials = evaluator.exact(Rational::new(order.max(0) + 1, 2)).approximate();
    let mut coefficient = evaluator.integer(0);
    for (k, bernoulli) in (1..).zip(bernoulli_numbers(evaluator, count)?) {
        evaluator.budget.spend(1)?;
        coefficient = bernoulli * &factorials;
        power = power * &inverse_square;
        sum = sum + power.times(&coefficient);
        factorials = factorials
            * evaluator.exact(Rational::new((2 * k + order) * (2 * k + order + 1), (2 * k + 1) * (2 * k + 2)));
    }
    let last = Complex::from(w.real.clone()).whole_power(-2 * count as i64 - order)?.real * coefficient;
    let error = evaluator.inexact(last.ball().either_way());
    Ok(sum + Complex { imaginary: if w.is_real() { evaluator.integer(0) } else { error.clone() }, real: error })
}

/// B(2), B(4) and so on, from the tangent numbers, which need only integers (Brent and Harvey).
fn bernoulli_numbers<'a>(evaluator: &'a Evaluator<'a>, count: usize) -> Outcome<Vec<Real<'a>>> {
    evaluator.budget.spend((count as u64).pow(2).saturating_mul(1 + count as u64 / 100))?;
    let mut tangents = vec![UBig::ONE];
    for k in 1..count {
        tangents.push(&tangents[k - 1] * k);
    }
    for k in 1..count {
        evaluator.budget.spend(count as u64)?;
        for j in k..count {
            tangents[j] = &tangents[j - 1] * (j - k) + &tangents[j] * (j - k + 2);
        }
    }
    let whole = |value: UBig| evaluator.inexact(Ball::new(value.into(), UBig::ZERO, 0, evaluator.precision));
    let bernoulli = |(k, tangent): (usize, UBig)| {
        let size = whole(tangent * (2 * k)).divide(&whole(((UBig::ONE << (2 * k)) - 1u8) << (2 * k)))?;
        Ok(if k % 2 == 0 { -&size } else { size })
    };
    (1..).zip(tangents).map(bernoulli).collect()
}
