//! What all the operations share: their settings, their budget, their variable and their working.

mod working;

pub use working::Working;

use crate::Error;
use crate::algebra::Simplify;
use crate::engine::{Effort, Engine};
use crate::error::Result;
use crate::eval::Field;
use crate::expr::{Expr, Name, Op, Rational};
use crate::work::Budget;

impl Engine {
    pub fn field(&self) -> Field {
        if self.complex { Field::Complex } else { Field::Real }
    }

    /// The engine for forms that are worked with and not shown: nothing is rounded, the cost is the usual one, and an
    /// `i` in `subject` makes the numbers complex.
    pub fn exact_for(&self, subject: &Expr) -> Self {
        let mut exact = self.clone();
        (exact.digits, exact.cost) = (None, Default::default());
        exact.complex |= subject.has_imaginary_unit();
        exact
    }
}

impl Simplify for Engine {
    fn is_complex(&self) -> bool {
        self.complex
    }

    fn simplest(&self, expr: &Expr, complex: bool) -> Result<Expr> {
        let mut exact = self.exact_for(expr);
        exact.complex = complex;
        Ok(exact.simplify(expr)?.result)
    }

    fn exact_value(&self, call: &Expr) -> Option<Rational> {
        self.value(call).unwrap_or(None)
    }
}

/// The work that one operation may do: about one, five or thirty seconds' worth.
pub fn budget(effort: Effort) -> Budget {
    Budget::new(match effort {
        Effort::Fast => 40_000_000,
        Effort::Normal => 200_000_000,
        Effort::Max => 1_200_000_000,
    })
}

/// The variable that is named, else the only one, else `x`.
pub fn main_variable(exprs: &[Expr], named: Option<&Expr>) -> Result<Name> {
    if let Some(named) = named {
        return named
            .as_variable()
            .cloned()
            .ok_or_else(|| Error::unsupported(format!("{named:.60} is not a variable")));
    }
    let all = Expr::new(Op::List, exprs.iter().cloned());
    let usual = || (all.mentions("x") || all.variables().is_empty()).then(|| "x".into());
    let name = all.only_variable().or_else(usual);
    name.ok_or_else(|| Error::unsupported("there are several variables and none is x, so name the one that is meant"))
}
