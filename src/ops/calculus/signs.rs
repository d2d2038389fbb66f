//! The signs of formulas in the parameters, from what is assumed of those.

use std::cmp::Ordering;

use super::asymptotics::{Asymptotics, LARGE, undecided};
use crate::algebra::{Form, Ring, plus_first};
use crate::error::Result;
use crate::eval;
use crate::expr::{Expr, Function, Op, Relation};
use crate::limits::recurse;

const WORK_PER_SIGN: u64 = 200_000;

/// A sign, or else the simplest formula whose sign is missing for it.
pub type Told = Result<Ordering, Expr>;

impl Asymptotics {
    /// The proved sign of a formula that does not hold the growing variable.
    pub fn fixed_sign(&mut self, expr: &Expr) -> Result<Ordering> {
        let expr = self.scalar(expr)?.expr();
        if !self.signs.contains_key(&expr) {
            let told = self.tell(&expr)?;
            self.signs.insert(expr.clone(), told);
        }
        self.signs[&expr].clone().map_err(|missing| match () {
            () if self.swings(&expr) => undecided("a part of the formula oscillates"),
            () if missing.is_constant() => undecided(format!("the sign of {missing} could not be determined")),
            () => undecided(format!("it depends on the sign of {}, which --assume can give", plus_first(&missing))),
        })
    }

    fn tell(&mut self, expr: &Expr) -> Result<Told> {
        if expr.is_constant() {
            let sign = self.budget.share(WORK_PER_SIGN, |budget| eval::proved_sign(expr, budget));
            return Ok(sign.ok_or_else(|| expr.clone()));
        }
        if let Some(sign) = self.evident_sign(expr)? {
            return Ok(Ok(sign));
        }
        if self.engine.complex || self.swings(expr) {
            return Ok(Err(expr.clone()));
        }
        if let Some(sign) = self.sign_beyond_a_fact(expr)? {
            return Ok(Ok(sign));
        }
        let (is_negative, mut parts) = self.parts_of_like_sign(expr)?;
        if parts == [expr.clone()] {
            return Ok(Err(parts.remove(0)));
        }
        let mut sign = if is_negative { Ordering::Less } else { Ordering::Greater };
        for part in parts {
            match recurse(|| self.tell(&part))? {
                Ok(Ordering::Greater) => {}
                Ok(Ordering::Less) => sign = sign.reverse(),
                zero_or_missing => return Ok(zero_or_missing),
            }
        }
        Ok(Ok(sign))
    }

    /// The sign that the engine sees, from the ranges of the parts.
    fn evident_sign(&mut self, expr: &Expr) -> Result<Option<Ordering>> {
        Ok(self.scalar(&Expr::call(Function::Sign, [expr.clone()]))?.fraction().map(|sign| sign.sign()))
    }

    /// A formula that exceeds a difference which is assumed not to be negative is positive: `a - 1`, if `a > b` and `b > 1`.
    fn sign_beyond_a_fact(&mut self, expr: &Expr) -> Result<Option<Ordering>> {
        for fact in self.engine.assumptions.clone() {
            let (Op::Relation(relation), [left, right]) = (fact.op(), fact.args()) else { continue };
            let excess = match relation {
                _ if fact.mentions(LARGE) || !expr.variables().iter().any(|name| fact.mentions(name)) => continue,
                Relation::Greater | Relation::GreaterOrEqual => left.clone() - right.clone(),
                Relation::Less | Relation::LessOrEqual => right.clone() - left.clone(),
                _ => continue,
            };
            for (sign, size) in [(Ordering::Greater, expr.clone()), (Ordering::Less, -expr.clone())] {
                let rest = self.scalar(&(size - excess.clone()))?.expr();
                if self
                    .evident_sign(&rest)?
                    .is_some_and(|rest| rest.is_gt() || (rest.is_eq() && !relation.admits(rest)))
                {
                    return Ok(Some(sign));
                }
            }
        }
        Ok(None)
    }

    /// Simpler formulas whose product has the same sign, or the opposite one if the flag is set.
    fn parts_of_like_sign(&mut self, expr: &Expr) -> Result<(bool, Vec<Expr>)> {
        let one = || Expr::integer(1);
        let part = match (expr.op(), expr.args()) {
            (Op::Mul | Op::Div, parts) => return Ok((false, parts.to_vec())),
            (Op::Neg, parts) => return Ok((true, parts.to_vec())),
            (Op::Call(Function::Log), parts) => {
                return Ok((false, parts.iter().map(|part| Expr::call(Function::Ln, [part.clone()])).collect()));
            }
            (Op::Call(Function::Ln), [size]) => size.clone() - one(),
            (Op::Pow, [base, power]) if power.as_rational().is_some_and(|power| !power.has_even_numerator()) => {
                base.clone()
            }
            (Op::Sub, [a, b]) if [a, b].iter().all(|it| *it.op() == Op::Call(Function::Ln)) => {
                a.args()[0].clone() - b.args()[0].clone()
            }
            (Op::Sub, [size, bound]) if *size.op() == Op::Call(Function::Abs) && *bound == one() => {
                let parts = [size.args()[0].clone() - one(), size.args()[0].clone() + one()];
                let are_told = self.tell(&parts[0])?.is_ok() && self.tell(&parts[1])?.is_ok();
                return Ok((false, if are_told { parts.into() } else { vec![expr.clone()] }));
            }
            (Op::Add | Op::Sub, _) => return self.factors_of_sum(expr),
            _ => expr.clone(),
        };
        Ok((false, vec![part]))
    }

    /// Those of its numerator and its denominator. A sum that has no others is left as it is, lest this go round.
    fn factors_of_sum(&self, sum: &Expr) -> Result<(bool, Vec<Expr>)> {
        let ln = |arg: &Expr| Expr::call(Function::Ln, [arg.clone()]);
        let quotients = sum.fold(|part, args| match (part.op(), args) {
            (Op::Call(Function::Log), [value, base]) => ln(value) / ln(base),
            _ => part.with_args(args),
        });
        let (ring, value) = Ring::of(&self.engine, Form::Quotient, &quotients, &self.budget)?;
        let (mut is_negative, mut parts) = (false, Vec::new());
        for poly in [value.top, value.bottom] {
            let factored = poly.factor(&self.budget)?;
            is_negative ^= factored.unit.is_negative();
            for (factor, times) in &factored.factors {
                parts.extend(std::iter::repeat_n(ring.write_poly(factor), 2 - *times as usize % 2));
            }
        }
        let is_simpler = parts.len() > 1 && !parts.contains(sum);
        Ok(if is_simpler { (is_negative, parts) } else { (false, vec![sum.clone()]) })
    }
}
