//! `erf` and `erfc`: by a series that converges everywhere, or by the asymptotic one far along the real axis.

use super::Ball;
use super::complex::Complex;
use super::evaluator::Outcome;
use super::real::Real;
use crate::expr::Rational;

pub fn erf<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    match z.real.is_negative() {
        _ if z.is_zero() => Ok(z.clone()),
        true if is_far(z) => Ok(far_erfc(&-&z.real)?.plus(-1)),
        false if is_far(z) => Ok((-&far_erfc(&z.real)?).plus(1)),
        _ => by_series(&z.map(Real::approximate)),
    }
}

pub fn erfc<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    if is_far(z) && z.real.is_positive() { far_erfc(&z.real) } else { Ok((-&erf(z)?).plus(1)) }
}

/// Whether the least term of the asymptotic series, about `exp(-x^2)`, is below the precision.
fn is_far(z: &Complex) -> bool {
    let evaluator = z.evaluator();
    z.is_real() && (z.real.abs() - evaluator.integer(evaluator.precision.isqrt() as i64 + 1)).is_positive()
}

/// `exp(-z^2)/sqrt(pi)`
fn bell<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    (-&(z * z)).exp()?.divide(&z.evaluator().half_turns(&Rational::ONE)?.sqrt()?.into())
}

/// Twice the bell times the sum of `z (2 z^2)^n / (2n + 1)!!`, in which nothing cancels on the real axis.
fn by_series<'a>(z: &Complex<'a>) -> Outcome<Complex<'a>> {
    let evaluator = z.evaluator();
    let top = |z: &Complex| z.real.ball().top().max(z.imaginary.ball().top());
    let step = z * z + z * z;
    // The terms grow for about so many steps, and off the axis they then cancel.
    if top(&step) > i64::from(evaluator.precision.ilog2()) + 6 {
        return Err(super::Failure::Doubt("the series of erf can be summed so far out"));
    }
    let (mut sum, mut term) = (z.clone(), z.clone());
    for odd in (3i64..).step_by(2) {
        evaluator.budget.spend(1)?;
        term = (term * &step).divide(&evaluator.integer(odd).into())?;
        sum = sum + &term;
        // Once each term is at most half the last, the rest is no more than this one.
        if i64::from(odd.ilog2()) >= top(&step) + 2 && top(&term) < top(&sum) - evaluator.precision as i64 {
            break;
        }
    }
    let rest = evaluator.inexact(Ball::around_zero(top(&term) + 1, evaluator.precision));
    // On either axis, all the terms lie on it.
    let half = (sum + z.map(|part| if part.is_zero() { part.clone() } else { rest.clone() })) * bell(z)?;
    Ok(&half + &half)
}

/// The bell over `x`, times the sum of `(2n - 1)!!/(-2 x^2)^n`. What is left out is less than the last term taken.
fn far_erfc<'a>(x: &Real<'a>) -> Outcome<Complex<'a>> {
    let (evaluator, x) = (x.evaluator, x.approximate());
    let inverse = evaluator.integer(1).divide(&x)?;
    let step = -&(&inverse * &inverse).half();
    let (mut sum, mut term) = (evaluator.integer(1), evaluator.integer(1));
    for n in 1..evaluator.precision as i64 {
        evaluator.budget.spend(1)?;
        term = term * &step * evaluator.integer(2 * n - 1);
        sum = sum + &term;
        if term.ball().top() < -(evaluator.precision as i64) {
            break;
        }
    }
    Ok(bell(&x.into())?.times(&((sum + evaluator.inexact(term.ball().either_way())) * inverse)))
}
