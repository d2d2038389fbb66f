//! A narrower front door than [`Session`], for simplifying alone.

use crate::{Answer, Cost, Effort, Error, Expr, RuleSet, Session};

/// A [`Session`] that only simplifies.
///
/// ```
/// # use whittle::{RuleSet, Simplifier, parse};
/// let simplifier = Simplifier::new(RuleSet::built_in()).assume(&parse("x > 0")?)?;
/// assert_eq!(simplifier.simplify(&parse("sqrt(x^2) + y/y")?)?.result.to_string(), "x + 1");
/// # Ok::<(), whittle::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Simplifier(Session);

/// What [`Simplifier::simplify`] found: the same fields as in an [`Answer`].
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
    /// As [`Session::with_rules`].
    pub fn new(rules: RuleSet) -> Self {
        Self(Session::with_rules(rules))
    }

    /// As [`Session::cost`].
    pub fn cost(self, cost: Cost) -> Self {
        Self(self.0.cost(cost))
    }

    /// As [`Session::effort`].
    pub fn effort(self, effort: Effort) -> Self {
        Self(self.0.effort(effort))
    }

    /// As [`Session::digits`].
    pub fn digits(self, digits: u32) -> Self {
        Self(self.0.digits(digits))
    }

    /// As [`Session::assume`].
    pub fn assume(self, fact: &Expr) -> Result<Self, Error> {
        self.0.assume(fact).map(Self)
    }

    /// As [`Session::simplify`], but a definition is an error.
    pub fn simplify(&self, expr: &Expr) -> Result<Simplified, Error> {
        let Answer { result, conditions, cost_before, cost_after, .. } = self.0.simplify(expr)?;
        let costs =
            cost_before.zip(cost_after).ok_or_else(|| Error::unsupported("a definition cannot be simplified"))?;
        Ok(Simplified { result, conditions, cost_before: costs.0, cost_after: costs.1 })
    }
}
