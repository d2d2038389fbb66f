//! Undoing a power, a root, an absolute value, a logarithm or an exponential on one side of an equation.

use super::balance::{equal, sides};
use super::rewrite::line;
use super::term::{Term, as_power, as_root, factors, multiplied, number, power, root, terms};
use super::{Lines, Place, School};
use crate::algebra::{primes, sum};
use crate::expr::{Constant, Expr, Function, Op, Rational};
use crate::ops::solve::as_logarithm;

pub const MAY_ADD: &str = " This may add solutions.";

fn either_sign(left: &Expr, right: Expr) -> Expr {
    let opposite = sum(terms(&right).iter().map(Expr::negated));
    Expr::new(Op::List, [equal(left.clone(), opposite), equal(left.clone(), right)])
}

fn as_exponential(expr: &Expr) -> Option<(Expr, &Expr)> {
    match (expr.op(), expr.args()) {
        (Op::Call(Function::Exp), [exponent]) => Some((Expr::constant(Constant::E), exponent)),
        (Op::Pow, [base, exponent]) => {
            let is_base = number(base).is_some_and(|base| base.is_positive() && !base.is_one());
            (is_base || *base.op() == Op::Constant(Constant::E)).then(|| (base.clone(), exponent))
        }
        _ => None,
    }
}

/// Why an equation has no real solution, if that is plain to see.
pub fn impossibility(school: &School, equation: &Expr) -> Option<&'static str> {
    let (left, right) = sides(equation)?;
    let is_negative = |expr: &Expr| number(expr).is_some_and(|value| value.is_negative());
    if right.any(|part| as_root(part).is_some_and(|(radicand, index)| index % 2 == 0 && is_negative(radicand))) {
        return Some("No real solution: the number under the root is negative.");
    }
    let value = number(right)?;
    match () {
        () if number(left).is_some_and(|left| left != value) => Some("No solution: this is false for every value."),
        () if !school.varies(left) => None,
        () if as_exponential(left).is_some() && !value.is_positive() => {
            Some("No solution: such a power is always positive.")
        }
        () if !value.is_negative() => None,
        () if as_power(left).1.has_even_numerator() => Some("No real solution: an even power is never negative."),
        () if as_root(left).is_some_and(|(_, index)| index % 2 == 0) => {
            Some("No solution: an even root is never negative.")
        }
        () if *left.op() == Op::Call(Function::Abs) => Some("No solution: an absolute value is never negative."),
        () => None,
    }
}

pub fn undo(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, right) = sides(expr).filter(|(left, _)| school.varies(left) && impossibility(school, expr).is_none())?;
    let warning = if number(right).is_some() { "" } else { MAY_ADD };
    if let Some((radicand, index)) = as_root(left) {
        let words = match index {
            2 => format!("Square both sides.{warning}"),
            _ => format!("Raise both sides to the power {index}.{}", if index % 2 == 0 { warning } else { "" }),
        };
        return line(equal(radicand.clone(), right.clone().pow(Expr::integer(index.into()))), words);
    }
    if let (Op::Call(Function::Abs), [inner]) = (left.op(), left.args()) {
        return line(either_sign(inner, right.clone()), format!("What is between the bars has either sign.{warning}"));
    }
    if let Some((base, argument)) = as_logarithm(left).filter(|(base, _)| base.is_constant()) {
        return match as_logarithm(right).filter(|(other, _)| *other == base) {
            Some((_, other)) => {
                line(equal(argument.clone(), other.clone()), format!("Equal logarithms have equal arguments.{MAY_ADD}"))
            }
            None if school.varies(right) => None,
            None => line(equal(argument.clone(), base.pow(right.clone())), "Write the logarithm as a power."),
        };
    }
    if let Some((base, exponent)) = as_exponential(left) {
        return exponents(school, (&base, exponent), right);
    }
    let (base, count) = as_power(left);
    let index = count.to_i64().filter(|index| (2..=12).contains(index) && number(right).is_some())? as u32;
    match (index, root(right.clone(), index)) {
        (2, root) => line(either_sign(&base, root), "Take the square root of both sides, with either sign."),
        (_, root) if index.is_multiple_of(2) => {
            line(either_sign(&base, root), "Take the root of both sides, with either sign.")
        }
        (_, root) => line(equal(base, root), "Take the root of both sides."),
    }
}

