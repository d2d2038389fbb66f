//! What the solver gives back.

use crate::eval::Approximation;
use crate::expr::{Expr, Name};
use crate::ops::common::Working;

/// All the solutions: those of each case whose conditions hold.
///
/// ```
/// let cases = whittle::Session::new().solve("a*x = 1", &["x"])?.result.cases;
/// assert_eq!((cases[0].roots[0].value().to_string(), cases[0].conditions[0].to_string()), ("1/a".into(), "a != 0".into()));
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Solution {
    /// There is none if there is no solution.
    pub cases: Vec<Case>,
    /// Whether being real is asked of the roots. It is no restriction on a linear system.
    pub is_real_only: bool,
    /// Whether a polynomial has roots that were left out for not being real.
    pub omits_complex: bool,
    /// Values of the coefficients for which the line was not solved.
    pub open_cases: Vec<Expr>,
    pub(crate) working: Working,
}

/// The part of a [`Solution`] that holds under some conditions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// The roots of an equation, or the values that solve a system together.
    pub roots: Vec<Root>,
    /// The unknowns that may have any value.
    pub free: Vec<Name>,
    /// All must hold.
    pub conditions: Vec<Expr>,
}

/// One value of an unknown in a [`Solution`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Root {
    /// Its name.
    pub unknown: Name,
    /// There is none if no closed form was found.
    pub exact: Option<Expr>,
    pub(crate) approx: Option<Approximation>,
    /// It is 1 where the equation is no polynomial in the unknown.
    pub multiplicity: u32,
}

impl Root {
    /// The value to the digits asked for, unless it is symbolic.
    pub fn approx(&self) -> Option<Expr> {
        self.approx.as_ref().map(Approximation::to_expr)
    }

    /// The closed form, or else the digits.
    pub fn value(&self) -> Expr {
        self.exact.clone().or_else(|| self.approx()).expect("a root has one or the other")
    }
}
