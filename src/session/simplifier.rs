//! The library's front door.

use crate::engine::{Effort, Engine};
use crate::{Cost, Error, Expr, RuleSet, ops};

/// Simplifies expressions with one set of rules and settings. It can be shared between threads.
///
/// ```
/// use whittle::{RuleSet, Simplifier};
///
/// let simplifier = Simplifier::new(RuleSet::built_in()).assume(&whittle::parse("x > 0")?)?;
/// let simplified = simplifier.simplify(&whittle::parse("sqrt(x^2) + y/y")?)?;
/// assert_eq!(simplified.result.to_string(), "x + 1");
/// assert_eq!(simplified.conditions[0].to_string(), "y != 0");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simplifier(Engine);

/// What [`Simplifier::simplify`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Simplified {
    /// It has the input's value wherever the input has one.
    pub result: Expr,
    /// What the input needs in order to have a value, and the result does not.
    pub conditions: Vec<Expr>,
    /// The cost of the input.
    pub cost_before: f64,
    /// The cost of the result.
    pub cost_after: f64,
}

impl Simplifier {
    /// A simplifier over the reals, with the `readable` cost and normal effort.
    pub fn new(rules: RuleSet) -> Self {
        Self(Engine::new(rules))
    }

    /// Sets what to make least.
    pub fn cost(mut self, cost: Cost) -> Self {
        self.0.cost = cost;
        self
    }

    /// Sets how hard to look.
    pub fn effort(mut self, effort: Effort) -> Self {
        self.0.effort = effort;
        self
    }

    /// Folds the constants of an expression with decimals, and rounds them to so many significant digits (at least 1).
    pub fn digits(mut self, digits: u32) -> Self {
        self.0.digits = Some(digits.clamp(1, crate::limits::NUMBER_DIGITS as u32));
        self
    }

    /// Takes a comparison such as `x > 0`, or `integer(n)`, as a fact.
    pub fn assume(mut self, fact: &Expr) -> Result<Self, Error> {
        self.0.assume(fact)?;
        Ok(self)
    }

    /// The best form found. It is an error if the expression is seen to have no value anywhere.
    pub fn simplify(&self, expr: &Expr) -> Result<Simplified, Error> {
        let outcome = ops::simplify(&self.0, expr, true)?;
        Ok(Simplified {
            result: outcome.result,
            conditions: outcome.conditions,
            cost_before: outcome.cost_before,
            cost_after: outcome.cost_after,
        })
    }
}
