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
    /// If there are any, roots were looked for only where all these hold, and there may be others.
    pub searched: Vec<Expr>,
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
    /// The solutions of an inequality, ascending. A case with these has no roots and no free unknown.
    pub intervals: Vec<Interval>,
    /// All must hold. A variable that only they and the values have, as in `integer(n)`, takes every value that they allow.
    pub conditions: Vec<Expr>,
}

/// The values of an unknown between two bounds. A single point has the same bound twice.
///
/// ```
/// let cases = whittle::Session::new().solve("2x + 1 >= 7", &[])?.result.cases;
/// let whittle::Interval { from: Some(from), to: None, .. } = &cases[0].intervals[0] else { panic!() };
/// assert!(from.is_included && from.at.value().to_string() == "3");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Interval {
    /// Its name.
    pub unknown: Name,
    /// There is none if the values have no lower end.
    pub from: Option<Bound>,
    /// There is none if they have no upper end.
    pub to: Option<Bound>,
}

/// One end of an [`Interval`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// Where it is.
    pub at: Root,
    /// Whether that value is a solution too.
    pub is_included: bool,
}

impl Case {
    /// There is none without an interval, and the whole line is a free unknown.
    pub(super) fn of_intervals(intervals: Vec<Interval>, conditions: Vec<Expr>) -> Option<Self> {
        let (free, intervals) = match intervals.first()? {
            Interval { unknown, from: None, to: None } => (vec![unknown.clone()], Vec::new()),
            _ => (Vec::new(), intervals),
        };
        Some(Self { roots: Vec::new(), free, intervals, conditions })
    }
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
    /// A value with variables and no closed form, such as a family of roots, with its numbers rounded.
    pub(crate) rounded: Option<Expr>,
    /// It is 1 where the equation is no polynomial in the unknown.
    pub multiplicity: u32,
}

impl Root {
    /// The value to the digits asked for, unless it is symbolic and exact.
    pub fn approx(&self) -> Option<Expr> {
        self.approx.as_ref().map(Approximation::to_expr).or_else(|| self.rounded.clone())
    }

    /// The closed form, or else the digits.
    pub fn value(&self) -> Expr {
        self.exact.clone().or_else(|| self.approx()).expect("a root has one or the other")
    }
}
