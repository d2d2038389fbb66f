//! `taylor(f, x, at, order)`.

use super::asymptotics::{Asymptotics, LARGE, cancels, large, small, undecided};
use super::scalar::Scalar;
use super::{Worked, bound_variable};
use crate::engine::Engine;
use crate::error::Result;
use crate::expr::{Expr, Function, Name, Op, Rational};
use crate::{Error, ErrorKind};

const WORK: u64 = 200_000_000;
const HIGHEST_ORDER: i64 = 1000;

/// How many terms beyond the order are tried, for those that cancel.
const SPARE_TERMS: [usize; 5] = [1, 4, 10, 30, 100];

/// The polynomial in powers of `x - at`, up to and with the power `order`.
pub fn taylor(engine: &Engine, args: &[Expr]) -> Result<Worked> {
    let (body, variable, point) = (&args[0], bound_variable("taylor", args)?, &args[2]);
    if point.mentions(variable) || point.has_infinity() {
        return Err(Error::unsupported(format!("the point of a series must be finite and not depend on {variable}")));
    }
    let mut at = Asymptotics::new(engine, &(body.clone() + point.clone()), WORK);
    let order = match at.scalar(&args[3])?.fraction().and_then(Rational::to_i64) {
        Some(order @ 0..=HIGHEST_ORDER) => order as usize,
        Some(1..) => return Err(Error::limit("the order of a series is higher than the limit of 1,000")),
        _ => return Err(Error::unsupported("the order of a series must be a whole number, 0 or more")),
    };
    let centre = at.scalar(point)?.expr();
    let coefficients = coefficients(&mut at, body, variable, &centre, order).map_err(|error| match error.kind() {
        ErrorKind::Undefined => Error::undefined(format!("there is no Taylor series at {point}: {error}")),
        kind => Error::new(kind, format!("cannot find the Taylor series at {point}: {error}")),
    })?;
    let decimals = body.has_decimals() || point.has_decimals();
    let (is_negative, size) = without_sign(&if decimals { engine.simplify(point)?.result } else { centre });
    let variable = Expr::variable(variable.clone());
    let offset = (if is_negative { variable + size } else { variable - size }).folded();
    Ok(Worked { expr: polynomial(&coefficients, &offset, decimals), provisos: at.provisos })
}

fn coefficients(
    at: &mut Asymptotics,
    body: &Expr,
    variable: &Name,
    centre: &Expr,
    order: usize,
) -> Result<Vec<Scalar>> {
    let right = one_sided(at, body, variable, centre, 1, order)?;
    let left = one_sided(at, body, variable, centre, -1, order)?;
    for (power, (left, right)) in left.iter().zip(&right).enumerate() {
        let sign = Scalar::ratio(if power % 2 == 0 { -1 } else { 1 }, 1);
        let gap = at.dot(&[[right, &Scalar::ONE], [left, &sign]])?;
        if !gap.is_zero() {
            at.require_fixed_nonzero(&gap.expr())?;
            return Err(Error::undefined("the left and the right side have different series"));
        }
    }
    Ok(right)
}

/// The coefficients of the powers of the distance from the centre, on one side of it.
fn one_sided(
    at: &mut Asymptotics,
    body: &Expr,
    variable: &Name,
    centre: &Expr,
    side: i64,
    order: usize,
) -> Result<Vec<Scalar>> {
    let path = centre.clone() + Expr::integer(side) / large();
    let prepared = at.prepare(&body.with_value(variable, &path))?;
    if at.swings(&prepared) {
        return Err(undecided("a part of the formula oscillates"));
    }
    let expr = prepared.with_value(LARGE, &(Expr::integer(1) / small()));
    let (logarithm, last) = (-Expr::call(Function::Ln, [large()]), Scalar::ratio(order as i64, 1));
    for spare in SPARE_TERMS {
        let Some(series) = at.series(&expr, &logarithm, (order + spare).max(2))? else { continue };
        if series.order.map(|unknown| at.compare(&unknown, &last)).transpose()?.is_some_and(|order| order.is_le()) {
            continue;
        }
        let mut coefficients = vec![Scalar::ZERO; order + 1];
        for term in series.terms {
            if at.compare(&term.exponent, &last)?.is_gt() {
                break;
            }
            match term
                .exponent
                .fraction()
                .and_then(Rational::to_i64)
                .filter(|_| !term.coefficient.expr().mentions(LARGE))
            {
                Some(power @ 0..) => coefficients[power as usize] = term.coefficient,
                _ => return Err(Error::undefined("the function or one of its derivatives is infinite there")),
            }
        }
        return Ok(coefficients);
    }
    Err(cancels())
}

/// By rising power, as series are written.
fn polynomial(coefficients: &[Scalar], offset: &Expr, decimals: bool) -> Expr {
    let mut sum = None;
    for (power, coefficient) in coefficients.iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero()) {
        let written =
            coefficient.fraction().map_or_else(|| coefficient.expr(), |value| Expr::number_in(value, decimals));
        let (is_negative, size) = without_sign(&written);
        let (top, bottom) = match (size.op(), size.args()) {
            (Op::Div, [top, bottom]) => (top.clone(), bottom.clone()),
            _ => (size, Expr::integer(1)),
        };
        let (top, bottom) = match (top.op(), top.args()) {
            (Op::Pow, [base, exponent]) if without_sign(exponent).0 => {
                (Expr::integer(1), (bottom * base.clone().pow(exponent.negated()).folded()).folded())
            }
            _ => (top, bottom),
        };
        let top = if is_negative && sum.is_none() { top.negated() } else { top };
        let power = offset.clone().pow(Expr::integer(power as i64)).folded();
        let top = if top == Expr::integer(-1) { -power } else { (top * power).folded() };
        let term = (top / bottom).folded();
        sum = Some(match sum {
            None => term,
            Some(sum) if is_negative => sum - term,
            Some(sum) => sum + term,
        });
    }
    sum.unwrap_or_else(|| Expr::integer(0))
}

/// Whether a product is written with a leading minus, and the product without it.
fn without_sign(product: &Expr) -> (bool, Expr) {
    product.without_minus().map_or_else(|| (false, product.clone()), |size| (true, size))
}
