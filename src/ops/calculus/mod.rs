//! Derivatives, series, limits and integrals.

mod asymptotics;
mod check;
mod derivative;
mod expansion;
mod far;
mod gauss;
mod growth;
mod identities;
mod integral;
mod limit;
mod pattern;
mod prepare;
mod quadrature;
mod scalar;
mod series;
mod signs;
mod table;
mod tail;
mod taylor;
#[cfg(test)]
mod tests;

pub use check::check_rule;
pub use derivative::{default_variable, derivative_steps, diff};
pub use integral::nintegrate;
pub use limit::limit;
pub use taylor::taylor;

use std::cmp::Ordering;

use crate::Error;
use crate::error::Result;
use crate::expr::{Constant, Expr, Name, Op};

/// An answer that holds where none of its provisos, which are formulas in the parameters, is zero.
pub struct Worked {
    pub expr: Expr,
    pub provisos: Vec<Expr>,
}

/// Where a limit is taken or an integral ends.
#[derive(Clone)]
enum Endpoint {
    Finite(Expr),
    /// With this sign.
    Infinite(Ordering),
}

impl Endpoint {
    fn read(written: &Expr) -> Result<Self> {
        let infinity = Expr::constant(Constant::Infinity);
        match (written.op(), written.args()) {
            _ if !written.has_infinity() => Ok(Self::Finite(written.clone())),
            _ if *written == infinity => Ok(Self::Infinite(Ordering::Greater)),
            (Op::Neg, [size]) if *size == infinity => Ok(Self::Infinite(Ordering::Less)),
            _ => Err(Error::undefined("inf is not a number; write inf or -inf alone")),
        }
    }
}

fn bound_variable<'a>(operation: &str, args: &'a [Expr]) -> Result<&'a Name> {
    args[1]
        .as_variable()
        .ok_or_else(|| Error::unsupported(format!("the second argument of {operation} must be a variable")))
}
