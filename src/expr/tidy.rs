//! Takes idle zeros, ones and signs out of a formula, and leaves the rest as it is written.

use super::{Expr, Op, Rational};
use crate::limits::recurse;

/// Longer numbers are left for the engine to fold.
const FOLDED_BITS: u64 = 4096;

impl Expr {
    /// As a teacher would write it, with none of the pupil's work done: `1*a + -3*b^1` is `a - 3*b`.
    pub(crate) fn tidied(&self) -> Self {
        self.fold(|expr, args| expr.with_args(args).with_top_tidied())
    }

    fn with_top_tidied(&self) -> Self {
        let moved_sign = || match (self.op(), self.args()) {
            (Op::Neg, [a]) => Some(a.negated()),
            (Op::Sub, [a, b]) if a.is_literal(0) => Some(b.negated()),
            (Op::Add, [a, b]) => Some(a.clone() - b.without_minus()?),
            (Op::Sub, [a, b]) => Some(a.clone() + b.without_minus()?),
            (Op::Mul, [a, b]) if a.is_literal(-1) => Some(b.negated()),
            (Op::Mul, [a, b]) => b.without_minus().map(|b| recurse(|| (a.negated() * b).with_top_tidied())),
            (Op::Div, [a, b]) => b.without_minus().map(|b| a.negated() / b),
            _ => None,
        };
        self.without_idle_operand(Self::is_literal).or_else(moved_sign).unwrap_or_else(|| self.clone())
    }

    /// With the top operator worked out, if its operands are numbers or one of them is idle.
    ///
    /// A term with a factor of zero is dropped whole: in `0*ln(x)` the engine would read that `x` is positive.
    pub(crate) fn folded(&self) -> Self {
        let numbers = self.args().iter().map(|arg| arg.as_rational().filter(|value| value.bits() < FOLDED_BITS));
        let numbers = numbers.collect::<Option<Vec<_>>>().filter(|_| !matches!(self.op(), Op::Div | Op::Pow));
        if let Some(value) = numbers.and_then(|numbers| self.op().exact_value(&numbers)) {
            return Self::number_in(&value, self.has_decimals());
        }
        let is = |arg: &Self, number: i64| arg.as_rational() == Some(number.into());
        match (self.op(), self.args()) {
            (Op::Mul, [a, b]) if is(a, 0) || is(b, 0) => Self::integer(0),
            (Op::Div, [a, b]) if is(a, 0) && !is(b, 0) => Self::integer(0),
            (Op::Sub, [a, b]) if is(a, 0) => -b.clone(),
            _ => self.without_idle_operand(is).unwrap_or_else(|| self.clone()),
        }
    }

    /// What is left of `0 + a`, `1*a`, `a^1` and their like.
    fn without_idle_operand(&self, is: impl Fn(&Self, i64) -> bool) -> Option<Self> {
        let [a, b] = self.args() else { return None };
        match self.op() {
            Op::Add if is(a, 0) => Some(b.clone()),
            Op::Add | Op::Sub if is(b, 0) => Some(a.clone()),
            Op::Mul | Op::Div | Op::Pow if is(b, 1) => Some(a.clone()),
            Op::Mul if is(a, 0) => Some(a.clone()),
            Op::Mul if is(a, 1) || is(b, 0) => Some(b.clone()),
            Op::Pow if is(b, 0) && !is(a, 0) => Some(Self::integer(1)),
            _ => None,
        }
    }

    fn is_literal(&self, number: i64) -> bool {
        matches!(self.op(), Op::Number(value) if *value == Rational::from(number))
    }

    /// The term without the minus that it starts with, if it has one.
    pub(crate) fn without_minus(&self) -> Option<Self> {
        let mut first = self;
        while matches!(first.op(), Op::Mul | Op::Div) {
            first = &first.args()[0];
        }
        let has_minus = *first.op() == Op::Neg || matches!(first.op(), Op::Number(value) if value.is_negative());
        has_minus.then(|| self.negated())
    }

    /// The first factor carries the sign.
    pub(crate) fn negated(&self) -> Self {
        match (self.op(), self.args()) {
            (Op::Number(value), _) => Self::number_in(&-value, self.has_decimals()),
            (Op::Neg, [inner]) => inner.clone(),
            (Op::Mul | Op::Div, [left, right]) => self.with_args(&[recurse(|| left.negated()), right.clone()]),
            _ => -self.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_formula_is_written_as_a_teacher_would() {
        for (drawn, written) in [
            ("1*x^2 + (-3)*x^1 + (-1)*x^0", "x^2 - 3*x - 1"),
            ("0*x^2 + (-1)*x + 0 = 0", "-x = 0"),
            ("x - (-2)*(x - (-1))", "x + 2*(x + 1)"),
            ("5 + (-1)*(x + 2)", "5 - (x + 2)"),
            ("0 - (x + 1)/1", "-(x + 1)"),
            ("x*(-2) + x/(-3) + (-1)/x", "-x*2 - x/3 - 1/x"),
            ("(-2)^2 + 2*3 + x + x", "(-2)^2 + 2*3 + x + x"),
        ] {
            assert_eq!(crate::parse(drawn).unwrap().tidied().to_string(), written);
        }
    }
}
