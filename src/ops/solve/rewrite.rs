//! Factors that mix several functions of the unknown, written anew in fewer.

use super::{Candidate, Solver, equals_zero};
use crate::algebra::Ring;
use crate::error::Result;
use crate::expr::Function::{self, Acosh, Cosh, Coth, Csch, Hypot, Log, Log2, Log10, Sech, Sigmoid, Sinh, Tanh};
use crate::expr::{Expr, Op, Rational, Shape};
use crate::poly::{Poly, Var};
use crate::syntax::formulas::{argument, definition};

/// Their definitions lead to exponentials, natural logarithms and square roots, which the ring relates.
const WRITTEN_OUT: [Function; 11] = [Sinh, Cosh, Tanh, Coth, Sech, Csch, Sigmoid, Log, Log2, Log10, Hypot];

/// The definition of a call's function, with its arguments put in.
pub fn defined_as(call: &Expr) -> Option<Expr> {
    let Op::Call(function) = call.op() else { return None };
    let formula = definition(*function).filter(|_| call.args().len() <= 2)?;
    Some(formula.substitute(|name| argument(name, call.args())))
}

/// The formula with each call that `is_chosen` replaced by its definition, and so on within that.
pub fn written_out(expr: &Expr, is_chosen: &impl Fn(Function, &Expr) -> bool) -> Expr {
    expr.fold(|part, args| {
        let part = part.with_args(args);
        let is_open = matches!(part.op(), Op::Call(function) if is_chosen(*function, &part));
        is_open.then(|| defined_as(&part)).flatten().map_or(part, |formula| written_out(&formula, is_chosen))
    })
}

/// Two calls, if the polynomial is zero just where the first is the second times a sign; and that sign.
pub fn as_two_calls<'r>(ring: &'r Ring, poly: &Poly) -> Option<(&'r Expr, &'r Expr, Rational)> {
    let [(first, a), (second, b)] = poly.terms() else { return None };
    let ([(first, 1)], [(second, 1)]) = (first.powers(), second.powers()) else { return None };
    let sign = Some(-&(b / a)).filter(|ratio| ratio.abs().is_one())?;
    Some((ring.atom(*first).as_call()?, ring.atom(*second).as_call()?, sign))
}

impl Solver<'_> {
    /// `f(a) = f(b)`, where `f` takes no value twice, or does so only by symmetry.
    pub(super) fn by_arguments(&mut self, ring: &Ring, factor: &Poly) -> Result<Option<Vec<Candidate>>> {
        let Some((first, second, sign)) = as_two_calls(ring, factor) else { return Ok(None) };
        let (&Op::Call(function), [a], [b]) = (first.op(), first.args(), second.args()) else { return Ok(None) };
        let (a, b) = (a.clone(), b.clone());
        let equation = match function.shape() {
            _ if first.op() != second.op() || ring.complex => return Ok(None),
            Shape::Rising(at) if sign.is_negative() && at(-0.5) == -at(0.5) => a + b,
            _ if sign.is_negative() => return Ok(None),
            Shape::Rising(_) | Shape::Falling(_) | Shape::Climb(..) => a - b,
            _ if function == Acosh => a - b,
            _ if function == Cosh => (a.clone() - b.clone()) * (a + b),
            _ => return Ok(None),
        };
        self.note(&format!("compare the arguments of {}", function.name()), || equals_zero(equation.clone()));
        let candidates = self.derived(&equation)?.into_iter();
        Ok(Some(candidates.map(|candidate| Candidate { multiplicity: None, ..candidate }).collect()))
    }

    pub(super) fn by_definitions(
        &mut self,
        ring: &Ring,
        factor: &Poly,
        vars: &[Var],
    ) -> Result<Option<Vec<Candidate>>> {
        let is_open = |call: &Expr| matches!(call.op(), Op::Call(function) if WRITTEN_OUT.contains(function));
        if ring.complex || !vars.iter().any(|var| ring.atom(*var).as_call().is_some_and(is_open)) {
            return Ok(None);
        }
        let is_chosen = |function, call: &Expr| WRITTEN_OUT.contains(&function) && call.mentions(&self.unknown);
        let equation = written_out(&ring.write_poly(factor), &is_chosen);
        // The simplifier may put a function back together.
        let (after, value) = self.ring_of(&equation)?;
        if after.vars_with(&value.top, &self.unknown).iter().any(|var| is_open(&after.atom(*var).base)) {
            return Ok(None);
        }
        self.note("write out the definitions", || equals_zero(equation.clone()));
        self.derived(&equation).map(Some)
    }
}