fn exponents(school: &School, (base, exponent): (&Expr, &Expr), right: &Expr) -> Option<Lines> {
    let one = Expr::integer(1);
    let (other, count) = as_exponential(right).unwrap_or_else(|| (right.clone(), &one));
    let lowest = |base: &Expr| {
        let Some(value) = number(base).filter(|value| value.is_positive() && !value.is_one()) else {
            return Some((base.clone(), 1));
        };
        let (root, times) = primes::highest_power(&value, &primes::quick_factors(&value, &school.budget).ok()?);
        Some(if root < Rational::ONE { (Expr::number(&root.recip()), -times) } else { (Expr::number(&root), times) })
    };
    let ((common, first), (second_base, second)) = (lowest(base)?, lowest(&other)?);
    let times = |times: i64, exponent: &Expr| multiplied(times < 0, [Expr::integer(times.abs()), exponent.clone()]);
    if common == second_base || *right == one {
        let (left, right) =
            (times(first, exponent), if *right == one { Expr::integer(0) } else { times(second, count) });
        let powers = equal(common.clone().pow(left.clone()), common.clone().pow(right.clone()));
        return Some(vec![
            (powers, format!("Write both sides as powers of {common}.")),
            (equal(left, right), "Equal powers of one base have equal exponents.".into()),
        ]);
    }
    number(right)?;
    let ln = |value: &Expr| Expr::call(Function::Ln, [value.clone()]);
    let left = if number(base).is_some() { exponent.clone() * ln(base) } else { exponent.clone() };
    line(equal(left, ln(right)), "Take the natural logarithm of both sides.")
}

/// A root or an absolute value is put by itself, so that it can be undone.
pub fn isolate_root(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, right) = sides(expr)?;
    let is_root =
        |part: &Expr| (as_root(part).is_some() || *part.op() == Op::Call(Function::Abs)) && school.varies(part);
    let has_root = |term: &Expr| factors(term).1.iter().any(is_root);
    match terms(left).into_iter().find(has_root) {
        Some(first) => school.isolate((left, right), |term| *term == first),
        None => line(terms(right).iter().any(has_root).then(|| equal(right.clone(), left.clone()))?, "Swap the sides."),
    }
}

pub fn join_logarithms(school: &School, expr: &Expr, _: Place) -> Option<Lines> {
    let (left, right) = sides(expr)?;
    let join = |side: &Expr| {
        let (mut call, mut joined, mut rest) = (None::<Expr>, [Vec::new(), Vec::new()], Vec::new());
        for written in terms(side) {
            let term = Term::of(&written);
            let found = match &term.powers[..] {
                [(only, count)] if count.is_one() && term.number.is_integer() => {
                    as_logarithm(only).map(|read| (only, read))
                }
                _ => None,
            };
            match found {
                Some((only, (base, argument)))
                    if call.as_ref().and_then(as_logarithm).is_none_or(|(first, _)| first == base) =>
                {
                    joined[usize::from(term.number.is_negative())].push(power(argument, &term.number.abs()));
                    call = Some(only.clone());
                }
                _ => rest.push(written),
            }
        }
        let call = call.filter(|_| joined.iter().flatten().count() > 1 && school.varies(side))?;
        let [above, below] = joined.map(|factors| multiplied(false, factors));
        let argument = if below == Expr::integer(1) { above } else { above / below };
        Some(sum([call.with_args(&[&[argument], &call.args()[1..]].concat())].into_iter().chain(rest)))
    };
    let joined = equal(join(left).unwrap_or_else(|| left.clone()), join(right).unwrap_or_else(|| right.clone()));
    line(joined, format!("Join the logarithms into one.{MAY_ADD}"))
}
