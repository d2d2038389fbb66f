//! Formulas that repeat themselves as a variable grows.

use super::Solver;
use super::check::if_defined;
use super::recognise::times_pi;
use crate::algebra::{Form, Ring};
use crate::error::Result;
use crate::expr::Function::{self, Cos, Cot, Csc, Sec, Sin, Tan};
use crate::expr::{Constant, Expr, Name, Op, Rational};
use crate::poly::Poly;

/// The function and the angle of a circular call.
pub fn circular(call: &Expr) -> Option<(Function, &Expr)> {
    match (call.op(), call.args()) {
        (Op::Call(function @ (Sin | Cos | Tan | Cot | Sec | Csc)), [angle]) => Some((*function, angle)),
        _ => None,
    }
}

pub fn least_common_multiple(a: &Rational, b: &Rational) -> Rational {
    &(a * b).abs() / &a.gcd(b)
}

/// The expression with something else for each of some calls.
pub fn with_calls(expr: &Expr, calls: &[Expr], change: impl Fn(&Expr) -> Expr) -> Expr {
    expr.fold(|part, args| if calls.contains(part) { change(part) } else { part.with_args(args) })
}

/// Whether a variable is nowhere but inside these calls.
pub fn is_only_in(calls: &[Expr], expr: &Expr, name: &Name) -> bool {
    !with_calls(expr, calls, |_| Expr::integer(0)).mentions(name)
}

impl Solver<'_> {
    /// The slope and the value at zero, if the formula is linear in a variable.
    pub(super) fn as_linear(&self, expr: &Expr, name: &Name) -> Result<Option<[Expr; 2]>> {
        let Some((ring, value)) = if_defined(self.ring_of(expr))? else { return Ok(None) };
        let parts = match ring.vars_with(&value.top, name)[..] {
            _ if !ring.vars_with(&value.bottom, name).is_empty() => return Ok(None),
            [] => vec![(0, value.top.clone())],
            [var] if ring.atom(var).as_variable().is_some() && value.top.degree_in(var) == 1 => {
                value.top.coefficients_in(var)
            }
            _ => return Ok(None),
        };
        let [slope, rest] = [1, 0].map(|degree| {
            let part = parts.iter().find(|part| part.0 == degree).map_or_else(Poly::zero, |part| part.1.clone());
            ring.quotient(part, value.bottom.clone()).map(|part| ring.write(&part))
        });
        Ok(Some([slope?, rest?]))
    }

    /// The formula multiplied out, as an angle is written: with no decimal before a `pi`.
    pub(super) fn plainly(&self, expr: &Expr) -> Result<Expr> {
        let (mut ring, value) = Ring::of(self.engine, Form::Quotient, expr, self.budget)?;
        ring.decimals = self.decimals && !expr.any(|part| *part.op() == Op::Constant(Constant::Pi));
        Ok(ring.write(&value))
    }

    /// The size of a constant; any other formula as it is.
    pub(super) fn unsigned(&self, expr: Expr) -> Result<Expr> {
        self.plainly(&if self.is_negative(&expr)? { -expr } else { expr })
    }

    /// The quotient, if it is a number.
    pub(super) fn ratio(&self, a: &Expr, b: &Expr) -> Result<Option<Rational>> {
        Ok(if_defined(self.ring_of(&(a.clone() / b.clone())))?.and_then(|(_, ratio)| ratio.as_rational()))
    }

    /// The circular calls whose angles are linear in a variable, each with a period.
    fn waves(&self, expr: &Expr, name: &Name) -> Result<Vec<(Expr, Expr)>> {
        let mut waves: Vec<(Expr, Expr)> = Vec::new();
        expr.try_fold(|part, _: &[()]| -> Result<()> {
            if let Some((function, angle)) = circular(part)
                && waves.iter().all(|(known, _)| known != part)
                && let Some([slope, _]) = self.as_linear(angle, name)?
                && slope.as_rational().is_none_or(|slope| !slope.is_zero())
            {
                let turn = times_pi(&if matches!(function, Tan | Cot) { 1 } else { 2 }.into());
                waves.push((part.clone(), turn / slope));
            }
            Ok(())
        })?;
        Ok(waves)
    }

    /// The circular calls that repeat after some number of steps, and the least number after which they all do.
    pub(super) fn in_step(&self, expr: &Expr, name: &Name, step: &Expr) -> Result<(Vec<Expr>, Rational)> {
        let (mut calls, mut count) = (Vec::new(), Rational::ONE);
        for (call, period) in self.waves(expr, name)? {
            if let Some(ratio) = self.ratio(&period, step)? {
                calls.push(call);
                count = least_common_multiple(&count, &ratio);
            }
        }
        Ok((calls, count))
    }

    /// A positive constant by which the unknown can move and change nothing. It need not be the least.
    pub(super) fn period(&self, expr: &Expr) -> Result<Option<Expr>> {
        let waves = self.waves(expr, &self.unknown)?;
        let Some((_, first)) = waves.first().filter(|(_, first)| first.is_constant()) else { return Ok(None) };
        let (calls, count) = self.in_step(expr, &self.unknown, first)?;
        is_only_in(&calls, expr, &self.unknown).then(|| self.unsigned(Expr::number(&count) * first.clone())).transpose()
    }
}
