//! Deciding signs and conditions, and whether an expression is defined or zero at a candidate.

use std::cmp::Ordering;

use super::{Candidate, Condition, SPARE_DIGITS, Solver};
use crate::error::Result;
use crate::eval::{self, Approximation, Comparison};
use crate::expr::{Constant, Domain, Expr, Function, Op, Rational, Relation};
use crate::operations::ring::{Form, Ring, plus_first};
use crate::{Error, ErrorKind};

/// A value that no algebra proves zero counts as zero if it is still too small to see when magnified by this power of two.
const MAGNIFICATION: i64 = 600;

/// `None` for what has no value; other errors stand.
pub fn if_defined<T>(outcome: Result<T>) -> Result<Option<T>> {
    outcome.map(Some).or_else(|error| if error.kind() == ErrorKind::Undefined { Ok(None) } else { Err(error) })
}

/// An expression that has a value just where an inequality holds. The engine words such restrictions, and drops those it can prove.
fn witness(expr: Expr, relation: Relation) -> Option<Expr> {
    match relation {
        Relation::Equal => None,
        Relation::NotEqual if *expr.op() == Op::Div => witness(expr.args()[0].clone(), relation),
        Relation::NotEqual => Some(Expr::integer(1) / expr),
        Relation::Greater => Some(Expr::call(Function::Ln, [expr])),
        Relation::GreaterOrEqual => Some(Expr::call(Function::Sqrt, [expr])),
        Relation::Less | Relation::LessOrEqual => witness(-expr, relation.mirrored()),
    }
}

pub fn witness_of(condition: &Expr) -> Option<Expr> {
    let (expr, relation) = as_condition(condition)?;
    witness(expr, relation)
}

/// A comparison, or `integer(n)`, as a comparison with zero.
pub fn as_condition(fact: &Expr) -> Option<Condition> {
    match (fact.op(), fact.args()) {
        (Op::Relation(relation), [left, right]) => Some((left.clone() - right.clone(), *relation)),
        (Op::Apply(test), [operand]) if &**test == "integer" => {
            Some((operand.clone() - Expr::call(Function::Round, [operand.clone()]), Relation::Equal))
        }
        _ => None,
    }
}

/// Whether an expression may be without a value somewhere.
pub fn is_restricted(expr: &Expr) -> bool {
    let is_positive = |number: &Expr| number.as_rational().is_some_and(|number| number.is_positive());
    expr.any(|part| match (part.op(), part.args()) {
        (Op::Div, [_, divisor]) => !is_positive(divisor),
        (Op::Pow, [base, exponent]) => {
            let is_whole = exponent.as_rational().is_some_and(|count| count.is_integer() && count.is_positive());
            !is_whole && !is_positive(base)
        }
        (Op::Call(function), args) => function.domain() != Domain::All || args.len() > 1,
        _ => false,
    })
}

fn undecided(expr: &Expr) -> Error {
    Error::unsupported(format!("a root could not be checked: the value of {expr:.80} is too close to call"))
}

