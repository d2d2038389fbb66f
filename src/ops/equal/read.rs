//! From an expression to its value in the tower.

use std::cmp::Ordering;

use super::tower::{Halt, I, PI, Quotient, Step, Tower};
use crate::eval::Field;
use crate::expr::{Constant, Expr, Function, Op, Rational};
use crate::poly::Poly;
use crate::syntax::formulas::{argument, definition};

impl Tower<'_> {
    pub fn read(&mut self, expr: &Expr) -> Step<Quotient> {
        // A `piecewise` may have a value where one of its parts has none, and `diff` takes a name and not a value.
        if expr.has_operations() {
            return Err(Halt::GaveUp);
        }
        expr.try_fold(|part, args| self.apply(part.op(), args))
    }

    fn apply(&mut self, op: &Op, args: &[Quotient]) -> Step<Quotient> {
        self.budget.spend(4 + args.iter().map(|arg| arg.top.work() + arg.bottom.work()).sum::<u64>())?;
        match (op, args) {
            (Op::Number(value), _) => Ok(value.clone().into()),
            (Op::Constant(Constant::I), _) => Ok(Poly::var(I).into()),
            (Op::Constant(Constant::Pi), _) => Ok(Poly::var(PI).into()),
            (Op::Constant(Constant::E), _) => self.exp(&Rational::ONE.into()),
            (Op::Constant(Constant::Phi), _) => {
                Ok(self.sqrt(&Rational::from(5).into())?.plus(&Rational::ONE).scale(&Rational::HALF))
            }
            (Op::Neg, [a]) => Ok(a.neg()),
            (Op::Add, [a, b]) => self.add(a, b),
            (Op::Sub, [a, b]) => self.sub(a, b),
            (Op::Mul, [a, b]) => self.mul(a, b),
            (Op::Div, [a, b]) => self.div(a, b),
            (Op::Pow, [a, b]) => self.power(a, b),
            (Op::Call(function), _) if function.arity().contains(&args.len()) => self.call(*function, args),
            (Op::Variable(_) | Op::Apply(_), _) => self.opaque(op.clone(), args),
            _ => Err(Halt::GaveUp),
        }
    }

    fn call(&mut self, function: Function, args: &[Quotient]) -> Step<Quotient> {
        use Function::*;
        let (x, over_reals) = (&args[0], self.field == Field::Real);
        let is_real = args.iter().all(|arg| self.has_real_atoms(arg));
        match function {
            Exp => self.exp(x),
            Cos | Sin => {
                let [cos, sin] = self.cos_and_sin(x)?;
                Ok(if function == Cos { cos } else { sin })
            }
            Ln => self.ln(x),
            Abs if is_real => Ok(x.scale(&(self.sign(x)? as i64).into())),
            Abs => match self.polar(x)? {
                Some((square, _)) => self.sqrt(&square),
                None => self.opaque(Op::Call(function), args),
            },
            Sign if is_real => Ok(Rational::from(self.sign(x)? as i64).into()),
            Min | Max if is_real => args[1..].iter().try_fold(x.clone(), |best, other| {
                let is_larger = self.sign(&self.sub(other, &best)?)?.is_gt();
                Ok(if is_larger == (function == Max) { other.clone() } else { best })
            }),
            Atan if is_real => self.atan(x),
            Acot if is_real => match self.sign(x)? {
                Ordering::Equal => Ok(Poly::var(PI).scale(&Rational::HALF).into()),
                _ => self.by_definition(function, args),
            },
            Atan2 if is_real => {
                let point = self.add(&args[1], &self.mul(x, &Poly::var(I).into())?)?;
                self.polar(&point)?.map_or_else(|| self.opaque(Op::Call(function), args), |(_, angle)| Ok(angle))
            }
            Asin if over_reals => self.asin(x),
            Gamma => self.gamma(x),
            Binomial => self.binomial(x, &args[1]),
            Factorial if over_reals && self.generic.is_none() && self.sign(x)?.is_lt() => Err(Halt::Empty),
            Factorial => self.gamma(&x.plus(&Rational::ONE)),
            // Only those whose definition has a value wherever they have one.
            Sqrt | Cbrt | Root | Log | Log2 | Log10 | Tan | Cot | Sec | Csc | Acos | Sinh | Cosh | Tanh | Coth
            | Sech | Csch => self.by_definition(function, args),
            Asec | Acsc | Asinh | Acosh | Atanh | Acoth | Asech | Acsch | Ceil | Round | Mod | Hypot | Erfc
            | Lgamma | Relu | Heaviside | Sigmoid | Softplus
                if over_reals =>
            {
                self.by_definition(function, args)
            }
            _ => self.opaque(Op::Call(function), args),
        }
    }

    fn by_definition(&mut self, function: Function, args: &[Quotient]) -> Step<Quotient> {
        definition(function).ok_or(Halt::GaveUp)?.try_fold(|part, inner| match part.as_variable() {
            Some(name) => argument(name, args).ok_or(Halt::GaveUp),
            None => self.apply(part.op(), inner),
        })
    }
}
