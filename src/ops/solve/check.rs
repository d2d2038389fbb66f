//! The signs of constants, and whether an expression is defined or zero at a value.

use std::cmp::Ordering;

use super::demand::is_polynomial;
use super::{Candidate, Condition, SPARE_DIGITS, Solver};
use crate::algebra::{Form, Ring};
use crate::error::Result;
use crate::eval::{self, Approximation, Comparison};
use crate::expr::{Constant, Expr, Function, Name, Op, Rational, Relation};
use crate::{Error, ErrorKind};

/// `None` for what has no value; other errors stand.
pub fn if_defined<T>(outcome: Result<T>) -> Result<Option<T>> {
    outcome.map(Some).or_else(|error| if error.kind() == ErrorKind::Undefined { Ok(None) } else { Err(error) })
}

/// What is put for a variable.
#[derive(Clone)]
pub struct Substitute {
    pub expr: Expr,
    /// If not, it is made from long decimals.
    pub is_exact: bool,
}

impl Substitute {
    pub fn exact(expr: Expr) -> Self {
        Self { expr, is_exact: true }
    }

    /// The value with half of its spare digits dropped.
    fn coarse(&self) -> Expr {
        self.expr.fold(|part, args| match part.op() {
            Op::Number(number) if !self.is_exact => Expr::decimal(number.round_to_digits(SPARE_DIGITS / 2)),
            _ => part.with_args(args),
        })
    }
}

/// Whether a constant is written with too few digits, powers counted out, to come within 240 places of zero by design.
fn is_short(expr: &Expr) -> bool {
    use Function::*;
    const MOST_BITS: f64 = 500.0;
    let size = |arg: &Expr| eval::to_f64(arg, |_| None).abs();
    let bits = || {
        expr.fold(|part, args: &[f64]| match (part.op(), args) {
            (Op::Number(number), _) => number.bits() as f64,
            (Op::Pow, [base, exponent]) => base * (size(&part.args()[1]) + 1.0) + exponent,
            (Op::Call(Exp | Sinh | Cosh | Tanh), [argument]) => argument + 3.0 * size(&part.args()[0]),
            (Op::Call(Sqrt | Cbrt | Abs | Ln | Sin | Cos | Tan | Cot | Sec | Csc | Asin | Acos | Atan), [argument]) => {
                argument + 1.0
            }
            (Op::Call(_), _) => f64::INFINITY,
            _ => 1.0 + args.iter().sum::<f64>(),
        })
    };
    (expr.subterm_count() as f64) < MOST_BITS && bits() < MOST_BITS
}

fn undecided(expr: &Expr) -> Error {
    Error::unsupported(format!("a root could not be checked: the value of {expr:.80} is too close to call"))
}

