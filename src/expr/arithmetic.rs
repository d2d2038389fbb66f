//! The exact values of formulas that are plain arithmetic on numbers, and so need no engine.

use super::{Expr, Op, Rational};

const SMALL_BITS: u64 = 64;
const LONGEST_POWER: u64 = 100_000;

impl Op {
    /// What an arithmetic operator makes of numbers. A power must be whole and not too long.
    pub(crate) fn exact_value(&self, args: &[Rational]) -> Option<Rational> {
        match (self, args) {
            (Self::Neg, [a]) => Some(-a),
            (Self::Add, [a, b]) => Some(a + b),
            (Self::Sub, [a, b]) => Some(a - b),
            (Self::Mul, [a, b]) => Some(a * b),
            (Self::Div, [a, b]) if !b.is_zero() => Some(a / b),
            (Self::Pow, [a, b]) if !a.is_zero() => {
                let count = b.to_i64().filter(|count| count.unsigned_abs().saturating_mul(a.bits()) < LONGEST_POWER)?;
                Some(a.pow(count as i32))
            }
            _ => None,
        }
    }
}

impl Expr {
    /// The value of sums, products and quotients of small numbers.
    pub(crate) fn small_value(&self) -> Option<Rational> {
        self.value_by(|op, args| *op != Op::Pow && args.iter().all(|arg| arg.bits() <= SMALL_BITS))
    }

    /// The value of products, quotients and whole powers of numbers.
    pub(crate) fn product_value(&self) -> Option<Rational> {
        self.value_by(|op, _| !matches!(op, Op::Add | Op::Sub))
    }

    fn value_by(&self, allows: impl Fn(&Op, &[Rational]) -> bool) -> Option<Rational> {
        let value = self.try_fold(|expr, args| match expr.op() {
            Op::Number(value) => Ok(value.clone()),
            op if allows(op, args) => op.exact_value(args).ok_or(()),
            _ => Err(()),
        });
        value.ok()
    }
}
