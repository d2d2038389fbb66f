//! From an expression to its value in the ring.

use super::{Atom, Form, Fraction, Ring, Square, square_of};
use crate::Error;
use crate::error::Result;
use crate::expr::{Constant, Expr, Function, Op, Rational};
use crate::limits::{self, recurse};
use crate::poly::{Poly, Var};

/// Whether the engine has been over the calls in an expression yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Calls {
    Raw,
    Simplified,
}

impl Ring<'_> {
    pub(super) fn read(&mut self, expr: &Expr, calls: Calls) -> Result<Fraction> {
        self.budget.spend(4)?;
        // The argument of a call or power is read again when it is written, so its own calls and powers are kept.
        let is_read_again = calls == Calls::Simplified && matches!(expr.op(), Op::Call(_) | Op::Apply(_) | Op::Pow);
        if !expr.is_shared() && !is_read_again {
            return recurse(|| self.read_afresh(expr, calls));
        }
        if let Some(known) = self.shared.get(expr) {
            self.budget.spend(known.top.work() + known.bottom.work())?;
            return Ok(known.clone());
        }
        let value = recurse(|| self.read_afresh(expr, calls))?;
        self.budget.keep(value.bytes())?;
        self.shared.insert(expr.clone(), value.clone());
        Ok(value)
    }

    fn read_afresh(&mut self, expr: &Expr, calls: Calls) -> Result<Fraction> {
        let one_over = |index: Expr| Expr::integer(1) / index;
        match (expr.op(), expr.args()) {
            (Op::Number(value), _) => Ok(value.clone().into()),
            (Op::Constant(Constant::Infinity), _) => Err(Error::unsupported("inf cannot be part of a polynomial")),
            (Op::Variable(_) | Op::Constant(_), _) => self.read_atom(expr, calls),
            (Op::Neg, [operand]) => Ok(self.read(operand, calls)?.neg()),
            (Op::Add | Op::Sub, _) => {
                let terms = self.read_chain(expr.terms(), calls)?;
                self.sum(terms.into_iter().map(|(value, subtracted)| if subtracted { value.neg() } else { value }))
            }
            (Op::Mul | Op::Div, _) => {
                let (mut above, mut below) = (Vec::new(), Vec::new());
                for (factor, divides) in self.read_chain(expr.factors(), calls)? {
                    if divides { &mut below } else { &mut above }.push(factor);
                }
                let top = self.product(above)?;
                if below.is_empty() { Ok(top) } else { self.divide(top, self.product(below)?) }
            }
            (Op::Pow, [base, exponent]) => self.read_power(expr, base, exponent, calls),
            (Op::Call(Function::Sqrt), [base]) => self.read_power(expr, base, &one_over(Expr::integer(2)), calls),
            (Op::Call(Function::Cbrt), [base]) => self.read_power(expr, base, &one_over(Expr::integer(3)), calls),
            (Op::Call(Function::Root), [base, index]) if index.as_rational().is_some_and(is_natural) => {
                self.read_power(expr, base, &one_over(index.clone()), calls)
            }
            (Op::Call(Function::Exp), [exponent]) => {
                self.read_power(expr, &Expr::constant(Constant::E), exponent, calls)
            }
            (Op::Call(_) | Op::Apply(_), _) if calls == Calls::Raw => self.read_simplified(expr),
            (Op::Call(_) | Op::Apply(_), args) => {
                if args.iter().all(|arg| arg.as_rational().is_some())
                    && let Some(value) = self.budget.pay_for(|| self.engine.exact_value(expr))?
                {
                    return Ok(value.into());
                }
                let args = args.iter().map(|arg| self.argument(arg)).collect::<Result<Vec<_>>>()?;
                self.read_atom(&expr.with_args(&args), calls)
            }
            _ => Err(Error::unsupported("an expression is needed here, not an equation or a list")),
        }
    }

    fn read_atom(&mut self, atom: &Expr, calls: Calls) -> Result<Fraction> {
        let square = match square_of(atom.op(), !self.complex) {
            Some(Square::MinusOne) => Some(Rational::MINUS_ONE.into()),
            Some(Square::OfArgument) => {
                Some(self.read(&atom.args()[0], calls).and_then(|operand| self.pow(&operand, 2))?)
            }
            None => None,
        };
        Ok(self.whole_atom(atom, square.map(|square| (2, square))))
    }

    /// The values of the members of a sum or product, which are all held at once.
    fn read_chain(&mut self, members: Vec<(&Expr, bool)>, calls: Calls) -> Result<Vec<(Fraction, bool)>> {
        let (mut values, mut bytes) = (Vec::with_capacity(members.len()), 0);
        for (member, is_inverted) in members {
            let value = self.read(member, calls)?;
            bytes += value.bytes();
            // Joining them takes a copy.
            if !self.budget.has_room_for(2.0 * bytes as f64) {
                return Err(limits::too_much_memory());
            }
            values.push((value, is_inverted));
        }
        Ok(values)
    }

    pub(super) fn read_simplified(&mut self, expr: &Expr) -> Result<Fraction> {
        let simplified = match self.simplified.get(expr) {
            Some(known) => known.clone(),
            None => self.simplify(expr)?,
        };
        self.simplified.insert(expr.clone(), simplified.clone());
        self.read(&simplified, Calls::Simplified)
    }

    /// A simplified part of an atom, as the ring's form wants it.
    pub(super) fn argument(&mut self, arg: &Expr) -> Result<Expr> {
        if self.form == Form::Quotient || arg.has_infinity() || arg.is_test() {
            return Ok(arg.clone());
        }
        let value = self.read(arg, Calls::Simplified)?;
        self.paid_write(&value)
    }

    pub(super) fn divide(&mut self, dividend: Fraction, divisor: Fraction) -> Result<Fraction> {
        if self.form == Form::Quotient || divisor.top.len() <= 1 {
            return self.div(&dividend, &divisor);
        }
        let (top, rest) = self.without_common_factor(dividend.top, divisor.top)?;
        let mut divisor = self.quotient(rest, divisor.bottom)?;
        let mut dividend = self.quotient(top, dividend.bottom)?;
        if divisor.top.len() > 1 {
            // Cancelling may have turned the sign.
            if self.leads_with_minus(&divisor.top) && self.leads_with_minus(&dividend.top) {
                (dividend, divisor) = (dividend.neg(), divisor.neg());
            }
            divisor = self.whole_atom(&self.paid_write(&divisor)?, Some((1, divisor)));
        }
        self.div(&dividend, &divisor)
    }

    /// The first power of a base.
    pub(super) fn whole_atom(&mut self, base: &Expr, relation: Option<(u32, Fraction)>) -> Fraction {
        let var = self.var_for(base, None, relation);
        Poly::var_power(var, self.atom(var).index).into()
    }

    pub(super) fn var_for(&mut self, base: &Expr, unit: Option<Expr>, relation: Option<(u32, Fraction)>) -> Var {
        let var = *self.vars.entry((base.clone(), unit.clone())).or_insert_with(|| {
            self.atoms.push(Atom { base: base.clone(), unit, index: 1, relation: None });
            self.atoms.len() as Var - 1
        });
        let is_earlier = |poly: &Poly| poly.variables().last().is_none_or(|last| *last < var);
        if relation.as_ref().is_some_and(|(_, value)| is_earlier(&value.top) && is_earlier(&value.bottom)) {
            self.atoms[var as usize].relation = relation;
        }
        var
    }
}

fn is_natural(value: Rational) -> bool {
    value.is_integer() && value.is_positive()
}