impl Solver<'_> {
    /// The sign of a real constant; none for anything else.
    pub(super) fn real_sign(&self, expr: &Expr) -> Result<Option<Ordering>> {
        let proved = eval::proved_sign(expr, self.budget);
        if proved.is_some() || !expr.is_constant() {
            return Ok(proved);
        }
        if self.vanishes(expr)? {
            return Ok(Some(Ordering::Equal));
        }
        let value = self.approximation(expr, 1)?;
        Ok(value.imaginary.is_zero().then(|| value.real.sign()))
    }

    pub(super) fn is_negative(&self, expr: &Expr) -> Result<bool> {
        Ok(self.real_sign(expr)? == Some(Ordering::Less))
    }

    /// Whether a constant is zero. It is an error if it has no value.
    pub(super) fn vanishes(&self, expr: &Expr) -> Result<bool> {
        let comparison = eval::compare_with_zero(expr, &[], self.engine.field(), self.budget);
        if comparison == Comparison::Differ {
            return Ok(false);
        }
        if comparison != Comparison::LeftUndefined {
            let (ring, value) = Ring::of(self.engine, Form::Quotient, expr, self.budget)?;
            if ring.is_zero(&value.top)? || value.as_rational().is_some() {
                return Ok(value.as_rational().is_none_or(|value| value.is_zero()));
            }
        }
        if comparison == Comparison::Agree && is_short(expr) {
            return Ok(true);
        }
        // This goes on to thousands of digits before it gives up.
        match eval::to_digits(expr, 1, self.engine.field(), self.budget) {
            Ok(value) => Ok(value.real.is_zero() && value.imaginary.is_zero()),
            Err(error) if error.kind() != ErrorKind::Unsupported => Err(error),
            // What no algebra proves zero counts as zero if it is too small to see even when magnified.
            Err(_) if comparison == Comparison::Agree => Ok(true),
            Err(_) => Err(undecided(expr)),
        }
    }

    /// The digits of a constant, of which one part may be zero in a way that no precision shows.
    pub(super) fn approximation(&self, expr: &Expr, digits: u32) -> Result<Approximation> {
        let [real, imaginary] = [Function::Re, Function::Im].map(|part| Expr::call(part, [expr.clone()]));
        let is_zero = |part| eval::compare_with_zero(part, &[], self.engine.field(), self.budget) == Comparison::Agree;
        let expr = &match self.engine.complex && is_short(expr) {
            true if is_zero(&imaginary) => real,
            true if is_zero(&real) => imaginary * Expr::constant(Constant::I),
            _ => expr.clone(),
        };
        match eval::to_digits(expr, digits, self.engine.field(), self.budget) {
            Err(error) if error.kind() == ErrorKind::Unsupported => {
                let offset = if self.engine.complex { Rational::ONE } else { Rational::ZERO };
                let moved = expr.clone() + Expr::integer(1) + Expr::number(&offset) * Expr::constant(Constant::I);
                let moved = eval::to_digits(&moved, digits + 2 * SPARE_DIGITS, eval::Field::Complex, self.budget)?;
                let (real, imaginary) = (&moved.real - &Rational::ONE, &moved.imaginary - &offset);
                Ok(Approximation { real: real.round_to_digits(digits), imaginary: imaginary.round_to_digits(digits) })
            }
            outcome => outcome,
        }
    }

    /// Whether an expression in the coefficients may be zero, for all that is known of them.
    pub(super) fn may_vanish(&self, expr: &Expr) -> Result<bool> {
        if expr.is_constant() {
            return self.vanishes(expr);
        }
        self.are_consistent(&[(expr.clone(), Relation::Equal)])
    }

    /// Whether conditions may hold together, for all that the ranges of their parts show.
    pub(super) fn are_consistent(&self, conditions: &[Condition]) -> Result<bool> {
        let mut facts = Vec::new();
        for (expr, relation) in conditions {
            self.budget.spend(500)?;
            let both = [Relation::GreaterOrEqual, Relation::LessOrEqual];
            let relations = if *relation == Relation::Equal { &both } else { std::slice::from_ref(relation) };
            facts.extend(relations.iter().map(|relation| expr.clone().related(*relation, Expr::integer(0))));
        }
        Ok(facts.is_empty() || if_defined(self.engine.clone().assume(&Expr::new(Op::List, facts)))?.is_some())
    }

    /// Whether those conditions that are on constants hold.
    pub(super) fn may_hold(&self, conditions: &[Condition]) -> Result<bool> {
        for condition in conditions.iter().filter(|(expr, _)| expr.is_constant()) {
            if !self.holds(&condition.clone().into())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn is_root(&self, expr: &Expr, candidate: &Candidate) -> Result<bool> {
        let Some(value) = candidate.as_value() else { return Ok(false) };
        Ok(self.put(expr, &self.unknown, &value)?.as_rational().is_some_and(|value| value.is_zero()))
    }

    /// Whether a formula in the unknown has the value zero there.
    pub(super) fn is_zero_at(&self, expr: &Expr, value: &Substitute) -> Result<bool> {
        self.holds_at(&(expr.clone(), Relation::Equal).into(), &self.unknown, value)
    }

    /// Whether two constants are the same.
    pub(super) fn coincide(&self, a: &Substitute, b: &Substitute) -> Result<bool> {
        Ok(a.expr == b.expr || self.tends_to_zero(&(a.expr.clone() - b.expr.clone()), &(a.coarse() - b.coarse()))?)
    }

    /// An expression with a value for a variable. Where it, a divisor or an argument is zero there, or an argument is
    /// at the end of its domain, that is made plain.
    pub(super) fn put(&self, expr: &Expr, name: &Name, value: &Substitute) -> Result<Expr> {
        self.put_all(expr, &[(name.clone(), value.clone())])
    }

    /// The same for several variables. Rounded values must go in together, or their errors would pass for values.
    pub(super) fn put_all(&self, expr: &Expr, values: &[(Name, Substitute)]) -> Result<Expr> {
        let is_exact = values.iter().all(|(_, value)| value.is_exact);
        // Each part is kept for the value and for a coarser one, with whether it depends on them.
        let snapped = |(fine, coarse, depends): &(Expr, Expr, bool)| -> Result<(Expr, Expr, bool)> {
            let is_zero = *depends && fine.is_constant() && self.tends_to_zero(fine, coarse)?;
            Ok(if is_zero {
                (Expr::integer(0), Expr::integer(0), false)
            } else {
                (fine.clone(), coarse.clone(), *depends)
            })
        };
        let whole = expr.try_fold(|part, args: &[(Expr, Expr, bool)]| {
            self.budget.spend(10)?;
            if let Some((_, value)) = part.as_variable().and_then(|name| values.iter().find(|it| it.0 == *name)) {
                return Ok((value.expr.clone(), value.coarse(), true));
            }
            let mut args = args.to_vec();
            let critical = match part.op() {
                Op::Div => 1..2,
                Op::Pow if !is_polynomial(&Expr::variable("base").pow(args[1].0.clone())) => 0..1,
                Op::Call(function) if !function.is_of_cases() => 0..args.len(),
                _ => 0..0,
            };
            match (part.op(), &args[..]) {
                (Op::Relation(_), [left, right]) => {
                    let gap = (left.0.clone() - right.0.clone(), left.1.clone() - right.1.clone(), left.2 || right.2);
                    args = vec![snapped(&gap)?, (Expr::integer(0), Expr::integer(0), false)];
                }
                (Op::Call(function), [(fine, coarse, true)]) if fine.is_constant() => {
                    let (of_size, bounds) = function.domain().bounds();
                    let ends = bounds.iter().flat_map(|(_, end)| [Some(*end), of_size.then_some(-end)]).flatten();
                    for end in ends.filter(|end| *end != 0).map(Expr::integer) {
                        if self.tends_to_zero(&(fine.clone() - end.clone()), &(coarse.clone() - end.clone()))? {
                            args = vec![(end.clone(), end, false)];
                            break;
                        }
                    }
                }
                // The digits of a rounded exponent are a fraction, at which a negative base might have a power.
                (Op::Pow, [(base, ..), (exponent, _, true)])
                    if !is_exact && !self.engine.complex && exponent.is_constant() && self.is_negative(base)? =>
                {
                    let exact = self.fraction(&Substitute { expr: exponent.clone(), is_exact })?;
                    let exact = exact.ok_or_else(|| Error::undefined("a negative number has no such power"))?;
                    args[1] = (Expr::number(&exact), Expr::number(&exact), false);
                }
                _ => {}
            }
            for place in critical {
                args[place] = snapped(&args[place])?;
            }
            let (fine, coarse): (Vec<_>, Vec<_>) = args.iter().map(|arg| (arg.0.clone(), arg.1.clone())).unzip();
            Ok::<_, Error>((part.with_args(&fine), part.with_args(&coarse), args.iter().any(|arg| arg.2)))
        })?;
        Ok(snapped(&whole)?.0)
    }

    /// At an approximate root, a value is zero if it shrinks with the error of the approximation.
    fn tends_to_zero(&self, fine: &Expr, coarse: &Expr) -> Result<bool> {
        if fine == coarse {
            return self.vanishes(fine);
        }
        let size = |expr| self.approximation(expr, 3).map(|value| &value.real.abs() + &value.imaginary.abs());
        Ok(&size(fine)? * &Rational::from(10).pow(SPARE_DIGITS as i32 / 8) <= size(coarse)?)
    }
}
