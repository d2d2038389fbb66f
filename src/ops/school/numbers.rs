//! Arithmetic.

use super::rewrite::line;
use super::term::{as_root, factors, is_sum, number, terms};
use super::{Lines, NUMBER_BITS, Place, School};
use crate::expr::{Constant, Expr, Function, Op, Rational};

fn literal(expr: &Expr) -> Option<Rational> {
    number(expr).filter(|_| !expr.any(|part| *part.op() == Op::Div))
}

pub fn power(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    if let Some((radicand, index)) = as_root(expr) {
        let value = number(radicand).filter(|value| !(school.engine.complex && value.is_negative()))?;
        let is_reduced = literal(radicand).is_some() || *radicand == Expr::number(&value);
        let found = school.number(&value.root(index).filter(|_| is_reduced)?);
        let check = found.clone().pow(Expr::integer(index.into()));
        return line(found, format!("Take the root: {check} = {radicand}."));
    }
    match (expr.op(), expr.args()) {
        (Op::Call(Function::Abs), [inner]) => line(school.number(&number(inner)?.abs()), "Take the absolute value."),
        (Op::Pow, [base, exponent]) if *base.op() == Op::Constant(Constant::I) => {
            let turns = literal(exponent)?.to_i64()?.rem_euclid(4);
            let size = if turns % 2 == 0 { Expr::integer(1) } else { base.clone() };
            line(if turns < 2 { size } else { -size }, "Use i^2 = -1.")
        }
        (Op::Pow, [base, exponent]) => {
            let (base, count) = (number(base)?, literal(exponent)?.to_i64().filter(|count| *count > 0)?);
            let is_short = base.bits().saturating_mul(count as u64) <= NUMBER_BITS && count <= NUMBER_BITS as i64;
            line(school.number(&is_short.then(|| base.pow(count as i32))?), "Work out the power.")
        }
        _ => None,
    }
}

pub fn product(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (is_negative, all) = factors(expr);
    let size = all.iter().try_fold(Rational::ONE, |size, factor| Some(&size * &literal(factor)?))?;
    line((all.len() > 1).then(|| school.number(&if is_negative { -&size } else { size }))?, "Multiply.")
}

pub fn sum(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let all = terms(expr).iter().map(literal).collect::<Option<Vec<_>>>().filter(|_| is_sum(expr))?;
    let words = match all[1..].iter().filter(|value| value.is_negative()).count() {
        0 => "Add.",
        count if count + 1 == all.len() => "Subtract.",
        _ => "Add and subtract from left to right.",
    };
    line(school.number(&all.iter().fold(Rational::ZERO, |total, value| &total + value)), words)
}

pub fn reduce(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (Op::Div, [top, bottom]) = (expr.op(), expr.args()) else { return None };
    let (top, bottom) = (literal(top)?, literal(bottom).filter(|bottom| !bottom.is_zero())?);
    let (value, common) = (&top / &bottom, top.gcd(&bottom));
    let words = match () {
        () if value.is_integer() || (school.decimals && value.terminates()) => "Divide.".into(),
        () if !common.is_integer() => "Write it with whole numbers.".into(),
        () if common.is_one() => "Put the sign in front of the fraction.".into(),
        () => format!("Divide the numerator and the denominator by {common}."),
    };
    line(school.number(&value), words)
}
