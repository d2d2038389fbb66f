//! `--digits` for a result whose form must stay: its constants are folded and rounded where they stand.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::algebra::{product, sum};
use crate::engine::Engine;
use crate::error::Result;
use crate::eval::{self, Field};
use crate::expr::{Expr, Op, Rational};
use crate::limits::recurse;
use crate::work::Budget;

/// The result for a line, rounded if the line has decimals and the engine a number of digits.
pub fn as_asked(engine: &Engine, line: &Expr, result: &Expr) -> Result<Expr> {
    let field = if line.has_imaginary_unit() { Field::Complex } else { engine.field() };
    match engine.digits.filter(|_| line.has_decimals()) {
        Some(digits) => rounded(result, digits, field, &super::budget(engine.effort)),
        None => Ok(result.clone()),
    }
}

fn rounded(expr: &Expr, digits: u32, field: Field, budget: &Budget) -> Result<Expr> {
    budget.spend(20)?;
    let round = |part: &Expr| recurse(|| rounded(part, digits, field, budget));
    match (expr.op(), expr.args()) {
        _ if expr.is_constant() => Ok(eval::to_digits(expr, digits, field, budget)?.to_expr()),
        (Op::Pow, [base, exponent]) if base.is_constant() && eval::sign(base, budget).is_some_and(Ordering::is_gt) => {
            Ok(round(base)?.pow(round(exponent)?))
        }
        (Op::Add | Op::Sub | Op::Mul | Op::Div, _) => {
            let mut terms = Vec::new();
            for (varying, coefficient) in like_terms(expr) {
                let mut factors = Vec::new();
                let coefficient = round(&coefficient)?;
                let number = coefficient.as_rational();
                factors.extend(number.is_none().then_some((coefficient, false)));
                for (factor, divides) in varying {
                    factors.push((round(&factor)?, divides));
                }
                terms.push(product(&number.unwrap_or(Rational::ONE), factors, true));
            }
            Ok(sum(terms))
        }
        (op, args) => {
            let arg =
                |(position, arg): (usize, &Expr)| if op.needs_exact(position) { Ok(arg.clone()) } else { round(arg) };
            Ok(expr.with_args(&args.iter().enumerate().map(arg).collect::<Result<Vec<_>>>()?))
        }
    }
}

/// The varying factors of each kind of term, with the sum of their constant coefficients.
fn like_terms(expr: &Expr) -> Vec<(Vec<(Expr, bool)>, Expr)> {
    let mut kinds: Vec<(Vec<(Expr, bool)>, Expr)> = Vec::new();
    let mut places = FxHashMap::default();
    for (term, subtracted) in expr.terms() {
        let (mut varying, mut coefficient) = (Vec::new(), Expr::integer(if subtracted { -1 } else { 1 }));
        for (mut factor, divides) in term.factors() {
            if *factor.op() == Op::Neg {
                (factor, coefficient) = (&factor.args()[0], -coefficient);
            }
            match (factor.is_constant(), divides) {
                (true, true) => coefficient = coefficient / factor.clone(),
                (true, false) => coefficient = coefficient * factor.clone(),
                (false, _) => varying.push((factor.clone(), divides)),
            }
        }
        let place = *places.entry(varying.clone()).or_insert(kinds.len());
        match kinds.get_mut(place) {
            Some((_, total)) => *total = total.clone() + coefficient,
            None => kinds.push((varying, coefficient)),
        }
    }
    kinds
}