impl Solver<'_> {
    /// The sign of a real constant; none for anything else.
    pub(super) fn real_sign(&self, expr: &Expr) -> Result<Option<Ordering>> {
        if let Some(number) = expr.as_rational() {
            return Ok(Some(number.sign()));
        }
        if !expr.is_constant() {
            return Ok(None);
        }
        if let Some(sign) = eval::sign(expr, self.budget) {
            return Ok(Some(sign));
        }
        if self.vanishes(expr)? {
            return Ok(Some(Ordering::Equal));
        }
        let value = self.approximation(expr, 1)?;
        Ok(value.imaginary.is_zero().then(|| value.real.sign()))
    }

    /// Whether a constant is zero. It is an error if it has no value.
    pub(super) fn vanishes(&self, expr: &Expr) -> Result<bool> {
        let magnified = expr.clone() * Expr::integer(2).pow(Expr::integer(MAGNIFICATION));
        let comparison = eval::compare_at(&magnified, &Expr::integer(0), &[], self.field(), self.budget);
        if comparison == Comparison::Differ {
            return Ok(false);
        }
        if comparison != Comparison::LeftUndefined {
            let (ring, value) = Ring::of(self.engine, Form::Quotient, expr, self.budget)?;
            if ring.is_zero(&value.top)? || value.as_rational().is_some() {
                return Ok(value.as_rational().is_none_or(|value| value.is_zero()));
            }
        }
        // This goes on to thousands of digits before it gives up.
        match eval::to_digits(expr, 1, self.field(), self.budget) {
            Ok(value) => Ok(value.real.is_zero() && value.imaginary.is_zero()),
            Err(error) if error.kind() != ErrorKind::Unsupported => Err(error),
            Err(_) if comparison == Comparison::Agree => Ok(true),
            Err(_) => Err(undecided(expr)),
        }
    }

    /// The digits of a constant, of which one part may be zero in a way that no precision shows.
    pub(super) fn approximation(&self, expr: &Expr, digits: u32) -> Result<Approximation> {
        match eval::to_digits(expr, digits, self.field(), self.budget) {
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
        let bounds = [Relation::GreaterOrEqual, Relation::LessOrEqual];
        let facts = Expr::new(Op::List, bounds.map(|relation| expr.clone().related(relation, Expr::integer(0))));
        Ok(if_defined(self.engine.clone().assume(&facts))?.is_some())
    }

    pub(super) fn is_root(&self, expr: &Expr, candidate: &Candidate) -> Result<bool> {
        Ok(self.at(expr, candidate)?.as_rational().is_some_and(|value| value.is_zero()))
    }

    /// An expression with a candidate for the unknown. Where it, a divisor or an argument is zero there, that is made plain.
    pub(super) fn at(&self, expr: &Expr, candidate: &Candidate) -> Result<Expr> {
        let Some(value) = &candidate.value else { return Ok(expr.clone()) };
        let coarse = if candidate.is_exact() { value.clone() } else { coarsened(value) };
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
            if part.as_variable() == Some(&self.unknown) {
                return Ok((value.clone(), coarse.clone(), true));
            }
            let mut args = args.to_vec();
            let critical = match part.op() {
                Op::Div => 1..2,
                Op::Pow if is_restricted(&Expr::variable("base").pow(args[1].0.clone())) => 0..1,
                Op::Call(_) => 0..args.len(),
                _ => 0..0,
            };
            for place in critical {
                args[place] = snapped(&args[place])?;
            }
            let (fine, coarse): (Vec<_>, Vec<_>) = args.iter().map(|arg| (arg.0.clone(), arg.1.clone())).unzip();
            Ok::<_, Error>((part.with_args(&fine), part.with_args(&coarse), args.iter().any(|arg| arg.2)))
        })?;
        Ok(snapped(&whole)?.0)
    }

    /// At an approximate root, a value is zero if it shrinks with the error of the approximation.
    pub(super) fn tends_to_zero(&self, fine: &Expr, coarse: &Expr) -> Result<bool> {
        if fine == coarse {
            return self.vanishes(fine);
        }
        let size = |expr| self.approximation(expr, 3).map(|value| &value.real.abs() + &value.imaginary.abs());
        Ok(&size(fine)? * &Rational::from(10).pow(SPARE_DIGITS as i32 / 8) <= size(coarse)?)
    }

    /// What must hold for these conditions to, and for `domain` to have a value; none if that cannot be.
    pub(super) fn conditions(&self, conditions: &[Condition], domain: Option<&Expr>) -> Result<Option<Vec<Expr>>> {
        let (mut equations, mut witnesses) = (Vec::new(), Vec::new());
        for (expr, relation) in conditions {
            let holds = match relation {
                Relation::Equal | Relation::NotEqual if expr.is_constant() => {
                    if_defined(self.vanishes(expr))?.is_some_and(|is_zero| is_zero == (*relation == Relation::Equal))
                }
                _ if expr.is_constant() => {
                    if_defined(self.real_sign(expr))?.flatten().is_some_and(|sign| relation.admits(sign))
                }
                Relation::Equal => match if_defined(self.engine.simplify(expr))? {
                    Some(outcome) if self.may_vanish(&outcome.result)? => {
                        let (ring, value) = Ring::of(self.engine, Form::Quotient, &outcome.result, self.budget)?;
                        let plain = ring.write_poly(&value.top.primitive().1);
                        equations.extend((!outcome.result.is_constant()).then(|| super::equals_zero(plain)));
                        true
                    }
                    _ => false,
                },
                _ => {
                    witnesses.extend(witness(expr.clone(), *relation));
                    true
                }
            };
            if !holds {
                return Ok(None);
            }
        }
        match domain {
            Some(domain) if domain.is_constant() && if_defined(self.vanishes(domain))?.is_none() => return Ok(None),
            Some(domain) if !domain.is_constant() => witnesses.push(domain.clone()),
            _ => {}
        }
        let Some(all) = witnesses.into_iter().reduce(|sum, witness| sum + witness) else { return Ok(Some(equations)) };
        Ok(if_defined(self.engine.conditions(&all, &Expr::integer(0)))?
            .map(|others| equations.iter().chain(&others).map(plus_first).collect()))
    }
}

/// An approximate value with half of its spare digits dropped.
pub fn coarsened(value: &Expr) -> Expr {
    value.fold(|part, args| match part.op() {
        Op::Number(number) => Expr::decimal(number.round_to_digits(SPARE_DIGITS / 2)),
        _ => part.with_args(args),
    })
}
